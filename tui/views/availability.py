"""The grid on which a week is painted."""

from typing import Any, cast

from core.edit import painting
from core.edit.editing import LISTS, Kind
from core.edit.painting import BRUSHES, UNAVAILABLE
from core.i18n import and_list, later, tr
from core.rules.days_off import DayOff
from core.school import School, Time, Week, Who, words
from tui.forms.names import options
from tui.state.derived import as_entered
from tui.state.errors import CannotError
from tui.views.view import Listing
from tui.widgets.grid import NO_WEEK, Cell, WeekGrid
from tui.widgets.lines import Line
from tui.widgets.pane import Selection

_BRUSHES = {
    UNAVAILABLE: (later("unavailable"), "bad tint5"),
    "1": (later("cost 1, the best"), "soft"),
    "2": (later("cost 2"), "warn"),
    "3": (later("cost 3"), "warn tint6"),
    "M": (later("cost M, unwanted"), "bold warn tint2"),
}


class MemberList(Listing[str]):
    """The list beside the grid. Its items are identifiers."""

    def __init__(self, kind: Kind) -> None:
        super().__init__()
        self.kind = kind

    @property
    def who(self) -> Who | None:
        if self.current is None or self.kind in ("resource", "subject"):
            return None
        return Who(cast(Any, self.kind), self.current)

    def selection(self) -> Selection:
        return Selection(self.who)

    def name_of(self, item: str) -> str:
        return options(self.school, LISTS[self.kind])[item]

    def names(self) -> str:
        return and_list(map(self.name_of, self.chosen), 3)


class Availability(WeekGrid):
    """It shows the member at the list's cursor, and paints all that are marked."""

    context = ("availability", "moving")
    widths = (3, 12)

    def __init__(self, members: MemberList) -> None:
        super().__init__()
        self._members = members
        self.brush = UNAVAILABLE
        self._by_week: dict[str, dict[Time, painting.Paint]] = {}
        self._painted: dict[Time, painting.Paint] = {}

    @property
    def who(self) -> Who | None:
        return self._members.who

    def week(self) -> Week:
        return self.school.week if self.who else NO_WEEK

    def load(self) -> None:
        super().load()
        if who := self.who:
            school = as_entered(self.school)
            self._painted = painting.painted(school, who)
            weeks = school.real_weeks
            self._by_week = {w.only_week: painting.painted(w, who) for w in weeks if w.only_week}
            self.show_shift(painting.outside_shift(self.school, who))

    def caption(self) -> str:
        return tr("Availability") + (f" · {self._members.names()}" if self.who else "")

    def corner(self) -> Line:
        name, style = _BRUSHES[self.brush]
        return [(tr("brush: {name}", name=tr(name)), style.split(" tint")[0]), *super().corner()]

    def selection(self) -> Selection:
        time = self.time
        paints = [self._painted.get(time), *self._in_some_weeks(time).values()] if time else []
        return Selection(self.who, time, next((paint.rule for paint in paints if paint), None))

    def _in_some_weeks(self, time: Time) -> dict[str, painting.Paint]:
        return {week: paints[time] for week, paints in self._by_week.items() if time in paints}

    def hint(self) -> str:
        rule = self.selection().rule
        return rule.text(self.school) if rule else self.shade_hint()

    def time_cell(self, time: Time) -> Cell:
        paint = self._painted.get(time)
        if paint is None and (some := self._in_some_weeks(time)):
            sign = "✗" if any(each.rule.hard for each in some.values()) else "+"
            return Cell([f"({sign}{','.join(some)})"], "soft tint7")
        if paint is None:
            return Cell(["" if time in self.outside else "·"], "soft")
        mark = "!" if paint.rule.id in self.findings.in_conflict else ""
        if isinstance(paint.rule, DayOff):
            return Cell([tr("Off") + mark], "accent tint0" if paint.rule.hard else "warn")
        text = "✗" if paint.rule.hard else paint.brush or f"+{paint.rule.weight}"
        if not paint.own:
            return Cell([f"({text})"], "soft tint7")
        return Cell([text + mark], _BRUSHES[paint.brush or "2"][1])

    def _chosen(self) -> list[Who]:
        return [Who(cast(Any, self._members.kind), name) for name in self._members.chosen]

    def paint(self, times: list[Time]) -> None:
        school, chosen = self.school, self._chosen()
        if not times:
            raise CannotError(tr("This day has no such period."))
        entered = as_entered(school)
        paints = [painting.painted(entered, who).get(time) for who in chosen for time in times]
        clear = self.brush == "1" or all(p and p.own and p.brush == self.brush for p in paints)
        for who in chosen:
            school = painting.paint(school, who, times, "1" if clear else self.brush)
        what = tr("available") if clear else tr(_BRUSHES[self.brush][0])
        self._edit(school, what, times)

    def _edit(self, school: School, what: str, times: list[Time]) -> None:
        when = words.when(school.week, times)
        self.session.edit(school, f"{self._members.names()}: {what} {when}")

    def do_paint(self) -> None:
        chosen, time = self._chosen(), self.time
        if time and len(chosen) == 1 and self.brush == UNAVAILABLE:
            paint = self._painted.get(time)
            opened = painting.toggle_open(self.school, chosen[0], time)
            if opened and (paint is None or isinstance(paint.rule, DayOff)):
                return self._edit(opened, tr("available") if paint else tr("unavailable"), [time])
        return super().do_paint()

    def do_brush(self) -> None:
        self.brush = BRUSHES[(BRUSHES.index(self.brush) + 1) % len(BRUSHES)]

    def do_day_off(self) -> None:
        before = school = self.school
        if self._members.kind == "room":
            raise CannotError(tr("A room has no day off. Press d to close it for the day."))
        for who in self._chosen():
            school = painting.toggle_day_off(school, who, school.week.days[self.column])
        given = len(school.rules) >= len(before.rules)
        self._edit(school, tr("day off") if given else tr("no day off"), self.times_of_day())

    def do_to_list(self) -> None:
        self.screen.set_focus(self._members)
