"""Answers as plain values. They can be compared, hashed and pickled."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from typing import Any, TypeAlias, TypeVar

from ._inputs import exact

Real: TypeAlias = int | Fraction | float
Vector: TypeAlias = tuple[int, ...]
Matrix: TypeAlias = tuple[Vector, ...]
T = TypeVar("T")


def split(entries: Sequence[T], width: int) -> tuple[tuple[T, ...], ...]:
    return tuple(tuple(entries[start : start + width]) for start in range(0, len(entries), width))


def fraction(numerator: int, denominator: int) -> int | Fraction:
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


@total_ordering
@dataclass(frozen=True)
class Sqrt:
    """The square root of a rational that is no square: an exact Euclidean length."""

    square: int | Fraction

    def __repr__(self) -> str:
        return f"Sqrt({self.square!r})"

    def __float__(self) -> float:
        # The square may be past the range of a float although the root is not.
        top, bottom = self.square.as_integer_ratio()
        return math.isqrt(top * bottom << 256) / (bottom << 128)

    def __lt__(self, other: "Sqrt | Real") -> bool:
        if isinstance(other, Sqrt):
            return self.square < other.square
        return other > 0 and (other == math.inf or self.square < Fraction(other) ** 2)


Length: TypeAlias = Real | Sqrt


def parse(text: str) -> Length:
    """Reads what latsize_result_text writes."""
    if text.startswith("sqrt("):
        return Sqrt(_rational(text[5:-1]))
    return float(text) if "." in text or "e" in text else _rational(text)


def _rational(text: str) -> int | Fraction:
    # Decimal has no limit on digits, as int(str) has.
    top, _, bottom = text.partition("/")
    return fraction(int(Decimal(top)), int(Decimal(bottom or 1)))


@dataclass(frozen=True)
class Map:
    """The unimodular map x -> matrix x + shift. Call it on a point."""

    matrix: Matrix
    shift: tuple[Real, ...]

    def __call__(self, point: Iterable[Any]) -> tuple[Real, ...]:
        # NumPy's integers would wrap.
        xs = [x if (number := exact(x)) is None else number for x in point]
        heights = (sum(a * x for a, x in zip(row, xs, strict=True)) for row in self.matrix)
        return tuple(height + shift for height, shift in zip(heights, self.shift, strict=True))


@dataclass(frozen=True)
class CubeSize:
    """x -> matrix x + shift takes the points into the box of these widths, touching every side."""

    widths: tuple[Real, ...]
    """First the lattice width, last the cube size."""
    minima: tuple[Real, ...]
    matrix: Matrix
    shift: tuple[Real, ...]


@dataclass(frozen=True)
class SmallestBox:
    """`map` takes the body into the box of these widths, touching every side."""

    widths: tuple[Real, ...]
    minima: tuple[Real, ...]
    map: Map
    inverse: Map


@dataclass(frozen=True)
class Size:
    """A least size. It is None if the search spent its limit; `map` attains `upper` in any case."""

    size: Real | None
    lower: Real
    upper: Real
    map: Map
    inverse: Map


@dataclass(frozen=True)
class Basis:
    """A Minkowski basis of determinant +1, shortest row first."""

    matrix: Matrix
    norms: tuple[Length, ...]
    cell: tuple[tuple[Real, ...], ...] | None
    """For a cell, the rows of matrix times cell."""


@dataclass(frozen=True)
class Minima:
    """The successive minima, and independent vectors that attain them."""

    norms: tuple[Length, ...]
    vectors: Matrix


@dataclass(frozen=True)
class Width:
    """The least norm, and one of each pair h, -h that attains it."""

    width: Length
    directions: Matrix


@dataclass(frozen=True)
class Reduction:
    """A Minkowski basis and the successive minima under a callable."""

    basis: Matrix
    norms: tuple[Real, ...]
    minima: tuple[Real, ...]
    minima_vectors: Matrix
    calls: int
    iterations: int
