"""Every kind of FET constraint: against fet-cl both ways, and through writing and reading."""

import csv
import random
from dataclasses import replace
from functools import cache

import pytest

from core.check.checker import check_timetable
from core.formats import Saving
from core.formats.fet import reading, writing
from core.formats.fet.modes import OFFICIAL
from core.formats.fet.refusals import refusals
from core.rules.in_force import singles, with_rule
from core.school import Priority
from tests.fet_differential import IN_FET_6_8, case, disagreements
from tests.fet_schools import FORMS
from tests.fet_table import PAGE, kinds_table
from tests.support import shared

OF_MODES = {
    (mode, form.kind, form.fixed.get("per"), tuple(field.key for field in form.fields[-1:])): name
    for (mode, name), form in FORMS.items()
    if form != FORMS.get((OFFICIAL, name)) and form.fixed.get("per") != "morning"
}
SAMPLE = [key for key in FORMS if key[0] == OFFICIAL] + [(k[0], n) for k, n in OF_MODES.items()]
"""The official kinds, and one of each sort from the other modes. `fet_differential` runs all."""


def through_fet(school, original=None):
    warnings = []
    data = writing.write(school, Saving((), original, warnings))
    assert warnings == list(refusals(school))
    return reading.read(data, []), data


@cache
def kept_and_broken(mode, name):
    """A school with a constraint of this kind, a timetable that keeps it and one that does not."""
    for seed in range(200):
        school, kept, broken = case(mode, name, seed)
        if kept and broken:
            return school, *kept, *broken
    raise AssertionError(f"no school tells {name} apart")


@pytest.mark.parametrize(("mode", "name"), [key for key in SAMPLE if key in IN_FET_6_8])
def test_fet_and_the_checker_agree(mode, name):
    school, *tables = kept_and_broken(mode, name)
    assert list(disagreements(school, tables)) == []


@pytest.mark.parametrize(("mode", "name"), SAMPLE)
def test_a_constraint_and_every_change_to_it_are_written_with_their_meaning(mode, name):
    rng = random.Random(name)
    school, *tables = kept_and_broken(mode, name)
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
    if FORMS[mode, name].soft:
        wish = replace(entry, priority=Priority.WISH, weight=rng.randint(1, 100))
        read = through_fet(with_rule(school, wish))[0].rules[len(school.rules) - 1]
        assert (read.hard, read.weight) == (False, wish.weight)


def test_every_kind_that_the_real_schools_use_is_known():
    with shared("notes/fet-kinds.tsv").open(encoding="utf-8") as file:
        cells = {cell for row in csv.reader(file, delimiter="\t") for cell in row}
    names = {cell.removeprefix("Constraint") for cell in cells if cell[0].isupper()}
    assert len(names) == 95
    assert names - {name for _, name in FORMS} == {"BasicCompulsoryTime", "BasicCompulsorySpace"}


def test_the_table_in_the_manual_is_up_to_date():
    assert kinds_table() in PAGE.read_text(encoding="utf-8")
