import random
from dataclasses import replace

import pytest

from core.rules import KINDS
from core.rules.in_force import hard_rules
from core.school import Course, SchoolClass, Teacher
from core.search.effort import Effort, Status
from core.search.timetable import search
from relax.conflicts import subschools
from relax.conflicts.refuting import blame
from relax.conflicts.subschools import refuted_near, refuted_somewhere
from tests.relax.jobs import case
from tests.tiny import possible, ruled_school


@pytest.mark.parametrize("seed", range(4))
def test_what_a_subschool_refutes_is_impossible_by_brute_force(seed, monkeypatch):
    monkeypatch.setattr(subschools, "SUBSCHOOLS", (1, 2))
    monkeypatch.setattr(subschools, "SUBSCHOOL_SHARE", 1)
    rng, refuted = random.Random(seed), 0
    for _ in range(40):
        school = ruled_school(rng, KINDS, 3)
        rules = hard_rules(school)
        near = refuted_near(school, rules, [rng.choice(rules)])
        for proof in filter(None, (near, refuted_somewhere(school, rules, Effort()))):
            refuted += 1
            assert not possible(school, proof.rules)
    assert refuted > 10


def with_an_annex(school, classes):
    """Many more classes, listed first, in a ring of shared teachers."""
    names = [f"annex {n}" for n in range(classes)]
    courses = [
        Course(f"{name} {step}", (names[n - step],), (name,), load=1)
        for n, name in enumerate(names)
        for step in range(5)
    ]
    return replace(
        school,
        teachers=(*school.teachers, *map(Teacher, names)),
        classes=(*school.classes, *map(SchoolClass, names)),
        courses=(*courses, *school.courses),
    )


def test_a_conflict_that_no_count_shows_is_blamed_on_its_subschool_of_a_large_school():
    small = case("didactic-unbroken.deck")
    school = with_an_annex(small, 130)
    proof = blame(school, hard_rules(school), Effort(jobs=1))
    courses = {name for rule in proof.rules for name in rule.concerns(school)}
    assert courses <= small.taught.keys()
    assert search(small, proof.rules, Effort(jobs=1)).status is Status.INFEASIBLE
