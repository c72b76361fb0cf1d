"""What an export may leave unsaid: its week, and its encoding. Both programs write the code page
of the Windows that they run on."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from math import ceil

from core.errors import InputError
from core.formats.faults import Caveat
from core.formats.files import decode
from core.i18n import tr
from core.school import Remark, Week

USUAL_DAYS = 5
_USUAL_PERIODS = 8
_WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

WESTERN = "windows-1252"
_OTHERS = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
_WORD = re.compile(rb"[\w ]{0,40}[\x80-\xff][\w \x80-\xff]{0,40}")
_POLISH = re.compile(rb"[A-Za-z][\xb3\xb9\xbf][a-z]")
"""Windows-1252 would have ³, ¹ or ¿ inside a word."""
_SAMPLE = 100_000


def day_names(count: int) -> tuple[str, ...]:
    return _WEEKDAYS[:count] if count <= len(_WEEKDAYS) else tuple(map(str, range(1, count + 1)))


def periods_needed(lessons: Iterable[tuple[Iterable[str], int]]) -> int:
    """The periods of a day in which every class has room. Each lesson is its classes and load."""
    loads = Counter[str]()
    for classes, load in lessons:
        loads.update(dict.fromkeys(classes, load))
    return max(_USUAL_PERIODS, ceil(max(loads.values(), default=0) / USUAL_DAYS))


def assumed(week: Week) -> Caveat:
    message = tr(
        "The export does not give its week, so {days} days of {periods} periods are assumed.",
        days=len(week.days),
        periods=len(week.periods),
    )
    return Caveat("", message)


def code_page(data: bytes, warnings: list[Remark]) -> str:
    """The code page to decode with if the text is not Unicode. A guess is said to be one."""
    beyond_ascii = len(data) - len(data.decode("ascii", "ignore"))
    if 2 * (len(data) - len(data.decode("utf-8", "ignore").encode())) <= beyond_ascii:
        return WESTERN
    page = "cp1250"
    if not _POLISH.search(data):
        with suppress(InputError):
            if decode(data) == decode(data, WESTERN):
                return WESTERN
        from charset_normalizer import from_bytes

        words = b" ".join(_WORD.findall(data[: 10 * _SAMPLE]))[:_SAMPLE]
        if not (best := from_bytes(words, cp_isolation=_OTHERS).best()):
            return ""
        page = best.encoding
    text = tr(
        "The text was read as {encoding}. If names look wrong, export it as UTF-8.", encoding=page
    )
    warnings.append(Remark("", text))
    return page
