"""What a school's members and rules are called, in lists and in fields."""

from functools import partial

from core.i18n import later, tr
from core.rules import Rule
from core.school import Priority, School, Who, words
from tui.forms.fields import Choice, Several, translated
from tui.state.derived import NAMES, as_named, derived

PRIORITIES = {
    Priority.REQUIRED: later("required"),
    Priority.WISH: later("wish"),
    Priority.ESSENTIAL: later("essential"),
}


def options(school: School, plural: str) -> dict[str, str]:
    """Each teacher, class, subject and so on, by identifier, as it is shown."""
    school = as_named(school)

    def compute() -> dict[str, str]:
        match plural:
            case "teachers":
                return {id: words.label(school, Who("teacher", id)) for id in school.teacher}
            case "classes":
                return {id: words.label(school, Who("class", id)) for id in school.school_class}
            case "rooms":
                return {id: words.label(school, Who("room", id)) for id in school.room}
            case "resources":
                return {each.id: each.name or each.id for each in school.resources}
            case "courses":
                return {c.id: f"{words.course_name(school, c)}\t{c.id}" for c in school.courses}
            case "days":
                return {day: words.day_name(school.week, day) for day in school.week.days}
            case "periods":
                return {time.period: time.period for time in school.week.times}
            case "weeks":
                return {name: name for name in school.week.weeks}
            case "tags":
                return {tag: tag for course in school.courses for tag in course.tags}
        return {name: name for name in getattr(school, plural)}

    return school.memo(("options", plural), compute)


def sentence(school: School, rule: Rule) -> str:
    """For the rules that lists draw again at every key."""
    known: dict[str, tuple[Rule, str]] = derived(school, "sentences", NAMES, dict)
    if rule.id not in known or known[rule.id][0] is not rule:
        known[rule.id] = rule, rule.text(school)
    return known[rule.id][1]


def several(school: School, name: str, label: str, value: tuple[str, ...], of: str = "") -> Several:
    return Several(name, label, value, partial(options, school, of or name))


def priority_field(value: Priority) -> Choice:
    hint = tr("Essential: never offered for change. Required: may be. A wish only costs points.")
    return Choice("priority", tr("Priority"), value, translated(PRIORITIES), hint)
