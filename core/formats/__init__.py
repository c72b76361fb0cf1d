"""Reading and writing schools and timetables, in the format of the file's extension.

A format turns bytes into data and data into bytes. Only this module knows about paths: it opens
the file, adds its name to every fault, validates what was read, and writes atomically.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

from core.check.validate import validated
from core.errors import Fault, InputError
from core.formats.faults import refusal
from core.formats.files import MOST_BYTES, read_bytes, too_large, write_atomically
from core.i18n import or_list, tr
from core.school import Remark, School, Timetable
from core.text import printable

# (data: bytes, warnings: list[Remark]) -> School
READERS = {
    ".toml": "toml:read",
    ".deck": "deck:read",
    ".csv": "sheets.reading:read_csv",
    ".xlsx": "sheets.reading:read_workbook",
    ".ods": "sheets.reading:read_workbook",
    ".xls": "sheets.reading:read_workbook",
    ".fet": "fet.reading:read",
    ".xml": "xml_formats:read",
    ".zip": "untis.reading:read",
}
SPREADSHEETS = (".csv", ".xlsx", ".ods", ".xls")
# (school: School, saving: Saving) -> bytes
WRITERS = {
    ".fet": "fet.writing:write",
    ".toml": "toml:write",
    ".deck": "deck.writing:write",
    ".csv": "sheets.writing:write_csv",
    ".xlsx": "sheets.writing:write_xlsx",
    ".xml": "xml_formats:write",
    ".mps": "listings:write_mps",
    ".lp": "listings:write_lp",
    ".cnf": "listings:write_cnf",
}
# (data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable
TIMETABLE_READERS = {
    ".csv": "timetable_csv:read",
    ".fet": "fet.locks:read",
    ".xml": "xml_formats:read_timetable",
    ".txt": "untis.reading:read_timetable",
    ".zip": "untis.reading:read_timetable",
}
# (school: School, saving: Saving) -> bytes
TIMETABLE_WRITERS = {
    ".csv": "timetable_csv:write",
    ".xml": "xml_formats:write",
    ".txt": "untis.writing:write",
    ".zip": "untis.writing:write_zip",
    ".fet": "fet.writing:write",
}


class Saving(NamedTuple):
    """What a writer is given besides the school."""

    timetable: Timetable
    """The timetable to write, or to lock into the school. Not the school's saved one."""
    original: bytes | None
    """The file that the school came from, if that has the same format."""
    warnings: list[Remark]
    """For the writer to say what the format leaves out."""
    matrix: bool = False
    """Whether a spreadsheet is a matrix of teachers by classes, not a list of courses."""


class UnsupportedError(InputError):
    """The school has hard constraints that Folga cannot model."""

    @property
    def remarks(self) -> tuple[Remark, ...]:
        return tuple(Remark(fault.place, fault.cause) for fault in self.faults)


def read_school(
    path: Path | str,
    *,
    ignore_unsupported: bool = False,
    warnings: list[Remark] | None = None,
    columns: Mapping[str, str] | None = None,
) -> School:
    """The valid school in a file. What the reader has to remark is added to `warnings`.

    `columns` says what a spreadsheet's columns hold, by heading or letter.
    """
    with _about(path):
        (data, ending), remarks = _contents(path), [] if warnings is None else warnings
        options = (columns,) if ending in SPREADSHEETS else ()
        school: School = _handler(READERS, ending)(data, remarks, *options)
        validated(school)
        if school.unsupported and not ignore_unsupported:
            raise UnsupportedError(*(Fault(text, "", at) for at, text in school.unsupported))
    return school


def write_school(
    school: School,
    path: Path | str,
    *,
    original: Path | str | None = None,
    timetable: Timetable = (),
    warnings: list[Remark] | None = None,
    matrix: bool = False,
) -> None:
    """Write `school`, keeping the comments and layout of `original` where the format can."""
    data = school_bytes(
        school, path, original=original, timetable=timetable, warnings=warnings, matrix=matrix
    )
    with _about(path):
        write_atomically(path, data)


def school_bytes(
    school: School,
    path: Path | str,
    *,
    original: Path | str | None = None,
    timetable: Timetable = (),
    warnings: list[Remark] | None = None,
    matrix: bool = False,
) -> bytes:
    """What `write_school` would write. A school that would not read back is refused."""
    remarks = [] if warnings is None else warnings
    saving = Saving(timetable, _source(original, path), remarks, matrix)
    with _about(path):
        write = _handler(WRITERS, extension(path))
        with _unreadable():
            validated(school)
        data: bytes = write(school, saving)
        if extension(path) in READERS:
            with _unreadable():
                if len(data) > MOST_BYTES:
                    raise refusal(too_large(MOST_BYTES))
                validated(_handler(READERS, extension(path))(data, []))
    return data


def read_timetable(
    path: Path | str, school: School, *, lenient: bool = False, warnings: list[Remark] | None = None
) -> Timetable:
    """A timetable for `school`. If `lenient`, lessons that no longer fit it are only warnings."""
    with _about(path):
        data, ending = (
            _contents(path) if Path(path).is_dir() else (read_bytes(path), extension(path))
        )
        read = _handler(TIMETABLE_READERS, ending)
        timetable: Timetable = read(data, school, lenient, [] if warnings is None else warnings)
    return timetable


def write_timetable(
    school: School, timetable: Timetable, path: Path | str, *, original: Path | str | None = None
) -> None:
    saving = Saving(timetable, _source(original, path), [])
    with _about(path):
        if original and Path(path).resolve() in map(Path.resolve, _untis_files(original)):
            cause = tr("This is an input file, and Folga never changes one. Choose another name.")
            raise refusal(cause)
        write_atomically(path, _handler(TIMETABLE_WRITERS, extension(path))(school, saving))


def extension(path: Path | str) -> str:
    return Path(path).suffix.lower()


def is_school(path: Path | str) -> bool:
    """Whether a file or folder looks like something that `read_school` opens."""
    return bool(_untis_files(path)) or (extension(path) in READERS and not Path(path).is_dir())


def _untis_files(path: Path | str) -> list[Path]:
    """An Untis export is named by its folder, or by any of its files."""
    path = Path(path)
    if not path.is_dir() and not ("GPU" in path.name.upper() and path.is_file()):
        return []
    from core.formats.untis.archive import files_in

    files = files_in(path if path.is_dir() else path.parent)
    return files if path.is_dir() or path in files else []


def _contents(path: Path | str) -> tuple[bytes, str]:
    """The bytes to read, and the ending of their format."""
    if not Path(path).is_dir() and not _untis_files(path):
        return read_bytes(path), extension(path)
    from core.formats.untis.archive import pack_files

    return pack_files(_untis_files(path)), ".zip"


def _source(original: Path | str | None, path: Path | str) -> bytes | None:
    if not original or not Path(original).exists():
        return None
    ending = ".zip" if _untis_files(original) else extension(original)
    return _contents(original)[0] if ending == extension(path) else None


@contextmanager
def _unreadable() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        refused = Fault(tr("Nothing was written, since the file would not open again."))
        raise InputError(refused, *error.faults) from None


def _handler(table: dict[str, str], ending: str) -> Callable[..., Any]:
    if ending not in table:
        raise refusal(tr("The file's name must end in {endings}.", endings=or_list(table)))
    handler: Callable[..., Any] = resolve_name(f"{__name__}.{table[ending]}")
    return handler


@contextmanager
def _about(path: Path | str) -> Iterator[None]:
    """Name the file in every fault, and make what they quote from it safe to show."""
    try:
        yield
    except InputError as error:
        named = (fault._replace(file=fault.file or str(path)) for fault in error.faults)
        raise type(error)(*(Fault(*map(printable, fault)) for fault in named)) from None
