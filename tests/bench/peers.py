"""Run the peers as whole processes. The Python ones live in an environment of their own."""

import json
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules
from tests.bench.measure import measure
from tests.fet_judge import OPTIONS, without_wishes
from tests.support import ROOT

PACKAGES = ("ortools", "cpmpy", "exact")


@cache
def _python():
    folder = ROOT / ".venv-peers"
    if not (folder / ".ready").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin/python", "-m", "pip", "install", "-q", *PACKAGES], check=True)
        (folder / ".ready").touch()
    return folder / "bin/python"


def python_peer(job, school, *more, timeout):
    """`job` of peer_models.py on a deck. Reading the deck is not charged to the peer."""
    data = {
        "courses": {c.id: (*c.teachers, *c.classes, c.load) for c in school.taught.values()},
        "rules": [_plain(rule, school) for rule in hard_rules(school)],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "school.json"
        path.write_text(json.dumps(data))
        script = Path(__file__).with_name("peer_models.py")
        return measure([_python(), script, job, path, *more], timeout)


def _plain(rule, school):
    week = school.week
    plain = {"kind": rule.kind, "courses": school.in_order(rule.scope.match(school))}
    plain |= {key: getattr(rule, key, None) for key in ("periods", "least", "most")}
    if rule.kind == "pin":
        plain["slot"] = week.slot[rule.time]
    elif rule.kind == "unavailable":
        plain["options"] = [[week.slot[time] for time in rule.times]]
    elif rule.kind == "day_off":
        others = (r for r in school.rules if isinstance(r, DayOff) and r.scope == rule.scope)
        taken = {day for other in others if other.id != rule.id for day in other.days}
        plain["options"] = [
            [week.slot[time] for time in week.times if time.day == day and time not in rule.open]
            for day in rule.days or [day for day in week.days if day not in taken]
        ]
    return plain


def fet_cl(path, timeout):
    """fet-cl with every soft weight at 0, and whether it found a timetable. It uses one core."""
    with tempfile.TemporaryDirectory() as folder:
        path = without_wishes(path, Path(folder) / "in.fet")
        run = measure(["fet-cl", f"--inputfile={path}", f"--outputdir={folder}", *OPTIONS], timeout)
    return run, "Simulation successful" in run.output or "Generation successful" in run.output
