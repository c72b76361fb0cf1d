"""Forms for teachers, classes, rooms, resources, subjects and courses.

The result of each is the changed school, and the identifier of the first thing in it that was
changed. It is made from the session's school as the form is accepted, since a search may bring a
new timetable while the form is open.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, cast

from core.edit.editing import LISTS, Kind, new_rule_id, put, rename
from core.edit.matrix import with_load
from core.edit.staffing import with_workload, workload_of
from core.i18n import later, tr, trn
from core.school import Course, Room, School, SchoolClass, Teacher, Who, words
from core.school.limits import most_load
from tui.forms import fields
from tui.forms.fields import Choice, Field, Typed, Values, refusal
from tui.forms.form import Form, sound, touched
from tui.forms.names import options, priority_field, several
from tui.state.session import Session
from tui.state.split_courses import as_one, together, with_lengths

_NO_RECORDS: Values = {"timetable": (), "concessions": (), "versions": ()}
_CYCLES = {
    "every": later("in every one of them"),
    "one": later("in any one of them"),
    "spread": later("spread over them"),
}


def member_form(session: Session, kind: Kind, title: str, members: Sequence[Any]) -> Form:
    """A new member has an empty identifier."""
    school, first, alone = session.school, members[0], len(members) == 1
    code_hint = tr("Optional. Files use it instead of the name, so two may share a name.")
    shown = _own_fields(school, first)
    if alone:
        shown.insert(0, Typed("name", tr("Name"), first.name or first.id))
        shown.append(Typed("id", tr("Short code"), first.id if first.name else "", hint=code_hint))
    shown.append(Typed("note", tr("Note"), first.note))
    if school.may_clash and kind != "resource":  # Only schools from XHSTT have any.
        clashes = (kind, first.id) in school.may_clash
        shown.append(fields.flag("may_clash", tr("May have two lessons at once"), clashes))

    def build(values: Values) -> tuple[School, str]:
        changes = touched(shown, values)
        pain, may_clash = changes.pop("pain", None), changes.pop("may_clash", None)
        limits = _taken(changes, "least", "most")
        if alone:
            if not values["name"]:
                raise refusal(tr("A name is missing."), "name")
            changes["id"] = values["id"] or values["name"]
            changes["name"] = values["id"] and values["name"]
            taken = options(school, LISTS[kind]).keys() - {first.id}
            _must_be_new(changes["id"], taken, "id" if values["id"] else "name")
        new = [replace(member, **changes) for member in members]

        def edit(school: School) -> School:
            if first.id:
                school = rename(school, kind, first.id, new[0].id)
            school = _with_subjects(put(school, kind, new), changes.get("subjects", ()))
            for member in new if limits else ():
                school = _with_limits(school, member.id, limits)
            if may_clash is not None:
                them = [Who(cast(Any, kind), member.id) for member in new]
                others = (who for who in school.may_clash if who not in them)
                school = replace(school, may_clash=(*others, *them * may_clash))
            if pain is None:
                return school
            pains = dict(school.teacher_pain) | {member.id: pain for member in new}
            return replace(school, teacher_pain=tuple(p for p in pains.items() if p[1] != 1))

        # Courses and other rules only name members, and checking thousands would hold up the key.
        limited = tuple(filter(None, (workload_of(school, member.id) for member in members)))
        sound(edit(replace(school, courses=(), rules=limited, **_NO_RECORDS)))
        return edit(session.school), new[0].id

    return Form(title, shown, build)


def subject_form(session: Session, title: str, subject: str) -> Form:
    def build(values: Values) -> tuple[School, str]:
        school, name = session.school, values["name"]
        if not name:
            raise refusal(tr("A name is missing."))
        _must_be_new(name, set(school.subjects) - {subject}, "name")
        if subject:
            return rename(school, "subject", subject, name), name
        return _with_subjects(school, [name]), name

    return Form(title, [Typed("name", tr("Name"), subject)], build)


def course_form(session: Session, courses: Sequence[Course]) -> Form:
    """The activities of a split course are shown as one course, with all of their lessons."""
    school = session.school
    alone, split = len(courses) == 1, len(courses) > 1 == len(together(courses))
    first = as_one(courses) if split else courses[0]
    lengths_hint = tr("Such as 2 2 1. Leave it empty to let Folga cut the load into lessons.")
    shown: list[Field] = [
        several(school, "teachers", tr("Teachers"), first.teachers),
        several(school, "classes", tr("Classes"), first.classes),
        Typed("subject", tr("Subject"), first.subject),
        fields.number("load", tr("Lessons a week"), first.load, 0, most_load(school.week)),
        fields.numbers("lengths", tr("Lengths of its lessons"), first.lengths, 1, lengths_hint),
        *_cycle_fields(school, first),
        several(school, "rooms", tr("One of these rooms"), first.rooms),
        several(school, "uses", tr("Also occupies"), first.uses, "rooms"),
        several(school, "resources", tr("Resources"), first.resources),
        fields.names("tags", tr("Tags"), first.tags),
        fields.optional_number("size", tr("Students"), first.size),
        fields.flag("pieces", tr("Adjacent lessons stay two"), first.pieces),
        fields.flag("open", tr("Folga chooses one more teacher"), first.open),
        several(school, "candidates", tr("Only among these"), first.candidates, "teachers"),
        priority_field(first.priority),
        fields.number("weight", tr("Weight, as a wish"), first.weight),
        *[Typed("id", tr("Short code"), first.id)][:alone],
        Typed("note", tr("Note"), first.note),
    ]

    def build(values: Values) -> tuple[School, str]:
        changes = touched(shown, values)
        cut = _taken(changes, "load", "lengths") if split else {}
        lengths = _lengths(_course(first, cut)) if cut else None
        new = [_course(course, changes) for course in courses]
        if alone and not (new[0].teachers or new[0].classes or first.id):
            raise refusal(tr("Choose a teacher or a class."), "teachers")
        if alone and not new[0].id:
            wanted = " ".join((*new[0].teachers[:1], *new[0].classes[:1])) or first.id
            new = [replace(new[0], id=new_rule_id(school, wanted))]
        taken = {*school.course, *(rule.id for rule in school.rules)} - {courses[0].id}
        _must_be_new(new[0].id, taken, "id")
        after = rename(session.school, "course", courses[0].id or new[0].id, new[0].id)
        after = _with_subjects(put(after, "course", new), [changes.get("subject", "")])
        if lengths is not None:
            after = with_lengths(after, [course.id for course in new], lengths)
        return sound(after), new[0].id

    title = words.course_name(school, first) or tr("New course")
    count = trn("{n} course", "{n} courses", len(courses))
    return Form(title if alone or split else count, shown, build)


def _taken(changes: Values, *names: str) -> Values:
    return {name: changes.pop(name) for name in names if name in changes}


def _cycle_fields(school: School, course: Course) -> list[Field]:
    if not school.week.weeks:
        return []
    return [
        several(school, "weeks", tr("Weeks (none: all)"), course.weeks),
        Choice("cycle", tr("Its lessons are"), course.cycle, fields.translated(_CYCLES)),
    ]


def _course(course: Course, changes: Values) -> Course:
    course = replace(course, **changes)
    if "lengths" not in changes:
        return with_load(course, course.load) if "load" in changes else course
    if "load" in changes or not course.lengths:
        return course
    return replace(course, load=sum(course.lengths))


def _lengths(course: Course) -> tuple[int, ...]:
    if course.lengths and sum(course.lengths) != course.load:
        raise refusal(tr("The lengths must add up to the load."), "lengths")
    return course.lengths or (1,) * course.load


def _own_fields(school: School, member: Any) -> list[Field]:
    if isinstance(member, Teacher):
        hint = tr("Those that they can teach, with commas between. Open courses go by them.")
        least, most = _limits(school, member.id).values()
        pain = dict(school.teacher_pain).get(member.id, 1)
        return [
            fields.names("subjects", tr("Subjects"), member.subjects, hint),
            fields.optional_number("contract", tr("Contract, hours a week"), member.contract),
            fields.optional_number("least", tr("Least lessons a week"), least),
            fields.optional_number("most", tr("Most lessons a week"), most),
            Typed("registration", tr("Registration"), member.registration),
            fields.flag("to_hire", tr("Still to be hired"), member.to_hire),
            fields.factor("pain", tr("Pain of giving way"), pain),
        ]
    if isinstance(member, SchoolClass):
        shifts = {"": tr("the whole day")} | {shift.id: shift.id for shift in school.week.shifts}
        return [
            fields.number("size", tr("Students"), member.size),
            Choice("shift", tr("Shift"), member.shift, shifts),
            several(school, "parts", tr("Made up of"), member.parts, "classes"),
        ]
    if isinstance(member, Room):
        hint = tr("For a virtual room: Lab 1, Lab 2; Gym takes one of the labs, and the gym.")
        return [
            fields.optional_number("seats", tr("Seats"), member.seats),
            Typed("building", tr("Building"), member.building),
            Typed("sets", tr("Stands for"), member.sets, _sets, _shown_sets, hint),
        ]
    return []


def _limits(school: School, teacher: str) -> dict[str, int | None]:
    rule = workload_of(school, teacher)
    return {"least": rule.least or None if rule else None, "most": rule.most if rule else None}


def _with_limits(school: School, teacher: str, changes: Values) -> School:
    least, most = (_limits(school, teacher) | changes).values()
    return with_workload(school, teacher, least or 0, most)


def _sets(text: str) -> tuple[tuple[str, ...], ...]:
    return tuple(filter(None, map(fields.split, text.split(";"))))


def _shown_sets(sets: tuple[tuple[str, ...], ...]) -> str:
    return "; ".join(map(", ".join, sets))


def _with_subjects(school: School, subjects: Sequence[str]) -> School:
    new = [name for name in subjects if name and name not in school.subjects]
    return replace(school, subjects=(*school.subjects, *new)) if new else school


def _must_be_new(name: str, taken: Collection[str], field: str) -> None:
    if name in taken:
        raise refusal(tr("“{name}” is already taken.", name=name), field)
