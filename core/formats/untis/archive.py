"""The GPU files of a folder or a zip. A folder is packed, so that every reader is given bytes."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from core.formats.faults import refusal
from core.formats.files import MOST_BYTES, read_bytes, too_large
from core.i18n import tr
from core.text import quoted

_NAME = re.compile(r"(?i)(?!\.).*GPU(\d{3})(?!\d).*\.(txt|dif)|GPU(\d{3})\.csv")


def file_name(number: int) -> str:
    return f"GPU{number:03}.TXT"


def _number_of(name: str) -> int | None:
    found = _NAME.fullmatch(re.split(r"[/\\]", name)[-1])
    return int(found[1] or found[3]) if found else None


def files_in(folder: Path) -> list[Path]:
    try:
        return sorted(path for path in folder.iterdir() if _number_of(path.name) is not None)
    except OSError:
        return []


def pack_files(paths: Iterable[Path]) -> bytes:
    files: dict[str, bytes] = {}
    for path in paths:
        files[path.name] = read_bytes(path)
        if sum(map(len, files.values())) > MOST_BYTES:
            raise refusal(too_large(MOST_BYTES))
    if not files:
        raise refusal(tr("This is a folder, and no Untis file such as GPU002.TXT is in it."))
    return pack(files)


def pack(files: Mapping[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name.encode(errors="replace").decode()), content)
    return data.getvalue()


def unpack(data: bytes) -> dict[int, bytes]:
    """Each GPU file by its number, from any folder of the zip."""
    if not data:
        raise refusal(tr("The file is empty."))
    files: dict[int, bytes] = {}
    names: dict[int, str] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for entry in archive.infolist():
                if (number := _number_of(entry.filename)) is None:
                    continue
                if number in names:
                    cause = tr(
                        "{first} and {second} are the same table. Keep one export in one place.",
                        first=quoted(names[number]),
                        second=quoted(entry.filename),
                    )
                    raise refusal(cause)
                left = MOST_BYTES - sum(map(len, files.values()))
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError  # Other methods unpack without any bound.
                with archive.open(entry) as file:
                    names[number], files[number] = entry.filename, file.read(left + 1)
                if len(files[number]) > left:
                    raise refusal(too_large(MOST_BYTES), entry.filename)
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, RuntimeError):
        cause = tr("This zip is damaged, cut off or locked. Unpack it, and open the folder.")
        raise refusal(cause) from None
    if not files:
        raise refusal(tr("No Untis file such as GPU002.TXT is in this zip."))
    return files
