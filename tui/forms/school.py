"""Forms for the school itself: the wizard, its name and term, its week, and its settings."""

import datetime
import re
from collections.abc import Callable, Iterable
from dataclasses import replace

from core.check.validate import week_problems
from core.edit.editing import week_with, with_week
from core.i18n import tr
from core.school import Bell, School, SchoolClass, Shift, Week
from core.school.limits import MOST_COPIES
from tui.forms import fields
from tui.forms.fields import Field, Typed, Values, refusal
from tui.forms.form import Form, sound, touched
from tui.forms.rules import kinds

_MOST_PERIODS = 60
Edit = Callable[[School], School]
"""A setting's result, since a search may bring a new timetable before the change is confirmed."""
Named = tuple[tuple[str, tuple[str, ...]], ...]


def wizard() -> Form:
    def build(values: Values) -> School:
        week = _sound(Week(values["days"], values["periods"]), values)
        classes = tuple(map(SchoolClass, values["classes"]))
        return sound(School(week, values["name"], classes=classes))

    week = Week(fields.split(tr("Mon, Tue, Wed, Thu, Fri")), _periods("5"))
    shown = [
        Typed("name", tr("Name of the school"), "", hint=tr("Tab goes to the next field.")),
        *_week_fields(week),
        fields.names("classes", tr("Classes"), (), tr("Separate them with commas: 6A, 6B, 7A.")),
    ]
    return Form(tr("Start a new school"), shown, build)


def name_form(school: School) -> Form:
    def build(values: Values) -> Edit:
        term = {name: values.pop(name) for name in ("term_start", "term_end")}
        week = _sound(replace(school.week, **term))
        return lambda school: replace(school, week=week, **values)

    shown = [
        Typed("name", tr("Name of the school"), school.name),
        Typed("title", tr("Title on reports"), school.title),
        fields.date("term_start", tr("The term starts"), school.week.term_start),
        fields.date("term_end", tr("The term ends"), school.week.term_end),
    ]
    return Form(tr("Name and term"), shown, build)


def week_form(school: School) -> Form:
    old = school.week

    def build(values: Values) -> Edit:
        week, changes = week_with(old, values["days"], values["periods"]), touched(shown, values)
        if "bells" in changes:
            if len(changes["bells"]) > len(week.periods):
                raise refusal(tr("There are more bell times than periods."), "bells")
            rung = zip(week.periods, changes["bells"], strict=False)
            changes["bells"] = tuple(Bell(period, *times) for period, times in rung if times)
        if "shifts" in changes:
            changes["shifts"] = tuple(Shift(*shift) for shift in changes["shifts"])
        week = _sound(replace(week, **changes), values)
        sound(with_week(school, week))
        return lambda school: with_week(school, week)

    rung = {bell.period: bell[1:] for bell in old.bells}
    bells = [rung.get(period) for period in old.periods] if rung else []
    bells_hint = tr("One for each period, in order: 7:30-8:20, 8:20-9:10")
    shifts_hint = tr("Such as Morning: 1, 2, 3; Evening: 4, 5")
    weeks_hint = tr("Such as A, B. Leave it empty if all weeks are alike.")
    days_hint = tr("Such as Sat: 1, 2, 3")
    shown = [
        *_week_fields(old),
        Typed("bells", tr("Bell times"), bells, _bells, _shown_bells, bells_hint),
        Typed("shifts", tr("Shifts"), old.shifts, _named, _shown_named, shifts_hint),
        Typed(
            "own_periods", tr("Days that differ"), old.own_periods, _named, _shown_named, days_hint
        ),
        fields.names("weeks", tr("Cycle of weeks"), old.weeks, weeks_hint),
        fields.flag("continuous", tr("Lessons may run overnight"), old.continuous),
    ]
    return Form(tr("The week"), shown, build)


def pain_form(school: School) -> Form:
    def build(values: Values) -> Edit:
        pains = tuple((kind, pain) for kind, pain in values.items() if pain != 1)
        return lambda school: replace(school, kind_pain=pains)

    pains = dict(school.kind_pain)
    shown = [fields.factor(k.kind, title, pains.get(k.kind, 1)) for k, title in kinds().items()]
    return Form(tr("Pain of changing each kind of rule"), shown, build)


def options_form(school: School) -> Form:
    def build(values: Values) -> Edit:
        return lambda school: replace(school, options=replace(school.options, **values))

    old = school.options
    shown = [
        fields.number("solutions", tr("Timetables to find (NSOL)"), old.solutions, 1, MOST_COPIES),
        fields.number("copies", tr("Copies of reports (NCOP)"), old.copies, 1, MOST_COPIES),
        fields.flag("fix_days_off", tr("Fix free days off first (ALOC)"), old.fix_days_off),
        fields.flag("step", tr("Teacher by teacher (STEP)"), old.step),
        fields.flag("flow", tr("Relax only the spread (FLOW)"), old.flow),
        fields.flag("trace", tr("Trace the search (TRAC)"), old.trace),
    ]
    return Form(tr("Options for the command line"), shown, build)


def _week_fields(week: Week) -> list[Field]:
    hint = tr("How many a day, or their names with commas between.")
    return [
        fields.names("days", tr("Days"), week.days),
        Typed("periods", tr("Periods"), week.periods, _periods, ", ".join, hint),
    ]


def _sound(week: Week, values: Values | None = None) -> Week:
    empty = next((name for name in ("days", "periods") if values and not values[name]), "")
    for cause in week_problems(week):
        raise refusal(cause, empty)
    return week


def _periods(text: str) -> tuple[str, ...]:
    if re.fullmatch("-?[0-9]+", text):
        return tuple(str(n + 1) for n in range(fields.whole(text, 1, _MOST_PERIODS)))
    return fields.split(text)


def _bells(text: str) -> list[tuple[datetime.time, ...] | None]:
    def bell(part: str) -> tuple[datetime.time, ...]:
        clock = "([01]?[0-9]|2[0-3])[:h]([0-5][0-9])"
        if not (found := re.fullmatch(f"{clock} *[-–] *{clock}", part)):
            raise refusal(tr("“{text}” is not a start and an end, like 7:30-8:20.", text=part))
        return tuple(datetime.time(int(found[n]), int(found[n + 1])) for n in (1, 3))

    parts = (part.strip() for part in text.rstrip(", ").split(","))
    return [bell(part) if part else None for part in parts]


def _shown_bells(bells: Iterable[Iterable[datetime.time] | None]) -> str:
    return ", ".join("-".join(f"{time:%H:%M}" for time in bell or ()) for bell in bells)


def _named(text: str) -> Named:
    parts = [part.partition(":") for part in text.split(";") if part.strip()]
    for name, _, periods in parts:
        if not name.strip() or not periods.strip():
            raise refusal(tr("Write a name, a colon, and then its periods."))
    return tuple((name.strip(), fields.split(periods)) for name, _, periods in parts)


def _shown_named(named: Named) -> str:
    return "; ".join(f"{name}: {', '.join(periods)}" for name, periods in named)
