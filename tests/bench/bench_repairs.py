"""Repairs of real schools with staff's requests added: the rows of `cases/asked.tsv`.

`--seed` other than 1 adds other requests to the same schools.
"""

import argparse
import csv
import json
import statistics
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from core.check.checker import check_timetable
from core.formats import read_school
from core.search.effort import Effort
from core.search.local.machine_code import kernel
from core.search.process import stream
from relax.answers import Answer
from relax.repairs.changes import changed
from relax.repairs.plan import find_repairs
from tests.bench.measure import measure
from tests.support import SHARED

EXAMPLES = Path("/usr/share/doc/fet-data/examples/FET-5-official")
START_UP = 0.2
"""Seconds for Python's start and the imports, which pass before `watch` starts its clock."""


def watch(path, limit, fewest):
    """What `folga relax -n 1` does, with the time of each answer."""
    began, effort = time.monotonic() - START_UP, Effort.within(limit - START_UP)
    school, answer, first = read_school(path), Answer(), None
    job = partial(find_repairs, school, most=1, fewest=fewest)
    for event in stream(job, effort, deadline=effort.deadline):
        if isinstance(event, Answer):
            answer = event
            if first is None and answer.repairs:
                first = round(time.monotonic() - began, 1)
    row = {"status": answer.status, "first": first, "end": round(time.monotonic() - began, 1)}
    for repair in answer.repairs:
        assert check_timetable(changed(school, repair.changes), repair.timetable).valid
        row |= {"changes": len(repair.changes), "least": answer.change_bound}
        row |= {"pain": repair.pain, "bound": answer.pain_bound, "optimal": repair.optimal}
    print(json.dumps(row))


def main(words=()):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=int, help="from 0; by default, all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=30)
    parser.add_argument("--fewest", action="store_true")
    options, results = parser.parse_args(words), []
    kernel(Effort())
    sys.path.insert(0, str(SHARED / "tools"))
    from ask_too_much import ask

    with (SHARED / "cases/asked.tsv").open() as file:
        cases = list(csv.DictReader(file, delimiter="\t"))
    for number in options.rows or range(len(cases)):
        case = cases[number]
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/school.fet"
            ask(EXAMPLES / case["school"], case["request"], options.seed, path)
            call = f"watch({path!r}, {options.limit}, {options.fewest})"
            run = measure([sys.executable, "-c", f"from {__spec__.name} import watch; {call}"])
        results.append(row := run.json | {"MB": round(run.megabytes)})
        before = [case[key] for key in list(case)[3:] if case[key]]
        print(number, case["request"], *(f"{k}={v}" for k, v in row.items()), before, flush=True)
    open_rows = [row for row in results if row.get("status") != "feasible"]
    if firsts := sorted(row["first"] for row in open_rows if row.get("first")):
        print(f"Repaired {len(firsts)} of {len(open_rows)}; the first repair in a median of")
        print(f"{statistics.median(firsts)} s, and {firsts[len(firsts) * 9 // 10]} s at 90%.")
    print(f"At most {max(row['MB'] for row in results)} MB.")


if __name__ == "__main__":
    main(sys.argv[1:])
