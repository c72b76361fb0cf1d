"""The kinds of rule that a file or a form may name, found in the files of this package."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

from core.rules.rule import Rule

_USUAL = ("availability", "daily", "days_off", "spread")
"""Searched first, so that most schools load no other family."""


class _Kinds(Mapping[str, type[Rule]]):
    def __getitem__(self, name: str) -> type[Rule]:
        for family in map(_kinds_in, _families()):
            if name in family:
                return family[name]
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        return (name for family in _families() for name in _kinds_in(family))

    def __len__(self) -> int:
        return sum(1 for _ in self)


@cache
def _families() -> tuple[str, ...]:
    """Files and forms give a load as part of its course, so it is no kind of theirs."""
    files = (module.name for module in iter_modules([str(Path(__file__).parent)]))
    return (*_USUAL, *(name for name in files if name not in (*_USUAL, "load")))


@cache
def _kinds_in(family: str) -> dict[str, type[Rule]]:
    module = import_module(f"{__package__}.{family}")
    classes = (value for value in vars(module).values() if isinstance(value, type))
    own = (cls for cls in classes if cls.__module__ == module.__name__ and "kind" in vars(cls))
    return {cls.kind: cls for cls in own if issubclass(cls, Rule)}


KINDS: Mapping[str, type[Rule]] = _Kinds()
