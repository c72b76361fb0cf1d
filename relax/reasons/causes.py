"""What takes periods from a count besides its rules: other lessons, rooms, shifts and lengths."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from core.i18n import or_list, tr
from core.proofs.shortage import Shortage
from core.rules import Rule
from core.rules.bounds import Closed
from core.school import School, Week, Who, words
from relax.reasons.page import Draft
from relax.reasons.rules import told
from relax.reasons.wording import course_names, listed, when


def with_causes(
    school: School,
    shortage: Shortage,
    most: int,
    headline: str,
    *steps: str,
    rules: Iterable[Rule] | None = None,
) -> Draft:
    """The count, which is the first of `steps`; the other steps; its causes; and its rules."""
    sentences = told(school, shortage.rules if rules is None else rules, most)
    causes = list(_causes(school, shortage, most))
    by_day = [step for step in steps[1:] if " = " in step]
    summary = [*(step for step in steps if step not in by_day), *causes, *sentences]
    return Draft(headline, [*steps, *causes, *sentences], summary)


def _causes(school: School, shortage: Shortage, most: int) -> Iterator[str]:
    courses = [school.course[name] for name in school.in_order(shortage.courses)]
    if shortage.taken:
        taken: dict[int, set[str]] = defaultdict(set)
        for others, times in shortage.taken:
            taken[times] |= others
        parts = [
            f"{course_names(school, frozenset(others), most // 2)} {when(school, times, 2)}"
            for times, others in sorted(taken.items())
        ]
        lessons = listed(parts, max(2, most // 3))
        yield tr("Lessons that can go nowhere else are in the way: {lessons}.", lessons=lessons)
    bounds = (bound for rule in shortage.rules for bound in rule.bounds(school))
    scarce = {bound.room for bound in bounds if isinstance(bound, Closed)}
    rivals = [school.course[name] for others, _ in shortage.taken for name in others]
    scarce.update(room for course in rivals for room in course.rooms)
    wanting: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for course in courses + rivals:
        if any(scarce.intersection(own.rooms) for own in courses) and scarce & {*course.rooms}:
            wanting[course.rooms].add(course.id)
    for rooms, names in list(wanting.items())[:2]:
        where = or_list(words.label(school, Who("room", room)) for room in rooms[:most])
        who = course_names(school, frozenset(names), most)
        yield tr("{rooms} is needed for {courses}.", rooms=where, courses=who)
    shift = 0
    for course in courses:
        shift |= school.shift_mask(course)
    if courses and shift != school.week.whole:
        yield tr("The shift has lessons only {when}.", when=when(school, shift))


def stretches(week: Week, times: int) -> Iterator[int]:
    """The runs of adjacent periods among `times`, day by day."""
    for left in (times & day for day in week.day_masks):
        while left:
            stretch = left & ~(left + (left & -left))
            left ^= stretch
            yield stretch
