"""FET's modes, and the custom builds of FET 5 that came before them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from xml.etree.ElementTree import Element

from core.formats.fet.entries import Entry, fet_version, node, version_of
from core.formats.fet.forms import FORMS, Form
from core.frozen import frozen
from core.i18n import or_list, tr
from core.rules import KINDS, Rule, Scope
from core.school import Priority, School, Week
from core.text import quoted

OFFICIAL, HALVES, TERMS, BLOCKS = MODES = (
    "Official",
    "Mornings_Afternoons",
    "Terms",
    "Block_Planning",
)
_BUILDS = {"morocco": HALVES, "algeria": HALVES, "mathmake": TERMS, "ma": HALVES, "bp": BLOCKS}
"""By how the version's suffix begins: `5.27.3-ma10`."""
_VERSION = "6.8.5"
BEHAVIOUR = "Mornings_Afternoons_Behavior"
_TERMS, _DAYS_PER_TERM, _USUAL_TERMS = "Number_of_Terms", "Number_of_Days_Per_Term", 5
_REAL_DAYS_IN_FET_5 = {
    "MaxDaysPerWeek": "MaxRealDaysPerWeek",
    "MinDaysPerWeek": "MinRealDaysPerWeek",
    "MaxHoursDaily": "MaxHoursDailyRealDays",
    "MaxHoursDailyHalfDays": "MaxHoursDaily",
    "ActivityTagMaxHoursDaily": "ActivityTagMaxHoursDailyRealDays",
    "MaxSpanPerDay": "MaxSpanPerRealDay",
    "MaxRoomChangesPerDay": "MaxRoomChangesPerRealDay",
}
"""What FET 6 calls these constraints of the builds for mornings and afternoons."""


@frozen
class Dialect:
    mode: str
    version: str

    @cached_property
    def forms(self) -> dict[str, Form]:
        if self.mode == OFFICIAL:
            return FORMS
        from core.formats.fet.mode_forms import BY_MODE

        forms = BY_MODE[self.mode]
        return forms | {
            who + old: forms[who + new]._replace(name=who + old)
            for who in ("Teacher", "Teachers", "StudentsSet", "Students")
            for old, new in _REAL_DAYS_IN_FET_5.items()
            if self.mode == HALVES and build_of(self.version) and who + new in forms
            if who.startswith("Teacher") or "Half" not in old
        }


def build_of(version: str) -> str:
    """The custom build of FET 5, if the version is of one."""
    suffix = version.partition("-")[2].lower() if version_of(version) < (6,) else ""
    return next((build for build in _BUILDS if suffix.startswith(build)), "")


def dialect_of(school: School) -> Dialect:
    """That of the school's own file, unless the week calls for another mode."""

    def compute() -> Dialect:
        week, version = school.week, dict(school.extras).get("fet_version", "")
        own = named_mode(Entry.kept_in(school.extras), version)
        mode = TERMS if own == TERMS or week.terms > 1 else OFFICIAL
        mode = HALVES if week.halves else BLOCKS if in_blocks(school) else mode
        older = mode != own and version_of(version) < (6,)
        return Dialect(mode, _VERSION if older or not version else version)

    return school.memo("FET dialect", compute)


def in_blocks(school: School) -> bool:
    return len({rule.kind for rule in school.rules if rule.on and is_block_rule(rule)}) == 2


def block_rules() -> tuple[Rule, ...]:
    """In block planning, students and rooms have one lesson in a block, whatever the day."""
    classes = KINDS["once_per_period"](id="mode", scope=Scope(each="class"))
    rooms = KINDS["room_once_per_period"](id="mode rooms", origin="mode")
    return tuple(replace(rule, priority=Priority.ESSENTIAL) for rule in (classes, rooms))


def is_block_rule(rule: Rule) -> bool:
    for_all = rule.kind == "once_per_period" and rule.scope == Scope(each="class")
    return rule.hard and (for_all or rule.kind == "room_once_per_period")


def named_mode(file: Entry, version: str) -> str:
    mode = file.text("Mode", "").strip() or _BUILDS.get(build_of(version), OFFICIAL)
    if mode not in MODES:
        cause = tr("The mode must be {modes}, not {text}.", modes=or_list(MODES), text=quoted(mode))
        raise file.fault(cause, "Mode")
    return mode


def in_mode(week: Week, file: Entry, version: str) -> Week:
    """The week, with its days grouped as the file's mode has them."""
    mode = named_mode(file, version)
    file.keep("Mode")
    if mode != TERMS:
        return replace(week, halves=mode == HALVES)
    terms, each = (file.number(tag, _USUAL_TERMS) for tag in (_TERMS, _DAYS_PER_TERM))
    if terms * each != len(week.days):
        message = tr(
            "{terms} terms of {each} days do not make the file's {days} days.",
            terms=terms,
            each=each,
            days=len(week.days),
        )
        raise file.fault(message, _TERMS)
    return replace(week, terms=terms)


def mode_nodes(school: School, kept: Entry) -> Iterator[Element]:
    dialect, week = dialect_of(school), school.week
    build, shape = build_of(dialect.version), (week.terms, len(week.days) // week.terms)
    implied = _BUILDS.get(build, OFFICIAL) if fet_version(school) else ""
    if kept.take("Mode") or dialect.mode != implied:
        yield node("Mode", dialect.mode)
    if dialect.mode == TERMS and not (build and set(shape) == {_USUAL_TERMS}):
        yield from map(node, (_TERMS, _DAYS_PER_TERM), shape)
