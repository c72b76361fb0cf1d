"""The cells of an .xlsx workbook, as they are shown.

Calamine gives no number formats, and takes an error or a formula that was never calculated for an
empty cell. Importing openpyxl takes longer than most verdicts. So the few parts are read here.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.formats.cells import join_names
from core.formats.faults import refusal
from core.formats.files import MOST_BYTES, too_large
from core.formats.tables import UNREADABLE, Cells, Number, Sheet, became_a_date, clock
from core.formats.xml_input import MOST_ELEMENTS, parse_xml
from core.i18n import tr
from core.text import quoted

MOST_PARTS = 1_000
_CELL = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, OverflowError),
)
_DATES = (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))
_BUILT_IN = {"1": "0", "2": "0.00", "11": "0.00E+00", "12": "# ?/?", "13": "# ??/??"}
_BUILT_IN |= dict.fromkeys(map(str, _DATES), "d")
# Quoted and escaped text is shown; brackets, and the character after _ or *, are not.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*]|[_*].|([ºª°])')


class Archive:
    """The parts of a zipped workbook, which together stay within the limits of one file."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self.names = archive, archive.namelist()
        self._bytes = self._elements = 0

    def read(self, name: str) -> bytes:
        if self._archive.getinfo(name).compress_type > zipfile.ZIP_DEFLATED:
            raise damaged()
        with self._archive.open(name) as part:
            data = part.read(MOST_BYTES - self._bytes + 1)
        self._bytes += len(data)
        self._elements += data.count(b"<") - data.count(b"</")
        if self._bytes > MOST_BYTES:
            raise refusal(too_large(MOST_BYTES), name)
        if self._elements > MOST_ELEMENTS:
            cause = tr("The file has more than {n} elements or attributes.", n=MOST_ELEMENTS)
            raise refusal(cause, name)
        return data

    def xml(self, name: str) -> Element:
        try:
            return parse_xml(self.read(name))
        except InputError as error:
            raise refusal(error.faults[0].cause, name) from None


@contextmanager
def opened(data: bytes) -> Iterator[Archive]:
    if data.count(b"PK\x01\x02") > MOST_PARTS:
        raise refusal(tr("The workbook has more than {n} parts.", n=MOST_PARTS))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield Archive(archive)
    except _DAMAGE:
        raise damaged() from None


def damaged() -> InputError:
    return refusal(tr("The workbook is damaged, cut off, or in a format that is not known."))


def xlsx_sheets(archive: Archive) -> Iterator[Sheet]:
    parts = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
        for link in archive.xml("xl/_rels/workbook.xml.rels")
    }

    def named(ending: str) -> Element:
        names = [name for name in parts.values() if name.lower().endswith(ending)]
        return archive.xml(names[0]) if names else Element("")

    strings = [_text(item) for item in named("sharedstrings.xml").findall("si")]
    styles = named("styles.xml")
    own = {f.get("numFmtId", ""): f.get("formatCode", "") for f in styles.findall("numFmts/numFmt")}
    codes = _BUILT_IN | own
    formats = {
        str(n): codes.get(style.get("numFmtId", ""), "")
        for n, style in enumerate(styles.findall("cellXfs/xf"))
    }
    cells = Cells()
    for about in archive.xml("xl/workbook.xml").findall("sheets/sheet"):
        name = about.get("name") or "?"
        if about.get("state", "visible") != "visible":
            yield Sheet(name, [], hidden=True)
            continue
        (link,) = (value for key, value in about.attrib.items() if key.endswith(":id"))
        sheet, number = archive.xml(parts[link]), 0
        cells.begin(name)
        for row in sheet.findall("sheetData/row"):
            number, column = int(row.get("r", number + 1)), -1
            for cell in row:
                column = _position(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                cells.put(number, column, _value(cell, strings, formats))
        for merged in sheet.findall("mergeCells/mergeCell"):
            corners = [_position(corner) for corner in merged.attrib["ref"].split(":")]
            cells.merge(*corners[0], *corners[-1])
        yield cells.sheet()


def _value(cell: Element, strings: list[str], formats: dict[str, str]) -> str:
    kind, value = cell.get("t", "n"), cell.findtext("v") or ""
    if kind == "inlineStr":
        return "".join(map(_text, cell.findall("is")))
    if kind == "str":
        return value
    if not value:
        cause = tr("The formula has no value yet. Open the workbook, and save it again.")
        return UNREADABLE + cause if cell.find("f") is not None else ""
    if kind == "s":
        return strings[int(value)]
    if kind == "b":
        return "true" if value == "1" else "false"
    if kind == "e":
        return UNREADABLE + tr("The cell shows the error {text}.", text=quoted(value))
    if kind == "n":
        return _shown(float(value), formats.get(cell.get("s", ""), ""))
    return became_a_date()


def _text(item: Element) -> str:
    text = "".join(part.text or "" for part in (*item.findall("t"), *item.findall("r/t")))
    if "_x" in text:
        text = re.sub("_x(00(?!00)[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text)
    return text


def _position(reference: str) -> tuple[int, int]:
    """The row from 1 and the column from 0."""
    found = _CELL.fullmatch(reference)
    if not found:
        raise ValueError(reference)
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(found[2]), column - 1


def _shown(value: float, code: str) -> str:
    """What a number looks like under its format: the class `0101` is stored as 101."""
    plain, code = f"{value:.12g}", code[:99].split(";")[0]
    pattern = _LITERAL.sub("", code).strip().lower()
    if re.search("[dmyh]", pattern):
        return clock(value) if 0 <= value < 1 else became_a_date()
    digits = _digits(value, pattern)
    if digits is None:
        return plain
    # Padding and a currency in an accountant's format are no part of a name.
    ending = "" if "*" in code else code[code.rfind("0") + 1 :]
    number = Number((digits + _LITERAL.sub(r"\1\2\3", ending) * ("0" in code)).strip())
    number.plain = plain
    return number


def _digits(value: float, pattern: str) -> str | None:
    if found := re.fullmatch(r"(0+)(?:\.(0+))?(e\+0+)?", pattern):
        decimals = len(found[2] or "")
        width = len(found[1]) + decimals + bool(decimals)
        if found[3]:
            return join_names([f"{value:.{decimals}E}"])
        return f"{value:0{width}.{decimals}f}"
    if found := re.fullmatch(r"#? ?\?+/(\?+)", pattern):
        whole, part = divmod(Fraction(value).limit_denominator(10 ** len(found[1]) - 1), 1)
        return f"{whole or ''} {part or ''}".strip() or "0"
    return None
