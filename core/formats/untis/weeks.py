"""Lesson groups, such as half-years or A and B weeks. The export names them, but has no dates
for them, so its timetable has to tell which of them run together."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations, product

from core.formats.exports.student_groups import clique_cover
from core.formats.faults import Caveat
from core.formats.untis.lessons import Coupling
from core.i18n import and_list, tr, trn
from core.school import Remark
from core.text import quoted

_GROUP, _FROM, _TO = 12, 15, 16


def cycle_of(lessons: Sequence[Coupling], warnings: list[Remark]) -> tuple[str, ...]:
    """The weeks of the cycle. Each lesson is told its own, or that its group does not run."""
    groups = _groups(lessons)
    running = {name: own for name, own in groups.items() if any(each.placed for each in own)}
    if not running:
        if len(groups) > 1:
            text = tr(
                "The lesson groups {names} come without dates, so all are put into one week.",
                names=and_list(map(quoted, filter(None, groups)), 5),
            )
            warnings.append(Caveat("", text))
        return ()
    for name in (name for name in groups if name and name not in running):
        for lesson in groups[name]:
            lesson.dormant = True
        text = trn(
            "The lesson group {name} is not in the timetable, so its {n} lesson is switched off.",
            "The lesson group {name} is not in the timetable, so its {n} lessons are switched off.",
            len(groups[name]),
            name=quoted(name),
        )
        warnings.append(Caveat(groups[name][0].number, text))
    apart = _alternating(running)
    names = [name for name in running if any(name in pair for pair in apart)]
    cover = clique_cover(names, lambda a, b: frozenset((a, b)) not in apart)
    weeks = {"+".join(week): week for week in sorted(cover)}
    for name in names:
        for lesson in running[name]:
            lesson.weeks = tuple(week for week in weeks if name in weeks[week])
    if weeks:
        text = tr(
            "The lesson groups {names} share periods, so they are read as the weeks of a cycle.",
            names=and_list(map(quoted, names), 5),
        )
        warnings.append(Caveat("", text))
    return tuple(weeks)


def _groups(lessons: Sequence[Coupling]) -> dict[str, list[Coupling]]:
    """A lesson with dates of its own is in a group that is named after them."""
    dates = {each.number: f"{each.text(_FROM)}–{each.text(_TO)}" for each in lessons}
    usual = ["–", *(span for span, _ in Counter(dates.values()).most_common(1))]
    if usual[-1] != "–" and any(
        span[:8] > usual[-1][9:] or "" < span[9:] < usual[-1][:8] for span in dates.values()
    ):
        usual.pop()  # It is not the whole year, since some lessons lie outside it.
    groups = defaultdict(list)
    for each in lessons:
        span = dates[each.number]
        groups[each.text(_GROUP) or ("" if span in usual else span)].append(each)
    return groups


def _alternating(groups: dict[str, list[Coupling]]) -> set[frozenset[str]]:
    """Pairs of groups that a teacher or class has at once too often for that to be a slip:
    in a quarter of the smaller group's periods."""
    present = defaultdict(set)
    for name, lessons in groups.items():
        for each in lessons if name else ():
            people = (*(("L", who) for who in each.teachers), *(("K", who) for who in each.classes))
            for key in product(each.placed, people):
                present[key].add((name, each.number))
    met = defaultdict(set)
    for (position, _), there in present.items():
        for (a, one), (b, other) in combinations(sorted(there)[:20], 2):
            if a != b:
                met[a, b].add((position, one, other))
    periods = {name: sum(len(each.placed) for each in own) for name, own in groups.items()}
    return {
        frozenset(pair)
        for pair, times in met.items()
        if 4 * len(times) >= min(map(periods.__getitem__, pair))
    }
