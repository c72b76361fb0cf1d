"""aSc's tables: rows whose data sits in attributes, and which refer to each other by id."""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from fractions import Fraction
from xml.etree.ElementTree import Element

from core.check.validate import twice
from core.errors import InputError
from core.formats.exports.encodings import code_page
from core.formats.faults import refusal
from core.formats.xml_input import dangling, declared_encoding, lacking, parse_xml, place
from core.i18n import tr
from core.school import Remark
from core.text import quoted

ROOT = "timetable"
_UNSET = ("", "*", "-")


class Tables:
    def __init__(self, data: bytes, warnings: list[Remark]) -> None:
        self.encoding = declared_encoding(data)
        self.root = parse_xml(data, ROOT, encoding=self.encoding or code_page(data, warnings))
        self._rows: dict[str, list[Element]] = defaultdict(list)
        for table in self.root:
            self._rows[table.tag.lower()] += table

        self.whole_cards = self._whole_cards()

    def _whole_cards(self) -> bool:
        """Whether a card stands for all the periods of a double. Some exports with numbered days
        still have a card for each period, and so more cards than the lesson has doubles."""
        cards = Counter(value(card, "lessonid") for card in self["cards"])
        for row in self["lessons"]:
            length, load = card_length(row), amount(row, "periodsperweek") or 0
            if length > 1 and cards[value(row, "id")] >= max(load, length):
                return False
        return not any("days" in card.attrib for card in self["cards"]) and not self["daysdefs"]

    def __getitem__(self, table: str) -> list[Element]:
        return self._rows[table]

    def by_id(self, table: str) -> dict[str, Element]:
        found: dict[str, Element] = {}
        for row in self[table]:
            if not (key := value(row, "id")):
                raise lacking(row, "id")
            if found.setdefault(key, row) is not row:
                raise refusal(twice(key), place(row))
        return found


def value(row: Element, *columns: str) -> str:
    """The first of these columns that is set."""
    texts = (" ".join(row.get(column, "").split()) for column in columns)
    return next((text for text in texts if text not in _UNSET), "")


def name_of(row: Element) -> str:
    both = " ".join(filter(None, (value(row, "firstname"), value(row, "lastname"))))
    return value(row, "name") or both or value(row, "short")


def listed(row: Element, column: str) -> tuple[str, ...]:
    """The ids under `teacherid` or `teacherids`, say."""
    names = map(str.strip, value(row, f"{column}s", column).split(","))
    return tuple(dict.fromkeys(name for name in names if name not in _UNSET))


def references(row: Element, what: str, known: Container[str]) -> tuple[str, ...]:
    names = listed(row, f"{what}id")
    for name in (name for name in names if name not in known):
        raise dangling(row, what, name)
    return names


def amount(row: Element, *columns: str) -> Fraction | None:
    text = value(row, *columns)
    if text and not re.fullmatch(r"\d{1,6}([.,]\d{0,20})?|[.,]\d{1,20}", text):
        raise unreadable(row, columns[0], text)
    return Fraction(text.replace(",", ".")) if text else None


def number(row: Element, *columns: str) -> int | None:
    if (found := amount(row, *columns)) and found.denominator > 1:
        raise unreadable(row, columns[0], value(row, *columns))
    return None if found is None else int(found)


def card_length(lesson: Element) -> int:
    return number(lesson, "periodspercard", "durationperiods") or 1


def masks(row: Element, column: str) -> list[str]:
    """`10,01` gives two alternatives. A mask that sets nothing says nothing."""
    text = value(row, column).replace(" ", "")
    if not re.fullmatch(r"[01,]*", text):
        raise unreadable(row, column, text)
    return [mask for mask in text.split(",") if "1" in mask]


def mask_text(places: Iterable[object], chosen: Container[object]) -> str:
    return "".join("01"[each in chosen] for each in places)


def unreadable(row: Element, column: str, text: str) -> InputError:
    cause = tr("{name} cannot be {value}.", name=quoted(column), value=quoted(text))
    return refusal(cause, place(row))
