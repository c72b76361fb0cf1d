"""The counts of one teacher, class or course, in words."""

from collections import Counter
from collections.abc import Sequence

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
from core.rules import Rule
from core.rules.bounds import unwrapped
from core.rules.phrases import block_name
from core.school import School, words
from relax.reasons.causes import stretches, with_causes
from relax.reasons.page import Draft
from relax.reasons.rules import told
from relax.reasons.wording import (
    course_names,
    days,
    label,
    listed,
    periods,
    short_name,
    subject,
    when,
)


def blocked(shortage: Blocked, school: School, most: int) -> Draft:
    others = [rule for rule in shortage.rules if rule is not shortage.demand]
    if shortage.times:
        wish = tr("{rule}, but it cannot be held then.", rule=shortage.demand.text(school))
        if others and not shortage.taken:
            wish = tr("{rule}, but this is in the way:", rule=shortage.demand.text(school))
        headline = tr("A pinned lesson has no place.")
        return with_causes(school, shortage, most, headline, wish, rules=others)
    course = course_names(school, shortage.courses, most)
    wish = tr("No period is left for {course}.", course=course)
    if shortage.length > 1:
        message = later("{course} has a lesson of {length}, and no place for it.")
        wish = tr(message, course=course, length=periods(shortage.length))
    step, headline = _why_no_place(school, shortage, others, most), tr("A lesson has no place.")
    return with_causes(school, shortage, most, headline, wish, step, rules=others)


def _why_no_place(school: School, shortage: Blocked, rules: list[Rule], most: int) -> str:
    week, length, course = school.week, shortage.length, school.course[min(shortage.courses)]
    longest = max((run.bit_count() for run in stretches(week, shortage.free)), default=0)
    if not week.fitting(length):
        return tr("No day has so many periods.")
    if course.rooms and not any(school.seats(room, course) for room in course.rooms):
        rooms = words.room_names(school, course.rooms, most)
        return tr("Its {n} students do not fit in {rooms}.", n=school.size(course), rooms=rooms)
    if 0 < longest < length:
        return tr("The longest stretch that is open to it has {periods}.", periods=periods(longest))
    bans = (
        ban for rule in rules for bound in unwrapped(rule.bounds(school)) for ban in bound.bans()
    )
    if any(course.id in ban.courses and ban.shortest > 1 and banned(ban, length) for ban in bans):
        return tr("A lesson cannot be split, and one so long would break this:")
    if len(told(school, rules, most)) > 1:
        return tr("Each period is ruled out by one of these:")
    return ""


def overload(shortage: Overload, school: School, most: int) -> Draft:
    total = tr(
        "{who} needs {need} a week, but can have at most {have}.",
        who=subject(school, shortage.who, shortage.courses, most),
        need=periods(shortage.need),
        have=shortage.have,
    )
    shortest = min(min(school.course[name].lengths, default=1) for name in shortage.courses)
    runs = [run for run in stretches(school.week, shortage.free) if run.bit_count() < shortest]
    unused = ""
    if runs and not school.week.continuous:
        message = later("What is open {when} is too short for a lesson of {length}.")
        unused = tr(message, when=when(school, sum(runs), most), length=periods(shortest))
    steps = total, split(shortage, school, most), unused
    return with_causes(school, shortage, most, does_not_fit(shortage, school), *steps)


def does_not_fit(shortage: Overload | OverloadedCycle, school: School) -> str:
    if name := short_name(school, shortage.who):
        return tr("The lessons of {who} do not fit in the week.", who=name)
    return tr("Some lessons do not fit in the week.")


def by_day(school: School, numbers: Sequence[int], most: int) -> str:
    week = school.week
    parts = [f"{words.day_name(week, d)} {n}" for d, n in zip(week.days, numbers, strict=True)]
    terms = " + ".join(parts if len(parts) <= most + 2 else map(str, numbers))
    return tr("By day: {days} = {total}", days=terms, total=sum(numbers))


def split(shortage: Overload, school: School, most: int) -> str:
    text = by_day(school, shortage.by_day, most)
    if shortage.capped:
        text = tr("{days}, less {n} for a limit over several days", days=text, n=shortage.lost)
    elif shortage.lost:
        text = tr("{days}, less {n} for the days that must stay free", days=text, n=shortage.lost)
    return f"{text}." if len(shortage.by_day) > 1 else ""


def overloaded_cycle(shortage: OverloadedCycle, school: School, most: int) -> Draft:
    weeks = zip(school.week.weeks, shortage.by_week, strict=True)
    total = tr(
        "{who} needs {need} over the weeks of the cycle, but can have at most {have}: {weeks}.",
        who=subject(school, shortage.who, shortage.courses, most),
        need=periods(shortage.need),
        have=shortage.have,
        weeks=and_list(tr("{n} in week {week}", n=n, week=week) for week, n in weeks),
    )
    return with_causes(school, shortage, most, tr("Some lessons fit in no week."), total)


def too_few_days(shortage: TooFewDays, school: School, most: int) -> Draft:
    week, need = school.week, words.lessons(shortage.need)
    who = subject(school, None, shortage.courses, most)
    message = later("{who} has {need} that must be on different days, but can have only {days}.")
    if shortage.apart > 1:
        message = later("{who} has {need} that must be {apart} apart, but the days hold only {n}.")
    have, apart = shortage.have, days(shortage.apart)
    total = tr(message, who=who, need=need, days=days(have), n=have, apart=apart)
    names = and_list((words.day_name(week, week.days[day]) for day in shortage.days), most + 2)
    step = tr("Open to it: {days}.", days=names) if 0 < len(shortage.days) < len(week.days) else ""
    headline = tr("There are too few days.")
    return with_causes(school, shortage, most, headline, total, step, rules=shortage.rules[1:])


def crowded_spread(shortage: CrowdedSpread, school: School, most: int) -> Draft:
    spread = tr(
        "To be so many days apart, the lessons of {who} take {each} in each part of the week: "
        "{parts}.",
        who=subject(school, shortage.who, shortage.courses, most),
        each=periods(shortage.each),
        parts=listed([when(school, block) for block in shortage.blocks], max(3, most)),
    )
    message = later("That takes {need}, but there can be only {have}.")
    total = tr(message, need=days(shortage.need), have=shortage.have)
    if shortage.times:
        then = when(school, shortage.times)
        total = tr("But at most {have} can be had {when}.", have=shortage.have, when=then)
    headline = tr("The lessons cannot be spread so far apart.")
    return with_causes(school, shortage, most, headline, f"{spread} {total}")


def thin_days(shortage: ThinDays, school: School, most: int) -> Draft:
    who = subject(school, shortage.who, shortage.courses, most)
    total = tr(
        "{who} must come on {days}, for at least {least} each: that takes {need}, but the load is "
        "only {have}.",
        who=who if shortage.courses else shortage.rules[0].scope.describe(school),
        days=days(shortage.days),
        least=periods(shortage.least),
        need=periods(shortage.need),
        have=shortage.have,
    )
    headline = tr("There are too few lessons for so many days.")
    if name := short_name(school, shortage.who):
        headline = tr("{who} has too few lessons for so many days.", who=name)
    return with_causes(school, shortage, most, headline, total)


def too_few_lessons(shortage: TooFewLessons, school: School, most: int) -> Draft:
    message = later("{rule}, but at most {have} can be had.")
    if shortage.by_load:
        message = later("{rule}, but all the courses that could count have only {have}.")
    total = tr(message, rule=shortage.rules[0].text(school), have=words.lessons(shortage.have))
    headline = tr("A minimum of lessons cannot be reached.")
    return with_causes(school, shortage, most, headline, total, rules=shortage.rules[1:])


def too_few_blocks(shortage: TooFewBlocks, school: School, most: int) -> Draft:
    who, size = subject(school, shortage.who, shortage.courses, most), shortage.size
    need = f"{shortage.need} {block_name(size, shortage.need)}"
    headline = tr("The doubles do not fit.") if size == 2 else tr("The long lessons do not fit.")
    if not shortage.by_day:
        total = tr(
            "{who} needs {need}, but with {load} a week it can have at most {have}.",
            who=who,
            need=need,
            load=words.lessons(sum(school.course[course].load for course in shortage.courses)),
            have=shortage.have,
        )
        return with_causes(school, shortage, most, headline, total, rules=shortage.rules[1:])
    who = label(school, shortage.who) if shortage.who else who
    if size > 2:
        need = tr("{lessons} of {size}", lessons=words.lessons(shortage.need), size=periods(size))
    message = later("{who} needs {need}, but the open periods hold at most {have}.")
    total = tr(message, who=who, need=need, have=shortage.have)
    longer = any(n >= 2 * size for name in shortage.courses for n in school.course[name].lengths)
    several = tr("A longer lesson counts as often as it holds {size}.", size=periods(size))
    steps = total, several * longer, _holding(shortage, school, most)
    return with_causes(school, shortage, most, headline, *steps)


def _holding(shortage: TooFewBlocks, school: School, most: int) -> str:
    """What each open stretch holds; or each day, where a limit decides that."""
    lengths = Counter(run.bit_count() for run in stretches(school.week, shortage.free))
    if sum(n * (length // shortage.size) for length, n in lengths.items()) != shortage.have:
        return f"{by_day(school, shortage.by_day, most)}."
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
