"""Real schools of FET's, made impossible by a few added rules: explained, mended, and judged."""

import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from core.formats import read_school, write_school
from core.proofs.openings import Openings
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.days_off import WorkingDays
from core.rules.in_force import hard_rules
from core.rules.rooms import RoomClosed
from core.school import Lesson
from tests.bench.measure import folga
from tests.fet_judge import example, judge
from tests.support import SHARED


def timetable_of(answer):
    """The lessons of a JSON answer."""
    rows = answer["timetable"]
    return tuple(Lesson(r["source"], r["day"], r["period"], r["length"], r["room"]) for r in rows)


def load(school, who):
    return sum(school.course[course].load for course in school.courses_of[who])


def busiest(school, kind):
    return max(
        (who for who in school.courses_of if who.kind == kind), key=lambda w: load(school, w)
    )


def teachers_away(school, timetable):
    """Every teacher of the fullest class is away in one period."""
    group = busiest(school, "class")
    courses = [school.course[name] for name in school.in_order(school.courses_of[group])]
    teachers = dict.fromkeys(name for course in courses for name in course.teachers)
    times = next((lesson.time,) for lesson in timetable if lesson.course == courses[0].id)
    return [Unavailable(id=f"away {t}", scope=Scope(teachers=(t,)), times=times) for t in teachers]


def fewer_days(school, timetable):
    """The busiest teacher gets one day fewer than their load takes."""
    teacher = busiest(school, "teacher")
    most = (load(school, teacher) - 1) // len(school.week.periods)
    return [WorkingDays(id="days", scope=Scope(teachers=(teacher.id,)), most=most)]


def room_closed(school, timetable):
    """The room that most lessons must have stays open for one period fewer than they take."""
    needed = Counter()
    for course, rooms in Openings(school, hard_rules(school)).rooms.items():
        needed[rooms[0]] += school.course[course].load * (len(rooms) == 1)
    ((room, periods),) = needed.most_common(1)
    return [RoomClosed(id="closed", rooms=(room,), times=school.week.times[periods - 1 :])]


CASES = [
    ("Brazil/1/Brazil.fet", teachers_away),
    ("Brazil/1/Brazil.fet", fewer_days),
    ("Namibia/by-Bobby/set-2/MAPS.fet", teachers_away),
    ("Namibia/by-Bobby/set-2/FGPS.fet", teachers_away),
    ("Italy/2007/simple/simpler-Italian.fet", fewer_days),
    ("Romania/Oradea/School-10-Oradea-2007-2008.fet", fewer_days),
    ("Italy/2009/liceo-scientifico.fet", teachers_away),
    ("Spain/3-school/primaria.fet", fewer_days),
    ("Argentina/Horario_ISJ.fet", room_closed),
    ("United-Kingdom/Hopwood/Hopwood.fet", room_closed),
    ("Spain/1-school/school.fet", room_closed),
]


def measure(title, path, folder):
    explained = folga("explain", path, "--time-limit", 20)
    mended = folder / "mended.fet"
    relaxed = folga("relax", path, "-n", 1, "--time-limit", 60, "-o", mended)
    conflict = next(iter(explained.json.get("conflicts", ())), {})
    outcome = "leads" if relaxed.json.get("leads") else "no repair"
    for repair in relaxed.json.get("repairs", ()):
        school = read_school(mended)
        accepted = judge(school, timetable_of(repair)).solved
        outcome = f"changes: {len(repair['changes'])}, FET accepts: {accepted}"
    print(
        f"{title:<44} explain {explained.seconds:4.1f} s ({explained.json['status']},"
        f" {conflict.get('reason', {}).get('form')}, minimal: {conflict.get('minimal')});"
        f" relax {relaxed.seconds:4.1f} s ({outcome})",
        flush=True,
    )


def run():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, fault in CASES:
            school = read_school(example(title))
            added = fault(school, timetable_of(folga("solve", example(title)).json))
            path = folder / "impossible.fet"
            broken = replace(school, rules=(*school.rules, *added))
            write_school(broken, path, original=example(title))
            measure(f"{Path(title).stem} {fault.__name__}", path, folder)
        measure("testschule-b", SHARED / "fet/testschule-b-7.5.5.fet", folder)
