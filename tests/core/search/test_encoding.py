"""Counts as clauses, against their meaning."""

import random

import pytest

from core.logic.formula import FALSE, TRUE, Bunch, Count, Formula
from core.search.sat.solver import Sat


def random_formula(rng):
    """Bunches over three days, some gates, and some variables of no day."""
    formula, lits = Formula(), []
    for _ in range(rng.randint(1, 6)):
        members = tuple(formula.variable() for _ in range(rng.randint(1, 9)))
        bunch = Bunch(members, rng.randrange(3), rng.choice([1, 1, 2, 9]))
        formula.bunch_of.update(dict.fromkeys(members, bunch))
        formula.counts.append(Count(members, 0, bunch.most))
        lits += members
    lits += [formula.variable() for _ in range(rng.randint(1, 9))]
    return formula, lits, [formula.any(rng.sample(lits, 2)) for _ in range(4)]


def random_count(rng, pool):
    share, sign = rng.random(), rng.choice([1, 1, 1, -1, None])
    lits = [
        lit
        for var in pool
        if rng.random() < share
        for lit in [var * (sign or rng.choice([1, -1]))] * rng.choice([1, 1, 1, 1, 2, 3])
    ]
    low = rng.choice([0, 1, rng.randint(0, len(lits) + 1)])
    return Count(lits, low, rng.choice([1, low, low + 1, low + 4, len(lits)]))


def random_values(rng, formula, variables):
    share = rng.random()
    true = {var for var in variables if rng.random() < share} | {TRUE}
    for bunch in dict.fromkeys(formula.bunch_of.values()):
        chosen = [lit for lit in bunch.lits if lit in true]
        true -= set(rng.sample(chosen, max(0, len(chosen) - bunch.most)))
    for var, lits, _ in formula.gates:
        if any((abs(lit) in true) == (lit > 0) for lit in lits):
            true.add(var)
    return true


@pytest.mark.parametrize("guarded", [False, True])
def test_a_count_allows_exactly_what_it_says(guarded):
    verdicts = []
    for seed in range(400):
        rng = random.Random(seed)
        formula, variables, gates = random_formula(rng)
        sat, pool = Sat(formula), [*variables, *gates, TRUE, FALSE]
        # The other counts are switched off, but leave counters to be shared.
        others = [-sat.guard([random_count(rng, pool)]) for _ in range(2)]
        count = random_count(rng, pool)
        if guarded:
            others.append(sat.guard([count]))
        else:
            sat.require([count])
        for _ in range(12):
            true = random_values(rng, formula, variables)
            total = sum((abs(lit) in true) == (lit > 0) for lit in count.lits)
            outcome = sat.solve([*others, *(var if var in true else -var for var in variables)])
            verdicts.append(count.least <= total <= count.most)
            assert (outcome.true is not None) == verdicts[-1], (seed, count)
    assert min(verdicts.count(True), verdicts.count(False)) > 500


@pytest.mark.parametrize("most", [1, 2])
def test_a_bunch_keeps_the_limit_that_its_counter_relies_on(most):
    formula = Formula()
    lits = tuple(formula.variable() for _ in range(12))
    formula.bunch_of.update(dict.fromkeys(lits, Bunch(lits, 0, most)))
    formula.counts.append(Count(lits, 0, most))
    sat = Sat(formula)
    assert sat.solve(lits[-most:]).true
    assert sat.solve([lits[0], *lits[-most:]]).core
