"""Counts over a part of the week: those who need lessons then, against those who can give them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from core.budgets.proofs import DAYS_TO_COMBINE, SELECTIONS
from core.logic.formula import MANY
from core.proofs.balance import Balance
from core.proofs.capacity import Capacity, Most, added, smaller
from core.proofs.pools import Pool, pools
from core.proofs.shapes import Shapes
from core.proofs.shortage import Supply, Unfilled, Why
from core.rules.bounds import AtOnce, Busy, Courses
from core.school import Week, Who
from core.school.week import slots_in


class Giver(NamedTuple):
    """A teacher, a class or some rooms; with no `who`, lessons that need none of the others."""

    who: tuple[Who, ...]
    courses: Courses
    pool: Pool | None = None


class Transport:
    """A transportation problem: everyone of the kind `takers`, and a giver for each course.

    A course of several takers uses its giver once, so only its first taker draws on the giver.
    Of several givers, it draws on its rooms, or else on the one who has least to spare.
    """

    def __init__(
        self, capacity: Capacity, takers: str, givers: str, shapes: Shapes | None = None
    ) -> None:
        self.capacity, self.openings, self._shapes = capacity, capacity.openings, shapes
        self.takers = [(w, c) for c, w in self.openings.people.items() if w.kind == takers]
        self.givers = [Giver((), frozenset()), *self._givers(givers)]
        giver_of: dict[str, int] = {}
        for number, giver in sorted(enumerate(self.givers), key=lambda n: self._spare(n[1])):
            for course in giver.courses:
                giver_of.setdefault(course, number)
        self.links: list[dict[int, Courses]] = []
        for _, courses in self.takers:
            found = self.openings.grouped(courses, lambda course: giver_of.pop(course, 0))
            self.links.append(dict(sorted(found.items())))
        self._known: dict[int, Balance] = {}
        self._floors = defaultdict(list)
        for bound, rule in self.openings.bounds(Busy):
            if bound.least and not bound.unless_idle:
                self._floors[bound.courses].append((bound, rule))
        self._loads = [self.openings.periods(courses) for _, courses in self.takers]
        self._slack = [
            0
            if courses in self._floors or (shapes and shapes.gapless(who))
            else self._spare(Giver((who,), courses))
            for who, courses in self.takers
        ]

    def _givers(self, kind: str) -> Iterator[Giver]:
        week, asked = self.openings.this_week, self.openings.asked
        if kind == "room":
            for pool in pools(self.openings):
                if pool.rooms:
                    yield Giver(tuple(Who("room", room) for room in pool.rooms), pool.courses, pool)
            kind = "teacher"
        for who, courses in week.courses_of.items():
            if who.kind == kind and who not in week.may_clash and courses & asked:
                yield Giver((who,), courses & asked)

    def _spare(self, giver: Giver) -> int:
        if giver.pool or not giver.who:
            return -MANY
        most = self.capacity[giver.courses].together(self.capacity.week.whole)
        return most.periods - self.openings.periods(giver.courses)

    def need(self, taker: int, times: int) -> Most:
        """The fewest lessons that a taker has within `times`: those that fit nowhere else."""
        who, courses = self.takers[taker]
        own, rest = self.capacity[courses], self.capacity.week.whole & ~times
        elsewhere = own.together(rest)
        if times.bit_count() > 1 and self._loads[taker] - elsewhere.periods < times.bit_count():
            elsewhere = smaller(elsewhere, self.capacity.apart(courses, rest))
        need = Most(max(0, self._loads[taker] - elsewhere.periods), *elsewhere[1:])
        for bound, rule in self._floors.get(courses, ()):
            least = bound.least - (bound.times & ~times).bit_count()
            if least > need.periods:
                need = Most(least, (rule,))
        if self._shapes and need.periods < (own.open & times).bit_count():
            shaped = self._shapes.least(who, courses, times)
            need = shaped if shaped.periods > need.periods else need
        return need

    def _offer(self, courses: Courses, times: int) -> Most:
        if times.bit_count() == 1:
            free = self.capacity[courses].open & times
            return Most(free.bit_count(), (), ((courses, times ^ free),))
        return self.capacity.apart(courses, times)

    def _limit(self, number: int, courses: Courses, times: int) -> Most:
        giver = self.givers[number]
        if giver.pool:
            return Most(sum(giver.pool.at_once[slot] for slot in slots_in(times)))
        most = self.capacity[courses].together(times)
        return self._shapes.most(giver.who[0], times, most) if self._shapes else most

    def balance(self, times: int) -> Balance:
        if times not in self._known:
            tight = (n for n, slack in enumerate(self._slack) if slack < times.bit_count())
            needs = {taker: need for taker in tight if (need := self.need(taker, times).periods)}
            # Those whose own lessons cover their need take nothing from anyone.
            own = {n: self._offer(c, times).periods for n in needs if (c := self.links[n].get(0))}
            needs = {taker: need for taker, need in needs.items() if own.get(taker, 0) < need}
            offers = {
                taker: {g: self._offer(c, times).periods for g, c in self.links[taker].items()}
                for taker in needs
            }
            givers = {giver for taker in needs for giver in offers[taker]} - {0}
            limits = {g: self._limit(g, self.givers[g].courses, times).periods for g in givers}
            self._known[times] = Balance(needs, offers, {0: MANY, **limits})
        return self._known[times]

    def _groups(self, takers: list[int]) -> list[tuple[int, ...]]:
        """All the takers together, those of each giver, and each alone."""
        of_giver: dict[int, list[int]] = defaultdict(list)
        for taker in takers:
            for giver in self.links[taker].keys() - {0}:
                of_giver[giver].append(taker)
        groups = [takers, *(of_giver[giver] for giver in sorted(of_giver)), *([n] for n in takers)]
        return list(filter(None, dict.fromkeys(map(tuple, groups))))

    def sums(self, times: int) -> Iterator[Unfilled]:
        """The shortages among the obvious groups, which take no flow to find."""
        balance, told = self.balance(times), set[int]()
        for group in sorted(self._groups(list(balance.needs)), key=len):
            if told.isdisjoint(group) and balance.excess(group) > 0:
                group = balance.fewest(group)
                told.update(group)
                yield self.tally(group, times)

    def shortages(self, times: int) -> Iterator[Unfilled]:
        """The shortages among any group."""
        balance = self.balance(times)
        for group in balance.rivals():
            if balance.excess(group) > 0:
                yield self.tally(balance.fewest(group), times)

    def needy(self, times: int) -> list[tuple[int, ...]]:
        """The obvious groups of those who need any lesson within `times`."""
        return self._groups([n for n in range(len(self.takers)) if self.need(n, times).periods])

    def tallies(self, times: int, rules: bool = True) -> Iterator[Unfilled]:
        """The sums for the obvious groups, whether they fall short or not."""
        return (self.tally(group, times, rules) for group in self.needy(times))

    def tally(self, takers: Sequence[int], times: int, rules: bool = True) -> Unfilled:
        """The sum for these takers, worked out afresh. It need not fall short.

        Most of the work is finding the rules behind it; without `rules` it is no proof.
        """
        openings = self.openings
        shares: dict[int, list[Courses]] = defaultdict(list)
        for taker in takers:
            for giver, courses in self.links[taker].items():
                shares[giver].append(courses)
        supplies = [self._supply(giver, shares[giver], times, rules) for giver in sorted(shares)]
        needs = [self.need(taker, times) for taker in takers]
        courses = frozenset().union(*(self.takers[taker][1] for taker in takers))
        why = [rule for supply in supplies for rule in supply.rules]
        why += [rule for need in needs if rules for rule in need.why(openings)]
        return Unfilled(
            times=times,
            courses=courses,
            demands=tuple(
                (self.takers[t][0], n.periods) for t, n in zip(takers, needs, strict=True)
            ),
            supplies=tuple(supplies),
            by_gaps=any(need.by_gaps for need in needs),
            need=sum(need.periods for need in needs),
            have=sum(supply.periods for supply in supplies),
            rules=(*why, *openings.why_loaded(courses)) if rules else (),
        )

    def _supply(self, number: int, shares: list[Courses], times: int, rules: bool) -> Supply:
        giver, courses = self.givers[number], frozenset().union(*shares)
        most = added(self._offer(share, times) for share in shares)
        why: Why = ()
        if number and (limit := self._limit(number, courses, times)).periods <= most.periods:
            most = limit
            if giver.pool:
                why = giver.pool.why_full(self.openings, courses, times)
        why += most.why(self.openings) if rules else ()
        if most.by_gaps:
            return Supply(giver.who, courses, most.periods, "gaps", why)
        if most.limits:
            return Supply(giver.who, courses, most.periods, "limits", why)
        return Supply(giver.who, courses, most.periods, "load" if most.by_load else "time", why)


def transports(capacity: Capacity) -> list[Transport]:
    sides = [("class", "teacher"), ("teacher", "class")]
    if capacity.openings.rooms:
        sides.append(("class", "room"))
    return [Transport(capacity, *side) for side in sides]


def named_windows(capacity: Capacity) -> list[int]:
    """The times to which rules keep the most lessons, and the rest of the week beside each."""
    kept: Counter[int] = Counter()
    for bound, _ in capacity.openings.bounds(AtOnce):
        if bound.only_bans:
            kept[bound.times] += len(bound.courses)
    size = len(capacity.school.taught)
    closed = [times for times, _ in kept.most_common(SELECTIONS // max(1, size))]
    windows = dict.fromkeys([*closed, *(capacity.week.whole & ~times for times in closed)])
    return [times for times in windows if times.bit_count() > 1]


def wider_windows(week: Week) -> list[int]:
    """Each period through the week, and sets of days."""
    windows = [week.periods_mask([period]) for period in week.periods]
    if len(week.days) <= DAYS_TO_COMBINE:
        for size in range(2, len(week.days)):
            windows += map(sum, combinations(week.day_masks, size))
    return [times for times in windows if times.bit_count() > 1]


def edge_counts(classes: Transport, shapes: Shapes) -> Iterator[Unfilled]:
    """Where having no gaps binds.

    Few teachers can give both ends of a day, and long days all cross the middle; classes that
    begin early all need the first periods.
    """
    capacity, week = classes.capacity, classes.capacity.week
    gapless = [shape for shape in shapes.values() if not shape.gaps]
    kinds = {who.kind for shape in gapless if (who := capacity.school.cliques.get(shape.courses))}
    days = [_busy_slots(classes, day) for day in week.day_slots] if kinds else []
    slots = [slot for day in days for slot in day]
    windows: dict[str, list[int]] = {"class": [], "teacher": []}
    if "class" in kinds:
        windows["class"] += [*slots, *(sum(sum(day[:n]) for day in days) for n in (1, 2))]
    if "teacher" in kinds:
        ends = [[sum({*day[:n], *day[-n:]}) for day in days] for n in (1, 2)]
        middles = [day[(len(day) - 1) // 2 : len(day) // 2 + 1] for day in days]
        windows["class"] += [*ends[0], *map(sum, ends)]
        windows["teacher"] += [*slots, sum(map(sum, middles))]
    for takers, givers in (("class", "teacher"), ("teacher", "class")):
        side = Transport(capacity, takers, givers, shapes) if windows[takers] else classes
        yield from (found for times in windows[takers] for found in side.shortages(times))


def _busy_slots(classes: Transport, day: range) -> list[int]:
    """As masks, the day's periods that at least half as many classes need as its fullest."""
    needs = [len(classes.balance(1 << slot).needs) for slot in day]
    return [1 << slot for slot, n in zip(day, needs, strict=True) if 2 * n >= max(needs)]
