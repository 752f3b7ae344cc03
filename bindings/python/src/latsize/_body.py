"""Bodies and the questions about them. latsize.h describes each in full."""

import sys
import time
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, Literal, SupportsFloat

from . import _answer, _images, _lattices, _models, _native, _real
from ._answer import CELL, EQUATIONS, FACETS, FORM, GENERATORS, MATRIX, MINIMA, VALUES
from ._calls import Error, Status, Unbounded, choice, count
from ._constraints import rows_of
from ._foreign import exponents_of, inequalities_of, is_hull, periodic_rows, refuse_body, refuse_cell
from ._inputs import DOUBLE, Rows, array, floats, integers, ordered, ratio, sequence, table, with_bound
from ._models import FileName, Sense, Write
from ._native import Handle, Table, quick
from ._numbers import Length, Real
from ._results import (
    Basis,
    Closest,
    Direction,
    Hull,
    Map,
    Minima,
    NormalForm,
    Optimal,
    Progress,
    QuickBasis,
    Size,
    SmallestBox,
    Span,
    Vector,
    Width,
    split,
)

NORMS = {"euclidean": 0, "sum": 1, "max": 2}
SHAPES = {"cube": 1, "simplex": 2, "cross-polytope": 3}

Norm = Literal["euclidean", "sum", "max"]
Visit = Callable[[Vector, Length], object]


def _steps(limit: int | None) -> int:
    return 0 if limit is None else count("limit", limit, 1)


def _goes_on(returned: object) -> bool:
    return returned is None or bool(returned)


def _inequalities(rows: Rows, if_empty: Status = Status.NO_POINTS) -> Table:
    return quick(rows) or table(refuse_cell(refuse_body(rows, "inequalities"), "inequalities"), if_empty)


def _stored(rows: Table) -> tuple[int, list[Any], int, int]:
    return rows.kind, rows.flat(), rows.rows, rows.width


class Body:
    """A convex body, a unit ball or a lattice. It never changes, and threads may share it.

    One without a callback can be pickled.
    """

    _handle: Handle
    _recipe: tuple[Any, ...]
    """The arguments that made the handle."""
    _row_names: tuple[str, ...] = ()

    def __init__(self) -> None:
        raise TypeError("make a body with Body.from_points or another from_ method")

    @classmethod
    def _make(cls, *recipe: Any) -> "Body":
        body = object.__new__(cls)
        body._recipe = recipe = recipe if len(recipe) > 2 else (*recipe, 0)
        body._handle = Handle(*recipe)
        return body

    def __getstate__(self) -> dict[str, Any]:
        kind, rows, extra, *options = self._recipe
        if not (isinstance(rows, Table) or kind == "model") or any(options[2:3]):
            raise TypeError("a body with a callback cannot be pickled")
        state = {"kind": kind, "settings": (extra, *options)}
        if self._row_names:
            state["row_names"] = self._row_names
        if kind != "model":
            return {"format": 1, **state, "table": _stored(rows)}
        model = rows if isinstance(rows, bytes) else (_stored(rows[0]), rows[1] and _stored(rows[1]), rows[2])
        return {"format": 2, **state, "model": model}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] not in (1, 2):
            raise Error("this body was stored by a later latsize")
        source = Table(*state["table"]) if state["format"] == 1 else state["model"]
        if isinstance(source, tuple):
            source = (Table(*source[0]), source[1] and Table(*source[1]), source[2])
        self._recipe = (state["kind"], source, *state["settings"])
        self._handle = Handle(*self._recipe)
        self._row_names = state.get("row_names", ())

    def __copy__(self) -> "Body":
        return self

    def __deepcopy__(self, _seen: object) -> "Body":
        return self

    @classmethod
    def from_points(cls, points: Rows, *, columns: bool | None = None) -> "Body":
        """The convex hull of points in 1 to 64 dimensions. They are the rows, unless `columns` is true.

        An array with more columns than rows gets a warning, unless `columns` is given.
        """
        rows = quick(points) or table(points)
        if columns:
            rows = rows.transposed()
        elif columns is None and 1 < rows.rows < rows.width and hasattr(points, "shape"):
            text = f"the {rows.rows} rows are read as points, and cannot span {rows.width} dimensions"
            warnings.warn(f"{text}: say columns=True or columns=False", stacklevel=2)
        return cls._make("points", rows, 0)

    @classmethod
    def from_inequalities(cls, rows: Rows, *, equations: int = 0) -> "Body":
        """Rows (b, a) say b + a.x >= 0, and the first `equations` of them b + a.x = 0.

        A ConvexHull or a polyhedron of Sage gives the body that it is.
        """
        if is_hull(rows):
            return cls.from_points(rows)
        rows = ordered(rows, "rows with equations") if equations else rows
        return cls._make("inequalities", _inequalities(rows, Status.UNBOUNDED), count("equations", equations))

    @classmethod
    def from_polyhedron(cls, rows: Rows, *, equations: int = 0) -> "Body":
        """The same, but it may be empty or unbounded."""
        rows, equations = inequalities_of(rows) or (rows, equations)
        if is_hull(rows):
            return cls.from_points(rows)
        rows = ordered(rows, "rows with equations") if equations else rows
        return cls._make("polyhedron", _inequalities(rows), count("equations", equations))

    @classmethod
    def from_constraints(
        cls,
        a: Any,
        lower: Any = None,
        upper: Any = None,
        *,
        bounds: Any = (0, None),
        integrality: Any = None,
        congruences: Rows | None = None,
    ) -> "Body":
        """The polyhedron lower <= a x <= upper, with x within `bounds`. As in SciPy's milp, x >= 0 unless told.

        `a` is a matrix or one row. A side is a number or one for each row, and None or infinite for no bound. With
        its own sides, `a` may be a LinearConstraint, a tuple (A, lower, upper), or a list of those.
        `bounds` is a Bounds, a tuple (lower, upper) of numbers or lists, or as in linprog a list of tuples (low, high).
        `integrality` is 1 for an integer variable and 0 for a continuous one. Unlike in SciPy, the default is 1.
        `congruences` are rows (m, b, a), which say that b + a.x is a multiple of m.
        """
        rows, equations, names = rows_of(a, lower, upper, bounds)
        moduli = None if congruences is None or len(congruences := list(congruences)) == 0 else table(congruences)
        flags = _models.flags(1 if integrality is None else integrality, len(rows[0]) - 1)
        if moduli is None and all(flags):
            body = cls.from_polyhedron(rows, equations=equations)
        else:
            body = cls._make("model", (table(rows), moduli, flags), equations)
        body._row_names = (*names, *(f"congruence {i}" for i in range(moduli.rows if moduli else 0)))
        return body

    @classmethod
    def from_model_text(cls, text: str) -> "Body":
        """An integer program in MPS, fixed or free, or in CPLEX's LP format. It keeps its objective and its names."""
        return cls._make("model", text.encode(errors="surrogatepass"))

    @classmethod
    def from_file(cls, path: FileName, *, encoding: str = "utf-8") -> "Body":
        """The same from a file. An Error's `row` is the line at fault, from 0."""
        return cls.from_model_text(_models.text_of(path, encoding))

    @classmethod
    def from_ball_vertices(cls, vertices: Rows) -> "Body":
        """The norm whose unit ball is this symmetric, solid hull."""
        return cls._make("ball_vertices", table(vertices))

    @classmethod
    def from_ball_inequalities(cls, rows: Rows) -> "Body":
        """The norm whose unit ball solves rows (b, a), which say b + a.x >= 0."""
        if is_hull(rows):
            return cls.from_ball_vertices(rows)
        return cls._make("ball_inequalities", _inequalities(rows, Status.UNBOUNDED))

    @classmethod
    def from_cell(cls, rows: Rows, *, norm: Norm = "euclidean", pbc: bool | Iterable[bool] | None = None) -> "Body":
        """The lattice that 1 to 64 rows span. A cell in floats is answered in floats, any other exactly.

        Only the rows that `pbc` marks as periodic span it, and its vectors have one coefficient for each of those.
        ASE's Atoms and pymatgen's Lattice and Structure bring their own `pbc`. A zero row of ASE is an open axis.
        """
        kind = 0 if norm == "euclidean" else choice("norm", norm, NORMS)
        plain = quick(rows) if pbc is None else None
        if plain is None:
            periodic, space_dim = periodic_rows(
                rows if pbc is None else ordered(rows, "rows with pbc"), ordered(pbc, "pbc")
            )
            if space_dim and not len(periodic):
                return _Origin(space_dim, norm)
            plain = table(periodic)
        return cls._make("cell", plain, kind)

    @classmethod
    def from_generators(cls, rows: Rows, *, norm: Norm = "euclidean") -> "Body":
        """The lattice that exact rows generate. They may depend on each other. `span` gives its basis."""
        periodic, _ = periodic_rows(refuse_body(rows, "generators"))
        return cls._make("generators", table(periodic), choice("norm", norm, NORMS))

    @classmethod
    def from_lengths_and_angles(cls, lengths: Iterable[SupportsFloat], angles: Iterable[SupportsFloat]) -> "Body":
        """The cell in floats with the lengths a, b, c and the angles alpha, beta, gamma in degrees."""
        rows = [[*map(float, sequence("lengths", lengths))], [*map(float, sequence("angles", angles))]]
        if list(map(len, rows)) != [3, 3]:
            raise Error("a cell has three lengths and three angles")
        return cls._make("lengths_and_angles", Table(DOUBLE, rows[0] + rows[1], 2, 3))

    @classmethod
    def from_gram(cls, gram: Rows) -> "Body":
        """The Euclidean lattice with this Gram matrix. Floats in it need only be symmetric up to their rounding."""
        ordered(gram, "the rows of a Gram matrix")
        form = quick(gram) or _lattices.gram_of(refuse_cell(refuse_body(gram, "a Gram matrix"), "a Gram matrix"))
        if form.rows != form.width:
            raise Error(f"a Gram matrix is square, not {form.rows} by {form.width}")
        return cls._make("gram", form)

    @classmethod
    def from_support(cls, support: Callable[[Vector], SupportsFloat], dim: int) -> "Body":
        """The body over which `support(h)` is the greatest h.x. Answers about it are floats."""
        return cls._make("support", lambda h: float(support(h)), count("dim", dim))

    @classmethod
    def from_norm(cls, norm: Callable[[Vector], Any], dim: int, *, exact: bool = False) -> "Body":
        """Z^dim under `norm(h)`. With `exact`, its values are integers or rationals, and answers are exact."""
        convert: Callable[[Any], object] = ratio if exact else float
        return cls._make("exact_norm" if exact else "norm", lambda h: convert(norm(h)), count("dim", dim))

    @classmethod
    def from_real_norm(
        cls, norm: Callable[[Any], Any], rows: Rows, *, subgradient: Callable[[Any], Any] | bool | None = None
    ) -> "Body":
        """The lattice that 1 to 64 rows span, under `norm(x)` for real vectors x of their space. Answers are floats.

        x is a NumPy array if NumPy has been imported, and otherwise a list. Each lattice vector, less any target, is
        computed exactly and rounded once. A subgradient spares most calls. As with SciPy's `jac`, `subgradient` is a
        function of x, or True if `norm` gives its value and a subgradient as a pair. Where it is None, none is used.
        """
        relay = _real.relay(norm, subgradient)
        return cls._make("real_norm", (table(periodic_rows(rows)[0]), relay))

    @classmethod
    def from_maximiser(cls, maximiser: Callable[[Vector], Iterable[Any]], dim: int, *, exact: bool = False) -> "Body":
        """The body of which `maximiser(h)` is a point where h.x is greatest. `exact` is as in `from_norm`.

        It takes far fewer calls than a support function. If h.x has no greatest value, raise `Unbounded`.
        """
        convert: Callable[[Any], object] = ratio if exact else float

        def point_or_ray(h: Vector) -> Iterable[object]:
            try:
                return [convert(x) for x in sequence("the maximiser's point", maximiser(h))]
            except Unbounded as unbounded:
                return tuple(map(convert, unbounded.ray))

        return cls._make("exact_maximiser" if exact else "maximiser", point_or_ray, count("dim", dim))

    def with_options(
        self,
        *,
        tolerance: float = 0.0,
        limit: int | None = None,
        poll: Callable[[Progress], object] | None = None,
        absolute_tolerance: float = 0.0,
        start: Rows | None = None,
        fixed: bool = False,
        threads: int = 1,
        max_calls: int | None = None,
    ) -> "Body":
        """The same body with these options in place of its own.

        `tolerance` is the relative error of its floats. A question that reaches `limit` steps raises an Error with
        its `progress`. So does one for which `poll(progress)` returns a false value other than None.
        `absolute_tolerance` is a further error of each coordinate or value. `start` is a basis to start from.
        `fixed` promises that its callback does not change, so that it may keep its quick basis.
        A long search uses `threads` threads, and its answer does not depend on their number.
        A question may call the body's callback `max_calls` times, by default 100,000.
        """
        more = (float(absolute_tolerance), None if start is None else integers("the start", start).flat(), bool(fixed))
        dim = self.dim

        def watcher(entries: Vector, bounds: tuple[Length, ...]) -> bool:
            return poll is None or _goes_on(poll(_answer.progress(entries, bounds, dim)))

        options = (float(tolerance), _steps(limit), None if poll is None else watcher)
        calls = 0 if max_calls is None else count("max_calls", max_calls, 1)
        body = self._make(*self._recipe[:3], *options, more, count("threads", threads, 1), calls)
        body._row_names = self._row_names
        return body

    def _timed(self, seconds: float | None) -> Handle:
        """Its handle, with a poll that also stops after a time. That takes the place of the default limit."""
        if seconds is None:
            return self._handle
        given = self._recipe[3:] or (0.0, 0, None)
        deadline, own = time.monotonic() + seconds, given[2]

        def watcher(*progress: Any) -> bool:
            return time.monotonic() < deadline and (own is None or own(*progress))

        recipe: tuple[Any, ...] = (*self._recipe[:3], given[0], given[1] or 2**63, watcher, *given[3:])
        return Handle(*recipe)

    @property
    def dim(self) -> int:
        """The number of entries in its lattice vectors."""
        return self._handle.dim

    @property
    def space_dim(self) -> int:
        """The number of entries in a target. For a cell that is the length of its rows."""
        return self._handle.space_dim

    def __repr__(self) -> str:
        return f"<latsize.Body of dimension {self.dim}>"

    def norm(self, vector: Iterable[Any]) -> Length:
        """The norm of a vector. For a convex body that is its width along it."""
        h = table([vector])
        if h.width != self.dim:
            raise Error(f"the vector has {h.width} entries, and the body has dimension {self.dim}")
        norm: Length = self._handle.ask_about("norm", h).read(VALUES)[0]
        return norm

    def basis(self) -> Basis:
        """A Minkowski basis and its norms."""
        return self._handle.basis(Basis)

    def minima(self) -> Minima:
        """The successive minima and their vectors."""
        answer = self._handle.ask("minima")
        return Minima(answer.read(VALUES), _answer.rows(answer))

    def smallest_box(self) -> SmallestBox:
        """The map into the smallest box, and its inverse."""
        answer = self._handle.ask("box")
        return SmallestBox(answer.read(VALUES), answer.read(MINIMA), *_answer.maps(answer))._of(self)

    def simplex_size(self, *, limit: int | None = None) -> Size:
        """The least l with a unimodular image in {x >= 0, sum(x) <= l}, by a search of at most `limit` steps.

        The body may span up to 8 dimensions. A flat one has the size that it has in its own affine hull.
        """
        return _answer.size(self._handle.ask("simplex", _steps(limit)))._of(self)

    def fit(self, shape: "str | Body | Rows", *, integer_shift: bool = False) -> Size:
        """The lattice size for a shape X: the least l with a unimodular image in l X, in up to 8 dimensions.

        X is "cube", "simplex", "cross-polytope", a solid Body, or its points. The shift is real, unless `integer_shift`
        is true. The map may have determinant -1. A search that reaches the body's limit gives bounds and its best map.
        """
        if isinstance(shape, str):
            answer = self._handle.fit(choice("the shape", shape.replace("_", "-"), SHAPES), None, bool(integer_shift))
        else:
            polytope = shape if isinstance(shape, Body) else Body.from_points(shape)
            answer = self._handle.fit(0, polytope._handle, bool(integer_shift))
        return _answer.size(answer)._of(self)

    def hull(self) -> Hull:
        """Its vertices, facets and equations. A float stands for the simple fraction that it rounds."""
        answer = self._handle.ask("hull")
        return Hull(_answer.rows(answer), answer.read(FACETS, self.dim + 1), answer.read(EQUATIONS, self.dim + 1))

    def width(self) -> Width:
        """The lattice width and up to 100,000 of its directions. A flat body gives 0 and a basis of them."""
        answer = self._handle.ask("width")
        return Width(answer.read(VALUES)[0], _answer.rows(answer), answer.has_more)

    def direction(self, enough: Any) -> Direction:
        """The first direction found whose width is at most `enough`, or else one that attains the lattice width."""
        return self._direction("direction", enough)

    def branching_direction(self, enough: Any) -> Direction:
        """The same among the directions that are not equations of the body."""
        return self._direction("branching_direction", enough)

    def _direction(self, name: str, enough: Any) -> Direction:
        answer = self._handle.ask_about(name, with_bound([], enough))
        return Direction(answer.read(MATRIX), answer.read(VALUES)[0])

    def quick_basis(self) -> QuickBasis:
        """A basis of short rows in polynomial time, with their true norms and a proved lower bound."""
        return self._handle.ask("quick_basis").quick_basis(QuickBasis)

    def integer_point(self) -> Vector | None:
        """One integer point of a body from inequalities or points. None is a proof that there is none."""
        return self._handle.ask("integer_point").read(MATRIX) or None

    def integer_count(self) -> int:
        """The number of integer points."""
        return int(self._handle.ask("integer_count").read(VALUES)[0])

    def visit_integer_points(self, visit: Callable[[Vector], object]) -> None:
        """Streams `integer_points` to `visit(point)`, until that returns a false value other than None."""
        self._handle.integer_points(lambda point, _: _goes_on(visit(point)), False)

    def integer_points(self) -> list[Vector]:
        """All integer points."""
        found: list[Vector] = []
        self.visit_integer_points(found.append)
        return found

    def interior_point(self) -> Vector | None:
        """One integer point of its relative interior, which is its interior within its affine hull."""
        return self._handle.ask("interior_point").read(MATRIX) or None

    def is_hollow(self) -> bool:
        """Whether it has no such point."""
        return self.interior_point() is None

    def interior_count(self) -> int:
        """The number of such points."""
        return int(self._handle.ask("interior_count").read(VALUES)[0])

    def visit_interior_points(self, visit: Callable[[Vector], object]) -> None:
        """Streams `interior_points`, as `visit_integer_points` does."""
        self._handle.integer_points(lambda point, _: _goes_on(visit(point)), True)

    def interior_points(self) -> list[Vector]:
        """All integer points of its relative interior."""
        found: list[Vector] = []
        self.visit_interior_points(found.append)
        return found

    def integer_maximum(self, objective: Iterable[Any]) -> Optimal | None:
        """An integer point where objective.x is greatest. None is a proof that there is no integer point."""
        answer = self._handle.ask_about("integer_maximum", table([objective]))
        return next((Optimal(answer.read(MATRIX), value) for value in answer.read(VALUES)), None)

    @property
    def variable_names(self) -> tuple[str, ...]:
        """The names of the variables of a model file."""
        return tuple(self._handle.names(False))

    @property
    def row_names(self) -> tuple[str, ...]:
        """The names of the rows of a model file. For `from_constraints` they are like "row 3 upper" and "x 0 lower"."""
        return self._row_names or tuple(self._handle.names(True))

    def solve(
        self,
        objective: Iterable[Any] | None = None,
        *,
        sense: Sense | None = None,
        first: int = 1,
        start: Iterable[Any] | None = None,
        cutoff: Any = None,
        seconds: float | None = None,
    ) -> list[Optimal]:
        """The `first` best points, best first. Fewer are a proof that there are no more.

        A model file has its own objective and sense. Any other objective is made greatest, unless `sense` is "min".
        `start` is a point to start from, and no point worse than `cutoff` is wanted. A search that is cut short,
        as after `seconds`, raises an Error whose `progress` has the best point and bounds on the best value.
        """
        answer = self._timed(seconds).solve(_models.goal(objective, sense, first, start, cutoff))
        return [*map(Optimal, _answer.rows(answer), answer.read(VALUES))]

    def certify(
        self,
        file: FileName | Write,
        objective: Iterable[Any] | None = None,
        *,
        claim: Literal["solve", "interior", "width"] = "solve",
        sense: Sense | None = None,
        start: Iterable[Any] | None = None,
        cutoff: Any = None,
        seconds: float | None = None,
    ) -> Optimal | None:
        """The answer of `solve`, `interior_point` or `width`, with a certificate in the format VIPR 1.0.

        `file` is a path, or a function that takes the number of a certificate and the next piece of its text.
        A width has one for each dimension, and their paths get -1, -2 and so on. The answer is then a direction.
        If the Error has `progress`, the certificate is whole, and proves those bounds.
        """
        asked = choice("the claim", claim, _models.CLAIMS), _models.goal(objective, sense, 1, start, cutoff)
        if callable(file):
            answer = self._timed(seconds).certify(*asked, file)
        else:
            with _models.writing(_models.paths_of(file, self.dim if claim == "width" else None)) as write:
                answer = self._timed(seconds).certify(*asked, write)
        return next(map(Optimal, _answer.rows(answer), answer.read(VALUES)), None)

    def conflict(self, *, minimal: bool = True) -> Vector | None:
        """The numbers of some rows that have no integer point together, or None if all rows have one.

        If it is `minimal`, none can be left out. Otherwise they are those that a proof has used. See `row_names`.
        """
        answer = self._handle.ask("minimal_conflict" if minimal else "conflict")
        return answer.read(MATRIX) if answer.read(VALUES)[0] else None

    def points(self) -> tuple[tuple[Real, ...], ...]:
        """The points that it was given, or the vertices of its inequalities."""
        return _answer.rows(self._handle.ask("points"))

    def _list(self, target: list[Any], bound: Any, visit: Visit) -> None:
        self._handle.list(with_bound(target, bound), lambda h, norms: _goes_on(visit(h, norms[0])))

    def visit_short_vectors(self, bound: Any, visit: Visit) -> None:
        """Streams `short_vectors` to `visit(h, norm)`, until that returns a false value other than None."""
        self._list([], bound, visit)

    def short_vectors(self, bound: Any) -> list[tuple[Vector, Length]]:
        """One of each pair h, -h of norm at most `bound`, with its norm."""
        found: list[tuple[Vector, Length]] = []
        self._list([], bound, lambda h, norm: found.append((h, norm)))
        return found

    def short_vector_array(self, bound: Any) -> tuple[Any, Any]:
        """The same as two NumPy arrays, of the vectors and of their norms in floats. It is far quicker."""
        vectors, norms = self._handle.short_vector_array(with_bound([], bound))
        return array(vectors, "i8", self.dim), array(norms, "f8")

    def _target(self, target: Iterable[Any]) -> list[Any]:
        entries = sequence("the target", target)
        if len(entries) != self.space_dim:
            raise Error(f"the target has {len(entries)} entries, and the space has dimension {self.space_dim}")
        return entries

    def closest(self, target: Iterable[Any], *, lower: Any = None, upper: Any = None) -> Closest:
        """The lattice vector nearest to a target. Of those that tie, its coefficients are lexicographically least.

        Under a callback in floats it is any of those that tie.

        For a cell or a Gram matrix, `lower` and `upper` bound the coefficients. Each is one integer for all, or one
        for each. None and the infinities are no bound. A bound past 64 bits is an Error if it binds.
        """
        plain = target.tolist() if hasattr(target, "tolist") else target
        row = quick((plain,))
        if row is None or row.width != self._handle.space_dim:
            row = table([self._target(target)])
        if lower is None and upper is None:
            return self._handle.ask_about("closest", row).closest(Closest)
        lows, highs = _lattices.ends_of("lower", lower, -1, self.dim), _lattices.ends_of("upper", upper, 1, self.dim)
        found = self._handle.bounded_closest(row, *_lattices.words_of(lows, highs)).closest(Closest)
        _lattices.check_within(lows, found.coefficients, highs)
        return found

    def shortest_vectors(self, k: int) -> list[tuple[Vector, Length]]:
        """The k shortest of `short_vectors`, shortest first."""
        answer = self._handle.ranked(None, count("k", k))
        return list(zip(_answer.rows(answer), answer.read(VALUES), strict=True))

    def nearest_vectors(self, target: Iterable[Any], k: int) -> list[tuple[Vector, Length]]:
        """The coefficients of the k lattice vectors nearest to a target, with their distances, nearest first."""
        answer = self._handle.ranked(table([self._target(target)]), count("k", k))
        return list(zip(_answer.rows(answer), answer.read(VALUES), strict=True))

    def span(self) -> Span:
        """For a body from generators, the basis whose coefficients its vectors are, and the relations."""
        answer = self._handle.ask("span")
        rows = answer.read(MATRIX, self._recipe[1].rows)
        return Span(answer.read(CELL, self.space_dim), rows[: self.dim], rows[self.dim :])

    def close_vectors(self, target: Iterable[Any], bound: Any) -> list[tuple[Vector, Length]]:
        """The coefficients of each lattice vector within `bound` of a target, with its distance."""
        found: list[tuple[Vector, Length]] = []
        self._list(self._target(target), bound, lambda h, distance: found.append((h, distance)))
        return found

    def minimum_images(self, displacements: Any, *, return_coefficients: bool = False) -> Any:
        """Each row less the nearest vector of a Euclidean cell, as a NumPy array. If asked, also its coefficients.

        A row with exact entries that no double holds is wrapped exactly and then rounded, which is far slower.
        """
        numpy = sys.modules.get("numpy")
        if numpy and not return_coefficients and type(displacements) in (numpy.ndarray, list, tuple):
            copy = numpy.array(displacements, order="C")
            is_unchanged = type(displacements) is numpy.ndarray or _images.are_short(copy)
            if is_unchanged and self._handle.wrap_in_place(copy):
                return copy
        displacements, exact = _images.exact_rows(displacements)
        rows, shape = floats("the displacements", displacements)
        if rows.width != self.space_dim:
            raise Error(f"a displacement has {rows.width} entries, and the space has dimension {self.space_dim}")
        memory, coefficients = self._handle.minimum_images(rows, return_coefficients)
        if exact:
            counts = array(coefficients, "i8", self.dim) if return_coefficients else None
            _images.wrap_exactly(self.closest, exact, array(memory, "f8", rows.width), counts)
        images = array(memory, "f8").reshape(shape)
        return (images, array(coefficients, "i8").reshape(*shape[:-1], self.dim)) if return_coefficients else images

    def normal_form(self, *, linear: bool = False) -> NormalForm:
        """What is the same for all polytopes, or all lattices, that a unimodular map takes to each other.

        The maps are affine, with an integer shift. With `linear` they fix the origin, as for Fano polytopes.
        """
        answer = self._handle.ask("linear_normal_form" if linear else "normal_form")
        form, is_lattice = (
            _answer.rows(answer, FORM),
            self._recipe[0] in ("cell", "generators", "gram", "lengths_and_angles"),
        )
        vertices, gram = (None, form) if is_lattice else (form, None)
        return NormalForm(
            vertices, gram, answer.read(CELL, self.space_dim) or None, *_answer.maps(answer), answer.read(VALUES)[0]
        )

    def equivalence(self, other: "Body", *, linear: bool = False) -> Map | None:
        """A map that takes this body to the other, if there is one. It is affine, unless `linear` is true."""
        answer = self._handle.equivalence(other._handle, bool(linear))
        return _answer.maps(answer)[0] if answer.read(VALUES)[0] else None

    def automorphisms(self, *, linear: bool = False) -> tuple[Map, ...]:
        """Maps of the body to itself that generate all that `normal_form` counts. They are affine, unless `linear`."""
        rows = _answer.rows(self._handle.ask("linear_automorphisms" if linear else "automorphisms"), GENERATORS)
        return tuple(Map(own[:-1], own[-1]) for own in split(rows, self.dim + 1))


class _Origin(Body):
    """A cell with no periodic row. Its lattice is the origin, which the library sees as a line held at 0."""

    def __init__(self, space_dim: int, norm: Norm) -> None:
        self._line, self._norm = Body.from_cell([[float(i == 0) for i in range(space_dim)]], norm=norm), norm

    def __reduce__(self) -> tuple[Any, ...]:
        return _Origin, (self.space_dim, self._norm)

    def __getattr__(self, name: str) -> Any:
        if name in ("_handle", "_recipe"):
            raise Error(
                "no row of the cell is periodic, so its lattice has no vector but 0", Status.UNSUPPORTED_DIMENSION
            )
        raise AttributeError(name)

    @property
    def dim(self) -> int:
        return 0

    @property
    def space_dim(self) -> int:
        return self._line.space_dim

    def closest(self, target: Iterable[Any], *, lower: Any = None, upper: Any = None) -> Closest:
        return replace(self._line.closest(target, lower=0, upper=0), coefficients=())

    def minimum_images(self, displacements: Any, *, return_coefficients: bool = False) -> Any:
        images, coefficients = self._line.minimum_images(displacements, return_coefficients=True)
        images[...] = displacements
        return (images, coefficients[..., :0]) if return_coefficients else images


def least_degree(exponents: Rows | Any, *, total: bool = False, limit: int | None = None) -> Size:
    """The least degree of a Laurent polynomial with these exponent vectors, or of a SymPy Poly, expression or equation.

    It is the largest degree in any one variable, or the total degree. `map` gives the new exponents.
    The variables of an expression are all its symbols, in the order of `sorted(expression.free_symbols, key=str)`.
    Fractional powers of a variable are first scaled to integers, so that x + sqrt(x) is read as x**2 + x. `map` acts on
    the scaled exponents. A coefficient is refused if SymPy cannot tell whether it is 0.
    """
    rows = integers("the exponents", exponents_of(exponents))
    return _answer.size(_native.least_degree(rows, int(total), _steps(limit)))
