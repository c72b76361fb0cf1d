"""Frozen dataclasses that are quick to define.

`dataclass` compiles `__init__`, `__eq__`, `__hash__` and `__repr__` anew for each class. For fifty
kinds of rule, that would be a third of every command's start-up, so the kinds share one of each.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, dataclass, fields
from operator import attrgetter
from typing import Any, ClassVar, TypeVar, dataclass_transform


class Frozen:
    """The base of every class that is marked `frozen`."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]
    _defaults: ClassVar[dict[str, Any]]
    _needed: ClassVar[frozenset[str]]
    _values: ClassVar[Callable[[Any], tuple[Any, ...]]]

    def __init__(self, **given: Any) -> None:
        values = self._defaults | given
        if len(values) > len(self._defaults) or not given.keys() >= self._needed:
            wrong = given.keys() - self._defaults.keys() or self._needed - given.keys()
            raise TypeError(f"{type(self).__name__}: unknown or missing fields {sorted(wrong)}")
        vars(self).update(values)

    def __eq__(self, other: object) -> bool:
        values = type(self)._values
        return type(other) is type(self) and values(self) == values(other)

    def __hash__(self) -> int:
        return hash(type(self)._values(self))

    def __repr__(self) -> str:
        values = (f"{name}={getattr(self, name)!r}" for name in self._defaults)
        return f"{type(self).__name__}({', '.join(values)})"


F = TypeVar("F", bound=Frozen)


@dataclass_transform(frozen_default=True, kw_only_default=True)
def frozen(cls: type[F]) -> type[F]:
    """As `dataclass(frozen=True, kw_only=True)`."""
    dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)(cls)
    cls._defaults = {field.name: field.default for field in fields(cls)}
    cls._needed = frozenset(name for name, value in cls._defaults.items() if value is MISSING)
    cls._values = attrgetter(*cls._defaults)
    return cls
