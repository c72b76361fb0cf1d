"""Repairs that change who teaches what: two teachers swap classes, or one hands a class over.

Only the teachers of a conflict give classes away, and only to colleagues who can teach the subject.
Exchanges are tried from the gentlest. One that only uncovers another conflict is built upon.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from core.budgets.year import EXCHANGE_BRANCHES, EXCHANGE_CONFLICTS, MOST_EXCHANGES
from core.frozen import frozen
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Course, School, Timetable, words
from core.search.effort import Effort, Progress
from core.search.timetable import search
from core.text import printable
from relax.answers import Change, Conflict, Handover, Repair
from relax.conflicts.oracle import Proof, counted
from relax.repairs.changes import changed
from relax.repairs.ladders import Allowed, any_change

HANDOVER = 2
"""The pain of a class changing hands. Each period that a teacher's load grows by adds 1."""
Exchange = tuple[Handover, ...]


def exchanges(
    school: School,
    effort: Effort,
    conflicts: Sequence[Conflict],
    repair: Repair | None = None,
    allowed: Allowed = any_change,
) -> Iterator[Progress | Repair]:
    """Checked repairs made of exchanges; and `repair`, with exchanges in place of its changes."""
    near = repair.timetable if repair else ()
    if repair and len(repair.changes) > 1:
        yield from _in_place_of(school, effort.part(2 / 3), repair, allowed)
    blamed = conflicts[0].rules if conflicts else _blamed(school, repair.changes if repair else ())
    yield from _Search(_Staff(school), effort, near, allowed).mend((), blamed, MOST_EXCHANGES)


def _in_place_of(
    school: School, effort: Effort, repair: Repair, allowed: Allowed
) -> Iterator[Progress | Repair]:
    """The most painful change first. With all the others made, one conflict is left to mend."""
    waiting = sorted(repair.changes, key=lambda change: change.pain)
    while waiting and effort.left:
        share, spared = effort.part(1 / min(len(waiting), 4)), waiting.pop()
        rest = tuple(change for change in repair.changes if change is not spared)
        trial = changed(school, rest)
        search = _Search(_Staff(trial), share, repair.timetable, allowed, rest)
        for event in search.mend((), _blamed(trial, [spared]), 1):
            if isinstance(event, Repair):
                yield (repair := Repair(rest + event.changes, event.timetable, False))
                break
            yield event


def _blamed(school: School, changes: Sequence[Change]) -> Sequence[Rule]:
    shortages = counted(school, hard_rules(school))
    return shortages[0].rules if shortages else [change.rule for change in changes]


@frozen
class _Search:
    """Depth first. The courses of the changes that are `made` already stay with their teachers."""

    staff: "_Staff"
    effort: Effort
    near: Timetable
    allowed: Allowed
    made: Sequence[Change] = ()

    def mend(
        self, plan: Exchange, blamed: Sequence[Rule], depth: int
    ) -> Iterator[Progress | Repair]:
        """Repairs that add at most `depth` exchanges to `plan`, the first among the `blamed`."""
        staff, branches = self.staff, EXCHANGE_BRANCHES * (depth > 1)
        handovers = [*plan, *(change.handover for change in self.made if change.handover)]
        settled = {change.rule.id for change in self.made}.union(*(h.courses for h in handovers))
        offers = {frozenset(each): plan + each for each in staff.around(blamed, settled)}
        priced = [(longer, staff.changes(longer)) for longer in offers.values()]
        for longer, changes in sorted(priced, key=lambda pair: sum(c.pain for c in pair[1])):
            if not self.effort.left:
                return
            if not all(map(self.allowed, changes)):
                continue
            yield Progress(tr("Trying: {rule}", rule=changes[len(plan)].text))
            trial = changed(staff.school, changes)
            rules = hard_rules(trial)
            nearby = {rule.id for rule in blamed}.union(*(each.courses for each in longer))
            if counted(trial, [rule for rule in rules if rule.id in nearby]):
                continue
            if not (left := counted(trial, rules)):
                found = search(trial, rules, self.effort, self.near, EXCHANGE_CONFLICTS)
                if found.timetable:
                    yield Repair(changes, found.timetable, False)
            # A shortage that the exchange itself made is no reason to go on with it.
            elif branches and len(left) < depth and all(_holds_in(staff.school, p) for p in left):
                branches -= 1
                yield from self.mend(longer, left[0].rules, depth - 1)


def _holds_in(school: School, proof: Proof) -> bool:
    names = {rule.id for rule in proof.rules}
    return bool(counted(school, [rule for rule in hard_rules(school) if rule.id in names]))


class _Staff:
    """Who teaches which subject to which classes. All of that changes hands together."""

    def __init__(self, school: School) -> None:
        self.school = school
        together: dict[tuple[str, str, frozenset[str]], list[str]] = defaultdict(list)
        for course in school.offered.values():
            for teacher in course.teachers if course.subject and course.classes else ():
                together[teacher, course.subject, frozenset(course.classes)].append(course.id)
        self.posts: dict[str, list[tuple[str, ...]]] = defaultdict(list)
        for (teacher, *_), courses in together.items():
            self.posts[teacher].append(tuple(courses))

    def around(self, rules: Sequence[Rule], settled: set[str]) -> Iterator[Exchange]:
        """The swaps and handovers of the courses that these rules are about, unless `settled`."""
        loads = {rule.id for rule in rules if isinstance(rule, Load)}
        concerned = (name for rule in rules for name in rule.concerns(self.school))
        blamed = loads or set(self.school.by_source(concerned))
        for old, posts in list(self.posts.items()):
            for post in (p for p in posts if blamed.intersection(p) and settled.isdisjoint(p)):
                for new in self._takers(post):
                    yield (given := Handover(post, old, new),)
                    for other in self.posts[new]:
                        same = self._first(other).subject == self._first(post).subject
                        if same and settled.isdisjoint(other) and old in self._takers(other):
                            yield given, Handover(other, new, old)

    def changes(self, plan: Exchange) -> tuple[Change, ...]:
        school, gains, found = self.school, self._gains(plan), []
        factors = dict(school.teacher_pain)
        for handover in plan:
            course, gain = self._first(handover.courses), max(0, gains.pop(handover.new, 0))
            old, new = (words.teacher_names(school, [name]) for name in handover[1:])
            lessons = words.lessons_name(school, course.subject, course.classes, ())
            text = tr("Give {lessons} to {new} instead of {old}", lessons=lessons, old=old, new=new)
            if gain:
                load = self._load(handover.new)
                text += " " + tr("(load {old} → {new})", old=load, new=load + gain)
            pain = (HANDOVER + gain) * max(factors.get(name, 1) for name in handover[1:])
            rule, people = Load.of(course), (handover.old, handover.new)
            found.append(
                Change(rule, rule, "reassign", printable(text), pain, people, handover=handover)
            )
        return tuple(found)

    def _gains(self, plan: Exchange) -> dict[str, int]:
        gains: dict[str, int] = defaultdict(int)
        for courses, old, new in plan:
            periods = sum(self.school.course[name].load for name in courses)
            gains[old] -= periods
            gains[new] += periods
        return gains

    def _load(self, teacher: str) -> int:
        return sum(c.load for c in self.school.offered.values() if teacher in c.teachers)

    def _takers(self, post: tuple[str, ...]) -> list[str]:
        present = {teacher for name in post for teacher in self.school.course[name].teachers}
        return [t for t in self.school.qualified[self._first(post).subject] if t not in present]

    def _first(self, post: tuple[str, ...]) -> Course:
        return self.school.course[post[0]]
