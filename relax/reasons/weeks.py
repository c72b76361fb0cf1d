"""The counts of one teacher, class or course, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from core.i18n import and_list, later, or_list, sentence_case, tr, trn
from core.model.domain import banned
from core.proofs.shortage import (
    Blocked,
    CrowdedSpread,
    Overload,
    OverloadedCycle,
    ThinDays,
    TooFewBlocks,
    TooFewDays,
    TooFewLessons,
)
from core.rules.bounds import unwrapped
from core.rules.phrases import block_name
from core.school import Week, words
from relax.reasons.rules import told
from relax.reasons.wording import Wording, days, listed, periods


def blocked(shortage: Blocked, say: Wording) -> Iterator[str]:
    if shortage.times:
        yield tr("A pinned lesson has no place.")
        message = later("{rule}, but it cannot be held then.")
        if shortage.other_rules and not shortage.taken:
            message = later("{rule}, but this is in the way:")
        yield tr(message, rule=shortage.demand.text(say.school))
        return
    yield tr("A lesson has no place.")
    message = later("No period is left for {course}.")
    if shortage.length > 1:
        message = later("{course} has a lesson of {length}, and no place for it.")
    yield tr(message, course=say.courses(shortage.courses), length=periods(shortage.length))
    yield _why_no_place(shortage, say)


def _stretches(week: Week, times: int) -> Iterator[int]:
    """The runs of adjacent periods among `times`, day by day."""
    for left in (times & day for day in week.day_masks):
        while left:
            stretch = left & ~(left + (left & -left))
            left ^= stretch
            yield stretch


def _why_no_place(shortage: Blocked, say: Wording) -> str:
    school, week, rules = say.school, say.week, shortage.other_rules
    length, course = shortage.length, school.course[min(shortage.courses)]
    longest = max((run.bit_count() for run in _stretches(week, shortage.free)), default=0)
    if not week.fitting(length):
        return tr("No day has so many periods.")
    if course.rooms and not any(school.seats(room, course) for room in course.rooms):
        rooms = say.rooms(course.rooms)
        return tr("Its {n} students do not fit in {rooms}.", n=school.size(course), rooms=rooms)
    if 0 < longest < length:
        return tr("The longest stretch that is open to it has {periods}.", periods=periods(longest))
    bans = (
        ban for rule in rules for bound in unwrapped(rule.bounds(school)) for ban in bound.bans()
    )
    if any(course.id in ban.courses and ban.shortest > 1 and banned(ban, length) for ban in bans):
        return tr("A lesson cannot be split, and one so long would break this:")
    if len(told(rules, say)) > 1:
        return tr("Each period is ruled out by one of these:")
    return ""


def overload(shortage: Overload, say: Wording) -> Iterator[str]:
    if name := say.short_name(shortage.who):
        yield tr("The lessons of {who} do not fit in the week.", who=name)
    else:
        yield tr("Some lessons do not fit in the week.")
    yield tr(
        "{who} needs {need} a week, but can have at most {have}.",
        who=say.subject(shortage.who, shortage.courses),
        need=periods(shortage.need),
        have=shortage.have,
    )
    yield split(shortage, say)
    shortest = min(min(course.lengths, default=1) for course in say.in_order(shortage.courses))
    runs = [run for run in _stretches(say.week, shortage.free) if run.bit_count() < shortest]
    if runs and not say.week.continuous:
        message = later("What is open {when} is too short for a lesson of {length}.")
        yield tr(message, when=say.roughly_when(sum(runs)), length=periods(shortest))


def _by_day(numbers: Sequence[int], say: Wording) -> str:
    week = say.week
    parts = [f"{words.day_name(week, d)} {n}" for d, n in zip(week.days, numbers, strict=True)]
    terms = " + ".join(parts if len(parts) <= say.most + 2 else map(str, numbers))
    return tr("By day: {days} = {total}", days=terms, total=sum(numbers))


def split(shortage: Overload, say: Wording) -> str:
    text, lost = _by_day(shortage.by_day, say), sum(shortage.by_day) - shortage.have
    if shortage.capped:
        text = tr("{days}, less {n} for a limit over several days", days=text, n=lost)
    elif lost:
        text = tr("{days}, less {n} for the days that must stay free", days=text, n=lost)
    return f"{text}." if len(shortage.by_day) > 1 else ""


def overloaded_cycle(shortage: OverloadedCycle, say: Wording) -> Iterator[str]:
    weeks = zip(say.week.weeks, shortage.by_week, strict=True)
    yield tr("Some lessons fit in no week.")
    yield tr(
        "{who} needs {need} over the weeks of the cycle, but can have at most {have}: {weeks}.",
        who=say.subject(shortage.who, shortage.courses),
        need=periods(shortage.need),
        have=shortage.have,
        weeks=and_list(tr("{n} in week {week}", n=n, week=week) for week, n in weeks),
    )


def too_few_days(shortage: TooFewDays, say: Wording) -> Iterator[str]:
    yield tr("There are too few days.")
    week, who, need = say.week, say.subject(None, shortage.courses), words.lessons(shortage.need)
    message = later("{who} has {need} that must be on different days, but can have only {days}.")
    if shortage.apart > 1:
        message = later("{who} has {need} that must be {apart} apart, but the days hold only {n}.")
    have, apart = shortage.have, days(shortage.apart)
    yield tr(message, who=who, need=need, days=days(have), n=have, apart=apart)
    if 0 < len(shortage.days) < len(week.days):
        names = (words.day_name(week, week.days[day]) for day in shortage.days)
        yield tr("Open to it: {days}.", days=and_list(names, say.most + 2))


def crowded_spread(shortage: CrowdedSpread, say: Wording) -> Iterator[str]:
    yield tr("The lessons cannot be spread so far apart.")
    spread = tr(
        "To be so many days apart, the lessons of {who} take {each} in each part of the week: "
        "{parts}.",
        who=say.subject(shortage.who, shortage.courses),
        each=periods(shortage.each),
        parts=listed([say.when(block) for block in shortage.blocks], max(3, say.most)),
    )
    if shortage.times:
        message = later("But at most {have} can be had {when}.")
        yield f"{spread} {tr(message, have=shortage.have, when=say.when(shortage.times))}"
    else:
        message = later("That takes {need}, but there can be only {have}.")
        yield f"{spread} {tr(message, need=days(shortage.need), have=shortage.have)}"


def thin_days(shortage: ThinDays, say: Wording) -> Iterator[str]:
    if name := say.short_name(shortage.who):
        yield tr("{who} has too few lessons for so many days.", who=name)
    else:
        yield tr("There are too few lessons for so many days.")
    who = say.subject(shortage.who, shortage.courses)
    yield tr(
        "{who} must come on {days}, for at least {least} each: that takes {need}, but the load is "
        "only {have}.",
        who=who if shortage.courses else shortage.rules[0].scope.describe(say.school),
        days=days(shortage.days),
        least=periods(shortage.least),
        need=periods(shortage.need),
        have=shortage.have,
    )


def too_few_lessons(shortage: TooFewLessons, say: Wording) -> Iterator[str]:
    yield tr("A minimum of lessons cannot be reached.")
    message = later("{rule}, but at most {have} can be had.")
    if shortage.by_load:
        message = later("{rule}, but all the courses that could count have only {have}.")
    yield tr(message, rule=shortage.demand.text(say.school), have=words.lessons(shortage.have))


def too_few_blocks(shortage: TooFewBlocks, say: Wording) -> Iterator[str]:
    who, size = say.subject(shortage.who, shortage.courses), shortage.size
    need = f"{shortage.need} {block_name(size, shortage.need)}"
    courses = say.in_order(shortage.courses)
    yield tr("The doubles do not fit.") if size == 2 else tr("The long lessons do not fit.")
    if shortage.demand:
        message = later("{who} needs {need}, but with {load} a week it can have at most {have}.")
        load = words.lessons(sum(course.load for course in courses))
        yield tr(message, who=who, need=need, load=load, have=shortage.have)
        return
    who = say.label(shortage.who) if shortage.who else who
    if size > 2:
        need = tr("{lessons} of {size}", lessons=words.lessons(shortage.need), size=periods(size))
    message = later("{who} needs {need}, but the open periods hold at most {have}.")
    yield tr(message, who=who, need=need, have=shortage.have)
    if any(n >= 2 * size for course in courses for n in course.lengths):
        yield tr("A longer lesson counts as often as it holds {size}.", size=periods(size))
    yield _holding(shortage, say)


def _holding(shortage: TooFewBlocks, say: Wording) -> str:
    """What each open stretch holds; or each day, where a limit decides that."""
    lengths = Counter(run.bit_count() for run in _stretches(say.week, shortage.free))
    if sum(n * (length // shortage.size) for length, n in lengths.items()) != shortage.have:
        return f"{_by_day(shortage.by_day, say)}."
    short = sum(n for length, n in lengths.items() if length < shortage.size)
    parts = [
        trn(
            "{n} stretch of {length} holds {fit}",
            "{n} stretches of {length} hold {fit} each",
            n,
            length=periods(length),
            fit=length // shortage.size,
        )
        for length, n in sorted(lengths.items(), reverse=True)
        if length >= shortage.size
    ]
    if short:
        sizes = or_list(str(length) for length in sorted(lengths) if length < shortage.size)
        message = trn(
            "{n} stretch of {sizes} is too short",
            "{n} stretches of {sizes} are too short",
            short,
            sizes=sizes,
        )
        parts.append(message)
    return sentence_case(f"{'; '.join(parts)}.") if lengths else ""
