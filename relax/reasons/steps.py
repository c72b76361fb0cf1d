"""A chain of forced steps in words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from core.i18n import and_list, later, sentence_case, tr, trn
from core.logic.formula import MANY
from core.proofs.shortage import Unfilled
from core.rules import Rule
from core.school import School, Who, words
from relax.conflicts.forced_steps import Chain, Forced, Link
from relax.reasons import counts, windows
from relax.reasons.page import Draft
from relax.reasons.rules import told
from relax.reasons.wording import names, subject, when


def draft(chain: Chain, school: School, most: int) -> Draft:
    if chain.day:
        return _no_order(school, chain, chain.day, most)
    steps = list(_steps(school, chain.links, most))
    if len(steps) > max(2, most - 1):
        skipped = len(steps) - max(1, most - 2)
        steps[:skipped] = [tr("{n} earlier steps, of the same kind, lead to this:", n=skipped)]
    if tally := next((link.tally for link in chain.links if link.tally), None):
        steps[:0] = _who_is_away(school, tally, most)
    if chain.shortage:
        end = counts.draft(chain.shortage, school, most)
        ending = end.paragraphs if most > 4 else end.summary[:1]
        ending = [text for text in ending if not any(text in step for step in steps)]
        return Draft(end.headline, [*steps, *ending], [end.summary[0], *steps])
    assert chain.teacher
    who = words.label(school, chain.teacher)
    headline = tr("{who} cannot give all that is needed.", who=who)
    facts = and_list(_fact(school, rule, most) for rule in chain.last if isinstance(rule, Forced))
    because = f"{_loads(school, chain.teacher, most)} {_because(school, chain.last, most)}".strip()
    last = tr("{who} cannot do all of that.", who=who)
    summary = tr("{facts}, and cannot.", facts=facts) if facts else headline
    return Draft(headline, [*steps, f"{last} {because}"], [summary, because])


def _near_miss(school: School, tally: Unfilled, most: int) -> str:
    """`On Tuesday, 5A needs 5 lessons, and the teachers who are in have only 1 to spare`."""
    message = later("{when}, {demand}, which takes all that the teachers who are in can give")
    if tally.have > tally.need:
        message = later("{when}, {demand}, and the teachers who are in have only {n} to spare")
    then, demand = sentence_case(when(school, tally.times)), windows.demand(school, tally, most)
    return tr(message, when=then, demand=demand, n=tally.have - tally.need)


def _who_is_away(school: School, tally: Unfilled, most: int) -> list[str]:
    absent = " ".join(windows.absences(school, tally, most)[0])
    then = sentence_case(when(school, tally.times))
    return [f"{then}: {absent}"] if absent and most > 3 else []


def _no_order(school: School, chain: Chain, day: Unfilled, most: int) -> Draft:
    absent, untold = windows.absences(school, day, most)
    count = _near_miss(school, day, most)
    musts = [link.fact for link in chain.links if link.fact.times == day.times]
    periods = tuple(link for link in chain.links if link.fact.times != day.times)
    ordering = [rule for rule in chain.last if rule not in day.rules] or list(chain.last)
    last = (
        f"{_because(school, ordering, most)} {tr('No order of those lessons allows that.')}".strip()
    )
    untold = [rule for rule in untold if rule not in ordering]
    paragraphs = [
        f"{count}.",
        " ".join((*absent, _because(school, untold, most))).strip(),
        tr("That takes {musts}.", musts=_musts(school, musts, most)) if musts else "",
        *_steps(school, periods, most),
        last,
    ]
    return Draft(windows.headline(school, day), paragraphs, [f"{count}.", last, *absent])


def _because(school: School, rules: Iterable[Rule], most: int) -> str:
    return " ".join(told(school, rules, max(2, most // 2)))


def _steps(school: School, links: tuple[Link, ...], most: int) -> Iterator[str]:
    """One sentence for a teacher's limits, or for all that one tally or like periods force."""
    for key, group in groupby(links, _step_key):
        some = list(group)
        tally, facts = some[0].tally, [link.fact for link in some]
        if tally is None:
            because = dict.fromkeys(rule for link in some for rule in link.because)
            limits = and_list((_fact(school, fact, most) for fact in facts), most)
            yield f"{limits}. {_because(school, because, most) if most > 3 else ''}".strip()
        elif key[0] == "periods":
            times = sum({fact.times for fact in facts})
            present = dict.fromkeys(s.who[0] for s in tally.supplies if s.periods and s.who)
            needed: dict[str, int] = defaultdict(int)
            for fact in facts:
                needed[words.label(school, fact.who)] |= fact.times
            yield trn(
                "{when}, only {present} can teach {classes}, so {who} must be teaching.",
                "{when}, only {present} can teach {classes}, so {who} must all be teaching.",
                len(needed),
                when=sentence_case(when(school, times)),
                present=names(school, present, most),
                classes=names(school, (who for who, _ in tally.demands), most),
                who=and_list(needed, most),
            )
        else:
            count, musts = _near_miss(school, tally, most), _musts(school, facts, most)
            yield f"{count}. {tr('That takes {musts}.', musts=musts)}"


def _step_key(link: Link) -> tuple[object, ...]:
    tally = link.tally
    if tally is None:
        return "teacher", link.fact.who
    if tally.times.bit_count() == 1:
        return "periods", tally.demands, [given.who for given in tally.supplies if given.periods]
    return "day", tally.times, tally.demands


def _musts(school: School, facts: list[Forced], most: int) -> str:
    """What the classes of a tally must get, and from whom."""
    parts = (tr("{n} from {who}", n=f.least, who=words.label(school, f.who)) for f in facts)
    return tr("at least {shares}", shares=and_list(parts, most))


def _loads(school: School, teacher: Who, most: int) -> str:
    loads: Counter[str] = Counter()
    for name in school.by_source(school.courses_of[teacher]):
        course = school.course[name]
        loads[words.class_names(school, course.classes) or course.subject] += course.load
    parts = (tr("{n} to {classes}", n=n, classes=classes) for classes, n in loads.items())
    who = words.label(school, teacher)
    return tr("Lessons a week that {who} gives: {loads}.", who=who, loads=and_list(parts, most))


def _fact(school: School, fact: Forced, most: int) -> str:
    who, then = subject(school, fact.who, fact.courses, most), when(school, fact.times)
    if fact.most == MANY:
        lessons = words.lessons(fact.least)
        return tr("{who} must give at least {lessons} {when}", who=who, lessons=lessons, when=then)
    if not fact.most:
        return tr("{who} can give no lesson {when}", who=who, when=then)
    lessons = words.lessons(fact.most)
    return tr("{who} can give at most {lessons} {when}", who=who, lessons=lessons, when=then)
