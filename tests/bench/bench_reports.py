"""`folga report` with all its sheets, as whole processes.

Targets: `large-feasible` under 5 s and 300 MB in each format; `tenfold-feasible` at most 15 times
`medium-feasible`. Calendars need dates and bells, so they are made from a TOML copy that has them.
"""

import datetime
import tempfile
from dataclasses import replace
from pathlib import Path

from core.formats import read_school, write_school
from core.reports import EXTENSIONS
from core.school import Bell
from tests.bench.measure import folga
from tests.support import shared

SIZES = ("medium", "large", "tenfold")
RUNS = 3


def with_a_term(deck, path):
    school = read_school(deck)
    hours = enumerate(school.week.periods, 7)
    week = replace(
        school.week,
        bells=tuple(Bell(p, datetime.time(hour), datetime.time(hour, 50)) for hour, p in hours),
        term_start=datetime.date(2027, 2, 1),
        term_end=datetime.date(2027, 12, 17),
    )
    write_school(replace(school, week=week), path)
    return path


def reports(size, folder):
    """The median run for each format."""
    deck, timetable = shared(f"cases/{size}-feasible.deck"), folder / f"{size}.csv"
    assert folga("solve", deck, "-o", timetable, "--time-limit", 300).code == 0
    dated = with_a_term(deck, folder / f"{size}.toml")
    for ending in EXTENSIONS:
        words = (dated if ending == ".ics" else deck, "--timetable", timetable)
        runs = [folga("report", *words, "-o", folder / f"{size}{ending}") for _ in range(RUNS)]
        assert all(one.code == 0 for one in runs)
        yield sorted(runs, key=lambda one: one.seconds)[RUNS // 2]


def run():
    with tempfile.TemporaryDirectory() as folder:
        columns = [list(reports(size, Path(folder))) for size in SIZES]
    print(f"{'format':8}{''.join(f'{size:>18}' for size in SIZES)}  tenfold / medium")
    for ending, *runs in zip(EXTENSIONS, *columns, strict=True):
        cells = "".join(f"{one.seconds:8.2f} s {one.megabytes:4.0f} MB" for one in runs)
        print(f"{ending:8}{cells}{runs[-1].seconds / runs[0].seconds:18.1f}")
