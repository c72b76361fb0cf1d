import datetime
import random
import re
from dataclasses import fields, replace
from pathlib import Path

import pytest

from core.edit.editing import rename
from core.formats import read_school, write_school
from core.formats.toml import dumps, loads
from core.rules import KINDS, Scope
from core.rules.days_off import DayOff
from core.rules.load import Load
from core.school import Bell, Lesson, Priority, School, Time, Version, Who
from tests.fuzz import SAMPLES
from tests.tiny import ruled_school

FROZEN = Path(__file__).with_name("format-1.toml")
HEAD = """format = 1
teachers = ["Ana", "Bruno"]
classes = ["6A"]
[week]
days = ["Mon", "Tue", "Wed"]
periods = 4
[[course]]
teacher = "Ana"
class = "6A"
subject = "Maths"
load = 3
"""


def rule(**keys):
    return "[[rule]]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items())


def test_a_file_of_format_1_means_what_it_always_did():
    school = read_school(FROZEN, ignore_unsupported=True)
    assert [f.name for f in fields(School) if not getattr(school, f.name)] == [
        "versions",
        "only_week",
    ]
    assert school.week.periods_of("Sat") == ("1", "2")
    assert school.week.bells == (Bell("1", datetime.time(7, 30), datetime.time(8, 20)),)
    assert [(c.id, c.load) for c in school.courses] == [("Ana 6A Maths", 3), ("lab", 3)]
    assert school.rules[0] == DayOff(
        id="day_off Ana", scope=Scope(teachers=("Ana",)), days=("Tue",), open=(Time("Tue", "3"),)
    )
    assert school.rules[1].scope == Scope(each="teacher", but=("Ana",))
    assert (school.rules[1].priority, school.rules[1].on) == (Priority.WISH, False)
    assert school.concessions[0].rule.days == ("Mon",)
    assert school.timetable == (Lesson("lab", "Mon", "1", 2, "Both", ("Lab",)),)
    assert (school.kind_pain, school.teacher_pain) == ((("day_off", 2),), (("Ana", 0.5),))
    assert school.may_clash == (Who("room", "Lab"),)
    assert loads(dumps(school)) == school


def test_a_file_of_format_2_means_what_it_always_did():
    school = read_school(FROZEN.with_name("format-2.toml"))
    maths, art, lab, choir = school.courses
    assert school.week.weeks == ("A", "B")
    assert (maths.open, art.candidates, art.cycle) == (True, ("Bruno",), "one")
    assert (lab.cycle, choir.weeks) == ("spread", ("B",))
    assert [rule.kind for rule in school.rules] == ["workload", "day_off", "same_teacher"]
    assert (school.rules[1].scope.weeks, school.rules[1].request) == (("A",), True)
    given = (school.course[lesson.course] for lesson in school.timetable[:2])
    assert [(c.teachers, c.weeks) for c in given] == [(("Bruno",), ()), (("Bruno",), ("A",))]
    (old,) = school.versions
    assert (old.name, old.date) == ("Last year", datetime.date(2026, 2, 1))
    assert (old.school.week.halves, old.school.week.terms) == (True, 2)
    assert old.school.timetable == (Lesson("Ana 5A", "Mon pm", "1"),)
    assert loads(dumps(school)) == school


def test_only_a_school_that_needs_it_is_saved_as_format_2():
    school = loads(HEAD + rule(kind="day_off"))
    (course,), (day_off,) = school.courses, school.rules
    assert "format = 1" in dumps(school)
    for change in [
        {"week": replace(school.week, weeks=("A", "B"))},
        {"courses": (replace(course, open=True),)},
        {"rules": (replace(day_off, request=True),)},
        {"rules": (KINDS["workload"](id="w"),)},
        {"versions": (Version("v", datetime.date(2026, 1, 1), school),)},
    ]:
        assert "format = 2" in dumps(replace(school, **change))


def test_a_version_keeps_any_name_and_its_own_faults_are_named(refusal):
    old = rename(loads(HEAD), "teacher", "Ana", "A''''n\\a\n#")
    school = replace(loads(HEAD), versions=(Version("v", datetime.date(2026, 1, 1), old),))
    text = dumps(school)
    assert loads(text) == school == loads(dumps(school, text))
    broken = text.replace('class = "6A"', 'class = "7A"').replace("7A", "6A", 1)
    assert re.match(
        r"line \d+: In this version, line \d+: There is no class", refusal(".toml", broken)
    )


def test_an_unquoted_name_keeps_its_spelling():
    text = HEAD.replace('["6A"]', "[1.10, 1.1, 3e2, 5_1, 51, +2, 0x1F]").replace('"6A"', "1.10")
    school = loads(text.replace("load = 3", 'load = 1_0\nweight = 1e3\nnote = "5_1" # 5_1'))
    assert list(school.school_class) == ["1.10", "1.1", "3e2", "5_1", "51", "+2", "0x1F"]
    (course,) = school.courses
    assert (course.classes, course.load, course.weight, course.note) == (("1.10",), 10, 1000, "5_1")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Mon", "Mon1 Mon2 Mon3 Mon4"),
        ("terça-feira 2-3", "Tue2 Tue3"),
        ("WEDNESDAY 1, 3–4", "Wed1 Wed3 Wed4"),
        ("Mon-Tue 4", "Mon4 Tue4"),
        ("* 1", "Mon1 Tue1 Wed1"),
    ],
)
def test_times_are_short_to_type(typed, meant):
    (only,) = loads(HEAD + rule(kind="unavailable", times=[typed])).rules
    assert " ".join(map("".join, only.times)) == meant


def test_what_a_rule_lists_twice_counts_once():
    text = HEAD + 'tags = ["x"]\n' + rule(kind="tag_variety", among=["x", "X"], most=1)
    text += rule(kind="day_off", days=["Mon", "seg"], open=["Mon 1-2", "Mon 2"])
    variety, day_off = loads(text).rules
    assert (variety.among, day_off.days, len(day_off.open)) == (("x",), ("Mon",), 2)


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_every_kind_is_read_as_it_was_written(kind):
    for seed in range(5):
        school = ruled_school(random.Random(seed), [kind], 2)
        assert loads(dumps(school)) == school


def test_a_rule_without_an_id_keeps_the_one_it_gets():
    first, second = rule(kind="day_off", teacher="Bruno"), rule(kind="day_off", teacher="Ana")
    assert loads(HEAD + first + second).rules[1] == loads(HEAD + second).rules[0]
    school = loads(HEAD + second * 3)
    assert [r.id for r in school.rules] == ["day_off Ana", "day_off Ana 2", "day_off Ana 3"]
    fewer = replace(school, rules=school.rules[1:])
    assert loads(dumps(fewer, HEAD + second * 3)) == fewer


def test_keys_names_and_numbers_are_read_loosely():
    loose = HEAD.replace('teacher = "Ana"', 'TEACHER = "ANA "').replace("[[course]]", "[[Courses]]")
    loose = loose.replace("load = 3", "Load = 3.0") + rule(Kind="Daily limit", most="2,0")
    assert loads(loose) == loads(HEAD + rule(kind="daily_limit", most=2))


def test_an_exact_name_wins_and_a_loose_one_must_be_unique(refusal):
    twins = HEAD.replace('"Bruno"', '"ANA"')
    assert loads(twins).courses[0].teachers == ("Ana",)
    assert refusal(".toml", twins + rule(kind="day_off", teacher="ana")) == (
        "line 14: “ana” could mean “Ana” or “ANA”."
    )


def test_every_fault_is_listed_with_its_line(refusal):
    text = HEAD.replace("load = 3", "laod = 3") + rule(kind="day_of")
    text += rule(kind="unavailable", teacher="Anna", times=["Mon 7"]) + rule(kind="gaps", most=-1)
    assert refusal(".toml", text).split("\n") == [
        "line 11: The key “laod” means nothing here. Did you mean “load”?",
        "line 7: The key “load” is missing.",
        "line 13: There is no kind of rule “day_of”. Did you mean “day_off”?",
        "line 16: There is no teacher “Anna”. Did you mean “Ana”?",
        "line 17: There is no period “7”. There are: 1, 2, 3, 4.",
        "line 20: “-1” is not a whole number of 0 or more.",
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD.replace("format = 1", "format = 3"), "line 1: This version of Folga reads only"),
        (HEAD.replace("format = 1", ""), "line 1: This is not a school of Folga's"),
        (
            HEAD.replace('= "Maths"', "= Maths"),
            "line 10: “subject = Maths” is not valid TOML. A name",
        ),
        (HEAD.replace('classes = ["6A"]', ""), "line 9: First list them at the top, as in classes"),
        (HEAD + 'note = "cut', "line 12: The file is cut off"),
        (HEAD.replace('"Bruno"', '"Ana"'), "line 2: “Ana” is given twice"),
        (HEAD.replace("load = 3", "load = 3000"), "line 7: “load” must be between 0 and 99"),
        (HEAD.replace("load = 3", "load = " + "9" * 5000), "line 11: .* is too large a number"),
        (HEAD.replace("load = 3", "load = 2.5"), "line 11: “2.5” is not a whole number"),
        (HEAD.replace("load = 3", "load = true"), "line 11: A single name, text or number"),
        (HEAD + "lengths = [2, 2]", "line 7: The lengths add up to 4, but the load is 3"),
        (HEAD.replace("periods = 4", "periods = 99999999"), "line 6: The school is too large"),
        (HEAD.replace("periods = 4", 'periods = 4\nrooms = ["R"]'), "line 7: Move this line up"),
        (
            HEAD + '[[class]]\nid = "Y"\nparts = ["Y"]',
            "line 12: A class cannot be a part of itself",
        ),
        (HEAD + rule(kind="sessions", least=3, most=2), r"line 12: The least \(3\) is more"),
        (HEAD + rule(kind="pin", time="Mon"), "line 14: One period is expected"),
        (
            HEAD + rule(kind="order", first=[], then=["Ana 6A Maths"]),
            "line 12: “first” must name at least one course",
        ),
        (HEAD + rule(kind="load", periods=2), "line 13: There is no kind of rule “load”"),
        (HEAD + rule(kind="pin"), "line 12: The key “time” is missing"),
        (HEAD + rule(kind="unbroken", subject="Math"), "line 14: .* Did you mean “Maths”"),
        (HEAD + rule(kind="unbroken", weight=3), "line 14: A weight needs priority"),
        (HEAD + rule(kind="unbroken", but=["Ana"]), "line 12: Only a rule for each"),
        (HEAD + rule(kind="unbroken", id="a") * 2, "line 15: “a” is given twice"),
        (HEAD + "x = " + "[" * 5000, "line 12: This is nested more than 20"),
        (HEAD + "a." * 50_000 + "a = 1", "line 12: This is nested more than 20"),
        (HEAD + "x = [" + "1," * 700_000 + "]", "The file has more than 600000 values"),
    ],
    ids=lambda value: value[-25:],
)
def test_refusals(refusal, text, message):
    assert re.match(message, refusal(".toml", text))


def test_comments_stay_beside_what_they_were_about(tmp_path):
    path = tmp_path / "school.toml"
    path.write_bytes((SAMPLES / "tiny.toml").read_bytes())
    school = read_school(path)
    off, away, *rest = school.rules
    edited = replace(school, rules=(*rest, replace(away, on=False), replace(off, days=("Mon",))))
    write_school(edited, path, original=path)
    saved = path.read_text(encoding="utf-8")
    assert read_school(path) == edited
    assert saved.startswith("# A tiny, made-up school.")
    assert 'any day would do.\n[[rule]]\nid = "day_off Ana"' in saved
    assert 'priority = "essential"  # The assistant never' in saved
    assert '  { teacher = "Ana", class = "6A", subject = "Maths", load = 5 },' in saved


def test_comments_of_a_file_that_no_longer_reads_are_kept():
    assert "# mine" in dumps(loads(HEAD), HEAD + "[[rule]] # mine\nkind = ")


def test_a_conceded_load_is_kept_and_follows_its_course(read):
    school = read_school(FROZEN, ignore_unsupported=True)
    conceded = replace(school.concessions[0], rule=Load.of(school.courses[0]))
    school = rename(replace(school, concessions=(conceded,)), "course", conceded.rule.id, "new")
    assert school.concessions[0].rule == Load.of(school.course["new"])
    assert loads(dumps(school)) == school
    stray = dumps(replace(school, unsupported=())).replace('{ id = "new"', '{ id = "other"')
    assert read(".toml", stray).concessions == ()
    assert "A load has the id of its one course" in read.warnings[0].text


def test_a_saved_lesson_that_an_edit_made_stale_is_only_a_warning(read):
    lesson = '{course = "%s", day = "Mon", period = 1}'
    lessons = f"[{lesson % 'Ana 6A Maths'}, {lesson % 'gone'}]"
    assert len(read(".toml", f"{HEAD}[timetable]\nlessons = {lessons}").timetable) == 1
    assert read.warnings == [("line 13", "This entry is left out: There is no course “gone”.")]
