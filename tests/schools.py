"""Small schools as files, for the tests that go through a command line."""

from pathlib import Path

from tests.support import ROOT

DIDACTIC = ROOT / "sample_inputs/didactic.deck"
THURSDAY = ROOT / "sample_inputs/polivalente-thursday.toml"


def small_school(loads, rules="", periods=2, teacher="Ana", folder=Path()):
    """One teacher, one class and two days. `loads` are by subject; `rules` is TOML."""
    courses = "".join(
        f'[[course]]\nid = "{subject}"\nteacher = "{teacher}"\nclass = "5A"\n'
        f'subject = "{subject}"\nload = {load}\n'
        for subject, load in loads.items()
    )
    path = folder / "school.toml"
    path.write_text(
        f"# Typed by hand.\nformat = 1\n"
        f'[week]\ndays = ["Mon", "Tue"]\nperiods = {[str(n + 1) for n in range(periods)]}\n'
        f'[[teacher]]\nid = "{teacher}"\n[[class]]\nid = "5A"\n{courses}{rules}',
        encoding="utf-8",
    )
    return path


def day_off(day, more=""):
    return (
        f'[[rule]]\nid = "{day} off"\nkind = "day_off"\nteacher = "Ana"\ndays = ["{day}"]\n{more}\n'
    )
