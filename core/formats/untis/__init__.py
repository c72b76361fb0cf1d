"""Untis's GPU text files, in a folder or a zip: a school with its timetable, and GPU001 back.
Reading runs archive → tables → lessons → weeks and classes → rules."""
