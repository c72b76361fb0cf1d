"""Lessons that start together, follow one another or form one block."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from core.i18n import later, tr
from core.logic.formula import FALSE, Count
from core.rules.availability import excused
from core.rules.bounds import AtOnce, Bound, Courses, Days, Implied, Logic, OneStart, Together
from core.rules.choices import has_lessons
from core.rules.facts import Facts
from core.rules.literals import any_by, firsts, lasts, onwards
from core.rules.rule import AllOrNothing, Rule, Step, choice, param
from core.rules.scope import Scope, name_courses
from core.rules.view import Placed, View
from core.school import School, Time


def _each_alone(school: School, courses: Courses) -> tuple[Courses, ...]:
    return tuple(school.by_source(courses).values())


def _sure(school: School, courses: Courses) -> list[Courses]:
    """The same, less those that a choice of teacher or week may take elsewhere."""
    return [own for name, own in school.by_source(courses).items() if school.sure_of(name, own)]


def _one_lesson_each(school: School, courses: Courses) -> bool:
    return all(len(school.course[course].lengths) == 1 for course in courses)


class SameStart(Rule):
    """Where one of the courses starts a lesson, so does each other that has any.

    In a cycle, they need not be in the same week.
    """

    kind = "same_start"
    title = later("Same starting time, day or period")
    weekly = False

    same: str = choice(later("The same"), later("time"), later("day"), later("period"))

    def sentence(self, school: School) -> str:
        message = {
            "time": later("{who} has its lessons start at the same time"),
            "day": later("{who} has its lessons on the same day"),
            "period": later("{who} has its lessons start in the same period of the day"),
        }[self.same]
        return self.say(school, message)

    def _part(self, time: Time) -> Time | str:
        return time if self.same == "time" else time.day if self.same == "day" else time.period

    def lower(self, school: School) -> Iterable[Bound]:
        courses = self.scope.match(school)
        parts = _each_alone(school, courses)
        if len(parts) < 2:
            return
        counts = partial(self._counts, parts)
        if len(parts) < len(courses) or not _one_lesson_each(school, courses):
            yield Logic(parts, counts)
            return
        labels = school.memo(("same start", self.same), partial(self._labels, school))
        yield OneStart(parts, counts, labels=labels)
        if self.same != "period":
            yield Implied(Days(courses, school.week.day_masks, 0, 1))
            if self.same == "time" and len({school.course[name].load for name in courses}) == 1:
                yield Implied(Together(courses))

    def _labels(self, school: School) -> tuple[int, ...]:
        labels: dict[Time | str, int] = {}
        return tuple(labels.setdefault(self._part(t), len(labels)) for t in school.week.times)

    def _counts(self, parts: tuple[Courses, ...], facts: Facts) -> Iterator[Count]:
        times = facts.week.times
        chosen = [
            any_by(facts, ((self._part(times[s.slot]), s.lit) for s in facts.starts(part)))
            for part in parts
        ]
        by_anyone = any_by(facts, (item for own in chosen for item in own.items()))
        for part, own in zip(parts, chosen, strict=True):
            given = has_lessons(facts, part)
            for value, lit in by_anyone.items():
                yield Count([own.get(value, FALSE)], 1, when=(lit, given))

    def deviation(self, view: View) -> int:
        chosen = [
            {self._part(view.week.times[lesson.slots.start]) for lesson in view.lessons(part)}
            for part in _each_alone(view.school, self.scope.match(view.school))
        ]
        by_anyone = set().union(*chosen)
        return sum(len(by_anyone - own) for own in chosen if own)

    def ladder(self, school: School) -> Iterable[Step]:
        return [Step("loosen", replace(self, same="day"), 2)] if self.same == "time" else []


class Order(Rule):
    """`then` comes after `first`: in the `week`, within any `day` that has both, or `directly`.

    Only a break may lie between two lessons that follow directly.
    """

    kind = "order"
    title = later("One lesson before another")
    scoped = False

    first: tuple[str, ...] = param("courses", later("First"), needed=True)
    then: tuple[str, ...] = param("courses", later("Then"), needed=True)
    how: str = choice(later("Order"), later("week"), later("day"), later("directly"))

    def problem(self, school: School) -> str | None:
        return tr("A course cannot come before itself.") if {*self.first} & {*self.then} else None

    def sentence(self, school: School) -> str:
        message = {
            "week": later("{first} comes earlier in the week than {then}"),
            "day": later("{first} comes before {then} on any day that has both"),
            "directly": later("{first} comes directly before {then}"),
        }[self.how]
        first, then = (name_courses(school, courses) for courses in (self.first, self.then))
        return tr(message, first=first, then=then)

    def _sides(self, school: School) -> tuple[Courses, Courses]:
        return Scope(courses=self.first).match(school), Scope(courses=self.then).match(school)

    def lower(self, school: School) -> Iterable[Bound]:
        first, then = sides = self._sides(school)
        if not (first and then):
            return
        adjoin = partial(self._adjoin, excused(school, None))
        yield Logic(sides, partial(adjoin if self.how == "directly" else self._follow, *sides))
        if len(first | then) == 2 and _one_lesson_each(school, first | then):
            yield Implied(AtOnce(first | then, school.week.whole, 1))
            if self.how == "directly":
                yield Implied(Days(first | then, school.week.day_masks, 0, 1))

    def _follow(self, first: Courses, then: Courses, facts: Facts) -> Iterator[Count]:
        week, begins = facts.week, firsts(facts, then)
        for slots in week.day_slots if self.how == "day" else [range(len(week.times))]:
            unfinished = onwards(facts, [facts.busy(first, slot) for slot in slots])
            for slot, lit in zip(slots, unfinished, strict=True):
                yield Count([lit, begins[slot]], 0, 1)

    def _adjoin(
        self, breaks: frozenset[Time], first: Courses, then: Courses, facts: Facts
    ) -> Iterator[Count]:
        week = facts.week
        ends, begins = lasts(facts, first), firsts(facts, then)
        forwards = ends, begins, has_lessons(facts, then), 1
        backwards = begins, ends, has_lessons(facts, first), -1
        for own, other, given, way in (forwards, backwards):
            for day in week.day_slots:
                for slot in day:
                    near = [slot + way]
                    while near[-1] in day and week.times[near[-1]] in breaks:
                        near.append(near[-1] + way)
                    yield Count([other[s] for s in near if s in day], 1, when=(own[slot], given))

    def deviation(self, view: View) -> int:
        first, then = map(view.lessons, self._sides(view.school))
        if self.how != "directly":
            pairs = ((a, b) for a in first for b in then if self.how == "week" or a.day == b.day)
            return len({b.slots.start for a, b in pairs if b.slots.start < a.slots.stop})
        breaks = excused(view.school, None)

        def adjoin(a: Placed, b: Placed) -> bool:
            between = view.week.times[a.slots.stop : b.slots.start]
            return a.day == b.day and a.slots.stop <= b.slots.start and breaks.issuperset(between)

        unfollowed = {a.slots.stop for a in first if not any(adjoin(a, b) for b in then)}
        unled = {b.slots.start for b in then if not any(adjoin(a, b) for a in first)}
        return len(unfollowed) + len(unled) if first and then else 0

    def ladder(self, school: School) -> Iterable[Step]:
        courses = frozenset(self.first + self.then)
        if self.how != "day" and len(courses) == 2 and _one_lesson_each(school, courses):
            yield Step("loosen", replace(self, how="day" if self.how == "week" else "week"))


class Grouped(AllOrNothing):
    """The lessons form one block, in any order. Only a break may lie between them.

    A block that lacks one of its courses could not be whole, so it may have gaps; and it binds
    nothing while one of them is switched off.
    """

    kind = "grouped"
    title = later("Lessons in one block")
    wording = later("{who} has its lessons in one block")

    def _courses(self, school: School) -> Courses:
        whole = all(map(school.variants, self.scope.courses))
        return self.scope.match(school) if whole else frozenset()

    def lower(self, school: School) -> Iterable[Bound]:
        if courses := self._courses(school):
            yield Days(courses, school.week.day_masks, 0, 1)
            yield AtOnce(courses, school.week.whole, 1)
            breaks = school.week.mask(excused(school, None))
            yield Logic((courses,), partial(self._counts, courses, breaks))

    def _counts(self, courses: Courses, breaks: int, facts: Facts) -> Iterator[Count]:
        given = tuple(has_lessons(facts, part) for part in _sure(facts.school, courses))
        for day in facts.week.day_masks:
            yield Count(facts.gaps(courses, day, breaks), 0, 0, given)

    def deviation(self, view: View) -> int:
        courses, breaks = self._courses(view.school), excused(view.school, None)
        days = [day for day in view.by_day(courses) if day]
        total = max(0, len(days) - 1) + view.overlap(courses)
        if all(map(view.lessons, _sure(view.school, courses))):
            total += sum(view.gaps(day, breaks) for day in days)
        return total
