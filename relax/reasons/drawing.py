"""A conflict that no count tells: its rules by person and kind, and one person's week, drawn."""

from collections import Counter
from collections.abc import Sequence

from core.i18n import later, tr
from core.proofs.openings import Openings
from core.proofs.propagation import Propagation
from core.rules import Rule
from core.rules.load import Load
from core.school import School, Week, Who, words
from core.school.week import mask_of, slots_in, span
from relax.conflicts.attempts import Attempt
from relax.reasons.page import HEADLINE, WIDTH, Draft, cut
from relax.reasons.rules import Sentence, sentences, told
from relax.reasons.wording import Wording, periods

FIXED, PLACED, BUSY, CLOSED, OPEN = "■", "□", "×", "–", "·"
_LETTERS = "abcdefghijkl"
_MOST_DAYS = 7
_DAY_NAME = 14
_GRID = WIDTH - _DAY_NAME - 2
_FEW_PEOPLE = 3


def _people_in(school: School, rules: Sequence[Rule]) -> list[Who]:
    """Those whose own rules these are, the most named first; or else whose lessons."""
    owners = Counter(who for rule in rules for who in rule.scope.owners(school) if who)
    if not owners:
        courses = (school.course[name] for rule in rules for name in rule.scope.courses)
        owners = Counter(who for course in courses for who in school.attending(course))
    return [who for who, _ in owners.most_common() if who in school.courses_of]


def listed(rules: Sequence[Rule], say: Wording) -> Draft:
    lead = [tr("No timetable keeps all of this:"), *told(rules, say), _lessons(rules, say)]
    return Draft(_headline(rules, say), lead, lead)


def _headline(rules: Sequence[Rule], say: Wording) -> str:
    people = _people_in(say.school, rules)
    if 0 < len(people) <= _FEW_PEOPLE:
        text = tr(
            "The rules for {who} cannot hold together.", who=say.up_to(_FEW_PEOPLE).names(people)
        )
        if len(text) <= HEADLINE:
            return text
    return tr("Some rules cannot hold together.")


def _lessons(rules: Sequence[Rule], say: Wording) -> str:
    loads = [rule for rule in rules if isinstance(rule, Load)]
    if not loads:
        return ""
    courses = say.halved.courses([rule.id for rule in loads])
    total = periods(sum(rule.periods for rule in loads))
    return tr("To be given: {periods} of {courses}.", periods=total, courses=courses)


class Drawing:
    """What is forced in the week of the one most concerned, and what keeps a lesson out of it."""

    def __init__(self, school: School, rules: Sequence[Rule], attempt: Attempt | None) -> None:
        self.rules, self.attempt = rules, attempt
        people = _people_in(school, rules)
        weeks = range(len(school.real_weeks))
        if attempt:
            present = school.attending(school.course[attempt.course])
            people = [*(who for who in people if who in present), *present]
        number = next(
            n for n in weeks if not attempt or attempt.course in school.real_weeks[n].taught
        )
        self.openings = Openings(school, rules, number)
        list(Propagation(self.openings).run())
        self.who = next(iter(people), None)
        self.courses = self.openings.this_week.courses_of.get(self.who, ()) if self.who else ()

    def draft(self, say: Wording) -> Draft:
        plain = listed(self.rules, say)
        too_wide = 2 * max(map(len, say.week.day_slots)) > _GRID
        if not self.who or not self.courses or too_wide:
            return plain
        said = sentences(self.rules, say)
        cells = self._cells(said)
        if len(set(cells)) == 1 and not self.attempt:
            return plain
        opening, *rules, loads = plain.paragraphs
        who, key = say.name(self.who), self._key(set(cells))
        lead = tr("The week of {who}: {key}.", who=who, key=key)
        if self.attempt:
            message = later("One try at the week of {who} leaves out a lesson of {course}: {key}.")
            lead = tr(message, who=who, course=say.courses([self.attempt.course]), key=key)
            rules = [f"{letter}) {text}" for letter, text in zip(_LETTERS, rules, strict=False)]
        paragraphs = [opening, *rules, loads, lead]
        return plain._replace(paragraphs=paragraphs, drawing=_grid(say.week, cells))

    def _cells(self, said: list[Sentence]) -> list[str]:
        week, courses = self.openings.week, self.courses
        cells = [CLOSED] * len(week.times)
        if self.attempt:
            letter = {id(rule): _LETTERS[n] for n, s in enumerate(said) for rule in s.rules}
            for slot, rule in self.attempt.obstacles.items():
                cells[slot] = letter.get(id(rule), BUSY)
            own = (lesson for lesson in self.attempt.timetable if lesson.course in courses)
            marked = {PLACED: sum(span(week.slot[x.time], x.length) for x in own)}
        else:
            marked = {OPEN: self.openings.open_to(courses)}
        sure = mask_of(slot for course in courses for slot in self.openings.sure.get(course, ()))
        marked[FIXED] = sure & marked.get(PLACED, -1)
        for mark, times in marked.items():
            for slot in slots_in(times):
                cells[slot] = mark
        return cells

    def _key(self, used: set[str]) -> str:
        meanings = {
            FIXED: tr("a fixed lesson"),
            PLACED: tr("a lesson"),
            BUSY: tr("another person or room is busy"),
            OPEN: tr("open"),
            CLOSED: tr("past the day's end") if self.attempt else tr("closed"),
        }
        parts = [f"{mark} {text}" for mark, text in meanings.items() if mark in used]
        if not used.isdisjoint(_LETTERS):
            parts.insert(0, tr("a letter is the rule in its way"))
        return "; ".join(parts)


def _grid(week: Week, cells: list[str]) -> list[str]:
    """A row for each day. Names come last, where no script's width or direction shifts a cell."""
    labels = max(map(week.periods_of, week.days), key=len)
    width = min(max(map(len, labels)) + 1, _GRID // len(labels))
    heads = [label[: width - 1] for label in labels]
    if not "".join(heads).isascii() or len(set(heads)) < len(heads):
        width = min(3, max(2, _GRID // len(labels)))
        heads = [str(n + 1)[1 - width :] for n in range(len(labels))]
    days = list(zip(week.days, week.day_slots, strict=True))
    telling = sorted(days, key=lambda day: -len({cells[slot] for slot in day[1]}))[:_MOST_DAYS]
    rows = ["".join(head.rjust(width) for head in heads)]
    for day, slots in (day for day in days if day in telling):
        row = "".join(cells[slot].rjust(width) for slot in slots).ljust(len(rows[0]))
        rows.append(f"{row}  {cut(words.day_name(week, day), _DAY_NAME)}")
    return rows
