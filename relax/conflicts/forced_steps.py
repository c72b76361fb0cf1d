"""Where no count explains a conflict: a chain of forced steps, by teacher and day.

Two kinds of step take turns. A teacher's own rules show that they can give only so much on some
day; a day with little slack shows that some teacher must give at least so much. The chain ends
at a count that fails, at a teacher who cannot do it all, or at a day whose lessons have no order.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from core.budgets.proofs import CHAIN_LINKS, CHAIN_ROUNDS, CHAIN_TRY
from core.frozen import frozen_by_name
from core.logic.formula import MANY
from core.proofs import Depth
from core.proofs.capacity import Capacity
from core.proofs.openings import Openings
from core.proofs.shortage import Shortage, Unfilled, Why, distinct
from core.proofs.windows import Transport
from core.rules import Rule, Step
from core.rules.availability import Pin
from core.rules.bounds import Bound, Busy, Courses
from core.rules.load import Load
from core.rules.ranges import outside
from core.rules.view import View
from core.school import School, Who
from core.school.week import slots_in
from core.search.effort import Effort
from relax.conflicts.oracle import Oracle, Proof, counted


@frozen_by_name
class Forced(Rule):
    """Something that follows from the rules. As a rule itself, counting and SAT can both use it."""

    weekly = False

    who: Who
    courses: Courses
    times: int
    least: int = 0
    most: int = MANY

    def sentence(self, school: School) -> str:
        return self.id

    def lower(self, school: School) -> Iterable[Bound]:
        yield Busy(self.courses, self.times, self.least, self.most)

    def deviation(self, view: View) -> int:
        busy = sum(self.times >> slot & 1 for slot in view.busy(self.courses))
        return outside(busy, self.least, self.most)

    def ladder(self, school: School) -> Iterable[Step]:
        return ()


class Link(NamedTuple):
    """`fact` follows from `because`: by the `tally` of a tight day, or else within one teacher."""

    fact: Forced
    because: Why
    tally: Unfilled | None = None


class Chain(NamedTuple):
    """After the `links`, `last` cannot hold: by a `shortage`, for a `teacher`, or on a `day`."""

    links: tuple[Link, ...]
    last: Why
    shortage: Shortage | None = None
    teacher: Who | None = None
    day: Unfilled | None = None
    grounds: Why = ()
    """The school's rules that the chain rests on. They cannot hold together."""


def find_chain(school: School, rules: Sequence[Rule], effort: Effort) -> Chain | None:
    return _Search(school, rules, effort).run()


def _forced_by(tally: Unfilled) -> Iterator[Link]:
    """Where there is little to spare, each teacher must give nearly all that they can."""
    for supply in tally.supplies:
        least = supply.periods - (tally.have - tally.need)
        if least > 0 and supply.who:
            who, courses = supply.who[0], supply.courses
            fact = Forced(id="least", who=who, courses=courses, times=tally.times, least=least)
            others = (rule for s in tally.supplies if s is not supply for rule in s.rules)
            needs = (rule for rule in tally.rules if rule not in supply.rules)
            yield Link(fact, distinct((*others, *needs)), tally)


class _Search:
    def __init__(self, school: School, rules: Sequence[Rule], effort: Effort) -> None:
        self.school, self.rules, self.effort = school, list(rules), effort
        self.links: dict[Forced, Callable[[], Link]] = {}
        """Most facts lead nowhere, so the reason for one is worked out only when it is used."""
        self.teachers = {
            who: Oracle(school, own)
            for who, courses in school.real_weeks[0].courses_of.items()
            if who.kind == "teacher" and (own := self._own_rules(courses))
        }

    def _own_rules(self, courses: Courses) -> list[Rule]:
        """A teacher's rules, and what else closes their periods; none if they ask for nothing."""
        school = self.school
        near = frozenset().union(*(c for course in courses for c in school.cliques_of[course]))
        own, asking = [], False
        for rule in self.rules:
            about = rule.concerns(school)
            if about <= courses or (rule.only_forbids and about & courses):
                own.append(rule)
                asking |= bool(about) and not rule.only_forbids
            elif isinstance(rule, Pin) and about <= near:
                own.append(rule)
        return own if asking else []

    @property
    def known(self) -> list[Rule]:
        return [*self.rules, *self.links]

    def run(self) -> Chain | None:
        """The shorter chain: steps that end in a contradiction, or one day with no order."""
        chain = self._follow_steps()
        if (chain is None or len(chain.links) > CHAIN_LINKS) and self.effort.left:
            return self._order_days() or chain
        return chain

    def _follow_steps(self) -> Chain | None:
        for _ in range(CHAIN_ROUNDS):
            before = len(self.links)
            if chain := self._ask_teachers() or self._count():
                links, grounds = self._leading_to(chain.last), self._grounds(chain.last)
                return chain._replace(links=links, grounds=grounds)
            self._tally_tight_times()
            if len(self.links) == before or not self.effort.left:
                break
        return None

    def _capacity(self) -> Capacity:
        return Capacity(Openings(self.school, self.known))

    def _ask_teachers(self) -> Chain | None:
        capacity = self._capacity()
        for who, oracle in self.teachers.items():
            told = (fact for fact in self.links if fact.least and fact.who == who)
            own = [*oracle.rules, *told]
            outcome = oracle.by_sat(own, CHAIN_TRY)
            if isinstance(outcome, Proof):
                return Chain((), _shrunk(oracle, outcome.rules), teacher=who)
            if outcome:
                self._find_limits(who, own, [View(self.school, outcome.timetable)], capacity)
        return None

    def _find_limits(self, who: Who, own: list[Rule], seen: list[View], capacity: Capacity) -> None:
        school, oracle = self.school, self.teachers[who]
        mine = capacity.openings.this_week.courses_of[who] & capacity.openings.loaded
        shares = (
            mine & c for c, other in school.real_weeks[0].cliques.items() if other.kind == "class"
        )
        for courses in filter(None, dict.fromkeys([mine, *shares])):
            for day in school.week.day_masks:
                most, because = capacity.apart(courses, day).periods, None
                while most:
                    more = Forced(id="more", who=who, courses=courses, times=day, least=most)
                    if any(not more.violation(view) for view in seen):
                        break
                    outcome = oracle.by_sat([*own, more], CHAIN_TRY)
                    if not isinstance(outcome, Proof):
                        seen += [View(school, outcome.timetable)] if outcome else []
                        break
                    most, because = most - 1, outcome.rules
                if because is not None:
                    fact = Forced(id="most", who=who, courses=courses, times=day, most=most)
                    self.links.setdefault(fact, cache(partial(_own_limit, oracle, fact, because)))

    def _count(self) -> Chain | None:
        proofs = counted(self.school, self.known, Depth.THOROUGH)
        chains = [Chain((), proof.rules, proof.shortage) for proof in proofs]
        return min(chains, key=lambda chain: len(self._leading_to(chain.last)), default=None)

    def _order_days(self) -> Chain | None:
        transport = Transport(Capacity(Openings(self.school, self.rules)), "class", "teacher")
        oracle, courses = Oracle(self.school, self.rules), dict(transport.takers)
        rules = [rule for rule in self.rules if not isinstance(rule, Load)]
        for day in self.school.week.day_masks:
            whole = next(transport.tallies(day), None)
            demands = [
                Forced(id="need", who=who, courses=courses[who], times=day, least=n)
                for who, n in (whole.demands if whole else ())
            ]
            outcome = oracle.by_sat([*demands, *rules], CHAIN_TRY)
            last = _shrunk(oracle, outcome.rules) if isinstance(outcome, Proof) else ()
            needy = {fact.who for fact in demands if fact in last}
            if takers := [n for n, (who, _) in enumerate(transport.takers) if who in needy]:
                windows = (day, *(1 << slot for slot in slots_in(day)))
                tallies = (transport.tally(takers, times) for times in windows)
                links = tuple(link for tally in tallies for link in _forced_by(tally))
                last = tuple(rule for rule in last if rule not in demands)
                tally = transport.tally(takers, day)
                return Chain(links, last, day=tally, grounds=distinct((*last, *tally.rules)))
        return None

    def _tally_tight_times(self) -> None:
        week, transport = self.school.week, Transport(self._capacity(), "class", "teacher")
        for times in (*week.day_masks, *(1 << slot for slot in range(len(week.times)))):
            for takers in transport.needy(times):
                for link in _forced_by(transport.tally(takers, times, rules=False)):
                    reason = partial(_share, transport, takers, link.fact)
                    self.links.setdefault(link.fact, cache(reason))

    def _leading_to(self, last: Why) -> tuple[Link, ...]:
        """The links to tell before `last`, in the order in which they were found."""
        used = self._behind(last, lambda link: link.because)
        return tuple(link() for fact, link in self.links.items() if fact in used)

    def _grounds(self, last: Why) -> Why:
        used = self._behind(last, lambda link: link.tally.rules if link.tally else link.because)
        return tuple(rule for rule in self.rules if rule in used)

    def _behind(self, last: Why, reasons: Callable[[Link], Why]) -> set[Rule]:
        used, waiting = set(), list(last)
        for rule in waiting:
            if isinstance(rule, Forced) and rule not in used:
                waiting += reasons(self.links[rule]())
            used.add(rule)
        return used


def _own_limit(oracle: Oracle, fact: Forced, core: Why) -> Link:
    return Link(fact, tuple(rule for rule in _shrunk(oracle, core) if rule.id != "more"))


def _share(transport: Transport, takers: Sequence[int], fact: Forced) -> Link:
    return next(
        link for link in _forced_by(transport.tally(takers, fact.times)) if link.fact == fact
    )


def _shrunk(oracle: Oracle, rules: Why) -> Why:
    """A part of `rules` that still fails, rid of as many derived facts as can be."""
    for rule in sorted(rules, key=lambda rule: isinstance(rule, Forced))[::-1]:
        if rule in rules:
            outcome = oracle.by_sat([other for other in rules if other != rule], CHAIN_TRY)
            rules = outcome.rules if isinstance(outcome, Proof) else rules
    return rules
