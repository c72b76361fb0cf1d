from dataclasses import fields, replace

import pytest

from core.edit.editing import put
from core.errors import InputError
from core.formats import read_school, write_school
from core.reports.document import Paragraph
from core.rules import Scope
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.spread import DaysApart
from core.school import Course, Lesson, Priority, Room
from relax.year import versions
from relax.year.comparing import compare, notices
from tests.relax.year.staff import of, school_of
from tests.support import ROOT

MATHS, ART, MUSIC = "Maths 5A", "Art 5A", "Music 5B"


def lessons(**days):
    """`Mon=[course, None, course]`."""
    return tuple(
        Lesson(course, day, str(n))
        for day, courses in days.items()
        for n, course in enumerate(courses, 1)
        if course
    )


SCHOOL = school_of(
    ("Ana", "5A", "Maths", 2),
    ("Bia", "5A", "Art", 1),
    ("Caio", "5B", "Music", 1),
    rules=(
        DayOff(id="off", scope=of("Ana"), days=("Fri",)),
        DailyLimit(id="limit", scope=Scope(each="teacher"), most=3),
    ),
    timetable=lessons(Mon=[MATHS, ART, MATHS], Tue=[MUSIC]),
)


def texts(remarks):
    return [remark.text for remark in remarks]


def test_rules_loads_moves_and_who_gains():
    off, limit = SCHOOL.rules
    new = put(SCHOOL, "course", [replace(SCHOOL.course[ART], load=2)])
    new = replace(
        new,
        rules=(replace(limit, on=False), replace(off, days=("Thu",))),
        timetable=lessons(Mon=[MATHS, MATHS], Tue=[MUSIC, ART], Wed=[ART]),
    )
    found = compare(SCHOOL, new)
    assert texts(found.differences) == [
        "5A's Art with Bia: lessons a week go from 1 to 2",
        "Switched off: Each teacher has at most 3 lessons a day",
        "Was: Ana has Friday off. Now: Ana has Thursday off",
    ]
    assert texts(found.moves) == [
        "5A's Maths with Ana: from Monday 3 to Monday 2",
        "5A's Art with Bia: from Monday 2 to Tuesday 2",
        "5A's Art with Bia: now also on Wednesday in period 1",
    ]
    assert texts(found.effects) == [
        "Bia is worse off: days in school 1 → 2",
        "Ana is better off: gaps 1 → 0",
    ]
    assert [sheet.title for sheet in notices(SCHOOL, new)] == ["Ana", "Bia", "5A"]
    assert compare(new, new).same and not notices(new, new)


def test_a_notice_tells_of_a_new_teacher_a_new_room_and_a_lesson_that_is_gone():
    new = put(SCHOOL, "course", [replace(SCHOOL.course[MUSIC], teachers=("Bia",))])
    new = replace(
        new,
        rooms=(Room("Lab"),),
        courses=tuple(course for course in new.courses if course.id != ART),
        timetable=(Lesson(MATHS, "Mon", "1", room="Lab"), *SCHOOL.timetable[2:]),
    )
    told = {
        sheet.title: [block.text for block in sheet.blocks if isinstance(block, Paragraph)]
        for sheet in notices(SCHOOL, new)
    }
    handed = "5B's Music: the teacher changes from Caio to Bia"
    gone = "5A's Art with Bia: no longer on Monday in period 2"
    room = "5A's Maths with Ana: now in Lab on Monday in period 1"
    assert told == {
        "Ana": [room],
        "Bia": [handed, gone],
        "Caio": [handed],
        "5A": [gone, room],
        "5B": [handed],
    }


def test_numbers_that_only_shifted_are_no_difference():
    def numbered(first, *days):
        names = (f"activity {first}", f"activity {first + 1}")
        return replace(
            SCHOOL,
            courses=tuple(Course(name, ("Ana",), ("5A",), "Maths", 1, (1,)) for name in names),
            rules=(DaysApart(id=f"time {first}", scope=Scope(courses=names)),),
            timetable=tuple(Lesson(n, day, "1") for n, day in zip(names, days, strict=True)),
        )

    assert compare(numbered(1, "Mon", "Tue"), numbered(7, "Tue", "Mon")).same


@pytest.mark.parametrize("part", ["teachers", "classes", "courses", "rules"])
def test_no_field_changes_unseen(part):
    first, *rest = getattr(SCHOOL, part)
    others = {bool: lambda v: not v, int: lambda v: v + 1, Priority: lambda _: Priority.WISH}
    others[str] = lambda value: "x"
    for field in fields(first):
        value = getattr(first, field.name)
        if type(value) in others and field.name not in ("id", "origin", "variant_of"):
            changed = replace(first, **{field.name: others[type(value)](value)})
            assert compare(SCHOOL, replace(SCHOOL, **{part: (changed, *rest)})).differences, field


def test_open_teachers_and_cycles_are_compared_as_they_are_given():
    school = read_school(ROOT / "tests/core/formats/format-2.toml")
    assert compare(school, school).same
    lesson = next(
        x for x in school.timetable if school.course[school.course[x.course].source].is_open
    )
    was = school.course[lesson.course]
    other = next(school.course[n] for n in school.variants(was.source) if n != was.id)
    given = tuple(
        x._replace(course=other.id) if x.course == was.id else x for x in school.timetable
    )
    found = compare(school, replace(school, timetable=given))
    assert not found.differences and [move.source for move in found.moves] == [was.source]


def test_versions_are_kept_in_the_file_and_returning_loses_nothing(tmp_path):
    kept = versions.keep(SCHOOL, "February")
    later = replace(kept, rules=(), timetable=lessons(Tue=[MUSIC, ART, MATHS, MATHS]))
    write_school(later, tmp_path / "school.toml")
    later = read_school(tmp_path / "school.toml")
    back = versions.restore(later, versions.find(later, "february"))
    assert compare(SCHOOL, back).same
    assert compare(later, versions.find(back, "Before returning to February").school).same
    assert versions.restore(back, back.versions[0]).versions == back.versions
    for name in ("FEBRUARY", " "):
        with pytest.raises(InputError):
            versions.keep(kept, name)
