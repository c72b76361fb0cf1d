"""The parts of FET's constraints. Each reads some values of a rule, and writes them back."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any
from xml.etree.ElementTree import Element

from core.check.validate import unknown
from core.formats.faults import InexpressibleError
from core.formats.fet.entries import Entry, counted, node, same_tag
from core.i18n import tr
from core.rules import Scope
from core.rules.parts import AFTERNOON, masks_of
from core.school import Course, School, Time, Times

Values = dict[str, Any]
"""A rule's own fields and those of its scope, by name."""

ACTIVITY = "activity "


class EmptyConstraintError(Exception):
    """The constraint is about nothing, so no rule stands for it."""


def group_of(course: Course) -> int:
    """The first activity of the split activity that this one belongs to; 0 if it is not split."""
    text = dict(course.extras).get("fet_group", "")
    return int(text) if text.isdecimal() and len(text) < 12 else 0


def known_name(entry: Entry, tag: str, text: str, what: str, school: School) -> str:
    if what == "course":
        name = ACTIVITY + (text.strip().lstrip("0") or "0")
        if name not in school.course:
            raise entry.fault(tr("There is no activity with the Id {id}.", id=text[:20]), tag)
        return name
    known = school.memo("names in FET", lambda: _known(school))[what]
    if text not in known:
        raise entry.fault(unknown(what, text, known), tag)
    return text


def _known(school: School) -> dict[str, Collection[str]]:
    declared = Entry.kept_in(school.extras, "fet_tags").entries("Activity_Tag")
    tags = (tag for course in school.courses for tag in course.tags)
    return {
        "teacher": school.teacher,
        "class": school.school_class,
        "room": school.room,
        "subject": dict.fromkeys(school.subjects),
        "tag": dict.fromkeys((*(tag.text("Name") for tag in declared), *tags)),
        "day": school.week.days,
        "period": school.week.periods,
    }


def _text(name: str, what: str) -> str:
    return name.removeprefix(ACTIVITY) if what == "course" else name


@dataclass(eq=False, repr=False)
class Field(ABC):
    key: str

    @property
    def keys(self) -> tuple[str, ...]:
        return (self.key,)

    @abstractmethod
    def read(self, entry: Entry, school: School) -> Values: ...

    @abstractmethod
    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        """`kept` holds what reading left over, if the rule was read from this form."""


@dataclass(eq=False, repr=False)
class Number(Field):
    tag: str

    def read(self, entry: Entry, school: School) -> Values:
        value = entry.number(self.tag)
        if self.key == "least" and not value:
            raise EmptyConstraintError
        return {self.key: value}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if values[self.key] is None or (self.key == "least" and not values[self.key]):
            raise InexpressibleError
        return [node(self.tag, values[self.key])]


@dataclass(eq=False, repr=False)
class Flag(Field):
    tag: str
    default: bool = False
    inverted: bool = False

    def read(self, entry: Entry, school: School) -> Values:
        return {self.key: entry.flag(self.tag, self.default) != self.inverted}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        return [node(self.tag, values[self.key] != self.inverted)]


@dataclass(eq=False, repr=False)
class Named(Field):
    """One name in each of `tags`. `what` is a key of `validate.UNKNOWN`."""

    what: str
    tags: tuple[str, ...]

    def read(self, entry: Entry, school: School) -> Values:
        names = (known_name(entry, tag, entry.text(tag), self.what, school) for tag in self.tags)
        return {self.key: tuple(names)}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if len(values[self.key]) != len(self.tags):
            raise InexpressibleError
        return map(node, self.tags, (_text(name, self.what) for name in values[self.key]))


@dataclass(eq=False, repr=False)
class Listed(Field):
    what: str
    count: str
    tag: str
    wrapper: str = ""

    def read(self, entry: Entry, school: School) -> Values:
        entry = entry.within(self.wrapper) if self.wrapper else entry
        entry.take(self.count)
        names = [
            known_name(entry, self.tag, text, self.what, school) for text in entry.texts(self.tag)
        ]
        if not names and self.what != "room":
            raise EmptyConstraintError
        return {self.key: tuple(dict.fromkeys(names))}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if not values[self.key]:
            raise InexpressibleError
        items = counted(self.count, (node(self.tag, _text(n, self.what)) for n in values[self.key]))
        return [node(self.wrapper, items)] if self.wrapper else items


def _time(element: Element, school: School) -> Time:
    # Large files are mostly slots, which nearly always are just a known day and hour.
    if len(element) == 2 and (same_tag(element[0].tag), same_tag(element[1].tag)) == (
        "Day",
        "Hour",
    ):
        time = Time(element[0].text or "", element[1].text or "")
        if time in school.week.slot:
            return time
    entry = Entry(element)
    day = known_name(entry, "Day", entry.text("Day"), "day", school)
    return Time(day, known_name(entry, "Hour", entry.text("Hour"), "period", school))


def _time_node(tag: str, time: Time, prefix: str = "") -> Element:
    return node(tag, (node(f"{prefix}Day", time.day), node(f"{prefix}Hour", time.period)))


@dataclass(eq=False, repr=False)
class Slots(Field):
    tag: str
    prefix: str = ""
    """What stands before `Day` and `Hour` in the older spelling."""

    def times(self, entry: Entry, school: School) -> Times:
        entry.take(f"Number_of_{self.tag}s")
        return tuple(dict.fromkeys(_time(slot, school) for slot in entry.take(self.tag)))

    def nodes(self, times: Times) -> list[Element]:
        slots = (_time_node(self.tag, time, self.prefix) for time in times)
        return counted(f"Number_of_{self.tag}s", slots)

    def read(self, entry: Entry, school: School) -> Values:
        times = self.times(entry, school)
        if not times and not self.prefix.startswith("Preferred"):
            raise EmptyConstraintError
        return {self.key: times}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if not values[self.key] and self.prefix.startswith("Selected"):
            raise InexpressibleError
        return self.nodes(values[self.key])


class SlotPair(Field):
    _TAGS = ("First_Time_Slot", "Second_Time_Slot")

    def read(self, entry: Entry, school: School) -> Values:
        return {self.key: tuple(_time(entry.within(tag).element, school) for tag in self._TAGS)}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if len(values[self.key]) != 2:
            raise InexpressibleError
        return map(_time_node, self._TAGS, values[self.key])


class SlotSets(Field):
    _SLOTS = Slots("", "Selected_Time_Slot")
    _COUNT, _TAG = "Number_of_Selected_Sets_of_Time_Slots", "Selected_Set_of_Time_Slots"

    def read(self, entry: Entry, school: School) -> Values:
        entry.take(self._COUNT)
        return {self.key: tuple(self._SLOTS.times(s, school) for s in entry.entries(self._TAG))}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        return counted(
            self._COUNT, (node(self._TAG, self._SLOTS.nodes(s)) for s in values[self.key])
        )


class SlotSetPair(Field):
    _TAGS = tuple(
        (f"Number_of_Selected_Time_Slots_in_{which}_Set", f"Selected_Time_Slot_in_{which}_Set")
        for which in ("First", "Second")
    )

    def read(self, entry: Entry, school: School) -> Values:
        sets = []
        for count, tag in self._TAGS:
            entry.take(count)
            sets.append(tuple(_time(slot, school) for slot in entry.take(tag)))
        return {self.key: tuple(sets)}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if len(values[self.key]) != 2:
            raise InexpressibleError
        for (count, tag), times in zip(self._TAGS, values[self.key], strict=True):
            yield from counted(count, (_time_node(tag, time) for time in times))


class StartingTime(Field):
    """A day and an hour; where either is left out, any will do."""

    def read(self, entry: Entry, school: School) -> Values:
        day, hour = (
            text and known_name(entry, tag, text, what, school)
            for tag, what in (("Day", "day"), ("Hour", "period"))
            for text in [entry.text(tag, "")]
        )
        if day and hour:
            return {self.key: (Time(day, hour),)}
        times = school.week.times
        return {self.key: tuple(t for t in times if day in ("", t.day) and hour in ("", t.period))}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        times = values[self.key]
        shared = (
            ("Preferred_Day", {t.day for t in times}),
            ("Preferred_Hour", {t.period for t in times}),
        )
        nodes = [node(tag, *names) for tag, names in shared if len(names) == 1]
        if not nodes or set(self.read(Entry(node("_", nodes)), school)[self.key]) != set(times):
            raise InexpressibleError
        return nodes


class Afternoons(Field):
    """Every afternoon, which the constraint's name says already."""

    def read(self, entry: Entry, school: School) -> Values:
        return {self.key: school.week.times_in(sum(masks_of(school.week, AFTERNOON)))}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        if values[self.key] != self.read(kept, school)[self.key]:
            raise InexpressibleError
        return ()


class Interval(Field):
    """From the start hour up to the end hour, which is left out; no end hour is the day's end."""

    _START, _END = "Interval_Start_Hour", "Interval_End_Hour"

    def read(self, entry: Entry, school: School) -> Values:
        periods = school.week.periods
        first = periods.index(
            known_name(entry, self._START, entry.text(self._START), "period", school)
        )
        end = entry.text(self._END, "")
        stop = periods.index(known_name(entry, self._END, end, "period", school)) if end else None
        if not periods[first:stop]:
            raise entry.fault(tr("The interval must end after it starts."), self._END)
        return {self.key: periods[first:stop]}

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        periods = (*school.week.periods, "")
        chosen = sorted(map(periods.index, set(values[self.key])))
        if not chosen or chosen[-1] - chosen[0] >= len(chosen):
            raise InexpressibleError
        return node(self._START, periods[chosen[0]]), node(self._END, periods[chosen[-1] + 1])


@dataclass(eq=False, repr=False)
class Filter(Field):
    """The activities with a teacher, students, subject and tag; an empty one lets any pass.

    A scope cannot also choose by duration or by place in a split activity. The rule then lists the
    activities, and the filter is kept, to be written for as long as it chooses just those.
    """

    narrowing: tuple[str, ...] = ()

    _PARTS = (
        ("teachers", "teacher", "Teacher_Name"),
        ("classes", "class", "Students_Name"),
        ("subjects", "subject", "Subject_Name"),
        ("tags", "tag", "Activity_Tag_Name"),
    )

    @property
    def keys(self) -> tuple[str, ...]:
        return (self.key, *(key for key, _, _ in self._PARTS))

    def read(self, entry: Entry, school: School) -> Values:
        values: Values = {
            key: (known_name(entry, tag, text, what, school),)
            for key, what, tag in self._PARTS
            if (text := entry.text(tag, ""))
        }
        wanted = {tag: entry.number(tag, 0) for tag in self.narrowing}
        if not any(wanted.values()):
            return values
        entry.keep(*self.narrowing, *(tag for _, _, tag in self._PARTS))
        all_on = school.memo("all on", lambda: _all_on(school))
        courses = (all_on.course[name] for name in all_on.in_order(Scope(**values).match(all_on)))
        if chosen := tuple(course.id for course in courses if self._passes(course, wanted)):
            return {self.key: chosen}
        raise EmptyConstraintError

    @staticmethod
    def _passes(course: Course, wanted: dict[str, int]) -> bool:
        group = group_of(course)
        component = int(course.id.removeprefix(ACTIVITY)) - group + 1 if group else 1
        own = {"Duration": course.load, "Component_Number": component}
        return all(value in (0, own[tag]) for tag, value in wanted.items())

    def write(self, values: Values, school: School, kept: Entry) -> Iterable[Element]:
        given = {key: values[key] for key in self.keys if values[key]}
        tags = (*self.narrowing[:-1], *(tag for _, _, tag in self._PARTS), *self.narrowing[-1:])
        if values[self.key] and self.read(kept, school) == given:
            return [node(tag, kept.text(tag, "")) for tag in tags]
        if values[self.key] or self.narrowing[1:] or any(len(n) > 1 for n in given.values()):
            raise InexpressibleError
        names = {tag: "".join(values[key]) for key, _, tag in self._PARTS}
        for tag in tags:
            kept.take(tag)
        return [node(tag, names.get(tag, "")) for tag in tags]


def _all_on(school: School) -> School:
    return replace(
        school, courses=tuple(c if c.on else replace(c, on=True) for c in school.courses)
    )
