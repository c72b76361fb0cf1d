"""Repairs for a person to read. A long one is grouped by who gives way."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from core.i18n import later, tr, trn
from core.school import School, words
from relax.answers import Answer, Change, Repair
from tui.cli.page import Page

_MOST_UNGROUPED = 4
_INDENT = 5


def repairs(page: Page, school: School, answer: Answer, in_full: bool) -> None:
    """Each keeps its rank as its number, also under the heading for changes to courses."""
    sections: dict[str, list[tuple[int, Repair]]] = defaultdict(list)
    for number, repair in enumerate(answer.repairs, 1):
        sections[_section(repair)].append((number, repair))
    for title, numbered in sections.items():
        page.heading(title)
        for number, repair in numbered:
            if len(repair.changes) <= _MOST_UNGROUPED:
                listed(page, number, repair.changes)
            elif number > 1 and not in_full:
                page.say(tr("{size}: as in 1, but", size=_size(repair)), "bold", f"{number:3}. ")
                page.bullets(_differences(school, answer.repairs[0], repair), _INDENT)
            else:
                bound = answer.change_bound if number == 1 else None
                page.say(_size(repair, bound) + ".", "bold", f"{number:3}. ")
                _by_person(page, school, repair.changes)
            if number == 1:
                page.say(_standing(answer), "dim", " " * _INDENT)


def listed(page: Page, number: int, changes: Sequence[Change]) -> None:
    for place, change in enumerate(changes):
        page.say(_line(change), bullet="   + " if place else f"{number:3}. ")


def _section(repair: Repair) -> str:
    if len(repair.changes) <= _MOST_UNGROUPED and any(c.to_course for c in repair.changes):
        return tr("Ways out that change a course, each with a checked timetable")
    return tr("Ways out, each with a checked timetable")


def _line(change: Change) -> str:
    return f"{change.text} [{change.rule.source}]"


def _size(repair: Repair, bound: int | None = None) -> str:
    size = trn("{n} change", "{n} changes", len(repair.changes))
    if not bound:
        return size
    return trn(
        "{size}; at least {n} is unavoidable",
        "{size}; at least {n} are unavoidable",
        bound,
        size=size,
    )


def _standing(answer: Answer) -> str:
    """How far the first repair may be from the best."""
    first = answer.repairs[0]
    if first.optimal:
        return tr("No better repair exists.")
    text = tr("A better repair may exist.")
    if answer.pain_bound:
        pains = {"pain": f"{first.pain:.4g}", "bound": f"{answer.pain_bound:.4g}"}
        text += " " + tr("This one's pain is {pain}; none has less than {bound}.", **pains)
    return text


def _differences(school: School, first: Repair, other: Repair) -> list[str]:
    """How `other` differs from `first`: change by change, or else by who gives way."""
    known, changed = {c.outcome for c in first.changes}, {c.rule.id for c in other.changes}
    needless = [change for change in first.changes if change.rule.id not in changed]
    new = [change for change in other.changes if change.outcome not in known]
    if len(needless) + len(new) <= _MOST_UNGROUPED:
        return [*(tr("Not needed: {change}", change=_line(c)) for c in needless), *map(_line, new)]
    before, after = ({name for c in r.changes for name in c.teachers} for r in (first, other))
    people = {
        later("Nothing changes for {names}."): before - after,
        later("Something changes for {names} too."): after - before,
    }
    lines = [
        tr(text, names=words.teacher_names(school, sorted(names), 0))
        for text, names in people.items()
        if names
    ]
    rest = trn("{n} change is different.", "{n} changes are different.", len(new))
    return [*lines, f"{rest} {tr('--full lists them.')}"]


def _by_person(page: Page, school: School, changes: Iterable[Change]) -> None:
    people: dict[str, list[Change]] = defaultdict(list)
    others, courses = [], []
    for change in changes:
        if change.to_course:
            courses.append(change)
        elif change.teachers:
            people[words.teacher_names(school, change.teachers)].append(change)
        else:
            others.append(change)
    most_first = sorted(people.items(), key=lambda group: (-len(group[1]), group[0]))
    rest = (tr("Classes, rooms and the school"), others), (tr("Changes to courses"), courses)
    for title, group in (*most_first, *rest):
        if group:
            page.say(title, "cyan", " " * _INDENT)
            page.bullets(map(_line, group), _INDENT + 2)
