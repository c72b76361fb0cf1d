"""The counts of one person's gaps, in words."""

from core.i18n import later, tr, trn
from core.logic.formula import MANY
from core.proofs.shortage import ForcedGaps, ShortDays
from core.rules.daily import InARow
from core.school import School, words
from relax.reasons.causes import with_causes
from relax.reasons.page import Draft
from relax.reasons.weeks import split
from relax.reasons.wording import periods, short_name, subject, when


def _allowing(gaps: int) -> str:
    if gaps >= MANY:
        return tr("on days that begin early")
    if not gaps:
        return tr("without a gap")
    return trn("with at most {n} gap", "with at most {n} gaps", gaps)


def _headline(shortage: ShortDays | ForcedGaps, school: School) -> str:
    name = short_name(school, shortage.who)
    if shortage.gaps >= MANY:
        return tr("The days cannot all begin early.")
    if not name:
        return tr("Some gaps cannot be avoided.")
    message = later("{who} cannot do with so few gaps.")
    return tr(message if shortage.gaps else later("{who} cannot do without gaps."), who=name)


def short_days(shortage: ShortDays, school: School, most: int) -> Draft:
    who = subject(school, shortage.who, shortage.courses, most)
    total = tr(
        "{who} needs {need} a week, but {allowing} can have at most {have}.",
        who=who,
        need=periods(shortage.need),
        allowing=_allowing(shortage.gaps),
        have=shortage.have,
    )
    steps = []
    if shortage.closed:
        message = later("No lesson can be {when}: a day with lessons on both sides has a gap.")
        if shortage.early:
            message = later("No lesson can be {when}: a day that goes on has a gap or begins late.")
        first = shortage.closed & next(
            day for day in school.week.day_masks if day & shortage.closed
        )
        steps.append(tr(message, when=when(school, shortage.closed if most > 2 else first, most)))
    if shortage.sure:
        steps.append(tr("Some lessons must be {when}.", when=when(school, shortage.sure, most)))
    rows = [rule.most for rule in shortage.rules if isinstance(rule, InARow)]
    if rows and shortage.gaps < MANY:
        message = later("With at most {n} in a row, each further run in a day costs a gap.")
        steps.append(tr(message, n=min(rows)))
    elif 0 < shortage.have == shortage.best.bit_count() and most > 3:
        steps.append(tr("At best the lessons are {when}.", when=when(school, shortage.best, most)))
    steps.append(split(shortage, school, most))
    return with_causes(school, shortage, most, _headline(shortage, school), total, *steps)


def forced_gaps(shortage: ForcedGaps, school: School, most: int) -> Draft:
    who = subject(school, shortage.who, shortage.courses, most)
    message = later("{who} must have lessons {when}.")
    if shortage.early:
        message = later("{who} must have lessons {when}, and begin the day early.")
    ends = tr(message, who=who, when=when(school, shortage.sure, most))
    need = tr(
        "From the first lesson to the last are {periods}, which {allowing} take {need}.",
        periods=periods(shortage.times.bit_count()),
        allowing=_allowing(shortage.gaps),
        need=words.lessons(shortage.need),
    )
    message = later("But {who} has only {have} a week.")
    if not shortage.by_load:
        message = later("But {who} can have at most {have} then.")
    have = tr(message, who=who, have=words.lessons(shortage.have))
    closed = shortage.times & ~shortage.free
    step = tr("No lesson can be {when}.", when=when(school, closed, most)) if closed else ""
    headline = _headline(shortage, school)
    return with_causes(school, shortage, most, headline, f"{ends} {need} {have}", step)
