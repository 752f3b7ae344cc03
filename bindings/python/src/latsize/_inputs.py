"""Python's numbers and matrices as the C interface takes them. Nothing is rounded on the way."""

import math
import numbers
import operator
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ._calls import Error, Status
from ._native import ffi, lib

Rows: TypeAlias = Iterable[Iterable[Any]]

# The library refuses a number of this many bits, and writing it out could take minutes.
_FAR_TOO_LONG = 1 << 18


class Table(NamedTuple):
    kind: int
    data: Any
    rows: int
    width: int
    owner: object = None
    """What `data` points into."""


def exact(value: Any) -> int | Fraction | None:
    """The value of an integer or a rational of any library."""
    if hasattr(value, "__index__"):
        try:
            return operator.index(value)
        except TypeError:
            pass  # Sage's rationals have the method, and refuse it unless they are whole.
    if not isinstance(value, numbers.Rational):
        return None
    parts: list[Any] = [value.numerator, value.denominator]
    return Fraction(*(int(part() if callable(part) else part) for part in parts))


def _entry(value: Any, row: int, column: int) -> int | Fraction | float | str:
    place = f"row {row + 1}, entry {column + 1}"
    if isinstance(value, str | Decimal):
        return str(value).replace("\0", "\\0")
    number = exact(value)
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


def _of_array(array: Any) -> Table | None:
    """An array's own memory, or one plain copy, if its entries fit machine words."""
    numpy = sys.modules.get("numpy")
    if numpy is None or type(array) is not numpy.ndarray or array.ndim != 2:
        return None
    if numpy.can_cast(array.dtype, "int64"):
        kind, dtype, ctype = lib.LATSIZE_INT64, "int64", "int64_t[]"
    elif array.dtype.kind == "f" and array.dtype.itemsize <= 8:
        kind, dtype, ctype = lib.LATSIZE_DOUBLE, "float64", "double[]"
    else:
        return None
    return Table(kind, ffi.from_buffer(ctype, numpy.require(array, dtype, "CA")), *array.shape)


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
        return Table(lib.LATSIZE_INT64, ffi.new("int64_t[]", entries), count, width)
    kinds = set(map(type, entries))
    if float in kinds and kinds <= {int, float} and all(type(x) is float or abs(x) <= 2**53 for x in entries):
        return Table(lib.LATSIZE_DOUBLE, ffi.new("double[]", entries), count, width)
    texts = [ffi.new("char[]", _text(value)) for value in entries]
    return Table(lib.LATSIZE_TEXT, ffi.new("char *[]", texts), count, width, texts)


def table(rows: Rows) -> Table:
    found = _of_array(rows) or _of_entries(*_flattened(rows))
    if found.rows == 0:
        raise Error("there are no rows", Status.NO_POINTS)
    return found


def integers(name: str, rows: Rows) -> Table:
    found = table(rows)
    if found.kind != lib.LATSIZE_INT64:
        raise Error(f"{name} must be integers that fit in 64 bits")
    return found
