"""aSc's tables: rows whose data sits in attributes, and which refer to each other by id."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from fractions import Fraction
from xml.etree.ElementTree import Element

from core.check.validate import twice
from core.errors import InputError
from core.formats.exports.guesses import code_page
from core.formats.faults import refusal
from core.formats.xml_input import dangling, declared_encoding, lacking, parse_xml, place
from core.i18n import tr
from core.school import Remark
from core.text import quoted

ROOT = "timetable"
_UNSET = ("", "*", "-")
_PEOPLE = ("subjectid", "classid", "groupid", "teacherid")


class Row:
    def __init__(self, element: Element) -> None:
        self.element = element

    def __getitem__(self, column: str) -> str:
        """Empty if the column is not set."""
        text = " ".join(self.element.get(column, "").split())
        return "" if text in _UNSET else text

    def __contains__(self, column: str) -> bool:
        return column in self.element.attrib

    @property
    def place(self) -> str:
        return place(self.element)

    @property
    def name(self) -> str:
        return self["name"] or f"{self['firstname']} {self['lastname']}".strip() or self["short"]

    @property
    def lesson(self) -> str:
        """The id of a card's lesson. Simpler exports only say whose lesson it is."""
        return self["lessonid"] or " ".join(key for c in _PEOPLE for key in self.listed(c))

    @property
    def card_length(self) -> int:
        return self.number("periodspercard", "durationperiods") or 1

    def listed(self, column: str) -> tuple[str, ...]:
        """The ids under `teacherid` or `teacherids`, say."""
        names = map(str.strip, (self[f"{column}s"] or self[column]).split(","))
        return tuple(dict.fromkeys(name for name in names if name not in _UNSET))

    def references(self, what: str, known: Container[str]) -> tuple[str, ...]:
        names = self.listed(f"{what}id")
        for name in (name for name in names if name not in known):
            raise dangling(self.element, what, name)
        return names

    def amount(self, column: str, otherwise: str = "") -> Fraction | None:
        text = self[column] or self[otherwise]
        if text and not re.fullmatch(r"\d{1,6}([.,]\d{0,20})?|[.,]\d{1,20}", text):
            raise self.unreadable(column, text)
        return Fraction(text.replace(",", ".")) if text else None

    def number(self, column: str, otherwise: str = "") -> int | None:
        if (found := self.amount(column, otherwise)) and found.denominator > 1:
            raise self.unreadable(column, self[column] or self[otherwise])
        return None if found is None else int(found)

    def masks(self, column: str) -> list[str]:
        """`10,01` gives two alternatives. A mask that sets nothing says nothing."""
        text = self[column].replace(" ", "")
        if not re.fullmatch(r"[01,]*", text):
            raise self.unreadable(column, text)
        return [mask for mask in text.split(",") if "1" in mask]

    def unreadable(self, column: str, text: str) -> InputError:
        cause = tr("{name} cannot be {value}.", name=quoted(column), value=quoted(text))
        return refusal(cause, self.place)


class Tables(defaultdict[str, list[Row]]):
    """The rows of each table, by its name in small letters."""

    def __init__(self, data: bytes, warnings: list[Remark]) -> None:
        super().__init__(list)
        self.encoding = declared_encoding(data)
        self.root = parse_xml(data, ROOT, encoding=self.encoding or code_page(data, warnings))
        for table in self.root:
            self[table.tag.lower()] += map(Row, table)
        self.whole_cards = self._whole_cards()

    def _whole_cards(self) -> bool:
        """Whether a card stands for all the periods of a double. Some exports with numbered days
        still have a card for each period, and so more cards than the lesson has doubles."""
        cards = Counter(card["lessonid"] for card in self["cards"])
        for row in self["lessons"]:
            length, load = row.card_length, row.amount("periodsperweek") or 0
            if length > 1 and cards[row["id"]] >= max(load, length):
                return False
        return not any("days" in card for card in self["cards"]) and not self["daysdefs"]

    def covered(self, card: Row, length: int) -> int:
        """The periods that a card covers: one in the 2012 form, a whole lesson in the 2008 one."""
        return card.number("durationperiods") or (length if self.whole_cards else 1)

    def by_id(self, table: str) -> dict[str, Row]:
        found: dict[str, Row] = {}
        for row in self[table]:
            if not row["id"]:
                raise lacking(row.element, "id")
            if found.setdefault(row["id"], row) is not row:
                raise refusal(twice(row["id"]), row.place)
        return found

    def lessons(self) -> dict[str, Row]:
        """By id. Simpler exports have a grid of subjects instead, or only cards."""
        found = self.by_id("lessons")
        for row in () if found else self["groupsubjects"] + self["classsubjects"] + self["cards"]:
            found.setdefault(row.lesson, row)
        return found


def mask_text(places: Iterable[object], chosen: Container[object]) -> str:
    return "".join("01"[each in chosen] for each in places)
