"""Which format a school needs. One that uses nothing new stays readable by an older Folga."""

from core.rules import Rule
from core.school import School

_KINDS_OF_FORMAT_1 = """
    at_once blocks busy_windows daily_limit daily_minimum day_off days_apart days_in_a_row
    days_within early_start edge_of_day few_rooms fewest_at_once free_at_ends gaps grouped held_in
    held_in_virtual home_room idle_periods in_a_row joint kept_to lesson_count load occupies
    occupies_sets order pause_after periods_apart pin placed rest room_barred room_changes
    room_closed room_travel same_room same_start separation sessions span split tag_variety tally
    two_a_day unavailable unbroken window_load window_starts working_days
"""


def format_of(school: School, rules: list[Rule]) -> int:
    """`rules` are the school's own and those that it has conceded."""
    week, kinds = school.week, set(_KINDS_OF_FORMAT_1.split())
    new = (
        any((school.versions, week.weeks, week.halves, week.terms > 1))
        or any(course.is_open or course.cycle != "every" for course in school.courses)
        or any(rule.kind not in kinds or _has_a_new_value(rule) for rule in rules)
    )
    return 2 if new else 1


def _has_a_new_value(rule: Rule) -> bool:
    per_real_day = getattr(rule, "per", "day") not in ("day", "week", "period")
    return rule.request or per_real_day or getattr(rule, "once", False)
