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
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.formats.faults import refusal
from core.formats.files import MOST_BYTES, too_large
from core.formats.sheets.number_formats import BUILT_IN, shown
from core.formats.tables import UNREADABLE, Cells, Sheet, became_a_date
from core.formats.xml_input import MOST_ELEMENTS, parse_xml
from core.i18n import tr
from core.text import quoted

MOST_PARTS = 1_000
_CELL = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, OverflowError),
)


class Archive:
    """The parts of a zipped workbook, which together stay within the limits of one file."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self.names = archive, archive.namelist()
        self._bytes = self._elements = 0

    @classmethod
    @contextmanager
    def opened(cls, data: bytes) -> Iterator["Archive"]:
        if data.count(b"PK\x01\x02") > MOST_PARTS:
            raise refusal(tr("The workbook has more than {n} parts.", n=MOST_PARTS))
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                yield cls(archive)
        except _DAMAGE:
            raise cls.damaged() from None

    @staticmethod
    def damaged() -> InputError:
        return refusal(tr("The workbook is damaged, cut off, or in a format that is not known."))

    def read(self, name: str) -> bytes:
        if self._archive.getinfo(name).compress_type > zipfile.ZIP_DEFLATED:
            raise self.damaged()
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
    codes = BUILT_IN | own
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
    return (
        shown(float(value), formats.get(cell.get("s", ""), "")) if kind == "n" else became_a_date()
    )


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
