"""The one translation layer. English is the source; catalogues are `locale/<language>/*.po`."""

import locale
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "pt-BR")
_language = "en"


def language() -> str:
    return _language


def set_language(name: str) -> None:
    """Choose the language of every sentence made from now on, in this process."""
    global _language
    if name not in LANGUAGES:
        raise ValueError(f"language must be one of {', '.join(LANGUAGES)}, not {name!r}")
    _language = name


def system_language() -> str:
    names = (os.environ.get(key) for key in ("LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"))
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "pt-BR" if name.lower().startswith(("pt", "portuguese")) else "en"


def tr(message: str, /, **values: object) -> str:
    """Translate `message` and fill in its `{placeholders}`. Values are never parsed."""
    text = _catalogue(_language).get(message, (message,))[0]
    return text.format(**values) if values else text


def trn(singular: str, plural: str, n: int, /, **values: object) -> str:
    """As `tr`, in the form that `n` needs; `{n}` is filled in too."""
    forms = _catalogue(_language).get(f"{singular}\0", (singular, plural))
    return forms[n != 1].format(n=n, **values)


def later(message: str) -> str:
    """Mark a message for the catalogue where it is defined; `tr` it where it is shown."""
    return message


def later_n(singular: str, plural: str) -> tuple[str, str]:
    """As `later`, for the two forms that `trn` takes."""
    return singular, plural


def and_list(names: Iterable[str], most: int = 0) -> str:
    """`a, b and c`; past `most` names, `a, b and 7 others`."""
    items = list(names)
    if most and len(items) > most:
        rest = len(items) - most + 1
        items[most - 1 :] = [trn("{n} other", "{n} others", rest)]
    if len(items) < 2:
        return "".join(items)
    return tr("{first} and {last}", first=", ".join(items[:-1]), last=items[-1])


def or_list(names: Iterable[str]) -> str:
    items = list(names)
    if len(items) < 2:
        return "".join(items)
    return tr("{first} or {last}", first=", ".join(items[:-1]), last=items[-1])


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


@cache
def _catalogue(name: str) -> dict[str, tuple[str, ...]]:
    if name == "en":
        return {}
    import polib

    messages: dict[str, tuple[str, ...]] = {}
    for path in sorted((Path(__file__).parent / "locale" / name.replace("-", "_")).glob("*.po")):
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries():
            if entry.msgid_plural:
                messages[f"{entry.msgid}\0"] = tuple(entry.msgstr_plural.values())
            else:
                messages[entry.msgid] = (entry.msgstr,)
    return messages
