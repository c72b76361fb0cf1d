"""A formula as clauses, and CaDiCaL to solve them."""
