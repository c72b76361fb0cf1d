"""`solve --from` the 1989 timetables, after one teacher's day off is moved: every such move."""

import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

from core.formats import read_school, write_school
from tests.bench.measure import folga
from tests.support import SHARED

SECONDS = 10


def changed(school):
    for rule in school.rules:
        for step in rule.ladder(school) if rule.source.startswith("FB ") else ():
            if step.action == "move":
                rules = tuple(step.rule if other is rule else other for other in school.rules)
                yield replace(school, rules=rules)


def run():
    print(f"{'school':12} changes impossible possible proved  moved  median s  worst s   MB")
    for name in ("didactic", "polivalente"):
        runs, origin = [], SHARED / "thesis" / f"{name}-1989.csv"
        for school in changed(read_school(SHARED / "thesis" / f"{name}.deck")):
            with tempfile.TemporaryDirectory() as folder:
                write_school(school, path := Path(folder) / "school.toml")
                runs.append(folga("solve", path, "--from", origin, "--time-limit", SECONDS))
        possible = [each for each in runs if each.code == 0]
        moved, seconds = [r.json["moved"] for r in possible], [r.seconds for r in possible]
        print(
            f"{name:12} {len(runs):7} {sum(each.code == 1 for each in runs):10} {len(possible):8} "
            f"{sum(each.json['status'] == 'optimal' for each in possible):6} "
            f"{f'{min(moved)}-{max(moved)}':>6} {median(seconds):9.1f} {max(seconds):8.1f} "
            f"{max(each.megabytes for each in possible):4.0f}",
            flush=True,
        )
