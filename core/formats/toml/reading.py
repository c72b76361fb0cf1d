"""From a TOML text to a school."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from core.check.validate import problems, rule_problems, week_problems
from core.errors import InputError
from core.formats.faults import MOST_FAULTS, Faults, refusal
from core.formats.names import Names, OpenNames, course_id, unused
from core.formats.times import WeekNames, listed
from core.formats.toml import schema
from core.formats.toml.document import Document, missing
from core.formats.toml.outline import Path
from core.formats.toml.schema import LISTS, MEMBERS, Field, plain, record_fields, singular
from core.formats.toml.values import Values, clock, factor, numbered, several, text
from core.i18n import tr
from core.rules import KINDS, Rule, Scope
from core.rules.load import Load
from core.rules.rule import params
from core.school import (
    Bell,
    Concession,
    Course,
    Lesson,
    Remark,
    School,
    Shift,
    ThesisOptions,
    Version,
    Week,
    Who,
)
from core.school.limits import MOST, count_problems
from core.text import printable

T = TypeVar("T")
_SETS = ("times", "days", "periods", "rooms", "tags", "courses")
PART_OF = {key: part for part in LISTS for key in (part, singular(part))}


class Reader:
    def __init__(self, text: str, warnings: list[Remark], *, nested: bool = False) -> None:
        self._nested = nested
        self.document, self.warnings, self.values = Document(text), warnings, Values()
        self.items: dict[str, list[tuple[Path, Any]]] = {part: [] for part in LISTS}

    @cached_property
    def _kinds(self) -> Names:
        """Listing the kinds loads them all, so only a loose spelling asks for this."""
        return Names("kind", KINDS)

    def school(self) -> School:
        document, values = self.document, self.values
        top = self._top()
        week = self._week(*top["week"])
        values.open = {
            what: OpenNames(what, top.get(f"{what}s", ())) for what in ("subject", "tag")
        }
        for part in MEMBERS:
            values.names[singular(part)] = Names(singular(part), self._given(part, "id"))
        courses = tuple(self._course(*item) for item in self.items["courses"])
        subjects = values.open["subject"].known
        members: dict[str, Any] = {part: tuple(self._members(part)) for part in MEMBERS}
        values.names |= {what: Names(what, names.known) for what, names in values.open.items()}
        values.names["course"] = Names("course", (course.id for course in courses))
        options = self._section(top, "options", record_fields(ThesisOptions))
        pain = self._section(top, "pain", schema.PAIN)
        teachers = values.names["teacher"]
        priced = [*KINDS, Load.kind] if "kinds" in pain else []
        school = School(
            week,
            **{key: top[key] for key in ("name", "title", "extras") if key in top},
            **members,
            subjects=subjects,
            courses=courses,
            rules=self._rules({course.id for course in courses}),
            kind_pain=self._factors(top, pain, "kinds", Names("kind", priced)),
            teacher_pain=self._factors(top, pain, "teachers", teachers),
            options=ThesisOptions(**options),
            versions=tuple(filter(None, (self._version(*item) for item in self.items["versions"]))),
            may_clash=tuple(Who(*pair) for pair in top.get("may_clash", ())),
            unsupported=tuple(map(Remark._make, top.get("unsupported", ()))),
            unsupported_wishes=tuple(map(Remark._make, top.get("unsupported_wishes", ()))),
        )
        document.faults.check()
        for cause, part, index, _ in problems(school):
            document.fault(self.items[part][index][0] if part in self.items else (part,), cause)
        document.faults.check()
        return replace(
            school,
            concessions=self._records("concessions", lambda *item: self._concession(school, *item)),
            timetable=self._records("timetable", lambda *item: self._lesson(school, *item)),
        )

    def _table(self, path: Path | str, raw: Any, known: dict[str, Field]) -> dict[str, Any]:
        path = (path,) if isinstance(path, str) else path
        return self.document.table(path, raw, known, self.values.read)

    def _section(self, top: dict[str, Any], name: str, known: dict[str, Field]) -> dict[str, Any]:
        key, raw = top.get(name, (name, {}))
        return self._table(key, raw, known)

    def _top(self) -> dict[str, Any]:
        document, rest = self.document, {}
        key = next((key for key in document.root if plain(key) == "format"), "")
        if not key:
            cause = tr("This is not a school of Folga's: it must start with format = 1.")
            raise refusal(cause, document.place(()))
        if document.root[key] not in (*schema.FORMATS, *map(str, schema.FORMATS)):
            cause = tr("This version of Folga reads only formats 1 and 2.")
            raise refusal(cause, document.place((key,)))
        for key, raw in document.root.items():
            if plain(key) not in PART_OF:
                rest[key] = raw
            elif plain(key) == "timetable":
                saved = self._table(key, raw, schema.TIMETABLE)
                name, lessons = saved.get("lessons", ("", []))
                self.items["timetable"] += [
                    ((key, name, n), x) for n, x in enumerate(several(lessons))
                ]
            elif isinstance(raw, list):
                self.items[PART_OF[plain(key)]] += [((key, n), item) for n, item in enumerate(raw)]
            else:
                self.items[PART_OF[plain(key)]].append(((key,), raw))
        if causes := list(
            count_problems({part: len(self.items[part]) for part in MOST if part in LISTS})
        ):
            raise refusal(causes[0])
        top = self._table((), rest, schema.SCHOOL | {key: Field(key, "raw") for key in PART_OF})
        if "week" not in top:
            document.fault((), missing("week"))
            document.faults.check()
        return top

    def _week(self, name: str, raw: Any) -> Week:
        document = self.document
        for key, _ in document.entries((name,), raw):
            if plain(key) in PART_OF or plain(key) in schema.SCHOOL:
                document.fault((name, key), tr("Move this line up, above [week]."))
                raw = {other: value for other, value in raw.items() if other != key}
        found = self._table(name, raw, schema.WEEK)
        tables = {key: found.pop(key, ("", {})) for key in ("own_periods", "bells", "shifts")}

        def entries(key: str, read: Callable[[str, Any], T]) -> tuple[T, ...]:
            return self._entries((name, tables[key][0]), tables[key][1], read)

        def usable(week: Week) -> Week:
            for cause in week_problems(week):
                document.fault((name,), cause)
                document.faults.check()
            self.values.week = WeekNames(week)
            return week

        if not {"days", "periods"} <= set(found):
            document.faults.check()
        days = Names("day", found["days"])
        own = entries("own_periods", lambda day, raw: (days.find(day), numbered(raw)))
        week = usable(Week(**found, own_periods=own))
        periods = Names("period", (*week.periods, *self.values.week.periods.known))

        def bell(period: str, raw: Any) -> Bell:
            ends = raw if isinstance(raw, list) else re.split("[-–]", text(raw))
            if len(ends) != 2:
                raise refusal(tr('Give the start and the end, as in "07:30-08:20".'))
            return Bell(periods.find(period), *map(clock, ends))

        def shift(name: str, raw: Any) -> Shift:
            return Shift(
                name, tuple(p for item in several(raw) for p in listed(periods, text(item)))
            )

        week = usable(replace(week, bells=entries("bells", bell), shifts=entries("shifts", shift)))
        self.values.names["week"] = Names("week", week.weeks)
        self.values.names["shift"] = Names("shift", dict(week.shifts))
        return week

    def _entries(self, path: Path, raw: Any, read: Callable[[str, Any], T]) -> tuple[T, ...]:
        found = []
        for key, value in self.document.entries(path, raw):
            with self.document.at((*path, key)):
                found.append(read(key, value))
        return tuple(found)

    def _factors(
        self, top: dict[str, Any], pain: dict[str, Any], name: str, names: Names
    ) -> tuple[tuple[str, float], ...]:
        if name not in pain:
            return ()
        path = (top["pain"][0], pain[name][0])
        return self._entries(path, pain[name][1], lambda k, raw: (names.find(k), factor(k, raw)))

    def _given(self, part: str, key: str) -> Iterator[str]:
        """What the items say under `key`, ahead of reading them. A bare name is an id."""
        for _, raw in self.items[part]:
            value = _peek(raw, key) if isinstance(raw, dict) else raw
            with suppress(InputError):
                yield text(value)

    def _members(self, part: str) -> Iterator[Any]:
        for path, raw in self.items[part]:
            table = raw if isinstance(raw, dict) else {"id": raw}
            found = self._table(path, table, record_fields(MEMBERS[part]))
            yield MEMBERS[part](found.pop("id", ""), **found)

    def _course(self, path: Path, raw: Any) -> Course:
        found = self._table(path, raw, record_fields(Course))
        if isinstance(raw, dict) and _peek(raw, "load") is _peek(raw, "lengths") is None:
            self.document.fault(path, missing("load"))
        found.setdefault("load", sum(found.get("lengths", ())))
        course = Course(found.pop("id", ""), **found)
        name = course.id or course_id(course.teachers, course.classes, course.subject)
        return course if course.id else replace(course, id=name)

    def _rules(self, taken: set[str]) -> tuple[Rule, ...]:
        taken |= set(self._given("rules", "id"))
        rules = []
        for path, raw in self.items["rules"]:
            if rule := self._rule(path, raw):
                name = rule.id or unused(schema.rule_id(rule.kind, rule.scope), taken)
                rules.append(rule if rule.id else replace(rule, id=name))
        return tuple(rules)

    def _rule(self, path: Path, raw: Any, *, loads: bool = False) -> Rule | None:
        document, kind = self.document, None
        key = next((key for key, _ in document.entries(path, raw) if plain(key) == "kind"), "")
        with document.at((*path, key)):
            if key:
                kind = self._kind(text(raw[key]), loads)
            elif isinstance(raw, dict):
                raise refusal(missing("kind"))
        if kind is None:
            return None
        found = self._table(path, raw, schema.rule_fields(kind))
        scope = {f.name: found.pop(f.key) for f in schema.scope_fields(kind) if f.key in found}
        if scope.get("each") and "but" in scope:
            with document.at((*path, "but")):
                scope["but"] = self.values.identifiers(scope["each"], list(scope["but"]))
        if "weight" in found and _peek(raw, "priority") is None:
            document.fault((*path, "weight"), tr('A weight needs priority = "wish" beside it.'))
        del found["kind"]
        for field in params(kind):
            # `["Mon", "Mon 1"]` names one period twice, and a rule must count it once.
            if field.name in found and field.type in _SETS:
                found[field.name] = tuple(dict.fromkeys(found[field.name]))
        return kind(id=found.pop("id", ""), scope=Scope(**scope), **found)

    def _kind(self, name: str, loads: bool) -> type[Rule]:
        if loads and plain(name) == Load.kind:
            return Load
        return KINDS.get(name) or KINDS[self._kinds.find(plain(name))]

    def _concession(self, school: School, path: Path, raw: Any) -> Concession:
        found = self._table(path, raw, schema.CONCESSION)
        self.document.faults.check()
        key, table = found.pop("rule")
        rule = self._rule((*path, key), table, loads=True)
        self.document.faults.check()
        assert rule
        for cause in rule_problems(rule, school):
            raise refusal(cause)
        return Concession(rule, **found)

    def _version(self, path: Path, raw: Any) -> Version | None:
        found = self._table(path, raw, schema.VERSION)
        if self._nested:
            raise refusal(tr("A version cannot hold other versions."), self.document.place(path))
        if len(found) < len(schema.VERSION):
            return None
        with self.document.at(path):
            try:
                school = Reader(found["school"], self.warnings, nested=True).school()
            except InputError as error:
                cause, _, place = error.faults[0]
                raise refusal(
                    tr("In this version, {place}: {cause}", place=place, cause=cause)
                ) from None
            if "'''" not in found["school"]:
                school.memo("as a version", lambda: found["school"])  # Saved again as it is.
            return Version(found["name"], found["date"], school)
        return None

    def _lesson(self, school: School, path: Path, raw: Any) -> Lesson:
        found = self._table(path, raw, schema.LESSON)
        self.document.faults.check()
        names = self.values.names
        name = names["course"].find(found["course"])
        course = school.variant(name, found.pop("teachers", ()), *found.pop("weeks", ())[:1])
        found["course"] = course.id if course else name
        found["day"], found["period"] = self.values.week.time(found["day"], found["period"])
        if "room" in found:
            found["room"] = names["room"].find(found["room"])
        if not 0 < found.get("length", 1) <= len(self.values.week.week.times):
            raise refusal(tr("A lesson cannot last {n} periods.", n=found["length"]))
        return Lesson(**found)

    def _records(self, part: str, read: Callable[[Path, Any], T]) -> tuple[T, ...]:
        """Folga's own records. One that an edit made stale is a warning, not a locked door."""
        found, stale = [], 0
        for path, raw in self.items[part]:
            self.document.faults = Faults()
            try:
                found.append(read(path, raw))
            except InputError as error:
                stale += 1
                cause = tr("This entry is left out: {cause}", cause=error.faults[0].cause)
                if stale <= MOST_FAULTS:
                    self.warnings.append(Remark(self.document.place(path), printable(cause)))
        if stale > MOST_FAULTS:
            self.warnings.append(Remark(part, tr("In all, {n} entries are left out.", n=stale)))
        return tuple(found)


def _peek(table: dict[str, Any], key: str) -> Any:
    return next((value for name, value in table.items() if plain(name) == key), None)
