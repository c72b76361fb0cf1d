"""From a school to a deck that allows exactly the same timetables, or a refusal that says why."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from math import ceil

from core.errors import InputError
from core.formats import Saving
from core.formats.deck import cards
from core.formats.deck.cards import WEEK
from core.formats.deck.limits import left_out, unsayable
from core.formats.faults import Faults
from core.formats.files import decode
from core.i18n import and_list, tr
from core.rules import Rule
from core.rules.availability import Pin, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.in_force import in_force
from core.rules.load import Load
from core.rules.spread import Blocks, Unbroken
from core.school import Remark, School, Teacher, Time
from core.text import printable

_DAY = len(WEEK.periods)


def write(school: School, saving: Saving) -> bytes:
    _refuse(unsayable(school))
    deck = _Deck(school)
    refused = [rule for rule in in_force(school) if not (rule.hard and deck.take(rule))]
    _refuse((rule.source, rule.text(school)) for rule in (*refused, *deck.settle()))
    if lost := and_list(left_out(school)):
        text = tr("A deck has no place for these, so they are left out: {what}.", what=lost)
        saving.warnings.append(Remark("deck", text))
    if log := list(_log(school)):
        text = tr("In a deck, concessions and switched-off rules are only comments.")
        saving.warnings.append(Remark("deck", text))
    lines = [*deck.lines(), *log]
    kept: list[str] = []
    with suppress(InputError):
        kept += filter(cards.is_comment, decode(saving.original or b"").split("\n"))
    written = {" ".join(line.split()) for line in lines}
    lines[:0] = (line for line in kept if " ".join(line.split()) not in written)
    return "".join(printable(line).rstrip() + "\n" for line in lines).encode(errors="replace")


def _refuse(items: Iterable[tuple[str, str]]) -> None:
    faults = Faults()
    for place, what in items:
        faults.add(tr("A deck cannot say this: {what}", what=what), place)
    if faults.found:
        faults.add(tr("A .toml file can hold all of it."))
    faults.check()


class _Deck:
    """The cards that say what the rules do."""

    def __init__(self, school: School) -> None:
        self.school = school
        self.time = dict(zip(school.week.times, WEEK.times, strict=True))
        self.day = dict(zip(school.week.days, WEEK.days, strict=True))
        self.limit: dict[str, int] = {}
        self.doubles: dict[str, list[Blocks]] = defaultdict(list)
        self.pairs: dict[str, int] = {}
        self.unbroken: set[str] = set()
        self.days_off: dict[str, list[DayOff]] = defaultdict(list)
        self.restrictions: list[tuple[str, Time, str]] = []

    def take(self, rule: Rule) -> bool:
        """Put a hard rule on the cards, if they can say it."""
        school, scope = self.school, rule.scope
        teachers = () if {*scope.filters} - {"teachers"} else scope.teachers or (*school.teacher,)
        match rule:
            case Load():
                return True
            case DailyLimit(periods=()) | Blocks(size=2) | Unbroken():
                groups = scope.groups(school)
                if any(len(group) > 1 for group in groups):
                    return False
                for course in set().union(*groups):
                    if isinstance(rule, DailyLimit):
                        self.limit[course] = min(self.limit.get(course, 99), rule.most)
                    elif isinstance(rule, Blocks):
                        self.doubles[course].append(rule)
                    else:
                        self.unbroken.add(course)
            case Unavailable() if teachers:
                self.restrictions += [(name, t, "FF") for name in teachers for t in rule.times]
            case Pin() if len(scope.match(school)) == 1:
                pinned = school.course[min(scope.match(school))]
                self.restrictions.append((pinned.teachers[0], rule.time, pinned.classes[0]))
            case DayOff() if len(teachers) == 1 and (rule.fixed or not (rule.days or rule.open)):
                self.days_off[teachers[0]].append(rule)
            case _:
                return False
        return True

    def settle(self) -> Iterator[Rule]:
        """Fit the rules that share a card onto it, and yield those that do not fit."""
        for course, rules in self.doubles.items():
            load, least = self.school.course[course].load, max(rule.least for rule in rules)
            reachable = load - ceil(load / max(1, min(self.limit.get(course, _DAY), _DAY)))
            caps = [r for r in rules if r.most is not None and r.most < reachable]
            if not least and any(rule.most == 0 for rule in rules):
                self.pairs[course] = 0
            elif caps or least == cards.INDIFFERENT or least > 99:
                yield from caps or rules
            elif least:
                self.pairs[course] = least
        for name, own in self.days_off.items():
            own.sort(key=lambda rule: rule.extra)
            first, last = own[0], own[-1]
            same = first.days == last.days
            distinct = last.extra or (first.fixed and last.fixed and not same)
            if len(own) > 2 or not distinct or (same and first.open != last.open):
                yield from own[1:]
            for rule in own:
                self.restrictions += [(name, t, "CF") for t in rule.open if t.day in rule.days]

    def lines(self) -> Iterator[str]:
        school = self.school
        classes = list(school.school_class)
        for key, name in cards.OPTIONS.items():
            yield f"{key}={int(getattr(school.options, name))}"
        yield from (f"NP={len(school.teachers):02}", f"NT={len(classes):02}")
        yield from (f"INSTITUICAO={school.name}", f"TITULO={school.title}")
        yield f"TURMAS= {' '.join(classes)}"
        courses: dict[str, dict[str, str]] = {name: {} for name in school.teacher}
        for course in school.taught.values():
            courses[course.teachers[0]][course.classes[0]] = course.id

        def table(key: str, values: dict[str, object], default: object) -> Iterator[str]:
            for name, own in courses.items():
                given = {group: values.get(course, default) for group, course in own.items()}
                if key == "CH" or set(given.values()) - {default}:
                    yield f"{key} {name} {' '.join(str(given.get(c, default)) for c in classes)}"

        yield from table("CH", {name: course.load for name, course in school.taught.items()}, 0)
        yield from self._days_off()
        groups = (" ".join((name, *self.time[t], what)) for name, t, what in self.restrictions)
        yield from (f"RC: {row}" for row in _rows(dict.fromkeys(groups), 3))
        yield from table("LI", {name: self.limit.get(name, _DAY) for name in school.taught}, 1)
        yield from table("DU", dict(self.pairs), cards.INDIFFERENT)
        yield from table("DI", dict.fromkeys(set(school.taught) - self.unbroken, "X"), "-")
        for teacher in school.teachers:
            subjects = (school.course[course].subject for course in courses[teacher.id].values())
            yield from _identity(teacher, next(filter(None, (*subjects, *teacher.subjects)), ""))

    def _days_off(self) -> Iterator[str]:
        values: dict[str, dict[str, str]] = {"FB": {}, "FS": {}}
        for name, own in self.days_off.items():
            keys = ("FS",) if len(own) == 1 and own[0].extra else ("FB", "FS")
            for key, rule in zip(keys, own, strict=False):
                values[key][name] = self.day[rule.days[0]] if rule.days else cards.ANY_DAY
        if self.days_off:
            yield from (f"C*  {row}" for row in _rows(self.school.teacher, 25))
        for key, given in values.items():
            days = (given.get(name, cards.NONE) for name in self.school.teacher if given)
            yield from (f"{key}{n} {row}" for n, row in enumerate(_rows(days, 25), 1))


def _rows(values: Iterable[str], width: int) -> list[str]:
    items = list(values)
    return [" ".join(items[first : first + width]) for first in range(0, len(items), width)]


def _identity(teacher: Teacher, subject: str) -> Iterator[str]:
    if teacher.name or teacher.registration or subject or teacher.contract is not None:
        number, name, subject = (
            " ".join(re.sub("[,;]", " ", printable(text)).split()) or "-"
            for text in (teacher.registration, teacher.name, subject)
        )
        contract = "EX" if teacher.contract is None else teacher.contract
        yield f"ID {teacher.id} {number.replace(' ', '')} {name:12}  {subject:14} {contract}"


def _log(school: School) -> Iterator[str]:
    for each in school.concessions:
        text = tr("Asked: {asked}. Granted: {granted}.", asked=each.asked, granted=each.granted)
        yield f"C* {each.rule.source}: {text} {each.why}"
    loads = (Load.of(course) for course in school.courses if not course.on)
    for rule in (*loads, *(rule for rule in school.rules if not rule.on)):
        yield f"C* {rule.source}: " + tr("Switched off: {rule}", rule=rule.text(school))
