"""The one XML parser: any usual encoding, line numbers, no entities, and bounded size."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar
from xml.etree import ElementTree
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from core.errors import InputError
from core.formats.faults import line, refusal
from core.formats.files import decode
from core.i18n import tr
from core.text import quoted

T = TypeVar("T")
MOST_DEPTH = 40
MOST_ELEMENTS = 1_000_000
MOST_ATTRIBUTES = 1_000_000

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_COMMENT = re.compile(rb"<!--.*?(?:-->|$)", re.DOTALL)
_CUT_OFF = {
    expat.errors.codes[message]
    for message in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


class Element(ElementTree.Element):
    __slots__ = ("line",)
    line: int


def place(element: ElementTree.Element) -> str:
    """`line 12`, for an element that `parse_xml` made."""
    return line(element.line) if isinstance(element, Element) else ""


def lacking(element: ElementTree.Element, part: str) -> InputError:
    cause = tr("{element} has no {part}.", element=quoted(element.tag), part=quoted(part))
    return refusal(cause, place(element))


def dangling(element: ElementTree.Element, what: str, name: str) -> InputError:
    """The element refers to something that the file does not define."""
    cause = tr("There is no {element} {name}.", element=what, name=quoted(name))
    return refusal(cause, place(element))


def declared_encoding(data: bytes) -> str:
    declared = _DECLARED.match(data[:200])
    return declared[1].decode() if declared else ""


def xml_text(data: bytes) -> str:
    return decode(data, declared_encoding(data))


def root_name(data: bytes) -> str:
    """The first element's name, found without parsing; nothing, if that cannot tell."""
    start = _COMMENT.sub(b"", data[:100_000].replace(b"\0", b""))
    found = re.search(rb"<([A-Za-z]\w*)", start)
    return found[1].decode() if found else ""


def read_xml(data: bytes, root: str, make: Callable[[ElementTree.Element], T]) -> T:
    """What `make` makes of the document. Keeping lines takes four times as long and only a fault
    needs them, so `make` is first tried without, and run again if it refuses."""
    text = xml_text(data).lstrip()
    small = text.count("<") < MOST_ELEMENTS and text.count("=") < MOST_ATTRIBUTES
    if small and "<!DOCTYPE" not in text and "xmlns" not in text:  # No DOCTYPE, so no entities.
        with suppress(ElementTree.ParseError, InputError):
            level = [found := ElementTree.fromstring(text)]
            for _ in range(MOST_DEPTH):
                level = [child for element in level for child in element]
            if found.tag == root and not level:
                return make(found)
    return make(parse_xml(data, root))


def parse_xml(data: bytes, *roots: str, encoding: str = "") -> ElementTree.Element:
    """The document's root, which must be one of `roots` if any are given."""
    whole = decode(data, encoding or declared_encoding(data))
    text = whole.lstrip()
    skipped = whole.count("\n", 0, len(whole) - len(text))
    if not text.startswith("<"):
        raise refusal(tr("This is not an XML file."), line(skipped + 1))
    if text.count("<") - text.count("</") > MOST_ELEMENTS or text.count("=") > MOST_ATTRIBUTES:
        raise refusal(tr("The file has more than {n} elements or attributes.", n=MOST_ELEMENTS))
    builder = ElementTree.TreeBuilder(element_factory=Element)
    defused = DefusedXMLParser(target=builder)
    parser: expat.XMLParserType = defused.parser
    depth = 0

    def here(cause: str) -> InputError:
        return refusal(cause, line(parser.CurrentLineNumber + skipped))

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if "}" in tag:  # Namespaces tell nothing apart in any format that Folga reads.
            tag = tag.rpartition("}")[2]
            attributes = {key.replace("}", ":"): value for key, value in attributes.items()}
        if not depth and roots and tag not in roots:
            message = tr(
                "The file starts with the element {found}, not with {wanted}.",
                found=quoted(tag),
                wanted=quoted(roots[0]),
            )
            raise here(message)
        depth += 1
        if depth > MOST_DEPTH:
            raise here(tr("This is nested more than {n} levels deep.", n=MOST_DEPTH))
        builder.start(tag, attributes).line = parser.CurrentLineNumber + skipped  # type: ignore[attr-defined]

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition("}")[2])

    def forbid(*_: object) -> None:
        raise DefusedXmlException

    # These handlers keep line numbers, which ElementTree's own do not.
    parser.ordered_attributes = False
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.SkippedEntityHandler = parser.AttlistDeclHandler = forbid
    try:
        parser.Parse(text, True)
    except DefusedXmlException:
        raise here(tr("XML entities and document type definitions are not allowed.")) from None
    except expat.ExpatError as error:
        cause = tr("This is not well-formed XML ({detail}).", detail=expat.ErrorString(error.code))
        if error.code in _CUT_OFF:
            cause = tr("The file is cut off.")
        raise refusal(cause, line(error.lineno + skipped)) from None
    return builder.close()
