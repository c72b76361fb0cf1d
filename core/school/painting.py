"""Moved to `core.edit.painting`."""

from core.edit.painting import *  # noqa: F403
