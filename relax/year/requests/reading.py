"""Reading the staff's answers, and what taking them in would change."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from core.edit.editing import put, without_rules
from core.errors import Fault, InputError
from core.formats import extension
from core.formats.cells import unescape
from core.formats.files import read_bytes
from core.formats.names import unused
from core.formats.phrases import Phrases
from core.formats.sheets.workbooks import read_sheets
from core.formats.tables import UNREADABLE, Row
from core.i18n import later, tr
from core.reports.writing import check_ending
from core.rules import Rule, Scope
from core.rules.availability import Unavailable
from core.rules.days_off import DayOff
from core.rules.rule import params
from core.school import Remark, School, words
from core.text import fold, printable, quoted
from relax.year.naming import teacher_named, teachers_near
from relax.year.requests.answers import KINDS, Answers, answers
from relax.year.requests.columns import Column, Topic, column
from relax.year.what_if import as_asked

ENDINGS = (".xlsx", ".csv", ".ods", ".xls")
_HEADER_WITHIN = 20
_NOBODY = {"", "anonymous", "anonimo", "anonima"}


class Response(NamedTuple):
    name: str
    """As it was typed."""
    place: str
    answers: Answers
    kinds: frozenset[type[Rule]]
    """The kinds of request that its form asks about."""
    stamped: bool


class Responses(NamedTuple):
    rows: tuple[Response, ...]
    remarks: tuple[Remark, ...]
    """What was not read."""


class Doubt(NamedTuple):
    """A name that is not exactly one teacher's. `near` has the likeliest first."""

    name: str
    place: str
    near: tuple[str, ...]


class Intake(NamedTuple):
    """The `new` requests are not granted yet."""

    new: tuple[Rule, ...]
    withdrawn: tuple[Rule, ...]
    unclear: tuple[Remark, ...]
    """Cells that were not understood, and so not taken."""
    remarks: tuple[Remark, ...]

    def applied(self, school: School) -> School:
        return put(without_rules(school, {rule.id for rule in self.withdrawn}), "rule", self.new)


def read_responses(path: Path, school: School) -> Responses:
    """Every table in the file that has a column of names and one of requests."""
    check_ending(path, ENDINGS)
    try:
        sheets = read_sheets(read_bytes(path), extension(path))
    except InputError as error:
        raise InputError(*(fault._replace(file=str(path)) for fault in error.faults)) from None
    phrases = Phrases(school.week)
    filled = (sheet for sheet in sheets if not all(row.blank for row in sheet.rows))
    tables = [(s.rows, None if s.hidden else _header(s.rows, phrases)) for s in filled]
    if not any(header for _, header in tables):
        cause = tr(
            "No row of headings has both a column for the teacher's name and one for a request, "
            "such as “Day off” or “When can you not come?”."
        )
        raise InputError(Fault(cause, str(path)))
    found: list[Response] = []
    remarks: list[Remark] = []
    for rows, header in tables:
        if header:
            found += _responses(rows[header[0] :], header[1], phrases, remarks)
        else:
            text = tr("This sheet is hidden or has no requests, and was not read.")
            remarks.append(Remark(rows[0].place(), text))
    return Responses(tuple(found), tuple(remarks))


def _header(rows: list[Row], phrases: Phrases) -> tuple[int, dict[int, Column]] | None:
    for number, row in enumerate(rows[:_HEADER_WITHIN]):
        known = ((n, column(unescape(cell), phrases)) for n, cell in enumerate(row.cells))
        columns = {n: each for n, each in known if each}
        topics = {each.topic for each in columns.values()}
        if topics & {Topic.NAME, Topic.ACCOUNT} and topics & KINDS.keys():
            return number, columns
    return None


def _responses(
    rows: list[Row], columns: dict[int, Column], phrases: Phrases, remarks: list[Remark]
) -> Iterator[Response]:
    header, *body = rows
    for n in range(max(len(row.cells) for row in rows)):
        if n not in columns and any(row.typed(n).strip() for row in body):
            message = later("The column {name} is not understood, and was not read.")
            remarks.append(Remark(header.place(n), tr(message, name=quoted(header.typed(n)))))
    of = {topic: [n for n in columns if columns[n].topic is topic] for topic in Topic}
    kinds = frozenset(kind for each in columns.values() for kind in KINDS.get(each.topic, ()))
    asking = [n for n in columns if columns[n].topic in (*KINDS, Topic.COMMENT)]
    for row in body:
        if any(row.typed(n).strip() for n in (*asking, *of[Topic.STAMP])):
            # Microsoft's own Name, from the account, comes before the one that the form asks for.
            name = _name(row, (*of[Topic.NAME][::-1], *of[Topic.ACCOUNT]))
            given = answers(row, columns, phrases)
            yield Response(name, row.place(), given, kinds, bool(of[Topic.STAMP]))


def _name(row: Row, columns: tuple[int, ...]) -> str:
    """A row that names nobody goes by its place, and so is asked about."""
    cells = (row.typed(n) for n in columns if not row.typed(n).startswith(UNREADABLE))
    names = (printable(unescape(cell)).strip() for cell in cells)
    return next((name for name in names if fold(name) not in _NOBODY), row.place())


def doubts(school: School, responses: Responses) -> list[Doubt]:
    places = {row.name: row.place for row in responses.rows}
    unknown = (name for name in places if teacher_named(school, name) is None)
    return [Doubt(name, places[name], teachers_near(school, name)) for name in unknown]


def take_in(school: School, responses: Responses, meant: Mapping[str, str]) -> Intake:
    """A teacher's answer replaces their earlier requests; one asked for again stands as it is.

    `meant` says whose each doubtful name is. A name that is nobody's leaves its row out.
    """
    remarks, by_teacher = list(responses.remarks), defaultdict[str, list[Response]](list)
    for row in responses.rows:
        teacher = meant.get(row.name, teacher_named(school, row.name))
        if not teacher:
            remarks.append(Remark(row.place, tr("{name} was left out.", name=quoted(row.name))))
            continue
        if row.stamped and by_teacher[teacher]:
            name = words.teacher_names(school, [teacher])
            text = tr("{name} answered again; the later answer stands.", name=name)
            remarks.append(Remark(by_teacher.pop(teacher)[-1].place, text))
        by_teacher[teacher].append(row)
    taken = {*school.course, *(rule.id for rule in school.rules)}
    new: list[Rule] = []
    withdrawn: list[Rule] = []
    for teacher, rows in by_teacher.items():
        scope = Scope(teachers=(teacher,))
        note = "; ".join(filter(None, (row.answers.comment for row in rows)))
        rules = (replace(rule, scope=scope) for row in rows for rule in row.answers.rules)
        asked = dict.fromkeys(_bare(as_asked(school, rule)) for rule in rules)
        had = _earlier(school, scope)
        for rule in (rule for rule in asked if rule not in had.values()):
            name = unused(f"request {teacher}", taken)
            new.append(replace(rule, id=name, scope=scope, on=False, request=True, note=note))
        if not any(row.answers.unclear for row in rows):
            kinds = frozenset().union(*(row.kinds for row in rows))
            unasked = (rule for rule, bare in had.items() if bare not in asked)
            withdrawn += (rule for rule in unasked if _kind(school, rule) in kinds)
        if note and not asked:
            name = words.teacher_names(school, [teacher])
            text = tr("{name} only wrote: {comment}", name=name, comment=note)
            remarks.append(Remark(rows[0].place, text))
    unclear = (each for rows in by_teacher.values() for row in rows for each in row.answers.unclear)
    return Intake(tuple(new), tuple(withdrawn), tuple(unclear), tuple(remarks))


def _earlier(school: School, scope: Scope) -> dict[Rule, Rule]:
    """A teacher's requests, each with what it asked for before any repair changed it."""
    first = {concession.rule.id: concession.rule for concession in reversed(school.concessions)}
    own = (rule for rule in school.rules if rule.request and rule.scope == scope)
    return {rule: _bare(first.get(rule.id, rule)) for rule in own}


def _kind(school: School, rule: Rule) -> type[Rule]:
    week = school.week
    whole_day = isinstance(rule, Unavailable) and week.mask(rule.times) in week.day_masks
    return DayOff if whole_day else type(rule)


def _bare(rule: Rule) -> Rule:
    return type(rule)(id="", **{p.name: getattr(rule, p.name) for p in params(type(rule))})
