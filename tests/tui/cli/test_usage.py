"""Command lines that cannot be used, help, languages, and what reaches the terminal."""

import os
import re
import signal
import threading
from pathlib import Path

import pytest

from relax import explain as conflicts
from tests.schools import THURSDAY, small_school
from tests.support import ROOT
from tui.cli import search_commands, streams
from tui.cli.arguments import COMMANDS


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("slove school.toml", "Did you mean “solve”?"),
        ("solve", "required: SCHOOL"),
        ("solve absent.toml", "absent.toml"),
        ("solve school.toml --optimise", "Did you mean “--optimize”?"),
        ("solve school.toml -n 0", "“0” is not a whole number"),
        ("solve school.toml --jobs x", "“x” is not a whole number"),
        ("solve school.toml --time-limit nan", "not a number of seconds"),
        ("solve school.toml --time-limit -1", "not a number of seconds"),
        ("solve school.toml --lang fr", "invalid choice"),
        ("solve school.toml -o t.doc", "must end in"),
        ("solve school.toml -o nowhere/t.csv", "folder does not exist"),
        ("solve school.toml -o ./school.toml", "is an input file"),
        ("solve school.toml --from t.csv -o t.csv", "is an input file"),
        ("relax school.toml -o link.toml", "is an input file"),
        ("convert school.toml school.toml", "is an input file"),
        ("relax school.toml --only Mahts", "Did you mean “Maths”?"),
        ("relax school.toml --guided --courses", "--guided cannot be used with --courses"),
        ("solve school.toml --first --optimize", "--first cannot be used with --optimize"),
        ("convert out.toml", "Give a school"),
        ("report school.toml", "required: -o"),
        ("report school.toml -o r.pdf --valid-from soon", "is not a date"),
        ("report school.toml -o r.ics", "bell times"),
        ("school.toml", "needs a terminal"),
    ],
)
def test_bad_input_gives_exit_2_and_changes_nothing(folga, line, cause):
    Path("link.toml").symlink_to(small_school({"Maths": 1}))
    Path("t.csv").write_text("class,day,period,teacher\n5A,Mon,1,Ana\n")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    plain, scripted = folga(*line.split()), folga(*line.split(), "--json")
    assert (plain.code, plain.out) == (2, "") and cause in plain.err
    assert (scripted.code, scripted.json["status"]) == (2, "error")
    assert cause in scripted.json["message"]
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_is_translated(folga, command):
    english, portuguese = (folga(*command, "--help", "--lang", lang) for lang in ("en", "pt-BR"))
    assert english.code == portuguese.code == 0
    assert english.out.startswith("usage: folga") and portuguese.out.startswith("uso: folga")
    assert not re.search(r"\b(the|and|FILE)\b", portuguese.out)


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_the_manual_names_every_flag(folga, command):
    flags = set(re.findall(r"--[a-z-]+\b", folga(*command, "--help").out))
    pages = [*ROOT.glob("docs/commands.md"), *ROOT.glob("docs/year.md")]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    named = set(re.findall(r"--[a-z-]+", manual))
    assert flags - named - {"--help", "--output"} == set()


def test_the_examples_of_the_readme_and_the_manual_run(folga):
    text = "".join(
        (ROOT / n).read_text(encoding="utf-8") for n in ("README.md", "docs/commands.md")
    )
    lines = dict.fromkeys(re.findall(r"^folga (.+)$", text, re.MULTILINE))
    codes = {line: folga(*line.split()).code for line in lines}
    assert codes == {line: int(line.startswith("explain")) for line in lines}
    assert Path("wall.pdf").exists() and Path("better.csv").exists()


def test_the_language_comes_from_the_locale(folga, monkeypatch):
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    school = small_school({"Maths": 1})
    assert "Possível" in folga("solve", school).out
    assert "Possible" in folga("--lang", "en", "solve", school).out


def test_version(folga):
    assert re.fullmatch(r"folga \d+\.\d+\S*\n", folga("--version").out)


def test_a_timetable_is_a_grid_in_which_a_name_stays_text(folga):
    out = folga("solve", small_school({"Maths": 4}, teacher="[red]x\\u001b[2J")).out
    assert re.search(r"│ Monday +│ Tuesday +│", out)
    assert out.count("[red]x\ufffd[2J") == 2 and "\x1b" not in out


def test_a_dead_solver_is_undecided(folga, monkeypatch):
    def killed(*arguments, **options):
        os.kill(os.getpid(), signal.SIGKILL)

    monkeypatch.setattr(conflicts, "explain", killed)
    result = folga("explain", small_school({"Maths": 1}))
    assert (result.code, "Undecided" in result.out) == (3, True)
    assert "ended unexpectedly" in result.err and "Traceback" not in result.err


def test_a_fault_of_folgas_own_is_not_taken_for_impossible(folga, monkeypatch):
    monkeypatch.setattr(search_commands, "check_timetable", lambda *_: 1 / 0)
    Path("t.csv").write_text("class,day,period,teacher\n")
    result = folga("check", small_school({"Maths": 1}), "--timetable", "t.csv", "--json")
    assert (result.code, result.json["status"]) == (2, "error")
    assert "ZeroDivisionError" in result.err and "Traceback" not in result.err


def test_a_terminal_shows_the_reason_while_the_repairs_are_sought(folga, monkeypatch):
    shown = []
    monkeypatch.setattr(streams, "show_progress", shown.append)
    folga("relax", THURSDAY, "-n", 1)
    reason = next(n for n, line in enumerate(shown) if "need 15 lessons" in line)
    assert any("Trying:" in line for line in shown[reason:])


def test_a_search_that_passes_the_memory_limit_is_undecided_with_the_cause(folga, monkeypatch):
    monkeypatch.setattr(conflicts, "explain", lambda *_, **__: threading.Event().wait(60))
    result = folga("explain", small_school({"Maths": 1}), "--memory-limit", 1)
    assert result.code == 3
    assert result.words == (
        "? Undecided The search stopped early. It needed more than its memory limit of 1 MB."
    )
