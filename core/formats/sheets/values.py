"""What the text in a cell looks like, and the lessons that it gives."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from core.errors import InputError
from core.formats.faults import refusal
from core.formats.names import number
from core.formats.tables import Number, heading
from core.i18n import tr
from core.school import words
from core.school.limits import MOST_TIMES
from core.text import fold, quoted

_DITTO = re.compile(
    r"""-* ?(?:["“”„〃»″]|''|’’|,,|//|\^|↑) ?-*|"{2,4}|- ?do ?-|do\.|ditto|idem\.?|id\.|ibid\.?"""
    r"|same|(?:same )?as above|(?:[oa] )?mesm[oa]|igual"
)
_UNKNOWN_TEACHER = re.compile(
    r"[(\[]?(?:(?:teacher|prof\w*\.?) )?(?:\?+|x{2,}|t\.?b\.?[acdh]|n[./]?n|n/[ad]|staff|unknown"
    r"|unassigned|unfilled|not (?:yet )?\w+ed(?: yet)?|to (?:be \w+ed|hire)|vacan(?:t|cy)(?: post)?"
    r"|pending|new(?: teacher| hire)?|no teacher|none|nobody|(?:a|por) (?:definir|contratar"
    r"|confirmar|designar|atribuir)|contratar|vag[ao]|em aberto|sem (?:prof\w*|docente)|s/ ?prof\w*"
    r"|carencia|pendente|indefinido|nov[oa](?: prof\w*)?)\.?[)\]]?(?P<number> ?\d+)?"
)
_CLASS = re.compile(
    r"(?<!\d)(?!(?:19|20)\d\d(?!\d))\d|^(?:[ivx]{1,4}(?: ?[a-h])?|[a-z])$|^(?:class|turma|grade"
    r"|form|year|reception|nursery|kindergarten|[lu]?kg|pre|prep|maternal|jardim|bercario"
    r"|infantil|eja)\b"
)
_SUBJECT = re.compile(
    r"\b(?:math|matem|mat\b|english|eng\b|ingl|portug|lingua|language|french|franc[eê]s|german\b"
    r"|spanish|espanhol|hindi|latin|scien|cienc|physic|fisica|chem|quim|bio|hist|geo|arts?\b|artes?\b"
    r"|music|drama|sport|p ?e\b|educa|ed\b|relig|philos|filos|socio|social|econom|comput|ict\b"
    r"|informat|techn|tecn|litera|redacao|reading|writing|civics)"
)
_TICKS = {"x", "✓", "✔", "√", "☑", "•", "●", "yes", "y", "sim", "s", "true"}

_UNIT = (
    r"(?:h(?:/?a|r?s|r|00)?|hours?|horas?(?:[- /]aulas?)?|aulas?|tempos?|periods?|per[ií]odos?"
    r"|lessons?|p(?:ds?|/?w)?|x|:00)\.?"
)
_WEEKLY = r"(?:(?:/|a |per |por )\s*(?:week|wk|semana|sem)\.?|weekly|semana(?:l|is))"
_SUFFIX = rf"\s*(?:{_UNIT})?\s*(?:{_WEEKLY})?"
_BLOCKS = r"\d{1,3}(?: ?[x×*] ?\d{1,2})?"
_SHORT_BLOCKS = r"[1-4](?:[-/,][1-4]){2,20}"
_DECIMAL = r"\d+(?:[.,]\d+)?e\+00|\d+[.,]\d+"
_LOAD = rf"(?:{_SHORT_BLOCKS}|{_DECIMAL}|{_BLOCKS}(?: ?\+ ?{_BLOCKS}){{0,40}}){_SUFFIX}"
_ASIDE = r"(?:\((?:\d.*|odd|even|.*(?:week|semana|quinzen|fortnight).*)\))"
_NAME_AND_LOAD = [
    re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for pattern in (
        rf"(?P<name>.+?)\s*[(\[]\s*(?P<load>{_LOAD})\s*[)\]]",
        rf"[(\[]?(?P<load>{_LOAD})[)\]]?\s*[(\[](?P<name>.+)[)\]]",
        rf"(?P<name>.+?)(?:\s*[-–—:=/,|×]\s*|\s+x ?|\s+)(?P<load>{_LOAD})",
        rf"[(\[]?(?P<load>{_LOAD})[)\]]?(?:\s*[-–—:=/,|]\s*|\s+)(?P<name>\D.*)",
    )
]
_LENGTH_WORDS = {1: "singles?|simples", 2: "doubles?|dupl[ao]s?|geminadas?", 3: "tripl[eao]s?"}
_LONGEST = 300


class Lessons(NamedTuple):
    load: int
    lengths: tuple[int, ...] = ()


def is_none(text: str) -> bool:
    """Whether a cell is empty, or says with a dash that there is nothing."""
    return not text.strip().strip("-–—")


def is_numeric(text: str) -> bool:
    return bool(re.fullmatch(r"\s*-?[0-9]+([.,][0-9]*)?\s*", text))


def is_letter(text: str) -> bool:
    return len(text.strip()) == 1 and text.strip().isalpha()


def is_weekday(text: str) -> bool:
    """Not `5A`, which is Thursday in Portuguese but far more often a class."""
    first = re.match(r"\s*(?:[2-6].?[- ]feira|[^\W\d]+)(?!\w)", text, re.IGNORECASE)
    return first is not None and words.weekday(first[0]) is not None


def is_ditto(text: str) -> bool:
    return text.strip() == "do" or bool(text and _DITTO.fullmatch(text.strip().lower()))


def is_tick(text: str) -> bool:
    return fold(text).rstrip("\ufe0f") in _TICKS


@lru_cache(maxsize=4096)
def is_vacancy(text: str) -> bool:
    """`?` or `TBA`. A numbered vacancy is somebody, who is in one place at a time."""
    found = _unknown_teacher(text)
    return found is not None and not found["number"]


def _unknown_teacher(text: str) -> re.Match[str] | None:
    return _UNKNOWN_TEACHER.fullmatch(re.sub(r"(?<=.) \(.*", "", fold(text[:_LONGEST])))


def is_teacher_to_hire(text: str) -> bool:
    return bool(_unknown_teacher(text))


@lru_cache(maxsize=4096)
def looks_like_class(text: str) -> bool:
    return bool(_CLASS.search(heading(text)))


def looks_like_subject(text: str) -> bool:
    return bool(_SUBJECT.search(heading(text))) and not re.match("georg|artur", heading(text))


def mostly(test: Callable[[str], bool], texts: Iterable[str]) -> bool:
    found = [test(text) for text in texts if not is_none(text)]
    return 2 * sum(found) >= len(found) > 0


def kind_of(texts: list[str]) -> str | None:
    """`class` or `subject`, if that is what these names look like. A teacher's can be anything."""
    if mostly(looks_like_subject, texts):
        return "subject"
    return "class" if mostly(looks_like_class, texts) else None


@lru_cache(maxsize=4096)
def is_load(text: str) -> bool:
    return bool(re.fullmatch(rf"{_LOAD}{_ASIDE}?", text.strip()[:_LONGEST], re.IGNORECASE))


def lessons(text: str) -> Lessons:
    """`5`, `5h`, `5 aulas`, `2+2+1`, `2x2+1` or `5 (2+2+1)`."""
    return _lessons(text.plain if isinstance(text, Number) else text.strip()[:_LONGEST])


@lru_cache(maxsize=4096)
def _lessons(text: str) -> Lessons:
    if is_none(text):
        return Lessons(0)
    if both := re.fullmatch(r"([^(=]+)(?:\((\d.*)\)|=(.*))", text):
        first, second = lessons(both[1]), lessons(both[2] or both[3])
        if first.load != second.load:
            raise refusal(tr("{text} does not add up.", text=quoted(text)))
        return max(first, second)
    bare = re.sub(rf"(?<=\d){_SUFFIX}\Z", "", _in_figures(text), flags=re.IGNORECASE)
    if re.fullmatch(_SHORT_BLOCKS, bare):
        bare = "+".join(bare[::2])
    if not re.fullmatch(rf"{_BLOCKS}(?: ?\+ ?{_BLOCKS})*", bare) or bare.isdigit():
        return Lessons(number(bare, MOST_TIMES))
    blocks = (re.findall(r"\d+", part) for part in bare.split("+"))
    lengths = [int(b[-1]) for b in blocks for _ in range(int(b[0]) if len(b) > 1 else 1)]
    return Lessons(sum(lengths), tuple(filter(None, lengths)))


def _in_figures(text: str) -> str:
    """`2 doubles and 1 single` is `2x2+1x1`."""
    for length, names in _LENGTH_WORDS.items():
        text = re.sub(rf"(?i)(\d) ?(?:aulas? )?(?:{names})\b", rf"\1x{length}", text)
    return re.sub(r"(?<=x\d)(?:, ?| (?:e|and) )(?=\d+x)", "+", text)


def figure(text: str) -> int | None:
    """The lessons in a cell, if it holds any that can be read."""
    try:
        return lessons(text).load if is_load(text) else None
    except InputError:
        return None


def lessons_in(text: str) -> int:
    """All the lessons in a matrix's cell, as far as they can be read."""
    return sum(figure(load) or 0 for _, load in names_and_loads(text))


def names_and_loads(text: str) -> list[tuple[str, str]]:
    """A matrix's cell: `4`, `Ana`, `Ana (4)`, or `Maths 4, Art 2`. What it lacks is empty."""
    if isinstance(text, Number) or is_load(text) or len(text) > _LONGEST:
        return [("", text)]
    parts = re.split(r"(?<=\D)[,;/+\n]|[,;/+\n](?!\d+\b)| (?:e|and|&) ", text)
    several = [_name_and_load(part) for part in parts if part.strip()]
    return several if all(map(all, several)) else [_name_and_load(text)]


def _name_and_load(text: str) -> tuple[str, str]:
    if is_load(text) or not (any(map(str.isalpha, text)) or "?" in text):
        return "", text
    found = next(filter(None, (form.fullmatch(text.strip()) for form in _NAME_AND_LOAD)), None)
    return (found["name"], found["load"]) if found else (text.strip(), "")
