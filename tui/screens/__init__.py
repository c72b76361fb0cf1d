"""Whole screens: the first one, the workbench, the help; and opening and saving files."""
