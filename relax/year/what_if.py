"""Questions that leave the school as it is: "can she have Friday off?"."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

from core.budgets.proofs import SMALL_SCHOOL
from core.budgets.year import try_seconds
from core.check.checker import check_timetable
from core.edit.editing import new_rule_id
from core.i18n import tr, trn
from core.proofs import Depth
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules, singles, with_rule
from core.school import Priority, Remark, School, Time, Timetable, Who
from core.search.effort import Effort, Progress, Status
from relax.answers import Conflict
from relax.conflicts.oracle import Proof, Witness, counted
from relax.conflicts.refuting import blame
from relax.reasons import conflicts_from
from relax.solving.moves import fitting, moves, same_rooms, staying
from relax.verdict import Outcome, Refuted, settle
from relax.year.effects import Effect, effects

if TYPE_CHECKING:
    from core.search.portfolio import Best


class Question(NamedTuple):
    """`school` is the school as it would be; `rules`, what it would have to keep that is new."""

    text: str
    school: School
    rules: tuple[Rule, ...] = ()

    def adopted(self, reply: "Reply") -> School:
        return replace(self.school, timetable=reply.timetable) if reply.yes else self.school


class Reply(NamedTuple):
    """After a yes, `timetable` has passed the checker on the question's school."""

    status: Status = Status.UNKNOWN
    timetable: Timetable = ()
    moved: int | None = None
    """None if there was no timetable to move from."""
    moves: tuple[Remark, ...] = ()
    fewest: bool = False
    """Whether it is proved that no timetable moves fewer lessons."""
    effects: tuple[Effect, ...] = ()
    conflict: Conflict | None = None
    anyway: bool = False
    """Whether the conflict is there without what was asked."""

    @property
    def yes(self) -> bool:
        return self.status is Status.FEASIBLE

    @property
    def no(self) -> bool:
        return self.status is Status.INFEASIBLE

    @property
    def headline(self) -> str:
        if self.no:
            return tr("No: the school is impossible either way.") if self.anyway else tr("No.")
        if not self.yes:
            return tr("Undecided: neither a timetable nor a reason was found in time.")
        if self.moved is None:
            return tr("Yes.")
        if not self.moved:
            return tr("Yes, and no lesson moves.")
        text = trn("Yes, if {n} lesson moves.", "Yes, if {n} lessons move.", self.moved)
        return f"{text} {tr('No timetable moves fewer.')}" if self.fewest else text


def adding(school: School, *rules: Rule) -> Question:
    """What if these rules had to hold? Each takes the place of any rule with its identifier."""
    hard = (r if r.hard else replace(r, priority=Priority.REQUIRED) for r in rules)
    asked = tuple(replace(rule, on=True) for rule in hard)
    text, trial = "; ".join(r.text(school) for r in asked), reduce(with_rule, asked, school)
    return Question(text, trial, tuple(one for rule in asked for one in singles(rule, school)))


def about_rules(school: School, *rules: Rule) -> Question:
    """What if rules in force were switched off, or any others had to hold?"""
    if not all(rule.on and rule.hard for rule in rules):
        return adding(school, *rules)
    trial = reduce(with_rule, (replace(rule, on=False) for rule in rules), school)
    return Question("; ".join(rule.drop_text(school) for rule in rules), trial)


def about_times(school: School, who: Who, times: Sequence[Time]) -> Question:
    """What if a teacher or a class had no lessons then?"""
    week = school.week
    scope = Scope(teachers=(who.id,)) if who.kind == "teacher" else Scope(classes=(who.id,))
    if week.mask(times) in week.day_masks:
        name = new_rule_id(school, f"day off {who.id}")
        return adding(school, as_asked(school, DayOff(id=name, scope=scope, days=(times[0].day,))))
    name = new_rule_id(school, f"unavailable {who.id}")
    return adding(school, Unavailable(id=name, scope=scope, times=week.in_order(times)))


def as_asked(school: School, rule: Rule) -> Rule:
    """An extra day off must differ from every other, but a day that is asked for may be that one.

    So for someone who has an extra day, the day is asked for as unavailable periods.
    """
    if not isinstance(rule, DayOff) or not any(other.extra for other in rule.siblings(school)):
        return rule
    had = {other.days[0] for other in rule.siblings(school) if other.fixed}
    days = [day for day in rule.days if rule.fixed or day in had][:1]
    times = tuple(time for time in school.week.times if time.day in days)
    return Unavailable(id=rule.id, scope=rule.scope, times=times) if times else rule


def about_day(school: School, who: Who, day: str) -> Question:
    return about_times(school, who, [time for time in school.week.times if time.day == day])


def instead(school: School, question: Question) -> Question | None:
    """For a day off that cannot be added: what if it took the place of the one that they have?"""
    match question.rules:
        case (DayOff(fixed=True) as asked,):
            own = [r for r in school.rules if isinstance(r, DayOff) and r.scope == asked.scope]
            own = [r for r in own if r.on and r.fixed and r.priority is Priority.REQUIRED]
            if len(own) == 1 and own[0].days != asked.days:
                moved = replace(own[0], days=asked.days, open=())
                return adding(school, moved)._replace(text=own[0].change_text(moved, school))
    return None


def verdict(school: School, effort: Effort) -> Generator[Progress, None, Outcome | Refuted]:
    """As `settle` from the school's timetable, but with no wait for the rules to blame."""
    near = fitting(school, school.timetable)
    if near and len(school.taught) > SMALL_SCHOOL and (found := _mended(school, near, effort)):
        return found
    steps = settle(school, hard_rules(school), effort, near)
    try:
        while not isinstance(step := next(steps), Refuted):
            yield step
    except StopIteration as end:
        return end.value  # type: ignore[no-any-return]
    return step


def conflicts(school: School, refuted: Proof | Refuted, effort: Effort) -> Iterator[Conflict]:
    """Ever smaller ones, after a verdict of impossible."""
    proof = refuted if isinstance(refuted, Proof) else blame(school, hard_rules(school), effort)
    return conflicts_from(school, proof, effort, patient=False)


def _mended(school: School, near: Timetable, effort: Effort) -> Outcome:
    """A brief local search that pays for each move. SAT's first timetable moves half the school."""
    from core.search.improve import briefly
    from core.search.local.machine_code import is_compiled

    rules = hard_rules(school)
    if check_timetable(school, near, rules).valid:
        return Witness(near)
    if proofs := counted(school, rules, Depth.SUMS):
        return proofs[0]
    if effort.jobs == 1 or not is_compiled():
        return None
    return next(map(Witness, briefly(school, rules, staying(school, near), near, effort)), None)


def what_if(school: School, effort: Effort, question: Question) -> Iterator[Progress | Reply]:
    """The answer; then with fewer moves, or with a shorter reason. The last reply stands."""
    trial = question.school
    outcome = yield from verdict(trial, effort)
    if isinstance(outcome, Refuted):
        yield from (Reply(Status.INFEASIBLE), outcome)
    if isinstance(outcome, Proof | Refuted):
        for conflict in conflicts(trial, outcome, effort):
            anyway = {rule.id for rule in question.rules}.isdisjoint(r.id for r in conflict.rules)
            yield Reply(Status.INFEASIBLE, conflict=conflict, anyway=anyway)
    elif isinstance(outcome, Witness):
        yield (reply := yes(school, question, outcome.timetable))
        if reply.moved:
            yield Progress(tr("Moving as few lessons as possible"))
            for timetable, proved in _nearer(trial, outcome.timetable, effort):
                yield yes(school, question, timetable)._replace(fewest=proved)
    else:
        yield Reply()


def days_off(school: School, effort: Effort, who: Who) -> Iterator[tuple[str, Reply]]:
    """For each day, whether they could have it off too; the days with fewest lessons first."""
    own = about_day(school, who, school.week.days[0]).rules[0].scope.match(school)
    taught = [lesson.day for lesson in school.timetable if lesson.course in own]
    waiting = sorted(school.week.days, key=taught.count)
    for seconds in try_seconds(len(school.taught)):
        for day in tuple(waiting):
            events = what_if(school, effort.share(seconds), about_day(school, who, day))
            reply = next(event for event in events if isinstance(event, Reply))
            if reply.status is not Status.UNKNOWN:
                waiting.remove(day)
                yield day, reply
    yield from ((day, Reply()) for day in waiting)


def _nearer(school: School, start: Timetable, effort: Effort) -> Iterator[tuple[Timetable, bool]]:
    """Timetables ever nearer the school's own, and whether none moves fewer lessons."""
    rooms = [replace(wish, curve="step") for wish in same_rooms(school, school.timetable)]
    weight = len(rooms) + 1  # One move outweighs every change of room.
    stays = [replace(wish, weight=weight) for wish in staying(school, school.timetable)]
    for best in improved(school, stays + rooms, start, effort):
        yield best.timetable, best.bound // weight >= best.cost // weight


def improved(
    school: School, wishes: list[Rule], start: Timetable, effort: Effort
) -> Iterator["Best"]:
    """Timetables that meet more and more of `wishes`, for as long as a hard question may take."""
    from core.search.improve import improve  # It loads numpy, which a small school may not need.

    size = len(school.taught)
    share = effort.share(try_seconds(size)[1])
    return improve(school, hard_rules(school), wishes, start, share, size <= SMALL_SCHOOL)


def yes(school: School, question: Question, timetable: Timetable) -> Reply:
    """The reply that a checked timetable gives."""
    reply = Reply(Status.FEASIBLE, timetable)
    if not school.timetable:
        return reply
    moved = moves(question.school, question.school.timetable, timetable)
    touched = effects(school, question.adopted(reply))
    return reply._replace(moved=moved.count, moves=moved.remarks, effects=touched)
