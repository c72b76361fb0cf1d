"""Frozen dataclasses that are quick to define.

`dataclass(frozen=True)` compiles six methods anew for each class, which would be a quarter of every
command's start-up. These classes share five, and compile `__init__` only when it is first called.
"""

from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields, is_dataclass
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True)`, without `default_factory`."""
    _define(cls, by_name=False)
    return cls


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
def frozen_by_name(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, kw_only=True)`, without `default_factory`."""
    _define(cls, by_name=True)
    return cls


def _define(cls: Any, by_name: bool) -> None:
    cls.__doc__ = cls.__doc__ or cls.__name__  # Or `dataclass` would slowly write one.
    # A dataclass may only be frozen if its bases are, and must be then.
    dataclass(init=False, repr=False, eq=False, kw_only=by_name, frozen=is_dataclass(cls))(cls)
    cls.__dataclass_params__.frozen = True
    names = [each.name for each in fields(cls)]
    values = attrgetter(*names) if names else type

    def first_init(self: object, /, *placed: Any, **named: Any) -> None:
        cls.__init__ = _compiled_init(cls)
        cls.__init__(self, *placed, **named)

    methods = {
        "__init__": first_init,
        "__eq__": lambda self, other: type(other) is type(self) and values(self) == values(other),
        "__hash__": lambda self: hash(values(self)),
        "__repr__": _repr,
        "__setattr__": _refuse,
        "__delattr__": _refuse,
    }
    for name, method in methods.items():
        if name not in vars(cls):
            setattr(cls, name, method)


def _compiled_init(cls: Any) -> Any:
    """Written as source, as `dataclasses` does, so that Python itself binds the arguments."""
    defaults = {each.name: each.default for each in fields(cls)}
    named = [name for name in defaults if name not in cls.__match_args__]
    parameters = ", ".join(
        name if defaults.get(name, MISSING) is MISSING else f"{name}=defaults[{name!r}]"
        for name in ("self", *cls.__match_args__, *(["*", *named] if named else []))
    )
    body = [f"__set(self, {name!r}, {name})" for name in defaults] or ["pass"]
    if hasattr(cls, "__post_init__"):
        body.append("self.__post_init__()")
    scope: dict[str, Any] = {"defaults": defaults, "__set": object.__setattr__}
    exec(f"def __init__({parameters}): {'; '.join(body)}", scope)
    scope["__init__"].__qualname__ = f"{cls.__qualname__}.__init__"
    return scope["__init__"]


def _repr(self: Any) -> str:
    values = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self))
    return f"{type(self).__qualname__}({', '.join(values)})"


def _refuse(self: object, name: str, *_: object) -> None:
    raise FrozenInstanceError(f"cannot assign to field {name!r}")
