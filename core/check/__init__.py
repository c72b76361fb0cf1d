"""The independent `checker` of timetables, and `validate` for a school's own data.
`hand_moves` and `cover` answer what needs only the checker: moving a lesson, finding a stand-in."""
