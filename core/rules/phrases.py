"""Parts of sentences that several kinds share."""

from collections.abc import Sequence

from core.i18n import and_list, tr, trn
from core.school import School, words


def between(least: int, most: int | None) -> str:
    """`at most 3`, `at least 1`, `exactly 2` or `1 to 3`."""
    if most is None:
        return tr("at least {n}", n=least)
    if not least:
        return tr("at most {n}", n=most)
    if least == most:
        return tr("exactly {n}", n=most)
    return tr("{least} to {most}", least=least, most=most)


def block_name(size: int, n: int) -> str:
    if size == 2:
        return trn("double", "doubles", n)
    if size == 3:
        return trn("triple", "triples", n)
    return trn("block of {size} lessons", "blocks of {size} lessons", n, size=size)


def in_weeks(text: str, weeks: Sequence[str]) -> str:
    """A sentence or a time, narrowed to some weeks of the cycle, if any are given."""
    if not weeks:
        return text
    names = and_list(weeks)
    return trn(
        "{text} in week {names}", "{text} in weeks {names}", len(weeks), text=text, names=names
    )


def within(text: str, periods: tuple[str, ...], school: School) -> str:
    """A sentence, narrowed to some periods of the day."""
    if not periods:
        return text
    week = school.week
    days = (day for day in week.days if set(periods) <= set(week.periods_of(day)))
    day = next(days, None)
    names = words.periods_phrase(week, day, periods) if day else ", ".join(periods)
    return tr("{rule}, counting only {periods}", rule=text, periods=names)
