"""From a deck to a school. Each rule's id is the card that it comes from, defaults included."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from core.check.validate import twice, unknown
from core.formats.deck import cards
from core.formats.deck.cards import WEEK, Card, is_none
from core.formats.faults import Faults, line, refusal, refuse_huge
from core.formats.files import decode, too_large
from core.formats.names import Names, number
from core.formats.times import WeekNames
from core.i18n import and_list, tr
from core.rules import Rule, Scope
from core.rules.availability import Pin, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.spread import Blocks, Unbroken
from core.school import Course, Remark, School, SchoolClass, Teacher, ThesisOptions
from core.school.limits import MOST_COPIES, MOST_TIMES, most_load
from core.text import printable, quoted

T = TypeVar("T")


def read(data: bytes, warnings: list[Remark]) -> School:
    if len(data) > cards.MOST_BYTES:
        raise refusal(too_large(cards.MOST_BYTES))
    return _Reader(decode(data), warnings).school()


def read_deck(text: str) -> School:
    return read(text.encode(), [])


class _Reader:
    def __init__(self, text: str, warnings: list[Remark]) -> None:
        self.faults, self.warnings, self.week = Faults(), warnings, WeekNames(WEEK)
        self.cards = cards.cards_in(text, self.faults, warnings)
        for key in ("TURMAS", "CH"):
            if not any(card.text for card in self.cards[key]):
                end = line(text.rstrip().count("\n") + 1)
                self.faults.add(tr("The deck has no {key} card.", key=key), end)
                self.faults.check()
        named = self._continued("TURMAS")
        self.columns = [name for name, _ in named]
        for key in ("CH", "LI", "DU", "DI"):  # Headings may follow the card's own key.
            self.cards[key] = [card for card in self.cards[key] if card.values() != self.columns]
        refuse_huge({"classes": len(named), "teachers": len(self.cards["CH"])})
        self.classes = Names("class", self.columns)
        self.teachers = Names("teacher", (v for c in self.cards["CH"] for v in c.values()[:1]))
        self.targets = Names("class", ("FF", "CF", *self.columns))
        seen = set()
        for name, card in named:
            if name in seen:
                self.faults.add(twice(name), card.place)
            seen.add(name)
        self.loads: dict[str, dict[int, int]] = {}
        known, comments = self.teachers.known.keys(), self.cards[cards.COMMENTS]
        noted = (card for card in comments if card.values() and known >= {*card.values()})
        self.rulers = sorted((*filter(self._names_teachers, self.cards[cards.HEADINGS]), *noted))
        """The lines of headings that a day off may be printed under."""

    def _names_teachers(self, card: Card) -> bool:
        with self.faults.at(card.place):
            names = cards.headings_in(card, self.classes, self.teachers)
            if names is None:
                raise refusal(unknown("card", card.text.split()[0], cards.KEYS))
            # Values go by the order of TURMAS and CH, so headings in another would mislead.
            order = list(self.classes.known if {*names} <= {*self.columns} else self.teachers.known)
            if names != order[order.index(names[0]) if names else 0 :][: len(names)]:
                raise refusal(tr("These headings are not in the order of the TURMAS or CH cards."))
            return bool(names) and names[0] in self.teachers.known
        return False

    def school(self) -> School:
        self._count("NP", len(self.cards["CH"]), "CH")
        self._count("NT", len(self.columns), "TURMAS")
        rows = self._rows("CH")
        refuse_huge({"courses": sum(len(row) - row.count("0") for _, row in rows.values())})
        for name, (card, row) in rows.items():
            given = [column for column, value in enumerate(row) if value != "0"]
            loads = self._parsed(card, row, given, _load)
            self.loads[name] = {column: load for column, load in loads.items() if load}
        teachers = self._teachers()
        courses = {}
        for name, loads in self.loads.items():
            for column, load in loads.items():
                group, subject = self.columns[column], "".join(teachers[name].subjects)
                course = Course(f"CH {name} {group}", (name,), (group,), subject, load)
                courses[name, column] = course
        self.course_ids = {course.id for course in courses.values()}
        self.days_off = {rule.id: rule for key in ("FB", "FS") for rule in self._days_off(key)}
        restrictions = self._restrictions()
        school = School(
            WEEK,
            name="".join(card.text for card in self.cards["INSTITUICAO"]),
            title="".join(card.text for card in self.cards["TITULO"]),
            teachers=tuple(teachers.values()),
            classes=tuple(map(SchoolClass, self.columns)),
            subjects=tuple(dict.fromkeys(c.subject for c in courses.values() if c.subject)),
            courses=tuple(courses.values()),
            rules=(*self.days_off.values(), *self._course_rules(courses), *restrictions),
            options=self._options(),
        )
        self.faults.check()
        return school

    def _count(self, key: str, found: int, source: str) -> None:
        for card in self.cards[key]:
            with self.faults.at(card.place):
                if (said := number(card.text)) != found:
                    message = tr(
                        "{key} says {said}, but {source} gives {found}.",
                        key=key,
                        said=said,
                        source=source,
                        found=found,
                    )
                    raise refusal(message)

    def _options(self) -> ThesisOptions:
        options: dict[str, Any] = {}
        for key, name in cards.OPTIONS.items():
            for card in self.cards[key]:
                with self.faults.at(card.place):
                    if name in ("copies", "solutions"):
                        options[name] = max(1, number(card.text, MOST_COPIES))
                    else:
                        options[name] = bool(number(card.text, 1 if key == "ALOC" else 9))
        return ThesisOptions(**options)

    def _continued(self, key: str) -> list[tuple[str, Card]]:
        """The values of `FB1`, `FB2` and so on, in the order of their numbers."""
        numbered: dict[int, Card] = {}
        for card in self.cards[key]:
            if card.number is not None and numbered.setdefault(card.number, card) is not card:
                cause = cards.repeated(f"{key}{card.number}", numbered[card.number])
                self.faults.add(cause, card.place)
        ordered = self.cards[key]
        if len(numbered) == len(ordered):
            ordered = [numbered[n] for n in sorted(numbered)]
        return [(value, card) for card in ordered for value in card.values()]

    def _by_teacher(self, key: str) -> Iterator[tuple[str, Card]]:
        seen: dict[str, Card] = {}
        for card in self.cards[key]:
            with self.faults.at(card.place):
                name = self.teachers.find("".join(card.values()[:1]))
                if seen.setdefault(name, card) is not card:
                    raise refusal(cards.repeated(f"{key} {name}", seen[name]))
                yield name, card

    def _rows(self, key: str) -> dict[str, tuple[Card, list[str]]]:
        """For each teacher with such a card, its value for each class."""
        rows, wanted = {}, len(self.columns)
        for name, card in self._by_teacher(key):
            row = card.values(wanted + 1)[1:]
            if len(row) == wanted:
                rows[name] = card, row
            else:
                cause = tr(
                    "{card} needs one value for each class: {wanted}, not {found}.",
                    card=f"{key} {name}",
                    wanted=wanted,
                    found=len(row),
                )
                self.faults.add(cause, card.place)
        return rows

    def _parsed(
        self, card: Card, row: list[str], columns: list[int], parse: Callable[[str], T]
    ) -> dict[int, T]:
        found = {}
        for column in columns:
            with self.faults.at(card.place):
                found[column] = parse(row[column])
        return found

    def _table(self, key: str, parse: Callable[[str], T]) -> dict[tuple[str, int], T]:
        """The values of LI, DU or DI for the pairs that have lessons."""
        return {
            (name, column): value
            for name, (card, row) in self._rows(key).items()
            for column, value in self._parsed(card, row, [*self.loads.get(name, ())], parse).items()
        }

    def _course_rules(self, courses: dict[tuple[str, int], Course]) -> Iterator[Rule]:
        limits, doubles = self._table("LI", _load), self._table("DU", _load)
        broken = self._table("DI", _allowed)
        for pair, course in courses.items():
            name, scope = course.id.removeprefix("CH "), Scope(courses=(course.id,))
            yield DailyLimit(id=f"LI {name}", scope=scope, most=limits.get(pair, 1))
            if (least := doubles.get(pair, cards.INDIFFERENT)) != cards.INDIFFERENT:
                yield Blocks(id=f"DU {name}", scope=scope, least=least, most=None if least else 0)
            if not broken.get(pair):
                yield Unbroken(id=f"DI {name}", scope=scope)

    def _teachers(self) -> dict[str, Teacher]:
        teachers = {name: Teacher(name) for name in self.teachers.known}
        for name, card in self._by_teacher("ID"):
            with self.faults.at(card.place):
                teachers[name] = self._identity(name, card)
        return teachers

    def _identity(self, teacher: str, card: Card) -> Teacher:
        if len(card.text.split()) < 5 or card.text.count(";") >= 4 or card.text.count(",") >= 4:
            card = card._replace(text=re.sub("[,;](?!0$)", "\t", card.text))
        if len(card.text.split()) < 5:
            raise refusal(tr("An ID card holds teacher, registration, name, subject and contract."))
        _, registration, rest = card.text.split(None, 2)
        middle, contract = rest.rsplit(None, 1)
        parts = re.split(r"\s{2,}|\t", middle)
        if len(parts) != 2:
            parts = " ".join(middle.split()).rsplit(None, 1)
            if " " in parts[0]:
                text = tr(
                    "{name} is taken as the name and {subject} as the subject. "
                    "Two spaces between them remove the doubt.",
                    name=quoted(parts[0]),
                    subject=quoted(parts[1]),
                )
                self.warnings.append(Remark(printable(f"ID {teacher}"), text))
        registration, name, subject = ("" if is_none(v) else v for v in (registration, *parts))
        hours = None if contract.upper() == "EX" else number(contract, MOST_TIMES)
        return Teacher(teacher, name, (subject,) if subject else (), registration, hours)

    def _days_off(self, key: str) -> Iterator[DayOff]:
        values, wanted = self._continued(key), len(self.cards["CH"])
        if not self.cards[key]:
            return
        if len(values) < wanted:
            values = self._by_column(key) or values
        if len(values) != wanted:
            cause = tr(
                "{card} needs one value for each teacher: {wanted}, not {found}.",
                card=key,
                wanted=wanted,
                found=len(values),
            )
            if len(values) < wanted:
                cause += " " + tr("Type --- for each teacher who has none.")
            self.faults.add(cause, self.cards[key][-1].place)
        for name, (value, card) in zip(self.teachers.known, values, strict=False):
            if not is_none(value):
                with self.faults.at(card.place):
                    days = () if value.upper() == cards.ANY_DAY else (self.week.days.find(value),)
                    scope = Scope(teachers=(name,))
                    yield DayOff(id=f"{key} {name}", scope=scope, days=days, extra=key == "FS")

    def _by_column(self, key: str) -> list[tuple[str, Card]]:
        """With some columns left blank, a value is of the teacher whom it is printed under."""
        found: dict[str, tuple[str, Card]] = {}
        for index, card in enumerate(self.cards[key]):
            above = [ruler for ruler in self.rulers if ruler.line < card.line]
            # Headings either stand over each card, or FS1 and FS2 share those of FB1 and FB2.
            adjacent = above and above[-1].line == card.line - 1
            own = above[-1:] if adjacent else above[-len(self.cards[key]) :][index:]
            values = cards.under(card, own[0], self.teachers) if own else None
            if values is None or (found.keys() & values.keys()):
                return []
            found |= {name: (value, card) for name, value in values.items()}
        if names := and_list(found):
            text = tr("Blank columns are taken as ---. The days are of {names}.", names=names)
            self._warn(key, text)
        return [found.get(name, (cards.NONE, self.cards[key][0])) for name in self.teachers.known]

    def _restrictions(self) -> list[Rule]:
        found: dict[str, Rule | None] = {}
        for card in self.cards["RC"]:
            with self.faults.at(card.place):
                for group in cards.restrictions(card, self.teachers, self.targets):
                    with self.faults.at(card.place):
                        self._restrict(group, found)
            refuse_huge({"rules": len(found)})
        return list(filter(None, found.values()))

    def _restrict(self, group: tuple[str, ...], found: dict[str, Rule | None]) -> None:
        """An FF or a pin is a rule. A CF opens a period in a day off instead."""
        name, time = self.teachers.find(group[0]), self.week.time(*group[1:3])
        what, day = self.targets.find(group[3]), time.day
        source, course = f"RC {name} {day} {time.period} {what}", f"CH {name} {what}"
        if what in ("FF", "CF") and what in self.classes.known:
            raise refusal(tr("{name} is also a class here. Rename the class.", name=quoted(what)))
        if source in found:
            self._warn(source, twice(source))
        elif what == "FF":
            found[source] = Unavailable(id=source, scope=Scope(teachers=(name,)), times=(time,))
        elif what == "CF":
            own = (self.days_off.get(f"{key} {name}") for key in ("FB", "FS"))
            fixed = [rule for rule in own if rule and rule.days == (day,)]
            self.days_off |= {rule.id: replace(rule, open=(*rule.open, time)) for rule in fixed}
            found[source] = None
            if not fixed:
                text = tr(
                    "CF has no effect: {day} is not a fixed day off of {name}.", day=day, name=name
                )
                self._warn(source, text)
        elif course in self.course_ids:
            found[source] = Pin(id=source, scope=Scope(courses=(course,)), time=time)
        elif name in self.loads:
            raise refusal(tr("{name} has no lessons with {group} to pin.", name=name, group=what))

    def _warn(self, source: str, text: str) -> None:
        if (remark := Remark(printable(source), printable(text))) not in self.warnings[-50:]:
            self.warnings.append(remark)


def _load(text: str) -> int:
    return number(text, most_load(WEEK))


def _allowed(text: str) -> bool:
    if text.upper() != "X" and not is_none(text):
        raise refusal(tr("A DI card holds X or -, not {text}.", text=quoted(text)))
    return text.upper() == "X"
