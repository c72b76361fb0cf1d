"""XHSTT's elements: making them, and reading them with a fault for all that can be wrong."""

from collections.abc import Iterable, Mapping
from typing import TypeVar
from xml.etree.ElementTree import Element, SubElement

from core.check.validate import twice
from core.formats.faults import refusal
from core.formats.xml_input import dangling, lacking, parse_xml, place
from core.i18n import tr
from core.school import School, Time, Week, Who
from core.school.limits import out_of_range
from core.text import printable, quoted

T = TypeVar("T")
ARCHIVE = "HighSchoolTimetableArchive"
INSTANCE_ID = "xhstt instance"
"""The key under which a school's extras keep the Id that solutions refer to."""
MOST = 1_000_000


def parse(data: bytes) -> Element:
    return parse_xml(data, ARCHIVE, "Instance")


def text(element: Element, tag: str, default: str | None = None) -> str:
    found = (element.findtext(tag) or "").strip() or default
    if found is None:
        raise lacking(element, tag)
    return found


def _attribute(element: Element, name: str) -> str:
    if not (found := element.get(name)):
        raise lacking(element, name)
    return found


def number(element: Element, tag: str, default: int | None = None, least: int = 0) -> int:
    digits = text(element, tag, None if default is None else str(default))
    try:
        value = int(digits)
    except ValueError:
        cause = tr("{part} must be a whole number, not {text}.", part=tag, text=quoted(digits))
        raise refusal(cause, place(element)) from None
    if value < least or (value > MOST and not tag.startswith("Max")):
        raise refusal(out_of_range(tag, value, least, MOST), place(element))
    return min(value, MOST)


def by_id(elements: Iterable[Element]) -> dict[str, Element]:
    found: dict[str, Element] = {}
    for element in elements:
        if (name := _attribute(element, "Id")) in found:
            raise refusal(twice(name), place(element))
        found[name] = element
    return found


def reference(element: Element, known: Mapping[str, object]) -> str:
    if (name := _attribute(element, "Reference")) not in known:
        raise dangling(element, element.tag, name)
    return name


def references(parent: Element, path: str, known: Mapping[str, object]) -> list[str]:
    return [reference(element, known) for element in parent.iterfind(path)]


def referred(parent: Element, path: str, known: Mapping[str, T]) -> list[T]:
    return [known[reference(element, known)] for element in parent.iterfind(path)]


def grouped(
    groups: Iterable[Element], members: Mapping[str, Element], *paths: str
) -> dict[str, list[str]]:
    """Each group's members. A member names its groups; naming one twice counts once."""
    found: dict[str, list[str]] = {name: [] for name in by_id(groups)}
    for name, member in members.items():
        for group in (each for path in paths for each in referred(member, path, found)):
            if group[-1:] != [name]:
                group.append(name)
    return found


def add(parent: Element, tag: str, **leaves: str | int) -> Element:
    return fill(SubElement(parent, tag), **leaves)


def fill(element: Element, **leaves: str | int) -> Element:
    """The element, with a child that holds each of these texts."""
    for tag, content in leaves.items():
        SubElement(element, tag).text = printable(str(content))
    return element


def named(parent: Element, tag: str, id: str, name: str = "", **leaves: str | int) -> Element:
    return fill(SubElement(parent, tag, Id=printable(id)), Name=name or id, **leaves)


def refer(parent: Element, tag: str, id: str, **leaves: str | int) -> Element:
    return fill(SubElement(parent, tag, Reference=printable(id)), **leaves)


def refer_all(parent: Element, tag: str, ids: Iterable[str]) -> None:
    holder = add(parent, f"{tag}s")
    for id in ids:
        refer(holder, tag, id)


def time_ids(week: Week) -> dict[Time, str]:
    """A period's own name where no other day has it, as in a school that came from XHSTT."""
    distinct, ids = len({time.period for time in week.times}) == len(week.times), Ids()
    return {time: ids.new(time.period if distinct else "_".join(time)) for time in week.times}


def resource_ids(school: School) -> dict[Who, str]:
    """Teachers, the smallest classes and rooms share one list, in which no id may repeat."""
    everyone = (
        *(Who("teacher", name) for name in school.teacher),
        *(Who("class", group.id) for group in school.classes if not group.parts),
        *(Who("room", name) for name in school.room),
    )
    ids = Ids()
    return {who: ids.new(who.id) for who in everyone}


class Ids:
    """Hands out identifiers, with a number after one that is taken."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._last = dict.fromkeys(taken, 1)

    def new(self, wanted: str) -> str:
        name = wanted
        while name in self._last:
            self._last[wanted] += 1
            name = f"{wanted} ({self._last[wanted]})"
        self._last[name] = 1
        return name
