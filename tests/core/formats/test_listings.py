import random
import re
import subprocess

import highspy
import pytest
from pysat.formula import CNF
from pysat.solvers import Solver

from core.check.checker import check_timetable
from core.formats import read_school, write_school
from core.rules.in_force import hard_rules
from tests.support import program, shared
from tests.tiny import all_timetables, wishing_school


def optimum(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return round(highs.getObjectiveValue()) if solved else None


@pytest.mark.parametrize("seed", range(25))
def test_each_listing_has_the_optimum_that_brute_force_finds(seed, tmp_path):
    school = wishing_school(random.Random(seed))
    timetables = all_timetables(school, rules=hard_rules(school))
    cheapest = min((check_timetable(school, each).cost for each in timetables), default=None)
    for ending in ("mps", "lp", "cnf"):
        write_school(school, tmp_path / f"school.{ending}")
    assert optimum(tmp_path / "school.mps") == optimum(tmp_path / "school.lp") == cheapest
    with Solver(bootstrap_with=CNF(from_file=str(tmp_path / "school.cnf"))) as solver:
        assert solver.solve() == (cheapest is not None)


@pytest.mark.parametrize(
    ("deck", "verdict"),
    [("thesis/didactic", "Optimal solution found"), ("cases/polivalente-thursday", "infeasible")],
)
def test_an_outside_solver_gives_the_same_verdict(deck, verdict, tmp_path):
    write_school(read_school(shared(f"{deck}.deck")), path := tmp_path / "school.mps")
    output = subprocess.run([program("cbc"), path, "solve"], capture_output=True, text=True).stdout
    assert "read with 0 errors" in output
    assert re.search(f"^(Result -|Problem is) .*{verdict}", output, re.MULTILINE)


def test_the_equations_are_named_after_rules_and_lessons(tmp_path):
    write_school(read_school(shared("thesis/didactic.deck")), path := tmp_path / "school.lp")
    text = path.read_text()
    assert "\n rule_CH_P01_T1: + at_CH_P01_T1_SEG_1H + at_CH_P01_T1_SEG_2H" in text
    assert (
        "\n rule_DU_P01_T1: + start_CH_P01_T1_SEG_1H_x2_or_longer + start_CH_P01_T1_SEG_2H" in text
    )
    assert "busy_P01_QUA_1H" in text
