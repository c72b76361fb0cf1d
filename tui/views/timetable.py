"""The board on which lessons are pinned and moved."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import partial

from textual.containers import Horizontal

from core.check import hand_moves
from core.edit.editing import LISTS
from core.i18n import and_list, tr, trn
from core.school import Lesson, School, Time, Who, words
from relax.review.broken_places import with_courses_of
from tui.forms.names import options
from tui.state import jobs, tasks
from tui.state.errors import CannotError
from tui.state.history import Verdict
from tui.views.cover import cover
from tui.views.inquiry import inquiry
from tui.views.sheet import WHOLE, Sheet
from tui.views.view import View, conflict_mark
from tui.widgets.bars import Bar
from tui.widgets.flow import Asking, Flow
from tui.widgets.grid import Cell
from tui.widgets.lines import Line, fit
from tui.widgets.picking import Picker, one_of
from tui.widgets.rows import Rows


@dataclass
class Held:
    school: School
    lesson: Lesson
    places: dict[Time, hand_moves.Move] = field(default_factory=dict)


class Board(Sheet):
    context = ("board", "moving")

    def __init__(self) -> None:
        super().__init__()
        self.held: Held | None = None
        self._with_nearest: tuple[jobs.Nearest, School] | None = None
        self._fault = -1
        self._alternatives = tasks.Alternatives(self.session)

    def contexts(self) -> tuple[str, ...]:
        if self.held:
            return ("holding", "moving")
        return ("nearest",) * bool(self.nearest) + super().contexts()

    @property
    def nearest(self) -> jobs.Nearest | None:
        """What is shown in place of a timetable that keeps every rule, while there is none."""
        return None if self.session.possible or self.findings.partial else self.findings.nearest

    @property
    def school(self) -> School:
        school = super().school
        if not (nearest := self.nearest):
            return school
        if self._with_nearest is None or self._with_nearest[0] is not nearest:
            shown = with_courses_of(school, nearest.repair)
            self._with_nearest = nearest, replace(shown, timetable=nearest.repair.timetable)
        return self._with_nearest[1]

    def has_broken(self, who: Who) -> bool:
        return any(self._broken(self.lessons(who, time)) for time in self.school.week.times)

    def _broken(self, lessons: Iterable[Lesson]) -> list[str]:
        broken = self.nearest.broken if self.nearest else {}
        return [text for lesson in lessons for text in broken.get(lesson, ())]

    def load(self) -> None:
        if self.held and self.held.school is not self.school:
            self.held = None
        super().load()

    def corner(self) -> Line:
        if not self.held:
            return super().corner()
        free, swap, no = f"✓ {tr('free')} ", f"⇄ {tr('by a swap')} ", f"✗ {tr('no')}"
        return [(free, "good"), (swap, "warn"), (no, "soft"), *super().corner()]

    def hint(self) -> str:
        if broken := self._broken(self.here()):
            return "✗ " + "; ".join(broken)
        if not self.held:
            return " · ".join(filter(None, (super().hint(), self.shade_hint())))
        move = self.held.places.get(self.time) if self.time else None
        if move and move.swapped:
            return tr("Swaps with {lessons}", lessons=self._course_names(move.swapped))
        return tr("Holding {lesson}", lesson=self.lesson_name(self.held.lesson))

    def lesson_cell(self, who: Who, time: Time) -> Cell:
        cell = super().lesson_cell(who, time)
        if self._broken(self.lessons(who, time)):
            return Cell(["✗" + cell.texts[0], *cell.texts[1:]], "bold bad tint5", cell.terse)
        if not self.held or (self.by == WHOLE and who != self.who):
            return cell
        if self.held.lesson in self.lessons(who, time) and time not in self.held.places:
            sign, style = "↑", "bold accent tint0"
        elif move := self.held.places.get(time):
            sign, style = ("⇄", "bold warn tint2") if move.swapped else ("✓", "bold good tint1")
        else:
            sign, style = "…" if self.session.task.busy else "✗", "soft"
        first = "" if cell.style == "frame" else " " + cell.texts[0]
        return cell._replace(texts=[sign + first, *cell.texts[1:]], style=style)

    def _course_names(self, lessons: Iterable[Lesson]) -> str:
        school = self.school
        return and_list(words.course_name(school, school.course[each.course]) for each in lessons)

    def _which(self) -> Asking[Lesson]:
        if not (lessons := self.here()):
            raise CannotError(tr("There is no lesson here."))
        return one_of(tr("Which lesson?"), lessons, self.lesson_name)

    def do_pick_up(self) -> Flow:
        if self.session.impossible or self.nearest:
            self.shell.command("show", "6")
            return
        self.session.need_timetable()
        lesson = yield from self._which()
        if hand_moves.pins_of(self.school, lesson):
            raise CannotError(tr("This lesson is pinned. Press p to unpin it."))
        self.held = held = Held(self.school, lesson)
        job = partial(hand_moves.moves, self.school, lesson)
        self.session.task.start(job, lambda move: held.places.update({move.time: move}))

    def do_put_back(self) -> None:
        self.held = None
        self.session.task.abandon()

    def do_drop(self) -> Flow:
        assert self.held
        lesson, time = self.held.lesson, self.time
        if time is None or time == lesson.time:
            self.do_put_back()
        elif move := next(hand_moves.moves(self.school, lesson, (time,)), None):
            moved = replace(self.school, timetable=move.timetable)
            self.session.edit(moved, self._moved_text(lesson, time))
        else:
            yield from self.do_why_not()

    def _moved_text(self, lesson: Lesson, time: Time) -> str:
        where = f"{words.day_name(self.school.week, time.day)} {time.period}"
        return tr("Moved {lesson} to {time}", lesson=self._course_names([lesson]), time=where)

    def do_why_not(self) -> Flow:
        assert self.held
        school, lesson, time = self.school, self.held.lesson, self.time
        if time is None or not school.week.fitting(lesson.length) >> school.week.slot[time] & 1:
            raise CannotError(tr("From here, the lesson would run past the end of the day."))
        if lesson._replace(day=time.day, period=time.period) in school.timetable:
            raise CannotError(tr("That course has this very lesson here already."))
        done = self._moved_text(lesson, time)
        self.held = None
        job = partial(jobs.why_not, school, self.session.effort(), lesson, time)
        title = f"{self._course_names([lesson])} {words.when(school.week, [time])}?"
        timetable = yield inquiry(title, job, tr("It can go there."))
        self.session.edit(replace(school, timetable=timetable), done)

    def do_pin(self) -> Flow:
        if self.nearest:
            self.session.need_timetable()
        self.session.keep_timetable()
        lesson = yield from self._which()
        school = self.school
        what = f"{self._course_names([lesson])} {words.when(school.week, [lesson.time])}"
        if hand_moves.pins_of(school, lesson):
            self.session.edit(hand_moves.unpin(school, lesson), tr("Unpinned {what}", what=what))
        else:
            self.session.edit(hand_moves.pin(school, lesson), tr("Pinned {what}", what=what))

    def do_find(self) -> Flow:
        everyone = {
            (kind, page): name
            for kind in ("class", "teacher", "room")
            for page, name in enumerate(options(self.school, LISTS[kind]).values())
        }
        self.by, self.page = yield Picker(tr("Go to a class, a teacher or a room"), everyone)

    def do_next_broken(self) -> None:
        assert self.nearest
        if not (broken := self.nearest.broken):
            raise CannotError(tr("There is no lesson here."))
        firsts = list({texts: lesson for lesson, texts in reversed(broken.items())}.values())[::-1]
        self._fault = (self._fault + 1) % len(firsts)
        self.go_to(firsts[self._fault])

    def do_other(self, key: str) -> None:
        self._alternatives.step(1 if key == "n" else -1)

    def do_partial(self) -> None:
        tasks.place_most(self.session)

    def do_cover(self) -> Flow:
        self.session.need_timetable()
        here = self.here()
        teaching = [name for lesson in here for name in self.school.course[lesson.course].teachers]
        likely = self.who.id if self.who and self.by == "teacher" else next(iter(teaching), None)
        yield from cover(self.school, likely, self.time and self.time.day)


class Sheets(Rows[str], can_focus=False):
    """The board's pages."""

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board

    def caption(self) -> str:
        return self._board.by_name()

    def load(self) -> None:
        self._board.load()
        self.items, self.cursor = self._board.names, self._board.page

    def lines(self, item: str, width: int) -> list[Line]:
        board = self._board
        mark = [conflict_mark(board.has_broken(Who(board.kind, item)))] if board.nearest else []
        return [[*mark, (options(board.school, LISTS[board.kind])[item], "")]]

    def point(self, x: int, y: int) -> None:
        super().point(x, y)
        self._board.page = self.cursor
        self.shell.press_later("")


class Banner(Bar):
    """Says why the board is not to be trusted."""

    def __init__(self, board: Board) -> None:
        super().__init__()
        self._board = board

    def draw(self, width: int, height: int) -> list[Line]:
        if nearest := self._board.nearest:
            text = trn(
                "The nearest timetable. It breaks {n} rule (✗); Enter shows the way out.",
                "The nearest timetable. It breaks {n} rules (✗); Enter shows the way out.",
                len(nearest.repair.changes),
            )
            return [[(fit(f" {text}", width), "warn")]]
        if self.session.impossible:
            text = tr("Impossible: Enter says why.")
        elif self.session.verdict is Verdict.UNDECIDED:
            text = tr("The search was stopped. F5 searches again.")
        else:
            text = tr("Looking for a timetable.")
        old = " " + tr("The one below is out of date.") if self.school.timetable else ""
        return [[(fit(f" {text}{old}", width), "warn")]]


class TimetableView(View):
    def __init__(self) -> None:
        self.board = Board()
        self._banner, self._sheets = Banner(self.board), Sheets(self.board)
        super().__init__(self._banner, Horizontal(self._sheets, self.board))

    def arrange_panes(self) -> None:
        self._sheets.display = self.board.by != WHOLE
        self._banner.display = not self.session.possible
