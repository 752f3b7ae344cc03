"""The inputs that only lattices have: a Gram matrix, which rounding may have bent, and bounds on coefficients."""

import math
from itertools import combinations
from typing import Any

from ._calls import Error, Status
from ._constraints import exact_value, one_each
from ._floats import DOUBLE_BITS, Rounded, listed
from ._inputs import TEXT, Entry, Rows, table, table_or_entries
from ._native import Table
from ._results import Vector

_LEAST, _GREATEST = -(2**63), 2**63 - 1

# The library wants a Gram matrix in doubles symmetric to this many digits. Longer floats need the same share of theirs.
_SYMMETRIC_DIGITS = 6

Ends = list[int | None]


def _bits(number: Entry) -> int:
    """The precision of a float, and 0 for an exact number."""
    return number.bits if isinstance(number, Rounded) else DOUBLE_BITS if isinstance(number, float) else 0


def _symmetrised(rows: list[list[Entry]]) -> list[list[Entry]]:
    """Two entries that differ by rounding become their mean, or the exact one. The library refuses any other pair."""
    values = [[exact_value(x, f"row {i}, entry {j}") for j, x in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
    floats = [(x, _bits(rows[i][j])) for i, row in enumerate(values) for j, x in enumerate(row) if _bits(rows[i][j])]
    if all(x.denominator == 1 and abs(x) < 2**bits for x, bits in floats):
        # Whole numbers that their floats hold have not been rounded.
        return rows
    for i, j in combinations(range(len(rows)), 2):
        pair = rows[i][j], rows[j][i]
        bits, exact = max(map(_bits, pair)), [x for x in pair if not _bits(x)]
        gap = (values[i][j] - values[j][i]) * 10 ** (_SYMMETRIC_DIGITS * max(bits, DOUBLE_BITS) // DOUBLE_BITS)
        if bits and 0 < gap**2 <= abs(values[i][i] * values[j][j]):
            rows[i][j] = rows[j][i] = exact[0] if exact else Rounded((values[i][j] + values[j][i]) / 2, bits)
    return rows


def gram_of(given: Rows) -> Table:
    """The library forgives rounding only in singles and doubles. Any other float reaches it as text."""
    rows = table_or_entries(given)
    if isinstance(rows, Table):
        return rows
    found = table(rows)
    if found.kind != TEXT or found.rows != found.width:
        return found
    is_bent = any(_bits(x) and x != rows[j][i] for i, row in enumerate(rows) for j, x in enumerate(row))
    return table(_symmetrised(rows)) if is_bent else found


def _too_far(name: str) -> Error:
    return Error(f"{name} does not fit in 64 bits, and it binds: move the target by a lattice vector", Status.OVERFLOW)


def _end(name: str, given: Any, sign: int) -> int | None:
    value = listed(given)
    if value is None or value == sign * math.inf:
        return None
    number = exact_value(value, name)
    if number.denominator != 1:
        shown = value.value if isinstance(value, Rounded) else value
        raise Error(f"{name} bounds a coefficient, so it is an integer, not {shown}")
    return number.numerator


def ends_of(name: str, given: Any, sign: int, dim: int) -> Ends:
    """The lower bounds on coefficients if `sign` is -1, and the upper ones if it is 1. None is no bound."""
    if given is None or type(given) is int:
        return [given] * dim
    return [x if x is None or type(x) is int else _end(name, x, sign) for x in one_each(name, given, dim)]


def words_of(lows: Ends, highs: Ends) -> tuple[list[int], list[int]]:
    """The library takes the ends of its integers for no bound, so those past them are left to `check_within`."""
    least = [_LEAST if x is None or x < _LEAST else x for x in lows]
    greatest = [_GREATEST if x is None or x > _GREATEST else x for x in highs]
    if max(least) > _GREATEST or min(greatest) < _LEAST:
        raise _too_far("lower" if max(least) > _GREATEST else "upper")
    return least, greatest


def check_within(lows: Ends, coefficients: Vector, highs: Ends) -> None:
    """An answer that keeps a bound that was left out is also the answer with that bound."""
    for low, x, high in zip(lows, coefficients, highs, strict=True):
        if low is not None and x < low:
            raise _too_far("lower")
        if high is not None and x > high:
            raise _too_far("upper")
