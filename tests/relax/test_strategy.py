import pickle
from dataclasses import replace

from core.check.checker import check_timetable
from core.rules import Scope
from core.rules.availability import Pin, Unavailable
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules
from core.school import Course, Priority, School, SchoolClass, Teacher, ThesisOptions, Time, Week
from core.search.effort import Status
from relax.days_off import fixed_beforehand
from relax.strategy import Strategy
from relax.verdict import decide
from tests.relax.jobs import case, last, sample

ANA, BIA = Scope(teachers=("Ana",)), Scope(teachers=("Bia",))


def walk(state):
    """The steps taken by default, and the last state."""
    steps = []
    while not state.done:
        finding = last(Strategy.run, pickle.loads(pickle.dumps(state)))
        assert finding.tried
        assert finding.found
        steps.append(int(finding.stage))
        if not finding.options:
            break
        state = finding.options[0].next
    if state.done:
        assert check_timetable(state.school, state.school.timetable).valid
    return steps, state


def two_days(ana, bia, *rules):
    return School(
        Week(("Mon", "Tue"), ("1", "2")),
        teachers=(Teacher("Ana"), Teacher("Bia")),
        classes=(SchoolClass("A"),),
        courses=(Course("a", ("Ana",), ("A",), load=ana), Course("b", ("Bia",), ("A",), load=bia)),
        rules=rules,
    )


def test_a_possible_school_gets_everything_back():
    school = sample("didactic")
    steps, state = walk(Strategy.start(school))
    assert steps == [1, 2, 3, 7]
    assert (state.school.rules, state.school.concessions) == (school.rules, ())


def test_what_cannot_come_back_is_logged_as_a_concession():
    _, state = walk(Strategy.start(case("polivalente-several.deck")))
    assert [concession.action for concession in state.school.concessions] == ["move", "move"]
    assert all(concession.why for concession in state.school.concessions)


def test_step_1_sets_aside_what_flow_relaxes_and_the_operator_can_overrule_it():
    state = Strategy.start(sample("didactic"))
    assert {name[:2] for name in state.aside} == {"LI", "DU", "DI"}
    marked = state.toggled("LI P01 T1").toggled("FB P01").toggled("CH P01 T1")
    assert marked.aside == state.aside - {"LI P01 T1"} | {"FB P01"}


def test_step_5_moves_a_pin():
    pins = (Pin(id=f"pin {n}", scope=s, time=Time("Mon", "1")) for n, s in enumerate((ANA, BIA)))
    steps, state = walk(Strategy.start(two_days(2, 2, *pins)))
    assert steps == [1, 2, 3, 4, 5, 4, 7]
    assert [concession.action for concession in state.school.concessions] == ["move"]


def test_step_6_offers_what_must_give_or_ends():
    steps, state = walk(Strategy.start(two_days(3, 1, DayOff(id="off", scope=ANA, days=("Mon",)))))
    assert steps == [1, 2, 3, 4, 5, 6]
    assert [concession.action for concession in state.school.concessions] == ["loosen"]
    steps, state = walk(Strategy.start(two_days(3, 2)))
    assert (steps[-1], state.done) == (6, False)


def test_step_7_weighs_the_wishes():
    monday = (Time("Mon", "1"), Time("Mon", "2"))
    wishes = (
        Unavailable(
            id=f"w{weight}", scope=scope, times=monday, priority=Priority.WISH, weight=weight
        )
        for scope, weight in ((ANA, 1), (BIA, 5))
    )
    _, state = walk(Strategy.start(two_days(2, 2, *wishes)))
    assert check_timetable(state.school, state.school.timetable).cost == 2


def test_aloc_1_fixes_a_free_day_where_most_are_in_and_step_5_sweeps():
    late = Unavailable(id="late", scope=BIA, times=(Time("Mon", "1"),))
    school = two_days(2, 2, DayOff(id="ana", scope=ANA), DayOff(id="bia", scope=BIA), late)
    fixed = [rule.days for rule in fixed_beforehand(school, hard_rules(school))[2:4]]
    assert fixed == [("Mon",), ("Tue",)]
    assert walk(Strategy.start(school, fix_days_off=True))[0] == [1, 2, 3, 4, 5, 4, 7]
    school = replace(school, options=ThesisOptions(fix_days_off=True))
    assert last(decide, school).status is Status.FEASIBLE
