"""Two schools side by side, each with its timetable, and the notice for those concerned."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.check.hand_moves import times_of
from core.i18n import later, tr
from core.reports.attendance import Attendance
from core.reports.document import Block, Paragraph, Sheet
from core.reports.grids import week_grid
from core.school import Course, Remark, School, Time, Timetable, Who, words
from core.text import printable
from relax.solving.moves import fitting, moves
from relax.year.differences import differences, paired_courses, teacher_change
from relax.year.effects import Effect, effects


class Comparison(NamedTuple):
    differences: tuple[Remark, ...]
    moves: tuple[Remark, ...] = ()
    """Lessons that moved, came, went or changed room or chosen teacher."""
    effects: tuple[Effect, ...] = ()

    @property
    def same(self) -> bool:
        return not self.differences and not self.moves

    def sections(self) -> Iterator[tuple[str, list[str]]]:
        """Each heading that has sentences under it. FET's activities of one course share one."""
        titles = (tr("Rules and loads"), tr("Lessons moved"), tr("Better or worse off"))
        parts: tuple[Sequence[Remark | Effect], ...] = self.differences, self.moves, self.effects
        for title, part in zip(titles, parts, strict=True):
            if part:
                yield title, list(dict.fromkeys(each.text for each in part))


class _News(NamedTuple):
    """A sentence about the timetable, and the teachers and leaf classes whom it concerns."""

    remark: Remark
    people: frozenset[Who]


def compare(old: School, new: School) -> Comparison:
    found = differences(old, new)
    if old.timetable and new.timetable:
        both, changed = _Timetables(old, new), {remark.source for remark in found}
        # A teacher whom Folga chose is part of the timetable.
        chosen = (news for news in both.handovers() if news.remark.source not in changed)
        moved = tuple(news.remark for news in (*chosen, *both.moves()))
        return Comparison(found, moved, effects(old, new))
    if old.timetable or new.timetable:
        first, second = tr("Only the first has a timetable"), tr("Only the second has a timetable")
        found += (Remark("timetable", first if old.timetable else second),)
    return Comparison(found)


def notices(old: School, new: School) -> list[Sheet]:
    """A page for each teacher and class whose week changes: what changes, and the new week."""
    if not (old.timetable and new.timetable):
        return []
    both = _Timetables(old, new)
    news = [*both.handovers(), *both.moves()]
    attendance, sheets = Attendance(new, fitting(new, new.timetable)), []
    for who in (*(Who("teacher", name) for name in new.teacher), *attendance.everyone("class")):
        own = {Who("class", leaf) for leaf in new.leaves(who.id)} if who.kind == "class" else {who}
        if texts := dict.fromkeys(each.remark.text for each in news if each.people & own):
            grid = [week_grid(attendance, who)] if attendance.lessons(who) else []
            blocks: tuple[Block, ...] = (*map(Paragraph, texts), *grid)
            sheets.append(Sheet(words.label(new, who), blocks, "page", tr("Notice of changes")))
    return sheets


def no_notice(old: School, new: School) -> str:
    """Why `notices` is empty."""
    if old.timetable and new.timetable:
        return tr("Nobody's week changes, so there is no notice.")
    return tr("A notice needs a timetable from before and one from after.")


class _Timetables:
    """Both timetables in the new school's terms. Courses that people cannot tell apart are one."""

    def __init__(self, old: School, new: School) -> None:
        self.old, self.new = old, new
        self.pairs = list(_paired_variants(old, new))
        first: dict[object, str] = {}
        like = {c.id: first.setdefault(_looks(new, c), c.id) for c in new.taught.values()}
        was = {a.id: like[b.id] for a, b in self.pairs}
        before = fitting(old, old.timetable)
        kept = [x for x in before if x.course in was and x.time in new.week.slot]
        self.lost = [x for x in before if x.course not in was or x.time not in new.week.slot]
        self.before = tuple(x._replace(course=was[x.course]) for x in kept)
        self.after = tuple(x._replace(course=like[x.course]) for x in fitting(new, new.timetable))

    def handovers(self) -> Iterator[_News]:
        for a, b in self.pairs:
            if set(a.teachers) != set(b.teachers):
                text = teacher_change(self.old, a, self.new, b)
                people = frozenset((*self.old.attending(a), *self.new.attending(b)))
                yield _News(Remark(b.source, printable(text)), people)

    def moves(self) -> Iterator[_News]:
        old, new = self.old, self.new
        for source, text in moves(new, self.before, self.after).remarks:
            yield _news(new, source, text)
        for lesson in self.lost:
            message = later("{course}: no longer {when}")
            yield _told(old, lesson.course, message, times_of(old, lesson))
        before, after = _places(new, self.before), _places(new, self.after)
        for course in new.in_order(set(after)):
            yield from self._added_or_rehoused(course, before[course], after[course])

    def _added_or_rehoused(
        self, course: str, before: list[tuple[Time, str]], after: list[tuple[Time, str]]
    ) -> Iterator[_News]:
        was, now = (Counter(time for time, _ in places) for places in (before, after))
        # `moves` gives the earliest of the new periods to those that left.
        if added := list((now - was).elements())[(was - now).total() :]:
            yield _told(self.new, course, later("{course}: now also {when}"), added)
        rehoused, usual = defaultdict(list), {room for _, room in before}
        for time, room in Counter(after) - Counter(before):
            if time in was or (before and usual != {room}):
                rehoused[room].append(time)
        for room, times in rehoused.items():
            where = words.room_names(self.new, [room]) if room else tr("no room")
            yield _told(self.new, course, later("{course}: now in {room} {when}"), times, where)


def _paired_variants(old: School, new: School) -> Iterator[tuple[Course, Course]]:
    """Each course as the old timetable gives it, and as the new one gives it in the same weeks."""
    was, now = ({lesson.course for lesson in school.timetable} for school in (old, new))
    for a, b in paired_courses(old, new):
        if a is None or b is None:
            continue
        for name in old.in_order(old.variants(a.id) & was):
            given = (new.course[each] for each in new.in_order(new.variants(b.id) & now))
            weeks = old.weeks_of(old.course[name])
            if same := next((each for each in given if new.weeks_of(each) == weeks), None):
                yield old.course[name], same


def _looks(school: School, course: Course) -> object:
    people = frozenset(course.classes), frozenset(course.teachers)
    return course.subject, people, school.weeks_of(course)


def _news(school: School, name: str, text: str) -> _News:
    course = school.course[name]
    return _News(Remark(course.source, printable(text)), frozenset(school.attending(course)))


def _told(
    school: School, course: str, message: str, times: Sequence[Time], room: str = ""
) -> _News:
    name, when = words.course_name(school, school.course[course]), words.when(school.week, times)
    return _news(school, course, tr(message, course=name, when=when, room=room))


def _places(school: School, timetable: Timetable) -> dict[str, list[tuple[Time, str]]]:
    """Each course's periods in order, with their rooms."""
    found: dict[str, list[tuple[Time, str]]] = defaultdict(list)
    for lesson in sorted(timetable, key=lambda lesson: school.week.slot[lesson.time]):
        found[lesson.course] += [(time, lesson.room or "") for time in times_of(school, lesson)]
    return found
