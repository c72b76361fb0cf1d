"""Moved to `core.edit.editing`."""

from core.edit.editing import *  # noqa: F403
