"""The cells of a workbook.

openpyxl cannot give merged cells without loading a sheet whole and unbounded, and shows a formula
that was never calculated as an empty cell. So the few parts needed are read here.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from core.errors import InputError
from core.formats.faults import refusal
from core.formats.files import MOST_BYTES, too_large
from core.formats.tables import MOST_CELLS, MOST_ROWS, UNREADABLE, Row, too_many_cells
from core.formats.xml_input import MOST_ELEMENTS, parse_xml
from core.i18n import tr
from core.school import Remark
from core.text import quoted

MOST_PARTS = 1_000
_CELL = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")
_DATE_FORMATS = {str(n) for n in (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))}
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(LookupError, ValueError, OverflowError),
)


def sheets_in(data: bytes, warnings: list[Remark]) -> list[list[Row]]:
    """The rows of each visible worksheet."""
    if not data:
        raise refusal(tr("The file is empty."))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(
            tr("This is an old .xls workbook, or has a password. Save it as plain .xlsx.")
        )
    if not data.startswith(b"PK"):
        raise refusal(tr("This is not a workbook. Should it end in .csv?"))
    if data.count(b"PK\x01\x02") > MOST_PARTS:
        raise refusal(tr("The workbook has more than {n} parts.", n=MOST_PARTS))
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return list(_Workbook(archive).sheets(warnings))
    except _DAMAGE:
        raise refusal(tr("The workbook is damaged, cut off, or not in the .xlsx format.")) from None


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.bytes = self.elements = self.rows = self.cells = 0
        self.parts = {
            link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
            for link in self._part("xl/_rels/workbook.xml.rels")
        }
        self.strings = [_text(item) for item in _all(self._named("sharedstrings.xml"), "si")]
        styles = self._named("styles.xml")
        codes = {f.get("numFmtId"): f.get("formatCode", "") for f in _all(styles, "numFmts/numFmt")}
        self.dated = {
            str(n)
            for n, style in enumerate(_all(styles, "cellXfs/xf"))
            if _is_date(style.get("numFmtId"), codes)
        }

    def _part(self, name: str) -> Element:
        if self.archive.getinfo(name).compress_type not in (
            zipfile.ZIP_STORED,
            zipfile.ZIP_DEFLATED,
        ):
            raise ValueError(name)
        with self.archive.open(name) as part:
            data = part.read(MOST_BYTES - self.bytes + 1)
        self.bytes += len(data)
        self.elements += data.count(b"<") - data.count(b"</")
        if self.bytes > MOST_BYTES:
            raise refusal(too_large(MOST_BYTES), name)
        if self.elements > MOST_ELEMENTS:
            raise refusal(
                tr("The file has more than {n} elements or attributes.", n=MOST_ELEMENTS), name
            )
        try:
            root = parse_xml(data)
        except InputError as error:
            raise refusal(error.faults[0].cause, name) from None
        if ":" in root.tag:
            for element in root.iter():
                element.tag = element.tag.rpartition(":")[2]
        return root

    def _named(self, ending: str) -> Element | None:
        names = [name for name in self.parts.values() if name.lower().endswith(ending)]
        return self._part(names[0]) if names else None

    def sheets(self, warnings: list[Remark]) -> Iterator[list[Row]]:
        for sheet in _all(self._part("xl/workbook.xml"), "sheets/sheet"):
            name = sheet.get("name") or "?"
            (link,) = (value for key, value in sheet.attrib.items() if key.endswith(":id"))
            if sheet.get("state", "visible") == "visible":
                yield self._rows(name, self._part(self.parts[link]))
            else:
                place = tr("sheet {name}", name=quoted(name))
                warnings.append(Remark(place, tr("This sheet is hidden, so it is not read.")))

    def _rows(self, name: str, sheet: Element) -> list[Row]:
        rows: dict[int, Row] = {}

        def put(number: int, column: int, text: str) -> None:
            if number not in rows:
                rows[number] = Row(number, [], sheet=name)
                self.rows += 1
            cells = rows[number].cells
            self.cells += max(1, column + 1 - len(cells))
            if self.cells > MOST_CELLS or self.rows > MOST_ROWS:
                raise refusal(too_many_cells(), rows[number].place())
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text

        number = 0
        for row in _all(sheet, "sheetData/row"):
            number, column = int(row.get("r", number + 1)), -1
            for cell in row:
                column = _position(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                if len(cell) and (text := self._value(cell)):
                    put(number, column, text)
        for merged in _all(sheet, "mergeCells/mergeCell"):
            corners = [_position(corner) for corner in merged.attrib["ref"].split(":")]
            (top, left), (bottom, right) = corners[0], corners[-1]
            if top in rows and (text := rows[top].typed(left)):
                copies = range(left + 1, right + 1)
                for number in range(top, bottom + 1) if left <= right else ():
                    for column in range(left, right + 1):
                        put(number, column, text)
                    rows[number] = rows[number]._replace(copies=rows[number].copies.union(copies))
        return [rows[number] for number in sorted(rows)]

    def _value(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext("v") or ""
        if kind == "inlineStr":
            return "".join(map(_text, cell.findall("is")))
        if kind == "s":
            return self.strings[int(value)] if value else ""
        if kind == "str":
            return value
        if kind == "b":
            return "true" if value == "1" else "false"
        if kind == "e":
            return UNREADABLE + tr("The cell shows the error {text}.", text=quoted(value))
        if not value:
            cause = tr("The formula has no value yet. Open the workbook, and save it again.")
            return UNREADABLE + cause if cell.find("f") is not None else ""
        if kind == "n" and cell.get("s") not in self.dated:
            return f"{float(value):.12g}"
        if kind == "n" and 0 <= float(value) < 1:
            return "{:02}:{:02}".format(*divmod(round(float(value) * 24 * 60), 60))
        return UNREADABLE + tr("The cell has become a date. Format it as text, and type it again.")


def _all(root: Element | None, path: str) -> list[Element]:
    return [] if root is None else root.findall(path)


def _text(item: Element) -> str:
    text = "".join(part.text or "" for part in (*item.findall("t"), *item.findall("r/t")))
    if "_x" in text:
        text = re.sub("_x(00(?!00)[0-9A-Fa-f]{2})_", lambda found: chr(int(found[1], 16)), text)
    return text


def _is_date(number: str | None, codes: dict[str | None, str]) -> bool:
    if number not in codes:
        return number in _DATE_FORMATS
    return bool(
        re.search("[dmyh]", re.sub(r'"[^"]*"|\[[^]]*]|\\.', "", codes[number][:99].lower()))
    )


def _position(reference: str) -> tuple[int, int]:
    """The row from 1 and the column from 0."""
    found = _CELL.fullmatch(reference)
    if not found:
        raise ValueError(reference)
    column = 0
    for letter in found[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(found[2]), column - 1
