"""One page to take to the meeting: why the school is impossible, and who could give way."""

from collections.abc import Iterator

from core.i18n import and_list, later, tr, trn
from core.reports.data import Heat, Offer, ReportData
from core.reports.document import Block, Cell, Paragraph, Sheet, cell, listing
from core.reports.grids import time_grid
from core.school import words

_GIVEN_UP = {
    "move": later("Nothing: as much is kept, elsewhere in the week"),
    "loosen": later("Part of this: {rule}"),
    "drop": later("All of this: {rule}"),
}
_LEGEND = later(
    "Still short: enough are in, but their classes and daily limits leave a lesson out."
)
_SHORT_FILL, _TIGHT_FILL = "FCA5A5", "FEF3C7"
_MOST_CAUSES = 3
_MOST_OFFERS = 20


def negotiation(data: ReportData) -> Iterator[Sheet]:
    blocks: list[Block] = []
    for headline, paragraphs in data.causes[:_MOST_CAUSES]:
        blocks += [Paragraph(headline, heading=True), *map(Paragraph, paragraphs)]
    if n := len(data.causes[_MOST_CAUSES:]):
        more = trn("There is {n} more conflict.", "There are {n} more conflicts.", n)
        blocks.append(Paragraph(more))
    blocks.append(Paragraph(tr("Teachers who are in / teachers needed"), heading=True))
    blocks.append(time_grid(data.school.week, lambda slot: _heat_cell(data.heat[slot])))
    if any(map(_still_short, data.heat)):
        blocks.append(Paragraph(tr(_LEGEND)))
    blocks += [*_options(data), *map(Paragraph, data.notes)]
    subtitle = tr("As it stands, this school has no timetable.")
    yield Sheet(tr("Negotiation sheet"), tuple(blocks), "page", subtitle)


def _heat_cell(heat: Heat) -> Cell:
    text = f"{heat.available} / {heat.needed}"
    if heat.state == "short":
        word = tr("still short") if _still_short(heat) else tr("short")
        return cell(f"{text} {word}", True, _SHORT_FILL)
    return cell(f"{text} {tr('tight')}", fill=_TIGHT_FILL) if heat.state == "tight" else cell(text)


def _still_short(heat: Heat) -> bool:
    return heat.state == "short" and heat.available >= heat.needed


def _options(data: ReportData) -> Iterator[Block]:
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
    people, rows = [offer.teachers for offer in numbers], []
    for offer in sorted(numbers, key=lambda offer: people.index(offer.teachers)):
        who = words.teacher_names(data.school, offer.teachers) or tr("The school")
        given_up = tr(_GIVEN_UP[offer.action], rule=offer.rule)
        rows.append((who, and_list(numbers[offer]), offer.text, given_up, " "))
    head = (tr("Who"), tr("Option"), tr("Change"), tr("What is given up"), tr("Agreed?"))
    yield listing(head, rows)
