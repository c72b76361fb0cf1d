"""The timetabler's year: the staff's requests, what-ifs, versions and their differences,
replacing a teacher, and the letters and notices that go with them."""
