"""Type for the PDF: Roboto, then whichever of the system's fonts has the character."""

import os
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.resources import files
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import ShapedStr, TTFError, TTFont, shapeStr

_FOLDERS = (
    "/usr/share/fonts",
    "/usr/local/share/fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "~/Library/Fonts",
    "~/AppData/Local/Microsoft/Windows/Fonts",
    "/System/Library/Fonts",
    "/Library/Fonts",
    f"{os.environ.get('WINDIR', 'C:/Windows')}/Fonts",
)
_SYSTEM_FONTS = (
    "dejavusans.ttf",
    "arial.ttf",
    "segoeui.ttf",
    "seguisym.ttf",
    "arial unicode.ttf",
    "nirmala.ttf",
    "msyh.ttc",
    "malgun.ttf",
    "wqy-microhei.ttc",
    "droidsansfallbackfull.ttf",
)
# Fonts that a PDF may name without holding them, and an encoding that tells what each one has.
_VIEWERS_FONTS = {
    "STSong-Light": "gb2312",
    "HeiseiKakuGo-W5": "shift_jis",
    "HYGothic-Medium": "euc-kr",
}
# The letters of South and South-East Asia join and change places, as HarfBuzz works out.
_NEEDS_SHAPING = re.compile("[\u0900-\u109f\u1780-\u17ff]")
_EAST_ASIAN = ("CJK", "HANGUL", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH")
_IN_DEJAVU = ("LATIN", "GREEK", "CYRILLIC", "COMBINING", "MODIFIER")
_TWO_WORD_SCRIPTS = {"CANADIAN": "Canadian Aboriginal", "OL": "Ol Chiki", "MEETEI": "Meetei Mayek"}
_FIRST_EMOJI = "\U0001f000"
_RTL = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT = re.compile(f"[{_RTL}](?:[{_RTL}\\W\\d]*[{_RTL}])?(?: ?\\d+)?")
_MIRRORED = str.maketrans("()[]<>", ")(][><")
_UNSHOWN = "?"


class Fonts:
    """Measures and splits text, and remembers which characters it could not vouch for."""

    def __init__(self) -> None:
        self.missing: set[str] = set()
        self.not_embedded: set[str] = set()
        self._widths: dict[tuple[str, bool], float] = {}

    def width(self, text: str, strong: bool) -> float:
        """At a size of one point."""
        if (text, strong) not in self._widths:
            runs = self.runs(text, strong)
            self._widths[text, strong] = sum(_width(*run) for run in runs)
        return self._widths[text, strong]

    def runs(self, text: str, strong: bool) -> list[tuple[str, str]]:
        """The text from left to right, as (font, characters)."""
        main = _roboto(strong)
        if text.isascii():
            return [(main.fontName, text)]
        letters = (self._letter(main, letter) for letter in _as_drawn(text))
        runs = ((f, "".join(c for _, c in run)) for f, run in groupby(letters, lambda x: x[0]))
        return [(f, shapeStr(run, f, 10) if _NEEDS_SHAPING.search(run) else run) for f, run in runs]

    def _letter(self, main: TTFont, letter: str) -> tuple[str, str]:
        font = main.fontName if _has(main, letter) else _fallback(letter)
        if font is None and unicodedata.category(letter) == "Cf":
            return main.fontName, ""
        if font is None:
            self.missing.add(letter)
            return main.fontName, _UNSHOWN
        if font in _VIEWERS_FONTS:
            self.not_embedded.add(letter)
        return font, letter


def font_to_install(letter: str) -> str:
    """A free font that has the character. Noto has one for each script, named after it."""
    script = re.split("[ -]", unicodedata.name(letter, "CJK"))[0]
    if script in _EAST_ASIAN:
        return "WenQuanYi Micro Hei"
    if letter >= _FIRST_EMOJI or unicodedata.east_asian_width(letter) == "W":
        return "Noto Emoji"
    if script in _IN_DEJAVU or "\u2000" <= letter < "\u2c00":
        return "DejaVu Sans"
    return f"Noto Sans {_TWO_WORD_SCRIPTS.get(script, script.title())}"


def _width(font: str, text: str) -> float:
    if isinstance(text, ShapedStr):
        return float(sum(glyph.x_advance for glyph in vars(text)["__shapeData__"]) / 1000)
    return pdfmetrics.stringWidth(text, font, 1)


def _as_drawn(text: str) -> str:
    """Accents composed, Arabic letters joined, and right-to-left stretches turned round."""
    text = unicodedata.normalize("NFC", text)
    if not _RIGHT_TO_LEFT.search(text):
        return text

    def turned(found: re.Match[str]) -> str:
        return "".join(re.findall(r"\d+|.", found[0].translate(_MIRRORED))[::-1])

    return _RIGHT_TO_LEFT.sub(turned, _joiner()(text))


@cache
def _joiner() -> Callable[[str], str]:
    from arabic_reshaper import ArabicReshaper

    # Vowel marks are kept, and few fonts have this one ligature.
    options = {
        "delete_harakat": False,
        "shift_harakat_position": True,
        "ARABIC LIGATURE ALLAH": False,
    }
    join: Callable[[str], str] = ArabicReshaper(options).reshape
    return join


def _has(font: TTFont, letter: str) -> bool:
    return bool(font.face.charToGlyph.get(ord(letter)))


@cache
def _roboto(strong: bool) -> TTFont:
    weight = "Bold" if strong else "Regular"
    font = _load(Path(str(files("font_roboto") / "files" / f"Roboto-{weight}.ttf")))
    assert font is not None
    return font


@cache
def _load(path: Path) -> TTFont | None:
    try:
        font = TTFont("Folga-" + re.sub(r"\W", "", path.stem), str(path))
    except (TTFError, OSError):  # Also a font whose licence forbids embedding it.
        return None
    pdfmetrics.registerFont(font)
    return font


@cache
def _installed() -> dict[str, Path]:
    found = {}
    for folder in _FOLDERS:
        with suppress(OSError, RuntimeError):
            for path in Path(folder).expanduser().rglob("*.[tT][tT][fFcC]"):
                found[path.name.lower()] = path
    return found


@cache
def _fallback(letter: str) -> str | None:
    family = font_to_install(letter).replace(" ", "").lower()
    own = re.compile(rf"{family}(-regular|-variablefont.*|\[.*)?\.ttf")
    names = (*filter(own.fullmatch, _installed()), *_SYSTEM_FONTS)
    for font in (_load(_installed()[name]) for name in names if name in _installed()):
        if font and _has(font, letter):
            return font.fontName
    for name, encoding in _VIEWERS_FONTS.items():
        if letter >= "\u3000" and letter.encode(encoding, "ignore"):
            if name not in pdfmetrics.getRegisteredFontNames():
                pdfmetrics.registerFont(UnicodeCIDFont(name))
            return name
    return None
