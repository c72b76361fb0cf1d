"""A shortage as a reason. Every number is read from the shortage itself."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from core.i18n import sentence_case, tr
from core.proofs import shortage as kinds
from core.proofs.shortage import Shortage
from core.school import School
from relax.answers import Reason
from relax.reasons import gaps, sharing, weeks, windows
from relax.reasons.causes import with_causes
from relax.reasons.inventory import entry
from relax.reasons.page import Draft, fitted
from relax.reasons.wording import Wording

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
        found = with_causes(shortage, say, *_WRITERS[type(shortage)](shortage, say))

    def opened(first: str, *rest: str) -> list[str]:
        the_set = tr("the set of {courses}").partition("{")[0]
        first = sentence_case(first) if first.startswith(the_set) else first
        return [_in_week(say.school, shortage, first), *rest]

    return found._replace(paragraphs=opened(*found.paragraphs), summary=opened(*found.summary))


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
