"""From a school to a TOML text. Values that are the default are left out.

This is not left to tomlkit, which is several times slower and deletes the comment above an entry
along with the entry before it.
"""

import datetime
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from core.formats.names import OpenNames, course_id
from core.formats.times import WeekNames
from core.formats.toml import schema
from core.formats.toml.comments import Anchor, Comments, Line, entry_id
from core.formats.toml.format_number import format_of
from core.formats.toml.schema import LISTS, MEMBERS, Field, plain, record_fields, singular
from core.rules import Rule
from core.rules.rule import params
from core.school import Concession, Course, Lesson, School, ThesisOptions, Times, Version, Week

Table = dict[str, Any]
_WIDTH = 100
_BLANK: Line = ("", [])
_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}


def document(school: School, comments: Comments) -> str:
    writer = _Writer(school)
    lists = {part: writer.entries(part) for part in LISTS if getattr(school, part)}
    bare = {part for part in MEMBERS if all(len(table) == 1 for _, table in lists.get(part, ()))}
    inline = {"timetable", *comments.inline, *(() if comments.text else bare)}
    lines = list(_keys((), writer.top()))
    for part, entries in lists.items():
        if part in inline - {"timetable"}:
            lines += _inline(part, entries)
    for name, table in writer.settings().items():
        if table:
            lines += [_BLANK, (f"[{name}]", [(name,)]), *_keys((name,), table)]
    for part, entries in lists.items():
        name = singular(part)
        if part == "timetable":
            lines += [_BLANK, ("[timetable]", [(name,)]), ("lessons = [", [])]
            lines += _rows(name, entries)
        for entry, table in () if part in inline else entries:
            anchor = (name, entry)
            lines += [_BLANK, (f"[[{name}]]", [anchor, (name,)]), *_keys(anchor, table)]
    return comments.woven(lines)


class _Writer:
    def __init__(self, school: School) -> None:
        self.school, self.week = school, WeekNames(school.week)

    def top(self) -> Table:
        school = self.school
        subjects = [course.subject for course in school.courses]
        tags = [tag for course in school.courses for tag in course.tags]
        asked: dict[str, list[str]] = {"subjects": [], "tags": []}
        rules: list[Rule] = [*school.rules, *(each.rule for each in school.concessions)]
        for rule in rules:
            for what, names in asked.items():
                names += getattr(rule.scope, what)
                names += (
                    n for p in params(type(rule)) if p.type == what for n in getattr(rule, p.name)
                )
        own = [name for teacher in school.teachers for name in teacher.subjects]
        table = {
            "format": format_of(school, rules),
            "name": school.name,
            "title": school.title,
            "subjects": _declared([*school.subjects, *subjects, *asked["subjects"]], subjects, own),
            "tags": _declared([*tags, *asked["tags"]], tags, []),
        }
        for name in ("may_clash", "unsupported", "unsupported_wishes", "extras"):
            table[name] = getattr(school, name)
        return {key: value for key, value in table.items() if value}

    def settings(self) -> dict[str, Table]:
        school, week = self.school, self.school.week
        keys = self._table(week, record_fields(Week))
        bells = {period: f"{_clock(start)}-{_clock(end)}" for period, start, end in week.bells}
        named = {"own_periods": dict(week.own_periods), "bells": bells, "shifts": dict(week.shifts)}
        teachers = {name: factor for name, factor in school.teacher_pain if name in school.teacher}
        pain = {"kinds": dict(school.kind_pain), "teachers": teachers}
        return {
            "week": {key: named.get(key, value) for key, value in keys.items()},
            "pain": {key: factors for key, factors in pain.items() if factors},
            "options": self._table(school.options, record_fields(ThesisOptions)),
        }

    def entries(self, part: str) -> list[tuple[str, Table]]:
        return [(entry_id(item), self._entry(item)) for item in getattr(self.school, part)]

    def _entry(self, item: Any) -> Table:
        if isinstance(item, Rule):
            table = self._table(item, schema.rule_fields(type(item)))
            return table | {"priority": item.priority} if "weight" in table else table
        if isinstance(item, Concession):
            return self._table(item, schema.CONCESSION) | {"rule": self._entry(item.rule)}
        if isinstance(item, Lesson):
            return self._table(self._saved(item), schema.LESSON)
        if isinstance(item, Version):
            return self._table(item, schema.VERSION)
        table = self._table(item, record_fields(item.__class__))
        if isinstance(item, Course):
            if item.id == course_id(item.teachers, item.classes, item.subject):
                del table["id"]
            if item.lengths and item.load == sum(item.lengths):
                del table["load"]
            else:
                table["load"] = item.load
        return table

    def _saved(self, lesson: Lesson) -> SimpleNamespace:
        """The lesson under its course's own name, with what was chosen for it."""
        saved = SimpleNamespace(**lesson._asdict(), teachers=(), weeks=())
        course = self.school.course.get(lesson.course)
        if course and course.variant_of:
            whole, saved.course = self.school.course[course.source], course.source
            saved.teachers = course.teachers[len(whole.teachers) :]
            saved.weeks = () if course.weeks == whole.weeks else course.weeks
        return saved

    def _table(self, item: Any, known: dict[str, Field]) -> Table:
        table = {}
        in_scope = schema.scope_fields(type(item)) if isinstance(item, Rule) else ()
        for key, field in known.items():
            if key != field.key:
                continue
            value = getattr(item.scope if field in in_scope else item, field.name)
            if value is None or (value == field.default and not field.needed):
                continue
            if field.type == "time":
                value = self._times((value,))[0]
            elif field.type == "times":
                value = self._times(value)
            elif field.type == "time sets":
                value = [self._times(times) for times in value]
            elif key == field.type != singular(key) and len(value) == 1:
                key, value = singular(key) if known[singular(key)] is field else key, value[0]
            table[key] = value
        return table

    def _times(self, times: Times) -> list[str | Table]:
        return [
            text or {"day": share[0].day, "periods": [time.period for time in share]}
            for text, share in self.week.phrases(times)
        ]


def _declared(names: list[str], used: list[str], others: list[str]) -> tuple[str, ...]:
    """The subjects or tags, unless the reader would gather exactly these from the courses."""
    wanted = tuple(filter(None, dict.fromkeys(names)))
    gathered = OpenNames("subject")
    for name in dict.fromkeys(used):
        gathered.add(name)
    if gathered.known != wanted:
        return wanted
    return () if all(gathered.add(name) == name for name in others) else (*wanted, *others)


def _clock(time: datetime.time) -> str:
    return time.isoformat("seconds" if time.second else "minutes")


def _keys(anchor: Anchor, table: Table) -> Iterator[Line]:
    for key, value in table.items():
        text, own = f"{key} = {literal(value)}", (*anchor, singular(plain(key)))
        if len(text) > _WIDTH and isinstance(value, dict) and key != "rule":
            for name, item in value.items():
                anchors = [own, (*own, singular(plain(name)))]
                yield f"{key}.{_key(name)} = {literal(item)}", anchors
        elif len(text) > _WIDTH and isinstance(value, list | tuple):
            yield f"{key} = [", [own]
            yield from ((row, []) for row in _filled(list(map(literal, value))))
            yield "]", []
        else:
            yield text, [own]


def _filled(items: list[str]) -> Iterator[str]:
    row = " "
    for item in items:
        if row.strip() and len(row) + len(item) + 2 > _WIDTH:
            yield row
            row = " "
        row += f" {item},"
    yield row


def _inline(part: str, entries: list[tuple[str, Table]]) -> Iterator[Line]:
    name = singular(part)
    text = f"{part} = {literal([_bare(table) for _, table in entries])}" if part in MEMBERS else ""
    if 0 < len(text) <= _WIDTH:
        yield text, [(name,), *((name, entry) for entry, _ in entries)]
    else:
        yield _BLANK
        yield f"{part} = [", [(name,)]
        yield from _rows(name, entries)


def _rows(name: str, entries: list[tuple[str, Table]]) -> Iterator[Line]:
    for entry, table in entries:
        yield f"  {literal(_bare(table))},", [(name, entry)]
    yield "]", []


def _bare(table: Table) -> Any:
    return table["id"] if set(table) == {"id"} else table


def literal(value: Any) -> str:
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, School):
        text = value.memo("as a version", lambda: document(value, Comments("")))
        return "'''\n" + text.replace("'''", "''\\u0027") + "'''"
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(k)} = {literal(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(literal, value))}]"
    return str(value).lower()


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _string(name)


@lru_cache(maxsize=4096)
def _string(text: str) -> str:
    """Whatever cannot be seen, or would be changed by composing accents, is escaped."""
    composed = unicodedata.is_normalized("NFC", text)
    if not (composed and text.isprintable()) or '"' in text or "\\" in text:
        text = "".join(_character(c, composed) for c in text)
    return f'"{text}"'


def _character(c: str, composed: bool) -> str:
    if c in _ESCAPES:
        return _ESCAPES[c]
    if c.isprintable() and (c.isascii() or (composed and not unicodedata.combining(c))):
        return c
    if "\ud800" <= c <= "\udfff":
        return "\\ufffd"
    return f"\\u{ord(c):04x}" if ord(c) < 0x10000 else f"\\U{ord(c):08x}"
