"""The sheets that review a school's data: its loads, its rules and their critique."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from core.check.checker import check_timetable
from core.i18n import later, tr
from core.reports.attendance import Attendance
from core.reports.data import ReportData
from core.reports.document import Block, Paragraph, Sheet, listing
from core.reports.grids import day_title
from core.rules import Rule
from core.rules.load import Load
from core.school import Course, Priority, Remark, School, Teacher, words
from core.school.periods import cycle_load

_NOT_CHOSEN = ""
_PRIORITIES = {
    Priority.ESSENTIAL: later("essential"),
    Priority.REQUIRED: later("required"),
    Priority.WISH: later("wish, weight {weight}"),
}


def loads(attendance: Attendance) -> Iterator[Sheet]:
    head = (
        tr("Teacher"),
        tr("Registration"),
        tr("Subjects"),
        tr("Lessons by class"),
        tr("Load"),
        tr("Contract"),
        tr("Days off"),
    )
    school, given = attendance.school, _loads_by_teacher(attendance)
    rows = [_teacher_row(attendance, teacher, given[teacher.id]) for teacher in school.teachers]
    if given[_NOT_CHOSEN]:
        rows.append(_teacher_row(attendance, Teacher(tr("Not chosen yet")), given[_NOT_CHOSEN]))
    subtitle = tr("Loads are lesson periods a week; contracts are hours a week.")
    if school.week.weeks:
        subtitle += " " + tr("A load is the average over the cycle of weeks.")
    if rows:
        yield Sheet(tr("Teachers and their loads"), (listing(head, rows),), "list", subtitle)


def _loads_by_teacher(attendance: Attendance) -> dict[str, list[Course]]:
    """An open course counts for the teacher that the timetable chose."""
    school = attendance.school
    placed = (school.course[lesson.course] for lesson in attendance.timetable)
    chosen = {course.source: course.teachers for course in placed if not course.is_open}
    given = defaultdict(list)
    for course in school.offered.values():
        for name in chosen.get(course.id, course.teachers + (_NOT_CHOSEN,) * course.is_open):
            given[name].append(course)
    return given


def _teacher_row(
    attendance: Attendance, teacher: Teacher, courses: list[Course]
) -> tuple[object, ...]:
    school, by_class = attendance.school, Counter[str]()
    for course in courses:
        name = words.class_names(school, course.classes) or course.subject or course.id
        by_class[name] += cycle_load(school, course)

    def weekly(periods: int) -> int | float:
        weeks = len(school.real_weeks)
        return round(periods / weeks, 2) if periods % weeks else periods // weeks

    name = f"{teacher.name} ({teacher.id})" if teacher.name not in ("", teacher.id) else teacher.id
    subjects = dict.fromkeys((*teacher.subjects, *(course.subject for course in courses)))
    off = attendance.days_off.get(teacher.id, ())
    return (
        tr("{name}, to be hired", name=name) if teacher.to_hire else name,
        teacher.registration,
        ", ".join(filter(None, subjects)),
        ", ".join(f"{name} ({weekly(load)})" for name, load in by_class.items()),
        weekly(by_class.total()),
        "" if teacher.contract is None else teacher.contract,
        ", ".join(day_title(school.week, day) for day in school.week.days if day in off),
    )


def all_rules(attendance: Attendance) -> Iterator[Sheet]:
    """Everything that the school asks for, as sentences."""
    school = attendance.school
    head = (tr("Source"), tr("Rule"), tr("Priority"), tr("Note"))
    rules = ((r.source, r.text(school), _standing(r), r.note) for r in school.rules)
    courses = ((c.id, _course_text(school, c), _standing(c), c.note) for c in school.courses)
    concessions = ((c.asked, c.granted, c.why) for c in school.concessions)
    ignored = (*school.unsupported, *school.unsupported_wishes)
    blocks = (
        *_section(tr("The week"), (tr("Day"), tr("Periods")), _days(school)),
        *_section(tr("Rules"), head, rules),
        *_section(tr("Weekly loads"), head, courses),
        *_section(tr("Concessions"), (tr("Asked"), tr("Granted"), tr("Why")), concessions),
        *_remarks(tr("Ignored, as Folga cannot model them"), ignored),
    )
    yield Sheet(tr("All rules"), blocks)


def _days(school: School) -> Iterator[tuple[str, str]]:
    week = school.week
    bells = {bell.period: f" ({bell.start:%H:%M}–{bell.end:%H:%M})" for bell in week.bells}
    for day in week.days:
        yield day_title(week, day), ", ".join(p + bells.get(p, "") for p in week.periods_of(day))
    if week.weeks:
        yield tr("Cycle of weeks"), ", ".join(week.weeks)
    for shift in week.shifts:
        classes = (group.id for group in school.classes if group.shift == shift.id)
        yield shift.id, f"{', '.join(shift.periods)}: {words.class_names(school, classes, 0)}"


def _course_text(school: School, course: Course) -> str:
    text = Load.of(course).text(school)
    if len(course.lengths) > 1:
        text += f" ({' + '.join(map(str, course.lengths))})"
    if course.is_open:
        names = words.teacher_names(school, school.candidates(course), 0)
        text = tr("{lessons}, with one of: {teachers}", lessons=text, teachers=names)
    if course.rooms:
        names = words.room_names(school, course.rooms, 0)
        text = tr("{lessons}, in one of: {rooms}", lessons=text, rooms=names)
    return text


def _standing(entry: Rule | Course) -> str:
    return tr(_PRIORITIES[entry.priority], weight=entry.weight) if entry.on else tr("switched off")


def critique(data: ReportData) -> Iterator[Sheet]:
    school, timetable = data.school, data.timetable
    broken = () if timetable is None else check_timetable(school, timetable).broken
    blocks = (
        *_remarks(tr("What the timetable breaks"), broken),
        *_remarks(tr("What cannot be met"), data.broken),
        *_remarks(tr("Worth a look"), data.warnings),
    )
    nothing = Paragraph(tr("Nothing is wrong that shows without a search."))
    yield Sheet(tr("Critique"), blocks or (nothing,))


def _remarks(title: str, remarks: Iterable[Remark]) -> list[Block]:
    return _section(title, (tr("Source"), tr("Remark")), remarks)


def _section(title: str, head: Iterable[str], rows: Iterable[Iterable[str]]) -> list[Block]:
    table = listing(head, rows)
    return [Paragraph(title, heading=True), table] if table.rows else []
