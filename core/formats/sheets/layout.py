"""What each column of a table holds.

A course is four facts: teacher, class, subject and lessons. Each stands in a column of the row, in
the table's title, or, in a matrix, in the heading or the cell itself. A layout says which is where.
"""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from functools import cached_property

from core.formats.faults import refusal
from core.formats.sheets import values
from core.formats.sheets.finding import WEEK_COLUMNS, Table
from core.formats.sheets.headings import MEANINGS, NAMES, TOPICS, meaning_of, precision, topic_of
from core.formats.sheets.log import GUESSED, Log
from core.formats.sheets.titles import names_in, topic_in
from core.formats.sheets.values import is_load, is_none, is_numeric, kind_of, mostly
from core.formats.tables import UNREADABLE, Row, heading, letters, same_columns
from core.i18n import tr
from core.school import words
from core.text import quoted

FACTS = ("teacher", "class", "subject")
_MANY = ("matrix", "times", "total", "ignore", "serial", "timestamp", "")
"""The meanings that several columns may share. `times` is a day's column in a grid."""
# Without one of these columns the school would read well, and be another school.
_TELLING = ("subject", "lengths", "day off", "unavailable", "available", "disciplina", "folga")


class Layout:
    def __init__(self, table: Table, chosen: Mapping[str, str], log: Log) -> None:
        titles, self.header, self.rows = table
        self.titles, self._log = titles, log
        self.topic = topic_in(titles, self.header.sheet)
        self.title = names_in(titles, self.header.sheet)
        """The facts that hold for the whole table."""
        self.across = ""
        """In a matrix, the fact that the headings give."""
        used = {n for row in (self.header, *self.rows) for n in row.filled} - self.header.copies
        self._chosen = {n: m for n in used if (m := self._choice(n, chosen))}
        self.meanings = {n: self._chosen.get(n) or self._by_heading(n) for n in sorted(used)}
        self._rivals: dict[int, int] = {}
        self._settle()
        self._find_grid()
        self._find_matrix()

    @property
    def column(self) -> dict[str, int]:
        return {meaning: n for n, meaning in self.meanings.items() if meaning not in _MANY}

    def columns(self, *meanings: str) -> list[int]:
        return [n for n, meaning in self.meanings.items() if meaning in meanings]

    @property
    def facts(self) -> set[str]:
        """Those that the columns give, in their cells or their headings."""
        found = {"class" if m in ("year", "section") else m for m in self.meanings.values()}
        return {*found, self.across} & {*FACTS, "lessons"}

    @property
    def in_cells(self) -> str:
        """The fact that the words in a matrix's cells give."""
        lacking = [fact for fact in FACTS if fact not in self.facts]
        return min(lacking, key=self.title.__contains__, default="") if self.across else ""

    @property
    def given(self) -> set[str]:
        """The facts that the table gives in any way."""
        found = {*self.facts, *self.title}
        return found | {"lessons", *[self.in_cells] * self.worded} - {""} if self.across else found

    @property
    def is_timetable(self) -> bool:
        return {"class", "day", "period"} <= set(self.column) and not self.topic

    @cached_property
    def worded(self) -> bool:
        """Whether a matrix's cells hold names, and not just numbers or ticks."""
        cells = [text for n in self.columns("matrix") for text in self.texts(n)]
        named = mostly(lambda text: not (is_load(text) or values.is_tick(text)), cells)
        return named or any(all(pair) for text in cells for pair in values.names_and_loads(text))

    def texts(self, column: int) -> list[str]:
        return [text for row in self.rows[:200] if not is_none(text := row.typed(column))]

    def key(self, column: int) -> str:
        """What the operator calls a column: its heading or, if that will not do, its letter."""
        text = self.header.typed(column)
        unique = sum(heading(cell) == heading(text) for cell in self.header.cells) == 1
        return text.strip() if heading(text) and unique else letters(column)

    def _choice(self, column: int, chosen: Mapping[str, str]) -> str | None:
        by_heading = {heading(key): meaning for key, meaning in chosen.items() if heading(key)}
        taken = {heading(cell) for cell in self.header.cells} if chosen else set()
        letter = heading(letters(column))
        by_letter = None if letter in taken else by_heading.get(letter)
        return by_heading.get(heading(self.header.typed(column))) or by_letter

    def _by_heading(self, column: int) -> str:
        text, cells = self.header.typed(column), self.texts(column)
        meaning = meaning_of(text) or ""
        if meaning in TOPICS and _names_a_time(text):
            return "times"
        if meaning == "year" and mostly(lambda cell: re.match(r"20\d\d", cell) is not None, cells):
            return "ignore"
        counts_days = re.search("day|dia|folga", text.lower())
        if meaning in TOPICS and mostly(is_numeric, cells) and not counts_days:
            return ""
        if meaning == "week" and mostly(lambda cell: is_numeric(cell) and len(cell) > 1, cells):
            return ""
        counting = len(cells) > 1 and cells == [str(n + 1) for n in range(len(cells))]
        first = all(is_none(row.typed(n)) for row in self.rows[:1] for n in range(column))
        return meaning or ("serial" if counting and first else "")

    def _settle(self) -> None:
        """One column for each meaning, and the meanings that depend on the other columns."""
        if len(self.columns("year")) == 2 and not self.columns("class"):
            self.meanings[self.columns("year")[1]] = "class"
        for meaning in set(self.meanings.values()) - set(_MANY):
            ranked = sorted(self.columns(meaning), key=self._rank, reverse=True)
            if len(ranked) > 1 and self._rank(ranked[0]) == self._rank(ranked[1]):
                self._rivals[ranked[1]] = ranked[0]
            self.meanings |= dict.fromkeys(ranked[1:], "")
        if "teacher" not in self.column:
            self._rename("name", "teacher")
        if set(self.meanings.values()) - {""} <= WEEK_COLUMNS and not self.topic:
            self._rename("day", "week days")
            self._rename("period", "day periods")

    def _rank(self, column: int) -> tuple[bool, ...]:
        return column in self._chosen, *precision(self.header.typed(column))

    def _rename(self, old: str, new: str) -> None:
        self.meanings |= dict.fromkeys(self.columns(old)[:1], new)

    def _find_grid(self) -> None:
        """The columns that are headed by a day, or by a day and a period."""
        unknown = {n: self.header.typed(n) for n in self.columns("")}
        # Under such a title, 2ª and 3ª are Monday and Tuesday, not classes.
        ordinals = self.topic and all(words.weekday(text) is not None for text in unknown.values())
        self.meanings |= {n: "times" for n, t in unknown.items() if ordinals or _names_a_time(t)}
        if "day" not in self.column and not self.columns("times"):
            self._rename("period", "" if "lessons" in self.column else "lessons")
        for n in self.columns("", "day", "week days") if self.columns("teacher") else ():
            if not self.topic and not self.columns("period", *TOPICS) and self._lists_days(n):
                self._guess(n, "available")

    def _lists_days(self, column: int) -> bool:
        """Whether a column gives each teacher some days, though its heading does not say why."""
        cells = self.texts(column)
        if self.meanings[column] == "week days":
            several = any(re.search(r"\w[,&] ?\w| e ", text) for text in cells)
            return any("/" in text for text in cells) or (several and len(set(cells)) > 1)
        title = heading(self.header.typed(column))
        plural = re.search(r"\b(?:days|dias)\b", title)
        otherwise = re.search(r"prefer|\b(?:off|not?|nao)\b", title)
        return bool(plural) and not otherwise and mostly(values.is_weekday, cells)

    def _find_matrix(self) -> None:
        if not self.facts & set(FACTS):
            self._guess_corner()
        lacking = [fact for fact in ("class", "teacher", "subject") if fact not in self.facts]
        is_list = "class" in lacking and any(map(self._lists_classes, self.columns("")))
        if is_list or len(lacking) in (0, 3):
            self.meanings |= dict.fromkeys(self.columns("matrix"), "")
            return
        headed = {n: text for n in self.columns("") if (text := self.header.typed(n)).strip()}
        others = [n for n in headed if n > self.columns(*NAMES)[0]]
        alike = [n for n, text in headed.items() if values.looks_like_class(text)]
        if "class" in lacking and alike:
            self.across, others = "class", [n for n in headed if alike[0] <= n <= alike[-1]]
        elif "subject" in lacking and kind_of([headed[n] for n in others]) == "subject":
            self.across = "subject"
        elif (others := self._unnamed_matrix(others)) or self.columns("matrix"):
            self.across = self._guess_across(others, lacking)
        self.meanings |= dict.fromkeys(others, "matrix")

    def _lists_classes(self, column: int) -> bool:
        cells = self.texts(column)
        if values.looks_like_subject(self.header.typed(column)) or any(map(_gives_lessons, cells)):
            return False
        return mostly(lambda text: text[0].isdigit() and text[-1].isalpha(), cells)

    def _unnamed_matrix(self, others: list[int]) -> list[int]:
        """The columns of a matrix whose headings could be anything."""
        lacking = {"teacher", "class"} - self.facts - set(self.title)
        staff_list = meaning_of(self.header.sheet) == "teacher"
        if not lacking or self.topic or self.columns("times") or staff_list:
            return []
        numbers = [n for n in others if any(map(_gives_lessons, self.texts(n)))]
        if "lessons" in self.column:
            ticked = all(values.is_tick(text) for n in others for text in self.texts(n))
            return others if len(others) > 1 and (len(lacking) > 1 or numbers or ticked) else []
        telling = len(numbers) > 2 and len(self.rows) > 1
        if telling and all(_adds_up(numbers, row) for row in self.rows):
            self.meanings[others.pop(others.index(numbers[-1]))] = "total"
        return [n for n in others if n in numbers or not self.texts(n)] if numbers else []

    def _guess_across(self, others: list[int], lacking: list[str]) -> str:
        texts = (text for n in others for text in self.texts(n))
        cells = [name for text in texts for name, _ in values.names_and_loads(text)[:1]]
        inside = kind_of(cells) or ("teacher" if any(cells) else "")
        across = next((fact for fact in lacking if fact != inside), lacking[0])
        if across != "teacher" and others:
            self._guess(others[0], "matrix")
        return across

    def _guess_corner(self) -> None:
        """With no heading of names, the first column of words holds them."""
        for n in self.columns(""):
            if not mostly(is_numeric, self.texts(n)) and self.texts(n):
                headed = values.looks_like_class(self.header.typed(n + 1))
                kind = kind_of(self.texts(n))
                if mostly(_gives_lessons, self.texts(n + 1)) or headed or self.columns("times"):
                    self._guess(n, "teacher" if not kind or (headed and kind == "class") else kind)
                return

    def infer_from_content(self) -> None:
        """A fact that is still lacking is in the one unknown column that could hold it."""
        if self.is_timetable:
            return
        if not self.across and "lessons" not in self.column and len(self.given) > 1:
            self._rename("total", "lessons")
        for fact in ("class", "subject", "lessons", "teacher"):
            fitting = [n for n in self.columns("") if self._could_be(n, fact)]
            hinted = [n for n in fitting if fact in map(meaning_of, self.header.typed(n).split())]
            worded = [n for n in fitting if not mostly(is_load, self.texts(n))]
            if fact not in self.given and len(fitting := hinted or worded or fitting) == 1:
                self._guess(fitting[0], fact)

    def _could_be(self, column: int, fact: str) -> bool:
        cells = self.texts(column)
        if fact == "lessons" or 2 * len(cells) < min(len(self.rows), 200):
            return fact == "lessons" and mostly(is_load, cells)
        if fact == "class":
            could_be_loads = "lessons" not in self.given and mostly(is_load, cells)
            return kind_of(cells) == "class" and not could_be_loads
        if fact == "subject":
            return kind_of(cells) == "subject" and not self.worded
        return not mostly(is_load, cells)

    def _guess(self, column: int, meaning: str) -> None:
        self.meanings[column] = meaning
        text = tr(
            "The column {name} is taken to hold: {meaning}.",
            name=quoted(self.key(column)),
            meaning=tr(MEANINGS[meaning]).lower(),
        )
        self._log.remark(self.header.place(column), text, GUESSED)

    def remark_on_the_rest(self) -> None:
        for n, rival in self._rivals.items():
            self._log.unclear = True
            raise same_columns(self.header, rival, n)
        for n in self.columns("", "ignore"):
            name, place = self.header.typed(n), self.header.place(n)
            if self._chosen.get(n) == "ignore" or all(is_none(row.typed(n)) for row in self.rows):
                continue
            text = tr("The column {name} is not read.", name=quoted(self.key(n)))
            wanted = [title for title in _TELLING if meaning_of(title) not in self.column]
            self._log.skip("column", place, text, harmless=self.meanings[n] == "ignore")
            for close in get_close_matches(heading(name), wanted, 1, 0.85):
                raise refusal(f"{text} " + tr("Did you mean “{name}”?", name=close), place)


def _adds_up(columns: list[int], row: Row) -> bool:
    *parts, last = (values.lessons_in(row.typed(n)) for n in columns)
    return sum(parts) == last


def _gives_lessons(text: str) -> bool:
    return text.startswith(UNREADABLE) or is_numeric(text) or values.lessons_in(text) > 0


def _names_a_time(text: str) -> bool:
    """`Mon 1`, `Available on Monday`, or a form's `When can you teach? [Period 1]`."""
    if topic_of(text):
        return bool(re.search(r"\[.+]", text)) or any(map(values.is_weekday, text.split()))
    return values.is_weekday(text.rpartition("[")[2]) and "prefer" not in text.lower()
