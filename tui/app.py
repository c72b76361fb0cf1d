"""The application: its first screen, and the actions that work everywhere."""

import os
import signal
from functools import partial
from pathlib import Path

from core import i18n
from core.budgets import ui as budgets
from tui.screens import opening
from tui.screens.help import help_dialog, palette
from tui.screens.keyboard import KeyboardApp
from tui.screens.sheet_preview import is_unclear, remembered
from tui.screens.start import Start
from tui.state.document import open_document
from tui.state.preferences import Preferences
from tui.state.session import Session
from tui.widgets import lines
from tui.widgets.dialog import Page
from tui.widgets.flow import Flow


class Folga(KeyboardApp):
    TITLE = "Folga"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, path: Path | None = None, language: str | None = None) -> None:
        plain = bool(os.environ.get("NO_COLOR"))
        super().__init__(ansi_color=plain or None)
        self.VERTICAL_BREAKPOINTS = [(0, "-short"), (30, "-tall")]
        self.preferences = Preferences.read()
        i18n.set_language(language or self.preferences.language or i18n.language())
        self._waiting = path if path and (_is_large(path) or is_unclear(path)) else None
        """A file that is opened on the screen, with its progress or its questions."""
        self._opened = open_document(path, remembered(path)) if path and not self._waiting else None
        self.session: Session | None = None
        self.register_theme(lines.DARK)
        self.register_theme(lines.LIGHT)
        self._plain = plain
        self._set_theme()

    async def on_mount(self) -> None:
        if not self._opened:
            await self.push_screen(Start())
        if self._waiting:
            await self.perform(partial(self.do_open, self._waiting))
        else:
            await self.perform(partial(opening.begin, self, self._opened))

    def on_unmount(self) -> None:
        if self.session:
            self.session.close()

    def do_help(self) -> Flow:
        assert isinstance(self.screen, Page)
        yield help_dialog([context for context, _ in self.screen.owners()])

    def do_palette(self) -> Flow:
        action, owner = yield palette(list(self.available()))
        yield from self.handler(action, owner, action.keys[0])() or ()

    def do_new(self) -> Flow:
        return opening.new_school(self)

    def do_open(self, path: Path | None = None, ask_columns: bool = False) -> Flow:
        return opening.open_file(self, path, ask_columns)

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


def _is_large(path: Path) -> bool:
    return path.is_file() and path.stat().st_size > budgets.READ_AT_ONCE


def run(path: Path | None, language: str | None) -> int:
    """Open the UI, on this school if one is given. A small file that cannot be read raises."""
    app = Folga(path, language)
    app.run()
    return app.return_code or 0
