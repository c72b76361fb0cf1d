"""Parts of sentences that several reasons share."""

from collections.abc import Collection, Iterable

from core.i18n import and_list, tr, trn
from core.rules.bounds import Courses
from core.school import Course, School, Who, words

_SHORT_NAME = 24


def periods(n: int) -> str:
    return trn("{n} period", "{n} periods", n)


def days(n: int) -> str:
    return trn("{n} day", "{n} days", n)


def listed(items: list[str], most: int) -> str:
    """For items that have commas of their own."""
    if len(items) > most:
        items = [*items[: most - 1], trn("{n} other", "{n} others", len(items) - most + 1)]
    return "; ".join(items)


class Wording:
    """Phrases in a school's own names. `most` is the most names that a list shows."""

    def __init__(self, school: School, most: int) -> None:
        self.school, self.week, self.most = school, school.week, most

    def up_to(self, most: int) -> "Wording":
        return Wording(self.school, most)

    @property
    def halved(self) -> "Wording":
        return self.up_to(self.most // 2)

    def when(self, times: int, most: int = 4) -> str:
        return words.when(self.week, self.week.times_in(times), most)

    def roughly_when(self, times: int) -> str:
        return self.when(times, min(self.most, 4))

    def name(self, who: Who) -> str:
        return words.label(self.school, who)

    def label(self, who: Who) -> str:
        """A teacher who goes by a number would read as a part of the count."""
        name = self.name(who)
        return tr("Teacher {name}", name=name) if who.kind == "teacher" and name.isdigit() else name

    def names(self, people: Iterable[Who]) -> str:
        return and_list(map(self.label, people), self.most)

    def short_name(self, who: Who | None) -> str:
        """The name, if there is one that a headline has space for."""
        name = self.label(who) if who else ""
        return name if len(name) <= _SHORT_NAME else ""

    def rooms(self, rooms: tuple[str, ...]) -> str:
        return words.room_names(self.school, rooms, self.most)

    def in_order(self, courses: Iterable[str]) -> list[Course]:
        return [self.school.course[name] for name in self.school.in_order(set(courses))]

    def distinct_names(self, courses: Iterable[str]) -> list[str]:
        """Activities of one course, and its variants, share a name."""
        sources = (self.school.course[course.source] for course in self.in_order(courses))
        return list(dict.fromkeys(words.course_name(self.school, course) for course in sources))

    def courses(self, courses: Collection[str]) -> str:
        """`5A's Maths with Ana`, or a list of such; of many, only the subjects."""
        school, most, found = self.school, self.most, self.distinct_names(courses)
        subjects = dict.fromkeys(course.subject for course in self.in_order(courses))
        chosen = [school.course[course.source] for course in self.in_order(courses)]
        classes = list(dict.fromkeys(name for course in chosen for name in course.classes))
        if len(found) > 2 and len(subjects) == 1 and all(subjects) and len(classes) > 1:
            common = [t for t in chosen[0].teachers if all(t in c.teachers for c in chosen)]
            return words.lessons_name(school, chosen[0].subject, classes, common[:1], max(3, most))
        if len(found) > max(3, most // 2) and all(subjects):
            some = and_list(subjects, max(2, most))
            return tr("{subjects} ({n} courses)", subjects=some, n=len(found))
        return and_list(found, max(3, most // 2))

    def subject(self, who: Who | None, courses: Courses) -> str:
        """A singular phrase for the courses: their teacher or class, and which part of the week."""
        school, most, chosen = self.school, self.most, self.in_order(courses)
        if who and any(courses == w.courses_of.get(who) for w in (school, *school.real_weeks)):
            return self.label(who)
        if len(found := self.distinct_names(courses)) == 1:
            return found[0]
        people = school.attending(chosen[0]) if chosen else ()
        who = who or next((p for p in people if courses <= school.courses_of.get(p, set())), None)
        if not who:
            return tr("the set of {courses}", courses=self.courses(courses))
        name, rest = self.label(who), self.in_order(school.courses_of[who] - courses)
        if not rest:
            return name
        subjects = dict.fromkeys(course.subject for course in chosen)
        side = "classes" if who.kind == "teacher" else "teachers"
        others = dict.fromkeys(other for course in chosen for other in getattr(course, side))
        by_subject = all(subjects) and not any(course.subject in subjects for course in rest)
        by_others = others and not any(other in others for c in rest for other in getattr(c, side))
        if by_subject and (len(subjects) < len(others) or not by_others):
            return tr("{who} (in {subjects})", who=name, subjects=and_list(subjects, most))
        if by_others:
            others_names = words.class_names if who.kind == "teacher" else words.teacher_names
            return tr("{who} (with {others})", who=name, others=others_names(school, others, most))
        if all(subjects):
            return tr("{who} (in part of {subjects})", who=name, subjects=and_list(subjects, most))
        return tr("{who} (in {subjects})", who=name, subjects=self.courses(courses))
