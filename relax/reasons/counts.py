"""A shortage as a reason. Every number is read from the shortage itself."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from core.i18n import or_list, sentence_case, tr
from core.proofs import shortage as kinds
from core.proofs.shortage import Shortage
from core.rules.bounds import Closed
from core.school import School, Who
from core.school.week import union
from relax.answers import Reason
from relax.reasons import gaps, sharing, weeks, windows
from relax.reasons.inventory import entry
from relax.reasons.page import Draft, fitted
from relax.reasons.rules import told
from relax.reasons.wording import Wording, listed

# Each writer yields a headline, the count, and then any further steps.
_WRITERS: dict[type[Shortage], Callable[[Any, Wording], Iterator[str]]] = {
    kinds.Blocked: weeks.blocked,
    kinds.Overload: weeks.overload,
    kinds.OverloadedCycle: weeks.overloaded_cycle,
    kinds.TooFewDays: weeks.too_few_days,
    kinds.CrowdedSpread: weeks.crowded_spread,
    kinds.ThinDays: weeks.thin_days,
    kinds.TooFewLessons: weeks.too_few_lessons,
    kinds.TooFewBlocks: weeks.too_few_blocks,
    kinds.ShortDays: gaps.short_days,
    kinds.ForcedGaps: gaps.forced_gaps,
    kinds.Crowded: sharing.crowded,
    kinds.Clique: sharing.clique,
    kinds.Inseparable: sharing.inseparable,
    kinds.Unstaffed: sharing.unstaffed,
}


def reason(school: School, shortage: Shortage) -> Reason:
    topic, row = entry(shortage, Wording(school, 2))
    return replace(
        fitted(school, partial(draft, shortage)),
        form="count",
        times=school.week.times_in(shortage.times),
        shortfall=shortage.need - shortage.have,
        topic=topic,
        row=_in_week(school, shortage, row),
    )


def draft(shortage: Shortage, say: Wording) -> Draft:
    if isinstance(shortage, kinds.Unfilled):
        found = windows.unfilled(shortage, say)
    else:
        found = _with_causes(shortage, say, *_WRITERS[type(shortage)](shortage, say))

    def opened(first: str, *rest: str) -> list[str]:
        the_set = tr("the set of {courses}").partition("{")[0]
        first = sentence_case(first) if first.startswith(the_set) else first
        return [_in_week(say.school, shortage, first), *rest]

    return found._replace(paragraphs=opened(*found.paragraphs), summary=opened(*found.summary))


def _with_causes(shortage: Shortage, say: Wording, headline: str, *steps: str) -> Draft:
    """The count, which is the first of `steps`; the other steps; its causes; and its rules."""
    grounds = [*_causes(shortage, say), *told(shortage.other_rules, say)]
    summary = [steps[0], *(step for step in steps[1:] if " = " not in step), *grounds]
    return Draft(headline, [*steps, *grounds], summary)


def _causes(shortage: Shortage, say: Wording) -> Iterator[str]:
    """What takes periods from a count besides its rules: other lessons, rooms and shifts."""
    school, courses = say.school, say.in_order(shortage.courses)
    if shortage.taken:
        taken: dict[int, set[str]] = defaultdict(set)
        for others, times in shortage.taken:
            taken[times] |= others
        parts = [
            f"{say.halved.courses(others)} {say.when(times, 2)}"
            for times, others in sorted(taken.items())
        ]
        lessons = listed(parts, max(2, say.most // 3))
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
        where = or_list(say.name(Who("room", room)) for room in rooms[: say.most])
        yield tr("{rooms} is needed for {courses}.", rooms=where, courses=say.courses(names))
    shift = union(map(school.shift_mask, courses))
    if courses and shift != school.week.whole:
        yield tr("The shift has lessons only {when}.", when=say.when(shift))


def _in_week(school: School, shortage: Shortage, text: str) -> str:
    """The week is named unless the count is the same in all of them."""
    if not shortage.week:
        return text
    named = (
        name for rule in shortage.rules for name in rule.scope.match(school) if rule.scope.courses
    )
    courses = (school.course[name] for name in {*shortage.courses, *named})
    some_weeks = any(len(school.weeks_of(course)) < len(school.week.weeks) for course in courses)
    if some_weeks or any(rule.scope.weeks for rule in shortage.rules):
        return tr("Week {week}: {text}", week=shortage.week, text=text)
    return text
