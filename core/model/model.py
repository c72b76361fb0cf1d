"""A school's rules, lowered over one set of facts."""

from collections.abc import Iterable, Sequence

from core.logic.formula import Count
from core.model.domain import Domain, whole_courses
from core.model.facts import Facts
from core.model.room_pools import pool_counts
from core.model.units import merged
from core.rules import Rule
from core.rules.bounds import Bound, Chosen
from core.school import School, Timetable


class Model:
    """`formula` holds the `fixed` rules. The `optional` ones are lowered on request, by `counts`.

    Fixed rules take variables away, so they cannot be lifted later. Optional rules are those that
    get a selector or a cost. With `courses`, only those can have lessons.

    A `lean` model is for a SAT search alone, and has no optional rules. It says each clash once,
    and leaves some courses roomless. A second model then finds their rooms: lessons keep the
    `times` that they have in one timetable, or the `rooms`.
    """

    def __init__(
        self,
        school: School,
        fixed: Sequence[Rule],
        optional: Sequence[Rule] = (),
        courses: frozenset[str] | None = None,
        *,
        lean: bool = False,
        times: Timetable | None = None,
        rooms: Timetable = (),
    ) -> None:
        self.school = school
        taught = [c for c in school.taught.values() if courses is None or c.id in courses]
        sure, unsure = self._bounds(fixed), self._bounds(optional)
        domain = Domain(school, taught, sure, unsure)
        if lean:
            sure = domain.pool_rooms(school, sure)
        if times is not None:
            domain.keep_times(school, times)
        domain.keep_rooms(rooms)
        self.domain = domain
        counted = [bound for bound in sure if not domain.absorbs(bound)]
        whole = whole_courses(school, sure).intersection(domain.starts)
        whole |= {
            course.source
            for bound in sure
            if isinstance(bound, Chosen)
            for course in map(school.course.__getitem__, bound.courses)
            if bound.periods == course.load
        }
        units = merged(school, taught, domain, counted + unsure)
        self.facts = Facts(school, domain, units, whole, lean)
        self.formula = self.facts.formula
        for bound in counted:
            self.formula.counts.extend(list(bound.counts(self.facts)))
        if domain.pooled:
            self.formula.counts.extend(list(pool_counts(self.facts)))

    def counts(self, rule: Rule) -> list[Count]:
        """An optional rule, or one with the same scope as one. This may add to `formula`."""
        return [count for bound in rule.bounds(self.school) for count in bound.counts(self.facts)]

    def _bounds(self, rules: Iterable[Rule]) -> list[Bound]:
        return list(dict.fromkeys(bound for rule in rules for bound in rule.bounds(self.school)))
