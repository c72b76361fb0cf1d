"""Exit codes and JSON fields, command by command."""

import csv
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from core.formats import read_school
from tests.paper import pages
from tests.schools import DIDACTIC, THURSDAY, day_off, small_school
from tests.support import ROOT, shared

WISH = 'priority = "wish"\nweight = 7'


def sources(remarks):
    return [remark["source"] for remark in remarks]


@pytest.mark.parametrize(("name", "periods"), [("didactic", 75), ("polivalente", 200)])
def test_the_thesis_schools_are_solved(folga, name, periods):
    school = shared(f"thesis/{name}.deck")
    result = folga("solve", school, "-o", "t.csv", "--json")
    assert (result.code, result.json["status"]) == (0, "feasible")
    lessons = result.json["timetable"]
    assert sum(lesson["length"] for lesson in lessons) == periods
    assert set(lessons[0]) == {
        "teachers",
        "classes",
        "subject",
        "day",
        "period",
        "length",
        "room",
        "source",
    }
    assert all(x["source"] == f"CH {x['teachers'][0]} {x['classes'][0]}" for x in lessons)
    with Path("t.csv").open(encoding="utf-8-sig") as file:
        assert csv.DictReader(file).fieldnames[:4] == ["class", "day", "period", "teacher"]
    assert folga("check", school, "--timetable", "t.csv").code == 0


def test_the_timetables_of_1989(folga):
    def check(name):
        timetable = shared(f"thesis/{name}-1989.csv")
        result = folga("check", shared(f"thesis/{name}.deck"), "--timetable", timetable, "--json")
        return result.code, result.json["status"], sources(result.json["broken"])

    assert check("didactic") == (0, "valid", [])
    assert check("polivalente") == (
        1,
        "broken",
        ["DI P01 6B", "DI P10 7A", "DI P10 7B", "DI P13 8C"],
    )


def test_thursday_is_explained_on_one_screen(folga):
    result = folga("explain", THURSDAY)
    assert result.code == 1
    verdict, reason, _ = result.out.split("\n\n")
    assert verdict == "✗ Impossible"
    assert len(reason.splitlines()) <= 12 and max(map(len, result.out.splitlines())) <= 80
    assert all(part in result.words for part in ("15 lessons", "Thursday", "at most 14"))
    assert "FB P01" not in result.out


def test_rules_and_loads_are_listed_on_request(folga):
    school = small_school({"Maths": 3}, day_off("Mon"))
    rules, loads = (folga("explain", school, flag).words for flag in ("--rules", "--loads"))
    assert "Mon off: Ana has Monday off" in rules and "Maths:" not in rules
    assert "Maths: 5A's Maths with Ana has 3 lessons a week" in loads


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_a_conflict(folga, command):
    result = folga(command, small_school({"Maths": 3}, day_off("Mon")), "--json")
    (conflict,) = result.json["conflicts"]
    assert (result.code, result.json["status"]) == (1, "infeasible")
    assert sources(conflict["rules"]) == ["Mon off", "Maths"]
    assert 0 < len(conflict["summary"]) <= 400
    assert conflict["minimal"] or command == "solve"


def test_thursday_is_mended_by_one_move(folga):
    shutil.copy(THURSDAY, "school.toml")
    result = folga("relax", "school.toml", "-n", 2, "-o", "mended.toml", "--json")
    assert (result.code, result.json["status"]) == (0, "infeasible")
    first, _ = result.json["repairs"]
    (change,) = first["changes"]
    assert (change["action"], change["source"][0]) == ("move", "F")
    assert sum(lesson["length"] for lesson in first["timetable"]) == 200
    assert Path("school.toml").read_bytes() == THURSDAY.read_bytes()
    assert change["text"] in Path("mended.toml").read_text(encoding="utf-8")
    assert folga("solve", "mended.toml", "-n", 1, "--json").json["timetable"] == first["timetable"]


def test_relax_when_nothing_is_needed_or_allowed(folga):
    needless = folga("relax", small_school({"Maths": 2}, day_off("Mon")), "-o", "out.toml")
    assert (needless.code, "No repair is needed" in needless.out) == (0, True)
    assert "# Typed by hand." in Path("out.toml").read_text(encoding="utf-8")
    school = small_school({"Maths": 3}, day_off("Mon", 'priority = "essential"'))
    hopeless = folga("relax", school, "-o", "none.toml", "--json")
    assert (hopeless.code, hopeless.json["repairs"]) == (1, [])
    assert not Path("none.toml").exists()


def test_relax_points_to_the_conflicts_that_it_does_not_show(folga):
    assert "explain --all" in folga("relax", shared("cases/two-conflicts.fet"), "-n", 1).out
    assert "explain --all" not in folga("relax", small_school({"Maths": 3}, day_off("Mon"))).out


def test_the_nearest_timetable_and_what_it_breaks(folga):
    school = small_school({"Maths": 3}, day_off("Mon"))
    result = folga("solve", school, "--nearest", "-o", "t.csv", "--json")
    assert (result.code, sources(result.json["broken"])) == (1, ["Mon off"])
    assert sum(lesson["length"] for lesson in result.json["timetable"]) == 3
    checked = folga("check", school, "--timetable", "t.csv", "--json").json
    assert sources(checked["broken"]) == ["Mon off"]
    assert "The timetable breaks 1 rule." in folga("solve", school, "--nearest").out
    fine = folga("solve", small_school({"Maths": 2}, day_off("Mon")), "--nearest", "--json")
    assert (fine.code, fine.json["broken"]) == (0, [])


def test_a_plain_solve_says_which_wishes_are_unmet_and_first_does_not_weigh_them(folga):
    school = small_school({"Maths": 3}, day_off("Mon", WISH))
    assert "Mon off: Ana has Monday off (7)" in folga("solve", school).out
    first = folga("solve", school, "--first", "--json")
    assert (first.code, first.json["status"]) == (0, "feasible")


@pytest.mark.parametrize(("mark", "source"), [("Mon off", "Mon off"), ("2027", "Tue off")])
def test_only_the_marked_rules_are_changed(folga, mark, source):
    school = small_school({"Maths": 2}, day_off("Mon") + day_off("Tue", 'note = "asked in 2027"'))
    found = folga("relax", school, "--only", mark, "--fewest", "--json").json
    assert {tuple(sources(repair["changes"])) for repair in found["repairs"]} == {(source,)}
    assert found["pain_bound"] == 1


def test_a_course_is_changed_only_on_request(folga):
    school = small_school({"Maths": 5})
    plain, asked = (folga("relax", school, "--json", *more) for more in ([], ["--courses"]))
    assert (plain.code, plain.json["repairs"]) == (1, []) and plain.json["notes"]
    repair = asked.json["repairs"][0]
    assert (asked.code, [change["to_course"] for change in repair["changes"]]) == (0, [True])
    assert sum(lesson["length"] for lesson in repair["timetable"]) == 4


def test_a_reassigned_course_has_its_new_teacher_in_the_timetable(folga):
    bia = '[[teacher]]\nid = "Bia"\nsubjects = ["Maths"]\n'
    school = small_school({"Maths": 3}, bia + day_off("Mon", 'priority = "essential"'))
    assert folga("relax", school).code == 1
    result = folga("relax", school, "--reassign", "-o", "out.toml", "--json")
    repair = result.json["repairs"][0]
    assert [change["action"] for change in repair["changes"]] == ["reassign"]
    assert {name for lesson in repair["timetable"] for name in lesson["teachers"]} == {"Bia"}
    assert read_school("out.toml").course["Maths"].teachers == ("Bia",)


def test_explain_all(folga):
    result = folga("explain", shared("cases/polivalente-several.deck"), "--all", "--json")
    assert result.code == 1 and len(result.json["conflicts"]) >= 2


def test_many_conflicts_are_an_inventory_whose_rows_open(folga):
    names = "ABCDE"
    Path("s.toml").write_text(
        'format = 1\n[week]\ndays = ["Mon", "Tue"]\nperiods = ["1"]\n'
        + "".join(
            f'[[teacher]]\nid = "{name}"\n[[course]]\nid = "c{name}"\nteacher = "{name}"\n'
            f"load = {3 + n}\n"
            for n, name in enumerate(names)
        )
    )
    assert "4 more conflicts are known" in folga("explain", "s.toml").words
    assert folga("explain", "s.toml", "--json").json["further"] == 4
    listed = folga("explain", "s.toml", "--all")
    assert listed.code == 1 and "5 teachers have" in listed.out
    assert re.findall(r"\d\. (\w): .*\((\d) short", listed.out) == list(
        zip("EDCBA", "54321", strict=True)
    )
    opened = folga("explain", "s.toml", "--open", 2).out
    assert opened.count("needs") == opened.count("D needs 6 periods") == 1
    assert "no conflict 6" in folga("explain", "s.toml", "--open", 6).err


def test_check_counts_without_a_timetable(folga):
    fine, full = (
        folga("check", small_school({"Maths": n}, day_off("Mon")), "--json") for n in (2, 3)
    )
    assert (fine.code, fine.json["status"], fine.json["broken"]) == (0, "valid", [])
    assert (full.code, full.json["status"]) == (1, "broken") and full.json["broken"]


def test_check_names_clashes_and_gives_the_cost(folga):
    school = small_school({"Maths": 1, "Art": 1}, day_off("Mon", WISH))
    Path("t.csv").write_text(
        "class,day,period,teacher,subject\n5A,Mon,1,Ana,Maths\n5A,Mon,1,Ana,Art\n"
    )
    found = folga("check", school, "--timetable", "t.csv", "--json").json
    assert (sources(found["broken"]), found["cost"]) == (["clash"], 7)


def test_a_cycle_has_a_lesson_for_each_week_with_the_chosen_teachers(folga):
    school = ROOT / "tests/core/formats/format-2.toml"
    lessons = folga("solve", school, "-o", "t.csv", "--json").json["timetable"]
    courses = {course.id: course for course in read_school(school).courses}
    assert {lesson["week"] for lesson in lessons} == {"A", "B"}
    for lesson in lessons:
        course = courses[lesson["source"]]
        assert len(lesson["teachers"]) == len(course.teachers) + course.is_open
    checked = folga("check", school, "--timetable", "t.csv", "--json").json
    assert (checked["status"], checked["placed"]) == ("valid", sum(x["length"] for x in lessons))


@pytest.mark.parametrize(
    ("name", "teachers", "weeks", "placed"),
    [("asc/poland-2012.xml", 24, 2, 824), ("untis/hantal", 96, 1, 967)],
)
def test_an_export_is_checked_against_its_own_timetable(folga, name, teachers, weeks, placed):
    found = folga("check", shared(name), "--timetable", shared(name), "--json").json
    size = found["size"]
    assert (size["teachers"], size["weeks"], found["placed"]) == (teachers, weeks, placed)
    assert found["read"] and found["caveats"] and len(found["usual_rules"]) > 1


def test_the_usual_rules_are_added_on_request(folga):
    school = small_school({"Maths": 1})
    assert folga("convert", school, "out.toml", "--usual-rules", "all").code == 0
    assert "usual class gaps" in {rule.id for rule in read_school("out.toml").rules}
    assert "No usual rule was added." in folga("check", school, "--usual-rules", "kept").out


@pytest.mark.parametrize("given", ["export", "export/GPU002.TXT"])
def test_no_file_of_an_untis_export_is_overwritten(folga, given):
    shutil.copytree(shared("untis/hantal"), "export")
    result = folga("solve", given, "-o", "export/GPU001.TXT")
    assert (result.code, "is an input file" in result.err) == (2, True)


def test_what_was_read_and_assumed_stands_beside_the_verdict(folga):
    Path("s.csv").write_text("Teacher,Class,Subject,Odd\nAna,5A,Maths,3\n")
    words = "solve", "s.csv", "--column", "Odd=lessons"
    found, plain = folga(*words, "--json").json, folga(*words)
    assert sum(lesson["length"] for lesson in found["timetable"]) == 3
    assert plain.words.startswith(" ".join(["✓ Possible", *found["caveats"], found["read"]]))
    assert "3 periods" in found["read"] and found["read"] not in plain.err


def test_scenario_3_out_of_time_is_never_impossible(folga):
    for command in ("solve", "explain", "relax"):
        result = folga(command, DIDACTIC, "--time-limit", "0.0001", "--json")
        assert (result.code, result.json["status"]) == (3, "unknown")
    assert "Undecided" in folga("solve", DIDACTIC, "--time-limit", "0.0001").out


def test_scenario_4_a_load_of_zero(folga):
    result = folga("solve", small_school({"English": 3, "Maths": 0}), "--json")
    periods = Counter()
    for lesson in result.json["timetable"]:
        periods[lesson["subject"]] += lesson["length"]
    assert (result.code, periods) == (0, {"English": 3})


def test_optimize_restart_and_partial(folga):
    school = small_school({"Maths": 3}, day_off("Mon", WISH))
    best = folga("solve", school, "--optimize", "--json").json
    assert (best["status"], best["cost"], best["bound"]) == ("optimal", 7, 7)

    Path("old.csv").write_text("class,day,period,teacher\n5A,Mon,1,Ana\n5A,Tue,2,Ana\n")
    school = small_school({"Maths": 2}, day_off("Mon"))
    assert folga("solve", school, "--from", "old.csv", "--json").json["moved"] == 1
    assert "1 lesson period moved" in folga("solve", school, "--from", "old.csv").out

    partial = folga("solve", small_school({"Maths": 5}), "--partial", "-o", "p.csv", "--json")
    assert (partial.code, sources(partial.json["unplaced"])) == (1, ["Maths"])
    assert Path("p.csv").exists()


def test_the_decks_options_are_defaults_that_flags_override(folga):
    deck = shared("thesis/didactic.deck")  # NSOL 2, TRAC 1
    asked, overridden = (
        folga("solve", deck, "--json"),
        folga("solve", deck, "--json", "-n", 1, "--no-trace"),
    )
    assert asked.json["timetables"][0] == asked.json["timetable"] != asked.json["timetables"][1]
    assert " s] " in asked.err
    assert (len(overridden.json["timetables"]), overridden.err) == (1, "")


def test_flags_do_not_leak_into_the_written_school(folga):
    school = small_school({"Maths": 1})
    assert folga("solve", school, "--aloc", 1, "--trace", "-n", 2, "-o", "out.toml").code == 0
    assert "[options]" not in Path("out.toml").read_text(encoding="utf-8")


def test_unsupported_constraints_stop_a_command_unless_ignored(folga):
    text = shared("cases/short-days.fet").read_text(encoding="utf-8")
    strange = (
        "<ConstraintOfTomorrow><Weight_Percentage>100</Weight_Percentage></ConstraintOfTomorrow>"
    )
    Path("s.fet").write_text(
        text.replace("</Time_Constraints_List>", f"{strange}</Time_Constraints_List>")
    )
    refused, ignored = (
        folga("explain", "s.fet", "--json", *more) for more in ([], ["--ignore-unsupported"])
    )
    assert (refused.code, ignored.code) == (2, 1)
    assert (
        sources(refused.json["unsupported"]) == sources(ignored.json["unsupported"]) == ["time 6"]
    )


def test_convert_and_the_template(folga):
    assert folga("convert", DIDACTIC, "d.toml", "--json").json["written"] == ["d.toml"]
    assert folga("convert", "--template", "t.xlsx").code == 0
    assert folga("solve", "t.xlsx").code == folga("check", "d.toml").code == 0


def test_report_with_a_timetable_that_breaks_rules(folga):
    school, timetable = shared("thesis/polivalente.deck"), shared("thesis/polivalente-1989.csv")
    result = folga(
        "report", school, "--timetable", timetable, "-o", "r.txt", "--only", "critique,school"
    )
    assert (result.code, "breaks 4 rules" in result.err) == (0, True)
    whole, critique = pages(Path("r.txt"))
    assert "The whole school" in whole and "DI P13 8C" in critique


def test_report_on_an_impossible_school_is_the_negotiation_sheet(folga):
    assert folga("report", THURSDAY, "-o", "r.pdf").code == 0
    (page,) = pages(Path("r.pdf"))
    assert all(part in page for part in ("15 lessons", "short", "day off from Thursday"))
    school = small_school({"Maths": 5})
    assert folga("report", school, "-o", "no.pdf", "--only", "classes").code == 1
    assert not Path("no.pdf").exists()


def test_samples_are_copied_and_never_overwritten(folga):
    assert "didactic.deck" in folga("samples").out
    Path("didactic.deck").write_text("mine")
    result = folga("samples", ".", "--json")
    assert THURSDAY.name in result.json["written"]
    assert Path("didactic.deck").read_text() == "mine"


def test_a_repair_written_to_a_deck_is_one_that_a_deck_can_say(folga):
    """Six lessons in five days need a double, and a card can only allow any number of them."""
    Path("six.deck").write_text("NP=1\nNT=1\nTURMAS= A\nCH P01 6\nLI P01 2\nDU P01 0\n")
    (change,) = folga("relax", "six.deck", "--json").json["repairs"][0]["changes"]
    assert (change["source"], change["action"]) == ("DU P01 A", "loosen")
    repair = folga("relax", "six.deck", "-o", "out.deck", "--json").json["repairs"][0]
    assert (len(repair["changes"]), repair["optimal"]) == (1, False)
    assert folga("solve", "out.deck").code == 0
