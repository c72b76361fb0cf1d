"""All the conflicts at once: like ones folded together, the worst first, a row each."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.i18n import later_n, sentence_case, tr, trn
from core.proofs import shortage as kinds
from core.proofs.shortage import Shortage
from core.rules.days_off import DayOff, WorkingDays
from core.rules.phrases import block_name
from core.school import School, Who
from relax.answers import Conflict
from relax.reasons.page import cut, tidy
from relax.reasons.wording import Wording, days, periods

_NAME = 40
_TITLES = {
    "teacher days": later_n(
        "{n} teacher has fewer days than their lessons need",
        "{n} teachers have fewer days than their lessons need",
    ),
    "teacher periods": later_n(
        "{n} teacher has more lessons than periods for them",
        "{n} teachers have more lessons than periods for them",
    ),
    "class periods": later_n(
        "{n} class has more lessons than periods for them",
        "{n} classes have more lessons than periods for them",
    ),
    "teacher gaps": later_n("{n} teacher cannot avoid gaps", "{n} teachers cannot avoid gaps"),
    "class gaps": later_n(
        "{n} class cannot avoid gaps or a late start",
        "{n} classes cannot avoid gaps or a late start",
    ),
    "no place": later_n("{n} lesson has no place", "{n} lessons have no place"),
    "window": later_n(
        "{n} part of the week cannot be filled", "{n} parts of the week cannot be filled"
    ),
    "minimum": later_n("{n} minimum cannot be reached", "{n} minimums cannot be reached"),
    "rooms": later_n("{n} shortage of rooms or resources", "{n} shortages of rooms or resources"),
    "staff": later_n("{n} shortage of teachers", "{n} shortages of teachers"),
    "lessons": later_n("{n} set of lessons does not fit", "{n} sets of lessons do not fit"),
    "": later_n("{n} conflict that no count tells", "{n} conflicts that no count tells"),
}


class Fold(NamedTuple):
    title: str
    rows: tuple[tuple[int, str], ...]
    """Each conflict's place in the list, and its line."""


def worst_first(conflicts: Iterable[Conflict]) -> tuple[Conflict, ...]:
    """By shortfall, but with those of a topic behind the worst of them."""
    topics: dict[str, list[Conflict]] = defaultdict(list)
    for conflict in sorted(conflicts, key=lambda conflict: -conflict.reason.shortfall):
        topics[conflict.reason.topic].append(conflict)
    return tuple(conflict for alike in topics.values() for conflict in alike)


def folded(conflicts: Sequence[Conflict]) -> list[Fold]:
    topics: dict[str, list[tuple[int, str]]] = defaultdict(list)
    for number, conflict in enumerate(conflicts):
        reason = conflict.reason
        topics[reason.topic].append((number, reason.row or reason.headline))
    return [Fold(_title(topic, rows), tuple(rows)) for topic, rows in topics.items()]


def _title(topic: str, rows: list[tuple[int, str]]) -> str:
    people = {row.rpartition(": ")[0] for _, row in rows}
    return trn(*_TITLES[topic], len(people if topic.startswith(("teacher", "class")) else rows))


def entry(shortage: Shortage, say: Wording) -> tuple[str, str]:
    """A shortage's topic, and its row."""
    who = _owner(say.school, shortage)
    topic = _topic(shortage, who)
    if isinstance(shortage, kinds.Unfilled):
        takers = say.names(taker for taker, _ in shortage.demands)
        name = f"{sentence_case(say.roughly_when(shortage.times))} ({takers})"
    elif isinstance(shortage, kinds.Crowded) and shortage.rooms:
        name = say.up_to(3).rooms(shortage.rooms)
    elif who and topic.startswith(who.kind):
        name = say.label(who)
    elif shortage.who and not isinstance(shortage, kinds.Inseparable):
        name = say.subject(shortage.who, shortage.courses)
    else:
        name = say.courses(shortage.courses)
    if isinstance(shortage, kinds.Blocked):
        amount = tr("no place for {periods}", periods=periods(shortage.length))
    else:
        short, need = shortage.need - shortage.have, _need(shortage)
        amount = tr("needs {need}, has {have} ({n} short)", need=need, have=shortage.have, n=short)
    return topic, tidy(f"{cut(name, _NAME + 20 * (topic == 'window'))}: {amount}")


def _need(shortage: Shortage) -> str:
    by_days = isinstance(shortage, kinds.CrowdedSpread) and not shortage.times
    if by_days or isinstance(shortage, kinds.TooFewDays):
        return days(shortage.need)
    if isinstance(shortage, kinds.TooFewBlocks):
        return f"{shortage.need} {block_name(shortage.size, shortage.need)}"
    return periods(shortage.need)


def _owner(school: School, shortage: Shortage) -> Who | None:
    """The one whose own rule is to blame, among those who attend all of the lessons."""
    for rule in shortage.rules if not shortage.who else ():
        for who in rule.scope.owners(school):
            if who and shortage.courses <= school.courses_of.get(who, frozenset()):
                return who
    return shortage.who


def _topic(shortage: Shortage, who: Who | None) -> str:
    kind = who.kind if who and who.kind != "room" else ""
    fewer_days = any(isinstance(rule, DayOff | WorkingDays) for rule in shortage.rules)
    match shortage:
        case kinds.Blocked():
            return "no place"
        case kinds.Unfilled():
            return "window"
        case kinds.ThinDays() | kinds.TooFewLessons():
            return "minimum"
        case kinds.Crowded():
            return "rooms"
        case kinds.Unstaffed():
            return "staff"
        case kinds.ShortDays() | kinds.ForcedGaps() if kind:
            return f"{kind} gaps"
        case kinds.TooFewDays() | kinds.CrowdedSpread() if kind == "teacher":
            return "teacher days"
        case kinds.Overload() | kinds.TooFewBlocks() | kinds.OverloadedCycle() if kind:
            return "teacher days" if fewer_days and kind == "teacher" else f"{kind} periods"
    return "lessons"
