"""Literals, gates and bounded counts: the language that rules lower to and solvers read."""
