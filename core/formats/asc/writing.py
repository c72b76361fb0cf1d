"""A timetable as aSc's cards: in the file that the school came from, or else in new tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from core.formats import Saving
from core.formats.asc.classes import DIVISION, GROUP_ID
from core.formats.asc.grid import Grid
from core.formats.asc.reading import SUBJECT_ID, export_of
from core.formats.asc.tables import ROOT, Tables, mask_text
from core.formats.exports import GROUP
from core.formats.exports.cards import Card, cards_of
from core.formats.faults import Faults
from core.i18n import tr
from core.rules.availability import KeptTo
from core.rules.rooms import HeldIn
from core.rules.windows import BusyWindows
from core.school import Course, Remark, School, Timetable, words
from core.text import printable

Cells = dict[str, str]
_OPTIONS = "idprefix:Folga,groupstype1,decimalseparatordot"
_NEW_DIVISION = "99"


def write(school: School, saving: Saving) -> bytes:
    timetable = tuple(x for x in saving.timetable or school.timetable if x.course in school.taught)
    given = list(cards_of(school, timetable))
    school = _staffed(school, timetable)
    tables = _unchanged(school, saving.original) or Tables(tostring(_tables_of(school)), [])
    carried = export_of(tables, []).school.rules
    if left := [rule for rule in school.rules if rule.on and rule not in carried]:
        cause = tr("An aSc file holds no rules, so they were left out.")
        saving.warnings.append(Remark(left[0].source, cause))
    root = tables.root
    old = [table for table in root if table.tag.lower() == "cards"]
    cards = _add_table(root, "card", _cards(given, tables))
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


def _add_table(root: Element, tag: str, rows: Iterable[Cells]) -> Element:
    rows, name = list(rows), "classes" if tag == "class" else f"{tag}s"
    columns = dict.fromkeys(column for row in rows for column in row)
    table = SubElement(root, name, options="canadd", columns=",".join(columns))
    for row in rows:
        SubElement(table, tag, {column: printable(text) for column, text in row.items()})
    return table


def _tables_of(school: School) -> Element:
    """In their 2012 form, without cards."""
    week, faults, groups = school.week, Faults(), _groups(school)
    subjects = {name: f"subject{n}" for n, name in enumerate(school.subjects, 1)}
    subjects |= {c.subject: key for c in school.courses for k, key in c.extras if k == SUBJECT_ID}
    if not all(period.isdecimal() for period in week.periods) or week.own_periods:
        faults.add(tr("aSc needs the same numbered periods on every day."))
    lessons = [_lesson(school, each, subjects, groups, faults) for each in school.offered.values()]
    faults.check()
    bells = {
        b.period: {"starttime": f"{b.start:%H:%M}", "endtime": f"{b.end:%H:%M}"} for b in week.bells
    }
    rooms = (room for room in school.rooms if not room.sets)
    classes = (c for c in school.classes if c.id not in groups and GROUP not in c.extras)
    tables: dict[str, Iterable[Cells]] = {
        "period": ({"period": p, "name": p, "short": p, **bells.get(p, {})} for p in week.periods),
        "daysdef": _definitions("days", week.days, lessons),
        "weeksdef": _definitions("weeks", week.weeks or ("",), lessons),
        "subject": (_named(key, name) for name, key in subjects.items()),
        "teacher": (_named(each.id, each.name or each.id) for each in school.teachers),
        "classroom": (_named(r.id, r.name or r.id, capacity=str(r.seats or "*")) for r in rooms),
        "class": (_named(each.id, each.name or each.id) for each in classes),
        "group": groups.values(),
        "lesson": lessons,
    }
    root = Element(ROOT, importtype="database", options=_OPTIONS)
    for tag, rows in tables.items():
        _add_table(root, tag, rows)
    return root


def _named(key: str, name: str, **more: str) -> Cells:
    return {"id": key, "name": name, "short": name, **more}


def _definitions(column: str, names: tuple[str, ...], lessons: list[Cells]) -> list[Cells]:
    """One for each day or week, and for each of the lessons' masks, which give way to their ids."""
    named = {mask_text(names, (name,)): name for name in names}
    masks = dict.fromkeys((*named, *(lesson[f"{column}defid"] for lesson in lessons)))
    ids = {mask: f"{column}{n}" for n, mask in enumerate(masks, 1)}
    for lesson in lessons:
        lesson[f"{column}defid"] = ids[lesson[f"{column}defid"]]
    return [_named(key, named.get(mask, mask), **{column: mask}) for mask, key in ids.items()]


def _groups(school: School) -> dict[str, Cells]:
    """Parts that were added in Folga are one more division."""
    return {
        part.id: {
            "id": dict(part.extras).get(GROUP_ID, part.id),
            "classid": whole.id,
            "name": (part.name or part.id).removeprefix(f"{whole.name or whole.id} "),
            "entireclass": "0",
            "divisiontag": dict(part.extras).get(DIVISION, _NEW_DIVISION),
        }
        for whole in map(school.school_class.__getitem__, school.outermost)
        for part in map(school.school_class.__getitem__, whole.parts)
    }


def _lesson(
    school: School,
    course: Course,
    subjects: dict[str, str],
    groups: dict[str, Cells],
    faults: Faults,
) -> Cells:
    """Its days and weeks are given as masks, for which the caller makes definitions."""
    weeks, own = school.week.weeks or ("",), school.weeks_of(course)
    if len(set(course.lengths)) > 1 and course.lengths.count(1) >= max(course.lengths):
        name = words.course_name(school, course)
        cause = tr("{course} has lessons of several lengths, which aSc cannot say.", course=name)
        faults.add(cause, course.id)
    rules = [rule for rule in school.rules if rule.on and rule.scope.courses == (course.id,)]
    wished = (room for rule in rules if isinstance(rule, HeldIn) for room in rule.rooms)
    choices = (school.room[room].sets or ((room,),) for room in (*course.rooms, *wished))
    rooms = (*(room for sets in choices for each in sets for room in each), *course.uses)
    days = [[day] for day in school.week.days]
    for rule in (rule for rule in rules if rule.hard):
        if isinstance(rule, KeptTo):
            days = [each for each in days if each[0] in dict(rule.times)]
        elif isinstance(rule, BusyWindows) and rule.id == f"periods of {course.id}":
            days = [list(dict(times)) for times in rule.windows]
    every = course.cycle == "every"
    choices_of_weeks = [own] if every else [(name,) for name in own]
    classes = (groups[name]["classid"] if name in groups else name for name in course.classes)
    return {
        "id": course.id,
        "subjectid": subjects.get(course.subject, ""),
        "classids": ",".join(dict.fromkeys(classes)),
        "groupids": ",".join(groups[name]["id"] for name in course.classes if name in groups),
        "teacherids": ",".join(course.teachers),
        "classroomids": ",".join(dict.fromkeys(rooms)),
        "periodspercard": str(max(course.lengths, default=1)),
        "periodsperweek": str(round(course.load * (len(own) if every else 1) / len(weeks), 4)),
        "daysdefid": ",".join(dict.fromkeys(mask_text(school.week.days, each) for each in days)),
        "weeksdefid": ",".join(mask_text(weeks, each) for each in choices_of_weeks),
    }
