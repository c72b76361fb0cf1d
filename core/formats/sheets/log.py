"""What a reading passed over or assumed, so that the operator is told all of it."""

from collections import Counter

from core.formats.faults import MOST_FAULTS, Caveat, Summary
from core.i18n import and_list, later, tr, trn
from core.school import Remark, School
from core.school.periods import cycle_periods
from core.text import printable

SKIPPED, GUESSED = later("skipped data"), later("a guess at the sheet's layout")
UNEQUAL, VACANT = later("totals that do not agree"), later("lessons with no teacher yet")


class Log:
    def __init__(self) -> None:
        self.remarks: list[Remark] = []
        self.skipped = Counter[str]()
        self.grounds: dict[str, str] = {}
        """What a verdict rests on, each with the first place where it was met."""
        self.totals = 0
        """How many of the sheet's totals agree with what was read."""
        self.unclear = False
        """Whether the operator could do better by saying what the columns hold."""

    def remark(self, place: str, text: str, ground: str = "") -> None:
        if len(self.remarks) < MOST_FAULTS:
            self.remarks.append(Remark(printable(place), printable(text)))
        if ground:
            self.grounds.setdefault(tr(ground), place)
        self.unclear |= ground in (GUESSED, UNEQUAL)

    def skip(self, what: str, place: str, text: str, harmless: bool = False) -> None:
        """`what` is `row`, `column` or `table`."""
        self.skipped[what] += 1
        self.remark(place, text, "" if harmless else SKIPPED)
        self.unclear |= what == "column" and not harmless

    def told(self, school: School) -> list[Remark]:
        told = [*self.remarks, Summary("sheet", self._summary(school))]
        grounds = [f"{text} ({place})" if place else text for text, place in self.grounds.items()]
        if grounds:
            text = tr("This verdict rests on {grounds}.", grounds=and_list(grounds))
            told.append(Caveat("sheet", printable(text)))
        return told

    def _summary(self, school: School) -> str:
        read = (
            trn("{n} teacher", "{n} teachers", len(school.teachers)),
            trn("{n} class", "{n} classes", len(school.classes)),
            trn("{n} period", "{n} periods", cycle_periods(school)),
        )
        parts = [tr("Read {things}", things=", ".join(read))]
        if n := self.skipped["row"]:
            parts.append(trn("{n} row skipped", "{n} rows skipped", n))
        if n := self.skipped["column"]:
            parts.append(trn("{n} column skipped", "{n} columns skipped", n))
        if n := self.skipped["table"]:
            parts.append(trn("{n} table skipped", "{n} tables skipped", n))
        if self.totals and tr(UNEQUAL) not in self.grounds:
            parts.append(tr("the sheet's totals agree"))
        return "; ".join(parts) + "."
