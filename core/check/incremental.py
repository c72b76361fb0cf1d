"""The checker's work on a series of timetables, each much like the one before."""

from collections import defaultdict
from collections.abc import Sequence

from core.check.checker import checked
from core.rules import Rule
from core.rules.view import Placed, View
from core.school import Lesson, School, Time, Timetable


class _WatchedView(View):
    """Notes which courses a rule looks at: its deviation stands until one of them changes."""

    read: set[str]

    def placed(self, course: str) -> Sequence[Placed]:
        self.read.add(course)
        return super().placed(course)


class IncrementalChecker:
    def __init__(self, school: School, rules: Sequence[Rule]) -> None:
        self._school, self._rules = school, rules
        self._view = _WatchedView(school, (), rules)
        self._lessons: set[Lesson] = set()
        self._longest = 0
        self._readers: dict[str, set[int]] = defaultdict(set)
        self._stale = set(range(len(rules)))
        self._broken: set[int] = set()

    def broken(self, timetable: Timetable) -> list[Rule]:
        """The rules that `timetable` breaks. Anything else that is wrong with it is an error."""
        lessons = set(timetable)
        changed = {lesson.course for lesson in lessons ^ self._lessons}
        # A lesson listed twice would hide in the set.
        doubled = len(lessons) < len(timetable)
        near = self._starts_near(lessons - self._lessons)
        some = (x for x in timetable if doubled or x.course in changed or x[1:3] in near)
        checked(self._school, tuple(some), ())
        self._view.update(changed, (lesson for lesson in timetable if lesson.course in changed))
        self._lessons = lessons
        for number in self._stale.union(*(self._readers.pop(course, ()) for course in changed)):
            self._view.read = set()
            broken = self._rules[number].violation(self._view)
            (self._broken.add if broken else self._broken.discard)(number)
            for course in self._view.read:
                self._readers[course].add(number)
        self._stale = set()
        return [self._rules[number] for number in sorted(self._broken)]

    def _starts_near(self, new: set[Lesson]) -> set[Time]:
        """Only a new lesson can clash, and only with one that starts at one of these times."""
        week, times = self._school.week, set[Time]()
        self._longest = max([self._longest, *(lesson.length for lesson in new)])
        for lesson in new:
            first = week.slot.get(lesson.time, 0)
            times.update(week.times[max(0, first - self._longest + 1) : first + lesson.length])
        return times
