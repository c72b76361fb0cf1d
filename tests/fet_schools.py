"""Small made-up schools with one constraint of a given FET kind, and timetables for them."""

from dataclasses import replace

from core.check.checker import check_timetable
from core.formats.fet.constraints import SCOPE_KEYS
from core.formats.fet.fields import Filter, Interval, Named, SlotPair, SlotSetPair, StartingTime
from core.formats.fet.forms import ONE_EACH
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.rule import params
from core.school import Course, Lesson, Room, School, SchoolClass, Teacher, Time, Week

WEEK = Week(("Mon", "Tue", "Wed"), ("1", "2", "3", "4", "5"))
_NAMES = {
    "teacher": ["Ana"],
    "class": ["A", "A1"],
    "subject": ["Maths"],
    "tag": ["x", "y"],
    "room": ["R1", "R2", "R3"],
    "course": [f"activity {n}" for n in range(1, 7)],
}


def small_school(rng):
    """Six activities, of which the first three are one split activity; sometimes a break."""
    rows = [
        *[("Ana", "A", "Maths", length, "x") for length in (1, 2, 1)],
        ("Ana", "A1", "Art", 1, "y"),
        ("Bia", "A2", "Maths", 1, "y"),
        ("Bia", "B", "Art", 2, "x"),
    ]
    courses = tuple(
        Course(
            f"activity {n}",
            (teacher,),
            (group,),
            subject,
            length,
            (length,),
            tags=(tag,),
            extras=(("fet_group", "1"),) if n <= 3 else (),
        )
        for n, (teacher, group, subject, length, tag) in enumerate(rows, 1)
    )
    pauses = [
        Unavailable(id="break", times=(Time("Mon", "3"), Time("Tue", "3"))),
        Unavailable(id="away", scope=Scope(teachers=("Ana",)), times=(Time("Wed", "2"),)),
        Unavailable(id="out", scope=Scope(classes=("A",)), times=(Time("Tue", "1"),)),
    ]
    return School(
        WEEK,
        "Made up",
        teachers=(Teacher("Ana"), Teacher("Bia")),
        classes=(SchoolClass("A", parts=("A1", "A2")), *map(SchoolClass, ("A1", "A2", "B"))),
        subjects=("Maths", "Art"),
        rooms=tuple(map(Room, _NAMES["room"], [""] * 3, [30] * 3, ("North", "North", "South"))),
        courses=courses,
        rules=tuple(rule for rule in pauses if rng.random() < 0.4),
    )


def school_with(rng, form):
    """A small school whose last rule is a constraint of this form, with random values."""
    school, values, extras = small_school(rng), dict(form.fixed), [("fet", form.name)]
    for field in form.fields:
        if form.name.startswith("Sub") and isinstance(field, Filter):
            values["courses"] = ("activity 2",)
            extras.append(("fet_rest", "<Component_Number>2</Component_Number>"))
        else:
            values |= _values(rng, form, field)
    if form.name in ("TeacherMinHoursDaily", "TeachersMinHoursDaily"):
        values["every_day"] = False  # FET refuses anything else.
    scope = Scope(**{key: values.pop(key) for key in SCOPE_KEYS if key in values})
    rule = form.kind(id="judged", scope=scope, extras=tuple(extras), **values)
    if rule.problem(school) or values.get("first", 0) == values.get("then", 1):
        return school_with(rng, form)
    others = () if form.name in ONE_EACH else school.rules
    return replace(school, rules=(*others, rule))


def _values(rng, form, field):
    def times(n):
        return WEEK.in_order(rng.sample(WEEK.times, n))

    match field:
        case Filter():
            key, what = rng.choice([("teachers", "teacher"), ("classes", "class"), ("tags", "tag")])
            return {key: (rng.choice(_NAMES[what]),)}
        case Named():
            value = tuple(rng.sample(_NAMES[field.what], len(field.tags)))
        case StartingTime():
            value = WEEK.times[:5] if form.name.endswith("Day") else times(1)
        case Interval():
            value = rng.choice([WEEK.periods[:2], WEEK.periods[1:4], WEEK.periods[3:]])
        case SlotPair():
            value = times(2)
        case SlotSetPair():
            value = WEEK.times[:3], WEEK.times[7:10]
        case _ if hasattr(field, "what"):
            value = tuple(
                rng.sample(_NAMES[field.what], 2 if field.what != "course" else rng.randint(2, 3))
            )
        case _:
            param = next(p for p in params(form.kind) if p.name == field.key)
            value = {
                "flag": rng.random() < 0.5,
                "times": times(rng.choice([2, 4, 11])),
                "time sets": (WEEK.times[:3], WEEK.times[5:7], WEEK.times[11:14]),
            }.get(param.type, rng.randint(max(param.minimum, field.key == "least"), 3))
    return {field.key: value}


def timetables(rng, school, tries, rooms=False):
    """Random timetables that keep all but the last rule, each with whether it keeps that too."""
    week, others = school.week, school.rules[:-1]
    for _ in range(tries):
        timetable = ()
        slots = week.times[: rng.choice([5, 10, 15, 15])]
        for course in school.taught.values():
            for time in rng.sample(slots, len(slots)) + list(week.times):
                room = rng.choice(["R1", "R1", "R2", "R3"]) if rooms else None
                longer = (*timetable, Lesson(course.id, *time, course.load, room))
                if check_timetable(school, longer, others).valid:
                    timetable = longer
                    break
        if len(timetable) == len(school.taught):
            yield timetable, check_timetable(school, timetable).valid
