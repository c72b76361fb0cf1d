"""The limits of time, work and memory, and the sizes at which a method changes, with reasons."""
