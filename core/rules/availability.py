"""When lessons may not be, and when they must."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

from core.i18n import later, tr
from core.rules.bounds import AtOnce, Bound, Busy, Starts, at_most
from core.rules.in_force import hard_rules
from core.rules.rule import Rule, Step, flag, param
from core.rules.view import View
from core.school import School, Time, Times, Week, Who, words

PERIOD_COSTS = {"1": 0, "2": 1, "3": 2, "M": 100}
"""The thesis's cost of a teacher's period, as the weight of a wish to keep it free."""
_FEW_TIMES = 6


class Unavailable(Rule):
    """No lessons at these times. For the whole school, that is a break."""

    kind = "unavailable"
    title = later("Unavailable periods, or a break")
    only_forbids = True
    hurts = 2

    times: Times = param("times", later("Periods"), needed=True)

    def sentence(self, school: School) -> str:
        when = words.when(school.week, self.times)
        if not self.hard:
            return self.say(school, "{who} would rather have no lessons {when}", when=when)
        if not self.scope.filters and not self.scope.each:
            return tr("the school has a break {when}", when=when)
        if not set(self.scope.filters) <= {"teachers", "classes"} or self.scope.each == "course":
            return self.say(school, "{who} may have no lessons {when}", when=when)
        return self.say(school, "{who} is unavailable {when}", when=when)

    def lower(self, school: School) -> Iterable[Bound]:
        yield Busy(self.scope.match(school), school.week.mask(self.times), 0, 0)

    def deviation(self, view: View) -> int:
        busy = view.busy(self.scope.match(view.school))
        return len(busy.intersection(map(view.week.slot.get, self.times)))

    def ladder(self, school: School) -> Iterable[Step]:
        if self.scope.teachers:
            for times in _whole_day_moves(school.week, self.times):
                yield Step("move", replace(self, times=times))
        yield from freeing(self)

    @property
    def extent(self) -> int:
        return len(self.times)

    def drop_text(self, school: School) -> str:
        return self.change_text(replace(self, times=()), school)

    def change_text(self, new: "Unavailable", school: School) -> str:
        week, who = school.week, self.scope.describe(school)
        freed = [time for time in self.times if time not in new.times]
        taken = [time for time in new.times if time not in self.times]
        if taken:
            old, day = (words.day_name(week, times[0].day) for times in (freed, taken))
            return tr("Move {who}'s day off from {old} to {new}", who=who, old=old, new=day)
        return tr("Let {who} have lessons {when}", who=who, when=words.when(week, freed))


class KeptTo(Rule):
    """Lessons lie wholly within these times or, with `starts`, begin at one of them."""

    kind = "kept_to"
    title = later("Kept to some periods")
    only_forbids = True

    times: Times = param("times", later("Periods"), needed=True)
    starts: bool = flag(later("Only the start counts"))
    length: int | None = param(
        "optional number", later("Only starts of lessons of this length"), None, minimum=1
    )
    once: bool = flag(later("A misplaced start counts once, however long"))

    def problem(self, school: School) -> str | None:
        if self.length and not self.starts:
            return tr("A length can only be given where only the start counts.")
        return None

    def sentence(self, school: School) -> str:
        when = words.when(school.week, self.times)
        if self.length:
            message = later("{who} starts its {length}-period lessons only {when}")
            return self.say(school, message, length=self.length, when=when)
        if self.starts:
            return self.say(school, "{who} starts only {when}", when=when)
        return self.say(school, "{who} has lessons only {when}", when=when)

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        others = school.week.whole & ~school.week.mask(self.times)
        if self.starts:
            shortest, longest = self.length or 1, at_most(self.length)
            yield Starts(courses, others, 0, 0, shortest, longest, weighed=not self.once)
        else:
            yield AtOnce(courses, others, 0)

    def deviation(self, view: View) -> int:
        allowed = view.slots(self.times)
        lessons = [lesson.slots for lesson in self.lessons(view)]
        if not self.starts:
            return sum(slot not in allowed for slots in lessons for slot in slots)
        stray = [len(slots) for slots in lessons if slots.start not in allowed]
        return sum(1 if self.once else length for length in stray if self.length in (None, length))

    def ladder(self, school: School) -> Iterable[Step]:
        week = school.week
        others = tuple(time for time in week.times if time not in self.times)
        if len(self.times) == 1:
            yield from (Step("move", replace(self, times=(time,))) for time in others)
            return
        for added in _portions(others):
            times = week.in_order((*self.times, *added))
            yield Step("loosen", replace(self, times=times), len(added))

    def change_text(self, new: "KeptTo", school: School) -> str:
        if len(self.times) == 1:
            return _moved(self, school, self.times[0], new.times[0])
        when = words.when(school.week, set(new.times) - set(self.times))
        return self.say(school, "Let {who} also have lessons {when}", when=when)


class Pin(Rule):
    """One of the courses has a lesson in this period."""

    kind = "pin"
    title = later("Pinned lesson")

    time: Time = param("time", later("Period"), Time("", ""), needed=True)

    def sentence(self, school: School) -> str:
        when = words.when(school.week, [self.time])
        return self.say(school, "{who} has a lesson pinned {when}", when=when)

    def lower(self, school: School) -> Iterable[Bound]:
        if courses := self.scope.match(school):
            yield Busy(courses, school.week.mask([self.time]), least=1)

    def deviation(self, view: View) -> int:
        courses = self.scope.match(view.school)
        return int(bool(courses) and view.week.slot[self.time] not in view.busy(courses))

    def ladder(self, school: School) -> Iterable[Step]:
        # Onto another pin of the same lessons, a move would be a drop in disguise.
        pins = (rule for rule in hard_rules(school) if isinstance(rule, Pin))
        taken = {self.time, *(pin.time for pin in pins if pin.scope == self.scope)}
        others = (time for time in school.week.times if time not in taken)
        return (Step("move", replace(self, time=time)) for time in others)

    def change_text(self, new: "Pin", school: School) -> str:
        return _moved(self, school, self.time, new.time)


def freeing(rule: Any) -> Iterator[Step]:
    """Loosenings of a rule that closes its `times`."""
    for freed in _portions(rule.times):
        rest = tuple(time for time in rule.times if time not in freed)
        yield Step("loosen", replace(rule, times=rest), len(freed))


def _portions(times: Times) -> Iterator[Times]:
    """Parts of `times` that a loosening may give up: one, a pair or a day's, but never all."""
    pairs = [
        (a, b)
        for (i, a), (j, b) in combinations(enumerate(times), 2)
        if len(times) <= _FEW_TIMES or (j == i + 1 and a.day == b.day)
    ]
    days = [tuple(time for time in times if time.day == day) for day, _ in times]
    parts = dict.fromkeys([*((time,) for time in times), *pairs, *days])
    return (part for part in parts if len(part) < len(times))


def excused(school: School, who: Who | None) -> frozenset[Time]:
    """Breaks and a person's own unavailable periods: being free then is no gap."""

    def compute() -> dict[Who | None, set[Time]]:
        found: dict[Who | None, set[Time]] = {None: set()}
        for rule in hard_rules(school):
            if isinstance(rule, Unavailable):
                for person in rule.scope.owners(school):
                    found.setdefault(person, set()).update(rule.times)
        return found

    by_person = school.memo("excused", compute)
    return frozenset(by_person[None] | by_person.get(who, set()))


def _whole_day_moves(week: Week, times: Times) -> Iterator[Times]:
    mask = week.mask(times)
    for old in week.day_masks:
        for new in week.day_masks:
            if mask & old == old and not mask & new:
                yield week.times_in(mask & ~old | new)


def _moved(rule: Rule, school: School, old: Time, new: Time) -> str:
    was, now = (f"{words.day_name(school.week, time.day)} {time.period}" for time in (old, new))
    return rule.say(school, "Move the pinned lesson of {who} from {old} to {new}", old=was, new=now)
