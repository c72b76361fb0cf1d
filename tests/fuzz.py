"""Seeded fuzzers for the formats. The tests run a few seeds; `make fuzz` runs many more."""

import io
import random
import re
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from dataclasses import fields, is_dataclass, replace
from functools import cache
from itertools import count
from pathlib import Path

from core import formats
from core.check.checker import check_timetable
from core.check.validate import problems
from core.errors import InputError
from core.formats.sheets import template
from core.formats.sheets.merging import merge
from core.formats.toml import dumps, loads
from core.rules import KINDS
from core.rules.in_force import in_force
from core.school import Lesson, Priority
from core.text import printable
from tests.support import ROOT
from tests.tiny import ruled_school, some_timetables

SAMPLES = ROOT / "sample_inputs"
AWKWARD = (
    *("<b>R&D</b>", "=1+1", "+55", "-", "@x", "'=x", "[red]x", "../x", "a\nb", "a\r\nb", "\x1b[2J"),
    *(" x ", "x", "X", "a+b", "a\\", "a\\+b", "\\u0041", 'say "x"', "a,b", "a;=b", "a\tb", "# x"),
    *("Jos\u00e9", "Jose\u0301", "Jose", "01", "1", "1.0", "Total", "Teacher", "Mon", "*", "1-2"),
    *(
        "{0}",
        "(x)",
        "日本",
        "\U0001f600",
        "\u202ex",
        "_x0041_",
        "x/X",
        "x e X",
        "\0",
        " ",
        "\ufeff",
    ),
)
_SPLINTERS = (
    *(
        b"",
        b"0",
        b"-1",
        b"1",
        b"2",
        b"99",
        b"3,0",
        b"1e9",
        b"9" * 30,
        b"nan",
        b"inf",
        b"true",
        b"x",
    ),
    *(b'"', b"[", b"]", b"{", b"}", b"[]", b"{}", b"=", b",", b";", b"\n", b"\0", b"\xff", b"+"),
    *(b"<", b"<a/>", b"&x;", b"#", b"\\", b" ", b"-", b"\x1b", "²".encode(), b"[[1]]", b"07:30:00"),
)


def mutated(rng, data):
    if data.startswith(b"PK") and rng.random() < 0.8:
        source, out = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
        victim = rng.choice(
            [n for n in source.namelist() if n.startswith("xl/") and "theme" not in n]
        )
        with zipfile.ZipFile(out, "w") as archive:
            for name in source.namelist():
                part = source.read(name)
                archive.writestr(name, mutated(rng, part) if name == victim else part)
        return out.getvalue()
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        pattern = rng.choice(
            [rb"\w+", rb"\w+", rb"\d+", rb".*\n", rb'"[^"]*"', rb"(?<=>)[^<]+", rb"\W"]
        )
        spans = [found.span() for found in re.finditer(pattern, data)] or [(0, len(data))]
        (start, end), other = rng.choice(spans), data[slice(*rng.choice(spans))]
        new = rng.choice([b"", other, other, data[start:end] * 2, *rng.choices(_SPLINTERS, k=3)])
        data = data[:start] if rng.random() < 0.03 else data[:start] + new + data[end:]
    return data


def written(school, name, **options):
    with tempfile.TemporaryDirectory() as folder:
        formats.write_school(school, Path(folder) / name, **options)
        return (Path(folder) / name).read_bytes()


@cache
def seeds():
    """A clean school in each format and shape, by file name."""
    school = template()
    files = {
        name: (SAMPLES / name).read_bytes()
        for name in ("tiny.toml", "every-rule.toml", "didactic.deck")
    }
    for name in ("list.csv", "matrix.csv", "list.xlsx", "matrix.xlsx"):
        files[name] = written(school, name, matrix="matrix" in name)
    for name in ("school.fet", "school.xml"):
        files[name] = written(school, name)
        files[f"rich-{name}"] = _with_most_rules(name)
    return files


def _with_most_rules(name):
    """The sample with fifty kinds of rule, less what this format cannot say."""
    school = formats.read_school(SAMPLES / "every-rule.toml")
    courses = tuple(replace(course, priority=Priority.ESSENTIAL) for course in school.courses)
    school = replace(school, courses=courses)
    while True:
        try:
            return written(school, name)
        except InputError as error:
            named = {fault.place for fault in error.faults}
            rules = tuple(rule for rule in school.rules if rule.source not in named)
            assert rules != school.rules, error
            school = replace(school, rules=rules)


def any_input(rng, folder):
    """A damaged file gives a refusal that names it, or a school that can be used and saved."""
    name = rng.choice(sorted(seeds()))
    path = folder / name
    path.write_bytes(mutated(rng, seeds()[name]))
    try:
        school = formats.read_school(path, ignore_unsupported=True)
    except InputError as error:
        assert error.faults[0].file == str(path)
        assert all(printable(str(fault)) == str(fault) for fault in error.faults)
        return "refused"
    assert all(rule.text(school) for rule in in_force(school))
    check_timetable(school, school.timetable)
    again = loads(dumps(school))
    assert replace(again, subjects=()) == replace(school, subjects=())
    return "read"


def any_timetable(rng, folder):
    school, path = template(), folder / "timetable.csv"
    lessons = [Lesson(c.id, *rng.choice(school.week.times), 1) for c in school.courses]
    formats.write_timetable(school, lessons, path)
    path.write_bytes(mutated(rng, path.read_bytes()))
    try:
        check_timetable(school, formats.read_timetable(path, school, lenient=rng.random() < 0.5))
    except InputError:
        return "refused"
    return "read"


def renamed(value, names):
    if isinstance(value, str):
        return names.get(value, value)
    if is_dataclass(value):
        return replace(
            value, **{f.name: renamed(getattr(value, f.name), names) for f in fields(value)}
        )
    if isinstance(value, tuple):
        items = [renamed(item, names) for item in value]
        return type(value)(*items) if hasattr(value, "_fields") else tuple(items)
    return value


def awkward_school(rng):
    """A tiny school with any rules, a timetable if it has one, and awkward names throughout."""
    school = ruled_school(rng, KINDS, 4)
    school = replace(school, timetable=next(some_timetables(rng, school, 5), ()))
    members = (*school.teachers, *school.classes, *school.rooms, *school.courses, *school.rules)
    plain = [
        *(m.id for m in members),
        *school.subjects,
        *school.week.days,
        *school.week.periods,
        "x",
        "y",
    ]
    return renamed(school, dict(zip(plain, rng.sample(AWKWARD, len(plain)), strict=True)))


def any_school(rng, folder):
    """It survives TOML whole, and spreadsheets and the timetable's CSV as far as they hold it."""
    school = awkward_school(rng)
    formats.write_school(school, folder / "school.toml")
    assert formats.read_school(folder / "school.toml") == school
    formats.write_timetable(school, school.timetable, folder / "timetable.csv")
    assert formats.read_timetable(folder / "timetable.csv", school) == school.timetable
    path, matrix = (
        folder / rng.choice(["school.csv", "school.csv", "school.xlsx"]),
        rng.random() < 0.4,
    )
    formats.write_school(school, path, matrix=matrix)
    back = formats.read_school(path)
    assert _loads(back) == _loads(school)
    plain_week = replace(school.week, halves=False, terms=1)
    assert (back.week, set(back.teacher)) == (plain_week, set(school.teacher))
    assert {c.id: c.parts for c in back.classes} == {c.id: c.parts for c in school.classes}
    merged = merge(school, back)
    assert not problems(merged.school)
    assert matrix or merged == (school, ())
    return "kept"


def _loads(school):
    loads = Counter()
    for course in school.courses:
        loads[course.teachers, course.classes, course.subject] += course.load
    return loads


def any_comments(rng, folder):
    """Comments put anywhere are all still there after an edit and a save."""
    lines = seeds()[rng.choice(["tiny.toml", "every-rule.toml"])].decode().split("\n")
    for n in range(8):
        at, comment = rng.randrange(len(lines)), f"# note {n} \"[x] = '"
        lines[at] = rng.choice(
            [f"{lines[at]} {comment}", f"{comment}\n{lines[at]}", f"{lines[at]}\n{comment}\n"]
        )
    school = loads(text := "\n".join(lines))
    edited = replace(school, name="", rules=tuple(r for r in school.rules if rng.random() < 0.7))
    saved = dumps(edited, text)
    assert loads(saved) == edited
    assert all(comment.rstrip() in saved for comment in re.findall("#.*", text))
    assert dumps(edited, saved).split() == saved.split()
    return "kept"


FUZZERS = (any_input, any_timetable, any_school, any_comments)


def main(seconds):
    end, outcomes = time.monotonic() + seconds, Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in count(1000):
            fuzzer = (*FUZZERS, *[any_input] * 6)[seed % 10]
            try:
                outcomes[fuzzer.__name__, fuzzer(random.Random(seed), Path(folder))] += 1
            except Exception:
                outcomes[fuzzer.__name__, "FAILED"] += 1
                print(f"{fuzzer.__name__}, seed {seed}:\n{traceback.format_exc(-3)}")
            if time.monotonic() > end:
                break
    for (name, outcome), times in sorted(outcomes.items()):
        print(f"{name:15} {outcome:8} {times}")
    return any(outcome == "FAILED" for _, outcome in outcomes)


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1])))
