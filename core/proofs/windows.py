"""Counts over a part of the week: those who need lessons then, against those who can give them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from core.logic.formula import MANY
from core.proofs.capacity import Capacity, Most, added, smaller
from core.proofs.flow import starved
from core.proofs.shortage import Supply, Unfilled, Why, distinct
from core.proofs.terms import Terms
from core.proofs.weeks import Pool, people, pools
from core.rules.bounds import AtOnce, Busy, Courses
from core.school import Who
from core.school.week import slots_in

_MOST_SELECTIONS = 12
_MOST_DAYS_TO_COMBINE = 6


class Giver(NamedTuple):
    """A teacher, a class or some rooms; with no `who`, lessons that need none of the others."""

    who: tuple[Who, ...]
    courses: Courses
    pool: Pool | None = None


class Market:
    """Everyone of the kind `takers`, and for each of their courses one of the kind `givers`.

    A course of several takers uses its giver once, so only its first taker draws on the giver.
    """

    def __init__(self, capacity: Capacity, takers: str, givers: str) -> None:
        self.capacity, self.openings = capacity, capacity.openings
        school = capacity.school
        self.takers = [(w, c) for c, w in people(self.openings).items() if w.kind == takers]
        self.givers = [Giver((), frozenset()), *self._givers(givers)]
        giver_of: dict[str, int] = {}
        for number, giver in enumerate(self.givers):
            for course in giver.courses:
                giver_of.setdefault(course, number)
        self.links: list[dict[int, Courses]] = []
        for _, courses in self.takers:
            found = defaultdict(list)
            for course in school.in_order(courses):
                found[giver_of.pop(course, 0)].append(course)
            self.links.append({giver: frozenset(found[giver]) for giver in sorted(found)})
        self._known: dict[int, Terms] = {}
        self._floors = defaultdict(list)
        for bound, rule in self.openings.bounds(Busy):
            if bound.least and not bound.unless_idle:
                self._floors[bound.courses].append((bound, rule))
        whole = capacity.week.whole
        self._slack = [
            capacity.together(courses, whole).periods - self.openings.periods(courses)
            if courses not in self._floors
            else 0
            for _, courses in self.takers
        ]

    def _givers(self, kind: str) -> Iterator[Giver]:
        school, loaded = self.capacity.school, self.openings.loaded
        if kind == "room":
            for pool in pools(self.openings):
                if pool.rooms:
                    yield Giver(tuple(Who("room", room) for room in pool.rooms), pool.courses, pool)
            return
        for who, courses in school.courses_of.items():
            if who.kind == kind and who not in school.may_clash and courses & loaded:
                yield Giver((who,), courses & loaded)

    def need(self, taker: int, times: int) -> Most:
        """The fewest lessons that a taker has within `times`: those that fit nowhere else."""
        capacity, courses = self.capacity, self.takers[taker][1]
        rest = capacity.week.whole & ~times
        elsewhere = capacity.together(courses, rest)
        if times.bit_count() > 1:
            elsewhere = smaller(elsewhere, capacity.apart(courses, rest))
        need = elsewhere._replace(
            periods=max(0, self.openings.periods(courses) - elsewhere.periods)
        )
        for bound, rule in self._floors.get(courses, ()):
            least = bound.least - (bound.times & ~times).bit_count()
            if least > need.periods:
                need = Most(least, (rule,))
        return need

    def _offer(self, courses: Courses, times: int) -> Most:
        if times.bit_count() == 1:
            return Most(int(bool(self.capacity.open(courses) & times)), (), ((courses, times),))
        return self.capacity.apart(courses, times)

    def _limit(self, number: int, courses: Courses, times: int) -> Most:
        giver = self.givers[number]
        if giver.pool:
            return Most(sum(giver.pool.at_once[slot] for slot in slots_in(times)))
        return self.capacity.together(courses, times)

    def _terms(self, times: int) -> Terms:
        if times not in self._known:
            tight = (n for n, slack in enumerate(self._slack) if slack < times.bit_count())
            needs = {taker: need for taker in tight if (need := self.need(taker, times).periods)}
            offers = {
                taker: {g: self._offer(c, times).periods for g, c in self.links[taker].items()}
                for taker in needs
            }
            # Those whose own lessons cover their need take nothing from anyone.
            needs = {taker: n for taker, n in needs.items() if offers[taker].get(0, 0) < n}
            givers = {giver for taker in needs for giver in offers[taker]} - {0}
            limits = {g: self._limit(g, self.givers[g].courses, times).periods for g in givers}
            self._known[times] = Terms(needs, offers, {0: MANY, **limits})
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
        terms, told = self._terms(times), set[int]()
        for group in sorted(self._groups(list(terms.needs)), key=len):
            if told.isdisjoint(group) and terms.excess(group) > 0:
                group = terms.fewest(group)
                told.update(group)
                yield self.tally(group, times)

    def shortages(self, times: int) -> Iterator[Unfilled]:
        """The shortages among any group."""
        terms = self._terms(times)
        cut = starved(terms.network())
        for group in terms.rivals(cut):
            if terms.excess(group) > 0:
                yield self.tally(terms.fewest(group), times)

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
        capacity, openings = self.capacity, self.openings
        shares: dict[int, list[Courses]] = defaultdict(list)
        for taker in takers:
            for giver, courses in self.links[taker].items():
                shares[giver].append(courses)
        supplies = [self._supply(giver, shares[giver], times, rules) for giver in sorted(shares)]
        needs = [self.need(taker, times) for taker in takers]
        courses = frozenset().union(*(self.takers[taker][1] for taker in takers))
        why = [rule for supply in supplies for rule in supply.rules]
        why += [rule for need in needs if rules for rule in capacity.why(need)]
        return Unfilled(
            times=times,
            courses=courses,
            demands=tuple(
                (self.takers[t][0], n.periods) for t, n in zip(takers, needs, strict=True)
            ),
            supplies=tuple(supplies),
            need=sum(need.periods for need in needs),
            have=sum(supply.periods for supply in supplies),
            rules=distinct((*why, *openings.why_loaded(courses))) if rules else (),
        )

    def _supply(self, number: int, shares: list[Courses], times: int, rules: bool) -> Supply:
        giver, courses = self.givers[number], frozenset().union(*shares)
        most = added(self._offer(share, times) for share in shares)
        why: Why = ()
        if number and (limit := self._limit(number, courses, times)).periods <= most.periods:
            most = limit
            if giver.pool:
                why = giver.pool.why_full(self.openings, courses, times)
        why += self.capacity.why(most) if rules else ()
        if most.limits:
            return Supply(giver.who, courses, most.periods, "limits", why)
        return Supply(giver.who, courses, most.periods, "load" if most.by_load else "time", why)


def markets(capacity: Capacity) -> list[Market]:
    sides = [("class", "teacher"), ("teacher", "class")]
    if capacity.openings.rooms:
        sides.append(("class", "room"))
    return [Market(capacity, *side) for side in sides]


def wider_windows(capacity: Capacity) -> list[int]:
    """Selections of times that rules name, each period through the week, and sets of days."""
    week, openings = capacity.week, capacity.openings
    closed = [bound.times for bound, _ in openings.bounds(AtOnce) if bound.only_bans]
    selections = list(dict.fromkeys(closed))[:_MOST_SELECTIONS]
    windows = [*selections, *(week.whole & ~times for times in selections)]
    windows += [week.periods_mask([period]) for period in week.periods]
    if len(week.days) <= _MOST_DAYS_TO_COMBINE:
        for size in range(2, len(week.days)):
            windows += map(sum, combinations(week.day_masks, size))
    return [times for times in dict.fromkeys(windows) if times.bit_count() > 1]
