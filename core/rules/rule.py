"""What every rule kind provides: a sentence, a lowering, a checker and a ladder."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import Field, field, fields, replace
from functools import cache
from typing import Any, ClassVar, Literal, NamedTuple, dataclass_transform

from core.frozen import frozen_by_name
from core.i18n import tr, trn
from core.rules.bounds import Bound, Courses, if_any_lesson
from core.rules.phrases import in_weeks
from core.rules.scope import Each, Scope
from core.rules.view import Placed, View
from core.school import Extras, Priority, School
from core.text import printable

_FEW_STEPS = 3

ParamType = Literal[
    "number",  # int
    "optional number",  # int | None
    "numbers",  # tuple[int, ...]
    "flag",  # bool
    "choice",  # one of `choices`
    "time",  # Time
    "times",  # tuple[Time, ...]
    "time sets",  # tuple[tuple[Time, ...], ...]
    "days",  # this and the next four: tuple[str, ...] of identifiers
    "periods",
    "rooms",
    "tags",
    "courses",
]
Curve = Literal["linear", "quadratic", "step"]


class Param(NamedTuple):
    """One of a kind's own fields. Files, forms, renaming and the tests are all driven by these."""

    name: str
    type: ParamType
    label: str
    default: Any
    minimum: int
    choices: tuple[str, ...]
    needed: bool
    """Whether a file or form must give a value; `default` is then only a suggestion."""


def param(
    type: ParamType,
    label: str,
    default: Any = (),
    *,
    minimum: int = 0,
    choices: tuple[str, ...] = (),
    needed: bool = False,
) -> Any:
    details = (type, label, default, minimum, choices, needed)
    return field(default=default, metadata={"param": details})


def flag(label: str) -> Any:
    return param("flag", label, False)


def choice(label: str, *choices: str) -> Any:
    """The first is the default."""
    return param("choice", label, choices[0], choices=choices)


class Step(NamedTuple):
    """A rung of a ladder: the rule as it would become, `size` smallest steps away."""

    action: Literal["move", "loosen"]
    rule: Rule
    size: int = 1


@dataclass_transform(frozen_default=True, kw_only_default=True)
@frozen_by_name
class Rule(ABC):
    """A rule. The abstract methods are only called on rules without `scope.each`.

    A kind writes `lower` and `deviation` for one week. Everyone else calls `bounds` and
    `violation`, which cover the cycle. Most kinds extend a base from here or from `ranges`.
    """

    kind: ClassVar[str]
    title: ClassVar[str]
    """The kind's name in menus, marked with `later`."""
    wording: ClassVar[str | tuple[str, str]]
    """What `say` makes its sentence of. A kind with more to say writes its own `sentence`."""
    usual_each: ClassVar[Each] = ""
    """How a new rule of this kind is usually split; a form's suggestion."""
    scoped: ClassVar[bool] = True
    """False for kinds that name their subject in their own fields."""
    only_forbids: ClassVar[bool] = False
    """True if leaving a lesson out of a timetable can never break the rule."""
    weekly: ClassVar[bool] = True
    """False for kinds that look at the whole cycle at once, not at each real week."""
    hurts: ClassVar[int] = 1
    """A factor on the default pain of loosening or dropping it."""

    id: str
    scope: Scope = Scope()
    on: bool = True
    priority: Priority = Priority.REQUIRED
    weight: int = 1
    curve: Curve = "linear"
    pain: float = 1
    """The school's own factor on the pain of changing this rule."""
    note: str = ""
    origin: str = ""
    """The contract's `source`, where that is not the id."""
    extras: Extras = ()
    request: bool = False
    """Whether a teacher asked for it. It is granted while it is on and hard."""

    def __init_subclass__(cls) -> None:
        """Make each kind, and each base that has a `param`, a frozen dataclass.

        Other bases may annotate a field that they use without fixing its place among the fields.
        """
        if "kind" in vars(cls) or any(isinstance(value, Field) for value in vars(cls).values()):
            frozen_by_name(cls)

    @abstractmethod
    def lower(self, school: School) -> Iterable[Bound]:
        """The rule as bounds. The amounts by which they are missed add up to `deviation`."""

    @abstractmethod
    def deviation(self, view: View) -> int:
        """How far a finished timetable is from keeping the rule. Shares nothing with `lower`."""

    @abstractmethod
    def ladder(self, school: School) -> Iterable[Step]:
        """The ways to move or loosen the rule. Dropping it is always offered besides."""

    def problem(self, school: School) -> str | None:
        """Why these values make no sense together, if they do not."""
        return None

    def sentence(self, school: School) -> str:
        """What the rule says, with no full stop. Unlike the abstract methods, it sees `each`."""
        forms = (self.wording,) if isinstance(self.wording, str) else self.wording
        return self.say(school, *forms)

    def say(self, school: School, message: str, plural: str = "", **values: object) -> str:
        """As `tr` or `trn`, with the rule's `n` and its `placeholders` filled in too."""
        values = self.placeholders(school) | values
        if plural:
            return trn(message, plural, self.n, **values)
        return tr(message, n=self.n, **values)

    def placeholders(self, school: School) -> dict[str, object]:
        """What any of its messages may name. Bases add their own."""
        return {"who": self.scope.describe(school)}

    @property
    def n(self) -> int:
        """The number that the nouns of its sentence agree with."""
        return 1

    def change_text(self, new: Any, school: School) -> str:
        """The offer to turn this rule into `new`, one of its ladder's."""
        changed = [p for p in params(type(self)) if getattr(self, p.name) != getattr(new, p.name)]
        if len(changed) == 1 and changed[0].type in ("number", "optional number"):
            was = getattr(self, changed[0].name)
            return tr("Loosen: {rule}, instead of {was}", rule=new.sentence(school), was=was)
        return tr("Change to: {rule}", rule=new.sentence(school))

    def drop_text(self, school: School) -> str:
        return tr("Switch off: {rule}", rule=self.sentence(school))

    def text(self, school: School) -> str:
        """The sentence, ready to show. A name at its start keeps its own letter case."""
        text = in_weeks(self.sentence(school), self.scope.weeks)
        phrases = (tr("each teacher"), tr("the school"), tr("the group of {names}"))
        if text.split(" ", 1)[0] in {phrase.split()[0] for phrase in phrases}:
            text = text[0].upper() + text[1:]
        return printable(text)

    @property
    def extent(self) -> int | None:
        """How many smallest steps it takes to loosen the rule away, if that can be said."""
        return None

    @property
    def source(self) -> str:
        return self.origin or self.id

    @property
    def hard(self) -> bool:
        return self.priority is not Priority.WISH

    def cost(self, deviation: int) -> int:
        """What a wish costs when it is missed by this much."""
        shaped = {"linear": deviation, "quadratic": deviation**2, "step": min(deviation, 1)}
        return self.weight * shaped[self.curve]

    def bounds(self, school: School) -> tuple[Bound, ...]:
        return school.memo(self, lambda: tuple(self._bounds(school)))

    def _bounds(self, school: School) -> Iterator[Bound]:
        for week in self._weeks(school):
            bounds = self.lower(week)
            if self._waits(week):
                bounds = if_any_lesson(self.scope.match(week), bounds)
            yield from bounds

    def violation(self, view: View) -> int:
        """The `deviation` over the whole cycle."""
        if not (view.week.weeks or view.school.choices):
            return self.deviation(view)
        return sum(
            self.deviation(view.within(week))
            for week in self._weeks(view.school)
            if not self._waits(week) or view.lessons(self.scope.match(week))
        )

    def _waits(self, school: School) -> bool:
        """Whether the rule asks for lessons, but only once one of its courses has any."""

        def compute() -> bool:
            asks = self.scope.may_be_idle(school) and self.deviation(View(school, ()))
            return bool(asks) and not self._binds_the_idle(school)

        return not self.only_forbids and school.memo(("waits", self), compute)

    def _binds_the_idle(self, school: School) -> bool:
        """Whether it is a person's own rule that having no course at all would break."""
        scope = self.scope
        own = scope.owners(school) or (scope.teachers and not scope.courses)
        return bool(own and scope.holds_in(school) and self.deviation(View(school.idle, ())))

    def _weeks(self, school: School) -> Iterable[School]:
        """The real weeks in which the rule holds. Those that it cannot tell apart count once."""
        if not (school.week.weeks and self.weekly):
            return (school,)
        held = (w for w in school.real_weeks if self.scope.match(w) or self._binds_the_idle(w))
        return {self.setting(week): week for week in held}.values()

    def setting(self, school: School) -> Hashable:
        """What tells a week from the others: the rule's courses, and periods closed only then.

        Those matter because a closed period is no gap.
        """
        courses = self.sees(school)
        closing = school.memo(
            "closed in some weeks",
            lambda: [r for r in school.rules if r.scope.weeks and r.kind == "unavailable" and r.on],
        )
        return courses, tuple(rule.id for rule in closing if courses & rule.scope.match(school))

    def sees(self, school: School) -> frozenset[str]:
        """The courses whose lessons decide whether the rule is kept."""
        return self.scope.match(school)

    def lessons(self, view: View) -> list[Placed]:
        """The timetable's lessons in the scope, in time order."""
        return view.lessons(self.scope.match(view.school))

    def concerns(self, school: School) -> frozenset[str]:
        """Every course that the rule's bounds speak of."""
        return frozenset().union(*(bound.courses for bound in self.bounds(school)))

    def _steps(self, name: str, until: int) -> Iterator[Step]:
        """Loosenings that take the number `name` to `until`, one by one."""
        value = getattr(self, name)
        way = 1 if until > value else -1
        for size in range(1, abs(until - value) + 1):
            yield Step("loosen", replace(self, **{name: value + way * size}), size)

    def raising(self, name: str, ceiling: int | None = None) -> Iterator[Step]:
        """Loosenings of the upper limit `name`, if it is set: up to `ceiling`, or else a few."""
        value = getattr(self, name)
        if value is None:
            return iter(())
        return self._steps(name, value + _FEW_STEPS if ceiling is None else max(value, ceiling))

    def lowering(self, name: str, floor: int = 1) -> Iterator[Step]:
        """Loosenings of the lower limit `name`, down to `floor`."""
        return self._steps(name, min(getattr(self, name), floor))


class PersonRule(Rule):
    """Each leaf class in the scope keeps it by itself. Any other scope counts as one person."""

    @abstractmethod
    def lower_for(self, courses: Courses, school: School) -> Iterable[Bound]:
        """As `lower`, for one of the `groups`."""

    @abstractmethod
    def deviation_for(self, courses: Courses, view: View) -> int:
        """As `deviation`, for one of the `groups`."""

    def groups(self, school: School) -> Iterable[Courses]:
        return self.scope.groups(school)

    def lower(self, school: School) -> Iterable[Bound]:
        for courses in self.groups(school):
            yield from self.lower_for(courses, school)

    def deviation(self, view: View) -> int:
        total = 0
        for courses in self.groups(view.school):
            total += self.deviation_for(courses, view)
        return total


class TaughtRule(PersonRule):
    """It passes over those who have no lessons in the scope."""

    def groups(self, school: School) -> Iterable[Courses]:
        return filter(None, self.scope.groups(school))


class MinimumRule(PersonRule):
    """A minimum for some tag or subject passes over those who have no such lessons."""

    def groups(self, school: School) -> Iterable[Courses]:
        everything = {"teachers", "classes"}.issuperset(self.scope.filters)
        return (courses for courses in self.scope.groups(school) if courses or everything)


class AllOrNothing(Rule):
    """A rule that can be dropped, but neither moved nor loosened."""

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


@cache
def params(kind: type[Rule]) -> tuple[Param, ...]:
    return tuple(Param(f.name, *f.metadata["param"]) for f in fields(kind) if f.metadata)
