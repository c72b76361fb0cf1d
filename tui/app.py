"""The application: it routes keys to actions, and runs the dialogs that they open."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from textual import events
from textual.app import App
from textual.dom import DOMNode

from core import i18n
from core.errors import InputError
from core.i18n import tr
from tui.actions import CONTEXTS, Action
from tui.screens import opening
from tui.screens.help import help_dialog, palette
from tui.screens.start import Start
from tui.state.document import open_document
from tui.state.errors import CannotError, NotYetError
from tui.state.preferences import Preferences
from tui.state.session import Session
from tui.widgets import lines
from tui.widgets.dialog import Dialog, Page, notice
from tui.widgets.flow import Command, Flow
from tui.widgets.pane import Pane


class Folga(App[None]):
    """Keys are handled here, one by one to the end, so none typed ahead is lost or misplaced."""

    TITLE = "Folga"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, path: Path | None = None, language: str | None = None) -> None:
        plain = bool(os.environ.get("NO_COLOR"))
        super().__init__(ansi_color=plain or None)
        self.VERTICAL_BREAKPOINTS = [(0, "-short"), (30, "-tall")]
        self.preferences = Preferences.read()
        i18n.set_language(language or self.preferences.language or i18n.language())
        self._opened = open_document(path) if path else None
        self.session: Session | None = None
        self.news: tuple[str, str] | None = None
        self._passing: tuple[str, str] | None = None
        self.register_theme(lines.DARK)
        self.register_theme(lines.LIGHT)
        self._plain = plain
        self._set_theme()

    async def on_mount(self) -> None:
        if not self._opened:
            await self.push_screen(Start())
        await self.perform(partial(opening.begin, self, self._opened))

    def on_unmount(self) -> None:
        if self.session:
            self.session.close()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            self.app_focus = True
            typed = event.is_printable and event.key != "space"
            await self.press((event.character or "") if typed else event.key)
        elif isinstance(event, events.Paste):
            if isinstance(self.screen.focused, Pane):
                await self.perform(partial(self.screen.focused.pasted, event.text))
        elif not isinstance(event, events.AppBlur):  # The cursor stays while the window is behind.
            await super().on_event(event)

    async def press(self, key: str) -> None:
        self.news = None
        await self.perform(partial(self._act, key))

    def press_later(self, key: str) -> None:
        self.call_later(self.press, key)

    def _act(self, key: str) -> Flow | None:
        if isinstance(self.screen, Page) and not self.screen.typed(key):
            for action, owner in self.available():
                if key in action.keys:
                    return self.handler(action, owner, key)()
            if isinstance(self.screen.focused, Pane):
                return self.screen.focused.unbound(key)
        return None

    def available(self) -> Iterator[tuple[Action, object]]:
        if not isinstance(self.screen, Page):
            return
        taken = set()
        for context, owner in self.screen.owners():
            for action in CONTEXTS[context].actions:
                if action.keys[0] not in taken:
                    taken.add(action.keys[0])
                    yield action, owner

    def handler(self, action: Action, owner: object, key: str) -> Callable[[], Flow | None]:
        method = _nearest(owner, action.name)
        return partial(method, key) if action.keyed else method

    async def perform(self, action: Callable[[], Flow | None]) -> None:
        await self._advance(self._with_commands(action), None)
        while isinstance(dialog := self.screen, Dialog) and dialog.closed:
            self.pop_screen()
            if dialog.flow and dialog.accepted:
                await self._advance(dialog.flow, dialog.result)
        self.update()

    def _with_commands(self, action: Callable[[], Flow | None]) -> Flow:
        """The action's flow, with the flow of each command that it gives in that one's place."""
        flow, result = action(), None
        with suppress(StopIteration):
            while flow:
                if isinstance(step := flow.send(result), Command):
                    method = _nearest(self.screen.focused or self.screen, step.name)
                    yield from self._with_commands(partial(method, *step.arguments))
                    result = None
                else:
                    result = yield step

    async def _advance(self, flow: Flow, result: Any) -> None:
        try:
            page = flow.send(result)
            while isinstance(page, str):
                self.say(page)
                self.update()
                await self.screen.wait_for_refresh()
                self.news = None
                page = flow.send(None)
        except StopIteration:
            return
        except CannotError as refusal:
            self.say(str(refusal), "bad")
            self._passing = self.news if isinstance(refusal, NotYetError) else None
            return
        except (InputError, OSError) as error:
            page = notice(tr("That did not work, and nothing was changed"), str(error).split("\n"))
        else:
            assert isinstance(page, Page)
            if not isinstance(page, Dialog):
                show = self.switch_screen if isinstance(self.screen, Page) else self.push_screen
                await show(page)
                await self._advance(flow, None)
                return
            page.flow = flow
        await self.push_screen(page)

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

    def do_help(self) -> Flow:
        assert isinstance(self.screen, Page)
        yield help_dialog([context for context, _ in self.screen.owners()])

    def do_palette(self) -> Flow:
        action, owner = yield palette(list(self.available()))
        yield from self.handler(action, owner, action.keys[0])() or ()

    def do_new(self) -> Flow:
        return opening.new_school(self)

    def do_open(self, path: Path | None = None) -> Flow:
        return opening.open_file(self, path)

    def do_language(self) -> None:
        language = next(name for name in i18n.LANGUAGES if name != i18n.language())
        i18n.set_language(language)
        self.preferences.language = "" if language == i18n.system_language() else language
        self.preferences.write()
        if self.session:
            self.session.school.forget()
            self.session.follow()

    def do_theme(self) -> None:
        self.preferences.light = not self.preferences.light
        self.preferences.write()
        self._set_theme()

    def do_leave(self, key: str) -> Flow:
        yield from opening.save_or_discard(self)
        opening.close_school(self)
        self.exit(return_code=128 + signal.SIGINT if key == "ctrl+c" else 0)

    def _set_theme(self) -> None:
        theme = lines.LIGHT if self.preferences.light else lines.DARK
        self.theme = "ansi-dark" if self._plain else theme.name


def _nearest(owner: object, name: str) -> Callable[..., Flow | None]:
    owners = owner.ancestors_with_self if isinstance(owner, DOMNode) else [owner]
    methods: Iterator[Callable[..., Flow | None] | None]
    methods = (getattr(each, f"do_{name}", None) for each in owners)
    return next(filter(None, methods))


def run(path: Path | None, language: str | None) -> int:
    """Open the UI, on this school if one is given. A file that cannot be read raises at once."""
    app = Folga(path, language)
    app.run()
    return app.return_code or 0
