"""Text in a cell stays text: never a formula or a terminal command, and it reads back the same."""

import re
from collections.abc import Iterable, Sequence

_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]")  # noqa: RUF001
# A semicolon starts a new cell for a spreadsheet that is set to Portuguese.
_UNSAFE = re.compile(
    "[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]"
    r'|[;\n](?=[\s"]*[=+\-@])|_(?=x[0-9A-Fa-f]{4}_)'
)
_ESCAPE = re.compile(r"\\([\\+]|u(?![dD][89a-fA-F])[0-9a-fA-F]{4})")
_EXACT = re.compile(r"(?<!\\)(?:\\\\)*\\u[0-9a-fA-F]{4}")
_NAME = re.compile(r"(?:\\.|[^+])+", re.DOTALL)


def escape(text: str) -> str:
    """Control characters become `\\u001b`. A backslash is doubled only where it must be."""
    text = re.sub(r"\\(?=[^\w ]|_|u[0-9a-fA-F]{4}|\Z)", r"\\\\", text)
    return re.sub(r"\s", coded, text) if text.isspace() else _UNSAFE.sub(coded, text)


def coded(found: re.Match[str]) -> str:
    return f"\\u{ord(found[0]):04x}"


def unescape(text: str) -> str:
    return _ESCAPE.sub(lambda m: chr(int(m[1][1:], 16)) if len(m[1]) > 1 else m[1], text)


def is_exact(text: str) -> bool:
    """Whether it holds a character by its code, which keeps a name as it is written."""
    return bool(_EXACT.search(text))


def join_names(names: Iterable[str]) -> str:
    return "+".join(escape(name).replace("+", "\\+") for name in names)


def split_names(text: str) -> list[str]:
    """The names between plus signs, still escaped."""
    return [name for name in _NAME.findall(text) if name.strip()]


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_text(rows: Iterable[Sequence[str | int]]) -> str:
    """Escaped cells as CSV. An apostrophe goes before whatever would start a formula."""

    def field(cell: str) -> str:
        cell = f"'{cell}" if _FORMULA.match(cell) else cell
        return '"' + cell.replace('"', '""') + '"' if re.search('[",;\n]', cell) else cell

    return "".join(",".join(field(str(cell)) for cell in row) + "\n" for row in rows)
