"""The staff's requests: each granted or not, with its reason and what it would cost others."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import partial

from core.i18n import later, tr
from core.school import School
from core.text import fold
from relax.answers import Conflict
from relax.year.requests import form
from relax.year.requests.granting import Granted, grant
from relax.year.requests.standing import Standing, State, granting, is_granted, standings
from relax.year.what_if import about_rules
from tui.forms.files import file_to_write, say_written, writing
from tui.forms.names import sentence
from tui.state.errors import CannotError
from tui.views.view import View
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit, widest
from tui.widgets.note import Details, Paragraph
from tui.widgets.rows import Rows
from tui.year import what_if
from tui.year.paper import write_letters

_SIGNS = {
    State.GRANTED: ("✓", "good"),
    State.CHANGED: ("≈", "good"),
    State.POSSIBLE: ("○", "accent"),
    State.REFUSED: ("✗", "bad"),
    State.UNDECIDED: ("?", "soft"),
}


class Requests(Rows[Standing]):
    context = ("requests", "moving")
    empty_text = later(
        "Nobody has asked for anything yet. Press f to write a form for the staff, and r to "
        "read their answers: that form, or an export of Google Forms or Microsoft Forms."
    )
    _listed: Sequence[Standing] = ()
    _made_from: tuple[School | None, Sequence[Standing]] = (None, ())

    def caption(self) -> str:
        counts = Counter(standing.state for standing in self._listed)
        tally = (f"{_SIGNS[state][0]} {counts[state]}" for state in State if counts[state])
        return " · ".join((tr("Requests"), *tally))

    def everything(self) -> Sequence[Standing]:
        school, reviewed = self.school, list(self.findings.reviewed.values())
        if self._made_from[0] is not school or self._made_from[1] != reviewed:
            self._made_from, self._listed = (school, reviewed), standings(school, reviewed)
        return self._listed

    def identity(self, item: Standing) -> Hashable:
        return item.rule.id

    def words(self, item: Standing) -> str:
        return fold(f"{sentence(self.school, item.rule)} {item.state.text} {item.rule.note}")

    def lines(self, item: Standing, width: int) -> list[Line]:
        sign, style = _SIGNS[item.state]
        state = fit(f"{sign} {item.state.text}", widest(each.text for each in State) + 3)
        return [[(state, style), (fit(item.rule.text(self.school), width - len(state)), "")]]

    def details(self) -> Iterable[Paragraph]:
        if (item := self.current) is None:
            return
        yield item.rule.text(self.school), "bold"
        if item.state is State.UNDECIDED:
            yield self._why_undecided(), "soft"
        yield from ((cost, "warn") for cost in item.costs)
        yield item.reason
        if item.rule.note:
            yield tr("They wrote: {comment}", comment=item.rule.note), "soft"

    def _why_undecided(self) -> str:
        if self.session.impossible:
            return tr("The school is impossible as it is. Press g to choose afresh what to grant.")
        if self.session.background.busy or self.session.busy:
            return f"… {tr('Searching')}"
        return tr("No answer was found quickly. Enter searches for longer.")

    def _need_requests(self) -> None:
        if not self._listed:
            text = tr("There are no requests yet. Press r to read the answers to a form.")
            raise CannotError(text)

    def do_write_form(self) -> Flow:
        title = tr("Write a form for the staff to fill in")
        ending = f"-{tr('requests')}{form.ENDINGS[0]}"
        path, _ = yield from file_to_write(self.session, title, ending, form.ENDINGS)
        yield writing(path, partial(form.write_form, self.school, path))
        say_written(self.session, path)

    def do_read_answers(self) -> Flow:
        from tui.year.answers import read_answers  # It loads the readers of workbooks.

        return read_answers(self.session)

    def do_try(self) -> Flow:
        rules = (standing.rule for standing in self.chosen)
        return what_if.ask(self.session, about_rules(self.school, *rules))

    def do_switch(self) -> None:
        school, rules = self.school, [standing.rule for standing in self.chosen]
        granted = not all(map(is_granted, rules))
        texts = "; ".join(rule.text(school) for rule in rules[:3]) + "…" * (len(rules) > 3)
        done = later("Granted: {rule}") if granted else later("Taken back: {rule}")
        self.session.edit(granting(school, rules, granted), tr(done, rule=texts))

    def do_grant(self) -> None:
        self._need_requests()
        session, found = self.session, list[Granted | Conflict]()
        session.keep_timetable()

        def ended() -> None:
            if not found:
                session.say(tr("Undecided: the search ended without an answer."), "warn")
            elif isinstance(best := found[-1], Conflict):
                text = tr("The school is impossible even with no request. Mend it first, in 6.")
                session.say(text, "bad")
            elif (school := best.applied(session.school)).rules == session.school.rules:
                session.say(best.text, "warn")
            else:
                session.edit(school, best.text, school.timetable)

        job = partial(grant, session.school, session.effort())
        session.task.start(job, found.append, ended, tr("Granting as many requests as possible"))

    def do_letters(self) -> Flow:
        self._need_requests()
        return write_letters(self.session)


class RequestsView(View):
    def __init__(self) -> None:
        requests = Requests()
        super().__init__(requests, Details(requests.details, later("Why, and at what cost")))
