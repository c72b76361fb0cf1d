from dataclasses import replace

from core.rules import Scope
from core.rules.availability import Pin
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.spread import Blocks
from core.school import Course, School, SchoolClass, Teacher, Time, Week
from relax.review.critique import critique
from relax.review.heat import heat_map
from tests.relax.jobs import sample

ANA = Scope(teachers=("Ana",))
SCHOOL = School(
    Week(("Mon", "Tue"), ("1", "2", "3")),
    teachers=(Teacher("Ana"), Teacher("Bia"), Teacher("Eva")),
    classes=(SchoolClass("A"), SchoolClass("B")),
    courses=(Course("a", ("Ana",), ("A",), "Art", 2), Course("b", ("Bia",), ("A",), "Maths", 2)),
)


def texts(remarks):
    return [remark.text for remark in remarks]


def test_a_sound_school_has_nothing_to_say():
    assert (critique(SCHOOL).broken, critique(SCHOOL).warnings) == ((), ())


def test_each_overloaded_teacher_and_class_is_named_once():
    more = Course("c", ("Ana",), ("B",), load=5), Course("d", ("Eva",), ("A",), load=3)
    assert texts(critique(replace(SCHOOL, courses=SCHOOL.courses + more)).broken) == [
        "Ana needs 7 periods a week, but can have at most 6.",
        "A needs 7 periods a week, but can have at most 6.",
    ]


def test_clashing_pins():
    pins = tuple(Pin(id=f"p{c}", scope=Scope(courses=(c,)), time=Time("Mon", "1")) for c in "ab")
    ((source, text),) = critique(replace(SCHOOL, rules=pins)).broken
    assert source == "pb"
    assert "A's Maths with Bia has a lesson pinned on Monday in period 1" in text
    assert "A's Art with Ana has a lesson pinned on Monday in period 1" in text


def test_an_impossible_double():
    rules = Blocks(id="double", scope=ANA, least=1), DailyLimit(id="one", scope=ANA, most=1)
    (conflict,) = critique(replace(SCHOOL, rules=rules)).conflicts
    assert {rule.id for rule in conflict.rules} == {"double", "one"}


def test_needless_rules_and_a_contract_are_only_warnings():
    limit = DailyLimit(id="two", scope=ANA, most=2)
    nobody = replace(limit, id="nobody", scope=Scope(teachers=("Eva",)))
    rules = limit, replace(limit, id="again"), replace(limit, id="loose", most=3), nobody
    teachers = Teacher("Ana", contract=1), *SCHOOL.teachers[1:]
    found = critique(replace(SCHOOL, rules=rules, teachers=teachers))
    assert found.broken == ()
    assert [remark.source for remark in found.warnings] == ["again", "loose", "nobody", "Ana"]


def test_the_tight_spots_of_a_possible_school():
    courses = SCHOOL.courses[0], replace(SCHOOL.courses[1], load=4)
    limit = DailyLimit(id="two", scope=Scope(teachers=("Bia",)), most=2)
    once = DailyLimit(id="one", scope=ANA, most=1, periods=("1", "2", "3"))
    found = critique(replace(SCHOOL, courses=courses, rules=(limit, once)))
    assert found.broken == ()
    assert "Monday has no slack for A." in texts(found.warnings)
    assert any(text.startswith("Bia has no slack: 4 lessons") for text in texts(found.warnings))


def test_the_heat_map_marks_the_day_that_falls_short():
    heat = heat_map(sample("polivalente-thursday"))
    assert {time.day for time, cell in heat.items() if cell.state == "short"} == {"QUI"}
    assert heat[Time("QUI", "1H")].needed == 8
    assert all(cell.state != "short" for cell in heat_map(sample("polivalente")).values())


def test_an_overfull_week_is_short_only_where_nobody_is_in():
    courses = tuple(replace(course, load=3) for course in SCHOOL.courses)
    off = DayOff(id="off", scope=Scope(teachers=("Ana", "Bia")), days=("Mon",))
    heat = heat_map(replace(SCHOOL, courses=courses, rules=(off,)))
    assert {time.day for time, cell in heat.items() if cell.state == "short"} == {"Mon"}
