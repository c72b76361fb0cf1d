"""The list of courses."""

from collections.abc import Sequence

from core.i18n import and_list, later, or_list, tr, trn
from core.school import Course, Priority, School, words
from core.text import fold
from tui.forms.members import course_form
from tui.forms.staffing import staffing_form
from tui.state.derived import as_named
from tui.state.split_courses import as_one, together
from tui.views.switches import Group, Switches
from tui.widgets.flow import Flow


def course_text(school: School, parts: Sequence[Course]) -> str:
    """`7A's Maths with Ana · 5 periods, 2+2+1`."""
    course, school = as_one(parts), as_named(school)
    load = words.lessons(course.load)
    if course.lengths and len(course.lengths) != course.load:
        load = trn("{n} period", "{n} periods", course.load) + ", "
        load += "+".join(map(str, course.lengths)) if course.lengths[1:] else tr("in one lesson")
    tags = dict.fromkeys(tag for part in parts for tag in part.tags)
    name, rooms = words.course_name(school, course), words.room_names(school, course.rooms)
    left_open = tr("teacher left open") * course.is_open
    facts = name, left_open, load, _weeks(school, course), rooms, *tags
    return " · ".join(filter(None, facts))


def _weeks(school: School, course: Course) -> str:
    weeks = course.weeks or school.week.weeks
    if course.cycle == "every" or len(weeks) < 2:
        return tr("week {name}", name=and_list(course.weeks)) if course.weeks else ""
    if course.cycle == "one":
        return tr("in week {weeks}", weeks=or_list(weeks))
    return tr("in all, over weeks {weeks}", weeks=and_list(weeks))


class Courses(Switches[Course]):
    """A course that is split into activities is one row, which unfolds into them."""

    context = ("courses", *Switches.context)
    kind = "course"
    usual = Priority.ESSENTIAL
    title = later("Courses")
    empty_text = later("A number in the matrix makes a course. For joint lessons, press a here.")

    def grouped(self, items: Sequence[Course]) -> Sequence[Course | Group[Course]]:
        def rows() -> list[Course | Group[Course]]:
            return [Group((p[0].id,), p) if p[1:] else p[0] for p in together(items)]

        return as_named(self.school).memo("course rows", rows)

    def text(self, item: Course | Group[Course]) -> str:
        return course_text(self.school, self.members_of(item))

    def names(self, items: Sequence[Course]) -> str:
        if (count := len(together(items))) > 1:
            return trn("{n} course", "{n} courses", count)
        return words.course_name(self.school, items[0])

    def words(self, item: Course | Group[Course]) -> str:
        facts = ((c.id, c.note, *c.teachers, *c.classes) for c in self.members_of(item))
        return fold(" ".join((self.text(item), *(fact for each in facts for fact in each))))

    def hint(self) -> str:
        parts = self.members_of(self.current) if self.current else ()
        if parts and parts[0].is_open:
            school, lessons = as_named(self.school), self.school.timetable
            variants = school.variants(parts[0].id)
            given = (school.course[x.course] for x in lessons if x.course in variants)
            if chosen := next(given, None):
                names = words.teacher_names(school, chosen.teachers[-1:])
                return tr("The timetable gives it to {names}.", names=names)
        return ", ".join(f"{part.id}  {part.note}".strip() for part in parts)

    def open_form(self, courses: Sequence[Course]) -> Flow:
        after, name = yield course_form(self.session, courses)
        names = self.names(courses if courses[1:] else [after.course[name]])
        done = later("Edited {names}") if courses[0].id else later("Added {names}")
        self.session.edit(after, tr(done, names=names))
        self.show(name, unfold=False)

    def staff(self, courses: Sequence[Course]) -> Flow:
        names = self.names(courses)
        after = yield staffing_form(self.session, names, courses)
        if after.course[courses[0].id].is_open:
            self.session.edit(after, tr("Left the teacher open: {names}", names=names))
        else:
            names = self.names([after.course[course.id] for course in courses])
            self.session.edit(after, tr("Settled the teacher: {names}", names=names))
        self.show(courses[0].id, unfold=False)

    def do_staff(self) -> Flow:
        return self.staff(self.members)

    def do_add(self) -> Flow:
        return self.open_form([Course("", load=1)])

    def do_edit(self) -> Flow:
        return self.open_form(self.members)

    def do_delete(self) -> Flow:
        chosen = self.members
        return self.delete("course", [course.id for course in chosen], self.names(chosen), chosen)
