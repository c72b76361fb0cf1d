import random
from collections import Counter
from dataclasses import replace

from core.check.checker import check_timetable
from core.reports.document import Paragraph
from core.rules.availability import Unavailable
from core.rules.daily import DailyLimit
from core.rules.days_off import DayOff
from core.rules.view import View
from relax.answers import Conflict
from relax.year.requests.granting import grant
from relax.year.requests.letters import letters
from relax.year.requests.standing import State, granting, review, standings
from tests.relax.year.staff import of, results, school_of, timetabled
from tests.tiny import all_timetables


def day_off(teacher, day, on=False):
    return DayOff(id=f"{teacher} {day}", scope=of(teacher), days=(day,), on=on, request=True)


def _merit(rules):
    """More requests; then the more even spread."""
    counts = Counter(rule.scope for rule in rules)
    return len(rules), -sum(n * n for n in counts.values())


def test_as_many_as_can_be_and_as_evenly_as_brute_force():
    rng, refused = random.Random(2), 0
    loads = ("Ana", "5A", "Maths", 2), ("Bia", "5A", "Art", 2), ("Caio", "5A", "Music", 2)
    bare = school_of(*loads, days=("Mon", "Tue", "Wed"), periods=2)
    views = [View(bare, timetable) for timetable in all_timetables(bare)]
    for _ in range(25):
        asked = []
        for n in range(rng.randint(4, 9)):
            common = {"id": f"r{n}", "scope": of(rng.choice(["Ana", "Ana", "Bia", "Caio"]))}
            kinds = (
                DayOff(days=(rng.choice(bare.week.days),), **common),
                Unavailable(times=tuple(rng.sample(bare.week.times, 2)), **common),
                DailyLimit(most=1, **common),
            )
            asked.append(replace(rng.choice(kinds), on=False, request=True))
        school = replace(bare, rules=tuple(asked))
        best = results(grant, school)[-1]
        after = best.applied(school)
        assert best.most and check_timetable(after, after.timetable).valid
        kept = ([rule for rule in asked if not rule.violation(view)] for view in views)
        assert _merit([rule for rule in after.rules if rule.on]) == max(map(_merit, kept))
        refused += len(asked) - len(best.ids)
    assert refused > 10


def _two_want_friday(**state):
    loads = ("Ana", "5A", "Maths", 10), ("Bia", "5A", "Art", 10)
    rules = (day_off("Ana", "Fri", **state), day_off("Bia", "Fri", **state), day_off("Bia", "Mon"))
    return school_of(*loads, rules=rules)


def test_each_request_has_its_reason_and_its_cost_and_a_letter():
    school = _two_want_friday()
    school = timetabled(granting(school, school.rules[:1]))
    ana, friday, monday = listed = standings(school, results(review, school))
    assert [each.state for each in listed] == [State.GRANTED, State.REFUSED, State.POSSIBLE]
    assert ana.costs == ("It stands in the way of: Bia has Friday off.",)
    assert friday.costs == ("At least one of these would have to give way: Ana has Friday off.",)
    assert "Friday" in friday.reason and monday.reason.startswith("Yes")
    told = {
        sheet.title: " ".join(b.text for b in sheet.blocks if isinstance(b, Paragraph))
        for sheet in letters(school, listed)
    }
    assert told["Ana"] == "Granted You asked for this: Ana has Friday off. Your week"
    assert f"Bia has Friday off. Why not: {friday.reason}" in told["Bia"]


def test_what_was_granted_stays_unless_the_school_is_impossible_with_it():
    school = _two_want_friday()
    assert results(grant, school)[-1].ids == {"Ana Fri", "Bia Mon"}
    assert results(grant, granting(school, school.rules[1:2]))[-1].ids == {"Bia Fri", "Bia Mon"}
    assert results(grant, _two_want_friday(on=True))[-1].ids == {"Ana Fri", "Bia Mon"}
    overfull = school_of(("Ana", "5A", "Maths", 21), rules=(day_off("Ana", "Fri"),))
    assert {type(event) for event in results(grant, overfull)} == {Conflict}
