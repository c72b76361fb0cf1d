"""The ways out of an impossible school."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core.budgets.search import SHORT_REPAIR
from core.edit.editing import LISTS
from core.i18n import tr, trn
from core.school import Lesson, School, Timetable, words
from relax.answers import Change, Conflict, Repair
from relax.repairs.changes import apply
from relax.solving.moves import moves
from tui.forms.names import options
from tui.state.derived import as_named
from tui.state.errors import CannotError, NotYetError
from tui.views.courses import course_text
from tui.views.sheet import Sheet
from tui.widgets.dialog import Dialog, ask
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit, spread, widest, wrap
from tui.widgets.note import Note, Paragraph
from tui.widgets.picking import one_of
from tui.widgets.rows import Rows


class Offer(NamedTuple):
    """A repair; without a timetable, a lead that is not confirmed."""

    changes: tuple[Change, ...]
    timetable: Timetable | None
    optimal: bool = False

    @property
    def long(self) -> bool:
        """Whether it has a row for each change, grouped by person."""
        return len(self.changes) > SHORT_REPAIR

    @property
    def to_course(self) -> bool:
        return any(change.to_course for change in self.changes)


class Row(NamedTuple):
    offer: Offer
    change: Change | None = None
    """One change of a long repair, under the row of the whole."""
    section: str = ""


def by_person(school: School, changes: Iterable[Change]) -> dict[str, list[Change]]:
    """Whoever gives most comes first, and changes to courses last."""
    found: dict[str, list[Change]] = {}
    for change in changes:
        name = words.teacher_names(school, change.teachers, 2)
        name = name or words.class_names(school, change.rule.scope.classes, 2)
        name = tr("Changes to courses") if change.to_course else name or tr("The whole school")
        found.setdefault(name, []).append(change)
    return dict(sorted(found.items(), key=lambda item: (item[1][0].to_course, -len(item[1]))))


def change_lines(changes: Iterable[Change], width: int) -> list[Line]:
    texts = ((change.text, ("+ " if n else "", "soft")) for n, change in enumerate(changes))
    return [line for text, lead in texts for line in wrap(text, width, "", lead)]


def conceded(school: School, changes: Iterable[Change], conflicts: Sequence[Conflict]) -> School:
    """Each change is logged with the reason of the conflicts that its rule is in."""
    whys: dict[str, list[str]] = {}
    for conflict in conflicts:
        for rule in conflict.rules:
            whys.setdefault(rule.id, []).append(conflict.reason.summary)
    after = apply(school, changes)
    new = after.concessions[len(school.concessions) :]
    logged = (replace(each, why=" ".join(whys.get(each.rule.id, ()))) for each in new)
    return replace(after, concessions=(*school.concessions, *logged))


class Preview(Sheet):
    """It opens on the week that the first change is about."""

    def __init__(self, mended: School, moved: Collection[Lesson], first: Change) -> None:
        super().__init__()
        self._mended, self.moved = mended, moved
        self.by = "teacher" if first.teachers and not first.to_course else "class"
        about = as_named(mended).course[first.rule.id] if first.to_course else first.rule.scope
        wanted = first.teachers if self.by == "teacher" else about.classes
        names = options(mended, LISTS[self.by])
        self.page = next((n for n, name in enumerate(names) if name in wanted), 0)

    @property
    def school(self) -> School:
        return self._mended

    def caption(self) -> str:
        return f"{super().caption()}  ({self.page + 1}/{len(self.names)})"

    def do_accept(self) -> None:
        self.accept()


class Repairs(Rows[Row]):
    context = ("repairs", "moving")
    keeps_top = True

    def caption(self) -> str:
        if self.session.wanted.fewest:
            return tr("Ways out, fewest changes first")
        return tr("Ways out, least painful first")

    def corner(self) -> Line:
        session, refused = self.session, len(self.session.wanted.refused)
        remarks = [trn("{n} refused (X)", "{n} refused (X)", refused)] * bool(refused)
        remarks += [tr("with exchanges")] * session.wanted.exchanges
        remarks += [tr("with courses")] * session.wanted.courses
        if session.searcher.busy and self.items:
            sizes = " → ".join(map(str, session.findings.sizes[-4:]))
            improving = tr("improving: {sizes}", sizes=sizes)
            remarks.append(improving if self.items[0].offer.long else tr("searching for more…"))
        return [*((f"{text} ·", "warn") for text in remarks), *super().corner()]

    def when_empty(self) -> str:
        if self.session.searcher.busy:
            return tr("Looking for a way out…")
        if self.findings.answer.hopeless:
            return tr("No allowed repair exists.")
        return tr("The search was stopped. F5 searches again.")

    def _offers(self) -> list[Offer]:
        answer = self.findings.answer
        refused = {change.outcome for change in self.session.wanted.refused}
        offers = [Offer(each.changes, each.timetable, each.optimal) for each in answer.repairs]
        offers += [Offer(changes, None) for changes in answer.leads]
        allowed = (o for o in offers if not any(c.outcome in refused for c in o.changes))
        return sorted(allowed, key=lambda offer: offer.to_course and not offer.long)

    def everything(self) -> Sequence[Row]:
        rows = []
        for offer in self._offers():
            apart = offer.to_course and not offer.long
            rows.append(Row(offer, None, tr("Ways out that change a course") * apart))
            if offer.long:
                for name, changes in by_person(as_named(self.school), offer.changes).items():
                    rows += [Row(offer, change, f"    {name}") for change in changes]
        return rows

    def identity(self, item: Row) -> Hashable:
        """A change keeps the cursor while its repair improves."""
        return item.change.rule.id if item.change else tuple(c.text for c in item.offer.changes)

    @property
    def browsing(self) -> bool:
        """Whether the operator has gone down into a long repair, which then needs the room."""
        return self.active and self.cursor > 0 and any(row.change for row in self.items)

    def hint(self) -> str:
        if (row := self.current) is None:
            return ""
        if row.offer.timetable is None:
            return tr("This clears every known conflict, but no timetable has confirmed it.")
        if row.change:
            return tr("x refuses this change alone. Enter makes all {n}.", n=len(row.offer.changes))
        names = dict.fromkeys(name for change in row.offer.changes for name in change.teachers)
        people = words.teacher_names(as_named(self.school), names)
        ask = " " + tr("Whom to ask: {names}.", names=people) if people else ""
        return tr("✓ A checked timetable comes with it.") + ask

    def lines(self, item: Row, width: int) -> list[Line]:
        offer = item.offer
        if item.change:
            return wrap(item.change.text, width, "", ("    • ", "soft"))
        tag = (" ✓ ", "good") if offer.timetable is not None else (f" {tr('unconfirmed')} ", "warn")
        room = width - len(tag[0])
        if offer.long:
            return [spread([(self._summary(offer), "bold")], [tag], width)]
        first, *rest = change_lines(offer.changes, room)
        return [spread(first, [tag], width), *rest]

    def _summary(self, offer: Offer) -> str:
        count, least = len(offer.changes), self.findings.answer.change_bound
        size = trn("{n} change", "{n} changes", count)
        if least == count:
            return tr("{changes}, the fewest possible", changes=size)
        if offer.optimal and not self.session.wanted.fewest:
            return tr("{changes}, the least painful possible", changes=size)
        if least:
            return trn(
                "{changes}; at least {n} is unavoidable",
                "{changes}; at least {n} are unavoidable",
                least,
                changes=size,
            )
        return size

    def _row_chosen(self) -> Row:
        if self.session.possible or self.current is None:
            raise NotYetError(tr("There is no repair yet."))
        return self.current

    def _mended(self, offer: Offer) -> School:
        school = self.school
        mended = conceded(school, offer.changes, self.findings.conflicts)
        return replace(mended, timetable=offer.timetable or school.timetable)

    def _take(self, offer: Offer) -> None:
        done = "; ".join(change.text for change in offer.changes)
        if offer.long:
            done = tr("Made {n} changes. The log (8) lists them.", n=len(offer.changes))
        self.session.edit(self._mended(offer), done, self.school.timetable)
        if offer.timetable is not None:
            self.shell.command("show", "5")

    def do_apply(self) -> None:
        self._take(self._row_chosen().offer)

    def do_preview(self) -> Flow:
        offer, old = self._row_chosen().offer, self.school.timetable
        mended = self._mended(offer)
        lines = list(self._before_and_after(offer))
        if offer.timetable is None:
            yield ask(tr("Preview"), [*lines, (self.hint(), "warn")], enter=tr("Apply the repair"))
        else:
            if old:
                count = moves(mended, old, offer.timetable).count
                text = trn("At most {n} lesson moves (→).", "At most {n} lessons move (→).", count)
                lines.append((text, "warn"))
            moved = set(offer.timetable) - set(old) if old else ()
            summary = Note(tr("Preview"), lambda: lines, id="summary")
            yield Dialog(summary, Preview(mended, moved, offer.changes[0]), classes="large")
        self._take(offer)

    def _before_and_after(self, offer: Offer) -> Iterable[Paragraph]:
        school, labels = self.school, (tr("Now"), tr("Then"))
        now, then = (fit(label, widest(labels) + 2) for label in labels)
        for change in offer.changes:
            old = change.rule.text(school)
            new = change.new.text(school) if change.new.on else tr("The rule is switched off")
            if change.to_course or change.handover:
                old, new = course_text(school, [school.course[change.rule.id]]), change.text
            yield old, "", (now, "soft")
            yield new, "bold good", (then, "soft")

    def do_refuse(self) -> Flow:
        offer, change, _ = self._row_chosen()
        if change is None:
            change = yield from one_of(tr("Which change is out?"), offer.changes, lambda c: c.text)
        start = Repair(offer.changes, offer.timetable, False) if offer.timetable else None
        self.shell.say(tr("Refused: {what}", what=change.text))
        refused = (*self.session.wanted.refused, change)
        self._want(refused=refused, start=start if offer.long else None)

    def do_allow(self) -> None:
        if not self.session.wanted.refused:
            raise CannotError(tr("Nothing has been refused."))
        self._want(refused=())

    def do_fewest(self) -> None:
        self._want(fewest=not self.session.wanted.fewest)

    def do_exchanges(self) -> None:
        self._want(exchanges=not self.session.wanted.exchanges)

    def do_courses(self) -> None:
        self._want(courses=not self.session.wanted.courses)

    def _want(self, **wanted: Any) -> None:
        wanted.setdefault("start", next(iter(self.findings.answer.repairs), None))
        self.session.wanted = self.session.wanted._replace(**wanted)
        self.findings.sizes.clear()
        self.session.search()

    def do_go_to_rule(self) -> Flow:
        school, row = self.school, self.current
        rules = self.findings.conflict_rules
        if row:
            rules = [change.rule for change in ([row.change] if row.change else row.offer.changes)]
        if not rules:
            raise CannotError(tr("There is no conflict."))
        rule = yield from one_of(tr("Go to the rule"), rules, lambda rule: rule.text(school))
        self.shell.command("show_rule", rule)
