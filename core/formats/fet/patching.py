"""The text of a .fet file: written afresh, or the original's with only what changed replaced."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest
from xml.etree.ElementTree import Element

from core.formats.fet.entries import escaped, flat, same_tag
from core.formats.fet.forms import LISTS
from core.formats.xml_input import xml_text

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_MARKUP = re.compile(
    r"""<!--.*?-->|<!\[CDATA\[.*?]]>|<[?!].*?>|<(/?)(?:[^>"']|"[^"]*"|'[^']*')*?(/?)>""", re.DOTALL
)
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
Span = tuple[int, int]


def serialised(root: Element) -> bytes:
    body = "\n".join(_block(child, "\t", "\t") for child in root)
    version = escaped(root.get("version", ""))
    return _encoded(f'{_DECLARATION}\n<fet version="{version}">\n{body}\n</fet>\n')


def _encoded(text: str) -> bytes:
    return _UNWRITABLE.sub("\ufffd", text).encode()


def _block(element: Element, margin: str, step: str) -> str:
    if not len(element):
        return margin + flat(element)
    inner = "".join(f"{_block(child, margin + step, step)}\n" for child in element)
    return f"{margin}<{element.tag}>\n{inner}{margin}</{element.tag}>"


def patched(data: bytes, original: Element, before: Element, after: Element) -> bytes:
    """`data`, which parses to `original`, with the changes that lead from `before` to `after`.

    `before` is how Folga would write the original. Comparing with it, not with the original itself,
    tells real changes from other spellings of the same thing.
    """
    if before.get("version") != after.get("version") or not _counterparts(original, before, after):
        return serialised(after)
    patch = _Patch(xml_text(data), original)
    patch.change(original, before, after)
    text = re.sub(r"\A\s*<\?xml[^>]*>", _DECLARATION, patch.result())
    mark = "\ufeff" if data.startswith("\ufeff".encode()) else ""
    return _encoded(mark + (text.replace("\n", "\r\n") if b"\r\n" in data[:200] else text))


class _Patch:
    def __init__(self, text: str, root: Element) -> None:
        self._text = text
        self._spans = dict(zip(root.iter(), _spans(text), strict=True))
        self._step = "\t" if "\n\t" in text else "  "
        self._edits: list[tuple[int, int, str]] = []

    def change(self, old: Element, was: Element, new: Element) -> None:
        """Turn `old` into `new`. Folga would write `old` as `was`."""
        counterparts = _counterparts(old, was, new)
        if counterparts is None:
            self._edits.append((*self._spans[old], self._block(new, old).lstrip()))
            return
        for first, last, start, stop in _differences(was, new):
            added = []
            for index, other in zip_longest(range(first, last), new[start:stop]):
                counterpart = None if index is None else counterparts[index]
                if counterpart is None:
                    added += [] if other is None else [other]
                elif other is None:
                    self._remove(counterpart)
                else:
                    self.change(counterpart, was[index], other)
            self._insert(added, [each for each in counterparts[:last] if each is not None], old)

    def _remove(self, element: Element) -> None:
        start, end = self._spans[element]
        while self._text[start - 1].isspace():
            start -= 1
        self._edits.append((start, end, ""))

    def _insert(self, elements: list[Element], earlier: list[Element], parent: Element) -> None:
        neighbour = earlier[-1] if earlier else parent[0]
        inside = self._text.index(">", self._spans[parent][0]) + 1
        after = self._spans[neighbour][1] if earlier else inside
        self._edits += ((after, after, "\n" + self._block(new, neighbour)) for new in elements)

    def _block(self, element: Element, like: Element) -> str:
        start = self._spans[like][0]
        lead = self._text[max(0, start - 80) : start].rpartition("\n")[2]
        return _block(element, lead if lead.isspace() else "", self._step)

    def result(self) -> str:
        pieces, done = [], 0
        for start, end, text in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [self._text[done:start], text]
            done = end
        return "".join((*pieces, self._text[done:]))


def _spans(text: str) -> list[Span]:
    """Where each element of a well-formed document begins and ends, in document order."""
    spans: list[Span] = []
    unclosed: list[int] = []
    for found in _MARKUP.finditer(text):
        if found[1]:
            index = unclosed.pop()
            spans[index] = spans[index][0], found.end()
        elif found[1] is not None:
            if not found[2]:
                unclosed.append(len(spans))
            spans.append(found.span())
    return spans


def _counterparts(old: Element, was: Element, new: Element) -> list[Element | None] | None:
    """For each child of `was`, the child of `old` that it stands for, if the file has one.

    None if `old` cannot be mended child by child.
    """
    if not (len(old) and len(new) and same_tag(old.tag) == same_tag(new.tag)):
        return None
    if old.tag in LISTS.values():
        return [*old, *[None] * (len(was) - len(old))]
    by_tag = defaultdict(list)
    for child in reversed(old):
        by_tag[same_tag(child.tag)].append(child)
    found = [own.pop() if (own := by_tag[same_tag(child.tag)]) else None for child in was]
    return None if any(by_tag[same_tag(child.tag)] for child in (*was, *new)) else found


def _differences(was: Element, new: Element) -> Iterator[tuple[int, int, int, int]]:
    matcher = SequenceMatcher(None, list(map(flat, was)), list(map(flat, new)), autojunk=False)
    return (opcode[1:] for opcode in matcher.get_opcodes() if opcode[0] != "equal")
