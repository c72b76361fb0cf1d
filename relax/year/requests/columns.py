"""What each column of a form asks, from its heading in English or Portuguese."""

import re
from contextlib import suppress
from enum import Enum, auto
from typing import NamedTuple

from core.errors import InputError
from core.formats.phrases import Phrases
from core.school import Time
from core.text import fold


class Topic(Enum):
    NAME = auto()
    ACCOUNT = auto()
    """An e-mail address, which says who answered if no name does."""
    STAMP = auto()
    """When it was answered: the mark of an export, where a later answer replaces an earlier."""
    BOOKKEEPING = auto()
    COMMENT = auto()
    DAY_OFF = auto()
    AWAY = auto()
    PRESENT = auto()
    UNSAID = auto()
    """A day with no question. Its cells must say "available" or "unavailable" themselves."""
    DAYS = auto()
    DAILY = auto()
    IN_A_ROW = auto()
    GAPS = auto()
    DAILY_GAPS = auto()


ABOUT_TIMES = (Topic.DAY_OFF, Topic.AWAY, Topic.PRESENT, Topic.UNSAID)


class Column(NamedTuple):
    topic: Topic
    times: frozenset[Time] = frozenset()
    """For one row of a grid question: its day, or its period."""


_NEGATIVE = (
    r"\b(cannot|can ?t|not|never|un(available|able|availability)|away|avoid|busy|"
    r"nao|indispon\w*|impedi\w*|evitar|restric\w*|ausen\w*|bloque\w*|ocupad\w*)\b"
)
_POSITIVE = r"\b(can|availab\w*|able|are you free|i am free|pode\w*|posso|dispon\w*)\b"
_LIMIT = r"(?=.*\b(most|max\w*|how many|limite?|quant[ao]s)\b)(?!.*\b(least|min(im\w+)?)\b)"
_HEADINGS = (  # The first that fits.
    (
        Topic.STAMP,
        r"^(timestamp|carimbo de data hora|(start|completion) time|hora de (inicio|conclusao))$",
    ),
    (Topic.BOOKKEEPING, r"^(id|score|pontuacao|language|idioma|total (de )?po(i)?nt\w+)$"),
    (Topic.BOOKKEEPING, r"^(last modified time|hora da ultima modificacao)$|^(points|pontos) "),
    (Topic.ACCOUNT, r"\be ?mail\b|^(username|nome de usuario)$"),
    (Topic.COMMENT, r"\b(comments?|notes?|remarks?|why|reasons?|anything else|feedback)\b"),
    (Topic.COMMENT, r"\b(observac\w+|obs|comentarios?|motivos?|justifi\w+|por que)\b"),
    (Topic.DAILY_GAPS, r"(?=.*\b(gaps?|janelas?)\b).*\b(day|daily|dia|diarias)\b"),
    (Topic.GAPS, r"\b(gaps?|janelas?)\b"),
    (Topic.IN_A_ROW, _LIMIT + r".*\b(in a row|consecutiv\w+|seguidas)\b"),
    (Topic.DAILY, _LIMIT + r".*\b((a|per|each) day|daily|por dia|diari[ao]s?)\b"),
    (Topic.DAY_OFF, r"\bdays?\b.*\boff\b|\bfree days?\b|\bfolgas?\b|\bfolgar\b|\bdias? livres?\b"),
    (Topic.DAYS, _LIMIT + r".*\b(days|dias)\b"),
    (Topic.AWAY, _NEGATIVE + r"|\b(like|want|keep|prefer)\b.*\b(free|off)\b"),
    (Topic.PRESENT, _POSITIVE),
    (Topic.NAME, r"^(?!.*\b(school|escola|subjects?|disciplinas?)\b).*\b(name|nome)\d?\b"),
    (Topic.NAME, r"^(teacher|professor(a| a)?|docente|who are you|quem e voce)$"),
)
_GRID_ROW = re.compile(r"(.*)\[(.+)\]\s*|(.*\S)(?:[.?:]\s*| [-–] )([^.?:]+)", re.DOTALL)
"""Google writes `Question [Row]`; Microsoft, `Question.Row` or the row alone."""


def column(heading: str, phrases: Phrases) -> Column | None:
    heading = heading[:500].strip()
    if (grid := _GRID_ROW.fullmatch(heading)) and (times := _times(grid[2] or grid[4], phrases)):
        topic = _topic(grid[1] or grid[3] or "") or Topic.UNSAID
        return Column(topic, times) if topic in ABOUT_TIMES else None
    if times := _times(heading, phrases):
        return Column(Topic.UNSAID, times)
    if plain := _topic(heading):
        about_times = plain in (Topic.AWAY, Topic.PRESENT)
        return Column(plain, _days_named(heading, phrases) if about_times else frozenset())
    return None


def says_present(text: str) -> bool | None:
    """For a cell that reads "available" or "cannot"; None for any other."""
    topic = _topic(text) if len(text.split()) <= 3 and not re.search(r"\d", text) else None
    return topic is Topic.PRESENT if topic in ABOUT_TIMES else None


def _words(heading: str) -> list[str]:
    """Without the examples in brackets."""
    return re.findall(r"[^\W_]+", re.sub(r"\(.*\)", "", fold(heading)))


def _topic(heading: str) -> Topic | None:
    text = " ".join(_words(heading))
    return next((topic for topic, pattern in _HEADINGS if re.search(pattern, text)), None)


def _times(text: str, phrases: Phrases) -> frozenset[Time]:
    with suppress(InputError):
        return frozenset(phrases.times(text))
    return frozenset()


def _days_named(heading: str, phrases: Phrases) -> frozenset[Time]:
    """`When can you teach on Monday?`. Short words are left out: `ter` is also a verb."""
    days = (day for word in _words(heading) if len(word) > 3 for day in phrases.days(word))
    return frozenset(phrases.whole(tuple(days)))
