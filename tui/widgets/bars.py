"""The lines at the top and the foot of a screen: the verdict, the views, the news, the keys."""

from core.i18n import tr, trn
from tui.actions import VIEWS
from tui.state.history import Verdict
from tui.widgets.lines import Line, fit_line, spread, width_of, wrap
from tui.widgets.pane import Pane

_MOST_LINES = 3
_NAME_ROOM = 24
_TICK = 0.2


def moved(count: int) -> str:
    return trn("{n} lesson moved", "{n} lessons moved", count)


class Bar(Pane, can_focus=False):
    """One unframed line, parts of which stand for keys when they are clicked."""

    framed = False

    def __init__(self) -> None:
        super().__init__()
        self.buttons: list[tuple[range, str]] = []

    def button(self, line: Line, spans: Line, key: str, start: int = 0) -> None:
        start += width_of(line)
        self.buttons.append((range(start, start + width_of(spans)), key))
        line += spans

    def point(self, x: int, y: int) -> None:
        for place, key in self.buttons:
            if x in place:
                self.shell.press_later(key)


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


class Status(Bar):
    """The news, or else a word on what is under the cursor."""

    def load(self) -> None:
        self.styles.height = min(_MOST_LINES, len(self.draw(self.app.size.width, _MOST_LINES)))

    def draw(self, width: int, height: int) -> list[Line]:
        if self.shell.news:
            text, style = self.shell.news
            return wrap(text, width, style, (" ! " if style == "bad" else " ", style))
        if working := self.shell.working():
            return [[(" " + working, "accent")]]
        focused = self.screen.focused
        return [[(" " + focused.hint(), "soft")] if isinstance(focused, Pane) else []]


class Keys(Bar):
    """As many of the keys that work now as fit."""

    def draw(self, width: int, height: int) -> list[Line]:
        self.buttons = []
        actions = [action for action in self.shell.available() if action.short]
        labels = {a: [(f" {a.key_name}", "bold accent"), (f" {tr(a.short)} ", "")] for a in actions}
        left: Line = []
        right: Line = []
        for action in [action for action in actions if action.name == "help"][:1]:
            self.button(right, labels[action], action.keys[0], width - width_of(labels[action]))
        for action in actions:
            if action.name != "help" and width_of(left + labels[action] + right) <= width:
                self.button(left, labels[action], action.keys[0])
        return [fit_line(spread(left, right, width), width, "bar")]
