"""The two lists of constraints. Those from FET keep their places, and new ones follow."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from core.formats.faults import Faults
from core.formats.fet.activities import Activities
from core.formats.fet.entries import Entry, counted, flat, node
from core.formats.fet.equivalents import said_loosely
from core.formats.fet.fields import MisfitError
from core.formats.fet.forms import BASIC, FORMS, LISTS, ONE_EACH
from core.formats.fet.writing_rules import paired, say
from core.formats.xml_input import parse_xml
from core.i18n import tr
from core.rules import Rule
from core.school import Remark, School

_SOURCE = re.compile(r"(?:fet )?(time|space) ([0-9]{1,9})")


class _Lists:
    def __init__(self) -> None:
        self._placed: dict[str, dict[int, Element]] = {part: {} for part in LISTS}
        self._added: dict[str, list[Element]] = {part: [] for part in LISTS}

    def add(self, source: str, elements: Iterable[Element]) -> None:
        found = _SOURCE.fullmatch(source)
        home, position = (found[1], int(found[2])) if found else ("", 0)
        for element in elements:
            form = FORMS.get(element.tag.removeprefix("Constraint"))
            part = form.part if form else home
            if part == home and position not in self._placed[part]:
                self._placed[part][position] = element
            else:
                self._added[part].append(element)

    def finished(self, part: str) -> list[Element]:
        items = [item for _, item in sorted(self._placed[part].items())]
        if all(item.tag != BASIC[part] for item in items):
            items.append(node(BASIC[part], (node("Weight_Percentage", 100), node("Active", True))))
        firsts = {_owner(item): index for index, item in reversed(list(enumerate(items)))}
        said = set()
        for item in self._added[part]:
            if (text := flat(item)) not in said:
                said.add(text)
                _append(items, item, firsts)
        return items


def _owner(item: Element) -> tuple[str, str] | None:
    if item.tag.removeprefix("Constraint") not in ONE_EACH:
        return None
    entry = Entry(item)
    return item.tag, entry.text("Teacher", "") or entry.text("Students", "")


def _append(items: list[Element], item: Element, firsts: dict[tuple[str, str] | None, int]) -> None:
    """FET heeds only someone's first unavailability, so that one takes in any further ones."""
    owner = _owner(item)
    index = firsts.setdefault(owner, len(items)) if owner else len(items)
    if index == len(items) or not Entry(item).flag("Active", True):
        items.append(item)
    elif not Entry(items[index]).flag("Active", True):
        items.append(items[index])
        items[index] = item
    else:
        first = items[index]
        slots = {flat(slot): slot for slot in (*first, *item) if len(slot)}
        count = next(child.tag for child in item if child.tag.startswith("Number_of_"))
        others = [child for child in first if not len(child) and child.tag != count]
        first[:] = (*others[:-2], *counted(count, slots.values()), *others[-2:])


def constraint_lists(
    school: School, activities: Activities, more: list[Rule], faults: Faults, warnings: list[Remark]
) -> dict[str, list[Element]]:
    """The constraints for the school's rules, and for `more`, which are about activities already.

    A rule that FET cannot say is a fault if it is in force and hard; any other is left out.
    """
    lists = _Lists()
    for key, text in school.extras:
        if key.startswith("fet ") and _SOURCE.fullmatch(key):
            lists.add(key, [parse_xml(text.encode())])
    for rule, rider in paired(school.rules):
        try:
            riding = activities.rules(rider)[0] if rider else None
            said = [say(part, activities.school, riding) for part in activities.rules(rule)]
        except MisfitError:
            text = rule.text(school)
            if rule.hard and rule.on:
                faults.add(tr("FET has no constraint for this: {rule}", rule=text), rule.source)
            else:
                text = tr("Left out, as FET has no constraint for it: {rule}", rule=text)
                warnings.append(Remark(rule.source, text))
        else:
            lists.add(rule.id, (element for elements in said for element in elements))
            if said_loosely(rule, school):
                text = tr(
                    "FET may take the day off that has open periods for this one: {rule}",
                    rule=rule.text(school),
                )
                warnings.append(Remark(rule.source, text))
    lists.add("", (element for rule in more for element in say(rule, activities.school)))
    return {part: lists.finished(part) for part in LISTS}
