"""Reduction under any callable."""

from collections.abc import Callable
from typing import Any, Literal

from ._calls import Error, Status, callback, choice, count, error_of, raise_waiting
from ._inputs import Rows, exact, integers
from ._native import ffi, lib
from ._results import Reduction, Vector, fraction, split

_METHODS = {"default": lib.LATSIZE_METHOD_DEFAULT, "paper": lib.LATSIZE_METHOD_PAPER}


class _Relay:
    """A callable as both kinds of C norm. The exact one stops at the first value that is not exact."""

    def __init__(self, norm: Callable[[Vector], Any]) -> None:
        self.norm, self.calls, self.inexact = norm, 0, False
        self.seen: dict[Vector, Any] = {}
        self.too_long: Vector | None = None

    def exact(self, _context: object, h: Any, dim: int, out: Any) -> int:
        vector = tuple(ffi.unpack(h, dim))
        self.calls += 1
        value = self.seen[vector] = self.norm(vector)
        number = exact(value)
        if number is None:
            self.inexact = True
            return 1
        if max(abs(number.numerator), number.denominator) >= 2**63:
            self.too_long = vector
            return 1
        out.num, out.den = number.numerator, number.denominator
        return 0

    def rounded(self, _context: object, h: Any, dim: int, out: Any) -> int:
        vector = tuple(ffi.unpack(h, dim))
        self.calls += vector not in self.seen
        out[0] = self.seen[vector] if vector in self.seen else self.norm(vector)
        return 0


def _run(relay: _Relay, is_exact: bool, dim: int, options: Any) -> Reduction:
    ctype = "latsize_ratio[16]" if is_exact else "double[16]"
    norms, minima, basis, vectors = map(ffi.new, (ctype, ctype, "int64_t[1024]", "int64_t[1024]"))
    fields = {"size": ffi.sizeof("latsize_report"), "minima_vectors": vectors}
    report = ffi.new("latsize_report *", {**fields, "exact_minima" if is_exact else "minima": minima})
    if is_exact:
        function, norm = lib.latsize_reduce_exact, callback("latsize_exact_norm_fn", relay.exact)
    else:
        function, norm = lib.latsize_reduce, callback("latsize_norm_fn", relay.rounded)
    try:
        status = function(dim, norm, ffi.NULL, options, basis, norms, report)
    finally:
        raise_waiting()
    rank = options.rank or dim
    rows = split(ffi.unpack(basis, rank * dim), dim) if report.calls else None
    if status != lib.LATSIZE_OK or rows is None:
        error = error_of(status)
        if relay.too_long:
            error = Error(f"the exact norm of {relay.too_long} does not fit in 64 bits: use a Body", Status.OVERFLOW)
        elif status == Status.ZERO_NORM and rows:
            error.args = (f"{error}: {rows[0]}",)
        error.basis = rows
        raise error
    mu, lambdas = (tuple(fraction(x.num, x.den) if is_exact else x for x in v[0:rank]) for v in (norms, minima))
    return Reduction(rows, mu, lambdas, split(ffi.unpack(vectors, rank * dim), dim), relay.calls, report.iterations)


def reduce(
    norm: Callable[[Vector], Any],
    dim: int,
    *,
    start: Rows | None = None,
    method: Literal["default", "paper"] = "default",
    max_calls: int | None = None,
) -> Reduction:
    """A Minkowski basis of Z^dim, for `dim` from 1 to 16, under `norm(h)` of a tuple of ints.

    It is exact if every value is an integer or a rational, and otherwise in floats. With `start`, the
    lattice that its 1 to 16 rows span is reduced, and `dim` may be up to 64. An exception from `norm`
    comes out unchanged. After `max_calls` calls, by default 100,000, an Error has the best basis so far.
    """
    options = ffi.new("latsize_options *", {"size": ffi.sizeof("latsize_options")})
    options.method = choice("method", method, _METHODS)
    options.max_calls = 0 if max_calls is None else count("max_calls", max_calls, 1)
    if start is not None:
        rows = integers("the start", start)
        if rows.width != dim:
            raise Error(f"the rows of the start have {rows.width} entries, and dim is {dim}")
        options.start, options.rank = rows.data, rows.rows
    relay = _Relay(norm)
    try:
        return _run(relay, True, count("dim", dim), options)
    except Error:
        if not relay.inexact:
            raise
    if options.max_calls:
        # The first call of the second run is answered from memory.
        options.max_calls -= relay.calls - 1
    return _run(relay, False, dim, options)
