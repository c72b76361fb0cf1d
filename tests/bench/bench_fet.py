"""FET's example schools beside fet-cl, which also judges every timetable that Folga finds.

`python -m tests.bench.bench_fet ROWS.jsonl [FIRST [END]]` runs a slice, keeps its rows in that
file, and skips those that are there already.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from core.formats import read_school, read_timetable
from tests.bench.measure import folga
from tests.bench.peers import fet_cl
from tests.fet_judge import EXAMPLES, examples, judge

LIMIT = 20


def run(kept=None, first=0, end=None):
    lines = kept.read_text().splitlines() if kept and kept.exists() else []
    rows = {row["name"]: row for row in map(json.loads, lines)}
    print(f"Whole processes, {LIMIT} s each. fet-cl has its soft weights at 0, and uses one core.")
    for path in examples()[first:end]:
        name = str(path.relative_to(EXAMPLES))
        if name not in rows:
            rows[name] = {"name": name, **_compare(path)}
            if kept:
                with kept.open("a") as file:
                    print(json.dumps(rows[name]), file=file)
        print(_line(rows[name]), flush=True)
    _summarise(list(rows.values()))


def _compare(path):
    began = time.monotonic()
    school = read_school(path)
    row = {"load": time.monotonic() - began}
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "timetable.csv"
        ours = folga("solve", path, "-o", output, "--time-limit", LIMIT, timeout=2 * LIMIT)
        row |= {"status": ours.json.get("status"), "seconds": ours.seconds, "mb": ours.megabytes}
        if ours.code == 0:
            row["accepted"] = judge(school, read_timetable(output, school), original=path).solved
    theirs, solved = fet_cl(path, LIMIT)
    return row | {"fet": solved, "fet seconds": theirs.seconds, "fet mb": theirs.megabytes}


def _line(row):
    return (
        f"{row['name'][-48:]:48} {row['status'] or 'killed':10}{row['seconds']:5.1f} s"
        f"{row['mb']:5.0f} MB | fet-cl {'solved' if row['fet'] else '-':6}"
        f"{row['fet seconds']:5.1f} s{row['fet mb']:5.0f} MB"
        f"{' REJECTED' if row.get('accepted') is False else ''}"
    )


def _summarise(rows):
    ours = [row for row in rows if "accepted" in row]
    impossible = [row for row in rows if row["status"] == "infeasible"]
    both = [row for row in ours if row["fet"]]
    for label, figure in {
        "Schools": len(rows),
        "Solved by Folga": len(ours),
        "Solved by fet-cl": sum(row["fet"] for row in rows),
        "Solved by both": len(both),
        "Of those, sooner by fet-cl": sum(row["fet seconds"] < row["seconds"] for row in both),
        "Proved impossible by Folga": len(impossible),
        "Of those, solved by fet-cl": sum(row["fet"] for row in impossible),
        "Timetables that fet-cl rejects": sum(not row["accepted"] for row in ours),
        "Longest load, s": round(max(row["load"] for row in rows), 2),
        "Longest run, s": round(max(row["seconds"] for row in rows), 1),
        "Peak memory, MB": round(max(row["mb"] for row in rows)),
    }.items():
        print(f"{label:32}{figure:>6}")


if __name__ == "__main__":
    run(Path(sys.argv[1]), *map(int, sys.argv[2:]))
