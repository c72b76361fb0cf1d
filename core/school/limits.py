"""How large a school and its numbers may be, and how to say that they are too large."""

from collections.abc import Iterator, Mapping

from core.i18n import later, tr
from core.school import Week
from core.text import quoted

MOST_NUMBER = 1_000_000_000
MOST_DAYS = 400
MOST_WEEKS = 60
MOST_TIMES = 2_000
MOST_NESTING = 20
MOST_COPIES = 1_000
MOST = {
    "teachers": (10_000, later("teachers")),
    "classes": (100_000, later("classes")),
    "rooms": (10_000, later("rooms")),
    "resources": (10_000, later("resources")),
    "courses": (50_000, later("courses")),
    "rules": (200_000, later("rules")),
    "single rules": (1_000_000, later("rules, counted person by person")),
    "variants": (200_000, later("courses, counted once for each choice of teacher and week")),
    "lessons": (200_000, later("lessons")),
    "placings": (10_000_000, later("pairs of a course and a period")),
}


def most_load(week: Week) -> int:
    """A load a little over the week is an impossible school; one far over it is a typing slip."""
    return max(99, 4 * len(week.times))


def count_problems(counts: Mapping[str, int]) -> Iterator[str]:
    """Readers ask this before they build anything, so that a huge school is refused at once."""
    for part, n in counts.items():
        most, what = MOST[part]
        if n > most:
            yield too_many(n, most, tr(what))


def too_many(n: int, most: int, what: str) -> str:
    return tr(
        "The school is too large: {n} {what}; the limit is {most}.", n=n, what=what, most=most
    )


def out_of_range(name: str, value: float | str, least: int, most: int) -> str:
    return tr(
        "{name} must be between {least} and {most}, not {value}.",
        name=quoted(name),
        least=least,
        most=most,
        value=value,
    )
