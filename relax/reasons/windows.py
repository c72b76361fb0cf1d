"""Demand against supply in a part of the week, in words."""

from collections import defaultdict
from collections.abc import Iterable

from core.i18n import and_list, sentence_case, tr, trn
from core.proofs.shortage import Supply, Unfilled
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.school import School, Who, words
from relax.reasons.page import Draft
from relax.reasons.rules import told


def names(school: School, people: Iterable[Who], room: int) -> str:
    return and_list((words.label(school, who) for who in people), room)


def when(school: School, times: int) -> str:
    return words.when(school.week, school.week.times_in(times))


def unfilled(tally: Unfilled, school: School, room: int) -> Draft:
    wanted, offered, then = demand(school, tally, room), supply(tally), when(school, tally.times)
    summary = tr("{when}, {demand}, but {supply}.", when=then, demand=wanted, supply=offered)
    absent, rest = absences(school, tally, room)
    paragraphs = [
        tr(
            "{when}, {demand}{why}.",
            when=sentence_case(then),
            demand=wanted,
            why=_why(school, tally),
        ),
        *absent,
        sentence_case(offered) + shares(school, tally, room),
        *told(school, rest, max(1, room // 2)),
    ]
    return Draft(headline(school, tally), paragraphs, [sentence_case(summary), *absent])


def headline(school: School, tally: Unfilled) -> str:
    week, then = school.week, when(school, tally.times)
    if tally.demands[0][0].kind == "teacher":
        return tr("Too many lessons fall {when}.", when=then)
    if tally.times in week.day_masks:
        day = words.day_name(week, week.times_in(tally.times)[0].day)
        return sentence_case(tr("{day} cannot be filled.", day=day))
    return tr("Some lessons cannot be given {when}.", when=then)


def demand(school: School, tally: Unfilled, room: int) -> str:
    takers = [who for who, _ in tally.demands]
    count, need = len(takers), words.lessons(tally.need)
    who = names(school, takers, room)
    if takers[0].kind == "teacher":
        return trn(
            "{who} has to give {need}", "{who} have to give {need}", count, who=who, need=need
        )
    if count > room:
        who = tr("{n} classes ({names})", n=count, names=who)
    return trn("{who} needs {need}", "{who} need {need}", count, who=who, need=need)


def _why(school: School, tally: Unfilled) -> str:
    """Why so many, unless it is plain: a class with a full week fills every period."""
    if all(need == tally.times.bit_count() for _, need in tally.demands):
        return ""
    return tr(", because no more fit in the rest of the week")


def supply(tally: Unfilled) -> str:
    if tally.demands[0][0].kind == "teacher":
        return tr("their classes can take at most {have}", have=tally.have)
    if any(who.kind == "room" for given in tally.supplies for who in given.who):
        return tr("their rooms can hold at most {have}", have=tally.have)
    return tr("the teachers who are in can give at most {have}", have=tally.have)


def absences(school: School, tally: Unfilled, room: int) -> tuple[list[str], list[Rule]]:
    """Who is away by a rule of their own, and the rules that this and `shares` leave untold."""
    off: list[Who] = []
    away: list[Who] = []
    said: set[Rule] = set()
    for given in tally.supplies:
        kinds = {type(rule) if _is_about(rule, given) else None for rule in given.rules}
        if not given.periods and kinds and kinds <= {DayOff, Unavailable}:
            (off if kinds == {DayOff} else away).append(given.who[0])
            said |= set(given.rules)
        said |= {rule for rule in given.rules if isinstance(rule, DailyLimit) and given.periods}
    sentences = []
    if off:
        who, count = names(school, off, room), len(off)
        if len({time.day for time in school.week.times_in(tally.times)}) == 1:
            text = trn("{who} has the day off.", "{who} have the day off.", count, who=who)
        else:
            text = trn("{who} has those days off.", "{who} have those days off.", count, who=who)
        sentences.append(text)
    if away:
        who, count = names(school, away, room), len(away)
        text = trn("{who} is unavailable then.", "{who} are unavailable then.", count, who=who)
        sentences.append(text)
    return sentences, [rule for rule in tally.rules if rule not in said]


def _is_about(rule: Rule, given: Supply) -> bool:
    return any(who.id in (*rule.scope.teachers, *rule.scope.classes) for who in given.who)


def shares(school: School, tally: Unfilled, room: int) -> str:
    """The end of a sentence: `: ANA 5 (every open period); BIA 3, EVA 2 (by their limits).`"""
    giving = sorted((given for given in tally.supplies if given.periods), key=lambda s: -s.periods)
    if not giving:
        return "."
    if tally.times.bit_count() == 1 and all(s.periods == 1 and len(s.who) == 1 for s in giving):
        who = names(school, (given.who[0] for given in giving), room)
        return f": {tr('one each from {who}', who=who) if len(giving) > 1 else who}."
    shown = giving if len(giving) <= room else giving[: room - 1]
    by_cause: dict[str, list[str]] = defaultdict(list)
    for given in shown:
        who = names(school, given.who, 3) or tr("other lessons")
        by_cause[given.held_by].append(f"{who} {given.periods}")
    causes = {
        "time": tr("every open period"),
        "limits": tr("by daily limits"),
        "load": tr("all of their lessons"),
    }
    parts = [f"{', '.join(by_cause[c])} ({text})" for c, text in causes.items() if c in by_cause]
    if rest := giving[len(shown) :]:
        total = sum(given.periods for given in rest)
        parts.append(tr("{total} from {n} others", total=total, n=len(rest)))
    return f": {'; '.join(parts)}."
