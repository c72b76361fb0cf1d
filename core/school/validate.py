"""Moved to `core.check.validate`."""

from core.check.validate import *  # noqa: F403
