"""The card deck of da Mata (1989). The thesis's abbreviations stay inside this package."""

from core.formats.deck.reading import read, read_deck

__all__ = ["read", "read_deck"]
