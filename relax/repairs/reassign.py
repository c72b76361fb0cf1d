"""Repairs that change who teaches what: two teachers swap classes, or one hands a class over.

Only the teachers of a conflict give classes away, and only to colleagues who can teach the subject.
Exchanges are tried from the gentlest. One that only uncovers another conflict is built upon.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count

from core.budgets.year import EXCHANGE_CONFLICTS, MOST_EXCHANGES
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Course, School, Timetable, words
from core.search.effort import Effort, Progress
from core.search.timetable import search
from core.text import printable
from relax.answers import Change, Conflict, Handover, Repair
from relax.conflicts.oracle import counted
from relax.repairs.handover import handed_over

HANDOVER = 2
"""The pain of a class changing hands. Each period that a teacher's load grows by adds 1."""
Exchange = tuple[Handover, ...]


def exchanges(
    school: School,
    effort: Effort,
    conflicts: Sequence[Conflict],
    near: Timetable = (),
    allowed: Callable[[Change], bool] = lambda change: True,
) -> Iterator[Progress | Repair]:
    """Checked repairs made of exchanges alone. It ends when none is left to try, or with time."""
    staff, order = _Staff(school), count()
    waiting: list[tuple[int, float, int, int, Exchange, frozenset[str]]] = []
    seen: set[frozenset[Handover]] = set()
    mended: list[set[Handover]] = []

    def extend(plan: Exchange, depth: int, rules: Sequence[Rule], left: int) -> None:
        blamed = frozenset(rule.id for rule in rules)
        for exchange in staff.around(rules, plan):
            longer = plan + exchange
            if frozenset(longer) not in seen:
                seen.add(frozenset(longer))
                changes = staff.changes(longer)
                if all(map(allowed, changes)):
                    pain = sum(change.pain for change in changes)
                    heapq.heappush(waiting, (left, pain, next(order), depth + 1, longer, blamed))

    shortages = counted(school, hard_rules(school))
    for first in [each.rules for each in conflicts[:1]] or [each.rules for each in shortages[:1]]:
        extend((), 0, first, max(1, len(shortages)))
    while waiting and effort.left:
        *_, depth, plan, blamed = heapq.heappop(waiting)
        if any(repair <= set(plan) for repair in mended):
            continue
        changes, trial = staff.changes(plan), _exchanged(school, plan)
        yield Progress(tr("Trying: {rule}", rule=changes[-1].text))
        rules = hard_rules(trial)
        if counted(trial, [rule for rule in rules if rule.id in blamed]):
            continue
        if left := counted(trial, rules):
            # A shortage that the exchange itself made is no reason to go on with it.
            old = [proof.rules for proof in left if _holds_in(school, proof.rules)]
            if depth < MOST_EXCHANGES and len(old) == len(left):
                extend(plan, depth, old[0], len(left))
        elif timetable := search(trial, rules, effort, near, EXCHANGE_CONFLICTS).timetable:
            mended.append(set(plan))
            near = timetable
            yield Repair(changes, timetable, False)


def _holds_in(school: School, rules: Sequence[Rule]) -> bool:
    names = {rule.id for rule in rules}
    return bool(counted(school, [rule for rule in hard_rules(school) if rule.id in names]))


def _exchanged(school: School, plan: Exchange) -> School:
    for handover in plan:
        school = handed_over(school, *handover)
    return school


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

    def around(self, rules: Sequence[Rule], plan: Exchange) -> Iterator[Exchange]:
        """The swaps and handovers of the courses that these rules are about."""
        loads = {rule.id for rule in rules if isinstance(rule, Load)}
        concerned = (name for rule in rules for name in rule.concerns(self.school))
        blamed = loads or set(self.school.by_source(concerned))
        moved = {name for handover in plan for name in handover.courses}
        for old, posts in list(self.posts.items()):
            for post in (p for p in posts if blamed.intersection(p) and moved.isdisjoint(p)):
                for new in self._takers(post):
                    yield (given := Handover(post, old, new),)
                    for other in self.posts[new]:
                        same = self._first(other).subject == self._first(post).subject
                        if same and moved.isdisjoint(other) and old in self._takers(other):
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
