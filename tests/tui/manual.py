"""Regenerate the README's screenshot and the page of keys: `make screenshot`."""

import asyncio
import os
import re
import tempfile

from tests.schools import THURSDAY
from tests.support import ROOT
from tests.tui.driving import running
from tui.actions import CONTEXTS

_INTRODUCTION = """# Keys

`?` shows these in the UI, with those of the present pane first, and Ctrl+P finds any of them by
name. The pane with the heavy frame has the cursor; Tab moves to the next. The mouse works too:
click a view, a row, a cell or a key in the footer, and double-click for Enter.

No key waits for a search or a save. The header shows what is running, and Esc stops it and keeps
what was found. While a file is being opened, keys are kept for the school in it.

Once a school is possible, Folga goes on meeting wishes for up to a minute, so the timetable may
change on its own. That ends when the timetable becomes yours: when you move or pin a lesson, save,
print or press Esc. A timetable that came in the file is yours from the start. From then on an edit
moves as few lessons as it can, and only `o` optimises.

This page is made from `tui/actions/` by `make screenshot`.
"""


def keys_page():
    parts = [_INTRODUCTION]
    for context in CONTEXTS.values():
        parts += [f"## {context.title}\n", "| Keys | Action |", "|---|---|"]
        for action in context.actions:
            keys = " ".join(f"`{key}`" for key in action.key_names.split())
            parts.append(f"| {keys} | {action.label} |")
        parts.append("")
    return "\n".join(parts)


async def screenshot():
    async with running(THURSDAY, size=(112, 30)) as user:
        picture = user.app.export_screenshot(title="folga")
    # Without the web fonts that Rich links to, the picture needs no network.
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.S)
    return picture.replace("Fira Code", "Menlo, Consolas, DejaVu Sans Mono")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_STATE_HOME"] = folder
        (ROOT / "docs/screenshot.svg").write_text(asyncio.run(screenshot()), encoding="utf-8")
    (ROOT / "docs/keys.md").write_text(keys_page(), encoding="utf-8")
