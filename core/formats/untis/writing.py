"""A timetable as GPU001, which Untis imports over the lessons that it has."""

import json
from collections.abc import Iterable, Sequence
from itertools import product

from core.formats import Saving
from core.formats.exports import GROUP, UNTIS, exported_from
from core.formats.exports.cards import cards_of
from core.formats.faults import Faults, refusal
from core.formats.untis.archive import file_name, pack, unpack
from core.formats.untis.lessons import Line
from core.formats.untis.reading import DIALECT, LINES
from core.formats.untis.tables import TIMETABLE, Dialect
from core.i18n import tr
from core.school import Course, School, words
from core.text import printable


def write(school: School, saving: Saving) -> bytes:
    if exported_from(school) != UNTIS:
        raise refusal(tr("Only a school that came from Untis has the lesson numbers for this."))
    stored = _stored(f"[{dict(school.extras).get(DIALECT, '')}]", len(Dialect._fields))
    separator, quote, encoding = stored[0] if stored else Dialect()
    faults, rows = Faults(), []
    for course, cards in cards_of(school, saving.timetable):
        name, number = words.course_name(school, course), course.source
        if not (number.isdecimal() and cards[0].time.period.isdecimal()):
            cause = tr("{course} has no lesson number or period number in Untis.", course=name)
            faults.add(cause, number)
        if school.course[number].weeks != course.weeks:
            faults.add(tr("GPU001 cannot say in which week {course} is held.", course=name), number)
        for line, card in product(_lines(school, course, cards[0].rooms), cards):
            texts = (t and quote + printable(t).replace(quote, 2 * quote) + quote for t in line)
            day = str(school.week.days.index(card.time.day) + 1)
            rows.append(separator.join((number, *texts, day, card.time.period, "", "\r\n")))
    faults.check()
    try:
        return "".join(rows).encode(encoding)
    except (UnicodeEncodeError, LookupError):
        return "".join(rows).encode("utf-8-sig")


def write_zip(school: School, saving: Saving) -> bytes:
    """The export that the school came from, with the new timetable in it."""
    files = unpack(saving.original) if saving.original else {}
    files[TIMETABLE] = write(school, saving)
    return pack({file_name(number): data for number, data in sorted(files.items())})


def _stored(text: str, width: int) -> list[list[str]]:
    """Rows of texts from extras, which someone may have edited."""
    try:
        return [list(map(str, row)) for row in json.loads(text) if len(row) == width]
    except (ValueError, TypeError):
        return []


def _lines(school: School, course: Course, rooms: Sequence[str]) -> Iterable[Line]:
    """Who teaches whom within a coupling, as it came; each keeps its room if it is still taken."""
    classes = dict.fromkeys(_declared(school, name) for name in course.classes)
    lines = [Line(*row) for row in _stored(dict(course.extras).get(LINES, ""), len(Line._fields))]
    people = {line.group for line in lines} - {""}, {line.teacher for line in lines} - {""}
    if not lines or people != (set(classes), set(course.teachers)):
        pairs = product(course.teachers or [""], classes or [""])
        lines = [Line(group, teacher, course.subject, "") for teacher, group in pairs]
    spare = [room for room in rooms if room not in {line.room for line in lines}]
    given = {room: room for room in rooms}
    for line in sorted(lines, key=lambda line: not line.room):
        if (key := line.room or f"~{line.teacher}") not in given:
            given[key] = spare.pop(0) if spare else ""
    moved = [line._replace(room=given[line.room or f"~{line.teacher}"]) for line in lines]
    return dict.fromkeys((*moved, *(moved[0]._replace(room=room) for room in spare)))


def _declared(school: School, name: str) -> str:
    if GROUP in school.school_class[name].extras:
        return next(each.id for each in school.classes if name in each.parts)
    return name
