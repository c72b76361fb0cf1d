"""Literals, gates and bounded counts: the language that rules lower to and solvers read.
`formula` holds them, and `sums` adds literals up as gates."""
