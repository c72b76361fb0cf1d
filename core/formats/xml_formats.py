"""Two formats end in `.xml`. The root tells a file's, and a school goes back as it came."""

from core.formats import Saving
from core.formats.exports import ASC, exported_from
from core.formats.xml_input import root_name
from core.school import Remark, School, Timetable

_ASC_ROOT = "timetable"


def read(data: bytes, warnings: list[Remark]) -> School:
    if root_name(data) == _ASC_ROOT:
        from core.formats.asc.reading import read
    else:
        from core.formats.xhstt.reading import read
    return read(data, warnings)


def read_timetable(data: bytes, school: School, lenient: bool, warnings: list[Remark]) -> Timetable:
    if root_name(data) == _ASC_ROOT:
        from core.formats.asc.reading import read_timetable as read
    else:
        from core.formats.xhstt.solutions import read
    return read(data, school, lenient, warnings)


def write(school: School, saving: Saving) -> bytes:
    from_asc = exported_from(school) == ASC
    if saving.original and from_asc != (root_name(saving.original) == _ASC_ROOT):
        saving = saving._replace(original=None)
    if from_asc:
        from core.formats.asc.writing import write
    else:
        from core.formats.xhstt.writing import write
    return write(school, saving)
