"""Literals for which variant of a course is chosen, and the counts that make it only one."""

from collections import Counter
from collections.abc import Iterator

from core.logic.formula import Count
from core.rules.facts import Courses, Facts


def has_lessons(facts: Facts, courses: Courses) -> int:
    def of(course: str) -> int:
        if len(facts.school.course[course].lengths) == 1:
            return facts.present(course)
        return facts.formula.any(start.lit for start in facts.starts(frozenset((course,))))

    return facts.formula.any(map(of, facts.school.in_order(courses)))


def periods_of(facts: Facts, variants: Courses) -> list[int]:
    """Literals of which as many are true as these variants of one course have periods."""
    school = facts.school
    if len(variants) > 1 and len(school.course[min(variants)].lengths) == 1:
        return [has_lessons(facts, variants)] * school.course[min(variants)].load
    groups = school.grouped(variants, lambda course: course.weeks).values()
    return [facts.busy(group, slot) for group in groups for slot in range(len(facts.week.times))]


def choice_counts(facts: Facts) -> Iterator[Count]:
    """What no rule can lift: a course is given in one way, and has no more than its lessons."""
    school = facts.school
    for name in school.choices:
        course, options = school.course[name], school.ways(name)
        yield Count([has_lessons(facts, option) for option in options], 0, 1)
        for spread in (option for option in options if len(option) > 1):
            starts = facts.starts(spread)
            for length, number in Counter(course.lengths).items():
                yield Count([start.lit for start in starts if start.length == length], 0, number)
            if not course.lengths:
                yield Count(periods_of(facts, spread), 0, course.load)
