"""The timetable of every lesson that breaks the fewest required rules."""

from collections.abc import Generator
from dataclasses import replace

from core.check.checker import check_timetable
from core.rules.load import Load
from core.school import School, Timetable
from core.search.effort import Effort, Progress
from relax.answers import Answer, Change
from relax.repairs.ladders import Ladders
from relax.repairs.ranking import Ranking
from relax.repairs.rule_repairs import rule_repairs


def nearest_timetable(
    school: School, effort: Effort, near: Timetable
) -> Generator[Progress | Answer, None, Answer]:
    """Ever nearer timetables. The status stays that of the school as given."""
    answer = Answer()
    for event in rule_repairs(Ranking(Ladders(school, _keeps_loads, fewest=True)), effort, near):
        if isinstance(event, Answer):
            answer = Answer(event.status, event.timetables, event.conflicts, further=event.further)
            if event.repairs:
                best = event.repairs[0]
                answer = replace(answer, timetables=(best.timetable,), proved=best.optimal)
            if answer.timetables:
                answer = replace(answer, broken=check_timetable(school, answer.timetable).broken)
        yield answer if isinstance(event, Answer) else event
    return answer


def _keeps_loads(change: Change) -> bool:
    return not isinstance(change.rule, Load)
