"""What the UI remembers between runs. Losing it loses no work, so its failures are silent."""

import contextlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from platformdirs import user_state_path

from core.errors import InputError
from core.formats.files import write_atomically
from core.i18n import LANGUAGES

_MOST_RECENT = 6
UNREADABLE = (OSError, ValueError, KeyError, TypeError, AttributeError)
"""How a file that is missing, or is not as it was written, can fail."""


def stored(name: str) -> Any:
    return json.loads((user_state_path("folga") / name).read_bytes())


def store(name: str, value: object) -> None:
    folder = user_state_path("folga")
    with contextlib.suppress(OSError, InputError):
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, json.dumps(value).encode())


@dataclass
class Preferences:
    recent: list[str] = field(default_factory=list)
    light: bool = False
    language: str = ""
    """Empty for the system's."""

    @classmethod
    def read(cls) -> "Preferences":
        try:
            found = stored("preferences.json")
            language = found["language"] if found.get("language") in LANGUAGES else ""
            return cls([str(path) for path in found["recent"]], bool(found["light"]), language)
        except UNREADABLE:
            return cls()

    def write(self) -> None:
        store("preferences.json", asdict(self))

    def remember(self, path: Path) -> None:
        self.recent = list(dict.fromkeys([str(path), *self.recent]))[:_MOST_RECENT]
        self.write()
