"""Moved to `core.edit.pasting`."""

from core.edit.pasting import *  # noqa: F403
