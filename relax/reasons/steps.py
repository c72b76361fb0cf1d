"""A chain of forced steps in words."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from core.i18n import and_list, later, sentence_case, tr, trn
from core.logic.formula import MANY
from core.proofs.shortage import Unfilled
from core.rules import Rule
from core.school import Who, words
from relax.conflicts.forced_steps import Chain, Forced, Link
from relax.reasons import counts, windows
from relax.reasons.page import Draft
from relax.reasons.rules import told
from relax.reasons.wording import Wording


def draft(chain: Chain, say: Wording) -> Draft:
    if chain.day:
        return _no_order(chain, chain.day, say)
    steps = list(_steps(chain.links, say))
    if len(steps) > max(2, say.most - 1):
        skipped = len(steps) - max(1, say.most - 2)
        steps[:skipped] = [tr("{n} earlier steps, of the same kind, lead to this:", n=skipped)]
    if tally := next((link.tally for link in chain.links if link.tally), None):
        steps[:0] = _who_is_away(tally, say)
    if chain.shortage:
        end = counts.draft(chain.shortage, say)
        ending = end.paragraphs if say.most > 4 else end.summary[:1]
        ending = [text for text in ending if not any(text in step for step in steps)]
        return Draft(end.headline, [*steps, *ending], [end.summary[0], *steps])
    assert chain.teacher
    who = say.name(chain.teacher)
    headline = tr("{who} cannot give all that is needed.", who=who)
    facts = and_list(_fact(rule, say) for rule in chain.last if isinstance(rule, Forced))
    because = f"{_loads(chain.teacher, say)} {_because(chain.last, say)}".strip()
    last = tr("{who} cannot do all of that.", who=who)
    summary = tr("{facts}, and cannot.", facts=facts) if facts else headline
    return Draft(headline, [*steps, f"{last} {because}"], [summary, because])


def _near_miss(tally: Unfilled, say: Wording) -> str:
    """`On Tuesday, 5A needs 5 lessons, and the teachers who are in have only 1 to spare`."""
    message = later("{when}, {demand}, which takes all that the teachers who are in can give")
    if tally.have > tally.need:
        message = later("{when}, {demand}, and the teachers who are in have only {n} to spare")
    then, demand = sentence_case(say.when(tally.times)), windows.demand(tally, say)
    return tr(message, when=then, demand=demand, n=tally.have - tally.need)


def _who_is_away(tally: Unfilled, say: Wording) -> list[str]:
    absent = " ".join(windows.absences(tally, say)[0])
    then = sentence_case(say.when(tally.times))
    return [f"{then}: {absent}"] if absent and say.most > 3 else []


def _no_order(chain: Chain, day: Unfilled, say: Wording) -> Draft:
    absent, untold = windows.absences(day, say)
    count = _near_miss(day, say)
    musts = [link.fact for link in chain.links if link.fact.times == day.times]
    periods = tuple(link for link in chain.links if link.fact.times != day.times)
    ordering = [rule for rule in chain.last if rule not in day.rules] or list(chain.last)
    last = f"{_because(ordering, say)} {tr('No order of those lessons allows that.')}".strip()
    untold = [rule for rule in untold if rule not in ordering]
    paragraphs = [
        f"{count}.",
        " ".join((*absent, _because(untold, say))).strip(),
        _musts(musts, say) if musts else "",
        *_steps(periods, say),
        last,
    ]
    return Draft(windows.headline(day, say), paragraphs, [f"{count}.", last, *absent])


def _because(rules: Iterable[Rule], say: Wording) -> str:
    return " ".join(told(rules, say.up_to(max(2, say.most // 2))))


def _steps(links: tuple[Link, ...], say: Wording) -> Iterator[str]:
    """One sentence for a teacher's limits, or for all that one tally or like periods force."""
    for key, group in groupby(links, _step_key):
        some = list(group)
        tally, facts = some[0].tally, [link.fact for link in some]
        if tally is None:
            because = dict.fromkeys(rule for link in some for rule in link.because)
            limits = and_list((_fact(fact, say) for fact in facts), say.most)
            yield f"{limits}. {_because(because, say) if say.most > 3 else ''}".strip()
        elif key[0] == "periods":
            times = sum({fact.times for fact in facts})
            present = dict.fromkeys(s.who[0] for s in tally.supplies if s.periods and s.who)
            needed = dict.fromkeys(say.name(fact.who) for fact in facts)
            yield trn(
                "{when}, only {present} can teach {classes}, so {who} must be teaching.",
                "{when}, only {present} can teach {classes}, so {who} must all be teaching.",
                len(needed),
                when=sentence_case(say.when(times)),
                present=say.names(present),
                classes=say.names(who for who, _ in tally.demands),
                who=and_list(needed, say.most),
            )
        else:
            yield f"{_near_miss(tally, say)}. {_musts(facts, say)}"


def _step_key(link: Link) -> tuple[object, ...]:
    tally = link.tally
    if tally is None:
        return "teacher", link.fact.who
    if tally.times.bit_count() == 1:
        return "periods", tally.demands, [given.who for given in tally.supplies if given.periods]
    return "day", tally.times, tally.demands


def _musts(facts: list[Forced], say: Wording) -> str:
    """What the classes of a tally must get, and from whom."""
    parts = (tr("{n} from {who}", n=f.least, who=say.name(f.who)) for f in facts)
    musts = tr("at least {shares}", shares=and_list(parts, say.most))
    return tr("That takes {musts}.", musts=musts)


def _loads(teacher: Who, say: Wording) -> str:
    school, loads = say.school, Counter[str]()
    for name in school.by_source(school.courses_of[teacher]):
        course = school.course[name]
        loads[words.class_names(school, course.classes) or course.subject] += course.load
    parts = (tr("{n} to {classes}", n=n, classes=classes) for classes, n in loads.items())
    who = say.name(teacher)
    return tr("Lessons a week that {who} gives: {loads}.", who=who, loads=and_list(parts, say.most))


def _fact(fact: Forced, say: Wording) -> str:
    if fact.most == MANY:
        message, lessons = later("{who} must give at least {lessons} {when}"), fact.least
    elif fact.most:
        message, lessons = later("{who} can give at most {lessons} {when}"), fact.most
    else:
        message, lessons = later("{who} can give no lesson {when}"), 0
    who = say.subject(fact.who, fact.courses)
    return tr(message, who=who, lessons=words.lessons(lessons), when=say.when(fact.times))
