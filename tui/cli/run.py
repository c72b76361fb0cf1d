"""One command's files and clock, and its outcome so far."""

import threading
import time
from argparse import Namespace
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from core import formats
from core.budgets.commands import LEAST_READING
from core.errors import Fault, InputError
from core.formats.faults import Summary, refusal
from core.i18n import or_list, tr, trn
from core.school import School, ThesisOptions, Timetable
from core.search.effort import Effort, Progress
from relax.answers import Answer, Events
from tui.cli import streams
from tui.cli.outcome import Outcome

T = TypeVar("T")
_UNTIS_FILE = "[Gg][Pp][Uu]???.[Tt][Xx][Tt]"


class OutOfTimeError(Exception):
    """The time ran out before the input was read."""


class Run(Outcome):
    """What every command is given."""

    def __init__(self, options: Namespace, started: float) -> None:
        super().__init__()
        self.options = options
        self.started = started
        self.limit: float = getattr(options, "time_limit", 0) or float("inf")
        self.reading = 0.0
        """How many seconds the school took to read."""
        self.best = Answer()
        """So far, of the job that is running."""
        self._trace = False

    def carry_out(self) -> None:
        try:
            self.options.carry_out(self)
        except OutOfTimeError:
            self.warnings = []  # The reader is still adding to the old list.
            self.notes.append(tr("The time ran out while the school was being read."))
            self.conclude(None, Answer())

    def refuse_together(self, name: str, *others: str) -> None:
        """For flags that contradict each other, by their names without dashes."""
        for other in others:
            if getattr(self.options, name) and getattr(self.options, other):
                raise refusal(tr("--{one} cannot be used with --{other}.", one=name, other=other))

    def check_output(self, endings: Collection[str], flag: str = "output") -> None:
        """Refuse now a file to write that could only be refused after the search."""
        given = vars(self.options).copy()
        if not (path := given.pop(flag, None)):
            return
        inputs = (*given.values(), *given.get("timetables", ()))
        if any(isinstance(other, Path) and _is_part(path, other) for other in inputs):
            cause = tr("This is an input file, and Folga never changes one. Choose another name.")
        elif formats.extension(path) not in endings:
            cause = tr("The file's name must end in {endings}.", endings=or_list(endings))
        elif path.is_dir():
            cause = tr("This is a folder, not a file.")
        elif not path.parent.is_dir():
            cause = tr("The folder does not exist.")
        else:
            return
        raise InputError(Fault(cause, str(path)))

    def write(self, school: School, original: Path | None = None, matrix: bool = False) -> None:
        """To the output file, if one was asked for."""
        if path := self.options.output:
            source = original or self.options.school
            formats.write_school(
                school, path, original=source, warnings=self.warnings, matrix=matrix
            )
            self.written.append(path)

    def read_timetable(self, path: Path, school: School, lenient: bool = False) -> Timetable:
        return formats.read_timetable(path, school, lenient=lenient, warnings=self.warnings)

    def read(self, path: Path | None = None) -> School:
        read = partial(
            formats.read_school,
            path or self.options.school,
            ignore_unsupported=self.options.ignore_unsupported,
            warnings=self.warnings,
            columns=dict(self.options.column or ()),
        )
        began = time.monotonic()
        school = self._in_time(read)
        self.reading = time.monotonic() - began
        self._trace = self.settings(school).trace
        return self._with_usual_rules(school) if self.options.usual_rules else school

    def _with_usual_rules(self, school: School) -> School:
        from relax.review.usual_rules import usual_rules

        everything = self.options.usual_rules == "all"
        offers = [offer for offer in usual_rules(school) if everything or offer.kept]
        texts = [tr("Added: {rule}.", rule=offer.text) for offer in offers]
        self.warnings += [Summary("", text) for text in texts or [tr("No usual rule was added.")]]
        return replace(school, rules=(*school.rules, *(r for offer in offers for r in offer.rules)))

    def _in_time(self, work: Callable[[], T]) -> T:
        if self.limit == float("inf"):
            return work()
        results: list[T | Exception] = []

        def attempt() -> None:
            try:
                results.append(work())
            except Exception as error:
                results.append(error)

        thread = threading.Thread(target=attempt, daemon=True)
        thread.start()
        deadline = max(self.started + self.limit, time.monotonic() + LEAST_READING)
        while thread.is_alive() and time.monotonic() < deadline:
            thread.join(0.05)  # On Windows, Ctrl+C is only noticed between waits.
        if not results:
            raise OutOfTimeError
        if isinstance(results[0], Exception):
            raise results[0]
        return results[0]

    def leave(self, seconds: float) -> None:
        """Keep part of the time limit for what follows the search."""
        self.limit -= min(seconds, self.limit / 4)

    def settings(self, school: School) -> ThesisOptions:
        """The deck's options, under the flags that were given."""
        flags = vars(self.options)
        given = {name: flags.get(name) for name in ("trace", "copies", "solutions", "step", "flow")}
        given["fix_days_off"] = {"0": False, "1": True}.get(flags.get("aloc", ""))
        chosen: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
        return replace(school.options, **chosen)

    def as_asked(self, school: School) -> School:
        """The school for a job, which reads ALOC from it. Files are written from the original."""
        settings = self.settings(school)
        return school if settings == school.options else replace(school, options=settings)

    def events(self, job: Callable[[Effort], Iterable[T | Progress]]) -> Iterator[T | Progress]:
        """Run `job` in a child process, and stop early enough to give its answer in time."""
        from core.search.process import SolverDiedError, stream

        reserve = min(0.5, self.limit / 10)
        end = self.started + self.limit
        effort = Effort(end - reserve, self.options.seed, self.options.jobs or Effort().jobs)
        try:
            events: Any = stream(
                job, effort, deadline=end - reserve / 2, memory=self.options.memory_limit
            )
            with closing(events):
                for event in events:
                    if isinstance(event, Progress):
                        self._show(event.text)
                    yield event
        except SolverDiedError as error:
            if self._trace:
                streams.tell(str(error))
            cause = str(error).strip().splitlines()[-1]
            self.stopped = tr("The search stopped early. {cause}", cause=cause)
            self.warn("", self.stopped)
        finally:
            streams.show_progress("")

    def last_answer(
        self, job: Callable[[Effort], Events], after_each_event: Callable[[], None] = lambda: None
    ) -> Answer:
        self.best = Answer()
        for event in self.events(job):
            if isinstance(event, Answer):
                self.best = event
                if event.repairs or event.conflicts:  # It may take a while to shrink or to mend.
                    streams.show_progress(self._so_far() or event.conflicts[-1].reason.summary)
            after_each_event()
        return self.best

    def _so_far(self) -> str:
        if not self.best.repairs:
            return ""
        n = len(self.best.repairs[0].changes)
        return trn("Best so far: {n} change.", "Best so far: {n} changes.", n)

    def _show(self, text: str) -> None:
        parts = f"[{time.monotonic() - self.started:6.2f} s]", self._so_far(), text
        (streams.tell if self._trace else streams.show_progress)(" ".join(filter(None, parts)))


def _is_part(path: Path, given: Path) -> bool:
    """Whether `path` is the input `given`, or one of the Untis files that are read with it."""
    folder = given.parent if given.match(_UNTIS_FILE) else given
    with suppress(OSError):
        return path.samefile(given) or (path.match(_UNTIS_FILE) and path.parent.samefile(folder))
    return False
