"""FET's .fet files, versions 5 to 7: `reading` and `writing` for a school, `locks` for a timetable.
`forms` and `mode_forms` list the constraints, for both directions."""
