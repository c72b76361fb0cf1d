"""Files as people save them: bounded reading, any usual encoding, and atomic writing."""

import codecs
import errno
import os
import re
import stat
from contextlib import suppress
from pathlib import Path

from core.errors import Fault, InputError
from core.formats.faults import line, refusal
from core.i18n import later, tr

MOST_BYTES = 32 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(
    rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}"
)
# What accents from DOS or an old Mac, and words in other alphabets, look like in Windows-1252.
_OTHER_CODE_PAGE = re.compile(
    rb"[A-Za-z][\x82-\x84\x86-\x89\x8b]|[a-z][\x8e\xa1\xa2]|[\xc0-\xff]{5}"
)
_OTHER_ALPHABETS = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256"]
_NOT_ASCII = bytes(range(128, 256))
_CAUSES = {
    errno.ENOENT: later("There is no such file or folder."),
    errno.EISDIR: later("This is a folder, not a file."),
    errno.EACCES: later("Permission is denied, or another program has the file open."),
    errno.ENOSPC: later("The disk is full."),
}


def read_bytes(path: Path | str) -> bytes:
    try:
        mode = Path(path).stat().st_mode
        if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
            raise InputError(Fault(tr("This is not an ordinary file."), str(path)))
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise _failure(error, path) from None
    if len(data) > MOST_BYTES:
        raise InputError(Fault(too_large(MOST_BYTES), str(path)))
    return data


def too_large(most: int) -> str:
    return tr("The file holds more than {n} MB, which is the limit.", n=most // 2**20)


def decode(data: bytes, declared: str = "") -> str:
    """The text, with every line ending as `\\n`. `declared` is tried if it is not Unicode."""
    if data.startswith(b"PK\x03\x04"):
        raise refusal(tr("This is an archive or a workbook, not text. Should it end in .xlsx?"))
    encoding = _encoding(data, declared)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        cause = tr(
            "This is not valid {encoding} text: the file is damaged, cut off or mixes encodings. "
            "Save it again as UTF-8.",
            encoding=encoding.upper(),
        )
        raise refusal(cause, line(data.count(b"\n", 0, error.start) + 1)) from None
    # Ctrl+Z ends a file from DOS, and two files that were joined keep both marks.
    text = re.sub("\r\r?\n?", "\n", text).replace("\n\ufeff", "\n").lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        place = line(text.count("\n", 0, text.index("\0")) + 1)
        raise refusal(tr("This is not a text file."), place)
    if not text.strip():
        raise refusal(tr("The file is empty."))
    return text


def _encoding(data: bytes, declared: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8"
    if re.fullmatch(r"(?i)(iso-?8859-|windows-|cp|koi8-)\w+", declared):
        with suppress(LookupError):
            name = codecs.lookup(declared).name
            return "windows-1252" if name == "iso8859-1" else name
    # Read as Windows-1252, UTF-8 with a damaged byte would give every other accent wrongly.
    rest, letters = _UTF8_LETTER.subn(b"", data[: 2**20])
    strays = len(rest) - len(rest.translate(None, _NOT_ASCII))
    if letters and 4 * letters >= strays:
        return "utf-8"
    if not (odd_word := _OTHER_CODE_PAGE.search(data)):
        return "windows-1252"
    if page := _other_alphabet(data):
        return page
    cause = tr("This text is neither Unicode nor Windows-1252. Save it again as UTF-8.")
    raise refusal(cause, line(data.count(b"\n", 0, odd_word.start()) + 1))


def _other_alphabet(data: bytes) -> str:
    """Only whole words are shown to the library: on names with a few accents it guesses wrongly."""
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"(?<![A-Za-z])[\x80-\xff]{3,}", data[: 2**16]))
    best = from_bytes(words, cp_isolation=_OTHER_ALPHABETS).best()
    return best.encoding if best and best.coherence else ""


def write_atomically(path: Path | str, data: bytes) -> None:
    """Whenever the process is killed, `path` holds either what it held before or all of `data`."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".folga-{os.urandom(6).hex()}.tmp"
    try:
        if target.exists() and not (target.is_file() or target.is_dir()):
            raise InputError(Fault(tr("This is not an ordinary file."), str(path)))
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "")
        with draft.open("xb") as file:
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        raise _failure(error, path) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _failure(error: OSError, path: Path | str) -> InputError:
    cause = _CAUSES.get(error.errno or 0)
    return InputError(Fault(tr(cause) if cause else error.strerror or str(error), str(path)))
