"""Answers as plain values. They can be compared, hashed and pickled."""

import sys
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import Any, TypeAlias, TypeVar

from . import _picture
from ._calls import Error
from ._inputs import DOUBLE, FLOAT, table
from ._native import Handle, Table
from ._numbers import Length, Real, exact

Vector: TypeAlias = tuple[int, ...]
Matrix: TypeAlias = tuple[Vector, ...]
Points: TypeAlias = tuple[tuple[Real, ...], ...]
T = TypeVar("T")
P = TypeVar("P", bound="_Pictured")


def split(entries: Sequence[T], width: int) -> tuple[tuple[T, ...], ...]:
    return tuple(tuple(entries[start : start + width]) for start in range(0, len(entries), width))


def _points_of(source: Any, dim: int) -> Points:
    if isinstance(source, bytes):
        return split(memoryview(source).cast("q").tolist(), dim)
    handle = Handle("points", source, 0) if isinstance(source, Table) else source._handle
    return handle.ask("points").read(1, dim)


class _Pictured:
    """A result that knows its body, so that a notebook can show it. That is no part of its value or its pickle."""

    __slots__ = ("_source",)

    def _of(self: P, source: object) -> P:
        object.__setattr__(self, "_source", source)
        return self

    def __getstate__(self) -> dict[str, Any]:
        return vars(self)

    def _draw(self, to: "Map", frame: Iterable[Sequence[Real]], title: str) -> str | None:
        source: Any = getattr(self, "_source", None)
        if source is None or len(to.shift) > 3:
            return None
        try:
            points = _points_of(source, len(to.shift))
        except Error:
            return None
        return _picture.draw([to(point) for point in points], list(frame), title) if len(points) <= 10**5 else None

    def _draw_box(self, to: "Map", widths: tuple[Real, ...]) -> str | None:
        return self._draw(to, product(*((0, side) for side in widths)), "box " + " x ".join(map(_short, widths)))


def _short(number: Real) -> str:
    return f"{float(number):.12g}" if number < 10**300 else "over 1e300"


@dataclass(frozen=True)
class Map:
    """The unimodular map x -> matrix x + shift. Call it on a point. `a @ b` is b followed by a."""

    matrix: Matrix
    shift: tuple[Real, ...]

    def __call__(self, point: Iterable[Any]) -> tuple[Real, ...]:
        # NumPy's integers would wrap.
        xs = [Fraction(x) if isinstance(x, str) else x if (number := exact(x)) is None else number for x in point]
        if len(xs) != len(self.shift):
            raise Error(f"a point has {len(xs)} entries, and the map has dimension {len(self.shift)}")
        heights = (sum(a * x for a, x in zip(row, xs, strict=True)) for row in self.matrix)
        return tuple(height + shift for height, shift in zip(heights, self.shift, strict=True))

    def __matmul__(self, first: "Map") -> "Map":
        return first.then(self) if isinstance(first, Map) else NotImplemented

    def then(self, second: "Map") -> "Map":
        """This map, followed by another."""
        if len(second.shift) != len(self.shift):
            raise Error(f"the two maps have the dimensions {len(self.shift)} and {len(second.shift)}")
        columns = list(zip(*self.matrix, strict=True))
        rows = ([sum(a * x for a, x in zip(row, own, strict=True)) for own in columns] for row in second.matrix)
        return Map(tuple(map(tuple, rows)), second.apply([self.shift])[0])

    def apply(self, points: Any) -> Any:
        """The images of some points, as a tuple of tuples. Each is computed exactly.

        It is rounded once to doubles if the shift has floats, or if the points are all singles or all doubles, but for
        integers that those hold. Any other points, such as floats beside a Fraction, give exact images.
        A NumPy array gives an array: of floats, of int64 if all images are such, and otherwise of objects.
        """
        if isinstance(points, Sized) and len(points) == 0:
            return points if hasattr(points, "shape") else ()
        entries, dim = table(points), len(self.shift)
        if entries.width != dim:
            raise Error(f"a point has {entries.width} entries, and the map has dimension {dim}")
        exactly = Map(self.matrix, tuple(Fraction(x) if isinstance(x, float) else x for x in self.shift))
        is_rounded = entries.kind in (DOUBLE, FLOAT) or any(isinstance(x, float) for x in self.shift)

        def written(x: Any) -> Real:
            return float(x) if is_rounded else int(x) if x.denominator == 1 else x

        images = tuple(tuple(map(written, exactly(point))) for point in _points_of(entries, dim))
        numpy = sys.modules.get("numpy")
        if not (numpy and isinstance(points, numpy.ndarray)):
            return images
        are_words = all(isinstance(x, int) and -(2**63) <= x < 2**63 for image in images for x in image)
        return numpy.array(images, dtype=float if is_rounded else numpy.int64 if are_words else object)


@dataclass(frozen=True)
class CubeSize(_Pictured):
    """x -> matrix x + shift takes the points into the box of these widths, touching every side."""

    widths: tuple[Real, ...]
    """Rising to the cube size. In up to three dimensions the first is the lattice width."""
    minima: tuple[Real, ...]
    matrix: Matrix
    shift: tuple[Real, ...]

    def _repr_svg_(self) -> str | None:
        return self._draw_box(Map(self.matrix, self.shift), self.widths)


@dataclass(frozen=True)
class SmallestBox(_Pictured):
    """`map` takes the body into the box of these widths, touching every side."""

    widths: tuple[Real, ...]
    minima: tuple[Real, ...]
    map: Map
    inverse: Map

    def _repr_svg_(self) -> str | None:
        return self._draw_box(self.map, self.widths)


@dataclass(frozen=True)
class Size(_Pictured):
    """A least size. It is None if the search reached its limit; `map` attains `upper` in any case."""

    size: Real | None
    lower: Real
    upper: Real
    map: Map
    inverse: Map
    dilate: Points | None = None
    """From `fit`, the vertices of `upper` times the shape."""

    def _repr_svg_(self) -> str | None:
        if self.dilate:
            return self._draw(self.map, self.dilate, f"size {'at most ' * (self.size is None)}{_short(self.upper)}")
        dim = len(self.map.shift)
        corners = ([self.upper * (i == k) for i in range(dim)] for k in range(-1, dim))
        return self._draw(self.map, corners, f"simplex size {'at most ' * (self.size is None)}{_short(self.upper)}")


@dataclass(frozen=True)
class Hull:
    """A polytope with nothing said twice. Each list is in lexicographic order."""

    vertices: Points
    facets: Matrix
    """Rows (b, a) of coprime integers, which say b + a.x >= 0."""
    equations: Matrix
    """For a flat body, a basis of the integer rows (b, a) with b + a.x = 0 on it."""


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
    has_more: bool = False
    """Whether the list was cut short, at 100,000 directions or by the limit. The width is proved in any case."""


@dataclass(frozen=True)
class Reduction:
    """A Minkowski basis and the successive minima under a callable."""

    basis: Matrix
    norms: tuple[Real, ...]
    minima: tuple[Real, ...]
    minima_vectors: Matrix
    calls: int
    iterations: int


@dataclass(frozen=True)
class Direction:
    """A primitive vector, and the width along it."""

    vector: Vector
    width: Length


@dataclass(frozen=True)
class Progress:
    """Proved bounds on the last value of an answer, and the best rows so far. They attain `upper`, if it is known."""

    lower: Length
    upper: Length | None
    matrix: Matrix


@dataclass(frozen=True)
class Closest:
    """A lattice vector that is nearest to a target."""

    coefficients: Vector
    vector: tuple[Real, ...] | None
    """For a cell, the coefficients times the cell."""
    distance: Length


@dataclass(frozen=True)
class NormalForm:
    """The `vertices` of a polytope or the `gram` matrix of a lattice, after `map`. Exact ones never change.

    Those of equivalent bodies are equal, and hash alike. The cell and the maps are not compared.
    """

    vertices: Points | None
    gram: Points | None
    cell: Points | None = field(compare=False)
    map: Map = field(compare=False)
    inverse: Map = field(compare=False)
    automorphisms: int

    def _repr_svg_(self) -> str | None:
        is_small = self.vertices and len(self.map.shift) <= 3
        return _picture.draw(self.vertices or (), self.vertices or (), "normal form") if is_small else None


@dataclass(frozen=True, eq=False)
class CubeSizes:
    """The fields of CubeSize as NumPy arrays, with one more axis in front."""

    widths: Any
    minima: Any
    matrices: Any
    shifts: Any


@dataclass(frozen=True, eq=False)
class Bases:
    """The fields of Basis as NumPy arrays, with one more axis in front."""

    matrices: Any
    norms: Any
    cells: Any


@dataclass(frozen=True)
class QuickBasis:
    """A basis of short rows. With y = matrix x as the new variables, x = inverse y."""

    matrix: Matrix
    inverse: Matrix
    norms: tuple[Length, ...]
    """An unbounded body has fewer norms than rows: its last rows have no finite width."""
    extents: Points
    """For a convex body, the least and the greatest h.x of each row that has a norm."""
    lower: Length
    """No non-zero vector has a lower norm."""


@dataclass(frozen=True)
class Optimal:
    """A point of an integer program, and the objective there. A continuous variable may have a Fraction."""

    point: tuple[Any, ...]
    value: Real


@dataclass(frozen=True)
class Span:
    """A basis of the lattice that some rows generate."""

    cell: Points
    matrix: Matrix
    """The combinations of the generators that make the rows of `cell`."""
    relations: Matrix
    """A basis of the combinations that make 0."""
