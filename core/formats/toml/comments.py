"""The user's comments, each tied to the entry or key that it stood beside."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import groupby

from core.errors import InputError
from core.formats.toml.outline import Mark, Path, outline
from core.formats.toml.reading import Reader
from core.formats.toml.schema import PART_OF, plain, singular

Anchor = tuple[str, ...]
"""A part of the school, then an entry's id and a key, as far as they apply."""
Line = tuple[str, list[Anchor]]
"""A line of the new text, and everything that it stands for. Of several lines, the first counts."""


def entry_id(item: object) -> str:
    """What tells an entry from the others of its list, from one save to the next."""
    return getattr(item, "id", None) or getattr(item, "name", None) or repr(item)


class Comments:
    def __init__(self, text: str) -> None:
        self.text = text
        self.marks: list[Mark] = []
        with suppress(InputError):
            self.marks += outline(text)

    @cached_property
    def inline(self) -> set[str]:
        """The lists that were typed a line an entry, as `courses = [...]`."""
        keys = (plain(str(mark.path[0])) for mark in self.marks if len(mark.path) == 1)
        return {PART_OF[key] for key in keys if key in PART_OF}

    @cached_property
    def _entries(self) -> dict[Path, str]:
        with suppress(InputError):
            reader = Reader(self.text, [])
            school = reader.school()
            return {
                path: entry_id(item)
                for part, items in reader.items.items()
                for (path, _), item in zip(items, getattr(school, part), strict=False)
            }
        return {}

    def _anchor(self, path: Path) -> Anchor:
        keys = [singular(plain(key)) for key in path if isinstance(key, str)]
        if keys[:1] == ["timetable"]:
            entry = self._entries.get(path[:3]) if len(path) > 2 else None
            return ("timetable", entry) if entry else ("timetable",)
        if keys and keys[0] in PART_OF and len(path) > 1:
            return (keys[0], self._entries.get(path[:2], ""), *keys[1:2])
        return tuple(keys[:3])

    def woven(self, lines: list[Line]) -> str:
        """`lines` with the comments put back. One whose line is gone joins the next that stays."""
        where = {a: n for n, (_, anchors) in reversed(list(enumerate(lines))) for a in anchors}
        above: dict[int, list[str]] = defaultdict(list)
        beside: dict[int, list[str]] = defaultdict(list)
        waiting: list[str] = []

        def line_of(path: Path) -> int | None:
            """The line of the key; if only the key is gone, that of its table."""
            anchor = self._anchor(path)
            least = min(len(anchor), 2 if anchor[0] in PART_OF else 1)
            shorter = (anchor[:n] for n in range(len(anchor), least - 1, -1))
            return next((where[anchor] for anchor in shorter if anchor in where), None)

        for path, comments, side in self._attached():
            place = line_of(path) if path and (comments or waiting) else None
            if place is None:
                waiting += comments
            elif side == "below":
                ends = (n for n in range(place + 1, len(lines)) if lines[n][1] or not lines[n][0])
                above[next(ends, len(lines))] += comments
            else:
                above[place] += waiting
                (beside if side == "beside" else above)[place] += comments
                waiting = []
        above[len(lines)] += waiting
        woven: list[str] = []
        for n, (text, _) in enumerate((*lines, ("", []))):
            *others, own = beside.get(n) or [""]
            indent = text[: len(text) - len(text.lstrip())]
            woven += (comment and indent + comment for comment in (*above.get(n, ()), *others))
            woven.append(f"{text}  {own}" if own else text)
        return re.sub("\n{3,}", "\n\n", "\n".join(woven)).strip() + "\n"

    def _attached(self) -> Iterator[tuple[Path, list[str], str]]:
        """Each run of comments and blank lines, with what it is above, beside or just below."""
        run: list[str] = []
        last, before = 0, Path()
        for number, group in groupby(self.marks, lambda mark: mark.line):
            first, *rest = group
            if number > last + 1 and (run or first.comment):
                run.append("")
                if before and run[0]:
                    yield before, run, "below"
                    run = [""]
            if first.path:
                yield first.path, run if any(run) else [], "above"
                before, run = first.path, []
                if rest and rest[-1].comment:
                    yield before, [rest[-1].comment], "beside"
            else:
                run.append(first.comment)
            last = number
        yield before if run and run[0] else (), run, "below"
