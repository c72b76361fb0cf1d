"""The goal of granting: as many requests as can be, and then the most even spread."""

from collections import Counter, defaultdict
from dataclasses import replace
from functools import partial

from core.rules import Rule
from core.rules.in_force import hard_rules
from core.school import Priority, School
from core.search.optimise.goal import Goal, Soft
from relax.year.requests.standing import asker, requests


def as_wishes(waiting: list[Rule], price: int = 1) -> list[Rule]:
    wish = partial(replace, on=True, priority=Priority.WISH, weight=price, curve="step")
    return list(map(wish, waiting))


def fair_goal(school: School, waiting: list[Rule]) -> tuple[Goal, int]:
    """A refusal has one price, and costs a little more the less its teacher is left with.

    That price is given with the goal. It outweighs all the little more together.
    """
    asked = Counter(asker(school, rule) for rule in requests(school))
    most = max(asked.values())
    price = len(waiting) * most + 1
    goal, softs = Goal(school, hard_rules(school), as_wishes(waiting, price)), defaultdict(list)
    refused: dict[str, tuple[Rule, list[int]]] = {}
    for wish, soft in goal.priced:
        softs[wish].append(soft)
    for wish, own in softs.items():
        refused.setdefault(asker(school, wish), (wish, []))[1].append(goal.exceeds(own, 0))
    for teacher, (wish, lits) in refused.items():
        goal.priced.append((wish, Soft(lits, 0, most - asked[teacher] + 1, growth=1)))
    return goal, price
