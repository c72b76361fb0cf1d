"""Start-up, verdicts, reasons, repairs and the UI in five minutes, beside another commit.

    python -m tests.bench.bench_quick [COMMIT] [--only SECTION ...]

It needs only the samples and FET's examples. Each row is run by both trees in turn, so that a busy
machine slows both alike.
"""

import argparse
import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path
from unittest.mock import patch

from core.formats import read_school, write_school
from core.search.effort import Effort
from core.search.local.machine_code import kernel
from tests.bench import staff_requests as staff
from tests.bench.bench_ui import VERDICT, Terminal, edit
from tests.bench.measure import FOLGA, folga, measure
from tests.fet_judge import EXAMPLES
from tests.support import ROOT

SAMPLES = ROOT / "sample_inputs"
THURSDAY = SAMPLES / "polivalente-thursday.toml"
LIMIT = 8
A_ROW = 6
"""Seconds for which a row is repeated."""
VIEWS = {"3": "teacher by class", "5": "By class", "1": "Availability"}
"""Keys, and text that each brings up in every commit since the first release."""
REAL = {
    "Brazil": "Brazil/1/Brazil.fet",
    "DGS": "Germany/DGS-Pro/dgspro200809.fet",
    "Didymoteicho": "Greece/Didymoteicho/6th-Primary-School.fet",
    "Hama": "Syria/Hama/2019/High-school.fet",
    "Vartholomio": "Greece/Vartholomio/2008-2009.fet",
}
ASKED = {
    "Brazil": staff.long_weekend,
    "DGS": staff.other_job,
    "Didymoteicho": staff.fewer_days,
    "Hama": staff.other_job,
    "Vartholomio": staff.no_gaps,
}


def start_up(folder):
    def timed(*words):
        done = measure([FOLGA, *words])
        return done.seconds, f"exit {done.code}"

    yield "--help", partial(timed, "--help")
    yield "check, tiny", partial(timed, "check", SAMPLES / "tiny.toml")
    yield "explain, didactic", partial(timed, "explain", SAMPLES / "didactic.deck")
    yield "explain, Thursday", partial(timed, "explain", THURSDAY)
    yield "the same in Portuguese", partial(timed, "explain", THURSDAY, "--lang", "pt-BR")


def verdicts(folder):
    """By `explain`, which spends no time on wishes."""
    schools = {name: EXAMPLES / path for name, path in REAL.items()}
    for name, path in {"Polivalente": SAMPLES / "polivalente.deck", **schools}.items():
        yield name, partial(_searching, lambda found: found["status"], "explain", path)


def reasons(folder):
    def told(found):
        conflicts = found.get("conflicts")
        if not conflicts:
            return found["status"]
        return f"{conflicts[0]['reason']['form']}, {len(conflicts[0]['rules'])} rules"

    for name, path in _asked(folder):
        yield name, partial(_searching, told, "explain", path)


def repairs(folder):
    def mended(found):
        if not found.get("repairs"):
            return f"{found['status']}, no repair"
        return (
            f"{len(found['repairs'][0]['changes'])} changes, pain {found['repairs'][0]['pain']:g}"
        )

    for name, path in [("Thursday", THURSDAY), *_asked(folder)]:
        yield name, partial(_searching, mended, "relax", path, "-n", 1)


def ui(folder):
    def timed(keys):
        with (
            tempfile.TemporaryDirectory() as state,
            closing(Terminal(SAMPLES / "polivalente.deck", state)) as terminal,
        ):
            opening = terminal.wait(VERDICT, terminal.began)
            terminal.rest(1)
            return statistics.median(keys(terminal)) if keys else opening, ""

    def views(terminal):
        return [terminal.press(*view) for _ in range(3) for view in VIEWS.items()]

    yield "start to verdict", partial(timed, None)
    yield "key to redraw", partial(timed, views)
    yield "edit to verdict", partial(timed, partial(edit, count=5))


SECTIONS = {section.__name__: section for section in (start_up, verdicts, reasons, repairs, ui)}


def _asked(folder):
    for name, request in ASKED.items():
        original, path = EXAMPLES / REAL[name], folder / f"{name}.fet"
        if not path.exists():
            school = staff.with_requests(read_school(original), request)
            write_school(school, path, original=original)
        yield f"{name}, {request.__name__.replace('_', ' ')}", path


def _searching(describe, *words):
    done = folga(*words, "--time-limit", LIMIT, timeout=2 * LIMIT)
    return (
        done.seconds,
        f"{describe(done.json) if done.json else 'killed'}, {done.megabytes:.0f} MB",
    )


def _checked_out(commit, folder):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"There is no commit {commit}.")
    folder.mkdir()
    subprocess.run(["tar", "x"], input=archive.stdout, cwd=folder, check=True)
    return folder


def _in_tree(tree, row):
    with patch.dict(os.environ, PYTHONPATH=str(tree)):
        return row()


def _side_by_side(trees, row):
    """Each tree's median run. A short row is repeated, since one run of it is mostly noise."""
    runs, end = [], time.monotonic() + A_ROW
    while time.monotonic() < end:
        runs.append([_in_tree(tree, row) for tree in trees])
    return [statistics.median_low(own) for own in zip(*runs, strict=True)]


def run(commit="HEAD", sections=SECTIONS):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        trees = _checked_out(commit, folder / "tree"), ROOT
        for tree in trees:
            for package in ("core", "relax", "tui"):
                compileall.compile_dir(tree / package, quiet=1)
        kernel(Effort())  # Compiled once, so that no row pays for it.
        print(f"{'':28}{commit[:12]:>8}{'':36}{'now':>8}{'':36}now / then")
        for section in sections:
            print(section.replace("_", "-"))
            for title, row in SECTIONS[section](folder):
                then, now = _side_by_side(trees, row)
                cells = "".join(f"{seconds:6.2f} s  {text:34}" for seconds, text in (then, now))
                print(f"  {title:26}{cells}{now[0] / then[0]:10.2f}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("commit", nargs="?", default="HEAD")
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=SECTIONS)
    options = parser.parse_args()
    run(options.commit, options.only)


if __name__ == "__main__":
    main()
