"""Every kind of FET constraint: against fet-cl both ways, and through writing and reading."""

import csv
import random
from dataclasses import replace
from functools import cache

import pytest

from core.check.checker import check_timetable
from core.formats import Saving
from core.formats.fet import reading, writing
from core.formats.fet.forms import FORMS
from core.rules.in_force import singles, with_rule
from core.rules.room_choice import HomeRoom
from core.school import Priority
from tests.fet_judge import judge
from tests.fet_schools import school_with, timetables
from tests.fet_table import PAGE, kinds_table
from tests.support import shared

IN_FET_6_8 = [name for name, form in FORMS.items() if not form.since]


def through_fet(school, original=None):
    warnings = []
    data = writing.write(school, Saving((), original, warnings))
    assert not warnings
    return reading.read(data, []), data


@cache
def kept_and_broken(name):
    """A school with a constraint of this kind, a timetable that keeps it and one that does not."""
    form = FORMS[name]
    for seed in range(200):
        rng = random.Random(f"{name} {seed}")
        school = school_with(rng, form)
        found = {kept: table for table, kept in timetables(rng, school, 12, form.part == "space")}
        if len(found) == 2:
            return school, found[True], found[False]
    raise AssertionError(f"no school tells {name} apart")


@pytest.mark.parametrize("name", IN_FET_6_8)
def test_fet_and_the_checker_agree(name):
    school, kept, broken = kept_and_broken(name)
    assert judge(school, kept).solved
    # A locked room overrides a home room, so FET cannot be shown one that is broken.
    if FORMS[name].kind is not HomeRoom:
        assert not judge(school, broken, seconds=0.08).solved
    ruling = judge(school)
    assert ruling.solved
    assert check_timetable(school, ruling.timetable).broken == ()


@pytest.mark.parametrize("name", FORMS)
def test_a_constraint_and_every_change_to_it_are_written_with_their_meaning(name):
    rng = random.Random(name)
    school, *tables = kept_and_broken(name)
    school, original = through_fet(school)
    entry = school.rules[-1]
    assert dict(entry.extras)["fet"] == name
    rule = singles(entry, school)[0]
    rungs = [step.rule for step in rule.ladder(school)]
    for new in (rule, replace(rule, on=False), *rungs[:1], *rungs[1:][-1:]):
        changed = with_rule(school, new)
        again, _ = through_fet(changed, original)
        assert again.rules[: len(school.rules) - 1] == school.rules[:-1]
        for table in tables:
            assert check_timetable(again, table).valid == check_timetable(changed, table).valid
    if FORMS[name].soft:
        wish = replace(entry, priority=Priority.WISH, weight=rng.randint(1, 500))
        read = through_fet(with_rule(school, wish))[0].rules[len(school.rules) - 1]
        assert (read.hard, read.weight) == (False, wish.weight)


def test_every_kind_that_the_real_schools_use_is_known():
    with shared("notes/fet-kinds.tsv").open(encoding="utf-8") as file:
        cells = {cell for row in csv.reader(file, delimiter="\t") for cell in row}
    names = {cell.removeprefix("Constraint") for cell in cells if cell[0].isupper()}
    assert len(names) == 95
    assert names - FORMS.keys() == {"BasicCompulsoryTime", "BasicCompulsorySpace"}


def test_the_table_in_the_manual_is_up_to_date():
    assert kinds_table() in PAGE.read_text(encoding="utf-8")
