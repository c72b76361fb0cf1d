"""All the conflicts at once, and a drawn week where no count tells one."""

import random
import textwrap
from dataclasses import replace

from core.formats.toml import loads
from core.proofs import shortages
from core.proofs.separate import blamed, is_load, separate_shortages
from core.rules import KINDS, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.school import Course, School, Teacher, Week
from core.search.effort import Effort
from relax.answers import Answer
from relax.conflicts.oracle import Oracle, Proof
from relax.conflicts.rule_groups import cores, without_groups
from relax.explain import explain, inventory
from relax.reasons.inventory import folded
from tests.relax.jobs import case, last
from tests.tiny import ruled_school

WEEK = Week(("Mon", "Tue", "Wed"), ("1", "2", "3", "4"))
LOADS = {"Ana": 7, "Bia": 9, "Caio": 6, "Davi": 8, "Eva": 7}


def staff_room():
    """With the break, two days hold 6 lessons. Only Caio's fit."""
    rules = [WorkingDays(id=t, scope=Scope(teachers=(t,)), most=2) for t in list(LOADS)[:4]]
    rules += [
        Unavailable(id="break", times=tuple(t for t in WEEK.times if t.period == "3")),
        Unavailable(id="away", scope=Scope(teachers=("Eva",)), times=WEEK.times[1:6]),
    ]
    courses = tuple(Course(f"{t}'s", (t,), load=n) for t, n in LOADS.items())
    return School(WEEK, teachers=tuple(map(Teacher, LOADS)), courses=courses, rules=tuple(rules))


def test_like_conflicts_are_folded_with_the_worst_first_though_all_share_the_break():
    days, periods = folded(inventory(staff_room()))
    assert days.title == "3 teachers have fewer days than their lessons need"
    assert days.rows == (
        (0, "Bia: needs 9 periods, has 6 (3 short)"),
        (1, "Davi: needs 8 periods, has 6 (2 short)"),
        (2, "Ana: needs 7 periods, has 6 (1 short)"),
    )
    assert periods.rows == ((3, "Eva: needs 7 periods, has 5 (2 short)"),)


def test_one_conflict_says_how_many_more_there_are_and_mending_shortens_the_list():
    school = staff_room()
    assert last(explain, school).further == 3
    mended = replace(school, rules=tuple(rule for rule in school.rules if rule.id != "Bia"))
    assert (len(inventory(mended)), last(explain, mended).further) == (3, 2)


def test_the_whole_inventory_is_the_first_answer_and_then_becomes_minimal():
    events = explain(staff_room(), Effort(jobs=1), every=True)
    first, *_, final = (event for event in events if isinstance(event, Answer))
    assert [c.reason for c in first.conflicts] == [c.reason for c in final.conflicts]
    assert [c.minimal for c in final.conflicts] == [True] * 4
    assert final.notes == ("Without the rules above, the rest of the school is possible.",)


def test_proofs_for_a_bound_share_nothing_but_loads():
    school = staff_room()
    proofs = (trimmed for _, trimmed in separate_shortages(school, hard_rules(school)))
    names = [rule.id for proof in proofs for rule in proof.rules if not isinstance(rule, Load)]
    assert "Bia" in names
    assert len(names) == len(set(names))


def test_no_count_fails_once_the_separate_shortages_are_set_aside():
    """Counting goes on from the round that failed, so the rounds before must stay satisfied."""
    several = 0
    for seed in range(300):
        school = ruled_school(random.Random(seed), KINDS, 6)
        rules = hard_rules(school)
        found = [trimmed for _, trimmed in separate_shortages(school, rules)]
        aside = {rule.id for shortage in found for rule in blamed(shortage.rules, is_load)}
        assert not shortages(school, [rule for rule in rules if rule.id not in aside]), seed
        several += len({shortage.round for shortage in found}) > 1
    assert several > 10


NO_COUNT = """
format = 1
teachers = ["Ana"]
courses = [
  {id = "lab", teacher = "Ana", subject = "Lab", lengths = [1]},
  {id = "talk", teacher = "Ana", subject = "Talk", lengths = [1]},
]
rules = [
  {kind = "kept_to", course = "lab", times = ["Mon 3"]},
  {kind = "order", first = ["lab"], then = ["talk"]},
  {kind = "unavailable", teacher = "Ana", times = ["Mon 4", "Tue"]},
]
week = {days = ["Mon", "Tue"], periods = 4}
"""


def test_where_no_count_tells_it_the_week_shows_what_keeps_a_lesson_out():
    reason = last(explain, loads(NO_COUNT)).conflicts[0].reason
    assert reason.headline == "The rules for Ana cannot hold together."
    assert reason.paragraphs[2].startswith("b) Lab with Ana (lab) comes earlier in the week")
    assert reason.paragraphs[3].startswith("c) Ana is unavailable")
    assert "leaves out a lesson of Talk with Ana" in reason.paragraphs[-1]
    assert reason.drawing == (" 1 2 3 4", " b b ■ c  Monday", " c c c c  Tuesday")
    assert sum(len(textwrap.wrap(text, 76)) for text in reason.paragraphs) <= 15


def test_cores_and_groups_leave_far_fewer_rules_that_still_cannot_hold():
    school = case("didactic-unbroken.deck")
    rules = tuple(hard_rules(school))
    for step in (cores, without_groups):
        *_, fewer = step(school, rules, Effort())
        assert len(fewer) < len(rules) * 2 / 3
        assert isinstance(Oracle(school, (), fewer).by_sat((), 100_000), Proof)
