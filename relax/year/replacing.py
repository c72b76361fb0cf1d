"""Replacing a teacher in mid-year."""

from dataclasses import replace

from core.edit.editing import delete, new_rule_id, put, rename, without_rules
from core.edit.staffing import staffed
from core.formats.faults import refusal
from core.formats.names import tidy
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.availability import KeptTo, Unavailable
from core.rules.days_off import DayOff, WorkingDays
from core.rules.in_force import hard_rules, singles, with_rule
from core.school import School, Times, words
from relax.repairs.handover import handed_over
from relax.year import versions
from relax.year.naming import teacher_named
from relax.year.what_if import Question

_PERSONAL = (Unavailable, DayOff, WorkingDays, KeptTo)
"""The kinds that say when a person can come. The others are about the post."""


def replacement(
    school: School, old: str, name: str, away: Times = ()
) -> tuple[Question, tuple[Rule, ...]]:
    """`name`, a newcomer or a colleague who is `away` then, takes all of `old`'s courses.

    Also gives the leaver's own rules that were in force. The version from before keeps them.
    """
    name, leaver = tidy(name), words.teacher_names(school, [old])
    new = teacher_named(school, name) or name
    if not name or new == old:
        raise refusal(tr("Give the name of whoever replaces {old}.", old=leaver))
    trial = versions.keep_unless_kept(school, tr("Before replacing {old}", old=leaver))
    dropped = _personal(school, old)
    for rule in dropped:  # A share of a rule for several becomes an entry of its own.
        trial = with_rule(trial, rule)
    trial = without_rules(trial, {rule.id for rule in dropped})
    trial = replace(
        trial,
        concessions=tuple(c for c in trial.concessions if c.rule.scope != Scope(teachers=(old,))),
        teacher_pain=tuple(pair for pair in trial.teacher_pain if pair[0] != old),
    )
    if new in school.teacher:
        own = [c for c in staffed(trial, trial.timetable).courses if old in c.teachers]
        trial = handed_over(put(trial, "course", own), {course.id for course in own}, old, new)
        trial = delete(trial, "teacher", [old])
    else:
        post = replace(school.teacher[old], id=new, name="", registration="", note="", extras=())
        trial = put(rename(trial, "teacher", old, new), "teacher", [replace(post, to_hire=False)])
    if away:
        rule_id, times = new_rule_id(trial, f"unavailable {new}"), school.week.in_order(away)
        trial = with_rule(trial, Unavailable(id=rule_id, scope=Scope(teachers=(new,)), times=times))
    text = tr("{new} replaces {old}", new=words.teacher_names(trial, [new]), old=leaver)
    theirs = (rule for rule in hard_rules(trial) if new in rule.scope.teachers_concerned(trial))
    return Question(text, trial, tuple(theirs)), tuple(rule for rule in dropped if rule.on)


def _personal(school: School, teacher: str) -> tuple[Rule, ...]:
    named = (entry for entry in school.rules if teacher in entry.scope.teachers)
    rules = (rule for entry in named for rule in singles(entry, school))
    own = (rule for rule in rules if rule.scope == Scope(teachers=(teacher,)))
    return tuple(rule for rule in own if rule.request or isinstance(rule, _PERSONAL))
