"""The counts of lessons that share rooms, people or candidate teachers, in words."""

from core.i18n import and_list, later, tr, trn
from core.proofs.shortage import Clique, Crowded, Inseparable, Unstaffed
from core.school import School, words
from relax.reasons.causes import with_causes
from relax.reasons.page import Draft
from relax.reasons.weeks import split
from relax.reasons.wording import course_names, distinct_names, listed, periods, when


def crowded(shortage: Crowded, school: School, most: int) -> Draft:
    courses = course_names(school, shortage.courses, most)
    rooms = words.room_names(school, shortage.rooms, most)
    headline = tr("Too many lessons share one thing.")
    message = later("The lessons of {courses} need {need}, but at most {have} can be had.")
    if rooms:
        headline = tr("There are too few periods in {rooms}.", rooms=rooms)
        message = later(
            "The lessons of {courses} need {need} in {rooms}, but can have only {have}."
        )
    total = tr(
        message, courses=courses, rooms=rooms, need=periods(shortage.need), have=shortage.have
    )
    step = tr("Some places stay empty, for each teacher who is in can fill only one at a time.")
    steps = total, split(shortage, school, most), step * shortage.by_teachers
    return with_causes(school, shortage, most, headline, *steps)


def clique(shortage: Clique, school: School, most: int) -> Draft:
    total = tr(
        "The lessons of {courses} need {need}, but can have only {have}.",
        courses=course_names(school, shortage.courses, most),
        need=periods(shortage.need),
        have=shortage.have,
    )
    parts = [
        trn(
            "{courses} needs {who}",
            "{courses} need {who}",
            len(distinct_names(school, courses)),
            courses=course_names(school, courses, most // 2),
            who=words.label(school, who),
        )
        for who, courses in sorted(shortage.shared, key=lambda entry: entry[0].kind != "room")
    ]
    step = tr("So two must share a period, and no two can: {why}.", why=listed(parts, most))
    once = tr("Lessons that go together count once.") * any(len(b) > 1 for b in shortage.bundles)
    narrow = 0 < shortage.free != school.week.whole
    then = tr("They can only be {when}.", when=when(school, shortage.free, most)) * narrow
    headline = tr("Some lessons cannot all be kept apart.")
    return with_causes(school, shortage, most, headline, total, step, f"{once} {then}".strip())


def inseparable(shortage: Inseparable, school: School, most: int) -> Draft:
    assert shortage.who
    total = tr(
        "Two lessons ({courses}) must be at the same time, but both need {who}.",
        courses=course_names(school, shortage.courses, most),
        who=words.label(school, shortage.who),
    )
    return with_causes(school, shortage, most, tr("Lessons that go together clash."), total)


def unstaffed(shortage: Unstaffed, school: School, most: int) -> Draft:
    courses = course_names(school, shortage.courses, most)
    headline = tr("There are too few teachers for the open courses.")
    if not shortage.spare:
        total = tr("No teacher can be chosen for {courses}.", courses=courses)
        return with_causes(school, shortage, most, headline, total)
    subjects = dict.fromkeys(school.course[c].subject for c in school.in_order(shortage.courses))
    total = trn(
        "{courses} needs {need}; its teachers can give {have}.",
        "{courses} need {need}; their teachers can give {have}.",
        len(subjects if all(subjects) else distinct_names(school, shortage.courses)),
        courses=and_list(subjects, most) if all(subjects) else courses,
        need=periods(shortage.need),
        have=shortage.have,
    )
    shares = and_list((f"{words.label(school, who)} {n}" for who, n in shortage.spare), most)
    step = tr("Periods that each has left for them: {shares}.", shares=shares)
    return with_causes(school, shortage, most, headline, total, step)
