"""The table of kinds in docs/fet.md. `python -m tests.fet_table` writes it there."""

import re
from collections import defaultdict

from core.formats.fet.modes import OFFICIAL
from tests.fet_schools import FORMS
from tests.support import ROOT

PAGE = ROOT / "docs/fet.md"
_WHO = re.compile(r"(Teachers?|StudentsSet|Students)(?=[A-Z])")


def kinds_table():
    """One row for each kind, with its forms for one or all teachers or students together."""
    rows = defaultdict(list)
    for (mode, name), form in FORMS.items():
        if mode == OFFICIAL or form != FORMS.get((OFFICIAL, name)):
            who = found[1] if (found := _WHO.match(name)) else ""
            only = "" if mode == OFFICIAL else mode.replace("_", " ")
            shown = "…" * bool(who) + name.removeprefix(who)
            rows[only, form.kind.kind, shown, form.soft, bool(form.since)].append(who)
    lines = [
        "| Folga's kind | FET's constraint | For | Mode | Below 100 | Tested |",
        "|---|---|---|---|---|---|",
    ]
    for (mode, kind, name, soft, newer), people in sorted(rows.items()):
        marks = "yes" * soft, "yes" * (not newer)
        cells = f"`{kind}`", f"`{name}`", ", ".join(people), mode, *marks
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    before = PAGE.read_text(encoding="utf-8").partition("| Folga's kind |")[0]
    PAGE.write_text(f"{before}{kinds_table()}\n", encoding="utf-8")
