"""Granting as many requests as can be; among as many, spread most evenly over the staff."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.year import GRANTING, try_seconds
from core.check.checker import check_timetable
from core.i18n import tr, trn
from core.rules import Rule
from core.rules.in_force import hard_rules, wishes
from core.rules.view import View
from core.school import School, Timetable
from core.search.effort import Effort, Progress
from core.search.size import is_too_large
from relax.answers import Conflict
from relax.conflicts.oracle import Proof, Witness
from relax.solving.moves import staying
from relax.verdict import Refuted
from relax.year.requests.standing import asker, granting, is_granted, not_granted, requests
from relax.year.what_if import conflicts, improved, verdict


class Granted(NamedTuple):
    """The requests granted, out of `asked`, and a checked timetable that keeps them."""

    ids: frozenset[str]
    asked: int
    timetable: Timetable
    most: bool = False
    """Whether it is proved that no more fit beside those granted before."""

    @classmethod
    def of(cls, school: School, most: bool = False) -> "Granted":
        asked = requests(school)
        ids = frozenset(rule.id for rule in asked if is_granted(rule))
        return cls(ids, len(asked), school.timetable, most or len(ids) == len(asked))

    def applied(self, school: School) -> School:
        differing = [r for r in requests(school) if is_granted(r) != (r.id in self.ids)]
        school = granting(school, filter(is_granted, differing), False)
        school = granting(school, (rule for rule in differing if rule.id in self.ids))
        return replace(school, timetable=self.timetable)

    @property
    def text(self) -> str:
        k, n = len(self.ids), self.asked
        text = trn("Granted {k} of {n} request.", "Granted {k} of {n} requests.", n, k=k)
        return f"{text} {tr('No more can be.')}" if self.most and k < n else text


def grant(school: School, effort: Effort) -> Iterator[Progress | Granted | Conflict]:
    """Ever more requests granted; or a conflict, if the school is impossible with none.

    What was granted before stays so, unless the school is impossible with it.
    """
    origin, outcome = school.timetable, (yield from verdict(school, effort))
    if isinstance(outcome, Proof | Refuted):
        school = granting(school, filter(is_granted, requests(school)), False)
        outcome = yield from verdict(school, effort)
    if isinstance(outcome, Proof | Refuted):
        yield from conflicts(school, outcome, effort)
    if not isinstance(outcome, Witness):
        return
    yield (best := Granted.of(replace(school, timetable=outcome.timetable)))
    for stage in (_together, _one_by_one):
        if not best.most:
            for event in stage(best.applied(school), effort):
                best = event if isinstance(event, Granted) else best
                yield event
    if set(origin) != set(best.timetable):
        yield Progress(tr("Lowering the cost of unmet wishes"))
        school = best.applied(school)
        wanted = [*wishes(school), *staying(school, origin)]
        for better in improved(school, wanted, best.timetable, effort):
            yield best._replace(timetable=better.timetable)


def _together(school: School, effort: Effort) -> Iterator[Progress | Granted]:
    from core.search.improve import briefly  # The UI starts without numpy.
    from core.search.optimise.anytime import optimise
    from relax.year.requests.fairness import as_wishes, fair_goal

    waiting, start, hard = not_granted(school), school.timetable, hard_rules(school)
    everything, small = granting(school, waiting), len(school.taught) <= SMALL_SCHOOL
    yield Progress(tr("Granting as many requests as possible"))
    if small:
        outcome = yield from verdict(everything, effort.share(try_seconds(len(school.taught))[0]))
        if isinstance(outcome, Witness):
            yield Granted.of(replace(everything, timetable=outcome.timetable))
            return
    for timetable in () if small else briefly(school, hard, as_wishes(waiting), start, effort):
        if granted := _with_those_kept(school, waiting, timetable):
            yield (best := Granted.of(granted))
            if best.most:
                return
            start = timetable
    if is_too_large(school, hard, waiting):
        return
    goal, price = fair_goal(school, waiting)
    # An unavailable period is no gap, so granting one may loosen rules that the goal took as fixed.
    exact = all(rule.bounds(school) == rule.bounds(everything) for rule in (*goal.hard, *waiting))
    for found in optimise(goal, start, effort.part(1 / 2).share(GRANTING), small):
        if granted := _with_those_kept(school, waiting, found.timetable):
            yield Granted.of(granted, exact and found.bound // price >= found.cost // price)


def _with_those_kept(school: School, waiting: list[Rule], timetable: Timetable) -> School | None:
    view = View(school, timetable)
    kept = granting(school, [rule for rule in waiting if not rule.violation(view)])
    return replace(kept, timetable=timetable) if check_timetable(kept, timetable).valid else None


def _one_by_one(school: School, effort: Effort) -> Iterator[Progress | Granted]:
    """Whoever has been granted least goes next."""
    waiting = not_granted(school)
    had = Counter(asker(school, rule) for rule in requests(school) if is_granted(rule))
    while waiting and effort.left:
        rule = min(waiting, key=lambda rule: had[asker(school, rule)])
        yield Progress(tr("Trying: {rule}", rule=rule.text(school)))
        trial = granting(school, [rule])
        outcome = yield from verdict(trial, effort.share(try_seconds(len(school.taught))[0]))
        waiting.remove(rule)
        if isinstance(outcome, Witness):
            had[asker(school, rule)] += 1
            yield Granted.of(school := replace(trial, timetable=outcome.timetable))
