"""Panes, lists, grids and dialogs, which know the application only as a `Shell`.

They draw only what is in view, so that a school's size does not slow a key.
"""
