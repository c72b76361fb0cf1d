"""`folga explain` beside CPMpy's `mus`, on impossible schools of up to 47 teachers."""

import tempfile
from itertools import islice
from pathlib import Path
from statistics import geometric_mean

from core.formats import read_school, write_school
from core.rules.in_force import hard_rules
from core.search.effort import Effort, Status
from relax.conflicts.oracle import counted
from relax.verdict import decide
from tests.bench.measure import folga
from tests.bench.peers import python_peer
from tests.support import shared
from tests.variants import variants

LIMIT = 20
VARIANTS, BEYOND_COUNTING = 6, 10
SOLVERS = ("exact", "ortools")


def run():
    print(f"Whole processes: seconds, MB, rules. A time-out (*) counts as {LIMIT} s.")
    print("For Folga, * is a conflict that was not shown to be minimal; its own time counts.")
    patterns = ("didactic-*.deck", "polivalente-*.deck", "medium-infeasible.deck")
    given = [deck for pattern in patterns for deck in sorted(shared("cases").glob(pattern))]
    with tempfile.TemporaryDirectory() as folder:
        _compare([*given, *_impossible(variants(seed=100), VARIANTS, Path(folder))])
        print("Variants picked because no count refutes them:")
        uncounted = ((n, s) for n, s in variants(seed=101) if not counted(s, hard_rules(s)))
        _compare(_impossible(uncounted, BEYOND_COUNTING, Path(folder)))


def _compare(decks):
    print(f"{'':36}{'Folga':>18}{'CPMpy, Exact':>18}{'CPMpy, OR-Tools':>18}")
    rows = []
    for deck in decks:
        ours = folga("explain", deck, "--time-limit", LIMIT)
        conflict = ours.json["conflicts"][0]
        runs = [(ours, len(conflict["rules"]) if conflict["minimal"] else None)]
        for solver in SOLVERS:
            peer = python_peer("mus", read_school(deck), solver, timeout=LIMIT)
            assert peer.code in (0, None), peer
            runs.append((peer, None if peer.code is None else peer.json["rules"]))
        rows.append([run.seconds for run, _ in runs])
        cells = (f"{r.seconds:8.2f}{r.megabytes:5.0f}{size or '*':>5}" for r, size in runs)
        print(f"{deck.stem:36}{''.join(cells)}", flush=True)
    for column, solver in enumerate(SOLVERS, 1):
        ratio = geometric_mean(row[column] / row[0] for row in rows)
        print(f"Folga is {ratio:.1f} times as fast as CPMpy on {solver} (geometric mean)")


def _impossible(schools, count, folder):
    """The first impossible ones of the named `schools`, as decks."""
    for name, school in islice((named for named in schools if _is_impossible(named[1])), count):
        write_school(school, folder / f"{name}.deck")
        yield folder / f"{name}.deck"


def _is_impossible(school):
    *_, answer = decide(school, Effort.within(LIMIT))
    return answer.status is Status.INFEASIBLE
