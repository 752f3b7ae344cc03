"""Python's numbers and matrices as the C interface takes them. No number loses a digit or its precision."""

import math
import sys
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any, TypeAlias

from ._calls import Error, Status
from ._floats import DOUBLE_BITS, SINGLE_BITS, Rounded, is_float, listed, rounded
from ._foreign import is_expression, matrix_of, periodic_rows, vector_of
from ._native import Table, quick
from ._numbers import Sqrt, as_root, exact

Rows: TypeAlias = Iterable[Iterable[Any]]
Entry: TypeAlias = int | Fraction | float | Rounded | str

INT64, DOUBLE, TEXT, FLOAT = 1, 3, 4, 5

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


def _not_rational(value: Any, place: str, row: int | None) -> Exception:
    """Why an expression of SymPy is no entry. Only its user can say how many digits of it will do."""
    if value.free_symbols:
        return TypeError(f"{place} is {value}, not a number: give its symbols values with .subs()")
    if value.is_Number or value.is_finite is False:
        return Error(f"{place} is {value}, not a finite number", Status.NOT_FINITE, row)
    if value.is_real is False:
        return TypeError(f"{place} is {value}, not a real number")
    ways = "round it with .evalf(), or .simplify() it if it is one"
    return Error(f"{place} is {value}, not a rational number: {ways}", Status.INEXACT, row)


def entry(value: Any, place: str, row: int | None = None) -> Entry:
    """Any number as one of a few types. `place` names it in an error."""
    if hasattr(value, "ndim") and value.ndim == 0:
        value = listed(value)
    if isinstance(value, Rounded):
        return value
    if isinstance(value, str | Decimal):
        return str(value).replace("\0", "\\0")
    number = value._rational() if isinstance(value, Sqrt) else exact(value)
    if number is None and isinstance(value, Sqrt):
        message = f"{place} is {value!r}, and a root is taken only as a bound: round it with float()"
        raise Error(message, Status.INEXACT, row)
    if number is not None:
        if max(number.numerator.bit_length(), number.denominator.bit_length()) > _FAR_TOO_LONG:
            raise Error(f"{place} has too many digits", Status.TOO_LARGE, row)
        return number
    if is_expression(value) and not value.is_Float:
        raise _not_rational(value, place, row)
    if not is_float(value):
        raise TypeError(f"{place} is a {type(value).__name__}, not a number")
    if value != value or abs(value) == math.inf:
        raise Error(f"{place} is {value}, not a finite number", Status.NOT_FINITE, row)
    if hasattr(value, "_mpf_") and abs(value._mpf_[2]) > _FAR_TOO_LONG:
        raise Error(f"{place} has too many digits", Status.TOO_LARGE, row)
    return rounded(value)


def _entries(values: list[Any], width: int) -> list[Entry]:
    return [entry(x, f"row {i // width + 1}, entry {i % width + 1}", i // width) for i, x in enumerate(values)]


def _text(value: Entry) -> bytes:
    if isinstance(value, float):
        value = Rounded(value, DOUBLE_BITS)
    if isinstance(value, Rounded):
        return b"%b@%d" % (_text(Fraction(value.value)), value.bits)
    if not isinstance(value, str):
        # Decimal has no limit on digits, as str(int) has.
        value = "/".join(str(Decimal(part)) for part in value.as_integer_ratio())
    return value.encode(errors="backslashreplace")


def _widened(rows: Any) -> Any:
    """A plain array of short integers as one of 64 bits, and one of floats in the machine's byte order."""
    numpy = sys.modules.get("numpy")
    if numpy is None or type(rows) not in (numpy.ndarray, numpy.memmap, numpy.matrix):
        return rows
    if numpy.can_cast(rows.dtype, "int64"):
        return numpy.asarray(rows, "int64")
    return numpy.asarray(rows, rows.dtype.newbyteorder("=")) if rows.dtype.kind == "f" else rows


def is_sequence(given: Any) -> bool:
    """Whether a loop over it gives its entries in their order. That over a mapping gives the keys."""
    is_iterable = isinstance(given, Iterable) or (hasattr(given, "__getitem__") and hasattr(given, "__len__"))
    return is_iterable and not isinstance(given, str | bytes | set | frozenset | Mapping)


def ordered(rows: Any, name: str) -> Any:
    """Gives the rows back, unless they have no order. `name` says what they are."""
    if isinstance(rows, set | frozenset):
        raise TypeError(f"the order of {name} matters, and a set has none: give a list")
    return rows


def sequence(name: str, given: Any) -> list[Any]:
    """The entries of a vector, each in its own precision."""
    if type(given) in (list, tuple):
        return list(given)
    # A loop over a DataFrame would give the names of its columns.
    items = listed(matrix_of(vector_of(given)))
    if not is_sequence(items):
        raise TypeError(f"{name} is a {type(given).__name__}, not a sequence of numbers")
    return list(items)


def _flattened(rows: Rows) -> tuple[list[Any], int, int]:
    entries: list[Any] = []
    count = width = 0
    items = listed(rows)
    if not isinstance(items, Iterable) and not hasattr(items, "__getitem__"):
        raise TypeError(f"rows are given as a matrix or as a collection of vectors, not as a {type(rows).__name__}")
    for count, row in enumerate(items, 1):
        entries.extend(sequence(f"row {count}", row))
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
        entries = _entries(entries, width)
    if words or _are_words(entries):
        return Table(INT64, entries, count, width)
    values = [x.value if type(x) is Rounded else x for x in entries]
    precisions = {x.bits if type(x) is Rounded else DOUBLE_BITS for x in entries if type(x) is not int}
    largest = max((abs(x) for x in entries if type(x) is int), default=0)
    if precisions and set(map(type, values)) <= {int, float} and largest <= 2**DOUBLE_BITS:
        if precisions == {DOUBLE_BITS}:
            return Table(DOUBLE, values, count, width)
        if precisions == {SINGLE_BITS} and largest <= 2**SINGLE_BITS and _fit_singles(values):
            return Table(FLOAT, values, count, width)
        # Its integers are marked too, since the library answers text in doubles only if all entries are.
        entries = [float(x) if type(x) is int else x for x in entries]
    return Table(TEXT, [_text(value) for value in entries], count, width)


def _fit_singles(values: list[Any]) -> bool:
    """A float of mpmath or Sage may have the precision of a single, and a wider range."""
    return all(x == 0 or 2.0**-126 <= abs(x) < 2.0**128 for x in values)


def table(rows: Rows, if_empty: Status = Status.NO_POINTS) -> Table:
    found = quick(rows) or quick(rows := _widened(matrix_of(rows))) or _of_entries(*_flattened(rows))
    if found.rows == 0:
        raise Error("there are no rows" + ", so the body is unbounded" * (if_empty == Status.UNBOUNDED), if_empty)
    return found


def table_or_entries(rows: Rows) -> Table | list[list[Entry]]:
    """A table if the rows are plain machine numbers, and otherwise their entries."""
    found = quick(rows := _widened(matrix_of(rows)))
    if found is not None and found.rows:
        return found
    given, count, width = _flattened(rows)
    entries = _entries(given, width)
    return [entries[i * width : (i + 1) * width] for i in range(count)]


def with_bound(target: list[Any], bound: Any) -> Table:
    """One row of a target and then a bound, which may be a root."""
    bound = as_root(bound)
    if not isinstance(bound, Sqrt):
        return table([[*target, bound]])
    texts = [*map(_text, _entries([*target, bound.square], len(target) + 1))]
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
    block = numpy.asarray(matrix_of(given))
    if block.ndim != (axes or max(block.ndim, 1)) or block.dtype.kind == "c" or numpy.ma.is_masked(given):
        raise Error(f"{name} must be a real array of {axes or 'one or more'} axes, with no masked entry")
    rows = block.astype("float64", copy=False).reshape(math.prod(block.shape[:-1]), block.shape[-1])
    found = quick(rows)
    if found is None and len(rows):
        raise MemoryError
    return found or Table(DOUBLE, [], 0, rows.shape[1]), block.shape


def array(memory: bytearray, dtype: str, *shape: int) -> Any:
    """A NumPy array over that memory, whose later axes have this shape."""
    return import_module("numpy").frombuffer(memory, dtype).reshape(-1, *shape)
