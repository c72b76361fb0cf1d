"""Pure edits: each takes a school and returns another, with every reference in it kept whole."""
