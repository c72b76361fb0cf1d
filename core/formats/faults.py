"""Saying what is wrong with a file, as much of it at once as is useful."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from core.errors import Fault, InputError
from core.i18n import tr
from core.school import Remark
from core.school.limits import count_problems

MOST_FAULTS = 50


class Summary(Remark):
    """Among a reader's warnings, what it read: `Read 14 teachers, 6 classes, 180 periods.`"""


class Caveat(Remark):
    """Among a reader's warnings, what any verdict rests on. It is shown beside the verdict."""


class InexpressibleError(Exception):
    """The format has no constraint that means what a rule does."""


class UnmodelledError(Exception):
    """Folga has no rule that means what a constraint does."""


def line(number: int) -> str:
    return tr("line {n}", n=number)


def refusal(cause: str, place: str = "") -> InputError:
    return InputError(Fault(cause, place=place))


def refuse_huge(counts: Mapping[str, int]) -> None:
    """Before anything is built, so that a huge school is refused at once."""
    for cause in count_problems(counts):
        raise refusal(cause)


class Faults:
    """Collects faults while a reader goes on, and stops it once there are plenty."""

    def __init__(self) -> None:
        self.found: dict[Fault, None] = {}
        self._left = 10 * MOST_FAULTS

    def add(self, cause: str, place: str = "") -> None:
        self._left -= 1
        if len(self.found) >= MOST_FAULTS or self._left < 0:
            raise _PlentyError(*self.found, Fault(tr("There may be more faults after these.")))
        self.found[Fault(cause, place=place)] = None

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Skip the rest of the block on an `InputError`, and keep its faults."""
        try:
            yield
        except _PlentyError:
            raise
        except InputError as error:
            for fault in error.faults:
                self.add(fault.cause, fault.place or place)

    def check(self) -> None:
        if self.found:
            raise InputError(*self.found)


class _PlentyError(InputError):
    """Ends the reading, through any number of `Faults.at`."""
