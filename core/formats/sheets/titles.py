"""The class, teacher or subject that a whole table is about, from its title or its tab."""

import re
from collections.abc import Iterator

from core.formats.sheets.headings import NAMES, meaning_of, topic_of
from core.formats.sheets.values import is_letter, looks_like_class, looks_like_subject
from core.formats.tables import Row, heading

_LABEL = re.compile(
    r"\b(class|turma|teacher|prof(?:essora?|a)?|docente)\b(?:\(a\))?[\s.:–-]+", re.I
)
_AFTERTHOUGHT = re.compile(r"\s*(?:[(|,]| [-–—] )(?=.{3})")
_NEXT_LABEL = re.compile(r"(?:[,;|]| [-–] |\s\s)(?=[^,;|:–-]{2,30}:)")
_GENERIC = re.compile(
    r"(?:sheet|tab|table|page|plan|planilha|folha|pagina|tabela) ?\d*"
    r"|.*\b(?:loads?|summary|data|list|term|semester|responses?|school|academy|college"
    r"|respostas?|escola|colegio|resumo|dados|lista|quadro|cargas?|\w+mestre)\b.*"
)


def names_in(titles: list[Row], tab: str) -> dict[str, str]:
    """By meaning. A name with a label, as in `Class: 6A`, beats one that only looks the part."""
    texts = [*_texts(titles), tab]
    found: dict[str, str] = {}
    for text in texts:
        found = dict(_labelled(text)) | found
    for text in sorted(filter(_is_name, texts), key=len):
        if not dict(_labelled(text)) and len(text.split()) < 6:
            if looks_like_subject(text):
                found.setdefault("subject", text)
            elif looks_like_class(text):
                found.setdefault("class", text)
    name, year = found.get("class", ""), found.pop("year", "")
    if len(name) < 2 and looks_like_class(year):
        name = joined(year, name)
    if name := joined(name, found.pop("section", "")):
        found["class"] = name
    return found


def is_labelled(text: str) -> bool:
    return any(_labelled(text))


def bare_name(titles: list[Row], tab: str) -> str:
    """The shortest title that could be anyone's name."""
    texts = [re.split(r": | [-–] ", t)[-1] if topic_of(t) else t for t in (*_texts(titles), tab)]
    return min(filter(_is_name, texts), key=len, default="")


def topic_in(titles: list[Row], tab: str) -> str | None:
    return next(filter(None, map(topic_of, (*_texts(titles), tab))), None)


def joined(first: str, second: str) -> str:
    """`6` and `A` make `6A`; `Year 6` and `A` make `Year 6 A`."""
    first, second = first.strip(), second.strip()
    tight = first.isdigit() and is_letter(second)
    return first + second if tight else f"{first} {second}".strip()


def _is_name(text: str) -> bool:
    return bool(text.strip()) and not meaning_of(text) and not _GENERIC.fullmatch(heading(text))


def _texts(titles: list[Row]) -> Iterator[str]:
    """The nearest first. A label in a cell of its own is joined to the next."""
    for row in titles[:-5:-1]:
        cells = [row.cells[n].strip()[:200] for n in row.filled[:20]]
        while cells:
            text = cells.pop(0)
            if cells and (text.endswith(":") or meaning_of(text) in NAMES):
                text = f"{text.rstrip(':')}: {cells.pop(0)}"
            yield text


def _labelled(text: str) -> Iterator[tuple[str, str]]:
    if ":" in text:
        for piece in _NEXT_LABEL.split(text):
            label, _, name = piece.partition(":")
            if (meaning := meaning_of(label)) in NAMES and meaning and name.strip():
                yield meaning, name.strip()
    elif (found := _LABEL.search(text)) and _is_name(name := text[found.end() :]):
        if meaning_of(found[1]) == "teacher":
            if not found.start() and name[:1].isupper() and not looks_like_class(name):
                yield "teacher", _AFTERTHOUGHT.split(name)[0]
        elif looks_like_class(name) or not found.start():
            year = text[: found.start()].rstrip(" -–,")
            yield "class", joined(year, name) if len(name) == 1 and looks_like_class(year) else name
