"""Searches for a timetable (SAT, local search, optimisation), and the processes they run in."""
