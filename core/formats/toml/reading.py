"""From a TOML text to a school."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from core.check.validate import problems, rule_problems, week_problems
from core.errors import InputError
from core.formats.faults import MOST_FAULTS, Faults, refusal, refuse_huge
from core.formats.names import Names, OpenNames, course_id, unused
from core.formats.times import WeekNames
from core.formats.toml import schema
from core.formats.toml.document import NOTHING, Document, Node, missing
from core.formats.toml.schema import LISTS, MEMBERS, PART_OF, plain, record_fields, singular
from core.formats.toml.values import all_listed, clock, factor, numbered, text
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
from core.school.limits import MOST
from core.text import printable

T = TypeVar("T")
_SETS = ("times", "days", "periods", "rooms", "tags", "courses")


class Reader(Document):
    def __init__(self, text: str, warnings: list[Remark], *, nested: bool = False) -> None:
        super().__init__(text)
        self.warnings, self._nested = warnings, nested
        self.items: dict[str, list[Node]] = {part: [] for part in LISTS}

    @cached_property
    def _kinds(self) -> Names:
        """Listing the kinds loads them all, so only a loose spelling asks for this."""
        return Names("kind", KINDS)

    def school(self) -> School:
        top, names = self._top(), self.values.names
        week = self._week(top["week"])
        self.values.open = {
            what: OpenNames(what, top.get(f"{what}s", ())) for what in ("subject", "tag")
        }
        for part in MEMBERS:
            names[singular(part)] = Names(singular(part), self._ids(part))
        courses = tuple(map(self._course, self.items["courses"]))
        subjects = self.values.open["subject"].known
        members: dict[str, Any] = {part: tuple(self._members(part)) for part in MEMBERS}
        names |= {what: Names(what, used.known) for what, used in self.values.open.items()}
        names["course"] = Names("course", (course.id for course in courses))
        options = self.table(top.get("options", NOTHING), record_fields(ThesisOptions))
        pain = self.table(top.get("pain", NOTHING), schema.PAIN)
        priced = Names("kind", [*KINDS, Load.kind] if "kinds" in pain else [])
        school = School(
            week,
            **{key: top[key] for key in ("name", "title", "extras") if key in top},
            **members,
            subjects=subjects,
            courses=courses,
            rules=self._rules({course.id for course in courses}),
            kind_pain=self._factors(pain.get("kinds", NOTHING), priced),
            teacher_pain=self._factors(pain.get("teachers", NOTHING), names["teacher"]),
            options=ThesisOptions(**options),
            versions=tuple(filter(None, map(self._version, self.items["versions"]))),
            may_clash=tuple(Who(*pair) for pair in top.get("may_clash", ())),
            unsupported=tuple(map(Remark._make, top.get("unsupported", ()))),
            unsupported_wishes=tuple(map(Remark._make, top.get("unsupported_wishes", ()))),
        )
        self.faults.check()
        for cause, part, index, _ in problems(school):
            self.fault(self.items[part][index].path if part in self.items else (part,), cause)
        self.faults.check()
        return replace(
            school,
            concessions=self._records(school, "concessions", self._concession),
            timetable=self._records(school, "timetable", self._lesson),
        )

    def _top(self) -> dict[str, Any]:
        """Sorts the lists into `items`, and reads the other keys."""
        if not (version := self.root.find("format")):
            cause = tr("This is not a school of Folga's: it must start with format = 1.")
            raise refusal(cause, self.place(()))
        if version.raw not in (*schema.FORMATS, *map(str, schema.FORMATS)):
            cause = tr("This version of Folga reads only formats 1 and 2.")
            raise refusal(cause, self.place(version.path))
        rest = {}
        for key in self.root.raw:
            node, part = self.root.child(key), PART_OF.get(plain(key))
            if part == "timetable":
                node = self.table(node, schema.TIMETABLE).get("lessons", Node((), []))
            if part:
                self.items[part] += node.several()
            else:
                rest[key] = node.raw
        refuse_huge({part: len(self.items[part]) for part in MOST if part in LISTS})
        top = self.table(Node((), rest), schema.SCHOOL)
        if "week" not in top:
            self.faults.check()
        return top

    def _week(self, node: Node) -> Week:
        for key in list(node.raw) if self.is_table(node) else ():
            if plain(key) in schema.SCHOOL:
                self.fault((*node.path, key), tr("Move this line up, above [week]."))
                del node.raw[key]
        found = self.table(node, record_fields(Week))
        own, bells, shifts = (found.pop(key, NOTHING) for key in ("own_periods", "bells", "shifts"))

        def usable(week: Week) -> Week:
            for cause in week_problems(week):
                self.fault(node.path, cause)
                self.faults.check()
            self.values.week = WeekNames(week)
            return week

        if not {"days", "periods"} <= set(found):
            self.faults.check()
        days = Names("day", found["days"])
        found["own_periods"] = self.entries(own, lambda day, raw: (days.find(day), numbered(raw)))
        week = usable(Week(**found))
        periods = Names("period", (*week.periods, *self.values.week.periods.known))

        def bell(period: str, raw: Any) -> Bell:
            ends = raw if isinstance(raw, list) else re.split("[-–]", text(raw))
            if len(ends) != 2:
                raise refusal(tr('Give the start and the end, as in "07:30-08:20".'))
            return Bell(periods.find(period), *map(clock, ends))

        def shift(name: str, raw: Any) -> Shift:
            return Shift(name, all_listed(periods, raw))

        week = replace(week, bells=self.entries(bells, bell), shifts=self.entries(shifts, shift))
        self.values.names["week"] = Names("week", week.weeks)
        self.values.names["shift"] = Names("shift", dict(week.shifts))
        return usable(week)

    def _factors(self, node: Node, names: Names) -> tuple[tuple[str, float], ...]:
        return self.entries(node, lambda name, raw: (names.find(name), factor(name, raw)))

    def _ids(self, part: str) -> Iterator[str]:
        """The items' ids, ahead of reading them. A bare name is an id."""
        for node in self.items[part]:
            with suppress(InputError):
                yield text((node.find("id") or node).raw)

    def _members(self, part: str) -> Iterator[Any]:
        for path, raw in self.items[part]:
            node = Node(path, raw if isinstance(raw, dict) else {"id": raw})
            found = self.table(node, record_fields(MEMBERS[part]))
            yield MEMBERS[part](found.pop("id", ""), **found)

    def _course(self, node: Node) -> Course:
        found = self.table(node, record_fields(Course))
        if isinstance(node.raw, dict) and not (node.find("load") or node.find("lengths")):
            self.fault(node.path, missing("load"))
        found.setdefault("load", sum(found.get("lengths", ())))
        course = Course(found.pop("id", ""), **found)
        name = course.id or course_id(course.teachers, course.classes, course.subject)
        return course if course.id else replace(course, id=name)

    def _rules(self, taken: set[str]) -> tuple[Rule, ...]:
        taken.update(self._ids("rules"))
        return tuple(
            rule if rule.id else replace(rule, id=unused(schema.rule_id(rule), taken))
            for rule in filter(None, map(self._rule, self.items["rules"]))
        )

    def _rule(self, node: Node, *, loads: bool = False) -> Rule | None:
        if not (kind := self._kind(node, loads)):
            return None
        found = self.table(node, schema.rule_fields(kind))
        scope = {f.name: found.pop(f.key) for f in schema.scope_fields(kind) if f.key in found}
        if scope.get("each") and "but" in scope:
            with self.at((*node.path, "but")):
                scope["but"] = self.values.identifiers(scope["each"], list(scope["but"]))
        if "weight" in found and not node.find("priority"):
            self.fault((*node.path, "weight"), tr('A weight needs priority = "wish" beside it.'))
        del found["kind"]
        for field in params(kind):
            # `["Mon", "Mon 1"]` names one period twice, and a rule must count it once.
            if field.name in found and field.type in _SETS:
                found[field.name] = tuple(dict.fromkeys(found[field.name]))
        return kind(id=found.pop("id", ""), scope=Scope(**scope), **found)

    def _kind(self, node: Node, loads: bool) -> type[Rule] | None:
        if named := node.find("kind"):
            with self.at(named.path):
                name = text(named.raw)
                if loads and plain(name) == Load.kind:
                    return Load
                return KINDS.get(name) or KINDS[self._kinds.find(plain(name))]
        elif self.is_table(node):
            self.fault(node.path, missing("kind"))
        return None

    def _concession(self, school: School, node: Node) -> Concession:
        found = self.table(node, schema.CONCESSION)
        self.faults.check()
        found["rule"] = self._rule(found["rule"], loads=True)
        self.faults.check()
        for cause in rule_problems(found["rule"], school):
            raise refusal(cause)
        return Concession(**found)

    def _version(self, node: Node) -> Version | None:
        found = self.table(node, schema.VERSION)
        if self._nested:
            raise refusal(tr("A version cannot hold other versions."), self.place(node.path))
        if len(found) < len(schema.VERSION):
            return None
        try:
            school = Reader(found["school"], self.warnings, nested=True).school()
        except InputError as error:
            cause, _, place = error.faults[0]
            self.fault(node.path, tr("In this version, {place}: {cause}", place=place, cause=cause))
            return None
        if "'''" not in found["school"]:
            school.memo("as a version", lambda: found["school"])  # Saved again as it is.
        return Version(found["name"], found["date"], school)

    def _lesson(self, school: School, node: Node) -> Lesson:
        found = self.table(node, schema.LESSON)
        self.faults.check()
        names = self.values.names
        name = names["course"].find(found["course"])
        course = school.variant(name, found.pop("teachers", ()), *found.pop("weeks", ())[:1])
        found["course"] = course.id if course else name
        found["day"], found["period"] = self.values.week.time(found["day"], found["period"])
        if "room" in found:
            found["room"] = names["room"].find(found["room"])
        if not 0 < found.get("length", 1) <= len(school.week.times):
            raise refusal(tr("A lesson cannot last {n} periods.", n=found["length"]))
        return Lesson(**found)

    def _records(
        self, school: School, part: str, read: Callable[[School, Node], T]
    ) -> tuple[T, ...]:
        """Folga's own records. One that an edit made stale is a warning, not a locked door."""
        found, stale = [], 0
        for node in self.items[part]:
            self.faults = Faults()
            try:
                found.append(read(school, node))
            except InputError as error:
                stale += 1
                cause = tr("This entry is left out: {cause}", cause=error.faults[0].cause)
                if stale <= MOST_FAULTS:
                    self.warnings.append(Remark(self.place(node.path), printable(cause)))
        if stale > MOST_FAULTS:
            self.warnings.append(Remark(part, tr("In all, {n} entries are left out.", n=stale)))
        return tuple(found)
