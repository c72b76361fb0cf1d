"""Reasons for real schools that ask too much: the rows of cases/asked.tsv, or fresh requests.

python -m tests.bench.bench_reasons [--seed N] [--every N] [--seconds S] [--counts-only]
"""

import argparse
import csv
import runpy
import tempfile
import textwrap
import time
from collections import Counter
from pathlib import Path

from core.formats import read_school
from core.search.effort import Effort, Status
from relax.answers import Answer
from relax.explain import explain, inventory
from tests.fet_judge import example
from tests.support import shared

SCREEN = 20
"""Lines left for a reason on a screen of 24."""


def schools(seed, every, folder):
    """With a seed other than 1, each school also gets another request than in the table."""
    tool = runpy.run_path(str(shared("tools/ask_too_much.py")))
    requests = list(tool["REQUESTS"])
    with shared("cases/asked.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    for number, row in list(enumerate(rows))[::every]:
        request = requests[(requests.index(row["request"]) + 3 * (seed - 1)) % len(requests)]
        tool["ask"](example(row["school"]), request, seed, path := Path(folder) / "asked.fet")
        name = f"{number:2} {Path(row['school']).stem[:20]} {request}"
        yield name, read_school(path, ignore_unsupported=True)


def lines(reason):
    text = sum(len(textwrap.wrap(paragraph, 76)) for paragraph in reason.paragraphs)
    return 2 + text + len(reason.drawing)


def beyond_counts(school, seconds):
    """How `explain` tells a school that no quick count refutes, and its reasons."""
    events = explain(school, Effort.within(seconds))
    *_, answer = (event for event in events if isinstance(event, Answer))
    if answer.conflicts:
        return answer.conflicts[0].reason.form, answer.conflicts
    return "undecided" if answer.status is Status.UNKNOWN else "possible", ()


def run(seed=1, every=1, seconds=20.0, counts_only=False):
    told, times, longest = Counter(), [], 0
    with tempfile.TemporaryDirectory() as folder:
        for name, school in schools(seed, every, folder):
            began = time.process_time()
            conflicts, form = inventory(school), "count"
            times.append(time.process_time() - began)
            if not conflicts:
                form, conflicts = (
                    ("no count", ()) if counts_only else beyond_counts(school, seconds)
                )
            told[form] += 1
            longest = max([longest, *(lines(conflict.reason) for conflict in conflicts)])
            print(f"{name:42}{form:10}{len(conflicts):3} conflicts {times[-1]:5.2f} s", flush=True)
    impossible = told["count"] + told["chain"] + told["list"]
    print(dict(told))
    print(f"Told as a count or a chain: {impossible - told['list']} of {impossible}")
    print(f"The longest reason has {longest} lines; a screen has {SCREEN} for it")
    median, slow = sorted(times)[len(times) // 2], sum(took > 2 for took in times)
    print(f"Inventory, CPU: median {median:.2f} s, worst {max(times):.2f} s, {slow} over 2 s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="take every Nth school")
    parser.add_argument("--seconds", type=float, default=20, help="for explain, beyond the counts")
    parser.add_argument("--counts-only", action="store_true", help="never search")
    run(**vars(parser.parse_args()))


if __name__ == "__main__":
    main()
