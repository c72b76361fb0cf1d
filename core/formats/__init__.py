"""Reading and writing schools and timetables."""
