"""All the tables of a spreadsheet, each with its layout."""

from collections.abc import Mapping

from core.errors import did_you_mean
from core.formats.faults import refusal, refuse_huge
from core.formats.sheets.entries import Records
from core.formats.sheets.fet_activities import is_fets
from core.formats.sheets.finding import tables_in
from core.formats.sheets.headings import MEANINGS, meaning_of
from core.formats.sheets.layout import Layout
from core.formats.sheets.log import GUESSED, Log
from core.formats.sheets.rows import Body
from core.formats.sheets.titles import bare_name
from core.formats.sheets.totals import recognise_totals
from core.formats.sheets.values import is_load
from core.formats.tables import Sheet, heading, letters
from core.i18n import later, or_list, tr
from core.text import quoted

_OWN_WORDS = {"ignore": "ignore", "ignorar": "ignore", "matriz": "matrix"}
"""For meanings that no heading has."""
_TAKEN_AS = {
    "class": later("{name} is taken as this table's class."),
    "teacher": later("{name} is taken as this table's teacher."),
}


def survey(sheets: list[Sheet], columns: Mapping[str, str], log: Log) -> list[Records]:
    """`columns` is what the operator says that columns hold, by heading or letter."""
    chosen = {key: _meaning(key, text) for key, text in columns.items()}
    layouts = [layout for sheet in sheets for layout in _layouts(sheet, chosen, log)]
    known = {cell for layout in layouts for cell in layout.header.cells}
    known |= {letters(n) for layout in layouts for n in range(len(layout.header.cells))}
    for key in chosen:
        if heading(key) not in map(heading, known):
            cause = tr("There is no column {name}.", name=quoted(key))
            raise refusal(cause + did_you_mean(key, known))
    _refuse_if_too_large(layouts)
    _name_by_title(layouts, log)
    tables, complete = [], any({"teacher", "class", "lessons"} <= each.given for each in layouts)
    for layout in layouts:
        if not complete:
            layout.infer_from_content()
        if is_load(layout.header.typed(layout.column.get("lessons"))):
            layout.rows.insert(0, layout.header)  # The table has no header.
        # FET writes every name in full, and no totals.
        body = None if is_fets(layout.header) else Body(layout, log)
        tables.append(
            Records(layout, body.rows if body else layout.rows, body.totals if body else [])
        )
        recognise_totals(tables[-1])
    return tables


def _refuse_if_too_large(layouts: list[Layout]) -> None:
    courses, teachers = 0, set[str]()
    for layout in (layout for layout in layouts if {"class", "lessons"} <= layout.given):
        columns = layout.columns("matrix") or layout.columns("lessons")
        own = layout.column.get("teacher")
        courses += sum(row.typed(n) not in ("", "0", "-") for row in layout.rows for n in columns)
        teachers.update(row.typed(own) for row in layout.rows)
    refuse_huge({"teachers": len(teachers - {""}), "courses": courses})


def _meaning(key: str, text: str) -> str:
    meaning = text if text in MEANINGS else _OWN_WORDS.get(text.casefold()) or meaning_of(text)
    if meaning not in MEANINGS or not key.strip():
        cause = tr(
            "Say what a column holds as HEADING=MEANING, where the meaning is {meanings}.",
            meanings=or_list(MEANINGS),
        )
        raise refusal(cause, quoted(f"{key}={text}" if key else text))
    return meaning


def _layouts(sheet: Sheet, chosen: Mapping[str, str], log: Log) -> list[Layout]:
    place = tr("sheet {name}", name=quoted(sheet.name)) if sheet.name else ""
    found = [Layout(table, chosen, log) for table in tables_in(sheet.rows)]
    if sheet.hidden:
        log.skip("table", place, tr("This sheet is hidden, so it is not read."))
    elif sheet.rows and not found:
        log.skip("table", sheet.rows[0].place(), tr("No table was found here."))
    for row in found[0].titles if found else ():
        figures = len(row.filled) > 2 and any(map(is_load, row.cells))
        if figures and row.number < found[0].header.number - 2:
            log.skip("row", row.place(), tr("This row is not read: it stands above the header."))
    return found


def _name_by_title(layouts: list[Layout], log: Log) -> None:
    """Where several tables lack a class, or a teacher, each is called after its own."""
    for fact, message in _TAKEN_AS.items():
        alike = [layout for layout in layouts if _needs(layout, fact)]
        for layout in alike if len(alike) > 1 or (alike and alike[0].columns("times")) else ():
            if name := bare_name(layout.titles, layout.header.sheet):
                layout.title[fact] = name
                log.remark(layout.header.place(), tr(message, name=quoted(name)), GUESSED)


def _needs(layout: Layout, fact: str) -> bool:
    if layout.columns("times") and not layout.facts:
        return fact == "teacher" and "class" not in layout.title
    counted = layout.columns("lessons", "matrix", "total")
    other = {"class": "teacher", "teacher": "class"}[fact]
    return bool(counted) and {other, "subject"} <= layout.facts and fact not in layout.given
