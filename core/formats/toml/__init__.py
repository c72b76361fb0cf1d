"""Folga's own format. It holds everything that a school does; see docs/school-file.md."""

from dataclasses import replace

from core.errors import InputError
from core.formats import Saving
from core.formats.files import decode
from core.formats.toml.reading import Reader
from core.i18n import tr
from core.school import Remark, School

__all__ = ["dumps", "loads", "read", "write"]


def loads(text: str) -> School:
    return Reader(text, []).school()


def dumps(school: School, original: str = "") -> str:
    """The school as text, with each comment of `original` beside what it stood beside."""
    from core.formats.toml.comments import Comments
    from core.formats.toml.writing import document

    about = tr("A school for Folga. Edit it freely: comments are kept when Folga saves it.")
    return ("" if original else f"# {about}\n") + document(school, Comments(original))


def read(data: bytes, warnings: list[Remark]) -> School:
    return Reader(decode(data), warnings).school()


def write(school: School, saving: Saving) -> bytes:
    try:
        original = decode(saving.original or b"")
    except InputError:
        original = ""
    school = replace(school, timetable=saving.timetable or school.timetable)
    return dumps(school, original).encode(errors="replace")
