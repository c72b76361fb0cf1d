"""Local search: it finds timetables without building a formula, and proves nothing."""
