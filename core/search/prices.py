"""What it costs to miss a rule: a wish's weight, or the pain of changing a required one."""

from typing import NamedTuple

from core.rules import Rule

NO_CAP = 1 << 50


class Price(NamedTuple):
    """Missing `rule` by some amount costs `fixed + linear * amount + square * amount²`.

    It never costs more than `cap`, nor more than any of the `rungs` that the timetable keeps.
    """

    rule: Rule
    fixed: int = 0
    linear: int = 0
    square: int = 0
    cap: int = NO_CAP
    rungs: tuple[tuple[int, Rule], ...] = ()
    """Milder forms of the rule, each with its cost."""

    @classmethod
    def of_wish(cls, wish: Rule) -> "Price":
        term = {"step": "fixed", "linear": "linear", "quadratic": "square"}[wish.curve]
        return cls(wish)._replace(**{term: wish.weight})  # type: ignore[arg-type]

    @property
    def first(self) -> int:
        """The cost of missing the rule by one, if no rung is kept."""
        return min(self.cap, self.fixed + self.linear + self.square)
