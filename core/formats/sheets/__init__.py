"""Spreadsheets of loads, days off and unavailable periods; see docs/spreadsheets.md."""

from core.formats.sheets.blank import template

__all__ = ["template"]
