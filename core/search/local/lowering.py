"""Bounds as counters. The commonest have rows of their own; the rest give counts of literals."""

from collections.abc import Iterator, Sequence

from core.budgets.search import GUIDE_LEVELS
from core.logic.formula import MANY, Count
from core.model.domain import Domain, whole_courses
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.bounds import (
    AtOnce,
    Bound,
    Busy,
    Days,
    FreeDay,
    Given,
    Idle,
    Implied,
    InRooms,
    OneStart,
    RoomsUsed,
    Starts,
    Together,
    unwrapped,
)
from core.rules.choices import choice_counts
from core.rules.facts import Courses
from core.school import School
from core.school.week import mask_of, slots_in, union
from core.search.local.facts import Facts
from core.search.local.lessons import Lessons
from core.search.local.network import HARD, NOWHERE, Network


def lowered(school: School, hard: Sequence[Rule], terms: Sequence[Rule]) -> Network:
    """The network of the `hard` rules, and of the `terms` by their numbers."""
    sure = list(dict.fromkeys(bound for rule in hard for bound in rule.bounds(school)))
    priced = [(bound, term) for term, rule in enumerate(terms) for bound in rule.bounds(school)]
    unsure = [bound for bound, _ in priced]
    domain = Domain(school, list(school.taught.values()), sure, unsure)
    whole = whole_courses(school, sure)
    closings = [b for b, term in priced if isinstance(b, Busy) and _is_closing(terms[term])]
    network = Network(Lessons(school, domain, whole))
    lowering = _Lowering(network, sure + unsure, whole, closings)
    for bound in sure:
        lowering.add_hard(bound)
    for bound, term in priced:
        lowering.add(bound, term)
    return network


class _Lowering:
    def __init__(
        self, network: Network, bounds: list[Bound], whole: Courses, closings: list[Busy]
    ) -> None:
        self._closings = closings
        self.network, self._whole, self._school = network, whole, network.lessons.school
        readers = (b.courses for b in bounds if b.reads_rooms == "starts")
        self._facts = Facts(network, frozenset().union(*readers), bounds)
        self._free_cut = frozenset(c.id for c in self._school.taught.values() if not c.lengths)
        self._last_starts: tuple[object, int, int] = None, 0, 0
        self._forbid_clashes()
        for count in choice_counts(self._facts):
            network.add(count, HARD)
        network.companions += dict.fromkeys(b.courses for b in unwrapped(bounds) if _ties(b))

    def add_hard(self, bound: Bound) -> None:
        """The places open to a piece already keep some bounds."""
        match bound:
            case Given(courses) if courses <= self._whole:
                pass
            case InRooms():
                pass
            case AtOnce(courses, times, most=1) if times == self._school.week.whole:
                self.network.one_at_a_time(self._facts.row(courses))
            case OneStart():
                self._one_start(bound)
            case Busy(least=least, unless_idle=True) if least > 2 and bound.most == MANY:
                self._all_or_none(bound)
            case _ if not bound.only_bans or self._counts_runs(bound):
                self.add(bound, HARD)

    def add(self, bound: Bound, term: int) -> None:
        network = self.network
        match bound:
            case Implied():
                pass
            case Starts() if not self._counts_runs(bound):
                self._add_starts(bound, term)
            case InRooms(courses, rooms):
                self._add_rooms(courses - self._free_cut, rooms, term)
                for count in InRooms(courses & self._free_cut, rooms).counts(self._facts):
                    network.add(count, term)
            case Idle(skipped=skipped) if skipped and self._closings:
                network.add(Count(list(self._gaps(bound)), bound.least, bound.most), term)
            case RoomsUsed():
                self._add_rooms_used(bound, term)
            case AtOnce(courses, times, 0):
                network.lesson_row(self._banned(times, term), courses, True)
            case AtOnce(courses, times, most):
                cells = [
                    network.limited(0, most, term) if times >> slot & 1 else NOWHERE
                    for slot in range(network.slots)
                ]
                network.lesson_row(cells, courses, True)
            case _:
                for count in bound.counts(self._facts):
                    network.add(count, term)
                for count in self._guides(bound):
                    network.add(count, term, guide=True)

    def _counts_runs(self, bound: Bound) -> bool:
        """Whether the bound counts lessons that single periods form, which no start can ban."""
        return isinstance(bound, Starts) and not self._free_cut.isdisjoint(bound.courses)

    def _banned(self, times: int, term: int) -> list[int]:
        """The cells of a row that adds up all of `times` in one new counter, limited to none."""
        counter = self.network.limited(0, 0, term)
        return [counter if times >> slot & 1 else NOWHERE for slot in range(self.network.slots)]

    def _add_starts(self, bound: Starts, term: int) -> None:
        """A rule's days do not overlap, so one row serves them all."""
        network = self.network
        lengths = bound.shortest, bound.longest, bound.weighed
        key = bound.courses, lengths
        last, row, used = self._last_starts
        if key != last or used & bound.times:
            row = network.lesson_row([NOWHERE] * network.slots, bound.courses, False, *lengths)
            used = 0
        counter = network.limited(bound.least, bound.most, term)
        for slot in slots_in(bound.times):
            network.cells[row * network.slots + slot] = counter
        self._last_starts = key, row, used | bound.times

    def _add_rooms(self, courses: Courses, rooms: tuple[str, ...], term: int) -> None:
        network = self.network
        row = network.row(self._banned(self._school.week.whole, term), courses, False)
        for name in courses:
            for number, venue in enumerate(network.lessons.venues[name]):
                if venue.room not in rooms:
                    network.venue_rows[name, number].append(row)

    def _gaps(self, bound: Idle) -> Iterator[int]:
        """A break that someone else has a lesson in must be opened, and then excuses no gap."""
        facts, formula = self._facts, self.network.formula
        shared = [closing for closing in self._closings if closing.courses > bound.courses]
        sure = bound.skipped & ~union(closing.times for closing in shared)
        for window in bound.windows:
            slots = (slot for slot in list(slots_in(window))[1:-1] if not sure >> slot & 1)
            for slot, gap in zip(slots, facts.gaps(bound.courses, window, sure), strict=True):
                if bound.skipped >> slot & 1:
                    opened = (facts.busy(c.courses, slot) for c in shared if c.times >> slot & 1)
                    gap = formula.all((gap, *opened))
                yield gap

    def _add_rooms_used(self, bound: RoomsUsed, term: int) -> None:
        """As for days, the limit is repeated for rooms with more than one lesson, and so on."""
        network, lessons = self.network, self.network.lessons
        venues = lessons.by_place(bound.courses, lambda room: room)
        pieces = sum(len(lessons.numbers[name]) for name in bound.courses)
        for level in range(pieces // (bound.most + 1)):
            used = [network.above((), level) for _ in venues]
            for counter, own in zip(used, venues.values(), strict=True):
                network.venue_row([counter] * network.slots, bound.courses, False, own)
            network.add(Count(used, 0, bound.most), term, guide=level > 0)

    def _one_start(self, bound: OneStart) -> None:
        """One label has starts; nor have two labels more than one start each, and so on."""
        network = self.network
        for level in range(len(bound.courses) // 2):
            counters = [network.above((), level) for _ in range(max(bound.labels) + 1)]
            network.lesson_row((counters[n] for n in bound.labels), bound.courses, False)
            network.add(Count(counters, 0, 1), HARD)

    def _all_or_none(self, bound: Busy) -> None:
        """Missed by the lessons that must come or by those that must go, whichever are fewer."""
        network = self.network
        busy = [self._facts.busy(bound.courses, slot) for slot in slots_in(bound.times)]
        for level in range(bound.least // 2):
            between = [network.above(busy, level), -network.above(busy, bound.least - level - 1)]
            network.add(Count(between, 0, 1), HARD)

    def _guides(self, bound: Bound) -> Iterator[Count]:
        """A day is no nearer to being free for losing one of its lessons, unless that is said.

        So the limit on days is repeated for days of more than one lesson, more than two, and so on.
        """
        if isinstance(bound, FreeDay):
            windows: Sequence[int] = self._facts.days_off(bound)
            most = len(windows) - 1
        elif isinstance(bound, Days):
            windows, most = bound.windows, bound.most
        else:
            return
        if most < len(windows):
            days = [[self._facts.busy(bound.courses, s) for s in slots_in(w)] for w in windows]
            for level in range(1, min(GUIDE_LEVELS, max(map(len, days), default=0))):
                yield Count([self.network.above(busy, level) for busy in days], 0, most)

    def _forbid_clashes(self) -> None:
        school, network, facts = self._school, self.network, self._facts
        apart = dict.fromkeys(school.taught, 0)
        # A thousand subgroups may keep the same pairs of courses apart; the largest say it all.
        for courses, who in sorted(school.cliques.items(), key=lambda item: -len(item[0])):
            mask = mask_of(map(school.position.__getitem__, courses))
            if who.kind != "room" and any(mask & ~apart[name] for name in courses):
                network.one_at_a_time(facts.row(courses), who.kind == "class")
                for name in courses:
                    apart[name] |= mask
        for name, numbers in network.lessons.numbers.items():
            if len(numbers) > 1 and not apart[name]:
                network.one_at_a_time(facts.row(frozenset((name,))))
            if name in self._free_cut and len(network.lessons.venues[name]) > 1:
                facts.starts_of(name)
        for room in filter(school.holds_one, facts.rooms.rows):
            for row, _ in facts.rooms.rows[room]:
                network.one_at_a_time(row)


def _is_closing(rule: Rule) -> bool:
    return isinstance(rule, Unavailable) and rule.hard


def _ties(bound: Bound) -> bool:
    """Whether the bound keeps a few courses to the same time or day."""
    same_day = isinstance(bound, Days) and bound.most == 1 and len(bound.windows) > 2
    return len(bound.courses) > 1 and (same_day or isinstance(bound, Together))
