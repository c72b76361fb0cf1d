"""A deck's lines as cards, and the values on them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from core.check.validate import unknown
from core.errors import did_you_mean
from core.formats.faults import Faults, line, refusal
from core.formats.names import Names
from core.i18n import tr
from core.school import Remark, Week
from core.text import fold, quoted

WEEK = Week(("SEG", "TER", "QUA", "QUI", "SEX"), ("1H", "2H", "3H", "4H", "5H"))
OPTIONS = {
    "TRAC": "trace",
    "NCOP": "copies",
    "NSOL": "solutions",
    "ALOC": "fix_days_off",
    "STEP": "step",
    "FLOW": "flow",
}
SINGLE = (*OPTIONS, "NP", "NT", "INSTITUICAO", "TITULO")
CONTINUED = ("TURMAS", "FB", "FS", "RC")
KEYS = (*SINGLE, *CONTINUED, "CH", "LI", "DU", "DI", "ID")
INDIFFERENT = 9
"""The DU value for any number of doubles."""
NONE, ANY_DAY = "---", "XXX"
MOST_BYTES = 8 * 2**20
MOST_LINES = 200_000

_CARD = re.compile(r"([^\W\d]+)([0-9]{0,4})(?:\s*([:=,;])|\s|$)(.*)")
HEADINGS, COMMENTS = "headings", "comments"
"""The keys of lines that are no cards. Either may hold a table's column headings."""

_TITLE = re.compile(
    r"(prof|matr|nome|disc|materia|contr|reg|carga|turma(?!s)|dia\b|hora|cod)[^\W\d]*[.:]?$"
)
_TIME = re.compile(f"({'|'.join(WEEK.days)})([0-9]H)", re.IGNORECASE)
_WORD = re.compile(r"[^\s:=]+")


class Card(NamedTuple):
    line: int
    number: int | None
    """The 2 of `FB2`."""
    text: str
    printed: str = ""
    """The whole line, with its spaces."""

    @property
    def place(self) -> str:
        return line(self.line)

    def values(self, expected: int | None = None) -> list[str]:
        """Commas part values too, unless that gives too many: `3,0` may be three."""
        if "," not in self.text and ";" not in self.text:
            return self.text.split()
        values = re.findall(r"[^\s,;]+", self.text)
        decimal = [value.strip(",") for value in re.findall(r"[^\s;]+", self.text)]
        return decimal if len(decimal) == expected != len(values) else values


def is_comment(text: str) -> bool:
    return text.lstrip()[:2].upper() == "C*"


def is_none(value: str) -> bool:
    return not value.strip("-–—")


def cards_in(text: str, faults: Faults, warnings: list[Remark]) -> dict[str, list[Card]]:
    if text.count("\n") > MOST_LINES:
        raise refusal(tr("The file has more than {n} lines.", n=MOST_LINES))
    keys, cards = Names("card", KEYS), defaultdict[str, list[Card]](list)
    comments: list[Card] = []
    for number, content in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        if is_comment(content):
            comments.append(Card(number, None, content.strip()[2:], content))
        if not content.strip().strip(",;") or is_comment(content):
            continue
        found = _CARD.match(content.strip())
        key = found and keys.get(found[1])
        if not found or not key or (found[2] and key not in CONTINUED):
            typed = found[1] + found[2] if found else content.split()[0]
            if cards and (_TITLE.match(fold(typed)) or not re.search("[:=]", content)):
                cards[HEADINGS].append(Card(number, None, content.strip(), content))
                continue
            if not cards and not any(f"\n{key}" in text.upper() for key in ("CH", "TURMAS")):
                raise refusal(tr("This is not a deck: it has no TURMAS or CH cards."), line(number))
            if cards or number > 5 or len(typed) < 4 or did_you_mean(typed[:50], SINGLE):
                faults.add(unknown("card", typed, KEYS), line(number))
            else:
                warnings.append(Remark(line(number), tr("This line is taken as a title.")))
        elif key in SINGLE and key in cards:
            if _number(found[4]) != _number(cards[key][0].text):
                faults.add(repeated(key, cards[key][0]), line(number))
        else:
            rest = found[4].strip()
            if found[3] in (",", ";"):  # The deck has been through a spreadsheet.
                rest = rest.replace(found[3], "\t").strip()
            cards[key].append(Card(number, int(found[2]) if found[2] else None, rest, content))
    cards[COMMENTS] = comments
    return cards


def _number(text: str) -> str:
    return text.strip().lstrip("0")


def headings_in(card: Card, *members: Names) -> list[str] | None:
    """The names in a line of column headings, such as `T1 T2 T3`; None for any other line."""
    words = [value for value in card.values() if not _TITLE.match(fold(value))]
    titled = len(words) + 1 < len(card.values())
    for known in members:
        if all(map(known.get, words)):
            return list(map(known.find, words))
    ruled = set(card.text) <= set("-_*+| ")
    return [] if ruled or (titled and not any(map(str.isdigit, card.text))) else None


def under(card: Card, headings: Card, names: Names) -> dict[str, str] | None:
    """Each value by the name that it is printed under. None if one is under no single name."""
    values, heads = (list(_WORD.finditer(each.printed.expandtabs())) for each in (card, headings))
    found = {}
    for value in values[1:]:
        above = [h[0] for h in heads if h.start() < value.end() and value.start() < h.end()]
        name = names.get(above[0]) if len(above) == 1 else None
        if name is None or name in found:
            return None
        found[name] = value[0]
    return found


def repeated(name: str, first: Card) -> str:
    return tr("{name} is already on line {n}.", name=quoted(name), n=first.line)


def restrictions(card: Card, teachers: Names, targets: Names) -> Iterator[tuple[str, ...]]:
    """An RC card's groups of teacher, day, period and what applies, with or without spaces."""
    values = card.values()
    packed = any(_TIME.search(v) and not (teachers.get(v) or targets.get(v)) for v in values)
    if len(values) % 4 == 0 and not packed:
        yield from zip(*[iter(values)] * 4, strict=True)
        return
    teacher, *rest = _TIME.split("".join(values))
    if not teacher or not rest or not rest[-1]:
        cause = tr("An RC card holds groups of four: teacher, day, period, and FF, CF or a class.")
        raise refusal(cause)
    edges = [teacher]
    for joined in rest[2:-1:3]:
        cuts = [(joined[:n], joined[n:]) for n in range(1, min(len(joined), 40))]
        fitting = [cut for cut in cuts if targets.get(cut[0]) and teachers.get(cut[1])]
        if len(fitting) != 1:
            text = quoted(joined)
            cause = tr("{text} is not clearly FF, CF or a class, followed by a teacher.", text=text)
            raise refusal(cause)
        edges += fitting[0]
    edges.append(rest[-1])
    yield from zip(edges[::2], rest[::3], rest[1::3], edges[1::2], strict=True)
