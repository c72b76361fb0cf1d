"""The parts of FET's constraints. Each reads some values of a rule, and writes them back."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element

from core.check.validate import unknown
from core.formats.faults import InexpressibleError
from core.formats.fet.entries import Entry, counted, node, same_tag
from core.frozen import frozen
from core.i18n import tr
from core.rules import Scope
from core.rules.parts import AFTERNOON, masks_of
from core.school import Course, School, Time, Times

Values = dict[str, Any]
"""A rule's own fields and those of its scope, by name."""

ACTIVITY = "activity "
_NAMED = {"Id": "course", "Students": "class", "Hour": "period"}


class EmptyConstraintError(Exception):
    """The constraint is about nothing, so no rule stands for it."""


def group_of(course: Course) -> int:
    """The first activity of the split activity that this one belongs to; 0 if it is not split."""
    text = dict(course.extras).get("fet_group", "")
    return int(text) if text.isdecimal() and len(text) < 12 else 0


@cache
def named_by(tag: str) -> str:
    """What a tag's text is the name of, by its last word: a key of `validate.UNKNOWN`."""
    word = same_tag(tag).rpartition("_")[2]
    return _NAMED.get(word, word.lower())


def known_name(entry: Entry, tag: str, text: str, school: School) -> str:
    if (what := named_by(tag)) == "course":
        name = ACTIVITY + (text.strip().lstrip("0") or "0")
        if name not in school.course:
            raise entry.fault(tr("There is no activity with the Id {id}.", id=text[:20]), tag)
        return name
    known = school.memo("names in FET", lambda: _known(school))[what]
    if text not in known:
        raise entry.fault(unknown(what, text, known), tag)
    return text


def name_in(entry: Entry, tag: str, school: School, default: str | None = None) -> str:
    """With a `default` of "", the name may be left out or empty."""
    text = entry.text(tag, default)
    return text if text == default else known_name(entry, tag, text, school)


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


def _name_node(tag: str, name: str) -> Element:
    return node(tag, name.removeprefix(ACTIVITY) if named_by(tag) == "course" else name)


@frozen
class Field(ABC):
    """Gives a rule its value for `key`."""

    key: str

    @abstractmethod
    def read(self, entry: Entry, school: School) -> object: ...

    @abstractmethod
    def write(self, value: Any, school: School) -> Iterable[Element]: ...


@frozen
class Number(Field):
    tag: str

    def read(self, entry: Entry, school: School) -> int:
        value = entry.number(self.tag)
        if self.key == "least" and not value:
            raise EmptyConstraintError
        return value

    def write(self, value: int | None, school: School) -> Iterable[Element]:
        if value is None or (self.key == "least" and not value):
            raise InexpressibleError
        yield node(self.tag, value)


@frozen
class Flag(Field):
    tag: str
    default: bool = False
    inverted: bool = False

    def read(self, entry: Entry, school: School) -> bool:
        return entry.flag(self.tag, self.default) != self.inverted

    def write(self, value: bool, school: School) -> Iterable[Element]:
        yield node(self.tag, value != self.inverted)


@frozen
class Named(Field):
    """One name in each of `tags`."""

    tags: tuple[str, ...]

    def read(self, entry: Entry, school: School) -> tuple[str, ...]:
        return tuple(name_in(entry, tag, school) for tag in self.tags)

    def write(self, names: tuple[str, ...], school: School) -> Iterable[Element]:
        if len(names) != len(self.tags):
            raise InexpressibleError
        return map(_name_node, self.tags, names)


@frozen
class Listed(Field):
    count: str
    tag: str
    wrapper: str = ""

    def read(self, entry: Entry, school: School) -> tuple[str, ...]:
        entry = entry.within(self.wrapper) if self.wrapper else entry
        entry.take(self.count)
        names = [known_name(entry, self.tag, text, school) for text in entry.texts(self.tag)]
        if not names and named_by(self.tag) != "room":
            raise EmptyConstraintError
        return tuple(dict.fromkeys(names))

    def write(self, names: tuple[str, ...], school: School) -> Iterable[Element]:
        if not names:
            raise InexpressibleError
        items = counted(self.count, (_name_node(self.tag, name) for name in names))
        return [node(self.wrapper, items)] if self.wrapper else items


def _time(slot: Element, school: School) -> Time:
    # Large files are mostly slots, which nearly always are just a known day and hour.
    if len(slot) == 2 and same_tag(slot[0].tag) == "Day" and same_tag(slot[1].tag) == "Hour":
        time = Time(slot[0].text or "", slot[1].text or "")
        if time in school.week.slot:
            return time
    return Time(name_in(Entry(slot), "Day", school), name_in(Entry(slot), "Hour", school))


def _times(entry: Entry, count: str, tag: str, school: School) -> Times:
    entry.take(count)
    return tuple(_time(slot, school) for slot in entry.take(tag))


def _time_node(tag: str, time: Time, prefix: str = "") -> Element:
    return node(tag, (node(f"{prefix}Day", time.day), node(f"{prefix}Hour", time.period)))


@frozen
class Slots(Field):
    tag: str
    prefix: str = ""
    """What stands before `Day` and `Hour` in the older spelling."""

    def times(self, entry: Entry, school: School) -> Times:
        return tuple(dict.fromkeys(_times(entry, f"Number_of_{self.tag}s", self.tag, school)))

    def read(self, entry: Entry, school: School) -> Times:
        times = self.times(entry, school)
        if not times and not self.prefix.startswith("Preferred"):
            raise EmptyConstraintError
        return times

    def write(self, times: Times, school: School) -> Iterable[Element]:
        if not times and self.prefix.startswith("Selected"):
            raise InexpressibleError
        slots = (_time_node(self.tag, time, self.prefix) for time in times)
        return counted(f"Number_of_{self.tag}s", slots)


class SlotPair(Field):
    _TAGS = ("First_Time_Slot", "Second_Time_Slot")

    def read(self, entry: Entry, school: School) -> Times:
        return tuple(_time(entry.within(tag).element, school) for tag in self._TAGS)

    def write(self, times: Times, school: School) -> Iterable[Element]:
        if len(times) != 2:
            raise InexpressibleError
        return map(_time_node, self._TAGS, times)


class SlotSets(Field):
    _SLOTS = Slots("", "Selected_Time_Slot")
    _COUNT, _TAG = "Number_of_Selected_Sets_of_Time_Slots", "Selected_Set_of_Time_Slots"

    def read(self, entry: Entry, school: School) -> tuple[Times, ...]:
        entry.take(self._COUNT)
        return tuple(self._SLOTS.times(each, school) for each in entry.entries(self._TAG))

    def write(self, sets: tuple[Times, ...], school: School) -> Iterable[Element]:
        return counted(self._COUNT, (node(self._TAG, self._SLOTS.write(s, school)) for s in sets))


class SlotSetPair(Field):
    _TAGS = (
        ("Number_of_Selected_Time_Slots_in_First_Set", "Selected_Time_Slot_in_First_Set"),
        ("Number_of_Selected_Time_Slots_in_Second_Set", "Selected_Time_Slot_in_Second_Set"),
    )

    def read(self, entry: Entry, school: School) -> tuple[Times, ...]:
        return tuple(_times(entry, count, tag, school) for count, tag in self._TAGS)

    def write(self, sets: tuple[Times, ...], school: School) -> Iterable[Element]:
        if len(sets) != 2:
            raise InexpressibleError
        for (count, tag), times in zip(self._TAGS, sets, strict=True):
            yield from counted(count, (_time_node(tag, time) for time in times))


class StartingTime(Field):
    """A day and an hour; where either is left out, any will do."""

    def read(self, entry: Entry, school: School) -> Times:
        day, hour = name_in(entry, "Day", school, ""), name_in(entry, "Hour", school, "")
        if day and hour:
            return (Time(day, hour),)
        return tuple(t for t in school.week.times if day in ("", t.day) and hour in ("", t.period))

    def write(self, times: Times, school: School) -> Iterable[Element]:
        days, hours = {time.day for time in times}, {time.period for time in times}
        shared = (("Preferred_Day", days), ("Preferred_Hour", hours))
        nodes = [node(tag, *names) for tag, names in shared if len(names) == 1]
        if not nodes or set(self.read(Entry(node("_", nodes)), school)) != set(times):
            raise InexpressibleError
        return nodes


class Afternoons(Field):
    """Every afternoon, which the constraint's name says already."""

    def read(self, entry: Entry, school: School) -> Times:
        return school.week.times_in(sum(masks_of(school.week, AFTERNOON)))

    def write(self, times: Times, school: School) -> Iterable[Element]:
        if times != self.read(Entry(node("_")), school):
            raise InexpressibleError
        return ()


class Interval(Field):
    """From the start hour up to the end hour, which is left out; no end hour is the day's end."""

    _START, _END = "Interval_Start_Hour", "Interval_End_Hour"

    def read(self, entry: Entry, school: School) -> tuple[str, ...]:
        periods = school.week.periods
        first, end = name_in(entry, self._START, school), name_in(entry, self._END, school, "")
        if chosen := periods[periods.index(first) : periods.index(end) if end else None]:
            return chosen
        raise entry.fault(tr("The interval must end after it starts."), self._END)

    def write(self, names: tuple[str, ...], school: School) -> Iterable[Element]:
        periods = (*school.week.periods, "")
        chosen = sorted(map(periods.index, set(names)))
        if not chosen or chosen[-1] - chosen[0] >= len(chosen):
            raise InexpressibleError
        return node(self._START, periods[chosen[0]]), node(self._END, periods[chosen[-1] + 1])


_FILTERED = {
    "teachers": "Teacher_Name",
    "classes": "Students_Name",
    "subjects": "Subject_Name",
    "tags": "Activity_Tag_Name",
}


@frozen
class Filter:
    """The activities with a teacher, students, subject and tag; an empty one lets any pass.
    Unlike a field, it gives a rule several values.

    A scope cannot also choose by duration or by place in a split activity. The rule then lists the
    activities, and the filter is kept, to be written for as long as it chooses just those.
    """

    narrowing: tuple[str, ...] = ()
    keys = ("courses", *_FILTERED)

    def read(self, entry: Entry, school: School) -> Values:
        names = {key: name_in(entry, tag, school, "") for key, tag in _FILTERED.items()}
        values: Values = {key: (name,) for key, name in names.items() if name}
        wanted = {tag: entry.number(tag, 0) for tag in self.narrowing}
        if not any(wanted.values()):
            return values
        entry.keep(*self.narrowing, *_FILTERED.values())
        all_on = school.memo("all on", lambda: _all_on(school))
        courses = (all_on.course[name] for name in all_on.in_order(Scope(**values).match(all_on)))
        if chosen := tuple(course.id for course in courses if _passes(course, wanted)):
            return {"courses": chosen}
        raise EmptyConstraintError

    def write(self, values: Values, school: School, kept: Entry) -> list[Element]:
        """`kept` holds what reading left over, if the rule was read from this form."""
        given = {key: values[key] for key in self.keys if values[key]}
        tags = (*self.narrowing[:-1], *_FILTERED.values(), *self.narrowing[-1:])
        if values["courses"] and self.read(kept, school) == given:
            return [node(tag, kept.text(tag, "")) for tag in tags]
        if values["courses"] or self.narrowing[1:] or any(len(n) > 1 for n in given.values()):
            raise InexpressibleError
        names = {tag: "".join(values[key]) for key, tag in _FILTERED.items()}
        for tag in tags:
            kept.take(tag)
        return [node(tag, names.get(tag, "")) for tag in tags]


def _passes(course: Course, wanted: dict[str, int]) -> bool:
    group = group_of(course)
    component = int(course.id.removeprefix(ACTIVITY)) - group + 1 if group else 1
    own = {"Duration": course.load, "Component_Number": component}
    return all(value in (0, own[tag]) for tag, value in wanted.items())


def _all_on(school: School) -> School:
    courses = (course if course.on else replace(course, on=True) for course in school.courses)
    return replace(school, courses=tuple(courses))
