"""`import folga`, and the package as users install it."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from dataclasses import replace

import pytest

import folga
from tests.paper import pages
from tests.schools import THURSDAY, day_off, small_school
from tests.support import ROOT, program, require


def test_from_a_conflict_to_the_wall(tmp_path):
    school = folga.read_school(small_school({"Maths": 3}, day_off("Mon"), folder=tmp_path))
    assert folga.critique(school).broken
    assert folga.solve(school).status is folga.Status.INFEASIBLE
    (conflict,) = folga.explain(school).conflicts
    assert [rule.source for rule in conflict.rules] == ["Mon off", "Maths"]

    answer = folga.relax(school)
    folga.report(school, answer, tmp_path / "talk.html")
    assert answer.repairs[0].changes[0].text in pages(tmp_path / "talk.html")[0]
    refused = answer.repairs[0].changes
    assert all(repair.changes != refused for repair in folga.relax(school, locked=refused).repairs)

    mended = folga.apply_repair(school, answer.repairs[0], conflict.reason.summary)
    assert folga.check_timetable(mended, mended.timetable).valid
    assert not folga.check_timetable(school, mended.timetable).valid
    folga.report(mended, mended.timetable, tmp_path / "wall.txt", who="5A")
    assert "Maths" in pages(tmp_path / "wall.txt")[0]


def test_bad_input_raises(tmp_path):
    with pytest.raises(folga.InputError, match=r"absent\.toml"):
        folga.read_school(tmp_path / "absent.toml")
    with pytest.raises(ValueError, match="engine"):
        folga.solve(folga.read_school(THURSDAY), engine="MIP")


@pytest.mark.parametrize("job", [folga.solve, folga.explain, folga.relax])
def test_a_school_that_was_changed_into_nonsense_gets_no_verdict(tmp_path, job):
    school = folga.read_school(small_school({"Maths": 1}, folder=tmp_path))
    with pytest.raises(folga.InputError, match="There is no teacher “Ana”"):
        job(replace(school, teachers=()))


def test_the_manual_names_everything_and_its_example_runs(tmp_path, monkeypatch, capsys):
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in folga.__all__ if f"`{name}" not in manual] == []
    shutil.copy(THURSDAY, tmp_path)
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], {"__name__": "__main__"})
    assert "Thursday" in capsys.readouterr().out
    assert (tmp_path / "wall.pdf").exists()


def test_an_install_from_git_runs_outside_the_checkout(tmp_path):
    """pip builds a wheel of the last commit. Its dependencies are borrowed, so none is fetched."""
    require((ROOT / ".git").exists(), "the git history")
    program("git")

    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        return done.stdout + done.stderr

    venv.create(tmp_path / "env", symlinks=True)
    scripts, site = tmp_path / "env/bin", next(tmp_path.glob("env/lib/*/site-packages"))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    log = run(scripts / "python", "-m", "pip", "install", *options, f"git+{ROOT.as_uri()}")
    assert "Successfully installed folga" in log
    assert str(site) in run(scripts / "python", "-c", "import core; print(core.__file__)")

    run(scripts / "folga", "samples", ".")
    told = json.loads(run(scripts / "folga", "explain", THURSDAY.name, "--json", "--lang", "pt-BR"))
    assert "quinta" in told["conflicts"][0]["summary"].lower()
    (tmp_path / "use.py").write_text(
        'import folga\nreveal_type(folga.solve(folga.read_school("s")).cost)\n'
    )
    types = run(sys.executable, "-m", "mypy", "--python-executable", scripts / "python", "use.py")
    assert 'Revealed type is "int | None"' in types.replace("builtins.", "") and "Success" in types
