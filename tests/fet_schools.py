"""Small made-up schools with one constraint of a given FET kind, and timetables for them."""

from dataclasses import replace

from core.check.checker import check_timetable
from core.formats.fet import fields
from core.formats.fet.constraints import SCOPE_KEYS
from core.formats.fet.forms import ONE_EACH, part_of
from core.formats.fet.modes import BLOCKS, HALVES, MODES, OFFICIAL, TERMS, Dialect, block_rules
from core.rules import Scope
from core.rules.availability import Unavailable
from core.rules.daily import DailyMinimum
from core.rules.rooms import HeldIn
from core.rules.rule import params
from core.school import Course, Lesson, Room, School, SchoolClass, Teacher, Week

_WEEK = Week(("Mon", "Tue", "Wed"), ("1", "2", "3", "4", "5"))
_SIX_DAYS = Week(("d1", "d2", "d3", "d4", "d5", "d6"), ("1", "2", "3", "4"))
_WEEKS = {
    OFFICIAL: _WEEK,
    BLOCKS: replace(_WEEK, periods=tuple("1234567")),
    HALVES: replace(_SIX_DAYS, halves=True),
    TERMS: replace(_SIX_DAYS, terms=3),
}
FORMS = {(mode, name): form for mode in MODES for name, form in Dialect(mode, "").forms.items()}
_NAMES = {
    "teacher": ["Ana", "Ana", "Ana", "Bia", "Caio"],
    "class": ["A", "A", "A1", "A1", "C"],
    "subject": ["Maths"],
    "tag": ["x", "y"],
    "room": ["R1", "R2", "R3", "V"],
    "course": [f"activity {n}" for n in (1, 2, 3, 4, 5, 6, 9)],
}
_ACTIVITIES = [
    ("Ana", "A", "Maths", 1, "x z N1"),
    ("Ana", "A", "Maths", 2, "x z N2"),
    ("Ana", "A", "Maths", 1, "x z N3"),
    ("Ana", "A1", "Art", 1, "y"),
    ("Bia", "A2", "Maths", 1, "y"),
    ("Bia", "B", "Art", 2, "x"),
    ("Ana Caio", "", "Music", 1, ""),
    ("Caio", "C", "Music", 2, ""),
    ("Bia", "B", "Art", 1, "y"),
]
"""Teachers, students, subject, duration and tags. The first three are one split activity, the last
is inactive, and Caio and C have no tags."""
_ROOMS = (
    *(Room(f"R{n}", seats=30, building=where) for n, where in enumerate(("N", "N", "S"), 1)),
    Room("V", seats=30, building="S", sets=(("R1", "R2"), ("R2", "R3"))),
)
_TAKEN = [("R1", ()), ("R1", ()), ("R2", ()), ("R3", ()), (None, ())] + [
    ("V", real) for real in (("R1", "R2"), ("R1", "R3"), ("R2", "R3"))
]


def small_school(rng, mode):
    """Sometimes with a break, absences, and a teacher or a subgroup without lessons."""
    week = _WEEKS[mode]
    courses = tuple(
        Course(
            f"activity {n}",
            tuple(teachers.split()),
            tuple(classes.split()),
            subject,
            length,
            (length,),
            tags=tuple(tags.split()),
            on=n < len(_ACTIVITIES),
            extras=(("fet_group", "1"),) if n <= 3 else (),
        )
        for n, (teachers, classes, subject, length, tags) in enumerate(_ACTIVITIES, 1)
    )
    pauses = [
        Unavailable(id="break", times=week.in_order(rng.sample(week.times, 2))),
        Unavailable(id="away", scope=Scope(teachers=("Ana",)), times=(rng.choice(week.times),)),
        Unavailable(id="out", scope=Scope(classes=("A",)), times=(rng.choice(week.times),)),
    ]
    idle = ["Dora"] * (rng.random() < 0.3), ["D"] * (rng.random() < 0.3)
    classes = map(SchoolClass, ("A1", "A2", "B", "C", *idle[1]))
    return School(
        week,
        "Made up",
        teachers=tuple(map(Teacher, ("Ana", "Bia", "Caio", *idle[0]))),
        classes=(SchoolClass("A", parts=("A1", "A2")), *classes),
        subjects=("Maths", "Art", "Music"),
        rooms=_ROOMS,
        courses=courses,
        rules=(*block_rules() * (mode == BLOCKS), *(r for r in pauses if rng.random() < 0.4)),
    )


def school_with(rng, mode, name):
    """A small school whose last rule is a constraint of this form, with random values."""
    form, school = FORMS[mode, name], small_school(rng, mode)
    values, extras = dict(form.fixed), [("fet", name)]
    if name.startswith("Subactivities"):
        values["courses"] = ("activity 2",)
        extras.append(("fet_rest", "<Component_Number>2</Component_Number>"))
    elif form.filter:
        key, what = rng.choice([("teachers", "teacher"), ("classes", "class"), ("tags", "tag")])
        values[key] = (rng.choice(_NAMES[what]),)
    for field in form.fields:
        values |= _values(rng, school.week, form, field)
    if name.startswith(("TeacherMinHours", "TeachersMinHours")):
        # FET refuses anything else.
        values |= {"every_day": False} if "every_day" in values else {"or_none": True}
    if "TagMinHours" in name and rng.random() < 0.5:
        # The one way to ask for a tag every day that this school can meet.
        values |= {"tags": ("z",), "least": 1, "every_day": True}
    scope = Scope(**{key: values.pop(key) for key in SCOPE_KEYS if key in values})
    rule = form.kind(id="judged", scope=scope, extras=tuple(extras), **values)
    if rule.problem(school) or values.get("first", 0) == values.get("then", 1):
        return school_with(rng, mode, name)
    others = [r for r in school.rules if name not in ONE_EACH or not isinstance(r, Unavailable)]
    if "MinHoursPer" in name:
        others.append(DailyMinimum(id="FET needs this too", scope=scope, least=2))
    if part_of(name) == "space" and not isinstance(rule, HeldIn):
        others.append(HeldIn(id="art", scope=Scope(subjects=("Art",)), rooms=("V", "R1")))
    return replace(school, rules=(*others, rule))


def _values(rng, week, form, field):
    def times(n):
        return week.in_order(rng.sample(week.times, n))

    match field:
        case fields.Named():
            value = tuple(rng.sample(_NAMES[fields.named_by(field.tags[0])], len(field.tags)))
        case fields.StartingTime():
            value = week.times_in(week.day_masks[0]) if form.name.endswith("Day") else times(1)
        case fields.Afternoons():
            value = week.times_in(sum(week.day_masks[1::2]))
        case fields.Interval():
            value = rng.choice([week.periods[:2], week.periods[1:4], week.periods[3:]])
        case fields.SlotPair():
            value = times(2)
        case fields.SlotSetPair():
            value = week.times[:3], week.times[7:10]
        case fields.Listed():
            what = fields.named_by(field.tag)
            size = rng.randint(2, 3) if what == "course" else 2
            value = tuple(rng.sample(_NAMES[what], size))
        case _:
            param = next(p for p in params(form.kind) if p.name == field.key)
            least = max(param.minimum, field.key == "least" or form.kind.kind == "parts_worked")
            value = {
                "flag": rng.random() < 0.5,
                "times": times(rng.choice([2, 4, 11])),
                "time sets": (week.times[:3], week.times[5:7], week.times[11:14]),
            }.get(param.type, rng.randint(least, 5 if "Span" in form.name else 3))
    return {field.key: value}


def timetables(rng, school, tries, rooms=False):
    """Random timetables that keep all but the last rule, each with whether it keeps that too."""
    week, others = school.week, school.rules[:-1]
    early = [rule for rule in others if rule.only_forbids]
    lessons = [(course.id, n) for course in school.taught.values() for n in course.lengths]
    for _ in range(tries):
        timetable, days = (), len(week.days)
        first, share = rng.randrange(days), rng.choice([1, 2, 2, 3, days, days])
        near = week.times_in(sum((week.day_masks * 2)[first : first + share]))
        for course, length in lessons:
            for time in rng.sample(near, len(near)) + list(week.times):
                taken = rng.choice(_TAKEN) if rooms else ()
                longer = (*timetable, Lesson(course, *time, length, *taken))
                if check_timetable(school, longer, early).valid:
                    timetable = longer
                    break
        if len(timetable) == len(lessons) and check_timetable(school, timetable, others).valid:
            yield timetable, check_timetable(school, timetable).valid
