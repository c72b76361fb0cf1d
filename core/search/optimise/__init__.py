"""Make a valid timetable cheaper, and prove how cheap one can be."""
