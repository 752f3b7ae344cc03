"""Python's numbers and matrices as the C interface takes them. Nothing is rounded on the way."""

import math
import numbers
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any, TypeAlias

from ._calls import Error, Status
from ._foreign import matrix_of, periodic_rows
from ._native import Table, quick
from ._numbers import Sqrt, exact

Rows: TypeAlias = Iterable[Iterable[Any]]

INT64, DOUBLE, TEXT = 1, 3, 4

# The library refuses a number of this many bits, and writing it out could take minutes.
_FAR_TOO_LONG = 1 << 18


def ratio(value: Any) -> tuple[int, int]:
    """The value of an exact callback."""
    number = exact(value)
    if number is None:
        raise Error(f"the callback gave {value!r}, which is not exact", Status.INEXACT)
    if max(abs(number.numerator), number.denominator) >= 2**63:
        raise Error("the callback gave a number that does not fit in 64 bits", Status.OVERFLOW)
    return number.numerator, number.denominator


def _entry(value: Any, row: int, column: int) -> int | Fraction | float | str:
    place = f"row {row + 1}, entry {column + 1}"
    if isinstance(value, str | Decimal):
        return str(value).replace("\0", "\\0")
    number = value._rational() if isinstance(value, Sqrt) else exact(value)
    if number is None and isinstance(value, Sqrt):
        raise Error(f"{place} is {value!r}, and a root is taken only as a bound", Status.INEXACT, row)
    if number is not None:
        if max(number.numerator.bit_length(), number.denominator.bit_length()) > _FAR_TOO_LONG:
            raise Error(f"{place} has too many digits", Status.TOO_LARGE, row)
        return number
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"{place} is a {type(value).__name__}, not a number")
    if value != value or abs(value) == math.inf:
        raise Error(f"{place} is {value}, not a finite number", Status.NOT_FINITE, row)
    return float(value) if float(value) == value else Fraction(*map(int, value.as_integer_ratio()))


def _text(value: int | Fraction | float | str) -> bytes:
    if not isinstance(value, str):
        # Decimal has no limit on digits, as str(int) has.
        value = "/".join(str(Decimal(part)) for part in value.as_integer_ratio())
    return value.encode(errors="backslashreplace")


def _widened(rows: Any) -> Any:
    """A plain array of short numbers, as one of 64 bits."""
    numpy = sys.modules.get("numpy")
    if numpy is None or type(rows) not in (numpy.ndarray, numpy.memmap, numpy.matrix):
        return rows
    if numpy.can_cast(rows.dtype, "int64"):
        return numpy.asarray(rows, "int64")
    return numpy.asarray(rows, "float64") if rows.dtype.kind == "f" and rows.dtype.itemsize <= 8 else rows


def _flattened(rows: Rows) -> tuple[list[Any], int, int]:
    entries: list[Any] = []
    count = width = 0
    for count, row in enumerate(rows.tolist() if hasattr(rows, "tolist") else rows, 1):
        if isinstance(row, str | bytes | set | frozenset | Mapping | numbers.Number):
            raise TypeError(f"row {count} is a {type(row).__name__}, not a sequence of numbers")
        entries.extend(row)
        width = len(entries) if count == 1 else width
        if len(entries) != count * width:
            length = len(entries) - (count - 1) * width
            raise Error(f"row {count} has {length} entries, and row 1 has {width}", row=count - 1)
    return entries, count, width


def _are_words(entries: list[Any]) -> bool:
    return set(map(type, entries)) <= {int} and min(entries, default=0) >= -(2**63) and max(entries, default=0) < 2**63


def _of_entries(entries: list[Any], count: int, width: int) -> Table:
    words = _are_words(entries)
    if not words and set(map(type, entries)) != {float}:
        entries = [_entry(value, *divmod(index, width)) for index, value in enumerate(entries)]
    if words or _are_words(entries):
        return Table(INT64, entries, count, width)
    kinds = set(map(type, entries))
    if float in kinds and kinds <= {int, float} and all(type(x) is float or abs(x) <= 2**53 for x in entries):
        return Table(DOUBLE, entries, count, width)
    return Table(TEXT, [_text(value) for value in entries], count, width)


def table(rows: Rows, if_empty: Status = Status.NO_POINTS) -> Table:
    found = quick(rows) or quick(rows := _widened(matrix_of(rows))) or _of_entries(*_flattened(rows))
    if found.rows == 0:
        raise Error("there are no rows" + ", so the body is unbounded" * (if_empty == Status.UNBOUNDED), if_empty)
    return found


def with_bound(target: list[Any], bound: Any) -> Table:
    """One row of a target and then a bound, which may be a root."""
    if not isinstance(bound, Sqrt):
        return table([[*target, bound]])
    texts = [_text(_entry(x, 0, column)) for column, x in enumerate([*target, bound.square])]
    return Table(TEXT, [*texts[:-1], b"sqrt(%b)" % texts[-1] if bound >= 0 else b"-1"], 1, len(texts))


def integers(name: str, rows: Rows) -> Table:
    found = table(rows)
    if found.kind != INT64:
        raise Error(f"{name} must be integers that fit in 64 bits")
    return found


def floats(name: str, given: Any, axes: int | None = None) -> tuple[Table, tuple[int, ...]]:
    """The rows along the last axis of an array, rounded to floats, and its shape."""
    numpy = import_module("numpy")
    if isinstance(given, list | tuple):
        given = [periodic_rows(item)[0] for item in given] if axes else given
    rounded = numpy.asarray(matrix_of(given))
    if rounded.ndim != (axes or max(rounded.ndim, 1)) or rounded.dtype.kind == "c" or numpy.ma.is_masked(given):
        raise Error(f"{name} must be a real array of {axes or 'one or more'} axes, with no masked entry")
    rows = rounded.astype("float64", copy=False).reshape(math.prod(rounded.shape[:-1]), rounded.shape[-1])
    found = quick(rows)
    if found is None and len(rows):
        raise MemoryError
    return found or Table(DOUBLE, [], 0, rows.shape[1]), rounded.shape


def array(memory: bytearray, dtype: str, *shape: int) -> Any:
    """A NumPy array over that memory, whose later axes have this shape."""
    return import_module("numpy").frombuffer(memory, dtype).reshape(-1, *shape)
