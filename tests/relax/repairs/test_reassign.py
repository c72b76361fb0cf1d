from dataclasses import replace

from core.check.checker import check_timetable
from core.edit.editing import put
from core.edit.staffing import with_workload
from core.rules import Scope
from core.rules.availability import KeptTo, Unavailable
from core.rules.daily import DailyLimit
from core.school import Teacher
from relax.repairs.changes import changed
from relax.repairs.handover import handed_over
from relax.repairs.plan import find_repairs
from relax.repairs.reassign import exchanges
from relax.verdict import decide
from tests.relax.year.staff import of, results, school_of


def _crossed(*more):
    """Each of Ana and Bia has the class that comes when she cannot."""
    school = school_of(("Ana", "5A", "Maths", 3), ("Bia", "5B", "Maths", 3), *more)
    late = tuple(time for time in school.week.times if time.period > "2")
    rules = [
        KeptTo(id=f"late {group}", scope=Scope(classes=(group,)), times=late)
        for group in school.school_class
        if group.endswith("A")
    ]
    away = (Unavailable(id=f"away {t}", scope=of(t), times=late) for t in ("Ana", "Caio"))
    return replace(
        school, rules=(*rules, *(r for r in away if r.scope.teachers[0] in school.teacher))
    )


def _repairs(school):
    found = results(exchanges, school, results(decide, school)[-1].conflicts)
    for repair in found:
        assert check_timetable(changed(school, repair.changes), repair.timetable).valid
    return [[change.text for change in repair.changes] for repair in found]


def test_a_swap_that_keeps_the_loads_comes_before_a_handover():
    assert _repairs(_crossed()) == [
        ["Give 5A's Maths to Bia instead of Ana", "Give 5B's Maths to Ana instead of Bia"],
        ["Give 5A's Maths to Bia instead of Ana (load 3 → 6)"],
    ]


def test_only_the_qualified_take_a_class_and_within_their_load():
    school = put(_crossed(), "teacher", [Teacher("Dora", subjects=("Maths",)), Teacher("Eva")])
    school = with_workload(school, "Bia", 0, 2)
    school = put(school, "course", [replace(school.course["Maths 5B"], load=2)])
    assert _repairs(school) == [["Give 5A's Maths to Dora instead of Ana (load 0 → 3)"]]


def test_two_conflicts_take_two_exchanges():
    first = _repairs(_crossed(("Caio", "6A", "Art", 2), ("Dora", "6B", "Art", 2)))[0]
    assert {"5A's Maths to Bia", "6A's Art to Dora"} <= {" ".join(t.split()[1:5]) for t in first}


def test_a_rule_about_the_class_goes_with_it_and_the_teachers_own_stay():
    limit = DailyLimit(id="limit", scope=Scope(teachers=("Ana",), classes=("5A",)))
    after = handed_over(put(_crossed(), "rule", [limit]), ["Maths 5A"], "Ana", "Bia")
    assert [rule.scope.teachers for rule in after.rules] == [(), ("Ana",), ("Bia",)]


def test_an_exchange_takes_the_place_of_the_one_change_that_it_can():
    school = _crossed(("Caio", "6A", "Art", 2))
    repair = results(find_repairs, school, most=1)[-1].repairs[0]
    mixed = results(exchanges, school, (), repair)[0]
    assert [change.action == "reassign" for change in mixed.changes] == [False, True, True]
    assert check_timetable(changed(school, mixed.changes), mixed.timetable).valid
