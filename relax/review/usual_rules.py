"""The rules that most schools have, to offer to one whose file carries few or none."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.check.checker import check_timetable
from core.formats.exports import exported_from
from core.i18n import tr, trn
from core.rules import Rule, Scope
from core.rules.daily import DailyMinimum, Gaps
from core.rules.in_force import singles
from core.rules.spread import DaysApart
from core.school import Course, School, Who

_TEACHERS_GAPS = 2
"""In a day."""


class UsualRule(NamedTuple):
    """To adopt it, add its `rules` to the school's."""

    source: str
    rules: tuple[Rule, ...]
    text: str
    """What it says, and how the school's own timetable does by it."""
    kept: bool | None
    """None if the school has no timetable."""
    misses: int
    """The subjects, classes or teachers for which that timetable breaks it."""


def usual_rules(school: School) -> list[UsualRule]:
    """Those that the school has not adopted."""
    taken = {rule.source for rule in school.rules}
    return [
        _tried(school, text, rules)
        for text, rules in _candidates(school)
        if rules and rules[0].source not in taken
    ]


def _candidates(school: School) -> Iterator[tuple[str, tuple[Rule, ...]]]:
    yield tr("A class has a subject at most once a day"), tuple(_once_a_day(school))
    if school.classes:
        # Unless they are named, an export's divided classes would be taken for years.
        divided = exported_from(school) and len(school.outermost) < len(school.classes)
        scope = Scope(classes=school.outermost if divided else (), each="class")
        yield tr("Classes have no gaps"), (Gaps(id="usual class gaps", scope=scope, most=0),)
    if school.teachers:
        clashing = tuple(who.id for who in school.may_clash if who.kind == "teacher")
        scope = Scope(each="teacher", but=clashing)
        gaps = Gaps(id="usual teacher gaps", scope=scope, most=_TEACHERS_GAPS, per="day")
        yield tr("Teachers have at most {n} gaps a day", n=_TEACHERS_GAPS), (gaps,)
        lone = (name for name in school.teacher if _has_one_period(school, name))
        scope = Scope(each="teacher", but=tuple(dict.fromkeys((*clashing, *lone))))
        least = DailyMinimum(id="usual teacher minimum", scope=scope, least=2)
        yield tr("No teacher comes in for a single period"), (least,)


def _once_a_day(school: School) -> Iterator[Rule]:
    """A double counts once. A subject with more lessons than the week has days is left out."""
    alike: dict[object, list[Course]] = defaultdict(list)
    for course in school.offered.values():
        if course.classes:
            alike[frozenset(course.classes), course.subject or course.id].append(course)
    source, alone = "usual once a day", list[str]()
    for courses in alike.values():
        names = tuple(course.id for course in courses)
        if _most_lessons(school, courses) > len(school.week.days):
            continue
        if names[1:]:
            yield DaysApart(id=f"{source} {names[0]}", origin=source, scope=Scope(courses=names))
        elif len(courses[0].lengths) != 1 and courses[0].load > 1:
            alone += names
    if alone:
        yield DaysApart(id=source, scope=Scope(courses=tuple(alone), each="course"))


def _most_lessons(school: School, courses: list[Course]) -> float:
    """In the fullest week, if what is spread over the cycle is spread evenly."""
    weeks: dict[str, float] = defaultdict(float)
    for course in courses:
        own, lessons = school.weeks_of(course), len(course.lengths) or 1
        for week in own:
            weeks[week] += lessons / len(own) if course.cycle == "spread" else lessons
    return max(weeks.values())


def _has_one_period(school: School, teacher: str) -> bool:
    own = (week.courses_of.get(Who("teacher", teacher), ()) for week in school.real_weeks)
    return any(sum(school.course[name].load for name in names) == 1 for names in own)


def _tried(school: School, text: str, rules: tuple[Rule, ...]) -> UsualRule:
    source = rules[0].source
    if not school.timetable:
        return UsualRule(source, rules, text, None, 0)
    each = [single for rule in rules for single in singles(rule, school)]
    broken = check_timetable(school, school.timetable, each).broken
    misses = sum(remark.source == source for remark in broken)
    verdict = tr("the school's own timetable keeps it")
    if misses:
        verdict = trn(
            "the school's own timetable breaks it in {n} case",
            "the school's own timetable breaks it in {n} cases",
            misses,
        )
    return UsualRule(source, rules, f"{text}: {verdict}", not misses, misses)
