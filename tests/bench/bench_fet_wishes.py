"""`solve --optimize` beside fet-cl with the real weights, by its own total of soft conflicts.

It has the options of `bench_fet`. A school counts only if both find a timetable.
"""

from core.formats import read_school, read_timetable
from tests.bench.bench_fet import compared, options
from tests.bench.measure import folga
from tests.fet_judge import examples, run_fet, soft_conflicts


def main():
    chosen = options()
    numbered = list(enumerate(examples()))[chosen.start :: chosen.every]
    rows = compared(numbered, chosen, _ours, _theirs, _judged)
    for row in rows:
        print(f"{row['number']:3} {row['name'][-48:]:48} {row['ours']!s:>9} {row['fet']!s:>9}")
    both = [(row["ours"], row["fet"]) for row in rows if None not in (row["ours"], row["fet"])]
    print(f"No higher than fet-cl's on {sum(a <= b + 1e-6 for a, b in both)} of {len(both)}.")
    print(f"In sum {sum(a for a, _ in both):.1f}, against {sum(b for _, b in both):.1f}.")
    print(f"Peak memory {max(row['mb'] for row in rows):.0f} MB.")


def _ours(path, output, limit):
    run = folga("solve", path, "--optimize", "-o", output, "--time-limit", limit, timeout=2 * limit)
    return {"mb": run.megabytes}


def _theirs(path, output, limit):
    return {"fet": run_fet(path, limit).soft_conflicts}


def _judged(path, output, limit):
    if not output.exists():
        return {"ours": None}
    school = read_school(path)
    return {"ours": soft_conflicts(school, read_timetable(output, school), original=path)}


if __name__ == "__main__":
    main()
