"""Repairs: the changes that rules allow, their pain, and the search for the least painful."""
