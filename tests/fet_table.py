"""The table of kinds in docs/fet.md. `python -m tests.fet_table` writes it there."""

import re
from collections import defaultdict

from core.formats.fet.forms import FORMS
from tests.support import ROOT

PAGE = ROOT / "docs/fet.md"
_WHO = re.compile(r"(Teachers?|StudentsSet|Students)(?=[A-Z])")


def kinds_table():
    """One row for each kind, with its forms for one or all teachers or students together."""
    rows = defaultdict(list)
    for form in FORMS.values():
        who = found[1] if (found := _WHO.match(form.name)) else ""
        rows[
            form.kind.kind, form.name.removeprefix(who), bool(who), form.soft, bool(form.since)
        ].append(who)
    lines = [
        "| Folga's kind | FET's constraint | For | Below 100 | Judged |",
        "|---|---|---|---|---|",
    ]
    for (kind, name, prefixed, soft, newer), people in sorted(rows.items()):
        cells = (
            f"`{kind}`",
            f"`{'…' * prefixed}{name}`",
            ", ".join(people),
            "yes" if soft else "",
            "" if newer else "yes",
        )
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    before = PAGE.read_text(encoding="utf-8").partition("| Folga's kind |")[0]
    PAGE.write_text(f"{before}{kinds_table()}\n", encoding="utf-8")
