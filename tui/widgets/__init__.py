"""Widgets that draw only what is in view, so that a school's size does not slow a key."""
