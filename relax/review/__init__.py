"""What can be said of a school without searching: its critique, its load map, its reports."""
