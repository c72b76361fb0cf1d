"""The user's comments, each tied to the entry or key that it stood beside."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import groupby

from core.errors import InputError
from core.formats.toml.outline import Mark, Path, outline
from core.formats.toml.reading import PART_OF, Reader
from core.formats.toml.schema import plain, singular

Anchor = tuple[str, ...]
"""A part of the school, then an entry's id and a key, as far as they apply."""
Line = tuple[str, list[Anchor]]
"""A line of the new text, and everything that it stands for."""


def entry_id(item: object) -> str:
    """What tells an entry from the others of its list, from one save to the next."""
    return getattr(item, "id", None) or repr(item)


class Comments:
    def __init__(self, text: str) -> None:
        self.text = text
        self.marks: list[Mark] = []
        with suppress(InputError):
            self.marks += outline(text)

    @cached_property
    def inline(self) -> set[str]:
        """The lists that were typed a line an entry, as `courses = [...]`."""
        keys = (mark.path[0] for mark in self.marks if len(mark.path) == 1)
        return {PART_OF[plain(str(key))] for key in keys if plain(str(key)) in PART_OF}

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
        return tuple(keys[:2])

    def woven(self, lines: list[Line]) -> Iterator[str]:
        """`lines` with the comments put back. One whose line is gone joins the next that stays."""
        where = {anchor: n for n, (_, anchors) in enumerate(lines) for anchor in anchors}
        above: dict[int, list[str]] = defaultdict(list)
        beside: dict[int, list[str]] = defaultdict(list)
        waiting: list[str] = []

        def line_of(path: Path) -> int | None:
            """The line of the key; if only the key is gone, that of its table."""
            anchor = self._anchor(path)
            return where.get(anchor, where.get(anchor[: 2 if anchor[0] in PART_OF else 1]))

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
        for n, (text, _) in enumerate(lines):
            *others, own = beside.get(n) or [""]
            indent = text[: len(text) - len(text.lstrip())]
            yield from (comment and indent + comment for comment in (*above.get(n, ()), *others))
            yield f"{text}  {own}" if own else text
        yield from above.get(len(lines), ())
        yield from "\n".join(["", *waiting]).rstrip().split("\n") if any(waiting) else ()

    def _attached(self) -> Iterator[tuple[Path, list[str], str]]:
        """Each run of comments, with the path that it is above, beside or just below."""
        run: list[str] = []
        last, before, touching = 0, Path(), False
        for number, group in groupby(self.marks, lambda mark: mark.line):
            marks = list(group)
            if run and number > last + 1:
                if touching:
                    yield before, run, "below"
                run, touching = [] if touching else [*run, ""], False
            if marks[0].path:
                yield marks[0].path, run, "above"
                before, run = marks[0].path, []
                if marks[-1].comment:
                    yield before, [marks[-1].comment], "beside"
            else:
                touching = touching if run else bool(before) and number == last + 1
                run.append(marks[0].comment)
            last = number
        if run:
            yield before if touching else (), run, "below"
