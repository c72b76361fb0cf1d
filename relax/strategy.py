"""The seven steps of da Mata (1989), section IV.4.3, as a state machine.

A `Strategy` is a state. Running it yields a `Finding`, whose options are the states that can
follow; the operator picks one. States are plain data, so they cross process boundaries.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple

from core.budgets.proofs import QUICK
from core.i18n import later, tr, trn
from core.rules import Rule
from core.rules.in_force import hard_rules, in_force, wishes
from core.rules.load import Load
from core.school import Priority, School, Timetable
from core.search.effort import Effort, Progress, Status
from core.search.timetable import search
from relax.answers import Answer, Change, Repair
from relax.conflicts.oracle import Proof, counted
from relax.days_off import fixed_beforehand, made_free
from relax.reasons import conflicts_from
from relax.repairs.changes import apply_repair
from relax.repairs.fitting import repair_of
from relax.repairs.ladders import Ladders
from relax.repairs.plan import FLOW_KINDS, find_repairs
from relax.repairs.ranking import Ranking
from relax.repairs.rule_repairs import rule_repairs
from relax.solving.solve import solve
from relax.verdict import settle

_OFFERS = 5


class Stage(IntEnum):
    BASIC = 1
    FREE = 2
    QUICK = 3
    EXACT = 4
    EQUIPOTENT = 5
    IMPOSSIBLE = 6
    PREFERENCES = 7

    @property
    def label(self) -> str:
        return tr(_LABELS[self - 1])


_LABELS = (
    later("Keep what is truly needed"),
    later("Free what is fixed"),
    later("Search quickly"),
    later("Search exactly"),
    later("Try an equally good choice"),
    later("Impossible"),
    later("Bring the rest back"),
)


class Option(NamedTuple):
    text: str
    next: Strategy


class Finding(NamedTuple):
    """The first option is the default. With none, the walk ends without a timetable."""

    stage: Stage
    tried: str
    found: str
    answer: Answer | None = None
    options: tuple[Option, ...] = ()


Findings = Iterator[Progress | Finding]


@dataclass(frozen=True)
class Strategy:
    school: School
    stage: Stage = Stage.BASIC
    aside: frozenset[str] = frozenset()
    """The ids of the single rules that wait for step 7."""
    freed: bool = False
    fix_days_off: bool = False
    timetable: Timetable = ()
    """One for the configuration, once a search has found it."""
    done: bool = False
    """If so, `school` is mended, and holds its timetable and the log of concessions."""

    @classmethod
    def start(cls, school: School, fix_days_off: bool = False) -> Strategy:
        aside = (
            rule.id
            for rule in in_force(school)
            if not rule.hard
            or (isinstance(rule, FLOW_KINDS) and rule.priority is Priority.REQUIRED)
        )
        return cls(school, aside=frozenset(aside), fix_days_off=fix_days_off)

    def toggled(self, rule_id: str) -> Strategy:
        """Mark a required rule as truly needed, or as able to wait. Others stay as they are."""
        required = {r.id for r in in_force(self.school) if r.priority is Priority.REQUIRED}
        return replace(self, aside=self.aside ^ ({rule_id} & required))

    @property
    def configuration(self) -> list[Rule]:
        """The rules that steps 3 and 4 search under."""
        rules = [rule for rule in hard_rules(self.school) if rule.id not in self.aside]
        rules = made_free(rules) if self.freed else rules
        return fixed_beforehand(self.school, rules) if self.fix_days_off else rules

    def run(self, effort: Effort) -> Findings:
        steps = (
            self._keep_what_is_needed,
            self._free_what_is_fixed,
            self._search_quickly,
            self._search_exactly,
            self._choose_another,
            self._impossible,
            self._bring_the_rest_back,
        )
        return steps[self.stage - 1](effort)

    def _to(self, stage: Stage) -> Option:
        text = tr("Go to step {n}: {label}", n=int(stage), label=stage.label)
        return Option(text, replace(self, stage=stage))

    def _finding(
        self, tried: str, found: str, *options: Option, answer: Answer | None = None
    ) -> Finding:
        return Finding(self.stage, tried, found, answer, options)

    def _keep_what_is_needed(self, effort: Effort) -> Findings:
        kept, waiting = len(self.configuration), len(self.aside)
        found = tr(
            "Rules and loads kept: {kept}. Set aside until step 7: {n}.", kept=kept, n=waiting
        )
        options = [self._to(Stage.FREE)]
        only_wishes = frozenset(rule.id for rule in wishes(self.school))
        if self.aside != only_wishes:
            strict = replace(self, stage=Stage.FREE, aside=only_wishes)
            options.append(Option(tr("Every required rule is truly needed"), strict))
        yield self._finding(tr("Sorted what the school needs from what can wait."), found, *options)

    def _free_what_is_fixed(self, effort: Effort) -> Findings:
        rules = replace(self, fix_days_off=False).configuration
        count = sum(old != new for old, new in zip(rules, made_free(rules), strict=True))
        found = trn(
            "{n} fixed day off can be on any day for now.",
            "{n} fixed days off can be on any day for now.",
            count,
        )
        options = [replace(self, freed=True)._to(Stage.QUICK)]
        if count:
            options.append(Option(tr("Keep them fixed"), replace(self, stage=Stage.QUICK)))
        tried = tr("Looked for choices that are fixed but need not be.")
        yield self._finding(tried, found, *options)

    def _search_quickly(self, effort: Effort) -> Findings:
        rules, tried = self.configuration, tr("A short search, which may miss a timetable.")
        yield Progress(tr("Searching quickly"))
        if not counted(self.school, rules):
            found = search(self.school, rules, effort, self.school.timetable, 4 * QUICK)
            if found.status is Status.FEASIBLE:
                yield self._has_timetable(tried, found.timetable)
                return
        yield self._finding(tried, tr("It found no timetable."), self._to(Stage.EXACT))

    def _search_exactly(self, effort: Effort) -> Findings:
        tried = tr("A search that finds a timetable, or proves that there is none.")
        yield self._out_of_time(tried)
        outcome = yield from settle(self.school, self.configuration, effort, self.school.timetable)
        if isinstance(outcome, Proof):
            found = tr("This configuration has no timetable.")
            for conflict in conflicts_from(self.school, outcome, effort, patient=False):
                answer = Answer(Status.INFEASIBLE, conflicts=(conflict,))
                yield self._finding(tried, found, self._to(Stage.EQUIPOTENT), answer=answer)
        elif outcome:
            yield self._has_timetable(tried, outcome.timetable)

    def _choose_another(self, effort: Effort) -> Findings:
        tried = tr("Looked for moves that cost nobody anything.")
        if self.fix_days_off:
            found = tr("The free days off were fixed beforehand; other days may do.")
            yield self._finding(tried, found, replace(self, fix_days_off=False)._to(Stage.EXACT))
            return
        yield self._out_of_time(tried)
        # Only the rules of the basic configuration count, so the moves are sought among those.
        rules = tuple(rule for rule in self.configuration if not isinstance(rule, Load))
        basic = replace(self.school, rules=rules)
        why = tr("The rules that are truly needed left no timetable.")
        for event in rule_repairs(Ranking(Ladders(basic, _is_move), _OFFERS), effort):
            if isinstance(event, Progress):
                yield event
            elif event.repairs:
                options = (Option(_text(r.changes), self._moved(r, why)) for r in event.repairs)
                yield self._finding(tried, tr("These would do."), *options, answer=event)
            elif event.hopeless:
                yield self._finding(tried, tr("There is none."), self._to(Stage.IMPOSSIBLE))

    def _moved(self, repair: Repair, why: str) -> Strategy:
        return replace(self, school=apply_repair(self.school, repair, why), stage=Stage.EXACT)

    def _impossible(self, effort: Effort) -> Findings:
        tried = tr("Every equally good configuration fails.")
        found = tr("The school is impossible as it stands: something truly needed must give.")
        yield self._finding(tried, found)
        for event in find_repairs(self.school, effort, most=_OFFERS):
            if isinstance(event, Answer):
                yield self._finding(tried, found, *self._conceding(event), answer=event)
            else:
                yield event

    def _bring_the_rest_back(self, effort: Effort) -> Findings:
        if self.timetable != self.school.timetable or self.freed or self.aside:
            yield from self._required_first(effort)
        else:
            yield from self._then_wishes(effort)

    def _required_first(self, effort: Effort) -> Findings:
        tried = tr("Brought back every required rule, and the days off as they were asked for.")
        yield self._conceded_so_far(tried)
        for event in find_repairs(
            self.school, effort, most=_OFFERS, near=self.timetable, allowed=self._may_give
        ):
            if isinstance(event, Progress):
                yield event
            elif event.status is Status.FEASIBLE:
                school = replace(self.school, timetable=event.timetable)
                yield from _mended(school)._then_wishes(effort)
            elif event.repairs:
                found = tr("Not all of them can come back. Each of these is a way out.")
                yield self._finding(tried, found, *self._conceding(event), answer=event)

    def _may_give(self, change: Change) -> bool:
        return change.rule.id in self.aside or (self.freed and change.action == "move")

    def _conceded_so_far(self, tried: str) -> Finding:
        """What the timetable in hand would cost, in case time runs out before a better one."""
        repair = repair_of(Ladders(self.school), self.timetable)
        answer = Answer(Status.UNKNOWN, repairs=(repair,) if repair else ())
        found = tr("Time ran out. The timetable in hand needs these concessions.")
        return self._finding(tried, found, *self._conceding(answer), answer=answer)

    def _then_wishes(self, effort: Effort) -> Findings:
        tried = tr("Every required rule holds; the wishes were weighed.")
        origin = replace(self.school, timetable=self.timetable)
        for event in solve(origin, effort, optimize=True):
            if isinstance(event, Progress):
                yield event
            elif event.timetables:
                found = tr("Unmet wishes cost {cost}.", cost=event.cost)
                school = replace(self.school, timetable=event.timetable)
                finish = Option(tr("Keep this timetable"), replace(self, school=school, done=True))
                found = found if event.cost else tr("Nothing is left unmet.")
                yield self._finding(tried, found, finish, answer=event)

    def _conceding(self, answer: Answer) -> Iterator[Option]:
        why = " ".join(conflict.reason.summary for conflict in answer.conflicts)
        for repair in answer.repairs:
            state = _mended(apply_repair(self.school, repair, why))
            state = replace(state, done=not wishes(state.school))
            yield Option(_text(repair.changes) or tr("Keep this timetable"), state)

    def _has_timetable(self, tried: str, timetable: Timetable) -> Finding:
        option = replace(self, timetable=timetable)._to(Stage.PREFERENCES)
        return self._finding(tried, tr("It found a timetable for what is truly needed."), option)

    def _out_of_time(self, tried: str) -> Finding:
        again = Option(tr("Search again"), self)
        return self._finding(tried, tr("Time ran out."), again, answer=Answer())


def _mended(school: School) -> Strategy:
    return Strategy(school, Stage.PREFERENCES, timetable=school.timetable)


def _is_move(change: Change) -> bool:
    return change.action == "move"


def _text(changes: Iterable[Change]) -> str:
    return "; ".join(change.text for change in changes)
