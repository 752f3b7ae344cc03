"""Minimum images of exact displacements that doubles do not hold. Rounding one first could move it by whole cells."""

from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from typing import Any

from ._calls import Error, Status
from ._constraints import exact_value
from ._floats import DOUBLE_BITS
from ._foreign import matrix_of
from ._results import Closest


def are_short(block: Any) -> bool:
    """Whether an array has machine numbers so small that no integer among them is rounded, or has been."""
    return block.dtype.kind in "biuf" and not (abs(block.astype("f8", copy=False)) >= 2.0**DOUBLE_BITS).any()


def exact_rows(given: Any) -> tuple[Any, dict[int, list[Fraction]]]:
    """The displacements for the batch, and by their numbers the rows that it cannot take. It gets zeros for those."""
    numpy = import_module("numpy")
    source = matrix_of(given)
    block = numpy.asarray(source)
    is_of_floats = block.dtype.kind == "f" and isinstance(source, numpy.ndarray)
    # What is no real array is left for the batch to refuse.
    if is_of_floats or block.ndim == 0 or block.dtype.kind == "c" or numpy.ma.is_masked(given) or are_short(block):
        return given, {}
    block, doubles, found = numpy.asarray(source, dtype=object), numpy.zeros(block.shape), {}
    for i, place in enumerate(numpy.ndindex(block.shape[:-1])):
        values = [exact_value(x, f"row {i + 1}, entry {j}") for j, x in enumerate(block[place], 1)]
        if all(abs(x) < 2**1023 and float(x) == x for x in values):
            doubles[place] = values
        else:
            found[i] = values
    return doubles, found


def wrap_exactly(
    closest: Callable[..., Closest], rows: dict[int, list[Fraction]], images: Any, coefficients: Any | None
) -> None:
    """Writes the image of each of these rows, rounded once, and its coefficients into arrays of two axes."""
    cell: list[list[Fraction]] = []
    for i, row in rows.items():
        near = closest(row)
        vector: Any = near.vector
        if any(isinstance(x, float) for x in vector):
            # The rows of a cell in floats are exact, unlike their combinations.
            cell = cell or _rows_of_cell(closest, len(near.coefficients), len(row))
            vector = [sum(n * own[j] for n, own in zip(near.coefficients, cell, strict=True)) for j in range(len(row))]
        try:
            images[i] = [float(x - y) for x, y in zip(row, vector, strict=True)]
            if coefficients is not None:
                coefficients[i] = near.coefficients
        except OverflowError:
            raise Error(
                f"the answer for row {i + 1} does not fit in 64 bits: use closest", Status.OVERFLOW, i
            ) from None


def _rows_of_cell(closest: Callable[..., Closest], dim: int, space_dim: int) -> list[list[Fraction]]:
    units = ([int(i == j) for j in range(dim)] for i in range(dim))
    vectors = (closest([0] * space_dim, lower=unit, upper=unit).vector for unit in units)
    return [[Fraction(x) for x in vector or ()] for vector in vectors]
