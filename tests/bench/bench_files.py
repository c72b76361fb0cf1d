"""Reading and writing large schools, and refusing files that are past the limits."""

import tempfile
import zipfile
from pathlib import Path

from core.formats.sheets import template
from tests.bench.measure import folga
from tests.fuzz import written
from tests.support import shared

TOML = "format = 1\nweek = { days = 5, periods = 5 }\n"
HEADER = "teacher,class,lessons\n"


def oversized(folder):
    """Files just past a limit, or as large as they can be before one shows."""
    texts = {
        "bytes.toml": "#" * 40_000_000,
        "nesting.toml": TOML + "x = " + "[" * 100_000,
        "courses.toml": TOML + "[[course]]\nload = 1\n" * 190_000,
        "lessons.toml": TOML + "".join(f"[[course]]\nid = {n}\nload = 25\n" for n in range(50_000)),
        "courses.deck": f"TURMAS {' '.join(map(str, range(1000)))}\n"
        + "".join(f"CH P{n}{' 1' * 1000}\n" for n in range(4000)),
        "rows.csv": HEADER + "a,b,1\n" * 1_000_000,
        "courses.csv": HEADER + "".join(f"t{n},c{n},1\n" for n in range(99_000)),
        "teachers.csv": HEADER + "".join(f"t{n},c{n},1\n" for n in range(49_000)),
        "elements.fet": "<fet>" + "<a/>" * 5_000_000,
        "nesting.xml": "<HighSchoolTimetableArchive>" + "<a>" * 900_000,
        "cut-off.fet": "<fet>" + "<a>x</a>" * 990_000,
    }
    for name, text in texts.items():
        (folder / name).write_text(text)
        yield folder / name
    path = folder / "unpacks.xlsx"
    path.write_bytes(written(template(), "x.xlsx"))
    with zipfile.ZipFile(path) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in parts.items():
            with archive.open(name, "w") as part:
                part.writelines([data, *[b" " * 2**20] * (500 if "sheet1" in name else 0)])
    yield path


def run():
    def show(what, result):
        print(f"{what:42} exit {result.code} {result.seconds:6.2f} s {result.megabytes:5.0f} MB")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for school in ("medium-feasible", "tenfold-feasible"):
            for ending in (".toml", ".deck", ".csv", ".xlsx"):
                out = folder / f"school{ending}"
                show(
                    f"{school}: deck to {ending}",
                    folga("convert", shared(f"cases/{school}.deck"), out),
                )
                show(f"{school}: {ending} to .toml", folga("convert", out, folder / "back.toml"))
        for path in oversized(folder):
            show(f"refuse {path.name}", folga("check", path, timeout=60))
