"""The views of an open school, one for each digit."""
