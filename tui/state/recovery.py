"""A journal of unsaved work, for the start after a kill or a closed terminal.

Each record holds only what differs from the one before, so an edit is on disk before the next key
is read, however large the school. A journal is locked for as long as its writer lives.
"""

import contextlib
import os
import pickle
import sys
import time
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from platformdirs import user_state_path

from core.school import School, Week
from tui.state.document import Document
from tui.state.history import History, State, Verdict

_BLANK = School(Week((), ()))
_OWN_PACKAGES = ("core.school.", "core.rules.")
_Splice = tuple[int, int, tuple[Any, ...]]
_Delta = tuple[dict[str, Any], dict[str, _Splice]]


class Orphan(NamedTuple):
    """Work that a Folga which is no longer running left unsaved."""

    file: Path
    modified: float
    document: Document
    history: History


class Journal:
    def __init__(self, document: Document, first: State) -> None:
        """The first record holds a whole school, so it is made now, and not at the first edit."""
        self._path = _folder() / f"{time.time_ns()}-{os.getpid()}.journal"
        self._file: BinaryIO | None = None
        self._first = first
        self._first_record, _ = _record(document, History([first]), [], _BLANK)
        self._written, self._last = [first], first.school

    def keep(self, document: Document, history: History) -> None:
        """Bring the journal up to date. After an `OSError`, the next call starts it afresh."""
        record, last = _record(document, history, self._written, self._last)
        record = record if self._file else self._first_record + record
        try:
            file = self._file or self._open()
            file.write(record)
            file.flush()
        except OSError:
            self.close()
            raise
        self._written, self._last = list(history.states), last

    def close(self) -> None:
        with contextlib.suppress(OSError):
            if self._file:
                with self._file:
                    _lock(self._file, release=True)  # A forked solver shares it until it is dead.
        self._file, self._written, self._last = None, [self._first], self._first.school

    def discard(self) -> None:
        self.close()
        with contextlib.suppress(OSError):
            self._path.unlink()

    def _open(self) -> BinaryIO:
        self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._file = self._path.open("wb")
        _lock(self._file)
        return self._file


def orphans() -> Iterator[Orphan]:
    """The newest first."""
    for path in sorted(_folder().glob("*.journal"), reverse=True):
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                path.rename(path)  # Windows refuses while its writer has it open.
            with path.open("rb") as file:
                _lock(file)
                found = _replay(file)
            if found:
                yield Orphan(path, path.stat().st_mtime, *found)


def _record(
    document: Document, history: History, written: list[State], last: School
) -> tuple[bytes, School]:
    """The states that are not yet written, each as it differs from the last; and the new last."""
    changed = []
    for index, state in enumerate(history.states):
        if index >= len(written) or written[index] is not state:
            delta = _delta(last, last := state.school)
            changed.append((index, delta, state.edit, state.view, state.verdict.name))
    path = document.path and str(document.path)
    record = path, document.stamp, history.position, len(history.states), changed, document.caveats
    return pickle.dumps(record), last


def _folder() -> Path:
    return user_state_path("folga") / "recovery"


def _lock(file: BinaryIO, release: bool = False) -> None:
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_UN if release else fcntl.LOCK_EX | fcntl.LOCK_NB)


class _DataOnly(pickle.Unpickler):
    """Builds the school's own data classes, and nothing else."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("builtins", "getattr"):  # Early Python 3.11 pickles enums so.
            return lambda enum, member: enum[member]
        if (
            module == "datetime"
            or (module, name) == ("builtins", "range")
            or module.startswith(_OWN_PACKAGES)
        ):
            found = super().find_class(module, name)
            if isinstance(found, type) and found.__module__ == module:
                return found
        raise pickle.UnpicklingError(f"{module}.{name}")


def _replay(file: BinaryIO) -> tuple[Document, History] | None:
    found, last = None, _BLANK
    states: dict[int, State] = {}
    # A record that a kill cut short can fail in any way. Those before it stand.
    with contextlib.suppress(Exception):
        while True:
            path, stamp, position, length, changed, *more = _DataOnly(file).load()
            for index, delta, edit, view, verdict in changed:
                last = _patched(last, delta)
                states[index] = State(last, edit, view, Verdict[verdict])
            history = History([states[index] for index in range(length)], position)
            caveats = more[0] if more else ()  # Older journals have none.
            found = Document(path and Path(path), stamp, None, caveats), history
    return found


def _delta(old: School, new: School) -> _Delta:
    values, splices = {}, {}
    for field in fields(School):
        was, now = getattr(old, field.name), getattr(new, field.name)
        if was is not now and type(now) is tuple and len(was) == len(now):
            values[field.name] = {n: item for n, item in enumerate(now) if item is not was[n]}
        elif was is not now and type(now) is tuple:
            head = _shared(was, now)
            tail = _shared(was[head:][::-1], now[head:][::-1])
            splices[field.name] = (head, len(was) - tail, now[head : len(now) - tail])
        elif was is not now:
            values[field.name] = now
    return values, splices


def _shared(one: tuple[Any, ...], other: tuple[Any, ...]) -> int:
    differing = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a is not b)
    return next(differing, min(len(one), len(other)))


def _patched(school: School, delta: _Delta) -> School:
    values, splices = delta
    for name, items in values.items():
        if type(items) is dict:  # Some items of a list, by their places.
            values[name] = tuple(items.get(n, old) for n, old in enumerate(getattr(school, name)))
    for name, (start, stop, items) in splices.items():
        values[name] = (*getattr(school, name)[:start], *items, *getattr(school, name)[stop:])
    return replace(school, **values)
