"""The two lists of constraints. Those from FET keep their places, and new ones follow."""

import re
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from core.formats.faults import Faults, InexpressibleError
from core.formats.fet.activities import Activities
from core.formats.fet.behaviours import is_behaviour
from core.formats.fet.entries import Entry, counted, flat, node
from core.formats.fet.equivalents import written_loosely
from core.formats.fet.forms import BASIC, LISTS, ONE_EACH, part_of
from core.formats.fet.modes import in_blocks, is_block_rule
from core.formats.fet.writing_rules import constraints_for, paired
from core.formats.xml_input import parse_xml
from core.i18n import tr
from core.rules import Rule
from core.school import Remark, School

_SOURCE = re.compile(r"(?:fet )?(time|space) ([0-9]{1,9})")


class _Lists:
    def __init__(self) -> None:
        self._placed: dict[str, dict[int, Element]] = {part: {} for part in LISTS}
        self._added: dict[str, list[Element]] = {part: [] for part in LISTS}

    def add(self, source: str, elements: Iterable[Element], kept: bool = False) -> None:
        """What was `kept` from a file stays in its list, whatever its name."""
        found = _SOURCE.fullmatch(source)
        home, position = (found[1], int(found[2])) if found else ("", 0)
        for element in elements:
            part = home if kept else part_of(element.tag)
            if part == home and position not in self._placed[part]:
                self._placed[part][position] = element
            else:
                self._added[part].append(element)

    def finished(self, part: str, merging: bool) -> list[Element]:
        items = [item for _, item in sorted(self._placed[part].items())]
        if all(item.tag != BASIC[part] for item in items):
            items.append(node(BASIC[part], (node("Weight_Percentage", 100), node("Active", True))))
        firsts = {_owner(item): index for index, item in reversed(list(enumerate(items)))}
        for index, item in enumerate(items if merging else ()):
            if (owner := _owner(item)) and firsts[owner] < index:
                left = _taken_in(items, firsts[owner], item)
                items[index] = item if left is None else left
        for item in {flat(item): item for item in self._added[part]}.values():
            first = firsts.setdefault(owner, len(items)) if (owner := _owner(item)) else len(items)
            if (left := item if first == len(items) else _taken_in(items, first, item)) is not None:
                items.append(left)
        return items


def _owner(item: Element) -> tuple[str, str] | None:
    if item.tag.removeprefix("Constraint") not in ONE_EACH:
        return None
    entry = Entry(item)
    return item.tag, entry.text("Teacher", "") or entry.text("Students", "")


def _taken_in(items: list[Element], index: int, item: Element) -> Element | None:
    """FET heeds only someone's first unavailability, so that one takes in a further `item`.

    Of the two, an inactive one is left over.
    """
    first = items[index]
    if not Entry(item).flag("Active", True):
        return item
    if not Entry(first).flag("Active", True):
        items[index] = item
        return first
    slots = {flat(slot): slot for slot in (*first, *item) if len(slot)}
    count = next(child.tag for child in item if child.tag.startswith("Number_of_"))
    others = [child for child in first if not len(child) and child.tag != count]
    first[:] = (*others[:-2], *counted(count, slots.values()), *others[-2:])
    return None


def constraint_lists(
    school: School,
    activities: Activities,
    more: list[Rule],
    faults: Faults,
    warnings: list[Remark],
    merging: bool,
) -> dict[str, list[Element]]:
    """The constraints for the school's rules, and for `more`, which are about activities already.

    A rule that FET cannot say is a fault if it is in force and hard; any other is left out.
    With `merging`, an unavailability that FET would skip in the school's own file is said again.
    """
    lists = _Lists()
    for key, text in school.extras:
        if key.startswith("fet ") and _SOURCE.fullmatch(key):
            lists.add(key, [parse_xml(text.encode())], kept=True)
    blocks = in_blocks(school)
    rules = [rule for rule in school.rules if not (blocks and is_block_rule(rule))]
    for rule, companion in paired([rule for rule in rules if not is_behaviour(rule, school)]):
        try:
            accompanying = activities.rules(companion)[0] if companion else None
            said = []
            for part in activities.rules(rule):
                said += constraints_for(part, activities.school, accompanying)
        except InexpressibleError:
            text = rule.text(school)
            if rule.hard and rule.on:
                faults.add(tr("FET has no constraint for this: {rule}", rule=text), rule.source)
            else:
                text = tr("Left out, as FET has no constraint for it: {rule}", rule=text)
                warnings.append(Remark(rule.source, text))
        else:
            lists.add(rule.id, said)
            if written_loosely(rule, school):
                text = tr(
                    "FET may take the day off that has open periods for this one: {rule}",
                    rule=rule.text(school),
                )
                warnings.append(Remark(rule.source, text))
    for rule in more:
        lists.add("", constraints_for(rule, activities.school))
    return {part: lists.finished(part, merging) for part in LISTS}
