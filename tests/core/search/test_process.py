"""Child processes end with their parent on every platform, and keep to their memory."""

import os
import signal
import subprocess
import sys
import threading
import time
from subprocess import PIPE

import psutil
import pytest

from core.budgets import memory as budget
from core.search.process import Child, OutOfMemoryError, events, stream
from tests.support import ROOT

# A job that starts a solver, which holds the GIL for ever. Each process sees the given platform.
NESTED = """
import ctypes, multiprocessing, os, sys, types
from core.search import process

process.sys = types.SimpleNamespace(**vars(sys) | {"platform": os.environ["PLATFORM"]})

def solver():
    yield os.getpid()
    ctypes.PyDLL(None).sleep(600)

class SlowToStart:
    def __reduce__(self):
        return exec, ("import os, time; print(os.getpid(), flush=True); time.sleep(0.3)",)

def job(*ballast):
    lock = multiprocessing.Lock()
    yield from process.stream(solver, *ballast, deadline=float("inf"))

def slow_job():
    yield from job(SlowToStart(), bytes(10**6))

if __name__ == "__main__":
    first = {"solving": [job], "solver starts": [slow_job], "job starts": [job, SlowToStart()]}
    try:
        for pid in process.stream(*first[sys.argv[1]], deadline=float("inf")):
            print(pid, flush=True)
    except KeyboardInterrupt:
        sys.exit(130)
"""


@pytest.mark.parametrize(
    ("platform", "moment", "send", "number"),
    [
        ("linux", "solving", os.kill, signal.SIGKILL),
        ("darwin", "solving", os.kill, signal.SIGKILL),
        ("win32", "solving", os.killpg, signal.SIGINT),
        ("darwin", "solver starts", os.killpg, signal.SIGINT),
        ("darwin", "job starts", os.killpg, signal.SIGINT),
    ],
)
def test_no_solver_outlives_a_stopped_command(platform, moment, send, number, tmp_path):
    script = tmp_path / "nested.py"
    script.write_text(NESTED)
    environment = os.environ | {"PLATFORM": platform, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, script, moment]
    with subprocess.Popen(
        command, stdout=PIPE, stderr=PIPE, env=environment, process_group=0
    ) as top:
        solver = psutil.Process(int(top.stdout.readline()))
        send(top.pid, number)
        try:
            # The pipes end only once every process that inherited them has ended.
            assert top.communicate(timeout=60) == (b"", b"")
        except subprocess.TimeoutExpired:
            solver.kill()
            raise
    assert top.returncode == (130 if number == signal.SIGINT else -number)


def holding(megabytes):
    held = b"x" * (megabytes << 20)
    yield len(held) >> 20
    threading.Event().wait()


def holding_in_two_children(megabytes):
    yield "best so far"
    with Child(holding, megabytes) as one, Child(holding, megabytes) as other:
        yield from events([one, other], float("inf"))


def own_memory():
    return psutil.Process().memory_info().rss >> 20


def test_the_memory_limit_is_for_a_job_and_its_children_together():
    limit = own_memory() + 100
    found = stream(holding_in_two_children, limit * 2 // 3, memory=limit, deadline=soon())
    assert next(found) == "best so far"
    with pytest.raises(OutOfMemoryError, match=f"{limit} MB"):
        list(found)


def test_pages_that_forks_share_count_once():
    def job():
        held = b"x" * (100 << 20)
        yield from holding_in_two_children(0)
        del held

    found = stream(job, memory=own_memory() + 150, deadline=time.monotonic() + 1)
    assert set(found) <= {"best so far", 0}


def test_a_job_goes_on_when_a_child_passes_its_own_limit():
    def job():
        try:
            yield from stream(holding, 60, memory=50, deadline=soon())
        except OutOfMemoryError:
            yield "another method"

    assert list(stream(job, deadline=soon()))[-1] == "another method"


def test_without_a_limit_a_job_stops_before_the_machine_is_full(monkeypatch):
    full = psutil.virtual_memory()._replace(available=0)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: full)
    with pytest.raises(OutOfMemoryError, match="computer"):
        list(stream(holding, budget.LEAST_FREE, memory=0, deadline=soon()))


def test_a_background_process_outlives_its_command_and_holds_no_pipe(tmp_path):
    os.mkfifo(fifo := tmp_path / "fifo")
    (tmp_path / "late.py").write_text(
        "import os, pathlib\n"
        "def work(path): pathlib.Path(path).write_text(f'{os.nice(0)} {os.getsid(0)}')"
    )
    code = f"""
import sys; sys.path.append({str(tmp_path)!r})
from core.search.detached import run_in_background
run_in_background("late:work", {str(fifo)!r})
"""
    # The work waits for a reader of the fifo, who comes only when the command's pipes have ended.
    subprocess.run([sys.executable, "-c", code], capture_output=True, cwd=ROOT, timeout=60)
    said = subprocess.run(["cat", fifo], capture_output=True, timeout=60).stdout
    niceness, session = map(int, said.split())
    assert niceness == min(19, os.nice(0) + 5) and session != os.getsid(0)


def soon():
    return time.monotonic() + 60
