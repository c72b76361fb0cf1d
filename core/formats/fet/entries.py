"""One element of a .fet file, read child by child. What nobody asks for is kept for writing."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from core.check.validate import twice
from core.errors import InputError
from core.formats.faults import refusal
from core.formats.names import number
from core.formats.xml_input import parse_xml, place
from core.i18n import tr
from core.school import Extras, School
from core.text import quoted

SHORT = {
    "Teacher_Name": "Teacher",
    "Students_Name": "Students",
    "Subject_Name": "Subject",
    "Activity_Tag_Name": "Activity_Tag",
    "Preferred_Day": "Day",
    "Preferred_Starting_Day": "Day",
    "Selected_Day": "Day",
    "Preferred_Hour": "Hour",
    "Preferred_Starting_Hour": "Hour",
    "Selected_Hour": "Hour",
}
"""What FET 7 calls the children of constraints. Other programs mix the two spellings."""
_SAME = SHORT | {"Number_Of_Students": "Number_of_Students"}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;", "\r": "&#13;"}
)
_REST = "fet_rest"


def same_tag(tag: str) -> str:
    return _SAME.get(tag, tag)


class Entry:
    def __init__(self, element: Element) -> None:
        self.element = element
        self._children: dict[str, list[Element]] = {}
        self._taken: set[str] = set()
        self._kept: set[str] = set()
        for child in element:
            self._children.setdefault(_SAME.get(child.tag, child.tag), []).append(child)

    @classmethod
    def kept_in(cls, extras: Extras, key: str = _REST) -> "Entry":
        text = dict(extras).get(key)
        return cls(parse_xml(f"<kept>{text}</kept>".encode()) if text else Element("kept"))

    def take(self, tag: str) -> list[Element]:
        self._taken.add(tag := _SAME.get(tag, tag))
        return self._children.get(tag, [])

    def keep(self, *tags: str) -> None:
        """Put these children into `extras`, although they have been read."""
        self._kept |= {same_tag(tag) for tag in tags}

    def entries(self, tag: str) -> list["Entry"]:
        return list(map(Entry, self.take(tag)))

    def within(self, tag: str) -> "Entry":
        """The one child of this name; an empty one if there is none."""
        found = self.take(tag)
        return Entry(_only(found, tag) if found else Element(tag))

    def texts(self, tag: str) -> tuple[str, ...]:
        return tuple({child.text or "": None for child in self.take(tag)})

    def text(self, tag: str, default: str | None = None) -> str:
        if found := self.take(tag):
            return _only(found, tag).text or ""
        if default is None:
            raise self.fault(tr("{element} lacks its {name}.", element=self.element.tag, name=tag))
        return default

    def number(self, tag: str, default: int | None = None) -> int:
        text = self.text(tag, None if default is None else "")
        if text.isascii() and text.isdigit() and len(text) < 9:
            return int(text)
        try:
            return number(text) if text.strip() or default is None else default
        except InputError as error:
            raise self.fault(f"{tag}: {error}", tag) from None

    def flag(self, tag: str, default: bool) -> bool:
        text = self.text(tag, "").strip()
        if text and text.lower() not in _FLAGS:
            cause = tr("{name} must be true or false, not {text}.", name=tag, text=quoted(text))
            raise self.fault(cause, tag)
        return _FLAGS.get(text.lower(), default)

    def fault(self, cause: str, tag: str = "") -> InputError:
        children = self._children.get(same_tag(tag)) or [self.element]
        return refusal(cause, place(children[0]))

    def unread(self) -> list[Element]:
        """The children that were not asked for, but for empty ones."""
        return self._without(self._taken)

    def _without(self, tags: set[str]) -> list[Element]:
        if tags.issuperset(self._children):
            return []
        left = (child for child in self.element if same_tag(child.tag) not in tags)
        return [child for child in left if len(child) or child.text]

    def extras(self) -> Extras:
        left = self._without(self._taken - self._kept)
        return ((_REST, "".join(map(flat, left))),) if left else ()


def _only(found: list[Element], tag: str) -> Element:
    """A child may be repeated, but not with another content."""
    if len(found) > 1 and len(set(map(flat, found))) > 1:
        raise refusal(twice(tag), place(found[1]))
    return found[0]


def node(tag: str, content: str | int | Iterable[Element] = "") -> Element:
    element = Element(tag)
    if isinstance(content, str | int):
        element.text = str(content).lower() if isinstance(content, bool) else str(content)
    else:
        element.extend(content)
    return element


def leaves(tag: str, texts: Iterable[str]) -> list[Element]:
    return [node(tag, text) for text in texts]


def counted(count: str, children: Iterable[Element]) -> list[Element]:
    """A list as FET writes it: its length, then its items."""
    items = list(children)
    return [node(count, len(items)), *items]


def flat(element: Element) -> str:
    """The element as XML on one line. Equal elements give equal text, however they are laid out."""
    inner = "".join(map(flat, element)) if len(element) else escaped(element.text or "")
    return f"<{element.tag}>{inner}</{element.tag}>"


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def version_of(text: str) -> tuple[int, ...]:
    parts = text.partition("-")[0].split(".")[:2]
    return tuple(int(part) for part in parts if part.isdecimal() and len(part) < 5)


def fet_version(school: School) -> tuple[int, ...]:
    """The version of the file that the school came from; empty if it is not from FET."""
    return version_of(dict(school.extras).get("fet_version", ""))
