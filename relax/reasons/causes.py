"""What takes periods from a count besides its rules: other lessons, rooms, shifts and lengths."""

from collections import defaultdict
from collections.abc import Iterator

from core.i18n import or_list, tr
from core.proofs.openings import union
from core.proofs.shortage import Shortage
from core.rules.bounds import Closed
from core.school import Who
from relax.reasons.page import Draft
from relax.reasons.rules import told
from relax.reasons.wording import Wording, listed


def with_causes(shortage: Shortage, say: Wording, headline: str, *steps: str) -> Draft:
    """The count, which is the first of `steps`; the other steps; its causes; and its rules."""
    grounds = [*_causes(shortage, say), *told(shortage.other_rules, say)]
    summary = [steps[0], *(step for step in steps[1:] if " = " not in step), *grounds]
    return Draft(headline, [*steps, *grounds], summary)


def _causes(shortage: Shortage, say: Wording) -> Iterator[str]:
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
