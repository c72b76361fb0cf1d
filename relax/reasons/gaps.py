"""The counts of one person's gaps, in words."""

from collections.abc import Iterator

from core.i18n import later, tr, trn
from core.logic.formula import MANY
from core.proofs.shortage import ForcedGaps, ShortDays
from core.rules.daily import InARow
from core.school import words
from relax.reasons.weeks import split
from relax.reasons.wording import Wording, periods


def _allowing(gaps: int) -> str:
    if gaps >= MANY:
        return tr("on days that begin early")
    if not gaps:
        return tr("without a gap")
    return trn("with at most {n} gap", "with at most {n} gaps", gaps)


def _headline(shortage: ShortDays | ForcedGaps, say: Wording) -> str:
    name = say.short_name(shortage.who)
    if shortage.gaps >= MANY:
        return tr("The days cannot all begin early.")
    if not name:
        return tr("Some gaps cannot be avoided.")
    message = later("{who} cannot do with so few gaps.")
    return tr(message if shortage.gaps else later("{who} cannot do without gaps."), who=name)


def short_days(shortage: ShortDays, say: Wording) -> Iterator[str]:
    yield _headline(shortage, say)
    yield tr(
        "{who} needs {need} a week, but {allowing} can have at most {have}.",
        who=say.subject(shortage.who, shortage.courses),
        need=periods(shortage.need),
        allowing=_allowing(shortage.gaps),
        have=shortage.have,
    )
    if closed := shortage.closed:
        message = later("No lesson can be {when}: a day with lessons on both sides has a gap.")
        if shortage.early:
            message = later("No lesson can be {when}: a day that goes on has a gap or begins late.")
        first = closed & next(day for day in say.week.day_masks if day & closed)
        yield tr(message, when=say.roughly_when(closed if say.most > 2 else first))
    if shortage.sure:
        yield tr("Some lessons must be {when}.", when=say.roughly_when(shortage.sure))
    rows = [rule.most for rule in shortage.rules if isinstance(rule, InARow)]
    if rows and shortage.gaps < MANY:
        yield tr("With at most {n} in a row, each further run in a day costs a gap.", n=min(rows))
    elif 0 < shortage.have == shortage.best.bit_count() and say.most > 3:
        yield tr("At best the lessons are {when}.", when=say.roughly_when(shortage.best))
    yield split(shortage, say)


def forced_gaps(shortage: ForcedGaps, say: Wording) -> Iterator[str]:
    yield _headline(shortage, say)
    who = say.subject(shortage.who, shortage.courses)
    message = later("{who} must have lessons {when}.")
    if shortage.early:
        message = later("{who} must have lessons {when}, and begin the day early.")
    ends = tr(message, who=who, when=say.roughly_when(shortage.sure))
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
    yield f"{ends} {need} {have}"
    if closed := shortage.times & ~shortage.free:
        yield tr("No lesson can be {when}.", when=say.roughly_when(closed))
