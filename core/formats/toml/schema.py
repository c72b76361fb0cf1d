"""The keys of each table. They come from the model, so a new field or rule kind needs no code."""

from collections.abc import Iterable
from dataclasses import MISSING, fields
from functools import cache, lru_cache
from typing import Any, NamedTuple, get_args, get_type_hints

from core.rules import Rule, Scope
from core.rules.rule import Curve, params
from core.rules.scope import FILTERS, Each
from core.school import Course, Extras, Priority, Resource, Room, SchoolClass, Teacher
from core.text import fold

FORMATS = (1, 2)
MEMBERS = {"teachers": Teacher, "classes": SchoolClass, "rooms": Room, "resources": Resource}
LISTS = (*MEMBERS, "courses", "rules", "concessions", "timetable", "versions")

_TYPES: dict[Any, str] = {
    str: "text",
    int: "number",
    int | None: "optional number",
    bool: "flag",
    tuple[int, ...]: "numbers",
    Extras: "pairs",
    Priority: "priority",
}
_REFERENCES = {
    "parts": "classes",
    "uses": "rooms",
    "sets": "room sets",
    "candidates": "teachers",
    "cycle": "choice",
}
_LISTED = (
    "teacher",
    "room",
    "resource",
    "course",
    "rule",
    "concession",
    "version",
    "subject",
    "tag",
)
_SINGULAR = {"classes": "class"} | {
    f"{name}s": name for name in (*_LISTED, "day", "period", "time", "week")
}


class Field(NamedTuple):
    name: str
    type: str
    default: Any = ()
    needed: bool = False
    choices: tuple[str, ...] = ()
    prefix: str = ""

    @property
    def key(self) -> str:
        return self.prefix + self.name


def singular(key: str) -> str:
    return _SINGULAR.get(key, key)


@lru_cache(maxsize=1024)
def plain(key: str) -> str:
    """A key in any letter case, with spaces or hyphens for its underscores."""
    return fold(key).replace("-", "_").replace(" ", "_")


def by_key(known: Iterable[Field]) -> dict[str, Field]:
    """Each field under its key and, where that is free, under the key's singular."""
    keyed = {field.key: field for field in known}
    return keyed | {singular(key): f for key, f in keyed.items() if singular(key) not in keyed}


@cache
def record_fields(record: type) -> dict[str, Field]:
    """The fields of a teacher, class, room, resource or course, or of the options."""
    hints, found = get_type_hints(record), []
    for field in (field for field in fields(record) if field.name != "variant_of"):
        name, needed = field.name, field.default is MISSING and record is not Course
        type_ = name if name in ("subject", "shift") else _TYPES.get(hints[name])
        default = "" if field.default is MISSING else field.default
        choices = get_args(hints[name]) if name == "cycle" else ()
        type_ = type_ or _REFERENCES.get(name, name)
        found.append(Field(name, type_, default, needed, choices))
    return by_key(found)


@cache
def scope_fields(kind: type[Rule]) -> tuple[Field, ...]:
    """Where a kind has a field of its own called `tags`, the filter is `only_tags`."""
    own = {singular(param.name) for param in params(kind)}
    filters = (Field(name, name, prefix="only_" * (singular(name) in own)) for name in FILTERS)
    each = Field("each", "choice", "", choices=get_args(Each)[1:])
    return (each, *filters, Field("but", "texts"), Field("weeks", "weeks")) if kind.scoped else ()


@cache
def rule_fields(kind: type[Rule]) -> dict[str, Field]:
    return by_key(
        (
            Field("id", "text", ""),
            Field("kind", "text", "", needed=True),
            *scope_fields(kind),
            *(Field(p.name, p.type, p.default, p.needed, p.choices) for p in params(kind)),
            Field("on", "flag", True),
            Field("priority", "priority", Priority.REQUIRED),
            Field("weight", "number", 1),
            Field("curve", "choice", "linear", choices=get_args(Curve)),
            Field("pain", "factor", 1),
            Field("note", "text", ""),
            Field("request", "flag", False),
            Field("origin", "text", ""),
            Field("extras", "pairs"),
        )
    )


SCHOOL = by_key(
    (
        Field("name", "text", ""),
        Field("title", "text", ""),
        Field("subjects", "texts"),
        Field("tags", "texts"),
        *(Field(name, "pairs") for name in ("may_clash", "unsupported", "unsupported_wishes")),
        Field("extras", "pairs"),
        *(Field(name, "raw") for name in ("format", "week", "pain", "options")),
    )
)
WEEK = by_key(
    (
        Field("days", "day names", needed=True),
        Field("periods", "period names", needed=True),
        *(Field(name, "raw") for name in ("own_periods", "bells", "shifts")),
        *(Field(name, "date", None) for name in ("term_start", "term_end")),
        Field("continuous", "flag", False),
        Field("halves", "flag", False),
        Field("terms", "number", 1),
        Field("weeks", "week names"),
    )
)
PAIN = by_key(Field(name, "raw") for name in ("kinds", "teachers"))
CONCESSION = by_key(
    (
        *(Field(name, "text", "", needed=True) for name in ("action", "asked", "granted")),
        Field("why", "text", ""),
        Field("rule", "raw", needed=True),
    )
)
VERSION = by_key(
    (
        Field("name", "text", "", needed=True),
        Field("date", "date", None, needed=True),
        Field("school", "text", "", needed=True),
    )
)
TIMETABLE = by_key([Field("lessons", "raw", needed=True)])
LESSON = by_key(
    (
        *(Field(name, "text", "", needed=True) for name in ("course", "day", "period")),
        Field("length", "number", 1),
        Field("room", "text", None),
        Field("real_rooms", "rooms"),
        Field("teachers", "teachers"),
        Field("weeks", "weeks"),
    )
)


def rule_id(kind: str, scope: Scope) -> str:
    """The id of a rule that was typed without one. Other rules coming or going do not change it."""
    names = [name for field in FILTERS for name in getattr(scope, field)]
    return " ".join((kind, *(("each", scope.each) if scope.each else ()), *names[:3]))
