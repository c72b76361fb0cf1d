"""Real schools' names and loads, typed into each layout of spreadsheet and read back."""

import csv
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from core.errors import InputError
from core.formats import read_school
from core.formats.faults import Caveat
from core.text import fold
from tests.fet_judge import examples


def plain_loads(school):
    """Lessons by teacher, class and subject, for the courses that have just one of each."""
    loads = Counter()
    for course in school.offered.values():
        if len(course.teachers) == len(course.classes) == 1:
            loads[course.teachers[0], course.classes[0], course.subject] += course.load
    return loads


def grouped(loads, index):
    found = defaultdict(list)
    for key, load in sorted(loads.items()):
        found[key[index]].append((*key, load))
    return found


def outline(loads):
    yield "S.No", "Name of the teacher", "Class", "Subject", "Periods per week"
    for n, (teacher, rows) in enumerate(grouped(loads, 0).items(), 1):
        yield n, *rows[0]
        yield from (("", "", *row[1:]) for row in rows[1:])
        yield "", f"{teacher} Total", "", "", sum(row[3] for row in rows)


def table_for_each_class(loads):
    for name, rows in grouped(loads, 1).items():
        yield from ([f"Turma: {name}"], ("Disciplina", "Professor", "Aulas"))
        yield from ((subject, teacher, load) for teacher, _, subject, load in rows)
        yield from (("Total", "", sum(row[3] for row in rows)), ())


def matrix(loads):
    classes = list(grouped(loads, 1))
    yield "Teacher", "Subject", *classes, "Workload"
    for teacher, subject in dict.fromkeys((key[0], key[2]) for key in loads):
        row = [loads[teacher, name, subject] for name in classes]
        yield teacher, subject, *(load or "" for load in row), sum(row)


def subjects_by_classes(loads):
    classes = list(grouped(loads, 1))
    yield "Subject", *classes
    for subject, rows in grouped(loads, 2).items():
        cells = ([f"{t} ({n})" for t, c, _, n in rows if c == name] for name in classes)
        yield subject, *map("\n".join, cells)


def outcome(loads, rows, path):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    warnings = []
    try:
        found = plain_loads(read_school(path, warnings=warnings))
    except InputError:
        return "refused"
    if _folded(found) == _folded(loads):
        return "right"
    doubted = any(isinstance(w, Caveat) and w.text.count("(") > 1 for w in warnings)
    return "otherwise, with a caveat" if doubted else "otherwise, in silence"


def _folded(loads):
    return sorted((*map(fold, key), load) for key, load in loads.items())


def main(step=4):
    """Every `step`th of FET's examples."""
    counts, slowest = defaultdict(Counter), 0
    with tempfile.TemporaryDirectory() as folder:
        for source in examples()[::step]:
            loads = plain_loads(read_school(source, ignore_unsupported=True))
            for layout in (outline, table_for_each_class, matrix, subjects_by_classes):
                if loads:
                    start = time.process_time()
                    result = outcome(loads, layout(loads), Path(folder) / "loads.csv")
                    counts[layout.__name__][result] += 1
                    slowest = max(slowest, time.process_time() - start)
    for name, results in counts.items():
        print(f"{name:22}", "; ".join(f"{n} {result}" for result, n in results.most_common()))
    print(f"The slowest took {slowest:.2f} s of CPU.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
