"""`folga solve` beside fet-cl and CP-SAT on the largest decks, and on a tenfold school."""

import tempfile
from pathlib import Path
from statistics import geometric_mean, median

from core.formats import read_school, write_school
from tests.bench.generate import made_up_deck
from tests.bench.measure import folga
from tests.bench.peers import fet_cl, python_peer
from tests.support import shared

LIMIT = 30
SEEDS = range(100, 104)
"""No tuning was done on these."""


def run():
    print(f"Whole processes, seconds and MB. A time-out (*) counts as {LIMIT} s.")
    print(f"{'':22}{'Folga':>14}{'fet-cl':>14}{'CP-SAT':>14}")
    rows = []
    with tempfile.TemporaryDirectory() as name:
        decks = [shared(f"cases/large-{kind}.deck") for kind in ("feasible", "tight")]
        for seed in SEEDS:
            decks.append(Path(name) / f"made-up-{seed}.deck")
            decks[-1].write_text(made_up_deck(seed))
        for deck in decks:
            runs = _compare(deck, Path(name) / "school.fet")
            rows.append([run.seconds if solved else LIMIT for run, solved in runs])
            cells = (
                f"{seconds:8.1f}{' ' if solved else '*'}{run.megabytes:5.0f}"
                for seconds, (run, solved) in zip(rows[-1], runs, strict=True)
            )
            print(f"{deck.stem:22}{''.join(cells)}", flush=True)
    for column, peer in enumerate(("fet-cl", "CP-SAT"), 1):
        ratio = geometric_mean(row[column] / row[0] for row in rows)
        print(f"Folga is {ratio:.1f} times as fast as {peer} (geometric mean)")
    _scale()


def _compare(deck, converted):
    school = read_school(deck)
    write_school(school, converted)
    ours = folga("solve", deck, "--time-limit", LIMIT)
    cp_sat = python_peer("solve", school, timeout=LIMIT)
    assert cp_sat.code is None or cp_sat.json["status"] == "optimal", cp_sat
    return (ours, ours.code == 0), fet_cl(converted, LIMIT), (cp_sat, cp_sat.code == 0)


def _scale():
    times = []
    for size in ("medium", "tenfold"):
        runs = [folga("solve", shared(f"cases/{size}-feasible.deck")) for _ in range(3)]
        assert all(run.code == 0 for run in runs)
        times.append(median(run.seconds for run in runs))
        peak = max(run.megabytes for run in runs)
        print(f"{size}-feasible: {times[-1]:.2f} s (median of 3), {peak:.0f} MB")
    print(f"Ten times the school takes {times[1] / times[0]:.1f} times as long")
