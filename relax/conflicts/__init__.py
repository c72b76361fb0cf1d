"""Conflicts: sets of rules that cannot all hold. Finding them, and shrinking them."""
