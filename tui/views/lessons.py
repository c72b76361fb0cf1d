"""Who teaches whom: the load matrix, and the list of courses."""

from core.edit import matrix, pasting
from core.i18n import later, tr, trn
from core.school import Course, Who, words
from tui.forms import fields
from tui.forms.form import Form
from tui.forms.names import options
from tui.state.derived import as_named
from tui.state.errors import CannotError
from tui.state.split_courses import as_one, together, with_lengths
from tui.views.courses import Courses, course_text
from tui.views.members import total
from tui.views.view import View
from tui.widgets.dialog import ask
from tui.widgets.flow import Flow
from tui.widgets.grid import Cell, Grid
from tui.widgets.lines import Line, fit, widest
from tui.widgets.note import bullets
from tui.widgets.picking import Picker, one_of


class Matrix(Grid):
    context = ("matrix", "moving")
    widths = (5, 9)
    tallest = 1
    title = later("Lessons a week, teacher by class")

    def __init__(self, courses: Courses) -> None:
        super().__init__()
        self._courses = courses
        self._teachers: list[str] = []
        self._groups: list[str] = []

    def load(self) -> None:
        school = as_named(self.school)
        self._teachers = list(school.teacher)
        self._groups = school.memo("columns", lambda: matrix.columns(school))
        names = options(school, "classes")
        self.widths = (max(5, min(9, widest(names[name] for name in self._groups))), 9)
        super().load()
        if self.active and all(self.shape()) and (here := self._here()):
            self._courses.load()
            if not self._courses.seek(here[0].id):
                self._courses.seek((here[0].id,))

    def hint(self) -> str:
        if not all(self.shape()):
            return tr("Add teachers (1) and classes (2), or paste a table with their names.")
        courses = [course_text(self.school, parts) for parts in together(self._here())]
        return "; ".join(courses) or matrix.pair_name(self.school, self._pair())

    def shape(self) -> tuple[int, int]:
        return len(self._teachers), len(self._groups)

    def label_width(self) -> int:
        return min(16, widest(options(self.school, "teachers").values())) + 7

    def row_label(self, row: int) -> Line:
        name = options(self.school, "teachers")[self._teachers[row]]
        text, style = total(self.school, Who("teacher", self._teachers[row]))
        return [(fit(name, self.label_width() - 7), "bold"), (fit(text, 7, ">"), style)]

    def column_label(self, column: int, width: int) -> list[tuple[str, str]]:
        name = self._groups[column]
        text, style = total(self.school, Who("class", name))
        text = text if len(text) <= width else text.replace("/", ">").lstrip("!")
        return [(options(self.school, "classes")[name], "bold"), (text, style)]

    def cell(self, row: int, column: int) -> Cell:
        courses = self._filled().get((self._teachers[row], self._groups[column]))
        if not courses:
            return Cell(["·"], "frame")
        load = sum(course.load for course in courses if course.on)
        if any(course.id in self.findings.in_conflict for course in courses):
            return Cell([f"✗{load}"], "bad")
        return Cell([str(load)], "bold" if load else "soft")

    def _filled(self) -> dict[matrix.Pair, list[Course]]:
        return matrix.cells(as_named(self.school))

    def _pair(self) -> matrix.Pair:
        if not all(self.shape()):
            raise CannotError(self.hint())
        return self._teachers[self.row], self._groups[self.column]

    def _here(self) -> list[Course]:
        return self._filled().get(self._pair(), [])

    def _load(self) -> int:
        return sum(course.load for course in self._here() if course.on)

    def _set(self, load: int) -> None:
        school, pair = self.school, self._pair()
        done = f"{matrix.pair_name(school, pair)}: {words.lessons(load)}"
        first, *others = together(self._here()) or [()]
        if first[1:] and not others:
            lengths = matrix.with_load(as_one(first), load).lengths
            self.session.edit(with_lengths(school, [part.id for part in first], lengths), done)
        else:
            self.session.edit(matrix.set_loads(school, {pair: load}), done)

    def do_set(self) -> Flow:
        school, here = self.school, self._here()
        if len(together([course for course in here if course.on])) > 1:
            yield from self.do_course()
            return
        field = fields.number("load", tr("Lessons a week"), self._load(), 0, len(school.week.times))
        load = yield Form(matrix.pair_name(school, self._pair()), [field], lambda v: v["load"])
        self._set(load)

    def do_more(self) -> None:
        self._set(self._load() + 1)

    def do_fewer(self) -> None:
        self._set(max(0, self._load() - 1))

    def do_clear(self) -> None:
        self._set(0)

    def do_course(self) -> Flow:
        teacher, group = self._pair()
        school, subject = self.school, next(iter(self.school.teacher[teacher].subjects), "")
        courses = together(self._here()) or [(Course("", (teacher,), (group,), subject, 1),)]
        parts = yield from one_of(
            tr("Which course?"), courses, lambda each: f"{course_text(school, each)}\t{each[0].id}"
        )
        yield from self._courses.open_form(parts)

    def do_staff(self) -> Flow:
        if not (here := self._here()):
            raise CannotError(tr("There is no lesson here."))
        return self._courses.staff(here)

    def do_next(self) -> None:
        rows, columns = self.shape()
        here, filled = self.row * columns + self.column, self._filled()
        places = (divmod((here + n + 1) % (rows * columns), columns) for n in range(rows * columns))
        found = (at for at in places if (self._teachers[at[0]], self._groups[at[1]]) in filled)
        self.row, self.column = next(found, (self.row, self.column))

    def do_find(self) -> Flow:
        teachers, classes = (options(self.school, k) for k in ("teachers", "classes"))
        rows = {(n, self.column, 0): teachers[name] for n, name in enumerate(self._teachers)}
        columns = {(self.row, n, 1): classes[name] for n, name in enumerate(self._groups)}
        self.row, self.column, _ = yield Picker(tr("Go to a teacher or a class"), rows | columns)

    def do_paste(self) -> None:
        raise CannotError(tr("Copy the cells, then use your terminal's paste: often Ctrl+Shift+V."))

    def pasted(self, text: str) -> Flow:
        teachers, groups = self._teachers[self.row :], self._groups[self.column :]
        block = pasting.read_block(self.school, text, teachers, groups)
        added = [
            *(tr("New teacher") + f": {name}" for name in block.new_teachers),
            *(tr("New class") + f": {name}" for name in block.new_classes),
        ]
        if added:
            title = tr("The block has names that the school lacks")
            yield ask(title, bullets(added), enter=tr("Add them, and paste"))
        done = trn("Pasted {n} cell", "Pasted {n} cells", len(block.loads))
        self.session.edit(pasting.with_block(self.school, block), done)


class LessonsView(View):
    def __init__(self) -> None:
        self.courses = Courses()
        self.matrix = Matrix(self.courses)
        super().__init__(self.matrix, self.courses)

    def arrange_panes(self) -> None:
        self.courses.set_class(self.courses.active, "large")
        self.matrix.set_class(not self.courses.active, "large")
