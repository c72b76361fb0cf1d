"""The job behind `folga solve`: a timetable, then a cheaper, fairer, fuller or nearer one."""
