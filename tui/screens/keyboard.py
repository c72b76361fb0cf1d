"""From a key to its action, and through the dialogs and the slow work that the action asks for."""

from collections.abc import Callable
from functools import partial
from typing import Any

from textual import events
from textual.app import App

from core.errors import InputError
from core.i18n import tr
from tui.actions import CONTEXTS, Action
from tui.state.errors import CannotError, NotYetError
from tui.state.jobs import result_of
from tui.state.worker import Worker
from tui.widgets.dialog import Dialog, Page, notice
from tui.widgets.flow import Flow, Work
from tui.widgets.pane import Pane

_FILE_ACTIONS = ("leave", "new", "open", "save", "save_as", "import", "export", "columns")
"""Each of these must know how the save before it ended."""


class KeyboardApp(App[None]):
    """Keys are handled one by one to the end, so none typed ahead is lost or misplaced."""

    def __init__(self, ansi_color: bool | None) -> None:
        super().__init__(ansi_color=ansi_color)
        self.news: tuple[str, str] | None = None
        self._passing: tuple[str, str] | None = None
        self.work: Work | None = None
        self._worker = Worker(self.post, self._work_failed)
        self._typed_ahead: list[str] = []

    def on_ready(self) -> None:
        self.set_interval(1, lambda: self.update() if self.work else None)

    def on_unmount(self) -> None:
        self._worker.abandon()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.app_focus = True
            typed = event.is_printable and event.key != "space"
            await self.press((event.character or "") if typed else event.key)
        elif isinstance(event, events.Paste):
            if isinstance(self.screen.focused, Pane) and not (self.work and self.work.modal):
                await self.perform(partial(self.screen.focused.pasted, event.text))
        elif not isinstance(event, events.AppBlur):  # The cursor stays while the window is behind.
            await super().on_event(event)

    async def press(self, key: str) -> None:
        self.news = None
        await self.perform(partial(self._act, key))

    def press_later(self, key: str) -> None:
        self.call_later(self.press, key)

    def _act(self, key: str) -> Flow | None:
        if not isinstance(self.screen, Page):
            return None
        waiting = self.work and (self.work.modal or self._typed_ahead)
        if not waiting and self.screen.typed(key):
            return None
        action = next((action for action in self.available() if key in action.keys), None)
        name = action.name if action else "stop"
        if self.work and key in ("escape", "ctrl+c") and (waiting or name == "stop"):
            self._end_work()
            self.say(tr("Stopped. Nothing was changed."), "warn")
        elif waiting or (self.work and name in _FILE_ACTIONS):
            self._typed_ahead.append(key)
        elif action:
            return self.carry_out(action, key)
        elif isinstance(self.screen.focused, Pane):
            return self.screen.focused.unbound(key)
        return None

    def available(self) -> list[Action]:
        by_key: dict[str, Action] = {}
        for context in self.screen.contexts() if isinstance(self.screen, Page) else ():
            for action in CONTEXTS[context].actions:
                by_key.setdefault(action.keys[0], action)
        return list(by_key.values())

    def carry_out(self, action: Action, key: str) -> Flow | None:
        return self.command(action.name, key) if action.keyed else self.command(action.name)

    def command(self, name: str, *arguments: object) -> Flow | None:
        return self.handler(name)(*arguments)

    def handler(self, name: str) -> Callable[..., Flow | None]:
        owners = (self.screen.focused or self.screen).ancestors_with_self
        methods = (getattr(owner, f"do_{name}", None) for owner in owners)
        method: Callable[..., Flow | None] = next(filter(None, methods))
        return method

    async def perform(self, action: Callable[[], Flow | None]) -> None:
        def whole() -> Flow:
            yield from action() or ()

        await self._run(whole(), None)

    async def _run(self, flow: Flow, result: Any) -> None:
        await self._advance(flow, result)
        while isinstance(dialog := self.screen, Dialog) and dialog.closed:
            self.pop_screen()
            if dialog.flow and dialog.accepted:
                await self._advance(dialog.flow, dialog.result)
        self.update()

    async def _advance(self, flow: Flow, result: Any) -> None:
        try:
            step = flow.send(result)
        except StopIteration:
            return
        except CannotError as refusal:
            self.say(str(refusal), "bad")
            self._passing = self.news if isinstance(refusal, NotYetError) else None
            return
        except (InputError, OSError) as error:
            step = _failure(str(error))  # The flow is over, so closing this resumes nothing.
        if isinstance(step, Pane):
            step = Dialog(step)
        if isinstance(step, Work):
            self.work = step
            resume = partial(self.call_later, self._resume, step, flow)
            self._worker.start(partial(result_of, step.job), resume)
        elif isinstance(step, Dialog):
            step.flow = flow
            await self.push_screen(step)
        elif isinstance(step, Page):
            show = self.switch_screen if isinstance(self.screen, Page) else self.push_screen
            await show(step)
            await self._advance(flow, None)

    async def _resume(self, work: Work, flow: Flow, result: Any) -> None:
        if work is self.work and self.is_running:
            keys = self._end_work()
            await self._run(flow, result)
            for key in keys:
                await self.press(key)

    def _end_work(self) -> list[str]:
        """Gives the keys that were waiting for it."""
        keys, self._typed_ahead, self.work = self._typed_ahead, [], None
        self._worker.abandon()
        return keys

    def _work_failed(self, why: str) -> None:
        def tell() -> Flow:
            self._end_work()
            yield _failure(why)

        self.call_later(self.perform, tell)

    def working(self) -> str:
        if not self.work:
            return ""
        return f"… {self.work.text} · {self._worker.elapsed:.0f} s · {tr('Esc stops it')}"

    def post(self, callback: Callable[[], None]) -> None:
        def deliver() -> None:
            if self.news is self._passing:
                self.news = None
            callback()

        self.call_later(self.perform, deliver)

    def say(self, text: str, style: str = "") -> None:
        self.news = text, style

    def update(self) -> None:
        if self.is_running and self.screen_stack and isinstance(self.screen, Page):
            self.screen.update()


def _failure(why: str) -> Pane:
    return notice(tr("That did not work, and nothing was changed"), why.split("\n"))
