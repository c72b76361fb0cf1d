"""Variables, SAT, counting and search."""
