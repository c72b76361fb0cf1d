"""The sheets that need a timetable."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.check.checker import check_timetable
from core.i18n import later, tr, trn
from core.reports import grids
from core.reports.attendance import Attendance
from core.reports.document import Cell, Line, Paragraph, Sheet, dotted, listing
from core.reports.grids import NOBODY, day_title, describe, some_weeks
from core.rules.availability import excused
from core.rules.phrases import in_weeks
from core.school import Who, words

_KINDS = {
    "class": later("Class timetable"),
    "teacher": later("Teacher's timetable"),
    "room": later("Room timetable"),
}
_MOST_NAMES_IN_A_CELL = 24


def personal(attendance: Attendance, people: Iterable[Who]) -> Iterator[Sheet]:
    """In a cycle, a sheet for each week if most lessons are not in all weeks."""
    school = attendance.school
    for who in people:
        lessons = attendance.lessons(who)
        apart = 2 * sum(bool(some_weeks(school, one)) for one in lessons) > len(lessons)
        shift = school.school_class[who.id].shift if who.kind == "class" else ""
        for shown in attendance.weeks if apart else [attendance]:
            title = _titled(words.label(school, who), shown)
            subtitle = dotted(tr(_KINDS[who.kind]), shift, _periods_a_week(shown, who))
            yield Sheet(title, (grids.week_grid(shown, who),), "poster", subtitle)


def _periods_a_week(attendance: Attendance, who: Who) -> str:
    weeks = defaultdict(list)
    for week in attendance.weeks:
        weeks[len(week.by_slot(who))].append(week.school.only_week)
    if len(weeks) == 1:
        return trn("{n} period a week", "{n} periods a week", min(weeks))
    return ", ".join(in_weeks(trn("{n} period", "{n} periods", n), w) for n, w in weeks.items())


def _titled(title: str, attendance: Attendance) -> str:
    return dotted(title, grids.week_title([attendance.school.only_week]))


def whole_school(attendance: Attendance) -> Iterator[Sheet]:
    """A sheet for each week of the cycle, and for each shift if the shifts share no period."""
    people = attendance.everyone("class")
    periods = {who: set(attendance.periods([who])) for who in people}
    shifts: list[set[str]] = []
    for own in periods.values():
        apart = [shift for shift in shifts if shift.isdisjoint(own)]
        shifts = [*apart, own.union(*(shift for shift in shifts if shift not in apart))]
    for shift in sorted(shifts, key=lambda shift: min(map(attendance.rows.periods.index, shift))):
        classes = [who for who in people if periods[who] <= shift]
        first, *_, last = attendance.periods(classes) * 2
        subtitle = f"{first}–{last}" if len(shifts) > 1 else ""
        for week in attendance.weeks:
            title = _titled(tr("The whole school"), week)
            yield Sheet(title, (grids.school_grid(week, classes),), "poster", subtitle)
    yield from without_class(attendance)


def without_class(attendance: Attendance) -> Iterator[Sheet]:
    """Meetings and the like, which are in no class's grid."""
    school, week = attendance.school, attendance.school.week
    lessons = (one for one in attendance.timetable if not school.course[one.course].classes)
    rows = []
    for one in sorted(lessons, key=lambda one: week.slot[one.time]):
        when = some_weeks(school, one), day_title(week, one.day), one.period
        rows.append((*when, one.length, dotted(*describe(school, NOBODY, one))))
    if rows:
        head = (tr("Week"), tr("Day"), tr("Period"), tr("Length"), tr("Lesson"))
        yield Sheet(tr("Lessons without a class"), (listing(head, rows),))


def free_teachers(attendance: Attendance) -> Iterable[Sheet]:
    return map(_free_in_week, attendance.weeks) if attendance.school.teachers else ()


def _free_in_week(attendance: Attendance) -> Sheet:
    school, week = attendance.school, attendance.school.week
    present: list[list[str]] = [[] for _ in week.times]
    others: list[list[str]] = [[] for _ in week.times]
    for who in (Who("teacher", one.id) for one in school.teachers if not one.to_hire):
        busy, away = attendance.by_slot(who), excused(school, who)
        worked, own = {week.day_of[slot] for slot in busy}, attendance.periods([who])
        off, name = attendance.days_off.get(who.id, ()), words.label(school, who)
        for slot, time in enumerate(week.times):
            if slot not in busy and time not in away and time.day not in off:
                there = week.day_of[slot] in worked and attendance.rows.of_slot[slot] in own
                (present if there else others)[slot].append(name)
    periods = attendance.periods(attendance.everyone("teacher"))
    title = _titled(tr("Free teachers"), attendance)
    subtitle = tr("No lesson, no day off, and not unavailable.")
    if all(len(a) + len(b) <= _MOST_NAMES_IN_A_CELL for a, b in zip(present, others, strict=True)):
        grid = grids.time_grid(week, lambda slot: _free_cell(present[slot], others[slot]), periods)
        return Sheet(title, (grid,), "poster", subtitle)
    rows = (
        (day_title(week, day), period, ", ".join(present[slot]), ", ".join(others[slot]))
        for slot, (day, period) in enumerate(week.times)
        if attendance.rows.of_slot[slot] in periods
    )
    head = (tr("Day"), tr("Period"), tr("In school that day"), tr("Would have to come in"))
    return Sheet(title, (listing(head, rows),), "list", subtitle)


def _free_cell(present: list[str], others: list[str]) -> Cell:
    lines = [Line(", ".join(present), True)] if present else []
    if others:
        lines.append(Line(f"{tr('Would have to come in')}: {', '.join(others)}"))
    return Cell(tuple(lines))


def unmet_wishes(attendance: Attendance) -> Iterator[Sheet]:
    check = check_timetable(attendance.school, attendance.timetable)
    if not check.unmet:
        yield Sheet(tr("Unmet wishes"), (Paragraph(tr("Every wish is met.")),))
        return
    costliest = sorted(check.unmet, key=lambda unmet: -unmet[1])
    rows = ((rule.source, rule.text(attendance.school), cost) for rule, cost in costliest)
    table = listing((tr("Source"), tr("Wish"), tr("Cost")), rows)
    total = tr("Cost of unmet wishes: {cost}.", cost=check.cost)
    yield Sheet(tr("Unmet wishes"), (table,), "list", total)
