from pathlib import Path

import pytest

from core.check.checker import check_timetable
from core.formats import read_school, write_school
from tests.relax.year.staff import school_of, timetabled


@pytest.fixture
def school(folga):
    """Ana and Bia fill one class's week between them."""
    loads = ("Ana", "5A", "Maths", 10), ("Bia", "5A", "Art", 10), ("Dora", "5B", "Art", 2)
    write_school(timetabled(school_of(*loads)), path := Path("school.toml"))
    return path


def test_from_the_form_to_the_letters(folga, school):
    assert folga("requests", school, "--form", "form.csv").code == 0
    text = Path("form.csv").read_text("utf-8-sig").replace("Dora,", "Dora,soon")
    Path("answers.csv").write_text(text.replace("Ana,", "Ana,Fri").replace("Bia,", "Bya,Fri"))
    read = ("requests", school, "--read", "answers.csv", "--grant", "-o", "new.toml")
    refused = folga(*read)
    assert refused.code == 2 and not Path("new.toml").exists()
    assert "“Bya”" in refused.err and "cell B4" in refused.err

    done = folga(*read, "--name", "Bya=Bia", "--skip-unclear", "--letters", "l.txt", "--json")
    assert done.code == 0 and done.json["optimal"]
    assert sorted(each["state"] for each in done.json["requests"]) == ["granted", "refused"]
    new = read_school("new.toml")
    assert check_timetable(new, new.timetable).valid and sum(r.on for r in new.rules) == 1
    assert "Why not" in Path("l.txt").read_text() and "Dora" not in Path("l.txt").read_text()
    assert "would have to give way" in folga("requests", "new.toml").words


def test_what_if_changes_nothing_until_it_is_written(folga, school):
    before = school.read_bytes()
    yes = folga("what-if", school, "--for", "ana", "--free", "Friday", "-o", "new.toml", "--json")
    assert (yes.code, yes.json["status"], school.read_bytes()) == (0, "feasible", before)
    assert not [x for x in yes.json["timetable"] if x["day"] == "Fri" and "Ana" in x["teachers"]]
    no = folga("what-if", "new.toml", "--for", "Bia", "--free", "Fri", "-o", "never.toml")
    assert no.code == 1 and "No." in no.out and not Path("never.toml").exists()
    days = folga("what-if", "new.toml", "--for", "Bia", "--json").json["days"]
    assert [day["status"] for day in days] == ["feasible"] * 4 + ["infeasible"]
    off = folga("what-if", "new.toml", "--rule", "day off Ana")
    assert "Switch off: Ana has Friday off Yes, and no lesson moves." in off.words


def test_replace_then_diff_against_the_version_from_before(folga, school):
    done = folga("replace", school, "Ana", "Caio", "--away", "Mon", "-o", "new.toml", "--json")
    assert done.code == 0 and folga("diff", school, "new.toml@Before replacing Ana").code == 0
    diff = folga("diff", "new.toml@before replacing ana", "new.toml", "--notice", "n.txt", "--json")
    assert diff.code == 1 and diff.json["moves"] == done.json["moves"]
    assert {"source": "Caio", "text": "New teacher: Caio"} in diff.json["differences"]
    assert "Caio" in Path("n.txt").read_text() and "Dora" not in Path("n.txt").read_text()
    assert (
        folga("versions", "new.toml", "--restore", "Before replacing Ana", "-o", "b.toml").code == 0
    )
    assert folga("diff", school, "b.toml").code == 0
    assert len(folga("versions", "b.toml", "--json").json["versions"]) == 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("what-if school.toml --for Anna --free Fri", "Did you mean “Ana”?"),
        ("what-if school.toml --for Ana --free Someday", "--free: “Someday”"),
        ("what-if school.toml --rule nothing", "no rule “nothing”"),
        ("replace school.toml Ana Caio -o school.toml", "never changes"),
        ("replace school.toml Ana Caio --notice n.doc", ".pdf"),
        ("versions school.toml --keep March", "-o"),
        ("diff school.toml@March school.toml", "no version “March”"),
        ("requests school.toml --grant", "no requests"),
        ("requests school.toml --read missing.csv", "missing.csv"),
    ],
)
def test_bad_input_is_refused_with_its_cause(folga, school, line, cause):
    result = folga(*line.split())
    assert result.code == 2 and cause in " ".join(result.err.split())
