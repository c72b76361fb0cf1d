"""The two lines that are always on top: the verdict, and the views."""

from core.i18n import tr, trn
from tui.actions import VIEWS
from tui.state.history import Verdict
from tui.widgets.bars import Bar
from tui.widgets.lines import Line, fit_line, spread, width_of

_NAME_ROOM = 24
_TICK = 0.2


def moved(count: int) -> str:
    return trn("{n} lesson moved", "{n} lessons moved", count)


class Header(Bar):
    def on_mount(self) -> None:
        self.set_interval(_TICK, self.redraw)

    def draw(self, width: int, height: int) -> list[Line]:
        session, verdict = self.session, self.session.verdict
        path = session.document.path
        name = [(" " + (session.school.name or (path.name if path else "Folga")), "bold")]
        unsaved = [(f" ● {tr('unsaved')} " if session.unsaved else " ", "warn")]
        right: Line = [(f" {verdict.text} ", f"bold reverse {verdict.style}")]
        right += [(f" {text} ·", "") for text in self._remarks()]
        right[-1] = (right[-1][0].removesuffix("·"), right[-1][1])
        room = max(min(_NAME_ROOM, width_of(name + unsaved)), width - width_of(right))
        left = [*fit_line(name, min(width_of(name), room - width_of(unsaved))), *unsaved]
        line = fit_line([*spread(left, [], room), *right], width)
        return [[(text, style if "reverse" in style else f"{style} bar") for text, style in line]]

    def _remarks(self) -> list[str]:
        session, findings = self.session, self.findings
        busy = next((worker for worker in session.workers if worker.busy), None)
        remarks = []
        if left_out := len(session.school.unsupported):
            remarks.append(trn("{n} rule left out", "{n} rules left out", left_out))
        if findings.answer.moved:
            remarks.append(moved(findings.answer.moved))
        if findings.breakdown and findings.breakdown.cost:
            remarks.append(tr("cost {n}", n=findings.breakdown.cost))
        if findings.answer.repairs and not findings.conflicts and session.view != "6":
            remarks.append(tr("6: a way out"))
        if busy and (busy.elapsed > 0.5 or session.verdict is Verdict.SEARCHING):
            mending = tr("Looking for a way out…") if findings.conflicts else ""
            return [*remarks, f"{busy.elapsed:.0f} s", *filter(None, [busy.doing or mending])]
        if session.verdict is Verdict.UNDECIDED:
            return [*remarks, tr("F5: search again")]
        if session.impossible and session.view != "6":
            remarks.append(tr("6: why"))
        return remarks or [f"{findings.seconds:.1f} s"]


class Tabs(Bar):
    def draw(self, width: int, height: int) -> list[Line]:
        spare = (width - sum(len(tr(label)) + 2 for label in VIEWS.values())) // len(VIEWS)
        pad, gap = " " * (spare >= 3), " " * (spare >= 1)
        line: Line = [(" ", "")]
        self.buttons = []
        for key, label in VIEWS.items():
            spans = [(f"{pad}{key}{gap}", "accent"), (tr(label) + pad, "soft")]
            if key == self.session.view:
                spans = [(f"{pad}{key}{gap}{tr(label)}{pad}", "bold cursor")]
            self.button(line, spans, key)
            line.append((" ", ""))
        return [line[:-1]]
