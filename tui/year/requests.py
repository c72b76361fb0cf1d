"""The staff's requests: each granted or not, with its reason and what it would cost others."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import partial

from textual.app import ComposeResult

from core.i18n import tr
from core.reports.document import Sheet
from core.school import School
from core.search.effort import Effort
from core.text import fold
from relax.answers import Conflict
from relax.year.requests import form, letters
from relax.year.requests.granting import Granted, grant
from relax.year.requests.standing import Standing, State, granting, is_granted, review, standings
from relax.year.what_if import about_rules
from tui.forms.names import sentence
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.state.session import Session
from tui.views.view import Listing, View
from tui.widgets.flow import Flow, Work
from tui.widgets.lines import Line, fit, widest
from tui.widgets.note import Note, Paragraph
from tui.year import paper, what_if
from tui.year.background import Background

_SIGNS = {
    State.GRANTED: ("✓", "good"),
    State.CHANGED: ("≈", "good"),
    State.POSSIBLE: ("○", "accent"),
    State.REFUSED: ("✗", "bad"),
    State.UNDECIDED: ("?", "soft"),
}


class Requests(Listing[Standing]):
    context = ("requests", "moving")

    def __init__(self, session: Session, background: Background) -> None:
        super().__init__(session)
        self._background = background
        self._listed: list[Standing] = []
        self._made_from: tuple[School | None, list[Standing]] = (None, [])

    def caption(self) -> str:
        counts = Counter(standing.state for standing in self._listed)
        tally = (f"{_SIGNS[state][0]} {counts[state]}" for state in State if counts[state])
        return " · ".join((tr("Requests"), *tally))

    def when_empty(self) -> str:
        return tr(
            "Nobody has asked for anything yet. Press f to write a form for the staff, and r to "
            "read their answers: that form, or an export of Google Forms or Microsoft Forms."
        )

    def everything(self) -> Sequence[Standing]:
        school, reviewed = self.session.school, list(self._background.reviewed.values())
        if self._made_from[0] is not school or self._made_from[1] != reviewed:
            self._made_from, self._listed = (school, reviewed), standings(school, reviewed)
        return self._listed

    def identity(self, item: Standing) -> Hashable:
        return item.rule.id

    def words(self, item: Standing) -> str:
        return fold(
            f"{sentence(self.session.school, item.rule)} {item.state.text} {item.rule.note}"
        )

    def lines(self, item: Standing, width: int) -> list[Line]:
        sign, style = _SIGNS[item.state]
        state = fit(f"{sign} {item.state.text}", widest(each.text for each in State) + 3)
        return [
            [(state, style), (fit(item.rule.text(self.session.school), width - len(state)), "")]
        ]

    def details(self) -> Iterable[Paragraph]:
        if (item := self.current) is None:
            return
        yield item.rule.text(self.session.school), "bold"
        if item.state is State.UNDECIDED:
            yield self._why_undecided(), "soft"
        yield from ((cost, "warn") for cost in item.costs)
        yield item.reason, ""
        if item.rule.note:
            yield tr("They wrote: {comment}", comment=item.rule.note), "soft"

    def _why_undecided(self) -> str:
        if self.session.verdict is Verdict.IMPOSSIBLE:
            return tr("The school is impossible as it is. Press g to choose afresh what to grant.")
        if self._background.busy or self.session.busy:
            return f"… {tr('Searching')}"
        return tr("No answer was found quickly. Enter searches for longer.")

    def _need_requests(self) -> None:
        if not self._listed:
            raise CannotError(
                tr("There are no requests yet. Press r to read the answers to a form.")
            )

    def do_write_form(self) -> Flow:
        session = self.session
        title = tr("Write a form for the staff to fill in")
        path, _ = yield from paper.file_to_write(session, title, tr("requests"), form.ENDINGS)
        yield Work(
            tr("Writing {file}", file=path.name), partial(form.write_form, session.school, path)
        )
        session.host.say(tr("Wrote {file}.", file=path), "good")

    def do_read_answers(self) -> Flow:
        from tui.year.answers import read_answers  # It loads the readers of workbooks.

        return read_answers(self.session)

    def do_try(self) -> Flow:
        rules = (standing.rule for standing in self.chosen)
        return what_if.ask(self.session, about_rules(self.session.school, *rules))

    def do_switch(self) -> None:
        school, rules = self.session.school, [standing.rule for standing in self.chosen]
        granted = not all(map(is_granted, rules))
        texts = "; ".join(rule.text(school) for rule in rules[:3]) + "…" * (len(rules) > 3)
        text = (
            tr("Granted: {rule}", rule=texts) if granted else tr("Taken back: {rule}", rule=texts)
        )
        self.session.edit(granting(school, rules, granted), text)

    def do_grant(self) -> None:
        self._need_requests()
        session, found = self.session, list[Granted | Conflict]()
        session.keep_timetable()

        def ended() -> None:
            if not found:
                session.host.say(tr("Undecided: the search ended without an answer."), "warn")
            elif isinstance(best := found[-1], Conflict):
                text = tr("The school is impossible even with no request. Mend it first, in 6.")
                session.host.say(text, "bad")
            elif (school := best.applied(session.school)).rules == session.school.rules:
                session.host.say(best.text, "warn")
            else:
                session.edit(school, best.text, school.timetable)

        job = partial(grant, session.school, session.effort())
        session.task.start(job, found.append, ended, tr("Granting as many requests as possible"))

    def do_letters(self) -> Flow:
        self._need_requests()
        session = self.session
        session.need_timetable()
        session.keep_timetable()
        title = tr("Write a letter for each teacher")
        path, _ = yield from paper.file_to_write(session, title, tr("letters"), paper.PAPER)
        sheets = partial(
            _letters, session.school, session.effort(), dict(self._background.reviewed)
        )
        yield from paper.write(session, session.school, sheets, path)


def _letters(school: School, effort: Effort, known: dict[str, Standing]) -> list[Sheet]:
    rest = (event for event in review(school, effort, known) if isinstance(event, Standing))
    return letters.letters(school, standings(school, [*known.values(), *rest]))


class RequestsView(View):
    def __init__(self, session: Session, background: Background) -> None:
        super().__init__(session)
        self._requests = Requests(session, background)
        self.styles.layout, self._requests.styles.height = "vertical", "3fr"

    def compose(self) -> ComposeResult:
        yield self._requests
        yield Note(lambda: tr("Why, and at what cost"), self._requests.details, id="details")
