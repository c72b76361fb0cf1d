"""`solve --optimize` on the XHSTT archive, beside each record.

XHSTT="A B" runs only those schools, and SEED=1 with that seed.
"""

import os
import tempfile
from pathlib import Path

from tests.bench.measure import folga
from tests.support import SHARED
from tests.xhstt_cases import RECORDS

SECONDS = 60


def run():
    names = os.environ.get("XHSTT", "").split() or list(RECORDS)
    brazilian, flags = [], ("--time-limit", SECONDS, "--seed", os.environ.get("SEED", 0))
    print(f"{'school':16} {'cost':>6} {'record':>6} {'bound':>6} {'seconds':>8} {'MB':>5}")
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            school, solution = SHARED / "xhstt" / f"{name}.xml", Path(folder) / "solution.xml"
            solved = folga("solve", school, "--optimize", *flags, "-o", solution)
            check = folga("check", school, "--timetable", solution).json
        cost = check["cost"] if check["status"] == "valid" else "none"
        print(
            f"{name:16} {cost:>6} {RECORDS[name]:>6} {solved.json.get('bound', ''):>6} "
            f"{solved.seconds:8.1f} {solved.megabytes:5.0f}",
            flush=True,
        )
        if name.lower().startswith("br"):
            brazilian.append((float("inf") if cost == "none" else cost, RECORDS[name]))
    if brazilian:
        costs, records = map(sum, zip(*brazilian, strict=True))
        print(f"{f'{len(brazilian)} Brazilian':16} {costs:>6} {records:>6}")
