import re
from dataclasses import replace

import pytest

from core.formats import read_school
from core.formats.toml import loads
from core.search.effort import Effort, Status
from relax.verdict import decide
from sample_inputs import samples
from tests import kinds_table
from tests.fuzz import SAMPLES

MANUAL = kinds_table.PAGE.read_text(encoding="utf-8")


def test_every_sample_is_listed():
    files = {path for path in SAMPLES.iterdir() if path.suffix in (".toml", ".deck")}
    assert {sample.path.resolve() for sample in samples()} == files


@pytest.mark.parametrize("path", [sample.path for sample in samples()], ids=lambda path: path.name)
def test_only_the_thursday_sample_is_impossible(path):
    warnings = []
    *_, answer = decide(read_school(path, warnings=warnings), Effort())
    assert answer.status == (Status.INFEASIBLE if "thursday" in path.name else Status.FEASIBLE)
    assert warnings == []
    assert re.search("made.up|da Mata", path.read_text(encoding="utf-8"))


def test_the_thursday_sample_is_polivalente_but_for_one_day_off():
    real, changed = (
        read_school(SAMPLES / n) for n in ("polivalente.deck", "polivalente-thursday.toml")
    )
    assert changed.courses == real.courses
    assert changed.rules == (replace(real.rules[0], days=("QUI",)), *real.rules[1:])


def test_the_manual_is_true_to_each_kind_and_has_all_those_of_the_sample():
    listed = kinds_table.ROWS.search(MANUAL)[0].splitlines()
    assert set(listed) <= set(kinds_table.rows())
    shown = {rule.kind for rule in read_school(SAMPLES / "every-rule.toml").rules}
    assert len(shown) == 50 and shown <= {row.split("`")[1] for row in listed}


def test_the_manuals_first_example_is_a_school():
    example = re.search("```toml\n(.*?)```", MANUAL, re.DOTALL)[1]
    assert len(loads(example).rules) == 2
