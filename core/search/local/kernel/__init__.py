"""The inner loop of the local search. numba compiles it, and only `compiler` imports it.

It allocates nothing and raises nothing, so that the machine code needs no Python to run.
"""
