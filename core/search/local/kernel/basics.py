"""How functions are compiled; random numbers; stacks and sets."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

from core.search.local.state import RANDOM, Ints, State

F = TypeVar("F", bound=Callable[..., Any])
OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}


def compiled(function: F) -> F:
    options: dict[str, Any] = OPTIONS | {
        "no_cpython_wrapper": True,
        "no_cfunc_wrapper": True,
        "forceinline": True,
    }
    return cast(F, njit(function, **options))


@compiled
def below(s: State, limit: int) -> int:
    """A random number from 0 up to `limit`, by xorshift (Marsaglia, 2003)."""
    x = s.numbers[RANDOM]
    x ^= x << 13
    x ^= (x >> 7) & 0x1FFFFFFFFFFFFFF
    x ^= x << 17
    s.numbers[RANDOM] = x
    return int(((x >> 16) & 0x7FFFFFFF) * limit >> 31)


@compiled
def chance(s: State, share: float) -> bool:
    return below(s, 1 << 20) < share * (1 << 20)


@compiled
def push(stack: Ints, item: int) -> None:
    stack[0] += 1
    stack[stack[0]] = item


@compiled
def keep_if(items: Ints, places: Ints, item: int, belongs: bool) -> None:
    """Add an item to a set, or remove it."""
    if belongs and not places[item]:
        push(items, item)
        places[item] = items[0]
    elif places[item] and not belongs:
        last = items[items[0]]
        items[places[item]], places[last] = last, places[item]
        items[0] -= 1
        places[item] = 0
