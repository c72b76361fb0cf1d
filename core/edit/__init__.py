"""Pure edits: each takes a school and returns another, with every reference in it kept whole.
`editing` has the basic ones; the others serve the matrix of loads, the grids and open courses."""
