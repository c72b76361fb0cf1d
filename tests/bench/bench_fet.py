"""FET's official example schools beside fet-cl, which also judges every timetable that Folga finds.

`python -m tests.bench.bench_fet --help` tells how to run a sample, and how to resume.
"""

import argparse
import json
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import geometric_mean, median

from core.formats import read_school, read_timetable
from core.search.effort import Effort
from core.search.local.machine_code import kernel
from tests.bench.measure import folga
from tests.bench.peers import fet_cl
from tests.fet_judge import EXAMPLES, examples, judge

CORES = 2


def options():
    parser = argparse.ArgumentParser()
    parser.add_argument("--keep", type=Path, help="keep the runs in this folder, to resume")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth school")
    parser.add_argument("--start", type=int, default=0, metavar="K", help="begin at school K")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each run")
    return parser.parse_args()


def main(schools=examples):
    chosen = options()
    numbered = list(enumerate(schools()))[chosen.start :: chosen.every]
    print(f"Whole processes, {chosen.limit} s each. fet-cl has its soft weights at 0.")
    rows = compared(numbered, chosen, _ours, _theirs, _judged)
    for row in rows:
        print(_line(row))
    halves = ([row for row in rows if row["number"] % 2 == odd] for odd in (0, 1))
    columns = [_figures(some) for some in (rows, *halves)]
    print(f"{'':52}{'all':>7}{'even':>7}{'odd':>7}")
    for label in columns[0]:
        print(f"{label:52}", *(f"{round(column[label], 1):6}" for column in columns))


def compared(numbered, chosen, ours, theirs, judged):
    """A row for each school. Folga runs alone; fet-cl uses one core, so it runs on each."""
    kernel(Effort())
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(CORES) as pool:
        folder, rows = chosen.keep or Path(scratch), {number: {} for number, _ in numbered}
        folder.mkdir(parents=True, exist_ok=True)
        for step, each in ((ours, map), (theirs, pool.map), (judged, pool.map)):
            for row in each(partial(_kept, step, folder, chosen.limit), numbered):
                rows[row["number"]] |= row
    return list(rows.values())


def _kept(step, folder, limit, school):
    number, path = school
    kept = folder / f"{number}{step.__name__}.json"
    if not kept.exists():
        kept.write_text(json.dumps(step(path, folder / f"{number}.csv", limit)))
    name = str(path.relative_to(EXAMPLES.parent))
    return {"number": number, "name": name} | json.loads(kept.read_text())


def _ours(path, output, limit):
    output.unlink(missing_ok=True)
    run = folga("solve", path, "--first", "-o", output, "--time-limit", limit, timeout=2 * limit)
    return {"status": run.json.get("status"), "seconds": run.seconds, "mb": run.megabytes}


def _theirs(path, output, limit):
    run, solved = fet_cl(path, limit)
    return {"fet": solved, "fet seconds": run.seconds, "fet mb": run.megabytes}


def _judged(path, output, limit):
    if not output.exists():
        return {}
    school = read_school(path)
    return {"accepted": judge(school, read_timetable(output, school), original=path).solved}


def _line(row):
    return (
        f"{row['number']:3} {row['name'][-44:]:44} {row['status'] or 'killed':10}"
        f"{row['seconds']:5.1f} s{row['mb']:5.0f} MB | fet-cl {'solved' if row['fet'] else '-':6}"
        f"{row['fet seconds']:5.1f} s{row['fet mb']:5.0f} MB"
        f"{' REJECTED' if row.get('accepted') is False else ''}"
    )


def _figures(rows):
    ours = [row for row in rows if "accepted" in row]
    impossible = [row for row in rows if row["status"] == "infeasible"]
    both = [row for row in ours if row["fet"]]
    possible = [row for row in rows if row not in impossible]
    slow = [row["fet seconds"] / row["seconds"] for row in possible if row["fet seconds"] >= 1]
    quick = [row["seconds"] - row["fet seconds"] for row in rows if _is_quick(row)]
    return {
        "Schools": len(rows),
        "Solved by Folga": len(ours),
        "Solved by fet-cl": sum(row["fet"] for row in rows),
        "Solved by both": len(both),
        "Of those, sooner by fet-cl": sum(row["fet seconds"] < row["seconds"] for row in both),
        "Proved impossible by Folga": len(impossible),
        "Of those, solved by fet-cl": sum(row["fet"] for row in impossible),
        "Timetables that fet-cl rejects": sum(not row["accepted"] for row in ours),
        "fet-cl takes 1 s or more: its time over Folga's": geometric_mean(slow or [1]),
        "fet-cl takes less: schools": len(quick),
        "Of those, Folga within 1.5 s of it": sum(lag <= 1.5 for lag in quick),
        "The longest lag, s": max(quick, default=0),
        "Median memory, MB": median([row["mb"] for row in rows] or [0]),
        "Peak memory, MB": max((row["mb"] for row in rows), default=0),
        "Peak memory of fet-cl, MB": max((row["fet mb"] for row in rows), default=0),
    }


def _is_quick(row):
    return row["fet"] and row["fet seconds"] < 1


if __name__ == "__main__":
    main()
