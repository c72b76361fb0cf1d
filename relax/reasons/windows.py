"""Demand against supply in a part of the week, in words."""

from core.i18n import and_list, sentence_case, tr, trn
from core.proofs.shortage import Supply, Unfilled
from core.rules import Rule
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.school import Who, words
from relax.reasons.page import HEADLINE, Draft
from relax.reasons.rules import told
from relax.reasons.wording import Wording


def unfilled(tally: Unfilled, say: Wording) -> Draft:
    wanted, offered, then = demand(tally, say), _supply(tally), say.when(tally.times)
    summary = tr("{when}, {demand}, but {supply}.", when=then, demand=wanted, supply=offered)
    absent, rest = absences(tally, say)
    paragraphs = [
        tr("{when}, {demand}{why}.", when=sentence_case(then), demand=wanted, why=_why(tally)),
        *absent,
        _edges(tally),
        sentence_case(offered) + _shares(tally, say),
        *told(rest, say.halved),
    ]
    return Draft(headline(tally, say), paragraphs, [sentence_case(summary), *absent, _edges(tally)])


def _edges(tally: Unfilled) -> str:
    if tally.demands[0][0].kind == "class" and any(s.held_by == "gaps" for s in tally.supplies):
        return tr("With no gaps, whoever teaches both early and late must teach all day between.")
    return ""


def headline(tally: Unfilled, say: Wording) -> str:
    week, then = say.week, say.when(tally.times)
    if tally.demands[0][0].kind == "teacher":
        text = tr("Too many lessons fall {when}.", when=then)
        return text if len(text) <= HEADLINE else tr("Too many lessons fall together.")
    if tally.times in week.day_masks:
        day = words.day_name(week, week.times_in(tally.times)[0].day)
        return sentence_case(tr("{day} cannot be filled.", day=day))
    text = tr("Some lessons cannot be given {when}.", when=then)
    return text if len(text) <= HEADLINE else tr("A part of the week cannot be filled.")


def demand(tally: Unfilled, say: Wording) -> str:
    takers = [who for who, _ in tally.demands]
    count, need = len(takers), words.lessons(tally.need)
    who = say.names(takers)
    if takers[0].kind == "teacher":
        return trn(
            "{who} has to give {need}", "{who} have to give {need}", count, who=who, need=need
        )
    if count > say.most:
        who = tr("{n} classes ({names})", n=count, names=who)
    return trn("{who} needs {need}", "{who} need {need}", count, who=who, need=need)


def _why(tally: Unfilled) -> str:
    """Why so many, unless it is plain: a class with a full week fills every period."""
    if tally.by_gaps:
        return tr(", for with fewer some day would have a gap or begin late")
    if all(need == tally.times.bit_count() for _, need in tally.demands):
        return ""
    return tr(", because no more fit in the rest of the week")


def _supply(tally: Unfilled) -> str:
    if tally.demands[0][0].kind == "teacher":
        return tr("their classes can take at most {have}", have=tally.have)
    kinds = {who.kind for given in tally.supplies if given.periods for who in given.who}
    if kinds == {"room", "teacher"}:
        return tr("their rooms and teachers can give at most {have}", have=tally.have)
    if kinds == {"room"}:
        return tr("their rooms can hold at most {have}", have=tally.have)
    return tr("the teachers who are in can give at most {have}", have=tally.have)


def absences(tally: Unfilled, say: Wording) -> tuple[list[str], list[Rule]]:
    """Who is away by a rule of their own, and the rules that this and `_shares` leave untold."""
    off: list[Who] = []
    away: list[Who] = []
    said: set[Rule] = set()
    for given in tally.supplies:
        kinds = {type(rule) if _is_about(rule, given) else None for rule in given.rules}
        if not given.periods and kinds and kinds <= {DayOff, Unavailable}:
            (off if kinds == {DayOff} else away).append(given.who[0])
            said |= set(given.rules)
        told_as_limit = given.periods and given.held_by == "limits"
        said |= {rule for rule in given.rules if isinstance(rule, DailyLimit) and told_as_limit}
    sentences = []
    if off:
        who, count = say.names(off), len(off)
        if len({time.day for time in say.week.times_in(tally.times)}) == 1:
            text = trn("{who} has the day off.", "{who} have the day off.", count, who=who)
        else:
            text = trn("{who} has those days off.", "{who} have those days off.", count, who=who)
        sentences.append(text)
    if away:
        who, count = say.names(away), len(away)
        text = trn("{who} is unavailable then.", "{who} are unavailable then.", count, who=who)
        sentences.append(text)
    return sentences, [rule for rule in tally.rules if rule not in said]


def _is_about(rule: Rule, given: Supply) -> bool:
    return any(who.id in (*rule.scope.teachers, *rule.scope.classes) for who in given.who)


def _shares(tally: Unfilled, say: Wording) -> str:
    """The end of a sentence: `: ANA 5 (every open period); BIA 3, EVA 2 (by their limits).`"""
    giving = sorted((given for given in tally.supplies if given.periods), key=lambda s: -s.periods)
    if not giving:
        return "."
    if tally.times.bit_count() == 1 and all(s.periods == 1 and len(s.who) == 1 for s in giving):
        who = say.names(given.who[0] for given in giving)
        return f": {tr('one each from {who}', who=who) if len(giving) > 1 else who}."
    daily = any(isinstance(rule, DailyLimit) for given in giving for rule in given.rules)
    causes = {
        "time": tr("every open period"),
        "limits": tr("by daily limits") if daily else tr("by their limits"),
        "gaps": tr("without a gap"),
        "load": tr("all of their lessons"),
    }
    parts = []
    for cause, text in causes.items():
        held = [given for given in giving if given.held_by == cause]
        people = [
            say.up_to(3).names(s.who) or tr("joint lessons and those with no teacher") for s in held
        ]
        each = ", ".join(
            f"{name} {given.periods}" for name, given in zip(people, held, strict=True)
        )
        if len(giving) > say.most and len(held) > 2:
            total = sum(given.periods for given in held)
            each = tr("{n} from {who}", n=total, who=and_list(people, max(2, say.most // 2)))
        parts += [f"{each} ({text})"] * bool(held)
    return f": {'; '.join(parts)}."
