"""What the kinds that keep a number within limits have in common.

Each kind declares its limits itself, where its form should have them, unless it is a `Between`.
"""

from collections.abc import Iterable
from typing import Any

from core.i18n import later, tr
from core.rules.phrases import between
from core.rules.rule import Rule, Step, param
from core.school import School


class AtMost(Rule):
    most: int

    @property
    def n(self) -> int:
        return self.most

    def ladder(self, school: School) -> Iterable[Step]:
        return self.raising("most")

    def missed(self, value: int) -> int:
        return max(0, value - self.most)


class AtLeast(Rule):
    least: int

    @property
    def n(self) -> int:
        return self.least

    def ladder(self, school: School) -> Iterable[Step]:
        return self.lowering("least")

    def missed(self, value: int) -> int:
        return max(0, self.least - value)


class Range(Rule):
    least: int
    most: int | None

    def problem(self, school: School) -> str | None:
        return crossed(self.least, self.most)

    def ladder(self, school: School) -> Iterable[Step]:
        return (*self.lowering("least", 0), *self.raising("most"))

    def placeholders(self, school: School) -> dict[str, object]:
        return super().placeholders(school) | {"amount": self.limits}

    @property
    def limits(self) -> str:
        return between(self.least, self.most)

    @property
    def n(self) -> int:
        return self.least if self.most is None else self.most

    def missed(self, value: int) -> int:
        return outside(value, self.least, self.most)


class Between(Range):
    """A range that declares its limits, ahead of the kind's own fields."""

    least: int = param("number", later("At least"), 0)
    most: int | None = param("optional number", later("At most"), None)


def most_param(suggested: int, minimum: int = 0) -> Any:
    return param("number", later("At most"), suggested, minimum=minimum, needed=True)


def least_param(suggested: int) -> Any:
    return param("number", later("At least"), suggested, minimum=1, needed=True)


def outside(value: int, least: int, most: int | None) -> int:
    """By how much `value` misses its limits."""
    return max(0, least - value) + (0 if most is None else max(0, value - most))


def crossed(least: int, most: int | None) -> str | None:
    """The `problem` of a rule whose limits leave no room."""
    if most is not None and least > most:
        return tr("The least ({least}) is more than the most ({most}).", least=least, most=most)
    return None
