import pytest

from core import i18n
from tests.support import ROOT


@pytest.fixture(autouse=True)
def _isolated(monkeypatch, tmp_path_factory):
    """English, and none of the user's own files."""
    home = tmp_path_factory.mktemp("home")
    for name in ("XDG_STATE_HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(home / name))
    # The local search is compiled once for all tests.
    monkeypatch.setenv("XDG_CACHE_HOME", str(ROOT / ".pytest_cache" / "home"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    i18n.set_language("en")
    yield
    i18n.set_language("en")
