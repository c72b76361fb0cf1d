"""The independent checker, and what needs nothing more: moving a lesson by hand, and cover."""
