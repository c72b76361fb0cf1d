"""What aSc and Untis share, and their real exports."""

import random
from collections import Counter
from itertools import combinations

import pytest

from core.errors import InputError
from core.formats import read_school, read_timetable, write_timetable
from core.formats.exports import size
from core.formats.exports.student_groups import clique_cover
from core.school.periods import placed_periods
from tests.exports import DAYS_2008, TWO_WEEKS, asc, figures, lesson, row, untis
from tests.support import shared


@pytest.mark.parametrize(
    ("name", "back"),
    [
        ("asc/poland-2012.xml", "t.xml"),
        ("asc/ukraine-2008.xml", "t.xml"),
        ("untis/hantal", "t.zip"),
    ],
)
def test_real_exports_have_their_figures_and_go_back(name, back, tmp_path):
    school, wanted = read_school(path := shared(name)), figures(name)
    present = Counter(
        (teacher, week, school.week.slot[one.time] + step)
        for one in school.timetable
        for teacher in school.course[one.course].teachers
        for week in school.weeks_of(school.course[one.course])
        for step in range(one.length)
    )
    found = size(school) | {
        "lessons": len(school.courses),
        "placed_periods": placed_periods(school, school.timetable),
        "teacher_clashes": sum(n > 1 for n in present.values()),
    }
    assert {key: found[key] for key in wanted} == wanted
    write_timetable(school, school.timetable, tmp_path / back, original=path)
    assert set(read_timetable(tmp_path / back, school)) == set(school.timetable)


@pytest.mark.parametrize("seed", range(30))
def test_groups_share_a_part_exactly_if_they_overlap(seed):
    rng, items = random.Random(seed), range(9)
    edges = {pair for pair in combinations(items, 2) if rng.random() < seed / 30}
    cliques = clique_cover(items, lambda a, b: (a, b) in edges)
    assert {pair for clique in cliques for pair in combinations(clique, 2)} == edges
    assert {item for clique in cliques for item in clique} == set(items)


def test_ten_divisions_need_few_parts():
    assert len(clique_cover(range(20), lambda a, b: a // 2 != b // 2)) < 20


def mangled(text, rng, pieces):
    for _ in range(rng.randint(1, 3)):
        cuts = [n for n, letter in enumerate(text) if letter in '",']
        n = rng.randrange(len(cuts) - 1)
        text = text[: cuts[n] + 1] + rng.choice(pieces) + text[cuts[n + 1] :]
    return text


def fuzzed(seed, folder):
    rng = random.Random(seed)
    pieces = ["", "0", "1", "2", "-3", "*", "*2", "*1", "99999", "0.5", "10", "0110", "x", "?", "A"]
    if seed % 2:
        lessons = [
            'classids="*1" groupids="*2" teacherids="*1" periodspercard="2" periodsperweek="2"',
            'classids="*2" classroomids="*1,*2" periodsperweek="0.5" weeksdefid="any"',
        ]
        cards = ['lessonid="l1" day="0" period="1"', 'lessonid="l2" day="1" period="2" weeks="10"']
        (path := folder / "s.xml").write_text(
            mangled(asc(lessons, cards, DAYS_2008 + TWO_WEEKS), rng, pieces), "utf-8"
        )
        return path
    files = {
        "gpu1": '1,"6A","Ana","M","R",1,1,,\n2,"6A","Bia","M","R",1,1,,',
        "gpu2": "\n".join(
            [lesson(1, 2, "6A", "Ana", room="R", f12="A"), lesson(2, 1, "6A", "Bia", f12="B")]
        ),
        "gpu3": row(f1="6A", f7=2, f8=4),
        "gpu5": '"R","Room","S",,,,,30\n"S",,"R"',
        "gpu16": '"L","Ana",1,2,-3\n"R","R",2,1,-1\n"K","6A",1,1,3',
    }
    name = rng.choice(list(files))
    files[name] = mangled(files[name], rng, pieces)
    return untis(folder / "u", **{name: [text] for name, text in files.items()})


def test_a_mangled_export_is_read_or_refused(tmp_path, seeds=range(300)):
    outcomes = set()
    for seed in seeds:
        try:
            school = read_school(path := fuzzed(seed, tmp_path), ignore_unsupported=True)
            write_timetable(school, school.timetable, tmp_path / f"t{path.suffix or '.txt'}")
            outcomes.add("read")
        except InputError as error:
            assert all(fault.file for fault in error.faults)
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
