"""Folga against fet-cl, on small schools with one constraint of each kind in each mode.

`python -m tests.fet_differential [SEEDS [PATTERN]]` tries more schools than the tests do, for the
kinds whose mode and name match, and prints every disagreement.
"""

import random
import re
import sys

from core.check.checker import check_timetable
from core.formats.fet.forms import part_of
from core.formats.fet.refusals import refusals
from core.rules.in_force import hard_rules
from core.rules.room_choice import HomeRoom
from core.search.effort import Effort
from core.search.timetable import search
from tests.fet_judge import judge
from tests.fet_schools import FORMS, school_with, timetables

IN_FET_6_8 = [key for key, form in FORMS.items() if not form.since]
_HOPELESS = 0.05
"""Seconds of FET's search, which would never end. It solves these schools in a tenth of that."""


def disagreements(school, tables):
    """Where FET and Folga differ on a school, or on some timetables for it."""
    ours = search(school, hard_rules(school), Effort(jobs=1)).timetable
    theirs = judge(school, seconds=2 if ours else _HOPELESS)
    if theirs.refused:
        if ours and not list(refusals(school)):
            yield f"FET refuses a possible school, and Folga does not warn: {theirs.said[-400:]}"
        return
    if theirs.solved and not check_timetable(school, theirs.timetable).valid:
        yield f"Folga rejects FET's timetable: {theirs.timetable}"
    if theirs.solved and not ours:
        yield "FET solves a school that Folga does not"
    if ours and not judge(school, ours, 1).solved:
        yield f"FET rejects the timetable that Folga found: {ours}"
    for table in tables:
        if check_timetable(school, table).valid:
            if not judge(school, table, 1).solved:
                yield f"FET rejects: {table}"
        elif _shows_its_fault(school, table) and judge(school, table, _HOPELESS).solved:
            yield f"FET accepts: {table}"


def _shows_its_fault(school, table):
    """No lock says that a lesson has no room, and a locked room overrides a home room."""
    rule = school.rules[-1]
    roomless = hasattr(rule, "rooms") and any(lesson.room is None for lesson in table)
    return not isinstance(rule, HomeRoom) and not (roomless and rule.kind.startswith("held_in"))


def case(mode, name, seed, each=1):
    """A school, and up to `each` timetables that keep its last rule and as many that break it."""
    rng = random.Random(f"{mode} {name} {seed}")
    school, found = school_with(rng, mode, name), {True: [], False: []}
    for table, kept in timetables(rng, school, 12 * each, part_of(name) == "space"):
        found[kept].append(table)
        if min(map(len, found.values())) >= each:
            break
    return school, found[True][:each], found[False][:each]


def main(seeds=10, pattern=""):
    failed = 0
    for mode, name in (key for key in IN_FET_6_8 if re.search(pattern, " ".join(key))):
        for seed in range(int(seeds)):
            school, kept, broken = case(mode, name, seed, 3)
            for text in disagreements(school, kept + broken):
                failed += 1
                print(f"{mode} {name}, seed {seed}: {text}\n    {school.rules}", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(bool(main(*sys.argv[1:])))
