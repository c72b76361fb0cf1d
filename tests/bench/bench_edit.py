"""The wait for a new verdict after one edit that breaks a large school's timetable."""

import random
import time
from statistics import median

from core.formats import read_school
from core.formats.deck import read_deck
from core.search.effort import Effort
from core.search.process import stream
from relax.answers import Answer
from relax.verdict import decide
from tests.bench.edits import edited
from tests.bench.generate import made_up_deck
from tests.support import shared

LIMIT = 10
EDITS = 12


def run():
    print(f"In a child process, as the UI does it. A time-out counts as {LIMIT} s.")
    schools = {
        name: read_school(shared(f"cases/{name}.deck"))
        for name in ("large-feasible", "large-tight")
    }
    schools["made-up-100"] = read_deck(made_up_deck(100))
    waits, possible = [], []
    for name, school in schools.items():
        rng, (timetable,) = random.Random(f"edit {name}"), _verdict(school, (), 0)[0].timetables
        cells = []
        for _ in range(EDITS):
            answer, seconds = _verdict(edited(rng, school, timetable), timetable, LIMIT)
            waits.append(seconds)
            cells.append(f"{seconds:.1f}{answer.status[0]}")
            if answer.timetables:
                possible.append((seconds, len(set(timetable) - set(answer.timetable))))
        print(f"{name:16}{' '.join(cells)}", flush=True)
    print("f: feasible, i: infeasible, u: unknown")
    seconds, moved = map(median, zip(*possible, strict=True))
    print(
        f"Median: {median(waits):.2f} s. Still possible: {seconds:.2f} s, {moved:.0f} lessons moved"
    )


def _verdict(school, near, limit):
    began, effort = time.monotonic(), Effort.within(limit)
    events = stream(decide, school, effort, near, deadline=effort.deadline)
    answer = next((event for event in events if isinstance(event, Answer)), Answer())
    return answer, time.monotonic() - began
