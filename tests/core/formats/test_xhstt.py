import random
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import (
    UnsupportedError,
    read_school,
    read_timetable,
    write_school,
    write_timetable,
)
from core.rules import KINDS, Scope
from core.rules.in_force import hard_rules, wishes
from core.rules.spread import Sessions
from core.rules.tally import Tally
from core.school import Lesson, Priority
from core.search.effort import Effort, Status
from core.search.optimise.anytime import optimise
from core.search.optimise.goal import Goal
from core.search.timetable import search
from tests import xhstt_cases as cases
from tests.support import shared
from tests.tiny import possible, ruled_school
from tests.xhstt_cases import ASSIGN, CLASHES, CURVES, RECORDS, archive, constraint, refs, tags


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "tiny.xml").write_text(text)
        return tmp_path / "tiny.xml"

    return save


def check(path):
    school = read_school(path)
    return check_timetable(school, read_timetable(path, school))


def cut(path):
    school = read_school(path)
    return search(school, hard_rules(school), Effort(jobs=1))


@pytest.mark.parametrize("name", RECORDS)
def test_the_best_solution_in_each_file_costs_its_record(name):
    found = check(shared(f"xhstt/{name}.xml"))
    assert (found.broken, found.cost) == ((), RECORDS[name])


@pytest.mark.parametrize("name", ["BrazilInstance1", "BrazilInstance5", "FI-WP-06", "ZA-LW-09"])
def test_an_instance_written_afresh_prices_the_record_the_same(name, tmp_path):
    school = read_school(path := shared(f"xhstt/{name}.xml"))
    write_timetable(school, read_timetable(path, school), tmp_path / "again.xml")
    found = check(tmp_path / "again.xml")
    assert (found.broken, found.cost) == ((), RECORDS[name])


@pytest.mark.parametrize("kind", cases.KINDS)
def test_each_kind_and_cost_function_costs_what_the_specification_says(kind, saved, tmp_path):
    rng, costs = random.Random(kind), set()
    for turn in range(24):
        case, curve = cases.random_case(rng, kind), list(CURVES)[turn % 3]
        complete = kind != "AssignTime" and turn % 4 > 0
        solution = cases.random_solution(rng, complete)
        wish = constraint(kind, case.text, weight=3, curve=curve)
        path = saved(archive(ASSIGN * complete + wish, solution))
        expected = sum(3 * CURVES[curve](x) for x in case.deviations(solution))
        found = check(path)
        assert (found.broken, found.cost) == ((), expected), path.read_text()
        costs.add(expected)

        school = read_school(path)
        write_timetable(school, read_timetable(path, school), tmp_path / "again.xml")
        if any(start is not None for pieces in solution.values() for _, start in pieces):
            assert check(tmp_path / "again.xml").cost == expected, path.read_text()

        required = constraint(kind, case.text, required=True)
        broken = check(saved(archive(ASSIGN * complete + required, solution))).broken
        assert bool(broken) == bool(expected)
        assert {source for source, _ in broken} <= {"C", "clash", *cases.EVENTS}
    assert len(costs) > 2


@pytest.mark.parametrize("kind", cases.KINDS)
def test_the_optimum_is_proved_and_no_random_solution_beats_it(kind, saved):
    rng = random.Random(kind)
    for curve in CURVES:
        case, placed = cases.random_case(rng, kind), cases.random_case(rng, "AssignTime")
        text = constraint(kind, case.text, curve=curve) + constraint("AssignTime", placed.text, "P")
        school = read_school(saved(archive(text)))
        *_, best = optimise(Goal(school, [], wishes(school)), (), Effort(jobs=1))
        assert best.bound == best.cost == check_timetable(school, best.timetable).cost
        for solution in (cases.random_solution(rng, n % 2) for n in range(50)):
            cost = sum(map(CURVES[curve], case.deviations(solution)))
            assert best.cost <= cost + sum(placed.deviations(solution))


@pytest.mark.parametrize(
    ("function", "cost"), [("SquareSum", 9), ("SumSquares", 5), ("SumSteps", 2)]
)
def test_the_old_cost_functions_price_each_time_group(function, cost, saved):
    body = tags(AppliesTo=refs("Resource", ["Ana"])) + refs("TimeGroup", ["Mo", "Tu"])
    wish = constraint("LimitBusyTimes", body + tags(Minimum=0, Maximum=0), curve=function)
    assert check(saved(archive(wish, {"E1": [(2, 0), (1, 3)]}))).cost == cost


def test_a_preassigned_time_is_kept_filled_in_and_never_contradicted(saved):
    def preassigned(solution):
        text = archive(CLASHES, solution)
        return saved(text.replace("</Duration>", '</Duration><Time Reference="Tu_1"/>', 1))

    lesson = Lesson("E1", "Tu", "Tu_1", 3)
    assert lesson in cut(path := preassigned({})).timetable
    assert read_timetable(path, read_school(path)) == (lesson,)
    with pytest.raises(InputError, match="contradicts"):
        check(preassigned({"E1": [(3, 0)]}))


@pytest.mark.parametrize(
    ("solution", "cause"),
    [
        ({"E1": [(2, 0)]}, "do not add up"),
        ({"E1": [(3, 4)]}, "runs past"),
        ({"E9": [(1, 0)]}, "E9"),
    ],
)
def test_an_invalid_solution_is_refused_unless_it_is_only_a_start(solution, cause, saved):
    school, warnings = read_school(path := saved(archive(ASSIGN, solution))), []
    with pytest.raises(InputError, match=rf"line \d+.*{cause}"):
        read_timetable(path, school)
    read_timetable(path, school, lenient=True, warnings=warnings)
    assert cause in warnings[0].text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<Duration>3<", "<Duration>three<", "whole number"),
        ("<Duration>3<", "<Duration>0<", "between 1 and"),
        ('Reference="Bia"', 'Reference="Bea"', "no Resource “Bea”"),
        ('Event Id="E2"', 'Event Id="E1"', "given twice"),
        (">Linear<", ">Cubic<", "Cubic"),
        ("<Required>true</Required>", "", "has no “Required”"),
    ],
)
def test_a_fault_names_its_line(old, new, cause, saved):
    with pytest.raises(InputError, match=rf"tiny.xml, line \d+: .*{cause}"):
        read_school(saved(archive(ASSIGN).replace(old, new)))


def test_a_slot_that_nothing_can_fill_and_an_unknown_constraint_are_unsupported(saved):
    text = archive(ASSIGN + constraint("Moon", "", "Soft") + constraint("Moon", "", "Hard", True))
    fill = constraint(
        "AssignResource", tags(AppliesTo=refs("Event", ["E2"]), Role="Teacher"), "Fill", True
    )
    text = text.replace("</Constraints>", f"{fill}</Constraints>")
    path = saved(text.replace('<Resource Reference="Bia">', "<Resource>"))
    with pytest.raises(UnsupportedError) as raised:
        read_school(path)
    assert [source for source, _ in raised.value.remarks] == ["E2", "Hard"]
    assert read_school(path, ignore_unsupported=True).unsupported_wishes[0].source == "Soft"


def test_the_school_holds_nothing_of_the_solutions_beside_it(saved):
    solved = read_school(saved(archive(ASSIGN, cases.random_solution(random.Random(0), True))))
    assert solved == read_school(saved(archive(ASSIGN)))


def test_a_solution_goes_beside_the_instance_as_it_came(saved, tmp_path):
    path, out = saved(archive(ASSIGN + CLASHES)), tmp_path / "solved.xml"
    write_timetable(read_school(path), cut(path).timetable, out, original=path)
    was, now = (ElementTree.parse(p).find("Instances").iter() for p in (path, out))
    assert [(e.tag, e.attrib) for e in was] == [(e.tag, e.attrib) for e in now]
    assert check(out).valid


@pytest.mark.parametrize("name", ["didactic", "polivalente"])
def test_a_deck_and_its_archive_have_the_same_timetables(name, tmp_path):
    school = read_school(shared(f"thesis/{name}.deck"))
    ours = search(school, hard_rules(school), Effort(jobs=1)).timetable
    write_timetable(school, ours, path := tmp_path / "school.xml")
    assert check(path).valid
    found = cut(path).timetable
    theirs = tuple(lesson._replace(period=lesson.period.partition("_")[2]) for lesson in found)
    assert check_timetable(school, theirs).valid


def test_whatever_is_written_is_as_possible_as_the_school(tmp_path):
    verdicts = []
    for kind in sorted(KINDS):
        for seed in range(10 if kind == "day_off" else 4):
            school = ruled_school(random.Random(f"{kind} {seed}"), [kind], 2)
            try:
                write_school(school, tmp_path / "school.xml")
            except InputError:
                continue
            verdicts.append(cut(tmp_path / "school.xml").status is Status.FEASIBLE)
            assert verdicts[-1] == possible(school), school
    assert min(verdicts.count(True), verdicts.count(False)) > 15


def test_a_rule_that_xhstt_cannot_say_is_refused_and_a_wish_is_named(saved, tmp_path):
    school, warnings = read_school(saved(archive(ASSIGN))), []
    rule = Sessions(id="twice", scope=Scope(teachers=("Ana",)), least=2)
    with pytest.raises(InputError, match="twice: XHSTT cannot say"):
        write_school(replace(school, rules=(rule,)), tmp_path / "out.xml")
    wishing = replace(school, rules=(replace(rule, priority=Priority.WISH),))
    write_school(wishing, tmp_path / "out.xml", warnings=warnings)
    assert [source for source, _ in warnings] == ["twice"]


def test_no_upper_limit_is_written_as_one_that_nothing_reaches(saved, tmp_path):
    rule = Tally(id="work", scope=Scope(teachers=("Ana",)), amount=20_000, least=1)
    write_school(replace(read_school(saved(archive(ASSIGN))), rules=(rule,)), tmp_path / "out.xml")
    assert cut(tmp_path / "out.xml").status is Status.FEASIBLE
