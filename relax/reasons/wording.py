"""Parts of sentences that several reasons share."""

from collections.abc import Iterable

from core.i18n import and_list, tr, trn
from core.rules.bounds import Courses
from core.school import School, Who, words

_SHORT_NAME = 24


def periods(n: int) -> str:
    return trn("{n} period", "{n} periods", n)


def days(n: int) -> str:
    return trn("{n} day", "{n} days", n)


def when(school: School, times: int, most: int = 4) -> str:
    return words.when(school.week, school.week.times_in(times), min(max(most, 2), 4))


def label(school: School, who: Who) -> str:
    """A teacher who goes by a number would read as a part of the count."""
    name = words.label(school, who)
    return tr("Teacher {name}", name=name) if who.kind == "teacher" and name.isdigit() else name


def names(school: School, people: Iterable[Who], most: int) -> str:
    return and_list((label(school, who) for who in people), most)


def listed(items: list[str], most: int) -> str:
    """For items that have commas of their own."""
    if len(items) > most:
        items = [*items[: most - 1], trn("{n} other", "{n} others", len(items) - most + 1)]
    return "; ".join(items)


def short_name(school: School, who: Who | None) -> str:
    """The name, if there is one that a headline has space for."""
    name = label(school, who) if who else ""
    return name if len(name) <= _SHORT_NAME else ""


def distinct_names(school: School, courses: Courses) -> list[str]:
    """Activities of one course, and its variants, share a name."""
    sources = (school.course[school.course[name].source] for name in school.in_order(courses))
    return list(dict.fromkeys(words.course_name(school, course) for course in sources))


def course_names(school: School, courses: Courses, most: int) -> str:
    """`5A's Maths with Ana`, or a list of such; of many, only the subjects."""
    found = distinct_names(school, courses)
    subjects = dict.fromkeys(school.course[name].subject for name in school.in_order(courses))
    chosen = [school.course[school.course[name].source] for name in school.in_order(courses)]
    classes = list(dict.fromkeys(name for course in chosen for name in course.classes))
    if len(found) > 2 and len(subjects) == 1 and all(subjects) and len(classes) > 1:
        teachers = [t for t in chosen[0].teachers if all(t in c.teachers for c in chosen)]
        return words.lessons_name(school, chosen[0].subject, classes, teachers[:1], max(3, most))
    if len(found) > max(3, most // 2) and all(subjects):
        return tr(
            "{subjects} ({n} courses)", subjects=and_list(subjects, max(2, most)), n=len(found)
        )
    return and_list(found, max(3, most // 2))


def attending(school: School, courses: Courses) -> Who | None:
    """Someone who is in all of the courses; a teacher rather than a class."""
    people = school.attending(school.course[school.in_order(courses)[0]]) if courses else ()
    return next((who for who in people if courses <= school.courses_of.get(who, set())), None)


def subject(school: School, who: Who | None, courses: Courses, most: int) -> str:
    """A singular phrase for the courses: their teacher or class, and which part of their week."""
    found = distinct_names(school, courses)
    if who and any(courses == week.courses_of.get(who) for week in (school, *school.real_weeks)):
        return label(school, who)
    if len(found) == 1:
        return found[0]
    if not (who := who or attending(school, courses)):
        return tr("the set of {courses}", courses=course_names(school, courses, most))
    name, mine = label(school, who), school.courses_of[who]
    chosen = [school.course[course] for course in school.in_order(courses)]
    rest = [school.course[course] for course in mine - courses]
    subjects = dict.fromkeys(course.subject for course in chosen)
    side = "classes" if who.kind == "teacher" else "teachers"
    others = dict.fromkeys(other for course in chosen for other in getattr(course, side))
    by_subject = all(subjects) and not any(course.subject in subjects for course in rest)
    by_others = others and not any(other in others for c in rest for other in getattr(c, side))
    if not rest:
        return name
    if by_subject and (len(subjects) < len(others) or not by_others):
        return tr("{who} (in {subjects})", who=name, subjects=and_list(subjects, most))
    if by_others:
        others_names = words.class_names if who.kind == "teacher" else words.teacher_names
        return tr("{who} (with {others})", who=name, others=others_names(school, others, most))
    if all(subjects):
        return tr("{who} (in part of {subjects})", who=name, subjects=and_list(subjects, most))
    return tr("{who} (in {subjects})", who=name, subjects=course_names(school, courses, most))
