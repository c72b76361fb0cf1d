"""One page to take to the meeting: why the school is impossible, and who could give way."""

from collections.abc import Iterator

from core.i18n import and_list, later, tr, trn
from core.reports.data import Offer, ReportData, Supply
from core.reports.document import Cell, Paragraph, Sheet, Table, cell, listing
from core.reports.grids import time_grid
from core.school import words

_GIVEN_UP = {
    "move": later("Nothing: as much is kept, elsewhere in the week"),
    "loosen": later("Part of this: {rule}"),
    "drop": later("All of this: {rule}"),
}
_MARKS = {"short": (later("short"), "FCA5A5"), "tight": (later("tight"), "FEF3C7")}
_MOST_CAUSES = 3
_MOST_OFFERS = 20


def negotiation(data: ReportData) -> Iterator[Sheet]:
    blocks: list[Paragraph | Table] = []
    for headline, paragraphs in data.causes[:_MOST_CAUSES]:
        blocks += [Paragraph(headline, heading=True), *map(Paragraph, paragraphs)]
    if n := len(data.causes[_MOST_CAUSES:]):
        blocks.append(
            Paragraph(trn("There is {n} more conflict.", "There are {n} more conflicts.", n))
        )
    blocks += [
        Paragraph(tr("Teachers who are in / teachers needed"), heading=True),
        time_grid(data.school.week, lambda slot: _heat_cell(data.heat[slot])),
        *_legend(data.heat),
        *_options(data),
        *map(Paragraph, data.notes),
    ]
    subtitle = tr("As it stands, this school has no timetable.")
    yield Sheet(tr("Negotiation sheet"), tuple(blocks), "page", subtitle)


def _heat_cell(supply: Supply) -> Cell:
    text = f"{supply.available} / {supply.needed}"
    if supply.state not in _MARKS:
        return cell(text)
    word, fill = _MARKS[supply.state]
    if supply.state == "short" and supply.available >= supply.needed:
        word = later("still short")
    return cell(f"{text} {tr(word)}", supply.state == "short", fill)


def _legend(heat: tuple[Supply, ...]) -> Iterator[Paragraph]:
    if any(s.state == "short" and s.available >= s.needed for s in heat):
        yield Paragraph(
            tr("Still short: enough are in, but their classes and daily limits leave a lesson out.")
        )


def _options(data: ReportData) -> Iterator[Paragraph | Table]:
    yield Paragraph(tr("Who could give way"), heading=True)
    if not data.options:
        unknown = tr("No way out is known yet. A longer search may find one.")
        yield Paragraph(tr("No allowed repair exists.") if data.hopeless else unknown)
        return
    numbers: dict[Offer, list[str]] = {}
    for number, offers in enumerate(data.options, 1):
        if numbers and len({*numbers, *offers}) > _MOST_OFFERS:
            break
        for offer in offers:
            numbers.setdefault(offer, []).append(str(number))
    if any(len(offers) > 1 for offers in data.options):
        yield Paragraph(tr("Any one option is enough, with every change that bears its number."))
    else:
        yield Paragraph(tr("Any one of these is enough."))
    if not data.confirmed:
        text = tr("Unconfirmed: these clear every known conflict, but no timetable was found")
        yield Paragraph(f"{text}.")
    people = list(dict.fromkeys(offer.teachers for offer in numbers))
    rows = (
        (
            words.teacher_names(data.school, offer.teachers) or tr("The school"),
            and_list(numbers[offer]),
            offer.text,
            tr(_GIVEN_UP[offer.action], rule=offer.rule),
            " ",
        )
        for offer in sorted(numbers, key=lambda offer: people.index(offer.teachers))
    )
    yield listing(
        (tr("Who"), tr("Option"), tr("Change"), tr("What is given up"), tr("Agreed?")), rows
    )
