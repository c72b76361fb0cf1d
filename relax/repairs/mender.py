"""The least painful repairs: the best one, then others that ask other people."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

from core.check.checker import check_timetable
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.view import View
from core.school import Priority, School, Timetable
from core.search.effort import Effort, Progress
from relax.answers import Answer, Change, Events, Repair
from relax.conflicts.oracle import SMALL_SCHOOL
from relax.repairs.changes import burdens, changed, changes_of, fitted
from relax.repairs.hitting_set import Plan
from relax.repairs.trials import Trial, Trials

_PAIN_UNIT = 1000
_CHANGE_UNIT = 10**8
_TRIES_SMALL, _TRIES_LARGE = 100, 50
_TIGHTENING_SECONDS = 8
_STEPS_OF_A_RUNG = 2


class Mender:
    """Searches the `allowed` changes to the rules that are not essential."""

    def __init__(
        self,
        school: School,
        effort: Effort,
        allowed: Callable[[Change], bool],
        fewest: bool = False,
        near: Timetable = (),
    ) -> None:
        self.school, self.effort, self.near = school, effort, near
        self.hopeless = False
        self._allowed, self._fewest, self._burdens = allowed, fewest, burdens(school)
        self._trials = Trials(school, self._ladder, self._cost, near)
        self._tries = _TRIES_SMALL if len(school.taught) <= SMALL_SCHOOL else _TRIES_LARGE
        self._found: list[Repair] = []
        self._bound: int | None = None
        """The rank that no repair is proved to beat."""

    def _ladder(self, rule: Rule) -> list[Change]:
        if rule.priority is Priority.ESSENTIAL:
            return []
        return [change for change in changes_of(self.school, rule) if self._allowed(change)]

    def _cost(self, change: Change) -> int:
        """Among equals, ask those who have given way least."""
        burden = min(9, sum(self._burdens[name] for name in change.teachers))
        return self._fewest * _CHANGE_UNIT + round(change.pain * _PAIN_UNIT) + burden + 1

    def _rank(self, plan: Plan) -> int:
        return len(plan) if self._fewest else sum(round(c.pain * _PAIN_UNIT) for c in plan)

    def run(self, answer: Answer, most: int) -> Events:
        """Add up to `most` repairs to `answer`, as they are found."""
        for conflict in answer.conflicts:
            self._trials.hitter.learn(conflict.rules)
        for event in self._search(answer, most):
            if isinstance(event, Progress):
                yield event
            elif isinstance(event, Repair):
                self._keep(event)
                best = self._found[:most]
                marked = (replace(r, optimal=self._is_optimal(r)) for r in best)
                yield replace(answer, repairs=tuple(marked))
            elif not self._found:
                yield replace(answer, leads=(event,))

    def _is_optimal(self, repair: Repair) -> bool:
        """A repair off the ladders may beat the bound; then nothing is known of either."""
        return self._rank(repair.changes) == self._rank(self._found[0].changes) == self._bound

    def _keep(self, repair: Repair) -> None:
        """Of two repairs that change the same rules, only the milder is worth listing."""
        ranked = sorted([*self._found, repair], key=lambda r: sum(map(self._cost, r.changes)))
        by_rules: dict[frozenset[str], Repair] = {}
        for each in ranked:
            by_rules.setdefault(frozenset(change.rule.id for change in each.changes), each)
        self._found = list(by_rules.values())

    def _search(self, answer: Answer, most: int) -> Iterator[Progress | Plan | Repair]:
        trials, effort = self._trials, self.effort
        yield from self._best(effort.share(effort.left / 4), self._tries)
        if not self._found and not trials.exhausted:
            yield from self._from_above(answer)
            if self._found:
                trials.near = self._found[0].timetable
                yield from self._best(effort.share(effort.left / 4), self._tries)
            else:
                yield from self._best(effort, None)
        elif self._found:
            yield from self._made_smaller(self._found[0])
        self.hopeless = trials.exhausted and not self._found
        for other_people in (True, False):
            while 0 < len(self._found) < most:
                taken = [repair.changes for repair in self._found]
                size = len(taken[0])
                repair = yield from trials.next(effort, self._tries, taken, other_people, size)
                if repair is None:
                    break
                yield repair

    def _best(self, effort: Effort, tries: int | None) -> Iterator[Progress | Plan | Repair]:
        if repair := (yield from self._trials.next(effort, tries)):
            self._proved(self._trials, repair)
            yield repair

    def _proved(self, trials: Trials, cheapest: Repair) -> None:
        rank = self._rank(cheapest.changes)
        if all(self._rank(plan) >= rank for plan in trials.doubts):
            self._bound = rank

    def _from_above(self, answer: Answer) -> Iterator[Progress | Plan | Repair]:
        """Drop whole rules, which takes few tries, and then give back all that can be."""

        def drops(rule: Rule) -> list[Change]:
            return [change for change in self._ladder(rule) if change.action == "drop"]

        trials = Trials(self.school, drops, self._cost, self.near)
        for conflict in answer.conflicts:
            trials.hitter.learn(conflict.rules)
        repair = yield from _without_leads(trials.next(self.effort.share(self.effort.left * 0.8)))
        if repair:
            if self._fewest:
                self._proved(trials, repair)  # No change to a rule does more than dropping it.
            yield self._fitted(repair, repair.timetable)
            yield from self._among_its_rules(repair)
            yield from self._made_smaller(self._found[0])

    def _among_its_rules(self, drops: Repair) -> Iterator[Progress | Repair]:
        """The cheapest rungs of the dropped rules alone, sought from the timetable in hand."""
        chosen = {change.rule.id for change in drops.changes}

        def rungs(rule: Rule) -> list[Change]:
            return self._ladder(rule) if rule.id in chosen else []

        trials = Trials(self.school, rungs, self._cost, drops.timetable)
        trial = trials.next(self.effort.share(self.effort.left / 3), self._tries, size=len(chosen))
        if repair := (yield from _without_leads(trial)):
            yield repair

    def _made_smaller(self, repair: Repair) -> Iterator[Progress | Repair]:
        """A rule may need more steps than any one rung takes, and still far fewer than it gave."""
        if any(_gives_much(change) for change in repair.changes):
            yield Progress(tr("Making the changes smaller"))
            yield from (self._fitted(repair, better) for better in self._tightened(repair))

    def _tightened(self, repair: Repair) -> Iterator[Timetable]:
        """Timetables that miss the changed rules by less and less."""
        from core.search.optimise.anytime import optimise
        from core.search.optimise.goal import Goal

        chosen = {change.rule.id for change in repair.changes}
        hard = [rule for rule in hard_rules(self.school) if rule.id not in chosen]
        wishes = [replace(c.rule, priority=Priority.WISH, weight=1) for c in repair.changes]
        effort = self.effort.share(min(_TIGHTENING_SECONDS, self.effort.left / 2))
        goal = Goal(self.school, hard, wishes)
        return (best.timetable for best in optimise(goal, repair.timetable, effort))

    def _fitted(self, repair: Repair, timetable: Timetable) -> Repair:
        """The mildest changes that `timetable` needs, to the rules that `repair` changes."""
        view = View(self.school, timetable)
        broken = [change.rule for change in repair.changes if change.rule.deviation(view)]
        changes = tuple(filter(None, (fitted(rule, view, self._allowed) for rule in broken)))
        valid = check_timetable(changed(self.school, changes), timetable).valid
        return Repair(changes, timetable, False) if valid else repair


def _gives_much(change: Change) -> bool:
    given = (change.rule.extent or 0) - (change.new.extent or 0) * change.new.on
    return given > _STEPS_OF_A_RUNG


def _without_leads(trial: Trial) -> Generator[Progress, None, Repair | None]:
    """The plans of a side search are poorer leads than the one already shown."""
    while True:
        try:
            event = next(trial)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
        if isinstance(event, Progress):
            yield event
