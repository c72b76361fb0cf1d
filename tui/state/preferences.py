"""What the UI remembers between runs. Losing it loses no work, so its failures are silent."""

import contextlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from platformdirs import user_state_path

from core.errors import InputError
from core.formats.files import write_atomically
from core.i18n import LANGUAGES

_MOST_RECENT = 6


@dataclass
class Preferences:
    recent: list[str] = field(default_factory=list)
    light: bool = False
    language: str = ""
    """Empty for the system's."""

    @classmethod
    def read(cls) -> "Preferences":
        try:
            found = json.loads(_path().read_bytes())
            recent, light = [str(path) for path in found["recent"]], bool(found["light"])
            return cls(
                recent, light, found["language"] if found.get("language") in LANGUAGES else ""
            )
        except (OSError, ValueError, KeyError, TypeError):
            return cls()

    def write(self) -> None:
        with contextlib.suppress(OSError, InputError):
            _path().parent.mkdir(parents=True, exist_ok=True)
            write_atomically(_path(), json.dumps(asdict(self)).encode())

    def remember(self, path: Path) -> None:
        self.recent = list(dict.fromkeys([str(path), *self.recent]))[:_MOST_RECENT]
        self.write()


def _path() -> Path:
    return user_state_path("folga") / "preferences.json"
