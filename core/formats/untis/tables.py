"""The rows of GPU files. Nothing declares their separator, quotation marks or encoding."""

import codecs
import csv
import io
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from core.errors import InputError
from core.formats.exports.guesses import WESTERN, code_page
from core.formats.faults import line, refusal
from core.formats.files import decode
from core.formats.tables import MOST_ROWS, too_many_cells
from core.formats.untis.archive import file_name
from core.i18n import tr
from core.school import Remark
from core.text import quoted

TIMETABLE, LESSONS, CLASSES, TEACHERS, ROOMS, SUBJECTS, CHOICES, REQUESTS = 1, 2, 3, 4, 5, 6, 15, 16
_READ = (TIMETABLE, LESSONS, CLASSES, TEACHERS, ROOMS, SUBJECTS, CHOICES, REQUESTS)
_FEWEST_FIELDS = {TIMETABLE: 7, LESSONS: 7, CHOICES: 2, REQUESTS: 5}
_BLANK = b"\xef\xbb\xbf\xff\xfe\0\x1a \r\n"
_SEPARATOR = re.compile(r"""\s*(?:"(?:[^"\n]|"")*"|'[^'\n]*'|[^,;\t|\n]*) *([,;\t|])""")
_MOST_FIELDS = 5_000_000


class Dialect(NamedTuple):
    separator: str = ","
    quote: str = '"'
    encoding: str = WESTERN


class Row(NamedTuple):
    """Fields count from 1, as in Untis's manual."""

    table: int
    line: int
    fields: list[str]

    def text(self, field: int) -> str:
        return self.fields[field - 1].strip() if field <= len(self.fields) else ""

    def names(self, field: int) -> list[str]:
        return [name.strip() for name in self.text(field).split("~") if name.strip()]

    def number(self, field: int, least: int = 0, most: int = 1_000_000) -> int | None:
        if not (text := self.text(field)):
            return None
        found = re.fullmatch(r"([-+]?\d{1,9})([.,]0*)?", text)
        if not found or not least <= int(found[1]) <= most:
            cause = tr(
                "{text} is not a whole number from {least} to {most}.",
                text=quoted(text),
                least=least,
                most=most,
            )
            raise refusal(cause, self.place(field))
        return int(found[1])

    def place(self, field: int = 0) -> str:
        start = f"{file_name(self.table)}, {line(self.line)}"
        return f"{start}, {tr('field {n}', n=field)}" if field else start


class Tables(defaultdict[int, list[Row]]):
    """The rows of each file, by its number."""

    def __init__(self, files: Mapping[int, bytes], warnings: list[Remark]) -> None:
        super().__init__(list)
        self.unread = sorted(n for n in files if n not in _READ and files[n].strip())
        filled = {n: files[n] for n in _READ if files.get(n, b"").strip(_BLANK)}
        # One guess for all files, so that a name is spelt alike in each.
        plain = b"\n".join(data for data in filled.values() if b"\0" not in data[:400])
        page = code_page(plain, warnings)
        self.dialect = Dialect(encoding=_encoding(plain) or page or WESTERN)
        for table, data in reversed(filled.items()):
            try:
                self[table] += self._parsed(table, unicodedata.normalize("NFC", decode(data, page)))
            except InputError as error:
                cause, _, place = error.faults[0]
                raise refusal(cause, ", ".join(filter(None, (file_name(table), place)))) from None

    def _parsed(self, table: int, text: str) -> Iterator[Row]:
        text = re.sub(r"\Asep=.\n", "\n", text)
        found = _SEPARATOR.match(text)
        separator = found[1] if found else self.dialect.separator
        single = '"' not in text and re.search(rf"(?m)(^|[{separator}])'.*'([{separator}]|$)", text)
        quote = "'" if single else '"'
        self.dialect = self.dialect._replace(separator=separator, quote=quote)
        if text.count("\n") > MOST_ROWS or text.count(separator) > _MOST_FIELDS:
            raise refusal(too_many_cells(_MOST_FIELDS))
        # Not strictly read, since Untis leaves a quotation mark inside a text as it is.
        lines = io.StringIO(text)
        reader = csv.reader(lines, delimiter=separator, quotechar=quote, skipinitialspace=True)
        number, least = 1, _FEWEST_FIELDS.get(table, 1)
        try:
            for fields in reader:
                filled = any(map(str.strip, fields))
                if filled and len(fields) < least:
                    cause = tr("This line needs at least {n} fields. Is the file cut off?", n=least)
                    raise refusal(cause, line(number))
                if filled:
                    yield Row(table, number, fields)
                number = reader.line_num + 1
        except csv.Error:
            raise refusal(tr("This line is far too long."), line(number)) from None


def _encoding(data: bytes) -> str:
    """The kind of UTF-8, if the text shows that it is that."""
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    return "utf-8" if not data.isascii() and data.decode(errors="ignore").encode() == data else ""
