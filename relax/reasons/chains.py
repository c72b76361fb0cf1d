"""A chain of forced steps in words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from core.counting.shortage import Unfilled
from core.engine.formula import MANY
from core.i18n import and_list, sentence_case, tr, trn
from core.rules import Rule
from core.school import School, words
from relax.chain import Chain, Forced, Link
from relax.reasons import counts, windows
from relax.reasons.page import Draft
from relax.reasons.rules import told


def draft(chain: Chain, school: School, room: int) -> Draft:
    steps = list(_steps(school, chain.links, room))
    if len(steps) > max(2, room - 1):
        skipped = len(steps) - max(1, room - 2)
        steps[:skipped] = [tr("{n} earlier steps, of the same kind, lead to this:", n=skipped)]
    if chain.shortage:
        end = counts.draft(chain.shortage, school, room)
        ending = end.paragraphs if room > 4 else end.summary[:1]
        return Draft(end.headline, [*steps, *ending], [end.summary[0], *steps])
    if chain.day:
        return _no_order(school, chain, chain.day, steps, room)
    assert chain.teacher
    who = words.label(school, chain.teacher)
    headline = tr("{who} cannot give all that is needed.", who=who)
    last = tr("{who} cannot do all of that.", who=who) if steps else headline
    facts = and_list(_fact(school, rule, room) for rule in chain.last if isinstance(rule, Forced))
    summary = tr("{facts}, and cannot.", facts=facts) if facts else headline
    because = _because(school, chain.last, room)
    return Draft(headline, [*steps, f"{last} {because}"], [summary, because])


def near_miss(school: School, tally: Unfilled, room: int) -> str:
    """`On Tuesday, 5A needs 5 lessons, and the teachers who are in can give at most 6`."""
    return tr(
        "{when}, {demand}, and {supply}",
        when=sentence_case(windows.when(school, tally.times)),
        demand=windows.demand(school, tally, room),
        supply=windows.supply(tally),
    )


def _no_order(school: School, chain: Chain, day: Unfilled, steps: list[str], room: int) -> Draft:
    absent, _ = windows.absences(school, day, room)
    count = near_miss(school, day, room)
    ordering = [rule for rule in chain.last if rule not in day.rules] or list(chain.last)
    last = tr("No order of those lessons also keeps this:")
    last = f"{last} {_because(school, ordering, room)}"
    paragraphs = [count + windows.shares(school, day, room), *absent, *steps, last]
    return Draft(windows.headline(school, day), paragraphs, [f"{count}.", last, *absent])


def _because(school: School, rules: Iterable[Rule], room: int) -> str:
    return " ".join(told(school, rules, max(2, room // 2)))


def _steps(school: School, links: tuple[Link, ...], room: int) -> Iterator[str]:
    """One sentence for a teacher's limits, or for all that one tally or like periods force."""
    for key, group in groupby(links, _step_key):
        some = list(group)
        tally, facts = some[0].tally, [link.fact for link in some]
        if tally is None:
            because = dict.fromkeys(rule for link in some for rule in link.because)
            limits = and_list((_fact(school, fact, room) for fact in facts), room)
            yield f"{limits}. {_because(school, because, room) if room > 3 else ''}".strip()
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
                when=sentence_case(windows.when(school, times)),
                present=windows.names(school, present, room),
                classes=windows.names(school, (who for who, _ in tally.demands), room),
                who=and_list(needed, room),
            )
        else:
            musts = and_list((_must(school, fact) for fact in facts), room)
            yield tr("{count}, so {musts}.", count=near_miss(school, tally, room), musts=musts)


def _step_key(link: Link) -> tuple[object, ...]:
    tally = link.tally
    if tally is None:
        return "teacher", link.fact.who
    if tally.times.bit_count() == 1:
        return "periods", tally.demands, [given.who for given in tally.supplies if given.periods]
    return "day", tally.times, tally.demands


def _must(school: School, fact: Forced) -> str:
    return tr("{who} must give at least {n}", who=words.label(school, fact.who), n=fact.least)


def _fact(school: School, fact: Forced, room: int) -> str:
    who, when = (
        counts.subject(school, fact.who, fact.courses, room),
        windows.when(school, fact.times),
    )
    if fact.most == MANY:
        lessons = words.lessons(fact.least)
        return tr("{who} must give at least {lessons} {when}", who=who, lessons=lessons, when=when)
    if not fact.most:
        return tr("{who} can give no lesson {when}", who=who, when=when)
    lessons = words.lessons(fact.most)
    return tr("{who} can give at most {lessons} {when}", who=who, lessons=lessons, when=when)
