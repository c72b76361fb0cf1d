"""The timetabler's year on the screen: requests, what if, versions, replacing a teacher."""
