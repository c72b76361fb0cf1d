"""Seeded tiny schools with rules of any kind, and brute force over all their timetables."""

from collections import Counter
from dataclasses import replace
from itertools import combinations, product

from core.check.checker import check_timetable
from core.rules import KINDS, Scope
from core.rules.in_force import hard_rules
from core.rules.load import Load
from core.rules.rule import params
from core.school import Course, Lesson, Priority, Resource, Room, School, SchoolClass, Teacher, Week


def tiny_school(rng, rooms=False):
    """At most six periods, three courses and five lessons; no rules."""
    days, periods = rng.choice([(2, 3), (2, 3), (3, 2), (1, 5)])
    week = Week(("Mon", "Tue", "Wed")[:days], ("1", "2", "3", "4", "5")[:periods])
    courses = []
    loads = [(2, 1), (1, 1, 1)] if rooms else [(2, 2), (3, 1), (2, 1, 1), (1, 1, 1), (3, 2)]
    for load in rng.choice(loads):
        cut = rng.choice(["joined", "joined", "pieces", "one", "one", "singles"])
        course = Course(
            f"c{len(courses)}",
            teachers=rng.choice([("Ana",), ("Ana",), ("Bia",), ("Ana", "Bia"), ()]),
            classes=rng.choice([("A",), ("A",), ("A1",), ("B",), ("A2", "B")]),
            subject=rng.choice(["Maths", "Art"]),
            load=load,
            lengths={"one": (load,), "singles": (1,) * load}.get(cut, ()),
            pieces=cut == "pieces",
            tags=rng.choice([(), ("x",), ("y",)]),
            resources=rng.choice([(), ("projector",)]),
            rooms=rng.choice([(), (), ("R1",), ("R1", "R2"), ("R1", "R2")]) if rooms else (),
        )
        if courses and courses[-1].lengths == (load,) and rng.random() < 0.7:
            course = replace(courses[-1], id=course.id)  # Interchangeable with the one before.
        courses.append(course)
    return School(
        week,
        teachers=(Teacher("Ana"), Teacher("Bia")),
        classes=(SchoolClass("A", parts=("A1", "A2")), *map(SchoolClass, ("A1", "A2", "B"))),
        subjects=("Maths", "Art"),
        rooms=(Room("R1", building="North"), Room("R2", building="South")) if rooms else (),
        resources=(Resource("projector"),),
        courses=tuple(courses),
    )


def with_choices(rng, school, weeks=True, teachers=True):
    """The school with a cycle of two weeks, or with most of its teachers left open, or both."""
    courses = []
    for course in school.courses:
        if weeks:
            ways = [
                ("every", ()),
                ("every", ("A",)),
                ("every", ("B",)),
                ("one", ()),
                ("spread", ()),
            ]
            cycle, named = rng.choice(ways)
            course = replace(course, cycle=cycle, weeks=named)
        if teachers and rng.random() < 0.7:
            course = replace(course, teachers=(), candidates=("Ana", "Bia"))
        courses.append(course)
    week = replace(school.week, weeks=("A", "B") if weeks else ())
    return replace(school, week=week, courses=tuple(courses))


def choosing_school(rng, kinds, count):
    """As `ruled_school`, with weeks or teachers to choose, and some rules for one week only."""
    school = ruled_school(rng, kinds, count)
    weeks = not school.week.halves and rng.random() < 0.7
    school = with_choices(rng, school, weeks, not weeks or rng.random() < 0.3)
    rules = (
        replace(rule, scope=replace(rule.scope, weeks=("A",)))
        if weeks and rule.weekly and rule.scoped and rng.random() < 0.2
        else rule
        for rule in school.rules
    )
    return replace(school, rules=tuple(rules))


def about_rooms(kind):
    words = ("room", "building")
    return any(p.type == "rooms" for p in params(kind)) or any(w in kind.kind for w in words)


def random_rule(rng, school, kind, name):
    """A rule of this kind with random values for its fields, or None if they make no sense."""
    for _ in range(50):
        values = {p.name: _value(rng, school, p) for p in params(kind)}
        rule = kind(id=name, scope=_scope(rng, school) if kind.scoped else Scope(), **values)
        if rule.problem(school) is None:
            return rule
    return None


def ruled_school(rng, kinds, count):
    """A tiny school with about `count` rules of these kinds (by name)."""
    chosen = [KINDS[rng.choice(sorted(kinds))] for _ in range(count)]
    school = tiny_school(rng, rooms=any(map(about_rooms, chosen)))
    if any(getattr(kind, "about_parts", False) for kind in chosen):
        days, periods = rng.choice([("abcd", "12"), ("ab", "123")])
        school = replace(school, week=Week(tuple(days), tuple(periods), halves=True, terms=2))
    if KINDS["same_teacher"] in chosen and len(kinds) == 1:
        school = with_choices(rng, school, weeks=False)
    rules = (random_rule(rng, school, kind, f"r{n}") for n, kind in enumerate(chosen))
    return replace(school, rules=tuple(filter(None, rules)))


def _scope(rng, school):
    names = tuple(course.id for course in school.courses)
    return rng.choice(
        [
            Scope(),
            Scope(teachers=("Ana",)),
            Scope(teachers=("Ana",)),
            Scope(teachers=("Ana", "Bia")),
            Scope(classes=("A",)),
            Scope(classes=("A",), tags=("x",)),
            Scope(subjects=("Maths",)),
            Scope(resources=("projector",)),
            Scope(courses=(rng.choice(names),)),
            Scope(courses=tuple(rng.sample(names, 2))),
            Scope(courses=names),
            Scope(each="teacher", but=rng.choice([(), ("Bia",)])),
            Scope(each="class"),
            Scope(each="course"),
        ]
    )


def _value(rng, school, p):
    def some(options, most):
        size = rng.randint(int(p.needed), min(most, len(options)))
        return tuple(options[i] for i in sorted(rng.sample(range(len(options)), size)))

    week = school.week
    match p.type:
        case "number":
            return p.minimum + rng.choice([0, 0, 1, 1, 2])
        case "optional number":
            return rng.choice([None, p.minimum, p.minimum + 1, p.minimum + 2])
        case "numbers":
            return tuple(rng.randint(0, 2) for _ in range(rng.choice([1, 1, 2])))
        case "flag":
            return rng.random() < 0.5
        case "choice":
            return rng.choice(p.choices)
        case "time":
            return rng.choice(week.times)
        case "times":
            return some(week.times, 4)
        case "time sets":
            return tuple(week.times[n : n + 2] for n in some(range(0, len(week.times), 2), 3))
        case "courses":
            return tuple(rng.sample(list(school.offered), rng.randint(1, len(school.courses))))
    options = {"days": week.days, "periods": week.periods, "rooms": tuple(school.room)}
    return some(options.get(p.type, ("x", "y")), 2)


def all_timetables(school, partial=(), rules=()):
    """Every timetable that keeps `rules`. Courses in `partial` may have any part of their load."""
    ways = [list(_ways(school, c, c.id in partial)) for c in school.offered.values()]
    early = [rule for rule in rules if rule.only_forbids]

    def extend(timetable, rest):
        if not check_timetable(school, timetable, early if rest else rules).valid:
            return
        if not rest:
            yield timetable
        for lessons in rest[0] if rest else ():
            yield from extend((*timetable, *lessons), rest[1:])

    return extend((), ways)


def some_timetables(rng, school, tries, partial=()):
    """The timetables without a clash among `tries` random ones."""
    ways = [list(_ways(school, c, c.id in partial)) for c in school.offered.values()]
    for _ in range(tries if all(ways) else 0):
        timetable = tuple(lesson for options in ways for lesson in rng.choice(options))
        if check_timetable(school, timetable, ()).valid:
            yield timetable


def _ways(school, course, partial):
    if course.id not in school.choices:
        yield from _plain_ways(school, course, partial)
    for option in school.choices.get(course.id, ()):
        for shares in product(*(list(_plain_ways(school, each, True)) for each in option)):
            lessons = [lesson for share in shares for lesson in share]
            total = sum(lesson.length for lesson in lessons)
            if total <= course.load if partial else total == course.load:
                yield lessons


def _plain_ways(school, course, partial):
    week = school.week
    rooms = course.rooms or (None, *dict.fromkeys(_rooms_named(school)))
    lessons = [
        (day.start + first, length)
        for day in week.day_slots
        for first in range(len(day))
        for length in range(1, min(course.load, len(day) - first) + 1)
    ]
    for count in range(course.load + 1):
        for chosen in combinations(lessons, count):
            total = sum(length for _, length in chosen)
            if (total <= course.load if partial else total == course.load) and _fit(
                week, course, chosen
            ):
                for taken in product(rooms, repeat=count):
                    yield [
                        Lesson(course.id, *week.times[slot], length, room)
                        for (slot, length), room in zip(chosen, taken, strict=True)
                    ]


def _rooms_named(school):
    return (room for rule in school.rules for room in getattr(rule, "rooms", ()))


def _fit(week, course, chosen):
    if course.lengths and Counter(length for _, length in chosen) - Counter(course.lengths):
        return False
    for (slot, length), (after, _) in combinations(chosen, 2):
        joins = course.joined and week.day_of[slot] == week.day_of[after]
        if after < slot + length + joins:
            return False
    return True


def possible(school, rules=None):
    """Whether these single rules can all hold, by trying everything."""
    rules = hard_rules(school) if rules is None else list(rules)
    loaded = {rule.id for rule in rules if isinstance(rule, Load)}
    whole = {name for name in loaded if Load.of(school.course[name]) in rules}
    return next(all_timetables(school, set(school.offered) - whole, rules), None) is not None


def wishing_school(rng, kinds=KINDS):
    """A tiny school with one hard rule, and four wishes of any weight and curve."""
    school = ruled_school(rng, kinds, 5)
    wished = (
        replace(
            rule,
            priority=Priority.WISH,
            weight=rng.choice([1, 1, 2, 5, 100]),
            curve=rng.choice(["linear", "linear", "quadratic", "step"]),
        )
        for rule in school.rules[1:]
    )
    return replace(school, rules=(*school.rules[:1], *wished))
