"""A count may miss an impossibility, but must never invent one."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from core.model.model import Model
from core.proofs import Depth, rounds, shortages
from core.proofs.flow import SINK, SOURCE, min_cut
from core.proofs.lp import Relaxation
from core.proofs.shortage import Crowded, Overload, TooFewBlocks, TooFewDays, Unfilled
from core.rules import KINDS, Scope
from core.rules.availability import Pin, Unavailable
from core.rules.days_off import DayOff, WorkingDays
from core.rules.in_force import hard_rules
from core.rules.rooms import HeldIn, RoomClosed
from core.rules.sharing import Capacity
from core.rules.spread import DaysApart
from core.school import Course, Room, School, SchoolClass, Teacher, Time, Week
from tests.tiny import choosing_school, possible, ruled_school

COUNTED = [
    *("unavailable", "kept_to", "pin", "day_off", "working_days", "daily_limit", "daily_minimum"),
    *("blocks", "unbroken", "days_apart", "joint", "at_once", "in_a_row"),
]


SHAPES = ["gaps", "idle_periods", "early_start", "in_a_row", "daily_minimum", *COUNTED[:3]]
JOINT = ["same_start", "joint", "held_in", "kept_to"]


@pytest.mark.parametrize(
    ("make", "kinds", "seeds"),
    [
        (ruled_school, COUNTED, 250),
        (ruled_school, [*COUNTED[:3], "held_in", "room_closed"], 250),
        (ruled_school, KINDS, 250),
        (ruled_school, SHAPES, 80),
        (ruled_school, JOINT, 40),
        (choosing_school, [*SHAPES, *JOINT, "workload"], 40),
    ],
)
def test_every_shortage_is_impossible_under_its_own_rules_alone(make, kinds, seeds):
    seen = Counter()
    for seed in range(seeds):
        school = make(random.Random(seed), kinds, 1 + seed % 4)
        found = [s for each in rounds(school, hard_rules(school), Depth.THOROUGH) for s in each]
        for shortage in {s.rules: s for s in found}.values():
            seen[type(shortage)] += 1
            assert not possible(school, shortage.rules), (seed, shortage)
    assert len(seen) >= 3


def test_every_lp_proof_is_impossible_under_its_own_rules_alone():
    proofs = 0
    for seed in range(80):
        school = ruled_school(random.Random(seed), COUNTED, 3)
        rules = hard_rules(school)
        relaxation = Relaxation(Model(school, [], rules), rules)
        for some in (rules, rules[1:], rules[:-1]):
            if (guilty := relaxation.refute(some, 10_000)) is not None:
                proofs += 1
                assert set(guilty) <= set(some)
                assert not possible(school, guilty), seed
    assert proofs > 20


def test_a_flow_undoes_what_first_fit_got_wrong():
    edges = [(SOURCE, "a", 1), (SOURCE, "b", 1), ("a", 1, 1), ("a", 2, 1), ("b", 1, 1)]
    assert not min_cut((*edges, (1, SINK, 1), (2, SINK, 1)))
    assert min_cut((*edges, (1, SINK, 1), (2, SINK, 0))) == {"a", "b", 1, 2}


WEEK = Week(("Mon", "Tue", "Wed"), ("1", "2", "3", "4", "5"))


def school_of(courses, *rules):
    return School(
        WEEK,
        teachers=tuple(Teacher(t) for t in sorted({t for c in courses for t in c.teachers})),
        classes=tuple(SchoolClass(k) for k in sorted({k for c in courses for k in c.classes})),
        rooms=(Room("Lab"), Room("Gym")),
        courses=tuple(courses),
        rules=rules,
    )


def first(school):
    found = shortages(school, hard_rules(school), Depth.THOROUGH)[0]
    return type(found), found.need, found.have


def singles(count, length=1, **fields):
    return [Course(f"a{n}", load=length, lengths=(length,), **fields) for n in range(count)]


def test_a_free_stretch_of_five_holds_two_doubles():
    assert first(school_of(singles(7, 2, teachers=("Ana",)))) == (TooFewBlocks, 7, 6)


def test_other_peoples_pins_take_a_teachers_periods():
    courses = [Course("a", ("Ana",), ("A",), load=8), Course("b", ("Ana",), ("B",), load=7)]
    courses += [Course("c", ("Bia",), ("A",), load=1), Course("d", ("Eva",), ("B",), load=1)]
    pins = (Pin(id=f"p{c}", scope=Scope(courses=(c,)), time=Time("Mon", "1")) for c in "cd")
    assert first(school_of(courses, *pins)) == (Overload, 15, 14)


def test_fewer_days_times_the_length_of_a_day():
    ana = Scope(teachers=("Ana",))
    courses = [Course("a", ("Ana",), load=11)]
    assert first(school_of(courses, WorkingDays(id="w", scope=ana, most=2))) == (Overload, 11, 10)
    assert first(school_of(courses, DayOff(id="d", scope=ana))) == (Overload, 11, 10)


def test_lessons_on_different_days_need_as_many_days():
    courses = [*singles(2, teachers=("Ana",)), Course("b", ("Ana",), load=2, lengths=(2,))]
    ana = Scope(teachers=("Ana",))
    rules = DaysApart(id="apart", scope=ana), WorkingDays(id="w", scope=ana, most=2)
    assert first(school_of(courses, *rules)) == (TooFewDays, 3, 2)


def test_rooms_and_resources_hold_only_so_many_lessons():
    courses = [Course(name, (name,), load=10) for name in "abc"]
    rooms = HeldIn(id="in", rooms=("Lab", "Gym"))
    closed = RoomClosed(id="shut", rooms=("Lab",), times=WEEK.times[:1])
    assert first(school_of(courses, rooms, closed)) == (Crowded, 30, 29)
    assert first(school_of(courses, Capacity(id="one", most=1))) == (Crowded, 30, 15)


def test_a_period_with_fewer_teachers_than_classes():
    courses = [Course(t + k, (t,), (k,), load=5) for t in "XYZ" for k in "AB"]
    away = Unavailable(id="away", scope=Scope(teachers=("X", "Y")), times=WEEK.times[:1])
    school = school_of(courses, away)
    assert first(school) == (Unfilled, 2, 1)
    school = replace(school, rules=())
    assert not shortages(school, hard_rules(school), Depth.THOROUGH)
