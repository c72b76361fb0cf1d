"""The kinds of field."""

import datetime
import re
from collections.abc import Callable, Mapping
from typing import Any

from core.check.validate import twice
from core.errors import Fault, InputError
from core.i18n import tr
from core.school import Week, words
from tui.widgets.entry import Entry
from tui.widgets.flow import Flow
from tui.widgets.lines import Line
from tui.widgets.picking import Picker, Ticker, TimesPicker

Values = dict[str, Any]
_LARGEST = 1_000_000
_FEW_OPTIONS = 6


def refusal(cause: str, field: str = "") -> InputError:
    return InputError(Fault(cause, place=field))


class Field:
    """An untouched field gives back the very value that it was given."""

    def __init__(self, name: str, label: str, value: Any, hint: str = "") -> None:
        self.name, self.label, self.value, self.hint = name, label, value, hint
        self.touched = False

    def read(self) -> Any:
        return self.value

    def line(self, width: int, active: bool) -> Line:
        return []

    def typed(self, key: str) -> bool:
        return False

    def change(self, key: str) -> Flow | None:
        """Space, a sideways arrow or a letter was pressed."""
        return None


class Typed(Field):
    def __init__(
        self,
        name: str,
        label: str,
        value: Any,
        parse: Callable[[str], Any] = str,
        show: Callable[[Any], str] = lambda value: "" if value is None else str(value),
        hint: str = "",
    ) -> None:
        super().__init__(name, label, value, hint)
        self.entry, self._parse = Entry(show(value)), parse
        self._first_text = self.entry.text

    def read(self) -> Any:
        text = self.entry.text
        return self.value if text == self._first_text else self._parse(text.strip())

    def line(self, width: int, active: bool) -> Line:
        return self.entry.line(width) if active else [(self.entry.text or "·", "")]

    def typed(self, key: str) -> bool:
        before, taken = self.entry.text, self.entry.typed(key)
        self.touched |= before != self.entry.text or (taken and len(key) == 1)
        return taken


class Choice(Field):
    def __init__(
        self, name: str, label: str, value: Any, options: Mapping[Any, str], hint: str = ""
    ) -> None:
        super().__init__(name, label, value, hint or tr("Space or the arrows change it."))
        self._options = options

    def line(self, width: int, active: bool) -> Line:
        text = self._options.get(self.value, "·")
        return [(f"◂ {text} ▸", "cursor")] if active else [(text, "")]

    def change(self, key: str) -> Flow:
        options = list(self._options)
        if len(key) == 1 or (key == "space" and len(options) > _FEW_OPTIONS):
            self.value = yield _seeking(Picker(self.label, self._options, self.value), key)
        else:
            place = options.index(self.value) if self.value in options else -1
            self.value = options[(place + (-1 if key == "left" else 1)) % len(options)]
        self.touched = True


class Several(Field):
    """Some of a list of names. `options` may depend on the other fields."""

    def __init__(
        self, name: str, label: str, value: Any, options: Callable[[], Mapping[Any, str]]
    ) -> None:
        super().__init__(name, label, value, tr("Space opens the list."))
        self._options = options

    def line(self, width: int, active: bool) -> Line:
        options = self._options() if self.value else {}
        names = (options.get(name, str(name)).partition("\t")[0] for name in self.value)
        return [(", ".join(names) or "·", "cursor" if active else "")]

    def change(self, key: str) -> Flow:
        options = {name: str(name) for name in self.value} | {**self._options()}
        self.value = yield _seeking(Ticker(self.label, options, self.value), key)
        self.touched = True


class Periods(Field):
    """Times of the week; with `several`, sets of them."""

    def __init__(self, name: str, label: str, value: Any, week: Week, several: bool) -> None:
        super().__init__(name, label, value, tr("Space opens the week."))
        self._week, self._several = week, several

    def _sets(self) -> list[Any]:
        return list(filter(None, self.value if self._several else [self.value]))

    def line(self, width: int, active: bool) -> Line:
        text = "; ".join(words.when(self._week, times) for times in self._sets())
        return [(text or "·", "cursor" if active else "")]

    def change(self, key: str) -> Flow:
        sets = yield TimesPicker(self.label, self._sets(), self._several)
        self.value, self.touched = sets if self._several else next(iter(sets), ()), True


def _seeking(picker: Picker, key: str) -> Picker:
    """The letter that opens a list is the first of its filter."""
    if len(key) == 1:
        picker.typed(key)
    return picker


def translated(texts: Mapping[Any, str]) -> dict[Any, str]:
    return {key: tr(text) for key, text in texts.items()}


def flag(name: str, label: str, value: bool) -> Choice:
    return Choice(name, label, value, {False: tr("no"), True: tr("yes")})


def whole(text: str, least: int = 0, most: int = _LARGEST) -> int:
    if not re.fullmatch("-?[0-9]{1,12}", text):
        raise refusal(tr("“{text}” is not a whole number.", text=text))
    if not least <= int(text) <= most:
        raise refusal(tr("It must be between {least} and {most}.", least=least, most=most))
    return int(text)


def number(
    name: str, label: str, value: int | None, least: int = 0, most: int = _LARGEST, hint: str = ""
) -> Typed:
    return Typed(name, label, value, lambda text: whole(text, least, most), hint=hint)


def optional_number(name: str, label: str, value: int | None, least: int = 0) -> Typed:
    hint = tr("A whole number, or nothing.")
    return Typed(name, label, value, lambda text: whole(text, least) if text else None, hint=hint)


def numbers(name: str, label: str, value: tuple[int, ...], least: int = 0, hint: str = "") -> Typed:
    def parse(text: str) -> tuple[int, ...]:
        return tuple(whole(part, least) for part in re.findall("[^ ,;+]+", text))

    return Typed(name, label, value, parse, lambda value: " ".join(map(str, value)), hint)


def factor(name: str, label: str, value: float) -> Typed:
    def parse(text: str) -> float:
        if not re.fullmatch("[0-9]{1,6}([.,][0-9]+)?", text):
            raise refusal(tr("“{text}” is not a number, such as 2 or 0.5.", text=text))
        return float(text.replace(",", "."))

    hint = tr("1 is usual. At 2, the assistant asks for a change here half as readily.")
    return Typed(name, label, value, parse, "{:g}".format, hint)


def date(name: str, label: str, value: datetime.date | None) -> Typed:
    def parse(text: str) -> datetime.date | None:
        try:
            return datetime.date.fromisoformat(text) if text else None
        except ValueError:
            raise refusal(tr("“{value}” is not a date such as 2027-02-15.", value=text)) from None

    return Typed(name, label, value, parse, hint=tr("Year-month-day, such as 2027-02-08."))


def split(text: str) -> tuple[str, ...]:
    seen: dict[str, None] = {}
    for name in filter(None, map(str.strip, re.split("[,;]", text))):
        if name in seen:
            raise refusal(twice(name))
        seen[name] = None
    return tuple(seen)


def names(name: str, label: str, value: tuple[str, ...], hint: str = "") -> Typed:
    return Typed(name, label, value, split, ", ".join, hint or tr("Separate them with commas."))
