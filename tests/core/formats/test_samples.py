import re
from dataclasses import replace

import pytest

from core.engine.effort import Effort
from core.engine.search import Status
from core.formats import read_school
from core.formats.toml import loads
from core.rules import KINDS
from core.rules.rule import params
from relax.verdict import decide
from sample_inputs import samples
from tests.fuzz import SAMPLES
from tests.support import ROOT

MANUAL = ROOT / "docs/school-file.md"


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


def test_one_sample_uses_every_kind_of_rule():
    assert {rule.kind for rule in read_school(SAMPLES / "every-rule.toml").rules} == set(KINDS)


def kind_row(kind):
    def field(p):
        default = "" if p.needed or p.type == "flag" or p.default in ((), None) else p.default
        default = list(default) if isinstance(default, tuple) else default
        about = " / ".join(p.choices) or p.type
        name = f"**`{p.name}`**" if p.needed else f"`{p.name}`"
        return f"{name} ({about}{f'; default {default}' if default != '' else ''})"

    return f"| `{kind.kind}` | {kind.title} | {', '.join(map(field, params(kind)))} |"


def test_the_manual_lists_every_kind_with_its_fields():
    table = MANUAL.read_text(encoding="utf-8").split("| Kind | Says | Fields |\n|---|---|---|\n")[1]
    assert table.split("\n\n")[0].splitlines() == [kind_row(KINDS[name]) for name in sorted(KINDS)]


def test_the_manuals_first_example_is_a_school():
    example = re.search("```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)[1]
    assert len(loads(example).rules) == 2
