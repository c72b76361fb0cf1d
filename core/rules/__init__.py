"""Rule kinds, a file per family. Defining a kind in this package registers it in `KINDS`."""

from importlib import import_module
from pkgutil import iter_modules

from core.rules.rule import KINDS, Param, Rule, Step
from core.rules.scope import Scope

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["KINDS", "Param", "Rule", "Scope", "Step"]
