"""Bodies and the questions about them. latsize.h describes each in full."""

from collections.abc import Callable, Iterable
from typing import Any, Literal, SupportsFloat

from ._answer import Answer
from ._calls import Error, call, callback, choice, count
from ._inputs import Rows, Table, integers, table
from ._native import ffi, lib
from ._results import Basis, Length, Minima, Real, Size, SmallestBox, Vector, Width, split

_NORMS = {"euclidean": lib.LATSIZE_NORM_EUCLIDEAN, "sum": lib.LATSIZE_NORM_SUM, "max": lib.LATSIZE_NORM_MAX}


def _steps(limit: int | None) -> int:
    return 0 if limit is None else count("limit", limit, 1)


class Body:
    """A convex body, a unit ball or a lattice. It never changes, and threads may share it."""

    _handle: Any
    _support: object = None

    def __init__(self) -> None:
        raise TypeError("make a body with Body.from_points or another from_ method")

    @classmethod
    def _make(cls, constructor: Callable[..., int], *arguments: object) -> "Body":
        out = ffi.new("latsize_body **")
        call(constructor, *arguments, out)
        body = object.__new__(cls)
        body._handle = ffi.gc(out[0], lib.latsize_body_free)
        return body

    @classmethod
    def _of_rows(cls, constructor: Callable[..., int], rows: Table, extra: int = 0, *arguments: object) -> "Body":
        """The dimension is the length of a row, less `extra` entries."""
        return cls._make(constructor, max(rows.width - extra, 0), rows.kind, rows.data, rows.rows, *arguments)

    @classmethod
    def from_points(cls, points: Rows) -> "Body":
        """The convex hull of points in 1 to 16 dimensions."""
        return cls._of_rows(lib.latsize_body_from_points, table(points))

    @classmethod
    def from_inequalities(cls, rows: Rows, *, equations: int = 0) -> "Body":
        """Rows (b, a) say b + a.x >= 0, and the first `equations` of them b + a.x = 0."""
        return cls._of_rows(lib.latsize_body_from_inequalities, table(rows), 1, count("equations", equations))

    @classmethod
    def from_ball_vertices(cls, vertices: Rows) -> "Body":
        """The norm whose unit ball is this symmetric, solid hull."""
        return cls._of_rows(lib.latsize_body_from_ball_vertices, table(vertices))

    @classmethod
    def from_ball_inequalities(cls, rows: Rows) -> "Body":
        """The norm whose unit ball solves rows (b, a), which say b + a.x >= 0."""
        return cls._of_rows(lib.latsize_body_from_ball_inequalities, table(rows), 1)

    @classmethod
    def from_support(cls, support: Callable[[Vector], SupportsFloat], dim: int) -> "Body":
        """The body over which `support(h)` is the greatest h.x. Answers about it are floats."""

        def relay(_context: object, h: Any, length: int, out: Any) -> int:
            out[0] = support(tuple(ffi.unpack(h, length)))
            return 0

        function = callback("latsize_support_fn", relay)
        body = cls._make(lib.latsize_body_from_support, count("dim", dim), function, ffi.NULL)
        body._support = function
        return body

    @classmethod
    def from_cell(cls, rows: Rows, *, norm: Literal["euclidean", "sum", "max"] = "euclidean") -> "Body":
        """The lattice that 1 to 16 rows span. A cell in floats is answered in floats, any other exactly."""
        cell, constant = table(rows), choice("norm", norm, _NORMS)
        return cls._make(lib.latsize_body_from_cell, cell.rows, cell.kind, cell.data, cell.width, constant)

    @classmethod
    def from_gram(cls, gram: Rows) -> "Body":
        """The Euclidean lattice with this Gram matrix."""
        form = table(gram)
        if form.rows != form.width:
            raise Error(f"a Gram matrix is square, not {form.rows} by {form.width}")
        return cls._make(lib.latsize_body_from_gram, form.rows, form.kind, form.data)

    @property
    def dim(self) -> int:
        """The number of entries in its lattice vectors."""
        return int(lib.latsize_body_dim(self._handle))

    def __repr__(self) -> str:
        return f"<latsize.Body of dimension {self.dim}>"

    def _ask(self, question: Callable[..., int], *arguments: object) -> Answer:
        return Answer.of(self.dim, question, self._handle, *arguments)

    def norm(self, vector: Iterable[Any]) -> Length:
        """The norm of a vector. For a convex body that is its width along it."""
        h = table([vector])
        if h.width != self.dim:
            raise Error(f"the vector has {h.width} entries, and the body has dimension {self.dim}")
        norm: Length = self._ask(lib.latsize_body_norm, h.kind, h.data).numbers()[0]
        return norm

    def basis(self) -> Basis:
        """A Minkowski basis and its norms."""
        answer = self._ask(lib.latsize_body_basis)
        cell = answer.numbers(lib.LATSIZE_CELL)
        return Basis(answer.rows(), answer.numbers(), split(cell, len(cell) // self.dim) if cell else None)

    def minima(self) -> Minima:
        """The successive minima and their vectors."""
        answer = self._ask(lib.latsize_body_minima)
        return Minima(answer.numbers(), answer.rows())

    def smallest_box(self) -> SmallestBox:
        """The map into the smallest box, and its inverse."""
        answer = self._ask(lib.latsize_body_box)
        return SmallestBox(answer.numbers(), answer.numbers(lib.LATSIZE_MINIMA), *answer.maps())

    def simplex_size(self, *, limit: int | None = None) -> Size:
        """The least l with a unimodular image in {x >= 0, sum(x) <= l}. In space, a search of `limit` steps."""
        return self._ask(lib.latsize_body_simplex, _steps(limit)).size()

    def width(self) -> Width:
        """The lattice width and all its directions. A flat body gives 0 and a basis of them."""
        answer = self._ask(lib.latsize_body_width)
        return Width(answer.numbers()[0], answer.rows())

    def points(self) -> tuple[tuple[Real, ...], ...]:
        """The points that it was given, or the vertices of its inequalities."""
        return self._ask(lib.latsize_body_points).rows()

    def short_vectors(self, bound: Any) -> list[tuple[Vector, Length]]:
        """One of each pair h, -h of norm at most `bound`, with its norm."""
        found: list[tuple[Vector, Length]] = []
        self.visit_short_vectors(bound, lambda h, norm: found.append((h, norm)))
        return found

    def visit_short_vectors(self, bound: Any, visit: Callable[[Vector, Length], object]) -> None:
        """Streams the same to `visit(h, norm)`, until that returns a false value other than None."""
        most, dim = table([[bound]]), self.dim

        def relay(_context: object, result: Any) -> int:
            answer = Answer(result, dim)
            go_on = visit(answer.rows()[0], answer.numbers()[0])
            return int(go_on is not None and not go_on)

        arguments = self._handle, most.kind, most.data, callback("latsize_vector_fn", relay), ffi.NULL
        call(lib.latsize_body_short_vectors, *arguments, allowed=lib.LATSIZE_STOPPED)


def least_degree(exponents: Rows, *, total: bool = False, limit: int | None = None) -> Size:
    """The least degree of a Laurent polynomial with these exponent vectors. `map` gives the new ones.

    It is the largest degree in any one variable, or the total degree.
    """
    terms = integers("the exponents", exponents)
    degree = lib.LATSIZE_DEGREE_TOTAL if total else lib.LATSIZE_DEGREE_PARTIAL
    arguments = terms.width, terms.data, terms.rows, degree, _steps(limit)
    return Answer.of(terms.width, lib.latsize_least_degree, *arguments).size()
