"""People and rules, by the names that the operator or the staff type."""

import re
from collections import defaultdict
from collections.abc import Iterable
from difflib import SequenceMatcher

from core.errors import did_you_mean
from core.formats.faults import refusal
from core.formats.names import loosest
from core.i18n import tr
from core.rules import Rule
from core.rules.in_force import singles
from core.school import School, Who, words
from core.text import fold, quoted

_NEAR = 0.7
_MOST_NEAR = 5


def teacher_named(school: School, name: str) -> str | None:
    """The one teacher with this identifier, name or registration, but for case and accents."""
    spellings = (
        (t.id, t.name, t.registration, words.teacher_names(school, [t.id])) for t in school.teachers
    )
    return _only(name, school.memo("teachers by spelling", lambda: _index(spellings)))


def _index(members: Iterable[tuple[str, ...]]) -> dict[str, set[str]]:
    """From each spelling to those who have it. A member's first spelling is its identifier."""
    found = defaultdict(set)
    for own in members:
        for spelling in filter(None, own):
            found[loosest(spelling)].add(own[0])
    return found


def _only(name: str, index: dict[str, set[str]]) -> str | None:
    found = index.get(loosest(name), set())
    return name if name in found else min(found) if len(found) == 1 else None


def teachers_near(school: School, name: str) -> tuple[str, ...]:
    """Whom a name or an e-mail address might mean, the likeliest first."""

    def likeness(known: str) -> float:
        """Of the whole names, and of their words: `Ana` is near `Ana Souza`."""
        theirs = re.findall(r"[^\W_]+", fold(known))
        shared = sum(len(word) > 2 for word in {*typed} & {*theirs})
        return shared + SequenceMatcher(None, " ".join(typed), " ".join(theirs)).ratio()

    typed = re.findall(r"[^\W_]+", fold(name[:200].partition("@")[0]))
    scores = {t.id: max(likeness(t.id), likeness(t.name or t.id)) for t in school.teachers}
    near = (teacher for teacher, score in scores.items() if score >= _NEAR)
    return tuple(sorted(near, key=lambda teacher: -scores[teacher])[:_MOST_NEAR])


def person_named(school: School, name: str, classes: bool = True) -> Who:
    if teacher := teacher_named(school, name):
        return Who("teacher", teacher)
    if not classes:
        cause = tr("No one teacher is called {name}.", name=quoted(name))
    elif group := _only(name, _index((c.id, c.name) for c in school.classes)):
        return Who("class", group)
    else:
        cause = tr("No one teacher or class is called {name}.", name=quoted(name))
    if near := teachers_near(school, name):
        cause += " " + tr("Did you mean “{name}”?", name=words.teacher_names(school, near[:1]))
    raise refusal(cause)


def rules_named(school: School, name: str) -> list[Rule]:
    """The entry with this identifier; or else one person's share of it, or all with this source."""
    found = [rule for rule in school.rules if rule.id == name]
    found = found or [rule for rule in school.rules if rule.source == name]
    found = found or [r for entry in school.rules for r in singles(entry, school) if r.id == name]
    if not found:
        hint = did_you_mean(name, (rule.id for rule in school.rules))
        raise refusal(tr("There is no rule {name}.", name=quoted(name)) + hint)
    return found
