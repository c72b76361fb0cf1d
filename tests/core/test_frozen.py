"""`frozen` classes behave as the standard library's frozen dataclasses do."""

import pickle
from dataclasses import FrozenInstanceError, astuple, dataclass, field, replace

import pytest

from core.frozen import frozen, frozen_by_name


@frozen
class Pair:
    one: int
    other: tuple = ()


def family(define):
    @define
    class Base:
        a: int
        b: int = field(default=2)

    @define
    class Derived(Base):
        c: int = 3

        def __post_init__(self):
            if self.c < 0:
                raise ValueError

    return Base, Derived


def behaviour(cls, placed, named):
    try:
        made = cls(*placed, **named)
    except (TypeError, ValueError) as error:
        return type(error)
    same, other = replace(made), replace(made, b=9)
    return repr(made), astuple(made), made == same, made == other, len({made, same, other})


@pytest.mark.parametrize("by_name", [False, True])
@pytest.mark.parametrize("placed", [(), (1,), (1, 5, 6), (1, 2, 3, 4)])
def test_as_a_dataclass(by_name, placed):
    ours = family(frozen_by_name if by_name else frozen)
    standard = family(dataclass(frozen=True, kw_only=by_name))
    for named in ({}, {"a": 7}, {"a": 7, "c": -1}, {"b": 0}, {"z": 0}):
        for one, other in zip(ours, standard, strict=True):
            assert behaviour(one, placed, named) == behaviour(other, placed, named)


def test_a_standard_frozen_dataclass_may_inherit_from_one():
    @dataclass(frozen=True)
    class Triple(Pair):
        third: int = 3

    assert astuple(Triple(1)) == (1, (), 3)


def test_frozen_picklable_and_unequal_across_classes():
    pair = Pair(1)
    assert pickle.loads(pickle.dumps(pair)) == pair != family(frozen)[0](1, ())
    with pytest.raises(FrozenInstanceError):
        pair.one = 2
    with pytest.raises(FrozenInstanceError):
        del pair.one
