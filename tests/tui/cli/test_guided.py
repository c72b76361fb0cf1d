"""`relax --guided`, answered from standard input."""

import io
import re
from pathlib import Path

import pytest

from tests.schools import day_off, small_school

LIMIT = '[[rule]]\nid = "limit"\nkind = "daily_limit"\nteacher = "Ana"\nmost = 1\n'


@pytest.fixture
def guided(folga, monkeypatch):
    def run(school, typed, *flags):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return folga("relax", school, "--guided", *flags)

    return run


def steps(text):
    return "".join(re.findall(r"Step (\d) of 7", text))


def test_the_defaults_mend_the_school_and_log_the_concession(guided, folga):
    result = guided(small_school({"Maths": 3}, LIMIT), "", "-o", "out.toml", "--json")
    assert (result.code, result.json["status"], steps(result.err)) == (0, "infeasible", "1237")
    ((change,),) = (repair["changes"] for repair in result.json["repairs"])
    assert (change["source"], change["action"]) == ("limit", "loosen")
    assert change["text"] in Path("out.toml").read_text(encoding="utf-8")
    assert folga("solve", "out.toml").code == 0


def test_a_rule_marked_as_needed_is_not_set_aside(guided):
    result = guided(small_school({"Maths": 3}, LIMIT), "ana\nLIMIT\n\nnonsense\n1\n")
    assert "(can wait)" in result.words and "(truly needed)" in result.words
    assert (result.code, steps(result.out)) == (0, "1123456")
    assert "1 concession." in result.out


def test_stopping_and_dead_ends_write_nothing(guided):
    stopped = guided(small_school({"Maths": 3}, LIMIT), "q\n", "-o", "out.toml")
    hopeless = guided(
        small_school({"Maths": 3}, day_off("Mon", 'priority = "essential"')), "", "-o", "out.toml"
    )
    assert (stopped.code, hopeless.code) == (3, 1)
    assert not Path("out.toml").exists()
