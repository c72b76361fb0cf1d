import random
import re
from dataclasses import replace

import pytest

from core.check.checker import check_timetable
from core.errors import InputError
from core.formats import read_school, read_timetable, write_school
from core.formats.deck import read_deck
from core.rules import Scope
from core.rules.daily import DailyLimit, Gaps
from core.rules.in_force import with_rule
from core.school import Concession, Lesson, Teacher, ThesisOptions, Time
from tests.fuzz import SAMPLES, written
from tests.support import shared

DECK = """C* Made up
NP=2
NT=2
TURMAS= T1 T2
CH P01 3 2
CH P02 2 0
FB1 SEG ---
FS1 XXX TER
RC: P01 SEG 1H CF P02 QUA 2H FF P01 QUI 3H T2
LI P01 2 1
DU P01 1 0
DI P01 X -
ID P01 0101 JOSE MATEMATICA 20
"""


def test_each_card_is_a_rule_and_so_is_each_default():
    school = read_deck(DECK)
    assert [course.id for course in school.courses] == ["CH P01 T1", "CH P01 T2", "CH P02 T1"]
    assert {rule.id: rule.text(school) for rule in school.rules} == {
        "FB P01": "JOSE has Monday off, but can come on Monday at 1H",
        "FS P01": "JOSE has an extra day off, on any day",
        "FS P02": "P02 also has Tuesday off",
        "LI P01 T1": "T1's MATEMATICA with JOSE has at most 2 lessons a day",
        "DU P01 T1": "T1's MATEMATICA with JOSE has at least 1 double a week",
        "LI P01 T2": "T2's MATEMATICA with JOSE has at most 1 lesson a day",
        "DU P01 T2": "T2's MATEMATICA with JOSE has no doubles",
        "DI P01 T2": "T2's MATEMATICA with JOSE has each day's lessons side by side",
        "LI P02 T1": "T1 with P02 has at most 1 lesson a day",
        "DI P02 T1": "T1 with P02 has each day's lessons side by side",
        "RC P02 QUA 2H FF": "P02 is unavailable on Wednesday at 2H",
        "RC P01 QUI 3H T2": "T2's MATEMATICA with JOSE has a lesson pinned on Thursday at 3H",
    }
    assert school.teachers[0] == Teacher("P01", "JOSE", ("MATEMATICA",), "0101", 20)


def test_options():
    school = read_deck(DECK + "TRAC:1\nNCOP 3\nNSOL=2\nALOC=1\nSTEP=1\nFLOW=1")
    assert school.options == ThesisOptions(True, 3, 2, True, True, True)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("P01 SEG 1H CF P02 QUA 2H FF P01 QUI 3H T2", "P01SEG1HCFP02QUA2HFFP01QUI3HT2"),
        ("P01 SEG 1H CF P02 QUA 2H FF P01", "p01seg1hcf P02QUA2HFF\nrc=P01"),
        ("P02 QUA 2H FF", "p02 Wednesday 2 ff"),
        ("FB1 SEG ---", "FB2 -\nfb1: segunda-feira"),
        ("CH P01 3 2", "ch: P01\t3.0  2,0"),
        ("CH P01 3 2", "CH;P01;3;2;;"),
        ("CH P01 3 2", "CH P01 3,2"),
        ("ID P01 0101 JOSE MATEMATICA 20", "ID,P01,0101,JOSE,MATEMATICA,20"),
        ("NP=2", "  np = 02"),
        ("C* Made up", "Made-up school, 1989"),
        ("LI P01 2 1", "LI p01 2 1\nLI P02 1 anything"),
    ],
)
def test_other_ways_to_punch_the_same_deck(old, new):
    assert read_deck(DECK.replace(old, new)) == read_deck(DECK)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("NP=2", "NP=3", "line 2: NP says 3, but CH gives 2."),
        ("NT=2", "NT=1", "line 3: NT says 1, but TURMAS gives 2."),
        ("NT=2", "NT=2\nNT=3", "line 4: “NT” is already on line 3."),
        ("NT=2", "TITLO=x", "line 3: There is no card “TITLO”. Did you mean “TITULO”?"),
        ("P02 2 0", "P02 2", "line 6: CH P02 needs one value for each class: 2, not 1."),
        ("P02 2 0", "P02 -2 0", "line 6: “-2” is not a whole number of 0 or more."),
        ("P02 2 0", "P02 2000 0", "line 6: 2000 is too large here: the most is 100."),
        ("SEG ---", "SEG", "line 7: FB needs one value for each teacher: 2, not 1."),
        ("XXX TER", "    TER", "line 8: FS needs one value for each teacher: 2, not 1. Type ---"),
        ("CH P01", "   T2 T1\nCH P01", "line 5: These headings are not in the order of"),
        ("CH P01", "   T1 T3\nCH P01", "line 5: There is no card “T1”."),
        ("LI P01", "P01", "line 10: There is no card “P01”."),
        ("SEG ---", "SEG SEXT", "line 7: There is no day “SEXT”. Did you mean “SEX”?"),
        ("P02 QUA 2H FF", "P02 QUA 2H T2", "line 9: P02 has no lessons with T2 to pin."),
        ("QUA 2H", "QUA 6H", "line 9: There is no period “6H”. There are: 1H, 2H, 3H, 4H, 5H."),
        ("3H T2", "3H", "line 9: An RC card holds groups of four"),
        ("DU P01", "LI P01", "line 11: “LI P01” is already on line 10."),
        ("DI P01", "DI P011", "line 12: There is no teacher “P011”. Did you mean “P01”?"),
        ("X -", "X 1", "line 12: A DI card holds X or -, not “1”."),
        (" MATEMATICA 20", "", "line 13: An ID card holds"),
    ],
)
def test_refusals(refusal, old, new, message):
    assert refusal(".deck", DECK.replace(old, new)).startswith(message)


@pytest.mark.parametrize("name", ["didactic.deck", "polivalente.deck"])
@pytest.mark.parametrize("lead", ["    ", "DIA ", "C*  "])
def test_the_decks_as_the_thesis_prints_them(read, name, lead):
    school, text = read_school(SAMPLES / name), (SAMPLES / name).read_text()
    classes = "       " + " ".join(school.school_class)
    for key, headings in {
        "FB1": lead + " ".join(school.teacher),
        "ID": "   PROF MATRIC NOME       DISCIPLINA CONTRATO",
        "CH": classes,
        "LI": f"LI {classes}",
        "DU": f"PROF: {classes}",
    }.items():
        text = text.replace(f"\n{key} ", f"\n{headings}\n{key} ", 1)
    text = re.sub("NCOP.1", r"\g<0>\nNCOP=01", text.replace("---", "   "))
    assert read(".deck", text) == school
    assert any("Blank columns are taken as ---" in text for _, text in read.warnings)


def test_blank_columns_on_continued_cards():
    days = "    P01\nFB1 SEG\n    P02\nFB2\nFS1 XXX\nFS2 TER"
    assert read_deck(DECK.replace("FB1 SEG ---\nFS1 XXX TER", days)) == read_deck(DECK)


def test_a_cf_on_no_fixed_day_off_is_a_warning(read):
    read(".deck", DECK + "RC: P01 SEX 1H CF")
    assert read.warnings == [
        ("RC P01 SEX 1H CF", "CF has no effect: SEX is not a fixed day off of P01.")
    ]


def test_the_timetables_of_1989():
    def broken(name):
        school = read_school(SAMPLES / f"{name}.deck")
        timetable = read_timetable(shared(f"thesis/{name}-1989.csv"), school)
        return [source for source, _ in check_timetable(school, timetable).broken]

    assert broken("didactic") == []
    assert broken("polivalente") == ["DI P01 6B", "DI P10 7A", "DI P10 7B", "DI P13 8C"]


@pytest.mark.parametrize("name", ["didactic.deck", "polivalente.deck"])
def test_a_deck_survives_toml_and_back(name, read):
    school = read_school(SAMPLES / name)
    assert read(".deck", written(read(".toml", written(school, "x.toml")), "x.deck")) == school


def test_any_contract_that_a_school_may_hold_reads_back(read):
    school = read_deck(DECK)
    school = replace(school, teachers=tuple(replace(t, contract=200) for t in school.teachers))
    assert read(".deck", written(school, "x.deck")).teachers == school.teachers


def test_a_mended_deck_allows_the_same_timetables_as_the_mended_school(read):
    rng, school = random.Random(1), read_deck(DECK)
    changes = [replace(rule, on=False) for rule in school.rules]
    for rule in school.rules:
        steps = [step.rule for step in rule.ladder(school)]
        changes += rng.sample(steps, min(len(steps), 4)) if rule.id != "FS P01" else []
    verdicts = set()
    for new in changes:
        mended = with_rule(school, new)
        back = read(".deck", written(mended, "x.deck"))
        for _ in range(25):
            times = rng.sample(school.week.times[rng.choice([0, 5, 10]) :][:12], 7)
            lessons = [Lesson(c.id, *times.pop()) for c in school.courses for _ in range(c.load)]
            wanted, found = (_broken(s, lessons) for s in (mended, back))
            assert wanted == found, new
            verdicts |= wanted
    assert len(verdicts) >= 10


def _broken(school, lessons):
    """By card, less the time that names a pin. DU 0 binds only where LI allows a double."""
    sources = {source for source, _ in check_timetable(school, lessons).broken}
    if sources & {"LI P01 T2", "DU P01 T2"}:
        sources = sources - {"DU P01 T2"} | {"LI P01 T2"}
    return {re.sub(r" \w+ \dH", "", source) for source in sources}


def test_concessions_and_rules_switched_off_stay_as_comments(tmp_path):
    (path := tmp_path / "school.deck").write_text(DECK)
    school = read_school(path)
    rule = school.rules[0]
    log = Concession(rule, "drop", "Monday off", "nothing", "Monday is short.")
    school = replace(with_rule(school, replace(rule, on=False)), concessions=(log,))
    for _ in range(2):
        write_school(school, path, original=path)
    assert re.findall(r"C\* \w.*", path.read_text()) == [
        "C* Made up",
        "C* FB P01: Asked: Monday off. Granted: nothing. Monday is short.",
        "C* FB P01: Switched off: JOSE has Monday off, but can come on Monday at 1H",
    ]


def test_what_a_deck_cannot_say_is_named_and_nothing_is_written(tmp_path):
    school = read_deck(DECK)
    jose = Scope(teachers=("P01",))
    rules = (
        Gaps(id="gaps", scope=jose),
        DailyLimit(id="limit", scope=jose, most=3),
        replace(school.rules[1], open=(Time("TER", "1H"),)),
    )
    with pytest.raises(InputError) as caught:
        write_school(replace(school, rules=rules), tmp_path / "x.deck")
    assert [fault.place for fault in caught.value.faults] == ["gaps", "limit", "FS P01", ""]
    assert "A deck cannot say this: JOSE has no gaps between lessons" in str(caught.value)
    with pytest.raises(InputError, match="a week other than Monday to Friday"):
        write_school(read_school(SAMPLES / "tiny.toml"), tmp_path / "x.deck")
    assert not list(tmp_path.iterdir())
