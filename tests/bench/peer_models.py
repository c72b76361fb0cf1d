"""A deck for OR-Tools CP-SAT and for CPMpy. It runs in the peers' environment, without Folga.

Usage: peer_models.py solve SCHOOL.json, or peer_models.py mus SCHOOL.json SOLVER.
The model is the usual one: a Boolean for each course and period, and linear constraints.
"""

import json
import sys
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

DAYS = [range(first, first + 5) for first in range(0, 25, 5)]


def constraints(school, boolean):
    """What always holds, and a list of constraints for each rule."""
    taught = {name: [boolean() for _ in range(25)] for name in school["courses"]}
    attended = defaultdict(list)
    for name, (teacher, group, _) in school["courses"].items():
        attended["teacher", teacher].append(taught[name])
        attended["class", group].append(taught[name])
    hard = [sum(slot) <= 1 for rows in attended.values() for slot in zip(*rows, strict=True)]
    rules = [
        list(_rule(rule, [taught[name] for name in rule["courses"]], boolean))
        for rule in school["rules"]
        if rule["courses"]
    ]
    return hard, [rule for rule in rules if rule], attended


def _rule(rule, rows, boolean):
    x = rows[0]
    match rule["kind"]:
        case "load":
            yield sum(x) == rule["periods"]
        case "daily_limit":
            yield from (sum(x[slot] for slot in day) <= rule["most"] for day in DAYS)
        case "unbroken":
            for day in DAYS:
                for slot in day:
                    yield from (
                        x[slot] - x[slot + 1] + x[far] <= 1 for far in day if far > slot + 1
                    )
        case "blocks" if rule["most"] == 0:
            yield from (x[a] + x[b] <= 1 for day in DAYS for a, b in pairwise(day))
        case "blocks":
            doubles = [(boolean(), pair) for day in DAYS for pair in pairwise(day)]
            yield from (double <= x[slot] for double, pair in doubles for slot in pair)
            yield sum(double for double, _ in doubles) >= rule["least"]
        case "pin":
            yield x[rule["slot"]] == 1
        case "unavailable" | "day_off" if len(rule["options"]) == 1:
            yield sum(row[slot] for row in rows for slot in rule["options"][0]) == 0
        case "day_off":
            picks = [(boolean(), slots) for slots in rule["options"]]
            yield sum(pick for pick, _ in picks) >= 1
            for pick, slots in picks:
                yield from (pick + sum(row[slot] for row in rows) <= 1 for slot in slots)
        case other:
            raise ValueError(other)


def solve(school):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    hard, rules, attended = constraints(school, lambda: model.new_bool_var(""))
    for constraint in (*hard, *(each for rule in rules for each in rule)):
        model.add(constraint)
    # As a modeller would: a full class has a lesson in every period.
    loads = defaultdict(int)
    for _, group, load in school["courses"].values():
        loads[group] += load
    for group in (group for group, load in loads.items() if load == 25):
        for slot in zip(*attended["class", group], strict=True):
            model.add_exactly_one(slot)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    return {"status": solver.status_name(solver.solve(model)).lower()}


def mus(school, solver):
    import cpmpy
    from cpmpy.tools.explain import mus as shrink

    hard, rules, _ = constraints(school, cpmpy.boolvar)
    return {"rules": len(shrink([cpmpy.all(rule) for rule in rules], hard, solver=solver))}


if __name__ == "__main__":
    job, path, *more = sys.argv[1:]
    print(json.dumps({"solve": solve, "mus": mus}[job](json.loads(Path(path).read_text()), *more)))
