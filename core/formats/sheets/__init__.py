"""Spreadsheets of loads, days off and unavailable periods; see docs/spreadsheets.md.
Reading runs workbooks → finding (tables) → layout (columns) → rows → entries → courses."""

from core.formats.sheets.blank import template

__all__ = ["template"]
