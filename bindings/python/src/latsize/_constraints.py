"""Constraints in the forms that SciPy's milp and linprog take, as rows (b, a)."""

import math
import struct
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._calls import Error, Status
from ._floats import SINGLE_BITS, Rounded, listed, marked
from ._foreign import matrix_of, refuse_body, refuse_cell, vector_of
from ._inputs import entry, is_sequence, ordered, sequence
from ._numbers import exact

Coefficient = int | Fraction | float | Rounded


def _nested(given: Any) -> Any:
    """Any array or iterable, as nested lists. Tuples stay tuples, since they tell some forms apart."""
    given = listed(matrix_of(refuse_cell(refuse_body(given, "constraints"), "constraints")))
    if not is_sequence(given):
        return given
    items = [x if type(x) in (int, float, Rounded) else _nested(x) for x in given]
    return tuple(items) if isinstance(given, tuple) else items


def _is_list(given: Any) -> bool:
    return isinstance(given, list | tuple)


def coefficient(value: Any, place: str) -> Coefficient:
    """An entry, with text read as the number that it is."""
    number = entry(value, place)
    if not isinstance(number, str):
        return number
    try:
        parsed = Fraction(number) if "/" in number else exact(Decimal(number))
    except (ArithmeticError, ValueError):
        raise Error(f"{place} is {value!r}, not a number", Status.MALFORMED_TEXT) from None
    if parsed is None:
        raise Error(f"{place} is {value!r}, not a finite number", Status.NOT_FINITE)
    return parsed


def exact_value(value: Any, place: str) -> Fraction:
    """The same as a fraction. A float is the binary number that it is."""
    number = coefficient(value, place)
    return Fraction(number.value if isinstance(number, Rounded) else number)


def one_each(name: str, given: Any, count: int) -> list[Any]:
    """One bound stands for all."""
    given = listed(vector_of(given))
    entries = sequence(name, given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if len(entries) not in (1, count):
        raise Error(f"{name} has {len(entries)} entries, not {count}")
    return entries if len(entries) == count else entries * count


def _side(name: str, given: Any, count: int, open_end: float) -> list[Coefficient | None]:
    """A lower or an upper bound for each of `count` rows. None is no bound."""
    ends = enumerate(map(listed, one_each(name, given, count)), 1)
    return [None if x is None or x == open_end else coefficient(x, f"entry {i} of {name}") for i, x in ends]


def _is_solvers_infinity(x: float) -> bool:
    """Whether it is 1e20 or a higher power of ten, which people type for no bound."""
    return abs(x) >= 1e20 and repr(abs(x)).startswith("1e")


def _single(x: float | Fraction) -> float:
    return float(struct.unpack("f", struct.pack("f", x))[0])


def _as_given(array: Any) -> Any:
    """An array of a LinearConstraint, which has turned it into doubles, in the precision that it had before.

    It was in single precision if that holds each entry, and those with more digits than anybody would type are the
    singles of short decimals or simple fractions.
    """
    if hasattr(array, "toarray") or getattr(array, "dtype", None) != "float64":
        return array
    finite = [x for x in array.ravel().tolist() if math.isfinite(x)]
    if long := [x for x in finite if abs(x) >= 2**53 and not _is_solvers_infinity(x)]:
        message = f"a LinearConstraint holds doubles, and may have rounded {long[0]}: give a tuple (A, lower, upper)"
        raise Error(message, Status.INEXACT)
    are_singles = all(abs(x) < 1e38 and _single(x) == x for x in finite)
    long = [x for x in finite if are_singles and float(f"{x:.12g}") != x and abs(x.as_integer_ratio()[0]) > 2**12]
    long = [x for x in long if not x.is_integer()]
    if odd := [x for x in long if x not in (_single(float(f"{x:.6g}")), _single(Fraction(x).limit_denominator(100)))]:
        message = f"in a LinearConstraint, {odd[0]} may be a single or a double: give a tuple (A, lower, upper)"
        raise Error(message, Status.INEXACT)
    return marked(array.tolist(), SINGLE_BITS) if long else array


def _is_constraint(given: Any) -> bool:
    """Whether it is a LinearConstraint, or a tuple (A, lb, ub) that cannot be the rows of a matrix."""
    if not _is_list(given):
        return hasattr(given, "lb")
    if len(given) not in (2, 3) or not _is_list(given[0]):
        return False
    first, *sides = given
    return any(map(_is_list, first)) or any(not _is_list(side) or len(side) == 1 < len(first) for side in sides)


def _could_be_constraint(given: Any) -> bool:
    """Whether milp would read it as (A, lb, ub) in one variable."""
    return isinstance(given, tuple) and len(given) == 3 and all(not _is_list(x) or len(x) == 1 for x in given)


def _parts(constraint: Any) -> tuple[Any, Any, Any]:
    if hasattr(constraint, "lb"):
        if not hasattr(constraint, "A"):
            raise TypeError(f"a {type(constraint).__name__} is not a linear constraint")
        return _nested(_as_given(constraint.A)), _as_given(constraint.lb), _as_given(constraint.ub)
    if not _is_list(constraint) or len(constraint) not in (2, 3):
        raise Error("each of a list of constraints is a LinearConstraint or a tuple (A, lower, upper)")
    return constraint[0], constraint[1], constraint[2] if len(constraint) == 3 else None


def _constraints(given: Any, lower: Any, upper: Any) -> list[tuple[Any, Any, Any]]:
    """The matrix and the two sides of each constraint."""
    has_sides, items = lower is not None or upper is not None, given if _is_list(given) else []
    constraints = items if any(map(_is_constraint, items)) else [given] if _is_constraint(given) else []
    if len(items) == 2 and constraints and constraints[0] is given:
        raise Error("A has rows of different lengths, or is (A, b): write (A, lower, upper), with None for no bound")
    if constraints and has_sides:
        raise Error("A is not a matrix of equal rows. If it holds constraints with their sides, give no lower or upper")
    if (
        not constraints
        and not has_sides
        and items
        and (_could_be_constraint(given) or all(map(_could_be_constraint, items)))
    ):
        raise Error("A could be rows, or (A, lower, upper) in one variable: give lower or upper, or a LinearConstraint")
    return [*map(_parts, constraints)] or [(given, lower, upper)]


def _normals(matrix: Any) -> list[list[Coefficient]]:
    """The rows of A, which may be given as its one row."""
    if not _is_list(matrix):
        raise TypeError(f"A is a {type(matrix).__name__}, not a matrix")
    rows = [matrix] if matrix and not any(map(_is_list, matrix)) else matrix
    return [
        [coefficient(x, f"row {i}, entry {j} of A") for j, x in enumerate(sequence(f"row {i} of A", row), 1)]
        for i, row in enumerate(rows, 1)
    ]


def _are_intervals(lows: Any, highs: Any) -> bool:
    """Whether these bounds on two variables leave each of them more than one value."""

    def value(x: Any) -> Any:
        number = x if x in (-math.inf, math.inf) else coefficient(x, "a bound of x")
        return number.value if isinstance(number, Rounded) else number

    return all(low is None or high is None or value(low) < value(high) for low, high in zip(lows, highs, strict=True))


def _two_by_two(bounds: Any) -> tuple[Any, Any]:
    """In two variables, milp reads (lowers, uppers) where linprog reads two pairs. Only their usual spellings tell."""
    first, second = bounds
    from_pairs = (first[0], second[0]), (first[1], second[1])
    tuples = [isinstance(part, tuple) for part in (bounds, first, second)]
    if first[1] == second[0] or tuples == [False, True, True]:
        return from_pairs
    if tuples == [True, False, False] and (_are_intervals(first, second) or not _are_intervals(*from_pairs)):
        return first, second
    raise Error(
        "bounds could be a pair for each of the two variables, or their lower and then their upper bounds: "
        "write a list of tuples, [(low, high), (low, high)], or SciPy's Bounds(lowers, uppers)"
    )


def _variable_bounds(given: Any, dim: int) -> tuple[Any, Any]:
    """The lower and the upper bounds of x."""
    if hasattr(given, "lb"):
        return given.lb, given.ub
    bounds = [] if given is None else None if isinstance(given, range) else _nested(given)
    if _is_list(bounds):
        if not bounds:
            return 0, None
        if all(_is_list(pair) and len(pair) == 2 for pair in bounds) and len(bounds) in (1, dim):
            return _two_by_two(bounds) if len(bounds) == 2 else ([x for x, _ in bounds], [x for _, x in bounds])
        # A pair beside a bare None or number may be one variable's bounds, with a slip in the other's.
        is_mixed = any(isinstance(part, tuple) for part in bounds) and not all(map(_is_list, bounds))
        if len(bounds) == 2 and not (is_mixed and isinstance(bounds, list)):
            return bounds[0], bounds[1]
    raise Error(f"bounds is (lower, upper), a Bounds, or a list of {dim} tuples (low, high), one for each variable")


def rows_of(given: Any, lower: Any, upper: Any, bounds: Any) -> tuple[list[list[Coefficient]], int, list[str]]:
    """The rows, how many of the first are equations, and a name for each. An entry is at most negated, not rounded."""
    normals: list[list[Coefficient]] = []
    lows: list[Coefficient | None] = []
    highs: list[Coefficient | None] = []
    for matrix, own_lower, own_upper in _constraints(_nested(given), lower, upper):
        own = _normals(matrix)
        normals += own
        sides = _side("lower", own_lower, len(own), -math.inf), _side("upper", own_upper, len(own), math.inf)
        if any(end != side[0] for side in sides for end in side):
            ordered(matrix, "rows with different sides")
        lows += sides[0]
        highs += sides[1]
    shape: Any = getattr(getattr(given, "A", given), "shape", ())
    if not normals and len(shape) != 2:
        raise Error("A has no rows, so it does not tell how many variables there are: give an array of shape (0, n)")
    dim = len(normals[0]) if normals else shape[1]
    for i, normal in enumerate(normals):
        if len(normal) != dim:
            raise Error(f"row {i + 1} of A has {len(normal)} entries, and row 1 has {dim}", row=i)
    least, greatest = _variable_bounds(bounds, dim)
    normals += [[int(i == j) for j in range(dim)] for i in range(dim)]
    lows += _side("the lower bound of x", least, dim, -math.inf)
    highs += _side("the upper bound of x", greatest, dim, math.inf)
    names = [*(f"row {i}" for i in range(len(normals) - dim)), *(f"x {j}" for j in range(dim))]
    equations: dict[str, list[Coefficient]] = {}
    inequalities: dict[str, list[Coefficient]] = {"": [0] * (dim + 1)}
    for name, normal, low, high in zip(names, normals, lows, highs, strict=True):
        # A float may stand for another number than the fraction that equals it.
        is_equation = low == high and (type(low) is type(high) or int in (type(low), type(high)))
        if low is not None and is_equation:
            equations[name] = [-low, *normal]
        elif low is not None:
            inequalities[f"{name} lower"] = [-low, *normal]
        if high is not None and not is_equation:
            inequalities[f"{name} upper"] = [high, *(-a for a in normal)]
    return [*equations.values(), *inequalities.values()], len(equations), [*equations, *inequalities]
