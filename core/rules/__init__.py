"""Rule kinds, a file per family. Defining a kind in this package lists it in `KINDS`.
`rule` says what a kind provides, `bounds` what it lowers to, and `view` what it checks."""

from core.rules.kinds import KINDS
from core.rules.rule import Param, Rule, Step
from core.rules.scope import Scope

__all__ = ["KINDS", "Param", "Rule", "Scope", "Step"]
