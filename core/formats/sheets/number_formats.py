"""What a number looks like under a spreadsheet's format: the class `0101` is stored as 101."""

import re
from fractions import Fraction

from core.formats.cells import join_names
from core.formats.tables import Number, became_a_date, clock

_DATES = (*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59))
BUILT_IN = {"1": "0", "2": "0.00", "11": "0.00E+00", "12": "# ?/?", "13": "# ??/??"}
BUILT_IN |= dict.fromkeys(map(str, _DATES), "d")
# Quoted and escaped text is shown; brackets, and the character after _ or *, are not.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*]|[_*].|([ºª°])')


def shown(value: float, code: str) -> str:
    plain, code = f"{value:.12g}", code[:99].split(";")[0]
    pattern = _LITERAL.sub("", code).strip().lower()
    if re.search("[dmyh]", pattern):
        return clock(value) if 0 <= value < 1 else became_a_date()
    digits = _digits(value, pattern)
    if digits is None:
        return plain
    # Padding and a currency in an accountant's format are no part of a name.
    ending = "" if "*" in code else code[code.rfind("0") + 1 :]
    number = Number((digits + _LITERAL.sub(r"\1\2\3", ending) * ("0" in code)).strip())
    number.plain = plain
    return number


def _digits(value: float, pattern: str) -> str | None:
    if found := re.fullmatch(r"(0+)(?:\.(0+))?(e\+0+)?", pattern):
        decimals = len(found[2] or "")
        width = len(found[1]) + decimals + bool(decimals)
        return (
            join_names([f"{value:.{decimals}E}"]) if found[3] else f"{value:0{width}.{decimals}f}"
        )
    if found := re.fullmatch(r"#? ?\?+/(\?+)", pattern):
        whole, part = divmod(Fraction(value).limit_denominator(10 ** len(found[1]) - 1), 1)
        return f"{whole or ''} {part or ''}".strip() or "0"
    return None
