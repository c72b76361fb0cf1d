"""FET's own program as a judge, and the real schools that come with it."""

import re
import signal
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from core.formats import read_school, read_timetable, write_school
from core.formats.fet.entries import fet_version
from core.formats.fet.modes import dialect_of
from tests.support import program, require

EXAMPLES = Path("/usr/share/doc/fet-data/examples/FET-5-official")
_TABLES = (
    "sstatistics sxml sdayshorizontal sdaysvertical stimehorizontal stimevertical "
    "ssubgroups sgroups syears steachers steachersfreeperiods srooms ssubjects sactivitytags "
    "sactivities"
)
OPTIONS = [
    *(f"--writetimetable{name}=false" for name in _TABLES.split()),
    *(f"--randomseeds{row}{column}=7" for row in (1, 2) for column in (0, 1, 2)),
]


class Ruling(NamedTuple):
    solved: bool
    refused: bool
    """Whether FET found fault with the file before it searched."""
    said: str
    timetable: tuple = ()
    soft_conflicts: float | None = None
    """FET's own total for its timetable: for each miss of a wish, the percentage over 100."""


def examples():
    require(EXAMPLES.is_dir(), "fet-data")
    return sorted(EXAMPLES.rglob("*.fet"))


def other_examples():
    """Those of the modes other than the official one."""
    require(EXAMPLES.is_dir(), "fet-data")
    folders = (path for path in EXAMPLES.parent.iterdir() if "official" not in path.name)
    return sorted(path for folder in folders for path in folder.rglob("*.fet"))


def example(name):
    require((EXAMPLES / name).exists(), "fet-data")
    return EXAMPLES / name


def run_fet(path, seconds=20, *, wishes=True, school=None):
    """Let fet-cl search a file for this much processor time, whatever the machine's load.

    Without `wishes`, every weight below 100 is 0. With `school`, the ruling has the timetable.
    """
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if not wishes:
            path = without_wishes(path, folder / "in.fet")
        done = subprocess.run(
            [program("fet-cl"), f"--inputfile={path}", f"--outputdir={folder}", *OPTIONS],
            capture_output=True,
            # fet-cl can overrun its own limit. An interval timer outlives exec.
            preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, seconds),
            check=False,
        )
        logs = (log.read_bytes() for log in sorted(folder.glob("logs/[ew]*.txt")))
        said = b"".join((done.stdout, done.stderr, *logs)).decode(errors="replace")
        found = next(folder.glob("timetables/*/*_data_and_timetable.fet"), None)
        solved = "Simulation successful" in said or "Generation successful" in said
        timetable = read_timetable(found, school) if solved and school else ()
        crashed = done.returncode < 0 and done.returncode != -signal.SIGPROF
        return Ruling(solved, crashed or "aborting" in said, said, timetable, _total(folder))


def _total(folder):
    for report in folder.glob("timetables/*/*_soft_conflicts.txt"):
        return float(re.search(r"Total soft conflicts: (\S+)", report.read_text("utf-8"))[1])
    return None


def soft_conflicts(school, timetable, seconds=20, *, original=None):
    """FET's total for this timetable, with the real weights; None if it is not accepted."""
    return judge(school, timetable, seconds, original=original, wishes=True).soft_conflicts


def without_wishes(path, copy):
    tree = ElementTree.parse(path)
    for weight in tree.iter("Weight_Percentage"):
        if float(weight.text) < 100:
            weight.text = "0"
    tree.write(copy, encoding="UTF-8", xml_declaration=True)
    return copy


def judge(school, timetable=(), seconds=20, *, original=None, wishes=False):
    """FET's ruling on the school, with `timetable` locked in: `solved` means that it is accepted.

    A school from a newer FET is written in the terms of FET 6.8, which is what Debian has.
    """
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "school.fet"
        if fet_version(school) > (6, 8):
            school, original = _as_in_fet_6_8(school), None
        write_school(school, path, original=original, timetable=timetable)
        return run_fet(path, seconds, wishes=wishes, school=None if timetable else school)


def judge_file(path, timetable, seconds=20):
    return judge(read_school(path), timetable, seconds, original=path)


def _as_in_fet_6_8(school):
    def older(rule):
        form = dialect_of(school).forms.get(dict(rule.extras).get("fet"))
        return replace(rule, extras=()) if form and form.since else rule

    extras = tuple(item for item in school.extras if item[0] not in ("fet_version", "fet_spelling"))
    return replace(school, rules=tuple(map(older, school.rules)), extras=extras)
