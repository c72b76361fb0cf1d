"""The application: its first screen, and the actions that work everywhere."""

import gc
import os
from functools import partial
from pathlib import Path

from core import i18n
from tui.screens.help import help_dialog, palette
from tui.screens.opening import Opening, open_at_once
from tui.screens.start import Start
from tui.state.preferences import Preferences
from tui.widgets import lines
from tui.widgets.dialog import Page
from tui.widgets.flow import Flow


class Folga(Opening):
    TITLE = "Folga"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, path: Path | None = None, language: str | None = None) -> None:
        self._plain = bool(os.environ.get("NO_COLOR"))
        super().__init__(ansi_color=self._plain or None)
        self.VERTICAL_BREAKPOINTS = [(0, "-short"), (30, "-tall")]
        self.preferences = Preferences.read()
        i18n.set_language(language or self.preferences.language or i18n.language())
        self._path, self._opened = path, open_at_once(path) if path else None
        self.register_theme(lines.DARK)
        self.register_theme(lines.LIGHT)
        self._set_theme()

    async def on_mount(self) -> None:
        if not self._opened:
            await self.push_screen(Start())
        if self._path and not self._opened:
            await self.perform(partial(self.do_open, self._path))
        else:
            await self.perform(partial(self.begin, self._opened))

    def on_unmount(self) -> None:
        if self.session:
            self.session.close()

    def do_help(self) -> Flow:
        assert isinstance(self.screen, Page)
        yield help_dialog(self.screen.contexts())

    def do_palette(self) -> Flow:
        action = yield palette(self.available())
        yield from self.carry_out(action, action.keys[0]) or ()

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

    def _set_theme(self) -> None:
        theme = lines.LIGHT if self.preferences.light else lines.DARK
        self.theme = "ansi-dark" if self._plain else theme.name


def run(path: Path | None, language: str | None) -> int:
    """Open the UI, on this school if one is given. A small file that cannot be read raises."""
    gc.freeze()  # A first collection is nearly due, and would walk all that was imported.
    app = Folga(path, language)
    app.run()
    return app.return_code or 0
