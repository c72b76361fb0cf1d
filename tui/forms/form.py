"""The dialog that holds fields."""

from collections.abc import Callable, Sequence
from typing import Any

from core.check.validate import problems
from core.errors import InputError
from core.school import School
from tui.forms.fields import Field, Typed, Values, refusal
from tui.widgets.flow import Flow
from tui.widgets.lines import Line, fit, widest, wrap
from tui.widgets.pane import Pane, clamp, scrolled

_LEAST_FOR_A_VALUE = 10


class Form(Pane):
    """`build` makes the result from the values, or raises a `refusal` that names the field."""

    context = ("form",)

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        build: Callable[[Values], Any],
        preview: Callable[[Values], str] | None = None,
    ) -> None:
        super().__init__(title)
        self.build, self._preview = build, preview
        self.fields, self.cursor, self.error = fields, 0, ""
        self._first = self._top = 0

    @property
    def field(self) -> Field:
        return self.fields[self.cursor]

    def corner(self) -> Line:
        return [(f"{self.cursor + 1}/{len(self.fields)}" if len(self.fields) > 1 else "", "soft")]

    def wanted_height(self, width: int) -> int:
        return len(self.fields) + 3 + 3 * bool(self._preview)

    def draw(self, width: int, height: int) -> list[Line]:
        head = [*[*self._previewed(width), []][:2], []] if self._preview else []
        remark = (self.error, "bad", ("✗ ", "bad")) if self.error else (self.field.hint, "soft")
        foot = [[], *wrap(remark[0], width, *remark[1:]), []]
        foot = foot[: max(3, len(foot) - 1)][-height + len(head) + 1 :]
        room = max(1, height - len(head) - len(foot))
        self._first = scrolled(self._first, self.cursor, room, len(self.fields))
        self._top = len(head)
        margin = min(widest(field.label for field in self.fields), width - _LEAST_FOR_A_VALUE)
        rows = []
        for field in self.fields[self._first : self._first + room]:
            here = field is self.field
            style = ("bold bad" if self.error else "bold accent") if here else "soft"
            label = ("▸ " if here else "  ") + fit(field.label, margin) + "  "
            rows.append([(label, style), *field.line(width - margin - 4, here)])
        return head + rows + foot

    def _values(self) -> Values:
        return {field.name: field.read() for field in self.fields}

    def _previewed(self, width: int) -> list[Line]:
        assert self._preview
        try:
            return wrap(self._preview(self._values()), width, "bold")
        except InputError as error:
            return wrap(error.faults[0].cause, width, "soft")

    def typed(self, key: str) -> bool:
        if taken := self.field.typed(key):
            self.error = ""
        return taken

    def unbound(self, key: str) -> Flow | None:
        return self.do_change(key) if len(key) == 1 else None

    def pasted(self, text: str) -> None:
        if isinstance(self.field, Typed):
            self.field.entry.insert(", ".join(text.strip().replace("\t", "\n").splitlines()))
            self.field.touched, self.error = True, ""

    def point(self, x: int, y: int) -> None:
        index = self._first + y - self._top
        if index == self.cursor and not isinstance(self.field, Typed):
            self.shell.press_later("space")
        elif 0 <= index < len(self.fields):
            self._go(index)

    def _go(self, index: int) -> None:
        self.cursor, self.error = clamp(index, len(self.fields)), ""
        if isinstance(self.field, Typed):
            self.field.entry.select()

    def _readable(self, field: Field) -> bool:
        try:
            field.read()
        except InputError as error:
            self.cursor, self.error = self.fields.index(field), error.faults[0].cause
            return False
        return True

    def do_field(self, key: str) -> None:
        if self._readable(self.field):
            self._go((self.cursor + (1 if key in ("tab", "down") else -1)) % len(self.fields))

    def do_change(self, key: str) -> Flow | None:
        self.error = ""
        return self.field.change(key)

    def do_accept(self) -> None:
        if all(map(self._readable, self.fields)):
            try:
                self.accept(self.build(self._values()))
            except InputError as error:
                fault = error.faults[0]
                at = (n for n, field in enumerate(self.fields) if field.name == fault.place)
                self.cursor, self.error = next(at, self.cursor), fault.cause
                if fault.place == self.field.name and not isinstance(self.field, Typed):
                    self.error += f" {self.field.hint}"


def touched(fields: Sequence[Field], values: Values) -> Values:
    """What to change in several rows at once: only what the operator laid a hand on."""
    return {field.name: values[field.name] for field in fields if field.touched}


def sound(school: School) -> School:
    """The school, unless it could not be saved and read again."""
    for problem in problems(school)[:1]:
        raise refusal(problem.cause)
    return school
