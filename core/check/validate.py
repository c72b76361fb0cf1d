"""What makes a school unusable: unknown names, duplicates, cycles and absurd numbers."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import chain, islice
from typing import Any, NamedTuple

from core.errors import Fault, InputError, did_you_mean
from core.i18n import later, tr
from core.rules import Param, Rule
from core.rules.rule import params
from core.rules.scope import FILTERS
from core.school import Course, School, Week
from core.school.limits import (
    MOST_COPIES,
    MOST_DAYS,
    MOST_NESTING,
    MOST_NUMBER,
    MOST_TIMES,
    MOST_WEEKS,
    count_problems,
    most_load,
    out_of_range,
    too_many,
)
from core.text import quoted

_MOST_PROBLEMS = 50

UNKNOWN = {
    "teacher": later("There is no teacher {name}."),
    "class": later("There is no class {name}."),
    "subject": later("There is no subject {name}."),
    "tag": later("No course has the tag {name}."),
    "room": later("There is no room {name}."),
    "resource": later("There is no resource {name}."),
    "course": later("There is no course {name}."),
    "day": later("There is no day {name}."),
    "period": later("There is no period {name}."),
    "week": later("There is no week {name}."),
    "shift": later("There is no shift {name}."),
    "kind": later("There is no kind of rule {name}."),
    "key": later("The key {name} means nothing here."),
    "choice": later("{name} is not one of the choices."),
    "card": later("There is no card {name}."),
}
SINGULAR = {"classes": "class"} | {f"{name}s": name for name in UNKNOWN if name != "class"}
_PLACES = {
    "teachers": later("teacher {name}"),
    "classes": later("class {name}"),
    "rooms": later("room {name}"),
    "resources": later("resource {name}"),
    "courses": later("course {name}"),
    "rules": later("rule {name}"),
}
_Known = Mapping[str, Collection[str]]


class Problem(NamedTuple):
    """What is wrong with the item at `position` in the school's field `part`."""

    cause: str
    part: str = ""
    position: int = 0
    id: str = ""

    @property
    def place(self) -> str:
        return tr(_PLACES[self.part], name=quoted(self.id)) if self.part in _PLACES else ""


def unknown(what: str, name: str, known: Collection[str]) -> str:
    """The cause for a name that is not among `known`, with a hint."""
    hint = did_you_mean(name[:80], islice(known, 2000))
    if not hint and what in ("day", "period", "choice") and 0 < len(known) <= 12:
        hint = " " + tr("There are: {names}.", names=", ".join(known))
    return tr(UNKNOWN[what], name=quoted(name.strip())) + hint


def validated(school: School) -> School:
    """`school`, unless it has problems: those are raised."""
    if found := problems(school):
        raise InputError(*(Fault(problem.cause, place=problem.place) for problem in found))
    return school


def problems(school: School) -> list[Problem]:
    """Why the school cannot be used, if it cannot. A saved timetable is the checker's business."""
    found = [Problem(cause, "week") for cause in islice(week_problems(school.week), _MOST_PROBLEMS)]
    found = found or [Problem(cause) for cause in _size(school)]
    found = found or list(islice(chain(_duplicates(school), _members(school)), _MOST_PROBLEMS))
    return found or list(islice(_rules(school), _MOST_PROBLEMS))


def week_problems(week: Week) -> Iterator[str]:
    if len(week.days) > MOST_DAYS:
        yield too_many(len(week.days), MOST_DAYS, tr("days"))
        return
    if len(week.weeks) > MOST_WEEKS:
        yield too_many(len(week.weeks), MOST_WEEKS, tr("weeks"))
        return
    days = [week.periods_of(day) for day in week.days]
    if (times := sum(map(len, days))) > MOST_TIMES:
        yield too_many(times, MOST_TIMES, tr("periods"))
        return
    if not days or not all(days):
        yield tr("The week needs at least one day, and each day at least one period.")
    shifts, bells = [s.id for s in week.shifts], [bell.period for bell in week.bells]
    for names in dict.fromkeys(map(tuple, (week.days, *days, week.weeks, shifts, bells))):
        yield from _repeated(names)
        if "" in names:
            yield tr("A name is missing.")
    periods = dict.fromkeys(chain(week.periods, *days))
    yield from _missing("day", dict(week.own_periods), week.days)
    yield from _missing("period", chain(bells, *(s.periods for s in week.shifts)), periods)
    for bell in week.bells:
        if bell.end <= bell.start:
            yield tr("Period {name} must end after it starts.", name=quoted(bell.period))
    if week.term_start and week.term_end and week.term_end < week.term_start:
        yield tr("The term ends before it starts.")
    if week.halves and len(days) % 2:
        yield tr("Half days come in pairs, so their number must be even.")
    if week.terms < 1 or len(days) % week.terms:
        yield tr("The days must fall into terms of equal length.")
    if week.weeks and (week.halves or week.terms > 1):
        yield tr("A cycle of weeks cannot have half days or terms within its week.")


def _size(school: School) -> Iterator[str]:
    counts = {part: len(getattr(school, part)) for part in _PLACES}
    each = {SINGULAR[part]: counts[part] for part in ("teachers", "classes", "courses")}
    scopes = (rule.scope for rule in school.rules)
    times = len(school.week.times)
    variants = sum(_variants(course, school) for course in school.courses)
    totals = {
        "single rules": sum(len(s.courses) or each[s.each] if s.each else 1 for s in scopes),
        "variants": variants,
        "placings": variants * times,
        "lessons": sum(min(course.load, times) for course in school.courses),
    }
    return count_problems(counts | totals)


def _variants(course: Course, school: School) -> int:
    """How many courses this one stands for, counted before any is made."""
    weeks = len(school.weeks_of(course)) if course.cycle != "every" else 1
    return weeks * (len(school.eligible(course)) if course.is_open else 1)


def _duplicates(school: School) -> Iterator[Problem]:
    for part in _PLACES:
        # A load is a rule with its course's id.
        seen = set(school.course) if part == "rules" else set()
        for index, item in enumerate(getattr(school, part)):
            if not item.id:
                yield Problem(tr("A name is missing."), part, index)
            elif item.id in seen:
                yield Problem(twice(item.id), part, index, item.id)
            seen.add(item.id)
    made = Counter(each.id for ways in school.choices.values() for way in ways for each in way)
    made.update(course.id for course in school.courses if course.id in made)
    yield from (Problem(twice(name)) for name, count in made.items() if count > 1)


def _members(school: School) -> Iterator[Problem]:
    known = _known(school)
    for index, teacher in enumerate(school.teachers):
        for cause in _range("contract", teacher.contract, 0, MOST_TIMES):
            yield Problem(cause, "teachers", index, teacher.id)
    for index, group in enumerate(school.classes):
        for cause in (
            *_missing("class", group.parts, known["class"]),
            *_missing("shift", filter(None, [group.shift]), known["shift"]),
            *_range("size", group.size),
        ):
            yield Problem(cause, "classes", index, group.id)
    yield from _nesting(school)
    for index, room in enumerate(school.rooms):
        for cause in (
            *_missing("room", chain(*room.sets), known["room"]),
            *_range("seats", room.seats),
        ):
            yield Problem(cause, "rooms", index, room.id)
    for index, course in enumerate(school.courses):
        yield from (Problem(c, "courses", index, course.id) for c in _course(course, school, known))
    for name, factor in (*school.kind_pain, *school.teacher_pain):
        yield from (Problem(cause, "pain") for cause in _range(name, factor))
    for name in ("copies", "solutions"):
        for cause in _range(name, getattr(school.options, name), 0, MOST_COPIES):
            yield Problem(cause, "options")


def _nesting(school: School) -> Iterator[Problem]:
    parts = {group.id: group.parts for group in school.classes if group.parts}
    depth: dict[str, int] = {}
    try:
        for name in TopologicalSorter(parts).static_order():
            depth[name] = 1 + max((depth[part] for part in parts.get(name, ())), default=0)
            if depth[name] > MOST_NESTING:
                cause = tr("This is nested more than {n} levels deep.", n=MOST_NESTING)
                break
        else:
            return
    except CycleError as error:
        name = error.args[1][0]
        cause = tr("A class cannot be a part of itself.")
    yield Problem(cause, "classes", school.classes.index(school.school_class[name]), name)


def _course(course: Course, school: School, known: _Known) -> Iterator[str]:
    for field in ("teachers", "classes", "rooms", "uses", "resources", "weeks", "candidates"):
        if names := getattr(course, field):
            what = {"uses": "room", "candidates": "teacher"}.get(field) or SINGULAR[field]
            yield from _missing(what, names, known[what])
            yield from _repeated(names)
    yield from _range("load", course.load, 0, most_load(school.week))
    yield from _range("size", course.size)
    yield from _range("weight", course.weight)
    for length in set(course.lengths):
        yield from _range("lengths", length, 1, most_load(school.week))
    if course.lengths and sum(course.lengths) != course.load:
        yield tr(
            "The lengths add up to {total}, but the load is {load}.",
            total=sum(course.lengths),
            load=course.load,
        )


def _rules(school: School) -> Iterator[Problem]:
    for index, rule in enumerate(school.rules):
        yield from (Problem(c, "rules", index, rule.id) for c in rule_problems(rule, school))


def rule_problems(rule: Rule, school: School) -> list[str]:
    known = school.memo("known names", lambda: _known(school), any_rules=True)
    causes = _rule(rule, school, known)
    return list(islice(causes, _MOST_PROBLEMS)) or list(filter(None, [rule.problem(school)]))


def _rule(rule: Rule, school: School, known: _Known) -> Iterator[str]:
    scope = rule.scope
    # A subject or tag that no course has is a filter that matches nothing, as in FET.
    for field in (*FILTERS, "weeks"):
        if (names := getattr(scope, field)) and field not in ("subjects", "tags"):
            yield from _missing(SINGULAR[field], names, known[SINGULAR[field]])
    if scope.weeks and not (rule.weekly and rule.scoped):
        yield tr("This kind of rule cannot be kept to some weeks.")
    if scope.but and not scope.each:
        yield tr("Only a rule for each teacher, class or course can have exceptions.")
    elif scope.but:
        yield from _missing(scope.each, scope.but, known[scope.each])
    if not rule.scoped and (scope.filters or scope.each):
        yield tr("This kind of rule is not about teachers, classes or courses.")
    yield from _range("weight", rule.weight)
    yield from _range("pain", rule.pain)
    for field_of_kind in params(type(rule)):
        yield from _value(field_of_kind, getattr(rule, field_of_kind.name), school.week, known)


def _value(field: Param, value: Any, week: Week, known: _Known) -> Iterator[str]:
    match field.type:
        case "number" | "optional number":
            yield from _range(field.name, value, field.minimum, 1_000_000)
        case "numbers":
            for number in value:
                yield from _range(field.name, number, field.minimum, 1_000_000)
        case "choice":
            yield from _missing("choice", [value], field.choices)
        case "time" | "times" | "time sets":
            times = {"time": [value], "times": value}.get(field.type) or chain(*value)
            for day, period in (time for time in times if time not in week.slot):
                if day in week.days:
                    yield unknown("period", period, week.periods_of(day))
                else:
                    yield unknown("day", day, week.days)
        case "courses" if field.needed and not value:
            yield tr("{name} must name at least one course.", name=quoted(field.name))
        case plural if SINGULAR.get(plural) in known:
            yield from _missing(SINGULAR[plural], value, known[SINGULAR[plural]])


def _known(school: School) -> _Known:
    return {
        "teacher": school.teacher,
        "class": school.school_class,
        "room": school.room,
        "course": school.course,
        "resource": dict.fromkeys(resource.id for resource in school.resources),
        "shift": dict(school.week.shifts),
        "week": school.week.weeks,
        "day": school.week.days,
        "period": dict.fromkeys(time.period for time in school.week.times),
    }


def _missing(what: str, names: Iterable[str], known: Collection[str]) -> list[str]:
    return [unknown(what, name, known) for name in [n for n in names if n not in known][:5]]


def twice(name: str) -> str:
    return tr("{name} is given twice.", name=quoted(name))


def _repeated(names: Collection[str]) -> list[str]:
    counts = Counter(names).items() if len(names) > 1 else ()
    return [twice(name) for name, count in counts if count > 1]


def _range(name: str, value: float | None, least: int = 0, most: int = MOST_NUMBER) -> list[str]:
    fine = value is None or least <= value <= most
    return [] if fine else [out_of_range(name, value or 0, least, most)]
