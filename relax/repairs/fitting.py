"""A timetable is a repair: each rule that it breaks gives just as much as it needs."""

from dataclasses import replace

from core.check.checker import check_timetable
from core.rules import Rule
from core.rules.in_force import hard_rules
from core.rules.view import View
from core.school import School, Timetable
from relax.answers import Change, Repair
from relax.repairs.changes import changed, further, worded
from relax.repairs.ladders import Ladders, Plan


def repair_of(ladders: Ladders, timetable: Timetable, made: Plan = ()) -> Repair | None:
    """The checked repair that `timetable` stands for, if the changes that it needs are allowed.

    It begins with the changes to courses that were `made` for that timetable.
    """
    ladders = ladders.after(made) if made else ladders
    school = mended = ladders.school
    changes: dict[str, Change] = {}
    originals = {rule.id: rule for rule in ladders.rules}
    if not check_timetable(school, timetable, ()).valid:
        return None
    # A rule may read others, as gaps read absences, so one change can call for another.
    while broken := _broken(mended, timetable):
        view = View(mended, timetable)
        for rule in broken:
            change = _fitted(ladders, originals[rule.id], view) if rule.id in originals else None
            if change is None or change == changes.get(rule.id):
                return None
            changes[rule.id] = change
        mended = changed(school, changes.values())
        timetable = tuple(lesson for lesson in timetable if lesson.course in mended.taught)
    needed = tuple(worded(school, change) for change in _needed(school, mended, changes, timetable))
    mended = mended if len(needed) == len(changes) else changed(school, needed)
    valid = check_timetable(mended, timetable).valid
    return Repair(made + needed, timetable, False) if valid else None


def _broken(school: School, timetable: Timetable) -> list[Rule]:
    view = View(school, timetable)
    return [rule for rule in hard_rules(school) if rule.violation(view)]


def _needed(
    school: School, mended: School, changes: dict[str, Change], timetable: Timetable
) -> list[Change]:
    """The changes, less those that others have made needless."""
    needed, view = list(changes.values()), View(mended, timetable)
    for change in changes.values():
        if not (change.new.kind == "load" or change.rule.violation(view)):
            fewer = [other for other in needed if other is not change]
            needed = needed if _broken(changed(school, fewer), timetable) else fewer
    return needed


def _fitted(ladders: Ladders, rule: Rule, view: View) -> Change | None:
    """The mildest change after which a timetable keeps the rule. It may take several rungs."""
    ladder = sorted(ladders.of(rule), key=lambda change: change.pain)
    best = next((c for c in ladder if not (c.new.on and c.new.violation(view))), None)
    rungs, missed = [change for change in ladder if change.action == "loosen"], rule.violation(view)
    while step := next((change for change in rungs if change.new.violation(view) < missed), None):
        if best and best.new.on and step.pain >= best.pain:
            break
        if not (missed := step.new.violation(view)):
            # However long, a loosening hurts no more than losing the rule.
            step = replace(step, pain=min(step.pain, best.pain)) if best else step
            return step if ladders.allowed(step) else best
        rungs = sorted(further(ladders.school, step), key=lambda change: change.pain)
    return best
