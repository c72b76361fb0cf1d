"""From a proof to words that can be read aloud in the staff room."""

from functools import partial

from core.engine.effort import Effort
from core.i18n import tr
from core.rules import Rule
from core.rules.load import Load
from core.school import Priority, School
from relax.answers import Conflict, Reason
from relax.judge import Proof, counted
from relax.reasons import counts
from relax.reasons.page import Draft, fitted
from relax.reasons.rules import told


def conflict_of(school: School, proof: Proof, minimal: bool) -> Conflict:
    """The proof as it stands, with no further search."""
    if shortage := proof.shortage:
        times = school.week.times_in(shortage.times)
        reason = Reason("count", *fitted(partial(counts.draft, shortage, school)), times)
    else:
        reason = Reason("list", *fitted(partial(_listed, school, proof.rules)))
    return Conflict(_ordered(proof.rules), minimal, reason)


def retold(school: School, proof: Proof, effort: Effort) -> Conflict:
    """A minimal conflict, told by a count of its own rules or else by a chain."""
    if proofs := counted(school, proof.rules, thorough=True):
        return conflict_of(school, proof._replace(shortage=proofs[0].shortage), True)
    return conflict_of(school, proof, True)


def _ordered(rules: tuple[Rule, ...]) -> tuple[Rule, ...]:
    return tuple(
        sorted(rules, key=lambda r: (isinstance(r, Load), r.priority is Priority.ESSENTIAL))
    )


def _listed(school: School, rules: tuple[Rule, ...], room: int) -> Draft:
    sentences = told(school, rules, room) or [f"{rule.text(school)}." for rule in rules[:room]]
    lead = tr("No timetable keeps all of these:")
    return Draft(tr("Some rules cannot hold together."), [lead, *sentences], [lead, *sentences])
