"""Schools to try, shipped with Folga."""

from pathlib import Path
from typing import NamedTuple

from core.i18n import tr


class Sample(NamedTuple):
    path: Path
    title: str


def samples() -> list[Sample]:
    """Every sample, with a title in the reader's language. The first is the one to start with."""
    titles = {
        "polivalente-thursday.toml": tr("Polivalente with a Thursday that cannot be filled"),
        "tiny.toml": tr("A tiny made-up school, with comments to learn the file from"),
        "polivalente.deck": tr("Polivalente, a real school of 1985 (da Mata, 1989)"),
        "didactic.deck": tr("The thesis's didactic school (da Mata, 1989)"),
        "every-rule.toml": tr("A made-up school that uses fifty kinds of rule"),
        "fortnight.toml": tr("A made-up school with weeks A and B, and teachers to choose"),
    }
    return [Sample(Path(__file__).with_name(name), title) for name, title in titles.items()]
