"""The table of kinds in docs/school-file.md. `python -m tests.kinds_table` writes it there."""

import re

from core.rules import KINDS
from core.rules.rule import params
from tests.support import ROOT

PAGE = ROOT / "docs/school-file.md"
ROWS = re.compile(r"(?<=\| Kind \| Says \| Fields \|\n\|---\|---\|---\|\n).*?(?=\n\n)", re.DOTALL)


def rows():
    return [_row(KINDS[name]) for name in sorted(KINDS)]


def _row(kind):
    def field(p):
        default = "" if p.needed or p.type == "flag" or p.default in ((), None) else p.default
        default = list(default) if isinstance(default, tuple) else default
        about = " / ".join(p.choices) or p.type
        name = f"**`{p.name}`**" if p.needed else f"`{p.name}`"
        return f"{name} ({about}{f'; default {default}' if default != '' else ''})"

    return f"| `{kind.kind}` | {kind.title} | {', '.join(map(field, params(kind)))} |"


if __name__ == "__main__":
    page = ROWS.sub(lambda _: "\n".join(rows()), PAGE.read_text(encoding="utf-8"))
    PAGE.write_text(page, encoding="utf-8")
