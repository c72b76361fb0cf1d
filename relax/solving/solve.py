"""The job behind `folga solve`: a timetable, and then a fuller, cheaper or nearer one."""

import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal, NamedTuple

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.solving import HOPEFUL_TRY, LONG_LOAD, LONGEST_STAGE, TIE_BREAK
from core.check.checker import check_timetable
from core.i18n import later, tr, trn
from core.rules import Rule, Scope
from core.rules.in_force import hard_rules, wishes
from core.rules.load import Load
from core.rules.pieces import Split
from core.school import Priority, School, Timetable, words
from core.search.effort import Effort, Progress, Status
from core.search.portfolio import Best
from core.search.timetable import search
from relax.answers import Answer, Events
from relax.solving.moves import fitting, moves, same_rooms, staying
from relax.solving.partial import not_kept, placing, unplaced
from relax.solving.wishes import breakdown
from relax.verdict import decide

Engine = Literal["sat", "mip"]


class _Aim(NamedTuple):
    """Wishes to grant as far as possible, without giving up anything of an earlier aim."""

    name: Literal["lessons", "wishes", "moves", "rooms"]
    wishes: list[Rule]


_DOING = {
    "lessons": later("Placing as many lessons as possible"),
    "wishes": later("Lowering the cost of unmet wishes"),
    "moves": later("Moving as few lessons as possible"),
    "rooms": later("Keeping lessons in their rooms"),
}


def solve(
    school: School,
    effort: Effort,
    *,
    count: int = 1,
    optimize: bool = False,
    fair: bool = False,
    origin: Timetable | None = None,
    partial: bool = False,
    engine: Engine = "sat",
    nearest: bool = False,
    first: bool = False,
) -> Events:
    """The verdict, then ever better timetables, then others up to `count`.

    Placing lessons comes before the wishes, and the wishes, with `optimize`, before staying near
    `origin`: so a long run resumes from the timetable that it saved.
    """
    if nearest:
        from relax.solving.nearest import nearest_timetable

        found = yield from nearest_timetable(school, effort, origin or school.timetable)
        if found.status is not Status.FEASIBLE:
            return
        school = replace(school, timetable=found.timetable)
    job = _Job(school, effort, optimize or fair, origin, engine)
    job.answer = Answer(broken=() if nearest else None)
    yield from job.verdict(partial)
    plain = not (first or job.optimize or origin is not None or count > 1 or engine == "mip")
    if plain and job.answer.cost:
        yield from job.polish()
    if job.answer.timetables and fair:
        yield from job.level()
    elif job.answer.timetables or partial:
        yield from job.improve(count)
    if count > 1 and job.answer.status in (Status.FEASIBLE, Status.OPTIMAL):
        yield from job.vary(count)


@dataclass
class _Job:
    school: School
    effort: Effort
    optimize: bool
    origin: Timetable | None
    engine: Engine
    answer: Answer = Answer()

    def verdict(self, partial: bool) -> Events:
        effort = self.effort
        if partial:
            effort = effort.part(1 / 2).share(LONGEST_STAGE)
        for event in self._decide(effort):
            if isinstance(event, Answer):
                self.answer = replace(event, broken=self.answer.broken)
                event = self._tell(event.timetable) if event.timetables else event
            yield event

    def _decide(self, effort: Effort) -> Events:
        school, hard = self.school, hard_rules(self.school)
        if self.engine == "mip":
            from core.search.optimise import mip

            yield Progress(tr("Solving the integer program"))
            status, timetable = mip.search(school, hard, effort)
            yield Answer(status, (timetable,) if status is Status.FEASIBLE else ())
            if status is Status.INFEASIBLE:
                # HiGHS gives no reason, so the usual search is asked for one.
                told = decide(school, effort)
                yield from (event for event in told if event != Answer())
            return
        near = fitting(school, self.origin or school.timetable)
        if not near and (hopes := _hopes(school)):
            near = search(school, [*hard, *hopes], effort, conflicts=HOPEFUL_TRY).timetable
        yield from decide(school, effort, near)

    def polish(self) -> Events:
        """A short while on the wishes, so that a plain timetable is one that a school would use."""
        from core.search.improve import briefly

        yield Progress(tr(_DOING["wishes"]))
        school, start, began = self.school, self.answer.timetable, time.monotonic()
        for timetable in briefly(school, hard_rules(school), wishes(school), start, self.effort):
            yield self._tell(timetable)
        note = tr("{seconds} s went into the wishes.", seconds=f"{time.monotonic() - began:.1f}")
        yield replace(self.answer, notes=(*self.answer.notes, note))

    def improve(self, count: int) -> Events:
        hard, aims = hard_rules(self.school), self._aims()
        if not self.answer.timetables:
            hard, lessons = placing(self.school)
            aims.insert(0, _Aim("lessons", lessons))
            self.answer = replace(self.answer, unplaced=())
            yield self._tell(())
        effort = self.effort.part(1 / 2) if count > 1 else self.effort
        earlier: list[Rule] = []
        for aim in aims:
            # Each earlier aim outweighs all that this one can still gain.
            factor = 1 + self._cost(aim.wishes)
            earlier = [replace(wish, weight=wish.weight * factor) for wish in earlier]
            if not (yield from self._pursue(aim, hard, earlier, effort)):
                return
            earlier += aim.wishes

    def _aims(self) -> list[_Aim]:
        aims = [_Aim("wishes", wishes(self.school))] if self.optimize else []
        if self.origin is not None:
            aims.append(_Aim("moves", staying(self.school, self.origin)))
            aims.append(_Aim("rooms", same_rooms(self.school, self.origin)))
        return aims

    def _pursue(
        self, aim: _Aim, hard: list[Rule], earlier: list[Rule], effort: Effort
    ) -> Generator[Progress | Answer, None, bool]:
        """Returns whether the aim is shown to be met as well as it can be."""
        steps: Iterator[tuple[Timetable, int]] = iter([(self.answer.timetable, 0)])
        if self._cost(aim.wishes) and effort.left:
            yield Progress(tr(_DOING[aim.name]))
            if aim.name == "rooms" or (aim.name == "moves" and self.optimize):
                effort = effort.share(TIE_BREAK)
            paid = self._cost(earlier)
            to_prove = aim.name != "wishes" and len(self.school.taught) <= SMALL_SCHOOL
            bests = self._improving(hard, earlier + aim.wishes, effort, to_prove)
            steps = ((best.timetable, max(0, best.bound - paid)) for best in bests)
        proved = False
        for timetable, bound in steps:
            proved = bound >= check_timetable(self.school, timetable, aim.wishes).cost
            if aim.name == "wishes" and not earlier:
                self.answer = replace(self.answer, bound=bound)
            elif aim.name == "lessons" or (aim.name == "moves" and self.answer.unplaced is None):
                self.answer = replace(self.answer, proved=proved)
            yield self._tell(timetable)
            if proved:
                break
        return proved

    def level(self) -> Events:
        from core.search.optimise import anytime, mip
        from relax.solving.fairness import fairest

        yield Progress(tr("Lowering the cost to the worst-off teacher"))
        optimise = mip.optimise if self.engine == "mip" else anytime.optimise
        for fair in fairest(self.school, self.answer.timetable, self.effort, optimise):
            notes = _fairness(self.school, fair.timetable, fair.proved)
            self.answer = replace(self.answer, bound=fair.bound, proved=fair.proved, notes=notes)
            yield self._tell(fair.timetable)

    def vary(self, count: int) -> Events:
        from relax.solving.alternatives import alternatives

        def others() -> Iterator[Timetable]:
            wished = wishes(self.school) if self.optimize else []
            if (yield from alternatives(self.school, self.answer.timetable, self.effort, wished)):
                note = trn(
                    "There is only {n} timetable.",
                    "There are only {n} different timetables.",
                    len(self.answer.timetables),
                )
                self.answer = replace(self.answer, notes=(*self.answer.notes, note))

        yield Progress(tr("Looking for different timetables"))
        for timetable in islice(others(), count - 1):
            self.answer = replace(self.answer, timetables=(*self.answer.timetables, timetable))
            yield self.answer
        yield self.answer

    def _improving(
        self, hard: list[Rule], wished: list[Rule], effort: Effort, to_prove: bool
    ) -> Iterator[Best]:
        from core.search.improve import improve
        from core.search.optimise.goal import Goal

        school, start = self.school, self.answer.timetable
        if self.engine == "mip":
            from core.search.optimise import mip

            return mip.optimise(Goal(school, hard, wished), start, effort, to_prove)
        return improve(school, hard, wished, start, effort, to_prove)

    def _cost(self, wished: list[Rule]) -> int:
        return check_timetable(self.school, self.answer.timetable, wished).cost if wished else 0

    def _tell(self, timetable: Timetable) -> Answer:
        """The answer with this timetable, and with all that follows from it."""
        school = self.school
        answer = self.answer = replace(self.answer, timetables=(timetable,))
        cost = self._cost(wishes(school))
        if self.optimize or self.origin is not None or wishes(school):
            answer = replace(answer, cost=cost)
        if self.optimize or self.origin is not None:
            answer = replace(answer, bound=min(answer.bound or 0, cost))
        if self.origin is not None:
            moved, remarks = moves(school, self.origin, timetable)
            answer = replace(answer, moved=moved, moves=remarks)
        if answer.unplaced is not None:
            left, notes = unplaced(school, timetable), not_kept(school, timetable)
            answer = replace(answer, unplaced=left, notes=notes)
        if answer.unplaced is None or check_timetable(school, timetable).valid:
            best = answer.bound == cost and (self.optimize or answer.proved)
            answer = replace(answer, status=Status.OPTIMAL if best else Status.FEASIBLE)
        self.answer = answer
        return answer


def _hopes(school: School) -> list[Rule]:
    """More rules for a first try: wished-for loads are given, and long loads come in doubles.

    A long load that may be cut anyhow has so many lessons to choose from that the search drowns.
    """
    loads = (wish for wish in wishes(school) if isinstance(wish, Load))
    hopes: list[Rule] = [replace(load, priority=Priority.REQUIRED) for load in loads]
    splits = [rule for rule in hard_rules(school) if isinstance(rule, Split)]
    limited = frozenset().union(*(rule.scope.match(school) for rule in splits))
    free = [course for course in school.taught.values() if course.pieces]
    free = [course for course in free if course.id not in limited]
    if any(course.load >= LONG_LOAD for course in free):
        hopes.append(Split(id="", scope=Scope(courses=tuple(c.id for c in free)), longest=2))
    return hopes


def _fairness(school: School, timetable: Timetable, proved: bool) -> tuple[str, ...]:
    costs = breakdown(school, timetable)
    if not costs.worst:
        return ()
    worst_off = (name for name, cost in costs.by_teacher if name and cost == costs.worst)
    message = later("Worst off, at a cost of {cost}: {names}.")
    if proved:
        message = later("Worst off, at a cost of {cost}: {names}. No timetable does better.")
    return (tr(message, cost=costs.worst, names=words.teacher_names(school, worst_off)),)
