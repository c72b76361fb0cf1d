"""What the kinds that keep a number between `least` and `most` have in common."""

from collections.abc import Iterable

from core.i18n import tr
from core.rules.phrases import between
from core.rules.rule import Rule, Step
from core.school import School


class Range(Rule):
    """Each kind declares the two fields itself, where its form should have them."""

    least: int
    most: int | None

    def problem(self, school: School) -> str | None:
        return crossed(self.least, self.most)

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least", 0), *self.raising("most"))

    @property
    def limits(self) -> str:
        return between(self.least, self.most)

    @property
    def n(self) -> int:
        """The number that the noun after `limits` agrees with."""
        return self.least if self.most is None else self.most

    def missed(self, value: int) -> int:
        return outside(value, self.least, self.most)


def outside(value: int, least: int, most: int | None) -> int:
    """By how much `value` misses its limits."""
    return max(0, least - value) + (0 if most is None else max(0, value - most))


def crossed(least: int, most: int | None) -> str | None:
    """The `problem` of a rule whose limits leave no room."""
    if most is not None and least > most:
        return tr("The least ({least}) is more than the most ({most}).", least=least, most=most)
    return None
