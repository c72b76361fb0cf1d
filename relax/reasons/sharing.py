"""The counts of lessons that share rooms, people or candidate teachers, in words."""

from collections.abc import Iterator

from core.i18n import and_list, later, tr, trn
from core.proofs.shortage import Clique, Crowded, Inseparable, Unstaffed
from relax.reasons.weeks import split
from relax.reasons.wording import Wording, listed, periods


def crowded(shortage: Crowded, say: Wording) -> Iterator[str]:
    if rooms := say.rooms(shortage.rooms):
        yield tr("There are too few periods in {rooms}.", rooms=rooms)
        text = later("The lessons of {courses} need {need} in {rooms}, but can have only {have}.")
    else:
        yield tr("Too many lessons share one thing.")
        text = later("The lessons of {courses} need {need}, but at most {have} can be had.")
    courses = say.courses(shortage.courses)
    yield tr(text, courses=courses, rooms=rooms, need=periods(shortage.need), have=shortage.have)
    yield split(shortage, say)
    if shortage.by_teachers:
        yield tr("Some places stay empty, for each teacher who is in can fill only one at a time.")


def clique(shortage: Clique, say: Wording) -> Iterator[str]:
    yield tr("Some lessons cannot all be kept apart.")
    yield tr(
        "The lessons of {courses} need {need}, but can have only {have}.",
        courses=say.courses(shortage.courses),
        need=periods(shortage.need),
        have=shortage.have,
    )
    parts = [
        trn(
            "{courses} needs {who}",
            "{courses} need {who}",
            len(say.distinct_names(courses)),
            courses=say.halved.courses(courses),
            who=say.name(who),
        )
        for who, courses in sorted(shortage.shared, key=lambda entry: entry[0].kind != "room")
    ]
    yield tr("So two must share a period, and no two can: {why}.", why=listed(parts, say.most))
    once = tr("Lessons that go together count once.") * any(len(b) > 1 for b in shortage.bundles)
    narrow = 0 < shortage.free != say.week.whole
    then = tr("They can only be {when}.", when=say.roughly_when(shortage.free)) * narrow
    yield f"{once} {then}".strip()


def inseparable(shortage: Inseparable, say: Wording) -> Iterator[str]:
    assert shortage.who
    yield tr("Lessons that go together clash.")
    yield tr(
        "Two lessons ({courses}) must be at the same time, but both need {who}.",
        courses=say.courses(shortage.courses),
        who=say.name(shortage.who),
    )


def unstaffed(shortage: Unstaffed, say: Wording) -> Iterator[str]:
    courses = say.courses(shortage.courses)
    yield tr("There are too few teachers for the open courses.")
    if not shortage.spare:
        yield tr("No teacher can be chosen for {courses}.", courses=courses)
        return
    subjects = dict.fromkeys(course.subject for course in say.in_order(shortage.courses))
    yield trn(
        "{courses} needs {need}; its teachers can give {have}.",
        "{courses} need {need}; their teachers can give {have}.",
        len(subjects if all(subjects) else say.distinct_names(shortage.courses)),
        courses=and_list(subjects, say.most) if all(subjects) else courses,
        need=periods(shortage.need),
        have=shortage.have,
    )
    shares = and_list((f"{say.name(who)} {n}" for who, n in shortage.spare), say.most)
    yield tr("Periods that each has left for them: {shares}.", shares=shares)
