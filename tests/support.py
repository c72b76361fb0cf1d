"""Outside data and judges. A test that needs a missing one skips, or fails in CI."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def require(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{what} is missing")


def shared(name):
    require((SHARED / name).exists(), f"../shared/{name}")
    return SHARED / name


def program(name):
    require(shutil.which(name), name)
    return shutil.which(name)
