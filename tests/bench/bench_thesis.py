"""`folga solve` on the thesis's two schools, as whole processes. Target: under 1 s and 200 MB."""

from statistics import median

from tests.bench.measure import folga
from tests.support import ROOT

RUNS = 9


def run():
    print(f"{'school':14}{'median s':>10}{'worst s':>10}{'peak MB':>10}   ({RUNS} seeds)")
    for name in ("didactic", "polivalente"):
        school = ROOT / "sample_inputs" / f"{name}.deck"
        runs = [folga("solve", school, "--seed", seed) for seed in range(RUNS)]
        assert all(one.json["status"] == "feasible" for one in runs)
        seconds, peak = [one.seconds for one in runs], max(one.megabytes for one in runs)
        print(f"{name:14}{median(seconds):10.2f}{max(seconds):10.2f}{peak:10.0f}")
