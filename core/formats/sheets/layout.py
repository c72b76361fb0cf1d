"""Finding the tables in a sheet, and what each column means."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from core.formats.tables import UNREADABLE, Row, columns, heading, spellings
from core.school import words

_LOAD = (
    "load, weekly load, lessons a week, lessons per week, lessons week, weekly lessons, hours, "
    "hours a week, hours per week, weekly hours, periods a week, periods per week, total duration, "
    "number of lessons, aulas, aulas por semana, aulas semanais, aulas semana, aulas na semana, "
    "nº de aulas, nº aulas, n de aulas, número de aulas, qtd aulas, qtd de aulas, qtde de aulas, "
    "quantidade de aulas, carga, carga horária, carga horária semanal, carga semanal, ch, c h, "
    "ch semanal, horas, horas aula, horas semanais"
)
TITLES = spellings(
    {
        "teacher": "teachers, teacher class, teacher classes, professor, professora, professores, "
        "prof, docente, docentes, professor turma, professor turmas, professores turmas",
        "class": "classes, group, students, students sets, class teacher, turma, turmas, classe, "
        "turma professor, turmas professores, class name, nome da turma, grade, série",
        "subject": "subjects, disciplina, disciplinas, matéria, componente, componente curricular, "
        "subject name, nome da disciplina",
        "lessons": _LOAD,
        "lengths": "split, split duration, durações, divisão",
        "course id": "source, id da atribuição, origem",
        "rooms": "room, sala, salas",
        "tags": "tag, activity tags, etiquetas",
        "note": "notes, comment, comments, obs, observação, observações, nota, notas",
        "name": "teacher name, full name, nome, nome completo, nome do professor",
        "contract": "contrato",
        "registration": "matrícula",
        "day off": "days off, free day, folga, folgas, dia de folga, dias de folga, dia livre",
        "unavailable": "unavailability, not available, unavailable periods, away, indisponível, "
        "indisponibilidade, indisponibilidades, horários indisponíveis, não pode",
        "available": "availability, available periods, disponível, disponibilidade",
        "parts": "subgroups, partes, subturmas",
        "day": "days, dia, dias",
        "period": "periods, horário, horários, período, períodos",
        "week days": "days of the week, dias da semana",
        "day periods": "periods of the day, periods a day, horários do dia, aulas por dia",
        "school": "escola",
        "total": "totals, sum, totais, soma, total geral, total de aulas, total lessons",
        "min days": "",
        "weight": "",
        "consecutive": "",
    }
)
"""The meaning of each heading. The last three are FET's."""
PORTUGUESE = re.compile("prof|docente|turma")
_WEEK = {"day", "period", "week days", "day periods", "school"}
_LOAD_LIKE = re.compile(rf"\s*[-+=]?\d|{UNREADABLE}")
_NUMERIC = re.compile(r"\s*-?[0-9]+([.,][0-9]*)?\s*")


def title_of(text: str) -> str | None:
    return TITLES.get(heading(text))


def is_none(text: str) -> bool:
    """Whether a cell is empty, or says with a dash that there is nothing."""
    return not text.strip().strip("-–—")


def is_numeric(text: str) -> bool:
    return bool(_NUMERIC.fullmatch(text))


def is_weekday(text: str) -> bool:
    """Not `5A`, which is Thursday in Portuguese but far more often a class."""
    first = text.split()[:1]
    return bool(first) and not text.strip()[0].isdigit() and words.weekday(first[0]) is not None


@dataclass
class Block:
    """A header and the rows under it."""

    header: Row
    above: list[Row]
    rows: list[Row] = field(default_factory=list)

    @cached_property
    def column(self) -> dict[str, int]:
        found = columns(self.header, TITLES.get)
        if self.untitled:
            found["teacher"] = self.corner
        elif "name" in found and "teacher" not in found:
            found["teacher"] = found.pop("name")
        for name in ("period", "total"):
            if {"teacher", "class", name} <= set(found) and not {"day", "lessons"} & set(found):
                found["lessons"] = found.pop(name)
        if not {"teacher", "class"} & set(found):
            names = {"day": "week days", "period": "day periods"}
            found = {names.get(name, name): column for name, column in found.items()}
        return found

    @property
    def has_loads(self) -> bool:
        return bool(self.across) or {"teacher", "class", "lessons"} <= set(self.column)

    @property
    def untitled(self) -> bool:
        """Whether it is a matrix with nothing in its corner."""
        return not _titles(self.header) & {"teacher", "class", "name", *_WEEK}

    @property
    def corner(self) -> int:
        return next(n for n, cell in enumerate(self.rows[0].cells) if cell.strip())

    @cached_property
    def others(self) -> list[int]:
        """The columns that have no known heading, but do hold something."""
        known, rows = set(self.column.values()), (self.header, *self.rows)
        used = {n for row in rows for n, cell in enumerate(row.cells) if cell.strip()}
        return sorted(used - known - self.header.copies)

    @cached_property
    def topic(self) -> str | None:
        """What the sheet's name, or a title above the header, says that the table holds."""
        for text in (
            *(row.typed(filled(row)[0] if filled(row) else 0) for row in self.above[::-1]),
            self.header.sheet,
        ):
            found = heading(text).split()[:8]
            for phrase in (*(" ".join(found[n : n + 2]) for n in range(len(found))), *found):
                if TITLES.get(phrase) in ("day off", "unavailable", "available"):
                    return TITLES[phrase]
        return None

    @cached_property
    def days(self) -> list[int]:
        """The columns that are headed by a day, or by a day and a period."""
        cells = [self.header.typed(n) for n in self.others]
        portuguese = self.topic and all(words.weekday(cell) is not None for cell in cells)
        return [n for n in self.others if portuguese or is_weekday(self.header.typed(n))]

    @cached_property
    def across(self) -> list[int]:
        """In a matrix, the columns of the classes (or, turned round, of the teachers)."""
        keys = [self.column[name] for name in ("teacher", "class") if name in self.column]
        if len(keys) != 1 or self.topic:
            return []
        numbers, texts = set[int](), set[int]()
        for row in self.rows:
            for n, cell in enumerate(row.cells):
                if cell and not is_none(cell):
                    (numbers if _LOAD_LIKE.match(cell) else texts).add(n)
        found = [n for n in self.others if n not in self.days and (n in numbers or n not in texts)]
        # Numbers to the left of the names only count the rows.
        found = [n for n in found if n > keys[0]] or (found if len(found) > 1 else [])
        about_teachers = TITLES.get(heading(self.header.sheet)) == "teacher" and len(found) < 2
        # Beside a column of lessons, one more of numbers is a class column under a strange title.
        listed = "lessons" in self.column and len(found) < 2
        return found if numbers.intersection(found) and not (about_teachers or listed) else []


def blocks(rows: list[Row]) -> Iterator[Block]:
    """The tables in a sheet. Whatever stands above the first header is a title."""
    rows = [row for row in rows if not row.blank]
    titled = any(map(_is_header, rows[:50]))
    block, above = None, list[Row]()
    for row, below in zip(rows, [*rows[1:], None], strict=False):
        if _is_header(row) if titled else (block is None and _tops_numbers(row, below)):
            if block and block.rows:
                above = [block.rows.pop()] if _is_title(block.rows[-1]) else []
                yield block
            elif block:
                row = _stacked(block.header, row)
            block = Block(row, above[-3:])
        else:
            (block.rows if block else above).append(row)
    if block and block.rows:
        yield block


def filled(row: Row) -> list[int]:
    return [n for n, cell in enumerate(row.cells) if cell.strip() and n not in row.copies]


def _is_title(row: Row) -> bool:
    return len(filled(row)) == 1 and Block(row, [row]).topic is not None


def _titles(row: Row) -> set[str]:
    return set(filter(None, (title_of(cell) for cell in row.cells[:200] if cell)))


def _is_header(row: Row) -> bool:
    titles = _titles(row)
    keyed = titles & {"teacher", "class", "name"} or (len(titles) > 1 and titles <= _WEEK)
    if not keyed or len(filled(row)) < 2 or row.cells[filled(row)[0]].lstrip().startswith("("):
        return False
    # In a row of data, a subject may be called "Class"; its key is not a heading, though.
    return (
        len(titles) > 1
        or title_of(row.cells[filled(row)[0]]) is not None
        or not any(map(is_numeric, row.cells))
    )


def _tops_numbers(row: Row, below: Row | None) -> bool:
    if below is None or len(filled(below)) < 2:
        return False
    first, *rest = filled(below)
    loads = [below.cells[n] for n in rest if not title_of(row.typed(n))]
    numbers = bool(loads) and all(is_numeric(cell) or is_none(cell) for cell in loads)
    return numbers and not is_numeric(below.cells[first]) and set(rest) <= set(filled(row))


def _stacked(upper: Row, lower: Row) -> Row:
    """A header of two rows, such as days that are merged over their periods."""
    if {"class", "lessons"} <= _titles(upper) and len(_titles(upper)) >= len(_titles(lower)):
        return upper
    cells, day = [], ""
    for top, cell in zip_longest(map(str.strip, upper.cells), lower.cells, fillvalue=""):
        day = top if is_weekday(top) else "" if top else day
        cells.append(f"{day} {cell}" if day and cell.strip() != day else cell or top)
    return lower._replace(cells=cells)
