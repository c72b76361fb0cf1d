"""The text of a .fet file: written afresh, or the original's with only what changed replaced."""

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from xml.etree.ElementTree import Element

from core.formats.fet.entries import escaped, flat, same_tag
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
    text = xml_text(data)
    spans = dict(zip(original.iter(), _spans(text), strict=True))
    edits: list[tuple[int, int, str]] = []
    step = "\t" if "\n\t" in text else "  "

    def margin(element: Element) -> str:
        start = spans[element][0]
        lead = text[text.rfind("\n", 0, start) + 1 : start]
        return lead if lead.isspace() else ""

    def swap(old: Element, new: Element) -> None:
        edits.append((*spans[old], _block(new, margin(old), step).lstrip()))

    def change(old: Element, was: Element, new: Element) -> None:
        if flat(was) == flat(new):
            return
        twins = _twins(old, was)
        if not (len(old) and len(new) and old.tag == new.tag and twins is not None):
            swap(old, new)
            return
        for first, last, start, stop in _differences(was, new):
            olds, news = twins[first:last], new[start:stop]
            for twin, child, other in zip(olds, was[first:last], news, strict=False):
                if twin is None:
                    news.append(other)
                else:
                    change(twin, child, other)
            for twin in olds[stop - start :]:
                if twin is not None:
                    begin, end = spans[twin]
                    edits.append((len(text[:begin].rstrip()), end, ""))
            earlier = [twin for twin in twins[:last] if twin is not None]
            anchor = earlier[-1] if earlier else old[0]
            at = spans[anchor][bool(earlier)]
            for other in news[min(last - first, stop - start) :]:
                block = _block(other, margin(anchor), step)
                edits.append(
                    (at, at, f"\n{block}" if earlier else f"{block.lstrip()}\n{margin(anchor)}")
                )

    change(original, before, after)
    pieces, done = [], 0
    for start, end, new_text in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[done:start], new_text]
        done = end
    result = re.sub(r"\A\s*<\?xml[^>]*>", _DECLARATION, "".join((*pieces, text[done:])))
    mark = "\ufeff" if data.startswith("\ufeff".encode()) else ""
    return _encoded(mark + (result.replace("\n", "\r\n") if b"\r\n" in data[:200] else result))


def _spans(text: str) -> list[Span]:
    """Where each element of a well-formed document begins and ends, in document order."""
    spans: list[Span] = []
    unclosed = []
    for found in _MARKUP.finditer(text):
        if found[1]:
            index = unclosed.pop()
            spans[index] = spans[index][0], found.end()
        elif found[1] is not None:
            if not found[2]:
                unclosed.append(len(spans))
            spans.append(found.span())
    return spans


def _twins(old: Element, was: Element) -> list[Element | None] | None:
    """For each child of `was`, the original's child that it stands for: the nth of that name.

    None if the two cannot be lined up, because the original has more of some name.
    """
    by_tag: dict[str, list[Element]] = {}
    for child in reversed(old):
        by_tag.setdefault(same_tag(child.tag), []).append(child)
    twins = [(by_tag.get(same_tag(child.tag)) or [None]).pop() for child in was]
    if any(by_tag.get(same_tag(child.tag)) for child in was):
        return None
    return twins


def _differences(was: Element, new: Element) -> Iterator[tuple[int, int, int, int]]:
    matcher = SequenceMatcher(None, list(map(flat, was)), list(map(flat, new)), autojunk=False)
    return (opcode[1:] for opcode in matcher.get_opcodes() if opcode[0] != "equal")
