"""The school, its rules, and finding timetables."""
