"""Every kind's lowering against its checker and brute force. A new kind is covered by itself."""

import pickle
import random
import subprocess
import sys
from dataclasses import FrozenInstanceError, replace

import pytest

from core import i18n
from core.check.checker import check_timetable
from core.check.validate import problems
from core.logic.formula import TRUE
from core.model.model import Model
from core.rules import KINDS
from core.rules.daily import DailyLimit, InARow
from core.rules.in_force import hard_rules, in_force
from core.rules.load import Load
from core.rules.rule import params
from core.rules.view import View
from core.school import Priority
from core.search.effort import Effort, Status
from core.search.sat.solver import Sat
from core.search.timetable import search
from tests.support import ROOT
from tests.tiny import choosing_school, possible, ruled_school, some_timetables

each_kind = pytest.mark.parametrize("kind", sorted(KINDS))


def schools(kind, number, rules=1):
    return (ruled_school(random.Random(f"{kind} {seed}"), [kind], rules) for seed in range(number))


def choosing(kind, number, rules=1):
    return (choosing_school(random.Random(f"{kind} {n}"), [kind], rules) for n in range(number))


def own_rules(school):
    return [rule for rule in in_force(school) if not isinstance(rule, Load)]


def literals(model, timetable):
    """Assumptions that force `timetable`; None if the model has no variables for it."""
    facts, week = model.facts, model.school.week
    wanted = {
        (facts.unit_of[lesson.course], week.slot[lesson.time], lesson.length): lesson.room
        for lesson in timetable
    }
    lits = []
    for unit in facts.units:
        for start in unit.starts:
            key = unit, start.slot, start.length
            lits.append(start.lit if key in wanted else -start.lit)
            room = wanted.pop(key, None)
            if room and room not in start.rooms:
                return None
            lits += [lit if name == room else -lit for name, lit in start.rooms.items()]
    return None if wanted else lits


def missed(count, true):
    def holds(lit):
        return (abs(lit) in true or abs(lit) == TRUE) == (lit > 0)

    total = sum(map(holds, count.lits))
    return all(map(holds, count.when)) * (max(0, count.least - total) + max(0, total - count.most))


@each_kind
def test_the_lowering_misses_by_what_the_checker_measures(kind):
    verdicts = set()
    for school in (*schools(kind, 25), *choosing(kind, 4)):
        rng, rules = random.Random(0), own_rules(school)
        rules += [Load.of(school.course[name]) for name in school.choices]
        model = Model(school, [], in_force(school))
        counts = [model.counts(rule) for rule in rules]
        sat = Sat(model.formula)
        # Only a day off has variables that a timetable leaves free: the day taken, each week.
        hopes = [[sat.guard([c]) for c in each if kind == "day_off"] for each in counts]
        for timetable in some_timetables(rng, school, 40, partial={"c0"}):
            if (forced := literals(model, timetable)) is None:
                continue
            view = View(school, timetable)
            for rule, each, selectors in zip(rules, counts, hopes, strict=True):
                met = [lit for lit in selectors if sat.solve([*forced, lit]).true]
                true = sat.solve([*forced, *met]).true
                deviation = rule.violation(view)
                assert sum(missed(count, true) for count in each) == deviation, (rule, timetable)
                verdicts.add(deviation > 0)
    assert verdicts == {True, False}


@each_kind
def test_search_agrees_with_brute_force(kind):
    for school in schools(kind, 20, rules=2):
        found = search(school, hard_rules(school), Effort(jobs=1))
        assert (found.status is Status.FEASIBLE) == possible(school), school


@pytest.mark.parametrize("seed", range(10))
def test_search_agrees_with_brute_force_on_mixed_kinds(seed):
    rng = random.Random(seed)
    for _ in range(15):
        school = ruled_school(rng, KINDS, 3)
        found = search(school, hard_rules(school), Effort(jobs=1))
        assert (found.status is Status.FEASIBLE) == possible(school), school


@each_kind
def test_a_loosening_keeps_every_timetable_and_only_forbidding_survives_a_lost_lesson(kind):
    for school in schools(kind, 8):
        timetables = list(some_timetables(random.Random(0), school, 40))
        for rule in own_rules(school):
            looser = [step.rule for step in rule.ladder(school) if step.action == "loosen"]
            for timetable in timetables:
                if not rule.deviation(View(school, timetable)):
                    assert check_timetable(school, timetable, looser).valid, rule
                    if rule.only_forbids:
                        assert not rule.deviation(View(school, timetable[1:])), rule


@each_kind
@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_every_rule_and_rung_has_a_sentence(kind, language):
    i18n.set_language(language)
    for school in schools(kind, 15):
        texts = [entry.text(school) for entry in school.rules]
        for rule in own_rules(school):
            texts += [rule.change_text(step.rule, school) for step in rule.ladder(school)]
            assert all(
                step.rule != rule and step.rule.id == rule.id for step in rule.ladder(school)
            )
        assert all(len(text.split()) > 2 and "{" not in text for text in texts), texts


@each_kind
def test_an_empty_list_is_refused_or_understood(kind):
    for school in schools(kind, 3):
        for field in (p for p in params(KINDS[kind]) if type(p.default) is tuple):
            rules = tuple(replace(rule, **{field.name: ()}) for rule in school.rules)
            if not problems(emptied := replace(school, rules=rules)):
                for rule in own_rules(emptied):
                    assert rule.text(emptied)
                    assert all(rule.change_text(s.rule, emptied) for s in rule.ladder(emptied))
                found = search(emptied, hard_rules(emptied), Effort(jobs=1))
                assert (found.status is Status.FEASIBLE) == possible(emptied), emptied


def test_a_wish_for_days_apart_costs_what_two_lessons_lack():
    costs = set()
    for school in schools("days_apart", 30):
        school = school.with_rules(replace(r, priority=Priority.WISH) for r in school.rules)
        for timetable in some_timetables(random.Random(0), school, 10):
            view = View(school, timetable)
            for rule in own_rules(school):
                firsts = [lesson.slots.start for lesson in view.lessons(rule.scope.match(school))]
                crowds = (sum(b.times >> slot & 1 for slot in firsts) for b in rule.bounds(school))
                assert sum(max(0, n - 1) for n in crowds) == rule.violation(view)
                costs.add(rule.violation(view))
    assert {0, 1, 2} <= costs


def test_an_extra_day_off_is_another_day():
    for school in schools("day_off", 60, rules=3):
        same = [replace(rule, scope=school.rules[0].scope) for rule in school.rules]
        school = replace(school, rules=tuple(same))
        found = search(school, hard_rules(school), Effort(jobs=1))
        assert (found.status is Status.FEASIBLE) == possible(school), school


def test_a_rule_is_a_frozen_value():
    rule = DailyLimit(id="r", most=2)
    assert rule == pickle.loads(pickle.dumps(rule)) == replace(DailyLimit(id="r"), most=2)
    assert len({rule, replace(rule), replace(rule, most=3), InARow(id="r", most=2)}) == 3
    assert repr(rule).startswith("DailyLimit(id='r', ") and "most=2" in repr(rule)
    with pytest.raises(FrozenInstanceError):
        rule.most = 3
    with pytest.raises(TypeError, match="least"):
        DailyLimit(id="r", least=1)
    with pytest.raises(TypeError, match="'id'"):
        DailyLimit(most=1)


def test_a_plain_school_loads_no_family_of_rules_that_it_does_not_use():
    code = (
        "import sys; from core.formats import read_school; "
        "read_school('sample_inputs/polivalente-thursday.toml'); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    families = {kind.__module__ for kind in KINDS.values()}.intersection(loaded)
    assert families == {f"core.rules.{n}" for n in ("availability", "daily", "days_off", "spread")}
