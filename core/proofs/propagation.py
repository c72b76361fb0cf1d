"""Lessons that have only one place take it from everyone else, and so on until nothing moves."""

from collections import defaultdict, deque
from collections.abc import Iterator

from core.logic.formula import MANY
from core.proofs.openings import Openings
from core.proofs.shortage import Blocked, Why, distinct
from core.rules import Rule
from core.rules.bounds import Ban, Busy, Courses, Starts, Together
from core.school.week import mask_of, slots_in, span


def placeless(openings: Openings) -> Iterator[Blocked]:
    """The courses with a lesson that can start nowhere."""
    return filter(None, (_placeless(openings, course) for course in openings.load))


def _placeless(openings: Openings, name: str) -> Blocked | None:
    course, starts = openings.school.course[name], openings.starts(name)
    periods, demand = openings.load[name]
    lengths = course.lengths if periods == course.load else ()
    stuck = [n for n in lengths if not starts[n]] if openings.open(name) else list(starts)
    if not stuck:
        return None
    alone = frozenset((name,))
    why = openings.why_no_start(name, dict.fromkeys(stuck, openings.week.whole))
    return Blocked(
        courses=alone,
        demand=demand,
        length=min(stuck),
        free=openings.free(alone),
        taken=openings.taken(alone),
        rules=(demand, *why),
    )


class Propagation:
    def __init__(self, openings: Openings) -> None:
        self.openings, self.school = openings, openings.school
        self.sure = openings.sure
        self.waiting = deque(openings.load)
        self.partners: dict[str, list[tuple[str, Rule]]] = defaultdict(list)
        self.kept_to_room: dict[str, set[str]] = defaultdict(set)
        self.limits: dict[Courses, list[tuple[Busy | Starts, Rule]]] = defaultdict(list)
        for bound, rule in openings.bounds(Busy) + openings.bounds(Starts):
            if 0 < bound.most < MANY:
                self.limits[bound.courses].append((bound, rule))
        for together, rule in openings.bounds(Together):
            courses = self.school.in_order(together.courses & openings.loaded)
            for course in courses:
                self.partners[course] += [(other, rule) for other in courses if other != course]
        for course in openings.rooms:
            if (room := openings.only_room(course)) is not None:
                self.kept_to_room[room].add(course)

    def run(self, groups: bool = False) -> Iterator[Blocked]:
        """Narrow the openings, and yield each pin or lesson that is left with no place.

        With `groups`, several lessons that just fill some periods take them too (a Hall set).
        """
        openings = self.openings
        for bound, rule in openings.bounds(Busy):
            if bound.least == bound.times.bit_count() == 1 and not bound.unless_idle:
                yield from self._pin(bound, rule)
        for courses in openings.people if groups else ():
            self._fill(courses & openings.loaded)
        blocked = set()
        while self.waiting:
            course = self.waiting.popleft()
            if course in openings.load and course not in blocked:
                if shortage := _placeless(openings, course):
                    blocked.add(course)
                    yield shortage
                else:
                    self._settle(course)
                    self._tell_partners(course)

    def _pin(self, bound: Busy, rule: Rule) -> Iterator[Blocked]:
        openings, courses, times = self.openings, bound.courses, bound.times
        able = [course for course in courses if openings.open(course) & times]
        if len(able) < 2:
            why = distinct((rule, *openings.why_closed(courses, times)))
            if able:
                self._occupy(able[0], times, why)
            else:
                taken = openings.taken(courses, times)
                yield Blocked(courses=courses, times=times, demand=rule, taken=taken, rules=why)

    def _fill(self, courses: Courses) -> None:
        """Close to the rest of one person's courses the periods that some of them need in full."""
        openings = self.openings
        places = {course: openings.open(course) for course in courses}
        for times in sorted(set(places.values()) - {openings.open_to(courses)}):
            within = frozenset(course for course in courses if not places[course] & ~times)
            if len(within) > 1 and openings.periods(within) == times.bit_count():
                elsewhere = openings.week.whole & ~times
                why = openings.why_loaded(within) + openings.why_closed(within, elsewhere)
                for clique in self.school.cliques_of[min(within)]:
                    if within <= clique:
                        self._ban(Ban(clique - within, times), why, within)

    def _settle(self, course: str) -> None:
        """Occupy the slots that the course needs wherever its lessons go."""
        openings = self.openings
        periods, rule = openings.load[course]
        lengths, starts = self.school.course[course].lengths, openings.starts(course)
        if len(lengths) == 1:
            mask = starts[lengths[0]]
            first, last = next(slots_in(mask)), mask.bit_length() - 1
            needed = span(first, lengths[0]) & span(last, lengths[0])
        else:
            needed = openings.open(course) * (openings.open(course).bit_count() == periods)
        if any(slot not in self.sure[course] for slot in slots_in(needed)):
            everywhere = dict.fromkeys(starts, openings.week.whole)
            why = distinct((rule, *openings.why_no_start(course, everywhere)))
            self._occupy(course, needed, why)

    def _occupy(self, course: str, times: int, why: Why) -> None:
        openings, school, alone = self.openings, self.school, frozenset((course,))
        for slot in slots_in(times):
            self.sure[course].setdefault(slot, why)
        for clique in school.cliques_of[course]:
            self._ban(Ban(clique - alone, times), why, alone)
        if (room := openings.only_room(course)) is not None:
            for other in school.in_order(self.kept_to_room[room] - alone):
                rival = frozenset((other,))
                both = why + openings.why_rooms(alone) + openings.why_rooms(rival)
                self._ban(Ban(rival, times), both, alone)
        self._use_up(alone, openings.week.whole, school.course[course].load, ())
        for courses, limits in self.limits.items():
            for bound, rule in limits if course in courses else ():
                if isinstance(bound, Busy):
                    if bound.times & times:
                        self._use_up(courses, bound.times, bound.most, (rule,))
                elif self._takes_the_only_start(course, bound):
                    ban = Ban(courses - alone, bound.times, covering=False)
                    self._ban(ban, (*why, rule))

    def _takes_the_only_start(self, course: str, bound: Starts) -> bool:
        lengths = self.school.course[course].lengths
        if len(lengths) != 1 or (bound.most, bound.shortest, bound.longest) != (1, 1, MANY):
            return False
        # Only what the sure slots imply, for they are what `why` accounts for.
        sure = self.sure[course]
        first = max(0, max(sure) - lengths[0] + 1)
        return not span(first, min(sure) - first + 1) & ~bound.times

    def _use_up(self, courses: Courses, times: int, most: int, why: Why) -> None:
        """If `most` of `times` are sure to be busy, the rest of them are closed."""
        sure = {
            slot: rules
            for course in self.school.in_order(self.sure.keys() & courses)
            for slot, rules in self.sure[course].items()
            if times >> slot & 1
        }
        if len(sure) == most:
            rest = times & ~mask_of(sure)
            self._ban(Ban(courses, rest), distinct(sum(sure.values(), why)))

    def _tell_partners(self, course: str) -> None:
        openings = self.openings
        for other, rule in self.partners.get(course, ()):
            if lost := openings.open(other) & ~openings.open(course):
                loads = openings.why_loaded(frozenset((course, other)))
                why = distinct((rule, *loads, *openings.why_closed([course], lost)))
                self._ban(Ban(frozenset((other,)), lost), why)

    def _ban(self, ban: Ban, why: Why, by: Courses | None = None) -> None:
        self.waiting += self.school.in_order(set(self.openings.ban(ban, why, by)))
