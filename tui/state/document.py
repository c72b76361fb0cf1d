"""The file behind the open school."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import sample_inputs
from core.formats import extension, read_school, school_bytes
from core.formats.faults import Caveat
from core.formats.files import write_atomically
from core.school import Remark, School


@dataclass
class Document:
    path: Path | None = None
    stamp: str = ""
    """A digest of the file as it was last read or written."""
    saved: School | None = None
    """The state that closing would not lose."""
    caveats: tuple[str, ...] = ()
    """What the reader assumed or skipped, and so what any verdict rests on."""

    @property
    def own(self) -> bool:
        """Whether Ctrl+S may write to it: not an imported file, and not a sample."""
        return self.path is not None and extension(self.path) == ".toml" and not self.sample

    @property
    def sample(self) -> bool:
        samples = Path(sample_inputs.__file__).resolve().parent
        return self.path is not None and samples in self.path.parents

    @property
    def changed_on_disk(self) -> bool:
        return self.path is not None and _stamp(self.path) not in (self.stamp, "")

    @property
    def folder(self) -> Path:
        """Where other files are sought and written: beside this one, unless it is a sample."""
        return Path.cwd() if self.path is None or self.sample else self.path.parent

    def stem(self, school: School) -> str:
        """How the names of files made from this school begin."""
        letters = "".join(c if c.isalnum() else " " for c in school.name.lower())
        return self.path.stem if self.path else "-".join(letters.split())[:60] or "folga"

    def rendered(self, school: School, path: Path) -> tuple[bytes, list[Remark]]:
        """What to write to `path`, and what that format leaves out. It may be slow."""
        warnings: list[Remark] = []
        # A changed TOML still has the comments; any other original would bring others' edits.
        original = self.path if extension(path) == ".toml" or not self.changed_on_disk else None
        return school_bytes(school, path, original=original, warnings=warnings), warnings

    def write(self, school: School, path: Path, data: bytes) -> None:
        """Only Folga's own format holds everything, so any other is a copy and saves nothing."""
        write_atomically(path, data)
        if extension(path) == ".toml":
            self.path, self.stamp, self.saved = path.resolve(), _stamp(path), school
            self.caveats = ()
        elif path.resolve() == self.path:
            self.stamp = _stamp(path)


class Opened(NamedTuple):
    document: Document
    school: School
    remarks: list[Remark]


def open_document(path: Path, columns: Mapping[str, str]) -> Opened:
    warnings: list[Remark] = []
    school = read_school(path, ignore_unsupported=True, warnings=warnings, columns=columns)
    caveats = tuple(remark.text for remark in warnings if isinstance(remark, Caveat))
    return Opened(Document(path.resolve(), _stamp(path), school, caveats), school, warnings)


def _stamp(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
