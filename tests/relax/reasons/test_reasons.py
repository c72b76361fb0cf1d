"""The words, and every number in them recomputed from the school."""

import re
import textwrap
from dataclasses import replace

import pytest

from core import i18n
from core.formats.toml import loads
from core.proofs import shortages
from core.proofs.shortage import Overload, Unfilled
from core.rules.availability import Pin, Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.in_force import hard_rules
from core.school import Teacher, words
from relax.conflicts.oracle import Proof
from relax.explain import explain
from relax.reasons import conflict_of
from tests.relax.jobs import case, explained_variants, last, sample


def reason_of(school):
    return last(explain, school).conflicts[0].reason


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ('kind = "occupies"\ntimes = ["* 2"]\nmost = 1', "less 1 for a limit over several days"),
        ('kind = "day_off"', "less 2 for the days that must stay free"),
    ],
)
def test_what_a_week_loses_beyond_its_days_is_put_down_to_the_right_cause(rule, cause):
    school = loads(
        'format = 1\nteachers = ["Ana"]\ncourses = [{teacher = "Ana", load = 4}]\n'
        f'[week]\ndays = ["Mon", "Tue"]\nperiods = 2\n[[rule]]\nteacher = "Ana"\n{rule}'
    )
    assert cause in reason_of(school).paragraphs[1]


def test_thursday():
    reason = reason_of(sample("polivalente-thursday"))
    assert reason.headline == "Thursday cannot be filled."
    assert reason.paragraphs == (
        "On Thursday, 5A, 6A and 6B need 15 lessons.",
        "JOSE (P01), SIMONE, RUBISTENIO and AMARILDO have the day off.",
        "The teachers who are in can give at most 14: AMBROSIO 5 (every open period); AGAMENON 3, "
        "MARIA (P08) 3, ESMERALDA 2, ANGETRINA 1 (by daily limits).",
    )
    assert {time.day for time in reason.times} == {"QUI"}


def test_thursday_in_portuguese():
    i18n.set_language("pt-BR")
    assert reason_of(sample("polivalente-thursday")).summary == (
        "Na quinta-feira, 5A, 6A e 6B precisam de 15 aulas, mas os professores presentes podem dar "
        "no máximo 14. JOSE (P01), SIMONE, RUBISTENIO e AMARILDO estão de folga."
    )


def test_a_chain_goes_by_teacher_and_day():
    reason = reason_of(case("didactic-crowded.deck"))
    text = " ".join(reason.paragraphs)
    assert "On Wednesday, T1, T2 and T3 need 15 lessons" in text
    assert "ESMERALDA" in reason.summary
    assert "double" in text


ONE_DOUBLE_PINNED = """
format = 1
teachers = ["Ana", "Bia", "Caio"]
classes = ["5A"]
courses = [
  {teacher = "Ana", class = "5A", load = 2},
  {teacher = "Bia", class = "5A", load = 3},
  {teacher = "Caio", class = "5A", load = 3},
]
rules = [
  {kind = "blocks", teacher = "Ana", least = 1},
  {kind = "pin", teacher = "Ana", time = "Mon 1"},
  {kind = "daily_limit", teacher = "Bia", most = 1},
  {kind = "day_off", teacher = "Caio", days = ["Tue"]},
]
week = {days = ["Mon", "Tue", "Wed", "Thu"], periods = 2}
"""


def test_a_chain_does_not_end_on_a_rule_that_it_has_already_told():
    text = " ".join(reason_of(loads(ONE_DOUBLE_PINNED)).paragraphs)
    assert text.count("Ana has at least 1 double a week.") == 1
    assert text.endswith("at most 1: Bia 1 (by daily limits).")


def lines(reason):
    return 2 + sum(len(textwrap.wrap(paragraph, 78)) for paragraph in reason.paragraphs)


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_a_reason_fits_one_screen_even_with_long_names(language):
    schools = [school for school, _ in explained_variants()] + [case("large-infeasible.deck")]
    i18n.set_language(language)
    for school in schools:
        long = (
            Teacher(t.id, f"Maria Aparecida dos Santos {t.id}\n\x1b[2J") for t in school.teachers
        )
        for named in (school, replace(school, teachers=tuple(long))):
            for shortage in shortages(named, hard_rules(named))[:1]:
                reason = conflict_of(named, Proof(shortage.rules, shortage), False).reason
                assert lines(reason) <= 12
                assert len(reason.summary) <= 400
                assert "".join((reason.headline, *reason.paragraphs)).isprintable()


def test_the_variants_are_told_as_counts_or_chains():
    forms = [conflict.reason.form for _, conflict in explained_variants()]
    assert len(forms) > 10
    assert forms.count("list") <= 1


def open_periods(school, course, day):
    """The periods of a day that a course's teacher can use, from the rules as typed."""
    times = {time for time in school.week.times if time.day == day}
    for rule in school.rules:
        if rule.scope.teachers == course.teachers:
            if isinstance(rule, DayOff) and rule.days == (day,):
                times &= set(rule.open)
            elif isinstance(rule, Unavailable):
                times -= set(rule.times)
    return times


def most_in_a_day(school, teacher, classes, day):
    courses = [c for c in school.courses if c.teachers == (teacher,) and c.classes[0] in classes]
    limits = {r.scope.courses[0]: r.most for r in school.rules if isinstance(r, DailyLimit)}
    periods = len(open_periods(school, courses[0], day)) if courses else 0
    return min(periods, sum(min(course.load, limits[course.id]) for course in courses))


@pytest.mark.parametrize("name", ["thursday", "tuesday", "several"])
def test_every_number_of_a_day_is_the_schools_own(name):
    school = case(f"polivalente-{name}.deck")
    reason = reason_of(school)
    demand, _, supply = reason.paragraphs[:3]
    day = reason.times[0].day
    classes = [name for name in school.school_class if name in demand]
    assert f" {len(school.week.periods) * len(classes)} lessons" in demand
    most = {t.id: most_in_a_day(school, t.id, classes, day) for t in school.teachers}
    assert f"at most {sum(most.values())}:" in supply
    for teacher, n in most.items():
        assert bool(n) == (f"{words.teacher_names(school, [teacher])} {n}" in supply)


def test_the_numbers_of_every_variant_add_up():
    seen = set()
    for school, _ in explained_variants():
        pinned = any(isinstance(rule, Pin) for rule in school.rules)
        for shortage in shortages(school, hard_rules(school)):
            text = conflict_of(school, Proof(shortage.rules, shortage), False).reason.paragraphs
            seen.add(type(shortage))
            if isinstance(shortage, Overload):
                load = sum(school.course[course].load for course in shortage.courses)
                numbers = list(map(int, re.findall(r"\d+", text[1])))
                assert sum(numbers[:5]) == numbers[5]
                have = numbers[5] - sum(numbers[6:])
                assert have < load
                assert f"needs {load} period" in text[0]
                assert f"can have at most {have}." in text[0]
            elif isinstance(shortage, Unfilled):
                assert shortage.have == sum(given.periods for given in shortage.supplies)
                day = school.week.times_in(shortage.times)[0].day
                takers = [who.id for who, _ in shortage.demands if who.kind == "class"]
                for given in shortage.supplies if takers else ():
                    most = most_in_a_day(school, given.who[0].id, takers, day)
                    assert given.periods == most or (pinned and given.periods < most)
    assert {Overload, Unfilled} <= seen
