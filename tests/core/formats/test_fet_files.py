"""Reading and writing .fet files."""

import difflib
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import UnsupportedError, read_school, read_timetable, write_school
from core.formats.fet.weights import weight_of
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.in_force import hard_rules, in_force, with_rule
from core.rules.spread import Sessions
from core.school import Lesson, Priority, Time
from core.search.effort import Effort, Status
from core.search.timetable import search
from tests.fet_judge import judge, run_fet, soft_conflicts
from tests.support import shared


def tags(**children):
    """`a=1, b=[2, 3]` as `<a>1</a><b>2</b><b>3</b>`, one to a line."""
    lists = {tag: v if isinstance(v, list) else [v] for tag, v in children.items()}
    return "".join(f"<{tag}>{item}</{tag}>\n" for tag, items in lists.items() for item in items)


def constraint(name, weight=100, **children):
    return tags(**{f"Constraint{name}": tags(Weight_Percentage=weight, **children)})


def away(teacher, *times):
    slots = [tags(Day=day, Hour=hour) for day, hour in times]
    return constraint(
        "TeacherNotAvailableTimes",
        Teacher=teacher,
        Number_of_Not_Available_Times=len(slots),
        Not_Available_Time=slots,
    )


def min_days(weight, ids, side_by_side):
    return constraint(
        "MinDaysBetweenActivities",
        weight,
        Consecutive_If_Same_Day=side_by_side,
        Number_of_Activities=len(ids),
        Activity_Id=ids,
        MinDays=1,
    )


def room(name, *sets):
    real = [tags(Number_of_Real_Rooms=len(each), Real_Room=each) for each in sets]
    virtual = tags(Virtual="true", Number_of_Sets_of_Real_Rooms=len(sets), Set_of_Real_Rooms=real)
    return tags(Name=name, Capacity=30) + (virtual if sets else "")


@pytest.fixture
def fet(tmp_path):
    """Writes a made-up school with these constraints, and gives its path."""

    def write(time="", space="", version="6.8.5", head=""):
        rows = [(" Ana", "6A", 1, "true")] * 3 + [
            ("ana", "6B", 0, "true"),
            ("ana", "6", 0, "false"),
        ]
        activities = [
            tags(Teacher=who, Subject="Art", Students=group, Duration=1)
            + tags(Total_Duration=3 if split else 1, Id=n, Activity_Group_Id=split, Active=on)
            for n, (who, group, split, on) in enumerate(rows, 1)
        ]
        body = tags(
            Institution_Name="Made up",
            Comments="Two\nlines &amp; more",
            Days_List=tags(Number_of_Days=2, Day=[tags(Name="Mon"), tags(Name="Tue")]),
            Hours_List=tags(Number_of_Hours=3, Hour=[tags(Name=n) for n in (1, 2, 3)]),
            Subjects_List=tags(Subject=tags(Name="Art", Comments="Bring an apron")),
            Activity_Tags_List=tags(Activity_Tag=tags(Name="unused", Printable="false")),
            Teachers_List=tags(Teacher=[tags(Name=" Ana"), tags(Name="ana", Comments="New")]),
            Students_List=tags(Year=tags(Name=6, Group=[tags(Name="6A"), tags(Name="6B")])),
            Activities_List=tags(Activity=activities),
            Rooms_List=tags(Room=[*map(room, "PQR"), room("V", ["P", "Q"], ["Q", "R"])]),
            Time_Constraints_List=constraint("BasicCompulsoryTime") + time,
            Space_Constraints_List=constraint("BasicCompulsorySpace") + space,
        )
        path = tmp_path / "school.fet"
        path.write_text(f'<fet version="{version}">\n<!-- By hand -->\n{head}{body}</fet>\n')
        return path

    return write


def solved(school):
    found = search(school, hard_rules(school), Effort(jobs=1))
    return found.timetable if found.status is Status.FEASIBLE else None


def rewritten(path, change):
    """The school after a change to one of its single rules, and the lines that differ."""
    school, out = read_school(path), path.with_name("out.fet")
    write_school(with_rule(school, change({r.id: r for r in in_force(school)})), out, original=path)
    lines = difflib.ndiff(path.read_text().splitlines(), out.read_text().splitlines())
    return read_school(out), [line for line in lines if line[0] in "+-"]


def test_names_are_exact_and_sources_count_inactive_constraints(fet):
    off = constraint("TeachersMaxGapsPerDay", Max_Gaps=1, Active="false", Comments="Later")
    school = read_school(fet(off + away(" Ana", ("Mon", 1))))
    assert list(school.teacher) == [" Ana", "ana"]
    assert list(school.taught) == [f"activity {n}" for n in (1, 2, 3, 4)]
    assert [(r.id, r.on, r.note) for r in school.rules] == [
        ("time 2", False, "Later"),
        ("time 3", True, ""),
    ]


@pytest.mark.parametrize("version", ["5.41.0", "7.8.3"])
def test_both_spellings_are_read_whatever_the_version(fet, version):
    def lock(day, hour):
        return constraint("ActivityPreferredStartingTime", Activity_Id=1, **{day: "Tue", hour: 2})

    path = fet(lock("Day", "Hour") + lock("Preferred_Day", "Preferred_Hour"), version=version)
    assert [rule.times for rule in read_school(path).rules] == [(Time("Tue", "2"),)] * 2


def test_a_wish_costs_its_percentage():
    costs = list(map(weight_of, (0, 0.2, 50, 95, 99, 99.5, 99.9, 99.99)))
    assert costs == [0, 1, 50, 95, 99, 100, 100, 100]


@pytest.mark.parametrize(
    ("time", "possible"),
    [
        (min_days(0, [1, 2, 3], "false") + away(" Ana", *[("Tue", n) for n in (1, 2, 3)]), False),
        (min_days(95, [1, 2], "false") + away(" Ana", *[("Tue", n) for n in (1, 2, 3)]), True),
        (min_days(95, [1, 2, 3], "true") + away(" Ana", ("Mon", 2), ("Tue", 2)), False),
        (min_days(95, [1, 2, 3], "false") + away(" Ana", ("Mon", 2), ("Tue", 2)), True),
        (min_days(100, [1, 2, 5], "true"), True),
        (constraint("TwoActivitiesConsecutive", First_Activity_Id=4, Second_Activity_Id=5), True),
    ],
)
def test_soft_min_days_keep_their_hard_parts_and_inactive_activities_drop_out(fet, time, possible):
    path = fet(time)
    assert (solved(read_school(path)) is not None) == possible == run_fet(path, 0.3).solved


CLOSED = constraint(
    "RoomNotAvailableTimes",
    Room="P",
    Number_of_Not_Available_Times=6,
    Not_Available_Time=[tags(Day=day, Hour=n) for day in ("Mon", "Tue") for n in (1, 2, 3)],
)
HOME = constraint("StudentsSetHomeRoom", Students="6B", Room="P")


@pytest.mark.parametrize(
    ("space", "possible"),
    [
        (HOME, False),
        (constraint("TeacherHomeRoom", Teacher="ana", Room="P"), False),
        (constraint("StudentsSetHomeRoom", Students="6", Room="P"), True),
        (constraint("StudentsSetHomeRoom", 50, Students="6B", Room="P"), True),
        (HOME + constraint("ActivityPreferredRoom", Activity_Id=4, Room="Q"), True),
        (HOME + constraint("ActivityPreferredRoom", 90, Activity_Id=4, Room="Q"), True),
        (HOME + constraint("ActivityPreferredRoom", 90, Activity_Id=4, Room="P"), False),
        (constraint("SubjectPreferredRoom", Subject="Art", Room="V"), True),
        (
            constraint(
                "ActivityPreferredRoom",
                Activity_Id=4,
                Room="V",
                Number_of_Real_Rooms=2,
                Real_Room=["Q", "P"],
            ),
            False,
        ),
    ],
)
def test_rooms_are_given_as_fet_gives_them(fet, space, possible):
    path = fet(space=CLOSED + space)
    school = read_school(path)
    timetable, ruling = solved(school), run_fet(path, 0.3, school=school)
    assert (timetable is not None) == possible == ruling.solved
    if possible:
        assert judge(school, timetable).solved
        assert check_timetable(school, ruling.timetable).valid


@pytest.mark.parametrize(
    ("parts", "source", "name"),
    [
        ({"time": constraint("ActivitiesMaxHourlySpan")}, "time 2", "ActivitiesMaxHourlySpan"),
        ({"time": constraint("TeachersMaxGapsPerDay", Max_Gaps=1, Novel=2)}, "time 2", "Novel"),
        ({"time": constraint("TeachersMaxAfternoonsPerWeek")}, "time 2", "MaxAfternoons"),
    ],
)
def test_what_cannot_be_modelled_is_named(fet, parts, source, name):
    with pytest.raises(UnsupportedError) as raised:
        read_school(fet(**parts))
    (remark,) = raised.value.remarks
    assert remark.source == source and name in remark.text


def test_through_toml_nothing_is_lost(fet, tmp_path):
    unknown = constraint("Novel", 80, Kept="yes") + constraint("Novel", Active="false")
    path = fet(unknown + min_days(97.5, [1, 2, 3], "true") + min_days(100, [1, 2], "true"), HOME)
    school = read_school(path)
    assert [remark.source for remark in school.unsupported_wishes] == ["time 2"]
    write_school(school, tmp_path / "school.toml")
    write_school(read_school(tmp_path / "school.toml"), tmp_path / "back.fet")
    assert read_school(tmp_path / "back.fet") == school
    text = (tmp_path / "back.fet").read_text()
    assert all(kept in text for kept in ("97.5", "<Kept>yes", "an apron", "unused", "Two\nlines &"))


@pytest.mark.parametrize(
    ("time", "cause"),
    [
        (away("Anna", ("Mon", 1)), "no teacher “Anna”"),
        (away("ana", ("Sun", 1)), "no day “Sun”"),
        (min_days(100, [1, 9], "true"), "no activity with the Id 9"),
        (min_days("nan", [1, 2], "true"), "from 0 to 100"),
        (min_days(100, [1, 2], "maybe"), "true or false"),
        (constraint("TeachersMaxGapsPerDay"), "lacks its Max_Gaps"),
        (constraint("TeachersMaxGapsPerDay", Max_Gaps=-1), "not a whole number"),
    ],
)
def test_a_fault_names_its_line_and_cause(fet, time, cause):
    with pytest.raises(InputError, match=rf"school\.fet, line \d+: .*{cause}"):
        read_school(fet(time))


def test_a_repaired_file_differs_only_by_the_repair(fet):
    path = fet(constraint("TeacherMaxHoursDaily", Teacher=" Ana", Maximum_Hours_Daily=1))
    _, lines = rewritten(path, lambda rules: replace(rules["time 2"], most=2))
    assert lines == [f"{sign} {tags(Maximum_Hours_Daily=n).strip()}" for sign, n in ("-1", "+2")]
    school, lines = rewritten(path, lambda rules: replace(rules["time 2"], on=False))
    assert lines == ["+ <Active>false</Active>"] and not school.rules[0].on
    assert rewritten(path, lambda rules: rules["time 2"])[1] == []


def test_an_exception_leaves_the_others_their_rule_and_every_source_its_place(fet):
    path = fet(constraint("TeachersMaxHoursDaily", Maximum_Hours_Daily=1) + away("ana", ("Mon", 1)))
    school, _ = rewritten(path, lambda rules: replace(rules["time 2/ Ana"], most=2))
    assert [(r.id, r.on, r.scope.teachers, getattr(r, "most", None)) for r in school.rules] == [
        ("time 2", False, (), 1),
        ("time 3", True, ("ana",), None),
        ("time 4", True, ("ana",), 1),
        ("time 5", True, (" Ana",), 2),
    ]
    assert run_fet(path.with_name("out.fet")).solved


def test_without_its_hard_part_a_wish_for_different_days_stays(fet):
    path = fet(min_days(95, [1, 2, 3], "true") + away(" Ana", *[("Tue", n) for n in (1, 2, 3)]))
    school, _ = rewritten(path, lambda rules: replace(rules["time 2 same day"], on=False))
    assert check_timetable(school, solved(school)).cost == 3 * 95
    assert run_fet(path.with_name("out.fet"), wishes=False).solved


def test_a_changed_file_says_again_what_fet_would_skip(fet):
    """Ana's gap on Monday is excused only by her second unavailability."""
    gaps = constraint("TeachersMaxGapsPerWeek", Max_Gaps=0)
    path = fet(away(" Ana", *[("Tue", n) for n in (1, 2)]) + away(" Ana", ("Mon", 2)) + gaps)
    school, out = read_school(path), path.with_name("out.fet")
    for changed in (school, with_rule(school, replace(school.rules[0], on=False))):
        write_school(changed, out, original=path, timetable=solved(school))
        assert run_fet(out, 1).solved


def test_a_split_lesson_keeps_its_id_and_its_constraints(fet):
    path = fet(constraint("ActivityPreferredDay", Activity_Id=4, Preferred_Day="Tue"))
    school, out = read_school(path), path.with_name("out.fet")
    courses = [replace(c, load=2, lengths=(1, 1)) if c.id[-1] == "4" else c for c in school.courses]
    write_school(replace(school, courses=tuple(courses)), out, original=path)
    again = read_school(out)
    assert list(again.course) == [f"activity {n}" for n in range(1, 7)]
    assert [rule.scope.courses for rule in again.rules] == [("activity 4",), ("activity 6",)]


@pytest.mark.parametrize(
    ("space", "cause"),
    [
        (constraint("TeacherHomeRoom", Teacher="ana", Room="P") * 2, "space 3 gives a home room"),
        (HOME + constraint("TeacherHomeRoom", Teacher="ana", Room="R"), "none of these rooms"),
        (constraint("TeacherHomeRoom", Teacher="ana", Room="S"), "none of these rooms"),
        (constraint("SubjectPreferredRoom", 90, Subject="Art", Room="S"), "none of these rooms"),
    ],
)
def test_a_school_that_only_fet_refuses_comes_with_a_warning(fet, space, cause):
    path = fet(space=constraint("ActivityPreferredRoom", Activity_Id=4, Room="Q") + space)
    small = tags(Room=tags(Name="S", Capacity=5)) + "</Rooms_List>"
    text = path.read_text().replace("</Rooms_List>", small)
    path.write_text(text.replace("<Duration>", tags(Number_Of_Students=10) + "<Duration>"))
    warnings = []
    assert solved(read_school(path, warnings=warnings)) and run_fet(path, 1).refused
    assert [cause in remark.text for remark in warnings] == [True]


def test_a_tags_minimum_passes_over_those_without_the_tag():
    path = shared("reported/tag-minimum-for-those-without-the-tag.fet")
    school = read_school(path)
    assert judge(school, solved(school), original=path).solved


def test_a_barred_room_is_no_part_of_a_virtual_one():
    (lesson,) = solved(read_school(shared("reported/barred-room-inside-a-virtual-room.fet")))
    assert lesson.real_rooms == ("R1", "R3")


@pytest.mark.parametrize(("sets", "possible"), [([[1], [2], [3]], False), ([[1, 2], [3]], True)])
def test_no_lesson_lies_across_two_sets_of_slots(fet, sets, possible):
    def slots(hours):
        return tags(Selected_Time_Slot=[tags(Day=d, Hour=h) for d in ("Mon", "Tue") for h in hours])

    name, sets = "TeacherOccupiesMaxSetsOfTimeSlotsFromSelection", list(map(slots, sets))
    few = constraint(
        name, Teacher="ana", Selected_Set_of_Time_Slots=sets, Maximum_Number_of_Occupied_Sets=2
    )
    school = read_school(fet(few))
    courses = [replace(c, load=2, lengths=(2,)) if c.id[-1] == "4" else c for c in school.courses]
    assert bool(solved(replace(school, courses=tuple(courses)))) == possible


def test_wishes_cost_what_fet_counts(fet):
    slot = tags(Preferred_Starting_Day="Mon", Preferred_Starting_Hour=1)
    starts = {"Number_of_Preferred_Starting_Times": 1, "Preferred_Starting_Time": slot}
    wishes = (
        min_days(95, [1, 2, 3], "false").replace("<MinDays>1", "<MinDays>2")
        + constraint("ActivityPreferredStartingTimes", 80, Activity_Id=4, **starts)
        + constraint("TwoActivitiesConsecutive", 70, First_Activity_Id=1, Second_Activity_Id=2)
    )
    school = read_school(fet(wishes.replace("<Activity_Id>3", "<Activity_Id>5")))
    courses = [replace(c, load=2, lengths=(2,)) if c.id[-1] == "4" else c for c in school.courses]
    school = replace(school, courses=tuple(courses))
    places = ("Mon", "1", 1), ("Mon", "3", 1), ("Tue", "1", 1), ("Tue", "2", 2)
    timetable = tuple(Lesson(f"activity {n}", *place) for n, place in enumerate(places, 1))
    assert check_timetable(school, timetable).cost == 2 * 95 + 80 + 70
    assert soft_conflicts(school, timetable) == pytest.approx(3.4)


def test_a_rule_that_a_wish_brings_says_so(fet):
    school = read_school(fet(min_days(95, [1, 2, 3], "false")))
    assert "under any minimum-days rule, even a wish" in school.rules[1].text(school)


def test_a_cycle_of_weeks_and_an_open_teacher_are_refused_by_name(fet, tmp_path):
    school = read_school(fet())
    first = replace(school.courses[0], teachers=(), candidates=("ana", " Ana"))
    for cause, changed in {
        "no cycle of weeks, such as A and B": {"week": replace(school.week, weeks=("A", "B"))},
        "cannot choose the teacher of 6A's Art": {"courses": (first, *school.courses[1:])},
    }.items():
        with pytest.raises(InputError, match=cause):
            write_school(replace(school, **changed), tmp_path / "out.fet")


def test_a_second_unavailability_joins_the_first_because_fet_would_skip_it(fet):
    more = Unavailable(id="new", scope=Scope(teachers=("ana",)), times=(Time("Tue", "3"),))
    school, _ = rewritten(fet(away("ana", ("Mon", 1))), lambda rules: more)
    assert [rule.times for rule in school.rules] == [(("Mon", "1"), ("Tue", "3"))]
    warnings = []
    read_school(fet(away("ana", ("Mon", 1)) + away("ana", ("Tue", 3))), warnings=warnings)
    assert [remark.source for remark in warnings] == ["time 3"]


@pytest.mark.parametrize(("version", "day"), [("6.8.5", "<Preferred_Day>"), ("7.8.3", "<Day>")])
def test_a_locked_timetable_is_read_back_and_spelled_as_the_file_is(fet, version, day):
    path = fet(space=constraint("SubjectPreferredRoom", Subject="Art", Room="V"), version=version)
    school, out = read_school(path), path.with_name("locked.fet")
    timetable = solved(school)
    write_school(school, out, original=path, timetable=timetable)
    assert day in out.read_text().partition("<Time_Constraints_List>")[2]
    again = read_timetable(out, school)
    assert check_timetable(school, again).valid
    assert {lesson[:5] for lesson in again} == {lesson[:5] for lesson in timetable}


def test_what_fet_cannot_say_is_refused_or_for_a_wish_named(fet, tmp_path):
    school, rule = read_school(fet()), Sessions(id="two sessions", most=2)
    with pytest.raises(InputError, match="two sessions: FET has no constraint"):
        write_school(with_rule(school, rule), tmp_path / "out.fet")
    assert not (tmp_path / "out.fet").exists()
    warnings, wish = [], replace(rule, priority=Priority.WISH)
    write_school(with_rule(school, wish), tmp_path / "out.fet", warnings=warnings)
    assert [remark.source for remark in warnings] == ["two sessions"]
