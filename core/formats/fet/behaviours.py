"""A teacher's mornings-afternoons behaviour: a rule that FET keeps outside its constraints."""

from collections.abc import Iterator
from typing import TypeGuard
from xml.etree.ElementTree import Element

from core.formats.fet.entries import Entry, node
from core.formats.fet.fields import known_name
from core.formats.fet.modes import BEHAVIOUR, build_of, dialect_of
from core.i18n import tr
from core.rules import Rule, Scope
from core.rules.half_days import BothHalves
from core.rules.in_force import singles
from core.school import School
from core.text import quoted

_FREE = "Unrestricted"
_EXCEPTIONS = ("One day", "Two days", "Three days", "Four days", "Five days")
_NAMES = ("Exclusive", *(f"{days} exception" for days in _EXCEPTIONS))
"""By the number of days on which the teacher may come in both halves."""
_EXCEPTION_LISTS = {
    f"Exception_Teachers_{days.title().replace(' ', '_')}_List": most
    for most, days in enumerate(_EXCEPTIONS, 1)
}
"""Where FET 5's build for Morocco names its exceptions. Beside such a list, any other teacher is
exclusive, whatever their own element says."""


def behaviour_rules(file: Entry, school: School, morocco: bool) -> Iterator[Rule]:
    excepted = {
        known_name(listed, "Teacher", name, school): most
        for tag, most in _EXCEPTION_LISTS.items()
        for listed in file.entries(tag)
        for name in listed.texts("Teacher")
    }
    for entry in file.within("Teachers_List").entries("Teacher"):
        name, text = entry.text("Name"), entry.text(BEHAVIOUR, _NAMES[0] if morocco else _FREE)
        if morocco and any(map(file.take, _EXCEPTION_LISTS)):
            text = _NAMES[0]
        if text not in (_FREE, *_NAMES):
            raise entry.fault(tr("FET has no behaviour {text}.", text=quoted(text)), BEHAVIOUR)
        if text != _FREE or name in excepted:
            most = excepted.get(name) or _NAMES.index(text)
            yield BothHalves(id=f"teacher {name}", scope=Scope((name,)), most=most)


def is_behaviour(rule: Rule, school: School) -> TypeGuard[BothHalves]:
    if not (school.week.halves and isinstance(rule, BothHalves) and rule.hard):
        return False
    scopes = (single.scope for single in singles(rule, school))
    return rule.most < len(_NAMES) and all(s == Scope(s.teachers[:1] or ("",)) for s in scopes)


def behaviour_nodes(school: School) -> tuple[dict[str, Element], list[Element]]:
    """What goes into each teacher's element, and what follows the list of teachers."""
    limits: dict[str, int] = {}
    for rule in (rule for rule in school.rules if rule.on and is_behaviour(rule, school)):
        for name in (single.scope.teachers[0] for single in singles(rule, school)):
            limits[name] = min(rule.most, limits.get(name, len(_NAMES)))
    build = build_of(dialect_of(school).version)
    if build == "morocco" and len(limits) == len(school.teachers):
        return {}, [
            node(tag, (node("Teacher", name) for name in school.teacher if limits[name] == most))
            for tag, most in _EXCEPTION_LISTS.items()
        ]
    named = (school.teacher if build != "algeria" else limits) if school.week.halves else ()
    return {n: node(BEHAVIOUR, _NAMES[limits[n]] if n in limits else _FREE) for n in named}, []
