"""A timetable as CSV: a row per lesson, in each real week that holds it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import compress
from typing import NamedTuple, TypeVar

from core.errors import InputError
from core.formats import Saving
from core.formats.cells import csv_text, escape, join_names, split_names, unescape
from core.formats.faults import Faults, refusal
from core.formats.names import Names, number
from core.formats.tables import Row, csv_rows, heading, same_columns, spellings
from core.formats.times import WeekNames
from core.i18n import and_list, tr
from core.school import Course, Lesson, Remark, School, Timetable, words
from core.school.variants import chooses_week
from core.text import fold, printable, quoted

T = TypeVar("T")
_NEEDED = ("class", "day", "period", "teacher")
_COLUMNS = (*_NEEDED, "length", "subject", "room", "source", "real_rooms", "week")
_TITLES = spellings(
    {
        "class": "classes, turma, turmas",
        "day": "dia",
        "period": "hour, horário, período, hora",
        "teacher": "teachers, professor, professora, professores",
        "length": "duration, duração",
        "subject": "disciplina, matéria",
        "room": "sala",
        "source": "origem",
        "real_rooms": "salas reais",
        "week": "semana",
    }
)


def write(school: School, saving: Saving) -> bytes:
    virtual, cycle = any(lesson.real_rooms for lesson in saving.timetable), bool(school.week.weeks)
    shown = [True] * 8 + [virtual, cycle]
    rows: list[list[str | int]] = [list(_COLUMNS)]
    for lesson in saving.timetable:
        course = school.course[lesson.course]
        row: list[str | int] = [
            join_names(course.classes),
            *map(escape, lesson.time),
            join_names(course.teachers),
            lesson.length,
            *map(escape, (course.subject, lesson.room or "", course.source)),
            join_names(lesson.real_rooms),
        ]
        rows += ([*row, escape(week)] for week in school.weeks_of(course))
    return csv_text(list(compress(row, shown)) for row in rows).encode()


def read(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    rows = [row for row in csv_rows(data, _TITLES.get) if not row.blank]
    header = max(rows[:50], key=_needed_in, default=Row(1, [], 1))
    reader = _Reader(school, _columns(header), lenient)
    if missing := [name for name in _NEEDED if name not in reader.column]:
        cause = tr("The header of a timetable lacks {columns}.", columns=and_list(missing))
        raise refusal(cause, header.place())
    faults, orphans = Faults(), []

    @contextmanager
    def attempt(row: Row) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            cause, _, place = error.faults[0]
            if lenient:
                text = tr("This lesson was left out: {cause}", cause=cause)
                warnings.append(Remark(row.place(), printable(text)))
            else:
                faults.add(cause, place or row.place())

    for row in rows[rows.index(header) + 1 :]:
        with attempt(row):
            if _needed_in(row) < len(_NEEDED) and reader.lesson(row) is None:
                orphans.append(row)
    for row in orphans:
        with attempt(row):
            course = school.course[reader.inherited(row).course]
            name = words.course_name(school, course)
            text = tr("{course} takes over another teacher's lessons.", course=name)
            if (remark := Remark(course.source, printable(text))) not in warnings:
                warnings.append(remark)
    for row in () if lenient else reader.unmatched():
        cause = tr("This lesson must be at the same time in each week of its course.")
        faults.add(cause, row.place())
    faults.check()
    return tuple(reader.lessons)


def _columns(header: Row) -> dict[str, int]:
    """Where each known column is. Two with one meaning are refused."""
    found: dict[str, int] = {}
    for column, cell in enumerate(header.cells):
        name = _TITLES.get(heading(cell))
        if name and found.setdefault(name, column) != column:
            raise same_columns(header, found[name], column)
    return found


def _needed_in(row: Row) -> int:
    return len({_TITLES.get(heading(cell)) for cell in row.cells}.intersection(_NEEDED))


class _People(NamedTuple):
    classes: frozenset[str]
    teachers: frozenset[str | None]


class _Reader:
    def __init__(self, school: School, column: dict[str, int], lenient: bool) -> None:
        self.school, self.column, self.lenient = school, column, lenient
        self.week = WeekNames(school.week)
        self.teachers = Names("teacher", school.teacher, [(t.name, t.id) for t in school.teachers])
        self.classes = Names("class", school.school_class, [(c.name, c.id) for c in school.classes])
        self.rooms = Names("room", school.room, [(room.name, room.id) for room in school.rooms])
        self.sources = Names("course", (course.id for course in school.courses))
        self.weeks = Names("week", school.week.weeks)
        self.lessons: list[Lesson] = []
        self.awaited: dict[tuple[Lesson, str], list[Row]] = defaultdict(list)
        """For a lesson that one week's row gave, the rows still to come for its other weeks."""
        self.given: Counter[str] = Counter()
        self.heirs: dict[tuple[str, ...], str] = {}
        self.courses_of: dict[frozenset[str], list[Course]] = defaultdict(list)
        for course in school.taught.values():
            self.courses_of[frozenset(course.classes)].append(course)

    def lesson(self, row: Row) -> Lesson | None:
        """The row's lesson; when lenient, None if its teacher no longer gives it."""
        people = self._people(row)
        own = self._of_classes(row, people)
        fitting = [course for course in own if people.teachers == set(course.teachers)]
        if self._given(row, "source"):
            find = self.sources.get if self.lenient or not fitting else self.sources.find
            named = self._named(row, people, self._cell(row, "source", find))
            if named and people == _People(frozenset(named.classes), frozenset(named.teachers)):
                if not self.lenient or any(course.id == named.id for course in own):
                    return self._placed(row, named.id)
            elif named and not self.lenient:
                cause = tr("{source} has other teachers or classes.", source=quoted(named.source))
                raise refusal(cause, row.place(self.column["source"]))
        if fitting := self._narrowed(row, fitting):
            sources = dict.fromkeys(course.source for course in fitting)
            if len(sources) > 1 and not self.lenient:
                names = and_list(map(quoted, sources), 4)
                raise refusal(tr("This row fits {names}. Say which under “source”.", names=names))
            return self._placed(row, max(fitting, key=self._lacking).id)
        return None if self.lenient else self._placed(row, self._untaught(row, people))

    def inherited(self, row: Row) -> Lesson:
        """The lesson, given to the course of the same classes that still lacks lessons."""
        key = tuple(self._text(row, name) for name in ("class", "teacher", "subject", "source"))
        own = self._of_classes(row, self._people(row))
        heir = self.heirs.get(key) if self._week(row) else None
        lacking = [course for course in own if self._lacking(course) > 0 or course.id == heir]
        for preferred in (key[3], self.heirs.get(key)):
            lacking = [c for c in lacking if preferred in (c.id, c.source)] or lacking
        fitting = self._narrowed(row, lacking) or (lacking if len(lacking) == 1 else [])
        givers = {(self.school.course[c.source].teachers, c.subject) for c in fitting}
        if len(givers) != 1:
            raise refusal(tr("The school has no such course."))
        self.heirs[key] = fitting[0].id
        return self._placed(row, fitting[0].id)

    def unmatched(self) -> list[Row]:
        """Rows that give a lesson in only some of the weeks that must all have it."""
        return list({id(row): row for rows in self.awaited.values() for row in rows}.values())

    def _week(self, row: Row) -> str:
        return self._cell(row, "week", self.weeks.find) if self._given(row, "week") else ""

    def _of_classes(self, row: Row, people: _People) -> list[Course]:
        """The courses of these classes that the row's week can hold."""
        week, own = self._week(row), self.courses_of[people.classes]
        return [course for course in own if not week or week in self.school.weeks_of(course)]

    def _named(self, row: Row, people: _People, source: str | None) -> Course | None:
        if source is None:
            return None
        teachers = filter(None, people.teachers)
        return self.school.variant(source, teachers, self._week(row)) or self.school.course[source]

    def _lacking(self, course: Course) -> int:
        return course.load - self.given[course.source]

    def _narrowed(self, row: Row, courses: list[Course]) -> list[Course]:
        if subject := fold(self._text(row, "subject")):
            same = [course for course in courses if fold(course.subject) == subject]
            courses = same or [course for course in courses if not course.subject]
        length = self._length(row)
        return [c for c in courses if not c.lengths or length in c.lengths] or courses

    def _untaught(self, row: Row, people: _People) -> str:
        """A source for a lesson that the school does not have, so that the checker can name it."""
        names = [*sorted(filter(None, people.teachers)), *sorted(people.classes)]
        prefix = "CH " if all(name.startswith("CH ") for name in self.school.course) else ""
        source = prefix + " ".join(names)
        if not names or source in self.school.taught:
            raise refusal(tr("The school has no such course."))
        return source

    def _people(self, row: Row) -> _People:
        teacher = self.teachers.get if self.lenient else self.teachers.find
        return _People(
            frozenset(self._names(row, "class", self.classes.find)),
            frozenset(self._names(row, "teacher", teacher)),
        )

    def _placed(self, row: Row, course: str) -> Lesson:
        day = self._cell(row, "day", self.week.days.find)
        period = self._cell(row, "period", self.week.periods_of[day].find)
        room = self.rooms.get if self.lenient else self.rooms.find
        lesson = Lesson(
            course,
            day,
            period,
            self._length(row),
            self._cell(row, "room", room) if self._given(row, "room") else None,
            tuple(filter(None, self._names(row, "real_rooms", room))),
        )
        week = self._week(row)
        if self.awaited.get((lesson, week)):
            self.awaited[lesson, week].pop()
            return lesson
        if known := self.school.course.get(course):
            weeks = self.school.weeks_of(known)
            if week and week not in weeks:
                cause = tr("{source} is not given in this week.", source=quoted(known.source))
                raise refusal(cause, row.place(self.column["week"]))
            if not week and chooses_week(self.school.course[known.source], self.school.week.weeks):
                raise refusal(tr("Say under “week” which week holds this lesson."))
            for other in set(weeks) - {week} if week else ():
                self.awaited[lesson, other].append(row)
            self.given[known.source] += lesson.length
        self.lessons.append(lesson)
        return lesson

    def _length(self, row: Row) -> int:
        length = self._cell(row, "length", lambda text: number(text.strip() or "1"))
        if not 0 < length <= len(self.school.week.times):
            cause = tr("A lesson cannot last {n} periods.", n=length)
            raise refusal(cause, row.place(self.column["length"]))
        return length

    def _given(self, row: Row, name: str) -> bool:
        return bool(row.cell(self.column.get(name)).strip())

    def _text(self, row: Row, name: str) -> str:
        return unescape(row.cell(self.column.get(name)))

    def _cell(self, row: Row, name: str, parse: Callable[[str], T]) -> T:
        return row.at(self.column.get(name)).read(lambda text: parse(unescape(text)))

    def _names(self, row: Row, name: str, find: Callable[[str], T]) -> list[T]:
        cell = row.at(self.column.get(name))
        return cell.read(lambda text: [find(unescape(each)) for each in split_names(text)])
