"""Whole schools to FET and back: real ones, the made-up cases, and those of other formats."""

import random
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import Saving, read_school, write_school
from core.formats.fet import reading, writing
from core.rules import KINDS
from core.rules.in_force import hard_rules
from core.search.effort import Effort, Status
from core.search.timetable import search
from tests.fet_judge import example, judge, judge_file, run_fet
from tests.support import shared
from tests.tiny import possible, ruled_school
from tui.cli import main

SAMPLE = [
    "Algeria/Mechanical-Batna_Univ/ET2012-2013-S1.fet",
    "Brazil/1/Brazil.fet",
    "Italy/2007/simple/simpler-Italian.fet",
    "United-Kingdom/Hopwood/Hopwood.fet",
]
CASES = ["short-days", "mornings-only", "thin-period", "two-conflicts"]


def solved(school):
    return search(school, hard_rules(school), Effort(jobs=1))


@pytest.mark.parametrize("name", SAMPLE)
def test_a_real_school_comes_back_unchanged_and_fets_timetable_passes(name, tmp_path):
    path, out = example(name), tmp_path / "out.fet"
    school = read_school(path)
    write_school(school, out, original=path)
    assert out.read_bytes() == path.read_bytes()
    write_school(school, out)
    assert read_school(out) == school
    ruling = run_fet(out, wishes=False, school=school)
    assert ruling.solved
    assert check_timetable(school, ruling.timetable).broken == ()


def test_fet_accepts_our_timetable_for_a_real_school():
    path = example(SAMPLE[0])
    assert judge_file(path, solved(read_school(path)).timetable).solved


@pytest.mark.parametrize("name", ["a-6.28.2", "a-7.8.3", "b-7.5.5"])
def test_files_of_newer_versions_keep_their_meaning(name):
    school = read_school(shared(f"fet/testschule-{name}.fet"))
    assert not school.unsupported_wishes
    assert reading.read(writing.write(school, Saving((), None, [])), []) == school


@pytest.mark.parametrize("name", CASES)
def test_fet_solves_the_repaired_file(name, tmp_path):
    path, out = shared(f"cases/{name}.fet"), tmp_path / "mended.fet"
    assert main(["relax", str(path), "-n", "1", "--jobs", "1", "-o", str(out)]) == 0
    mended = read_school(out)
    assert replace(mended, rules=()) == replace(read_school(path), rules=())
    ruling = run_fet(out, school=mended)
    assert ruling.solved and check_timetable(mended, ruling.timetable).valid


@pytest.mark.parametrize("name", ["thesis/didactic", "thesis/polivalente", "cases/medium-feasible"])
def test_fet_accepts_a_deck_with_our_timetable(name):
    school = read_school(shared(f"{name}.deck"))
    assert judge(school, solved(school).timetable).solved


def test_fets_timetable_for_a_deck_passes():
    school = read_school(shared("thesis/polivalente.deck"))
    ruling = judge(school)
    assert ruling.solved and check_timetable(school, ruling.timetable).valid


@pytest.mark.parametrize("kind", sorted(KINDS))
def test_a_school_is_refused_or_written_with_its_meaning(kind):
    for seed in range(12):
        school = ruled_school(random.Random(f"{kind} {seed}"), [kind], 2)
        found, warnings = solved(school), []
        try:
            data = writing.write(school, Saving(found.timetable, None, warnings))
        except InputError as error:
            assert all("FET" in fault.cause for fault in error.faults)
            continue
        if not warnings:
            assert (solved(reading.read(data, [])).status is Status.FEASIBLE) == possible(school)
        if found.timetable and seed < 4:
            assert judge(school, found.timetable).solved
