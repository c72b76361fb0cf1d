"""aSc Timetables XML, in its 2008 and 2012 forms: a school with its cards, read and written.
`reading` builds on `tables` (rows), `grid` (the week), `classes` and `lessons`."""
