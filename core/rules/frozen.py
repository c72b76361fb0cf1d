"""Moved to `core.frozen`."""

from core.frozen import frozen_by_name as frozen

__all__ = ["frozen"]
