"""`explain` and `relax` on impossible variants of the thesis's schools, and on large decks."""

import os
import statistics
import tempfile
from collections import Counter
from pathlib import Path

from core.formats import read_school, write_school
from core.formats.deck import read_deck
from tests.bench.generate import crowded, made_up_deck
from tests.bench.measure import folga
from tests.support import SHARED
from tests.variants import variants

COUNT = int(os.environ.get("VARIANTS", 200))
SEED = 2026
UNSEEN = range(200, 208)
"""No tuning was done on these seeds."""


def impossible_variants(folder, count, verdicts):
    """Paths of decks with their `explain` runs. A variant that is still possible is passed over."""
    for name, school in variants(SEED):
        if verdicts["infeasible"] + verdicts["unknown"] == count:
            return
        path = folder / f"{name}.deck"
        write_school(school, path)
        run = folga("explain", path)
        verdicts[run.json["status"]] += 1
        if run.json["status"] != "feasible":
            yield path, run


def report(title, runs):
    seconds = [run.seconds for run in runs]
    print(
        f"{title:<28} median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s,"
        f" peak {max(run.megabytes for run in runs):.0f} MB"
    )


def small_schools():
    verdicts, explained, repaired = Counter(), [], []
    with tempfile.TemporaryDirectory() as folder:
        for path, run in impossible_variants(Path(folder), COUNT, verdicts):
            explained.append(run)
            mended = path.with_suffix(".toml")
            repaired.append(folga("relax", path, "-n", 1, "-o", mended))
            if run.seconds > 5 or repaired[-1].seconds > 10:
                print(f"  slow: {path.stem}, {run.seconds:.1f} s and {repaired[-1].seconds:.1f} s")
            verdicts["repaired"] += repaired[-1].code == 0 and mended.exists()
    conflicts = [conflict for run in explained for conflict in run.json.get("conflicts", ())]
    print("variants:", dict(verdicts))
    print("minimal:", sum(conflict["minimal"] for conflict in conflicts), "of", len(explained))
    print("told as:", dict(Counter(conflict["reason"]["form"] for conflict in conflicts)))
    report("explain", explained)
    report("relax, first repair", repaired)


def large_schools():
    for name in ("large-infeasible", "tenfold-infeasible"):
        for command, *options in (("explain",), ("relax", "-n", 1)):
            run = folga(command, SHARED / "cases" / f"{name}.deck", *options)
            found = [f"minimal: {c['minimal']}" for c in run.json.get("conflicts", ())]
            found += [f"changes: {len(r['changes'])}" for r in run.json.get("repairs", ())]
            title = f"{name} {command}"
            print(f"{title:<28} {run.seconds:.1f} s, {run.megabytes:.0f} MB", *found)


def unseen_large_schools():
    bases = {
        "large": lambda seed: read_deck(made_up_deck(seed)),
        "tenfold": lambda _: read_school(SHARED / "cases/tenfold-feasible.deck"),
    }
    for name, base in bases.items():
        explained, repaired = [], []
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "school.deck"
            for seed in UNSEEN:
                write_school(crowded(seed, base(seed)), path)
                explained.append(folga("explain", path))
                repaired.append(folga("relax", path, "-n", 1))
        minimal = sum(run.json["conflicts"][0]["minimal"] for run in explained)
        mended = sum(bool(run.json.get("repairs")) for run in repaired)
        print(f"{len(UNSEEN)} unseen {name} schools: {minimal} minimal, {mended} repaired")
        report("explain", explained)
        report("relax, first repair", repaired)


def run():
    small_schools()
    large_schools()
    unseen_large_schools()
