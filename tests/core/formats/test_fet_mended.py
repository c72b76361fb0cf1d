"""FET accepts a repair's timetable in the mended file, however many and whichever its changes."""

import random
from dataclasses import replace
from itertools import product

import pytest

from core.check.checker import check_timetable
from core.formats import read_school, write_school
from core.formats.fet.forms import ONE_EACH
from core.formats.fet.modes import BLOCKS, HALVES, OFFICIAL, TERMS
from core.formats.fet.refusals import refusals
from core.rules import Scope
from core.rules.half_days import BothHalves
from core.school import Priority
from relax.repairs.changes import apply
from relax.repairs.fitting import repair_of
from relax.repairs.ladders import Ladders
from tests.fet_differential import IN_FET_6_8
from tests.fet_judge import run_fet
from tests.fet_schools import school_with, small_school, timetables


def crowded_school(rng, mode, path):
    """A file with many constraints of any kinds, some of them wishes."""
    school = small_school(rng, mode)
    rules = [*school.rules, *[BothHalves(id="b", scope=Scope(("Ana",)))] * (mode == HALVES)]
    names = [name for own, name in IN_FET_6_8 if own == mode and "MinHoursPer" not in name]
    for name in (*rng.sample(names, 25), "MinDaysBetweenActivities", *ONE_EACH[1:]):
        rule = replace(school_with(rng, mode, name).rules[-1], id=name + str(len(rules)))
        if name.startswith("MinDays"):
            rule = replace(rule, priority=Priority.WISH, weight=95)
        if not any(refusals(replace(school, rules=(*rules, rule)))):
            rules.append(rule)
    write_school(replace(school, rules=tuple(rules)), path)
    return read_school(path)


def with_courses_changed(rng, school):
    """One double split, and one lesson dropped."""
    split, dropped = f"activity {rng.choice((2, 6, 8))}", f"activity {rng.randint(1, 8)}"
    changes = {split: {"lengths": (1, 1)}, dropped: {"on": False}}
    return replace(
        school, courses=tuple(replace(c, **changes.get(c.id, {})) for c in school.courses)
    )


def mend(mode, seed, folder):
    """The mended file, the same with the repair's timetable locked in, and the repair."""
    rng, path = random.Random(f"{mode} {seed}"), folder / "school.fet"
    school = crowded_school(rng, mode, path)
    if seed % 2:
        school = with_courses_changed(rng, school)
    essential = tuple(rule for rule in school.rules if rule.priority is Priority.ESSENTIAL)
    table, _ = next(
        timetables(rng, replace(school, rules=(*essential, *essential[:1])), 20, rooms=True)
    )
    changes = repair_of(Ladders(school), table).changes
    mended = apply(school, changes)
    assert check_timetable(mended, table).valid
    write_school(mended, folder / "mended.fet", original=path)
    write_school(mended, folder / "locked.fet", original=path, timetable=table)
    return folder / "mended.fet", folder / "locked.fet", changes


@pytest.mark.parametrize(
    ("mode", "seed"), [*product((OFFICIAL, HALVES), range(4)), (TERMS, 1), (BLOCKS, 1)]
)
def test_fet_accepts_the_timetable_of_a_long_repair(mode, seed, tmp_path):
    mended, locked, changes = mend(mode, seed, tmp_path)
    assert len(changes) > 5
    assert not run_fet(mended, 0.05).refused
    assert run_fet(locked, 2, wishes=False).solved
