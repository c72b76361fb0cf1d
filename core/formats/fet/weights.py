"""FET's percentages below 100 as the weights of wishes, and back."""

_HEAVY = 99
_HEAVIEST = 99_000


def weight_of(percentage: float) -> int:
    """The percentage, as in FET's total of soft conflicts. Any more than 0 or 99 shows."""
    return max(round(percentage), int(percentage > 0), (_HEAVY + 1) * (percentage > _HEAVY))


def percentage_of(weight: int) -> str:
    """Beyond 99, the distance to 100 halves each time the weight doubles."""
    return str(weight) if weight <= _HEAVY else f"{100 - _HEAVY / min(weight, _HEAVIEST):.10g}"
