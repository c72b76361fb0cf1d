"""The week of FET's block planning: its periods are blocks of real time, its days are teachers."""

from collections import Counter
from collections.abc import Iterable

from core.frozen import frozen_by_name
from core.i18n import later, tr
from core.rules.bounds import Bound, Busy
from core.rules.rule import Rule, Step
from core.rules.view import View
from core.school import School


@frozen_by_name
class OncePerPeriod(Rule):
    kind = "once_per_period"
    title = later("Each period on one day only")
    usual_each = "class"
    only_forbids = True

    def sentence(self, school: School) -> str:
        message = later("{who} has at most one lesson in each period, over all days together")
        return tr(message, who=self.scope.describe(school))

    def lower(self, school: School) -> Iterable[Bound]:
        week = school.week
        periods = dict.fromkeys(time.period for time in week.times)
        columns = school.memo("periods", lambda: [week.periods_mask([p]) for p in periods])
        for courses in self.scope.groups(school):
            yield from (Busy(courses, column, 0, 1) for column in columns)

    def deviation(self, view: View) -> int:
        weeks = (view.busy(courses) for courses in self.scope.groups(view.school))
        counts = (Counter(view.week.times[slot].period for slot in busy) for busy in weeks)
        return sum(n - 1 for count in counts for n in count.values())

    def ladder(self, school: School) -> Iterable[Step]:
        return ()
