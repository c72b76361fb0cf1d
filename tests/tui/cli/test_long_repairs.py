"""How `relax` words and keeps what a search gives it. The search here is a script."""

import os
import signal
import threading
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from core.formats import read_school
from core.rules.in_force import in_force
from core.search.effort import Progress, Status
from relax.answers import Answer, Change, Repair
from relax.repairs import plan
from tests.schools import THURSDAY, day_off, small_school
from tui.cli import streams

SCHOOL = read_school(THURSDAY)
RULES = {rule.source: rule for rule in in_force(SCHOOL)}


def dropping(*sources):
    return Repair(tuple(map(drop, sources)), (), optimal=False)


def drop(source):
    rule, teacher = RULES[source], source.split()[1]
    return Change(rule, replace(rule, on=False), "drop", "Drop", 2, (teacher,))


def of_teacher(teacher, n):
    return [source for source in RULES if source.startswith(f"LI {teacher}")][:n]


LONG = [*of_teacher("P02", 2), *of_teacher("P01", 3)]


@pytest.fixture
def answering(monkeypatch):
    return lambda answer: monkeypatch.setattr(plan, "find_repairs", lambda *_, **__: [answer])


def test_a_long_repair_is_grouped_by_person_and_the_next_by_its_difference(folga, answering):
    repairs = dropping(*LONG), dropping(*LONG[1:], "FB P01")
    answering(Answer(Status.INFEASIBLE, repairs=repairs, change_bound=3, pain_bound=6))
    result = folga("relax", THURSDAY)
    assert result.code == 0
    assert result.out.split("checked timetable\n")[1].splitlines() == [
        "  1. 5 changes; at least 3 are unavoidable.",
        "     JOSE (P01)",
        *(f"       • Drop [{source}]" for source in LONG[2:]),
        f"     {SCHOOL.teacher['P02'].name}",
        *(f"       • Drop [{source}]" for source in LONG[:2]),
        "     A better repair may exist. This one's pain is 10; none has less than 6.",
        "  2. 5 changes: as in 1, but",
        f"     • Not needed: Drop [{LONG[0]}]",
        "     • Drop [FB P01]",
    ]
    assert "pelo menos 3 são inevitáveis" in folga("relax", THURSDAY, "--lang", "pt-BR").out


def test_a_very_different_alternative_is_told_by_who_gives_way(folga, answering):
    other = dropping(*of_teacher("P01", 1), *of_teacher("P07", 4))
    answering(Answer(Status.INFEASIBLE, repairs=(dropping(*LONG), other)))
    assert folga("relax", THURSDAY).words.endswith(
        "• Nothing changes for AMBROSIO. • Something changes for AMARILDO too."
        " • 4 changes are different. --full lists them."
    )
    assert folga("relax", THURSDAY, "--full").out.count("[LI P07") == 4


def test_the_bound_counts_changes_under_fewest(folga, answering):
    answering(Answer(Status.INFEASIBLE, repairs=(dropping(*LONG),), change_bound=3, pain_bound=6))
    assert folga("relax", THURSDAY, "--json").json["pain_bound"] == 6
    assert folga("relax", THURSDAY, "--json", "--fewest").json["pain_bound"] == 3


def test_a_repair_of_an_undecided_school_is_a_success(folga, answering):
    answering(Answer(repairs=(dropping(*LONG[:3]),)))
    plain, scripted = folga("relax", THURSDAY), folga("relax", THURSDAY, "--json")
    assert (plain.code, scripted.code, scripted.json["status"]) == (0, 0, "unknown")
    assert "not shown to be impossible, but with these 3 changes here is a timetable" in plain.words


def test_changes_to_courses_have_their_own_heading(folga, answering):
    split = replace(drop("FB P01"), text="Split", course=SCHOOL.courses[0])
    answering(Answer(Status.INFEASIBLE, repairs=(dropping("FB P01"), Repair((split,), (), False))))
    rules, courses = folga("relax", THURSDAY).out.split("Ways out that change a course")
    assert "1. Drop" in rules and "2. Split" in courses


@pytest.mark.parametrize("stop", ["Ctrl+C", "memory"])
def test_a_stopped_relax_gives_and_writes_its_best_repair(folga, monkeypatch, stop):
    def endless(school, effort, real=plan.find_repairs, **options):
        yield from real(school, effort, **options)
        yield Progress("still searching")
        held = b"x" * (2**20 * limit if stop == "memory" else 0)
        threading.Event().wait(60 + len(held))

    def interrupt(line):
        if stop == "Ctrl+C" and "still searching" in line:
            os.kill(os.getpid(), signal.SIGINT)

    limit = (psutil.Process().memory_info().rss >> 20) + 100
    monkeypatch.setattr(plan, "find_repairs", endless)
    monkeypatch.setattr(streams, "show_progress", interrupt)
    school = small_school({"Maths": 3}, day_off("Mon"))
    result = folga("relax", school, "-o", "out.toml", "--json", "--memory-limit", limit)
    assert result.code == (130 if stop == "Ctrl+C" else 0)
    assert result.json["repairs"][0]["changes"][0]["text"] in Path("out.toml").read_text("utf-8")
    assert (f"limit of {limit} MB" in result.json.get("stopped", "")) == (stop == "memory")
