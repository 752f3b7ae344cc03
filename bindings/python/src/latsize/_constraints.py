"""Constraints in the form that SciPy's milp takes, as rows (b, a)."""

import math
import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ._calls import Error, Status
from ._numbers import exact


def _number(value: Any) -> Fraction:
    known = exact(value)
    try:
        return Fraction(value if isinstance(value, str) else float(value)) if known is None else Fraction(known)
    except (OverflowError, ValueError):
        raise Error(f"{value!r} is not a finite number", Status.NOT_FINITE) from None


def _warn_of_decimals(values: Iterable[Any]) -> None:
    """A solver in floats forgives that 3 * 0.1 is above 0.3. Exact arithmetic does not, and so loses a point."""
    for value in values:
        if isinstance(value, float) and math.isfinite(value):
            text = f"{value:.12g}"
            if float(text) == value and Fraction(text) != value and not value.is_integer():
                advice = f'write "{text}" or a Fraction for the decimal'
                warnings.warn(f"the float {text} is taken as the binary number that it is: {advice}", stacklevel=4)
                return


def one_each(name: str, given: Any, count: int) -> list[Any]:
    """One bound stands for all."""
    given = given.tolist() if hasattr(given, "tolist") else given
    entries = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if len(entries) not in (1, count):
        raise Error(f"{name} has {len(entries)} entries, not {count}")
    return entries if len(entries) == count else entries * count


def rows_of(matrix: Any, sides: tuple[Any, Any], bounds: tuple[Any, Any]) -> tuple[list[list[Fraction]], int]:
    """The rows, and how many of the first are equations."""
    given = [list(row) for row in (matrix.toarray() if hasattr(matrix, "toarray") else matrix)]
    normals = [list(map(_number, row)) for row in given]
    if not normals:
        raise Error("A has no rows")
    if len(bounds) != 2:
        raise Error("bounds is the lower bounds of x and then the upper ones, not a pair for each variable")
    dim = len(normals[0])
    lows = one_each("lower", sides[0], len(normals)) + one_each("the lower bound of x", bounds[0], dim)
    highs = one_each("upper", sides[1], len(normals)) + one_each("the upper bound of x", bounds[1], dim)
    _warn_of_decimals(x for row in (*given, lows, highs) for x in row)
    normals += [[Fraction(i == j) for j in range(dim)] for i in range(dim)]
    equations, inequalities = [], [[Fraction(0)] * (dim + 1)]
    for normal, low, high in zip(normals, lows, highs, strict=True):
        has_low, has_high = low not in (None, -math.inf), high not in (None, math.inf)
        if has_low and has_high and _number(low) == _number(high):
            equations.append([-_number(low), *normal])
            continue
        if has_low:
            inequalities.append([-_number(low), *normal])
        if has_high:
            inequalities.append([_number(high), *(-a for a in normal)])
    return equations + inequalities, len(equations)
