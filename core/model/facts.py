"""The shared facts that bounds count: starts, busy periods, working days, runs and gaps."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from core.logic.formula import FALSE, TRUE, Bunch, Count, Formula
from core.model.busy_facts import BusyFacts
from core.model.clashes import thinned
from core.model.domain import Domain
from core.model.room_facts import RoomFacts
from core.model.units import Unit
from core.rules.bounds import Courses, FreeDay
from core.rules.choices import choice_counts
from core.rules.facts import PlaceOf, Start
from core.school import Lesson, School, Timetable
from core.school.week import slots_in, span


class Facts(BusyFacts):
    """Each fact is a literal, made when it is first asked for.

    The formula holds only what no rule can lift: nobody is in two places at once, and no course
    has more than its lessons. A course with no unit has no lessons. The courses in `whole` are
    known to have all of theirs, in whichever variant.
    """

    def __init__(
        self, school: School, domain: Domain, units: list[Unit], whole: Courses, lean: bool = False
    ) -> None:
        self.school, self.week, self.units = school, school.week, units
        self.formula = Formula()
        self.rooms = RoomFacts(school, self.formula, domain)
        self.unit_of = {course.id: unit for unit in units for course in unit.courses}
        self.whole, self.domain = whole, domain
        self._present: dict[str, int] = {}
        self._units: dict[Courses, tuple[list[Unit], bool]] = {}
        self._busy: dict[tuple[Courses, int], int] = {}
        self._days_off: dict[Courses, dict[FreeDay, dict[int, int]]] = defaultdict(dict)
        for unit in units:
            self._make_starts(unit, domain)
            self._limit_lessons(unit)
        self._forbid_clashes(lean)
        self.formula.counts.extend(list(choice_counts(self)))

    def units_of(self, courses: Courses) -> list[Unit]:
        return self._group(courses)[0]

    def starts(self, courses: Courses, times: int = -1) -> list[Start]:
        """The possible lessons of these courses that start in `times`."""
        units = self.units_of(courses)
        return [start for unit in units for start in unit.starts if times >> start.slot & 1]

    def lessons_at(self, courses: Courses, slot: int) -> list[int]:
        """A literal for each lesson of these courses that can cover the slot."""
        return [unit.at[slot] for unit in self.units_of(courses) if slot in unit.at]

    def busy(self, courses: Courses, slot: int) -> int:
        lit = self._busy.get((courses, slot))
        if lit is None:
            lit = self.formula.any(self.lessons_at(courses, slot), self._group(courses)[1])
            self._busy[courses, slot] = lit
        return lit

    def is_watched(self, courses: Courses) -> bool:
        """Whether a rule has asked when these courses are busy."""
        return any((courses, slot) in self._busy for slot in range(len(self.week.times)))

    def present(self, course: str) -> int:
        """True if a one-lesson course has its lesson."""
        return self._present.get(course, FALSE)

    def run_starts(self, courses: Courses, times: int) -> list[int]:
        if self._is_joined(courses):
            return self._counted(courses, self.starts(courses, times), lambda start: [start.slot])
        return super().run_starts(courses, times)

    def blocks(self, courses: Courses, size: int) -> list[int]:
        if self._is_joined(courses):
            starts = self.starts(courses)
            return self._counted(courses, starts, lambda s: range(s.slot, s.end - size + 1))
        return super().blocks(courses, size)

    def whereabouts(self, courses: Courses, place_of: PlaceOf) -> list[dict[str, int]]:
        ways: dict[tuple[int, str], list[int]] = defaultdict(list)
        for start in self.starts(courses):
            for room, lit in start.rooms.items():
                if place := place_of(room):
                    for slot in range(start.slot, start.end):
                        ways[slot, place].append(lit)
        found: list[dict[str, int]] = [{} for _ in self.week.times]
        if len({place for _, place in ways}) > 1:
            for (slot, place), lits in ways.items():
                found[slot][place] = self.formula.any(lits)
        return found

    def days_taken(self, bound: FreeDay) -> list[int]:
        """A literal for each day that `bound` can take as its day off."""
        known = self._days_off[bound.courses]
        if bound not in known:
            picks = {day: self.formula.variable() for day, _ in bound.options}
            for day, times in bound.options:
                for slot in slots_in(times):
                    self.formula.at_most_one((picks[day], self.busy(bound.courses, slot)))
            for other, theirs in known.items():
                apart = (bound.extra and other.hard) or (other.extra and bound.hard)
                if apart and other.rule != bound.rule:
                    for day in sorted(picks.keys() & theirs.keys()):
                        self.formula.at_most_one((picks[day], theirs[day]))
            known[bound] = picks
        return list(known[bound].values())

    def load(self, course: str, periods: int) -> Iterator[Count]:
        """Counts that give `course` exactly this many periods."""
        load = self.school.course[course].load
        if course in self.whole and periods == load:
            return
        if course in self._present:
            yield Count([self._present[course]] * load, periods, periods)
        else:
            lits = self.periods(self.unit_of[course]) if course in self.unit_of else []
            yield Count(lits, periods, periods)

    def periods(self, unit: Unit) -> list[int]:
        """Literals of which as many are true as the unit has periods."""
        if self._has_one_a_day(unit):
            return [start.lit for start in unit.starts for _ in range(start.length)]
        return list(unit.at.values())

    def timetable(self, true: set[int]) -> Timetable:
        """The timetable in which exactly the variables in `true` hold."""
        lessons = []
        for unit in self.units:
            chosen = [start for start in unit.starts if start.lit in true]
            names = [unit.course.id] * len(chosen)
            if len(unit.courses) > 1:
                names = [c.id for c in unit.courses if self._present[c.id] in true]
            for name, start in zip(names, chosen, strict=True):
                time = self.week.times[start.slot]
                lessons.append(Lesson(name, *time, start.length, *self.rooms.taken(start, true)))
        return tuple(lessons)

    def _group(self, courses: Courses) -> tuple[list[Unit], bool]:
        """The units of `courses`, and whether they exclude each other."""
        if courses not in self._units:
            known = frozenset(courses & self.unit_of.keys())
            units = dict.fromkeys(self.unit_of[name] for name in self.school.in_order(known))
            self._units[courses] = list(units), self.school.exclusive(known)
        return self._units[courses]

    def _is_joined(self, courses: Courses) -> bool:
        """Whether the lessons of `courses` are the same thing as its runs."""
        units = self.units_of(courses)
        return len(units) == 1 and units[0].course.joined and not self.week.continuous

    def _counted(
        self, courses: Courses, starts: list[Start], slots: Callable[[Start], Iterable[int]]
    ) -> list[int]:
        """Literals of which one is true for each of the `slots` of each lesson of a joined course.

        Where a day may hold several lessons, a literal for each slot is far cheaper to count.
        """
        if self._has_one_a_day(self.units_of(courses)[0]):
            return [start.lit for start in starts for _ in slots(start)]
        at = defaultdict(list)
        for start in starts:
            for slot in slots(start):
                at[slot].append(start.lit)
        return [self.formula.any(lits, True) for lits in at.values()]

    def _has_one_a_day(self, unit: Unit) -> bool:
        return all(self.formula.bunch_of[start.lit].most == 1 for start in unit.starts)

    def _make_starts(self, unit: Unit, domain: Domain) -> None:
        course, formula = unit.course, self.formula
        covering = defaultdict(list)
        allowed = domain.starts[course.id].items()
        for slot, length in sorted((s, length) for length, mask in allowed for s in slots_in(mask)):
            mask = span(slot, length)
            rooms = self.rooms.open_rooms(course, mask)
            if rooms or course.id not in domain.needs_room:
                lit = formula.variable()
                chosen = self.rooms.choose(course, lit, mask, rooms) if rooms else {}
                unit.starts.append(Start(lit, slot, length, mask, chosen))
                for covered in range(slot, slot + length):
                    covering[covered].append(lit)
        unit.at = {slot: formula.any(lits, True) for slot, lits in sorted(covering.items())}
        single = {bunch.day for bunch in self._bunches(unit, domain) if bunch.most == 1}
        if course.joined and not self.week.continuous:
            self._keep_runs_whole(unit, single)
        else:
            self._keep_lessons_apart(unit, covering, single)

    def _keep_lessons_apart(
        self, unit: Unit, covering: dict[int, list[int]], single: set[int]
    ) -> None:
        day_of = self.week.day_of
        # A joined lesson also keeps the next period of its day from being another one's start.
        for start in unit.starts if unit.course.joined else ():
            if start.end in covering and day_of[start.end] == day_of[start.slot]:
                covering[start.end].append(start.lit)
        for slot, lits in covering.items():
            if self.week.continuous or day_of[slot] not in single:
                self.formula.at_most_one(lits)

    def _keep_runs_whole(self, unit: Unit, single: set[int]) -> None:
        """A lesson has a free period on each side. It follows that no two overlap."""
        day_of, beside = self.week.day_of, defaultdict(list)
        for start in unit.starts:
            day = day_of[start.slot]
            for side, slot in enumerate((start.slot - 1, start.end)):
                if day not in single and slot in unit.at and day_of[slot] == day:
                    beside[side, slot].append(start.lit)
        for (_, slot), lits in beside.items():
            self.formula.at_most_one((self.formula.any(lits, True), unit.at[slot]))

    def _bunches(self, unit: Unit, domain: Domain) -> list[Bunch]:
        course, bunches = unit.course, []
        lessons = len(unit.courses) * len(course.lengths) or course.load
        for day, starts in groupby(unit.starts, lambda start: self.week.day_of[start.slot]):
            lits = tuple(start.lit for start in starts)
            bunches.append(Bunch(lits, day, min(lessons, domain.a_day[course.id][day])))
            self.formula.bunch_of.update(dict.fromkeys(lits, bunches[-1]))
        return bunches

    def _limit_lessons(self, unit: Unit) -> None:
        course, counts = unit.course, self.formula.counts
        whole = course.id in self.whole
        if len(course.lengths) == 1:
            for member in unit.courses:
                sure = member.id in self.whole
                self._present[member.id] = TRUE if sure else self.formula.variable()
            absent = [-self._present[member.id] for member in unit.courses]
            lits = [start.lit for start in unit.starts] + absent
            counts.append(Count(lits, len(absent), len(absent)))
        elif course.lengths:
            for length, number in Counter(course.lengths).items():
                lits = [start.lit for start in unit.starts if start.length == length]
                counts.append(Count(lits, number if whole else 0, number))
        else:
            counts.append(Count(self.periods(unit), course.load if whole else 0, course.load))

    def _forbid_clashes(self, lean: bool) -> None:
        cliques = dict.fromkeys(tuple(self.units_of(c)) for c in self.school.cliques)
        for units in thinned(self.units, cliques) if lean else cliques:
            if len(units) > 1:
                for slot in range(len(self.week.times)):
                    self.formula.at_most_one(unit.at[slot] for unit in units if slot in unit.at)
        self.rooms.forbid_clashes(self.units)
