"""Moved to `core.edit.matrix`."""

from core.edit.matrix import *  # noqa: F403
