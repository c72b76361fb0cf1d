"""FET's percentages below 100 as the weights of wishes, and back."""

from core.rules import Rule

_STEEP = 99
_HEAVIEST = 99_000


def weight_of(percentage: float) -> int:
    """The percentage itself up to 99; beyond, it doubles each time the distance to 100 halves."""
    if percentage <= _STEEP:
        return max(round(percentage), int(percentage > 0))
    return min(_HEAVIEST, round(_STEEP / (100 - percentage)))


def percentage_of(rule: Rule) -> str:
    if rule.hard:
        return "100"
    weight = min(rule.weight, _HEAVIEST)
    return str(weight) if weight <= _STEEP else f"{100 - _STEEP / weight:.10g}"
