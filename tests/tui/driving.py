"""Drive the UI by keys, and read what is on its screen."""

import asyncio
import re
import shutil
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from textual import events
from textual.pilot import Pilot

from core.formats import read_school, write_school
from core.school import Course, School, SchoolClass, Teacher, Week
from tui.app import Folga

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


@dataclass
class Operator:
    app: Folga
    pilot: Pilot

    @property
    def school(self):
        return self.app.session.school

    async def press(self, keys, wait=True):
        """Keys, with spaces between. They are all sent at once, as by a very quick typist."""
        await self._send(keys.split(), wait)

    async def type(self, text):
        await self._send([{" ": "space", "\t": "tab", "\n": "enter"}.get(c, c) for c in text], True)

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.settle()

    async def _send(self, keys, wait):
        for key in keys:
            self.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await (self.settle() if wait else self.drain())

    async def drain(self):
        """Until the keys that were sent have been handled and drawn."""
        handled = asyncio.Event()
        self.app.call_later(handled.set)
        while not handled.is_set() and self.app.return_code is None:
            with suppress(TimeoutError):
                await asyncio.wait_for(handled.wait(), 1)
        assert self.app.return_code != 1, "the UI crashed"
        await self.pilot.pause(0)

    async def settle(self):
        """The app is asked between two of its messages, never in the middle of an action."""

        def look():
            busy.append(self.app.work or (self.app.session and self.app.session.busy))

        busy = []
        while self.app.return_code is None and (not busy or busy[-1]):
            await self.until(lambda: not self.app.work)
            for worker in self.app.session.workers if self.app.session else ():
                await asyncio.wait_for(worker.idle.wait(), 120)
            busy.clear()
            self.app.call_later(look)
            await self.drain()

    async def until(self, condition):
        async with asyncio.timeout(120):
            while not condition():
                await self.pilot.pause(0.02)

    @property
    def lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    @property
    def screen(self):
        return "\n".join(self.lines)

    @property
    def words(self):
        """The screen as one line, without frames."""
        return " ".join(re.sub("[─-╿]", " ", self.screen).split())

    @property
    def verdict(self):
        (word,) = (
            w
            for w in ("Possible", "Impossible", "Searching", "Undecided")
            if f"{w} " in self.lines[0].split("·")[0]
        )
        return word

    async def saved(self):
        """Save, and give the school as its file now has it."""
        await self.press("ctrl+s")
        if len(self.app.screen_stack) > 2:
            await self.press("enter")
        assert not self.app.session.unsaved
        return read_school(self.app.session.document.path)


@asynccontextmanager
async def running(path=None, size=(80, 24), wait=True, language=None):
    app = Folga(path, language)
    async with app.run_test(size=size) as pilot:
        operator = Operator(app, pilot)
        await (operator.settle() if wait else operator.drain())
        yield operator


def copied(path, folder):
    return Path(shutil.copy(path, folder))


def school_of(*loads, days=DAYS, periods=5, **others):
    """Each load is a teacher, a class, a subject and a number of lessons."""
    courses = tuple(Course(f"{t} {c}", (t,), (c,), s, n) for t, c, s, n in loads)
    return School(
        Week(days, tuple(str(n + 1) for n in range(periods))),
        teachers=tuple(map(Teacher, dict.fromkeys(load[0] for load in loads))),
        classes=tuple(map(SchoolClass, dict.fromkeys(load[1] for load in loads))),
        subjects=tuple(dict.fromkeys(load[2] for load in loads)),
        courses=courses,
        **others,
    )


def written(school, folder):
    write_school(school, folder / "school.toml")
    return folder / "school.toml"
