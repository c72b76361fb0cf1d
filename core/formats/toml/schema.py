"""The keys of each table. They come from the model, so a new field or rule kind needs no code."""

import datetime
from dataclasses import MISSING, fields
from functools import cache, lru_cache
from typing import Any, NamedTuple, get_args, get_type_hints

from core.rules import Rule
from core.rules.rule import Curve, params
from core.rules.scope import FILTERS, Each
from core.school import Course, Extras, Priority, Resource, Room, SchoolClass, Teacher, Week
from core.text import fold

FORMATS = (1, 2)
MEMBERS = {"teachers": Teacher, "classes": SchoolClass, "rooms": Room, "resources": Resource}
LISTS = (*MEMBERS, "courses", "rules", "concessions", "timetable", "versions")
_PLURALS = (*LISTS, "subjects", "tags", "days", "periods", "times", "weeks")
_SINGULAR = {key: key.removesuffix("s") for key in _PLURALS} | {"classes": "class"}
PART_OF = {key: part for part in LISTS for key in (part, _SINGULAR[part])}

_TYPES: dict[Any, str] = {
    str: "text",
    int: "number",
    int | None: "optional number",
    bool: "flag",
    tuple[int, ...]: "numbers",
    datetime.date | None: "date",
    Extras: "pairs",
    Priority: "priority",
}
# Where a field's hint says too little. Any other list holds the names that it is called after.
_OWN_TYPES: dict[type, dict[str, str]] = {
    SchoolClass: {"parts": "classes", "shift": "shift"},
    Room: {"sets": "room sets"},
    Course: {"subject": "subject", "uses": "rooms", "candidates": "teachers", "cycle": "choice"},
    Week: dict.fromkeys(("days", "periods", "weeks"), "new names")
    | dict.fromkeys(("own_periods", "bells", "shifts"), "raw"),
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


def by_key(*known: Field) -> dict[str, Field]:
    """Each field under its key and, where that is free, under the key's singular."""
    keyed = {field.key: field for field in known}
    return keyed | {singular(key): f for key, f in keyed.items() if singular(key) not in keyed}


@cache
def record_fields(record: type) -> dict[str, Field]:
    """The fields of a teacher, class, room, resource or course, or of the week or the options."""
    hints, own, found = get_type_hints(record), _OWN_TYPES.get(record, {}), []
    for field in (field for field in fields(record) if field.name != "variant_of"):
        name, needed = field.name, field.default is MISSING and record is not Course
        type_ = own.get(name) or _TYPES.get(hints[name], name)
        default = "" if field.default is MISSING else field.default
        choices = get_args(hints[name]) if type_ == "choice" else ()
        found.append(Field(name, type_, default, needed, choices))
    return by_key(*found)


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
        Field("id", "text", ""),
        Field("kind", "text", needed=True),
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


SCHOOL = by_key(
    Field("name", "text"),
    Field("title", "text"),
    Field("subjects", "texts"),
    Field("tags", "texts"),
    *(Field(name, "pairs") for name in ("may_clash", "unsupported", "unsupported_wishes")),
    Field("extras", "pairs"),
    Field("week", "raw", needed=True),
    *(Field(name, "raw") for name in ("format", "pain", "options", *LISTS)),
)
PAIN = by_key(Field("kinds", "raw"), Field("teachers", "raw"))
CONCESSION = by_key(
    *(Field(name, "text", needed=True) for name in ("action", "asked", "granted")),
    Field("why", "text", ""),
    Field("rule", "raw", needed=True),
)
VERSION = by_key(
    Field("name", "text", needed=True),
    Field("date", "date", needed=True),
    Field("school", "text", needed=True),
)
TIMETABLE = by_key(Field("lessons", "raw", needed=True))
LESSON = by_key(
    *(Field(name, "text", needed=True) for name in ("course", "day", "period")),
    Field("length", "number", 1),
    Field("room", "text", None),
    Field("real_rooms", "rooms"),
    Field("teachers", "teachers"),
    Field("weeks", "weeks"),
)


def rule_id(rule: Rule) -> str:
    """The id of a rule that was typed without one. Other rules coming or going do not change it."""
    names = [name for field in FILTERS for name in getattr(rule.scope, field)]
    each = ("each", rule.scope.each) if rule.scope.each else ()
    return " ".join((rule.kind, *each, *names[:3]))
