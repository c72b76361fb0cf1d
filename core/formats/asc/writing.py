"""A timetable as aSc's cards: in the file that the school came from, or else in new tables."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import indent, tostring

from core.formats import Saving
from core.formats.asc.grid import Grid
from core.formats.asc.reading import export_of
from core.formats.asc.tables import Tables, mask_text
from core.formats.asc.writing_tables import Cells, add_table, tables_of
from core.formats.exports.cards import Card, cards_of
from core.formats.faults import Faults
from core.i18n import tr
from core.school import Course, Remark, School, Timetable, words


def write(school: School, saving: Saving) -> bytes:
    timetable = tuple(x for x in saving.timetable or school.timetable if x.course in school.taught)
    given = list(cards_of(school, timetable))
    school = _staffed(school, timetable)
    tables = _unchanged(school, saving.original) or Tables(tostring(tables_of(school)), [])
    carried = export_of(tables, []).school.rules
    if left := [rule for rule in school.rules if rule.on and rule not in carried]:
        cause = tr("An aSc file holds no rules, so they were left out.")
        saving.warnings.append(Remark(left[0].source, cause))
    root = tables.root
    old = [table for table in root if table.tag.lower() == "cards"]
    cards = add_table(root, "card", _cards(given, tables))
    if old:
        cards.set("options", old[0].get("options", ""))
    root[:] = [table for table in root if table not in old]
    indent(root, "   ")
    single_byte = tables.encoding.lower().startswith(("windows-", "iso-8859-"))
    text: bytes = tostring(root, tables.encoding if single_byte else "utf-8", xml_declaration=True)
    return text + b"\n"


def _staffed(school: School, timetable: Timetable) -> School:
    """aSc has no open lessons, so each gets the teacher that the timetable chose."""
    chosen = {c.source: c.teachers for c in (school.course[one.course] for one in timetable)}
    faults, courses = Faults(), []
    for course in school.courses:
        if course.is_open and course.id in school.offered and course.id not in chosen:
            name = words.course_name(school, course)
            faults.add(tr("{course} has no teacher yet.", course=name), course.id)
        teachers = chosen.get(course.id, course.teachers)
        courses.append(replace(course, teachers=teachers, open=False, candidates=()))
    faults.check()
    return replace(school, courses=tuple(courses))


def _unchanged(school: School, original: bytes | None) -> Tables | None:
    """The original's tables keep what Folga does not read, such as colours and students."""
    if original:
        tables = Tables(original, [])
        was = export_of(tables, []).school
        parts = ("week", "teachers", "classes", "rooms", "courses")
        if tables["lessons"] and all(getattr(was, part) == getattr(school, part) for part in parts):
            return tables
    return None


def _cards(given: list[tuple[Course, list[Card]]], tables: Tables) -> Iterator[Cells]:
    grid, lessons = Grid(tables, []), tables.lessons()
    numbered = any("day" in card for card in tables["cards"]) or bool(tables["days"])
    days: dict[tuple[str, Card, int], list[int]] = defaultdict(list)
    for course, cards in given:
        whole = tables.whole_cards and len(cards) == lessons[course.source].card_length
        for card in cards[:1] if whole else cards:
            day = grid.week.days.index(card.time.day)
            # A lesson that is held on several days has one card for them all.
            choices = grid.days.alternatives(lessons[course.source])
            daily = [n for n, each in enumerate(choices) if day in each and each[1:]]
            key = -1 - daily[0] if daily and not numbered else day
            days[course.source, card._replace(time=card.time._replace(day="")), key].append(day)
    for (lesson, card, _), places in days.items():
        row = {"lessonid": lesson, "period": card.time.period, "classroomids": ",".join(card.rooms)}
        terms, weeks = zip(*(grid.cycle[name] for name in card.weeks), strict=True)
        if numbered:
            row["day"] = str(places[0] + grid.first_day)
        else:
            row["days"] = mask_text(range(len(grid.week.days)), places)
        if not numbered or grid.weeks_of(lessons[lesson]) != [card.weeks]:
            row["weeks"] = grid.weeks.mask(weeks)
            row["terms"] = grid.terms.mask(terms if grid.split else range(grid.terms.count or 1))
        yield row
