"""FET's official example schools beside fet-cl, which also judges every timetable that Folga finds.

`python -m tests.bench.bench_fet --help` tells how to run a sample, and how to resume.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path

from core.formats import read_school, read_timetable
from tests.bench.measure import folga
from tests.bench.peers import fet_cl
from tests.fet_judge import EXAMPLES, examples, judge


def main(schools=examples):
    parser = argparse.ArgumentParser()
    parser.add_argument("--rows", type=Path, help="keep the rows here, and skip those it has")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth school")
    parser.add_argument("--start", type=int, default=0, metavar="K", help="begin at school K")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each run")
    options = parser.parse_args()
    kept, limit = options.rows, options.limit
    lines = kept.read_text().splitlines() if kept and kept.exists() else []
    rows = {row["name"]: row for row in map(json.loads, lines)}
    print(f"Whole processes, {limit} s each. fet-cl has its soft weights at 0, and uses one core.")
    for path in schools()[options.start :: options.every]:
        name = str(path.relative_to(EXAMPLES.parent))
        if name not in rows:
            rows[name] = {"name": name, **_compare(path, limit)}
            if kept:
                with kept.open("a") as file:
                    print(json.dumps(rows[name]), file=file)
        print(_line(rows[name]), flush=True)
    _summarise(list(rows.values()))


def _compare(path, limit):
    began = time.monotonic()
    school = read_school(path)
    row = {"load": time.monotonic() - began}
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "timetable.csv"
        ours = folga(
            "solve", path, "--first", "-o", output, "--time-limit", limit, timeout=2 * limit
        )
        row |= {"status": ours.json.get("status"), "seconds": ours.seconds, "mb": ours.megabytes}
        if ours.code == 0:
            row["accepted"] = judge(school, read_timetable(output, school), original=path).solved
    theirs, solved = fet_cl(path, limit)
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
    main()
