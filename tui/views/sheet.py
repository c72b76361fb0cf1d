"""A timetable to look at: one class, teacher or room, or the whole school."""

from collections.abc import Collection
from typing import Any, cast

from core.check.hand_moves import pins_of, times_of
from core.edit import painting
from core.edit.editing import LISTS
from core.i18n import later, tr
from core.rules import Scope
from core.school import Lesson, School, Time, Week, Who, words
from tui.forms.names import options
from tui.state.derived import as_entered, as_named
from tui.widgets.grid import NO_WEEK, Cell, WeekGrid, day_label
from tui.widgets.lines import TINTS, Line, widest
from tui.widgets.pane import Selection

WHOLE = "school"
_BY = {
    "class": later("By class"),
    "teacher": later("By teacher"),
    "room": later("By room"),
    WHOLE: later("The whole school"),
}


class Sheet(WeekGrid):
    """For the whole school, a row is a class and a column is a time."""

    context = ("preview", "moving")
    tallest = 4
    moved: Collection[Lesson] = ()

    def __init__(self) -> None:
        super().__init__()
        self.by, self.page, self._week = "class", 0, 0
        self.names: list[str] = []
        self._painted: dict[Time, painting.Paint] = {}

    @property
    def kind(self) -> Any:
        return "class" if self.by == WHOLE else self.by

    @property
    def who(self) -> Who | None:
        index = self.row if self.by == WHOLE else self.page
        return Who(self.kind, self.names[index]) if self.names else None

    @property
    def time(self) -> Time | None:
        return self.school.week.times[self.column] if self.by == WHOLE else super().time

    def week(self) -> Week:
        return self.school.week if self.names else NO_WEEK

    def load(self) -> None:
        school = as_entered(self.school)
        self._week %= len(school.real_weeks)
        if self.by == WHOLE:
            self.names = school.memo("sheets", lambda: [*dict(Scope(each="class").members(school))])
        else:
            self.names = list(options(school, LISTS[self.by]))
        self.widths = (3, 8) if self.by == WHOLE else (7, 28)
        self.tallest = 2 if self.by == WHOLE else 4
        self.page = min(self.page, max(0, len(self.names) - 1))
        super().load()
        who = self.who if self.by != WHOLE else None
        self._painted = painting.painted(school.real_weeks[self._week], who) if who else {}
        self.show_shift(painting.outside_shift(school, who) if who else ())

    def by_name(self) -> str:
        return tr(_BY[self.by])

    def caption(self) -> str:
        school, weeks = as_named(self.school), self.school.week.weeks
        name = words.label(school, self.who) if self.who and self.by != WHOLE else self.by_name()
        return f"{name} · {tr('week {name}', name=weeks[self._week])}" if weeks else name

    def contexts(self) -> tuple[str, ...]:
        return ("cycle",) * bool(self.school.week.weeks) + self.context

    def hint(self) -> str:
        return "; ".join(map(self.lesson_name, self.here()))

    def selection(self) -> Selection:
        return Selection(self.who, self.time)

    def here(self) -> list[Lesson]:
        return self.lessons(self.who, self.time) if self.who and self.time else []

    def lesson_name(self, lesson: Lesson) -> str:
        school = as_entered(self.school)
        room = words.room_names(school, filter(None, [lesson.room]))
        name = words.course_name(school, school.course[lesson.course])
        pinned = tr("pinned") if pins_of(school, lesson) else ""
        when = words.when(school.week, [lesson.time])
        return " · ".join(filter(None, (name, when, room, pinned)))

    def lessons(self, who: Who, time: Time) -> list[Lesson]:
        """Those of the week that is shown."""
        school = self.school
        week: dict[Time, list[Lesson]] = school.memo(("week", who), lambda: _week_of(school, who))
        taught = as_named(school).real_weeks[self._week].taught
        return [lesson for lesson in week.get(time, ()) if lesson.course in taught]

    def shape(self) -> tuple[int, int]:
        return (len(self.names), len(self.week().times)) if self.by == WHOLE else super().shape()

    def label_width(self) -> int:
        if self.by != WHOLE:
            return super().label_width()
        return min(12, widest(options(self.school, "classes")[name] for name in self.names))

    def row_label(self, row: int) -> Line:
        if self.by != WHOLE:
            return super().row_label(row)
        return [(options(self.school, "classes")[self.names[row]], "bold")]

    def column_label(self, column: int, width: int) -> list[tuple[str, str]]:
        if self.by != WHOLE:
            return super().column_label(column, width)
        week = self.week()
        day, period = week.times[column]
        first = column in (self.first_column, week.day_slots[week.day_of[column]].start)
        return [(day_label(week, day, width) if first else "", "bold"), (period, "soft")]

    def cell(self, row: int, column: int) -> Cell:
        if self.by == WHOLE:
            return self.lesson_cell(Who("class", self.names[row]), self.week().times[column])
        return super().cell(row, column)

    def time_cell(self, time: Time) -> Cell:
        return self.lesson_cell(cast(Who, self.who), time)

    def lesson_cell(self, who: Who, time: Time) -> Cell:
        school, lessons = as_entered(self.school), self.lessons(who, time)
        if not lessons:
            paint, blank = self._painted.get(time), "" if time in self.outside else "·"
            return Cell(["✗" if paint and paint.rule.hard else blank], "frame")
        courses = [school.course[lesson.course] for lesson in lessons]
        teachers = [options(school, "teachers")[name] for c in courses for name in c.teachers]
        classes = [options(school, "classes")[name] for c in courses for name in c.classes]
        rooms = [options(school, "rooms").get(each.room or "", "") for each in lessons]
        subjects = [course.subject for course in courses]
        order = {
            "class": (subjects, teachers, rooms),
            "teacher": (classes, subjects, rooms),
            "room": (classes, subjects, teachers),
        }[who.kind]
        texts = ["/".join(dict.fromkeys(names)) for names in order if any(names)] or [courses[0].id]
        sign = "◆" if any(pins_of(school, lesson) for lesson in lessons) else ""
        sign += "→" if any(lesson in self.moved for lesson in lessons) else ""
        sign += "".join(f"{'+'.join(c.weeks)}·" for c in courses[:1] if c.weeks)
        key = next(iter(filter(None, (*order[0], *order[1]))), "")
        tint = school.memo("tints", lambda: _tints(school)).get(key, 0) % TINTS
        return Cell([sign + texts[0], *texts[1:]], f"tint{tint}", self.by == WHOLE)

    def do_week(self) -> None:
        self._week = (self._week + 1) % len(self.school.week.weeks)

    def go_to(self, lesson: Lesson) -> None:
        """Turn to a sheet that has the lesson, of the present kind if there is one."""
        school = as_named(self.school)
        course = school.course[lesson.course]
        sheets = {"class": course.classes, "teacher": course.teachers}
        kinds = [kind for kind in (self.by, *sheets) if sheets.get(kind)]
        if kinds:
            self.by = kinds[0]
            self.page = list(options(school, LISTS[self.by])).index(sheets[self.by][0])
            self._week = next(n for n, w in enumerate(school.real_weeks) if course.id in w.taught)
            self.load()
            slot = school.week.slot[lesson.time]
            self.column = school.week.day_of[slot]
            self.row = slot - school.week.day_slots[self.column].start

    def do_by(self) -> None:
        kinds = [kind for kind in _BY if kind != "room" or self.school.rooms or self.by == kind]
        self.by, self.page = kinds[(kinds.index(self.by) + 1) % len(kinds)], 0
        self.row = self.column = 0

    def do_turn(self, key: str) -> None:
        self.page = (self.page + (1 if key == "]" else -1)) % max(1, len(self.names))


def _week_of(school: School, who: Who) -> dict[Time, list[Lesson]]:
    """Only this one's lessons are looked at, so that a large timetable holds up no key."""
    named, found = as_named(school), dict[Time, list[Lesson]]()
    leaves = set(named.leaves(who.id)) if who.kind == "class" else set()
    groups = named.memo(
        ("overlapping", who), lambda: {c for c in named.school_class if leaves & {*named.leaves(c)}}
    )
    for lesson in school.timetable:
        if (course := named.taught.get(lesson.course)) is None:
            continue
        if who.kind == "class":
            present = not groups.isdisjoint(course.classes)
        elif who.kind == "teacher":
            present = who.id in course.teachers
        else:
            present = who.id in (lesson.room, *lesson.real_rooms, *course.uses)
        if present and lesson.time in named.week.slot:
            for time in times_of(named, lesson):
                found.setdefault(time, []).append(lesson)
    return found


def _tints(school: School) -> dict[str, int]:
    subjects = dict.fromkeys(course.subject for course in school.courses)
    lists = (options(school, "teachers").values(), options(school, "classes").values(), subjects)
    return {name: number for names in lists for number, name in enumerate(names)}
