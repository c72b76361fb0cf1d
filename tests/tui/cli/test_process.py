"""What shows only in a whole process: signals, pipes, encodings, hash seeds and imports."""

import contextlib
import json
import os
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

from tests.schools import DIDACTIC, THURSDAY, day_off, small_school
from tests.support import ROOT, program

FOLGA = [sys.executable, "-m", "folga"]
# The real command line around a search that finds a timetable and then never ends.
ENDLESS = """
import sys, threading
from core.search.effort import Progress
from relax.solving import solve as solving
from tui.cli import main

def endless(school, effort, real=solving.solve, **options):
    yield from real(school, effort)
    yield Progress("still searching")
    threading.Event().wait()

solving.solve = endless
sys.exit(main())
"""


def run(*words, command=FOLGA, **environment):
    line = [*command, *map(str, words)]
    return subprocess.run(line, capture_output=True, cwd=ROOT, env=os.environ | environment)


@contextlib.contextmanager
def endless_search(school, output):
    words = ["solve", school, "-o", output, "--trace", "--json", "--time-limit", "0"]
    command = [sys.executable, "-c", ENDLESS, *words]
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, cwd=ROOT, process_group=0) as process:
        try:
            assert any(b"still searching" in line for line in process.stderr)
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("send", "number", "code"),
    [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGINT, 130), (os.kill, signal.SIGKILL, -9)],
)
def test_a_stopped_run_leaves_its_best_and_no_process(send, number, code, tmp_path):
    school, best = small_school({"Maths": 3}, folder=tmp_path), tmp_path / "best.csv"
    with endless_search(school, best) as process:
        send(process.pid, number)
        # The pipes end only once every process that inherited them has ended.
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == code
    assert json.loads(run("solve", school, "--from", best, "--json").stdout)["moved"] == 0


def test_a_ctrl_c_that_arrives_twice_does_not_stop_the_saving(tmp_path):
    twice = """
import os, sys
from tui.cli import main, run

def interrupted(self, job, real=run.Run.last_answer):
    real(self, job)
    try:
        os.kill(os.getpid(), 2)
    finally:
        sys.addaudithook(lambda event, _: event == "os.rename" and os.kill(os.getpid(), 2))

run.Run.last_answer = interrupted
sys.exit(main())
"""
    school, out = small_school({"Maths": 3}, day_off("Mon"), folder=tmp_path), tmp_path / "o.toml"
    result = run("relax", school, "-o", out, command=[sys.executable, "-c", twice])
    assert (result.returncode, out.exists(), b"Ways out" in result.stdout) == (130, True, True)


def test_the_time_limit_ends_a_search_that_ignores_it(tmp_path):
    school = small_school({"Maths": 3}, folder=tmp_path)
    result = run(
        "solve", school, "--json", "--time-limit", 1, command=[sys.executable, "-c", ENDLESS]
    )
    ending = (result.returncode, json.loads(result.stdout)["status"])
    assert ending in {(0, "feasible"), (3, "unknown")}


@pytest.mark.parametrize(
    "words", [["--help"], ["solve", DIDACTIC], ["solve", "absent.toml", "--json"]]
)
def test_a_closed_pipe_is_silent(words):
    reading, writing = os.pipe()
    os.close(reading)
    closed = subprocess.run([*FOLGA, *words], stdout=writing, stderr=PIPE, cwd=ROOT)
    os.close(writing)
    assert closed.returncode == (2 if "--json" in words else 0)
    assert b"Broken" not in closed.stderr and b"Traceback" not in closed.stderr


def test_output_that_cannot_be_encoded(tmp_path):
    school = small_school({"Maths": 4}, teacher="João 王", folder=tmp_path)
    plain, scripted = (
        run("solve", school, *more, PYTHONIOENCODING="ascii") for more in ([], ["--json"])
    )
    assert b"| Joao ?" in plain.stdout
    assert json.loads(scripted.stdout)["timetable"][0]["teachers"] == ["João 王"]


@pytest.mark.parametrize(
    "words", [["solve", DIDACTIC], ["explain", THURSDAY], ["relax", THURSDAY, "-n", 2]]
)
def test_one_job_gives_one_answer_whatever_the_hash_seed(words):
    first, second = (
        run(*words, "--json", "--jobs", 1, "--seed", 3, PYTHONHASHSEED=s) for s in "12"
    )
    assert json.loads(first.stdout)["status"] in ("feasible", "infeasible")
    assert first.stdout == second.stdout


def test_help_loads_no_school():
    assert b"core.school" not in run("--help", PYTHONPROFILEIMPORTTIME="1").stderr


def test_a_small_school_loads_no_heavy_library(tmp_path):
    school = small_school({"Maths": 3}, folder=tmp_path)
    result = run("solve", school, "--json", PYTHONPROFILEIMPORTTIME="1")
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.decode().splitlines()}
    assert result.returncode == 0 and "pysat" in loaded
    assert not loaded & {"rich", "textual", "networkx", "numba", "numpy", "openpyxl", "reportlab"}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("folga ex", {"explain"}),
        ("folga relax x.toml --f", {"--fewest", "--flow", "--full"}),
        ("folga solve --engine ", {"sat", "mip"}),
        ("folga sample_inputs/tin", {"sample_inputs/tiny.toml"}),
    ],
)
def test_tab_completes_in_bash(line, expected):
    script = f"""
        folga() {{ "{sys.executable}" -m folga "$@"; }}
        eval "$(folga --completion bash)"
        COMP_LINE="{line}" COMP_POINT={len(line)} COMP_TYPE=9 _python_argcomplete folga
        echo "${{COMPREPLY[@]}}"
    """
    assert set(run("-c", script, command=[program("bash")]).stdout.decode().split()) == expected


@pytest.mark.parametrize("module", ["signal", "argparse", "core.rules", "relax.explain"])
def test_ctrl_c_during_start_up_is_silent(module):
    interrupting = f"""
import os, sys
sys.addaudithook(lambda event, said: event == "import" and said[0] == {module!r} and os.kill(0, 2))
from tui.cli import main
sys.exit(main())
"""
    command = [sys.executable, "-c", interrupting, "explain", DIDACTIC]
    result = subprocess.run(command, capture_output=True, cwd=ROOT, process_group=0)
    assert (result.returncode, result.stdout, result.stderr) == (130, b"", b"")
