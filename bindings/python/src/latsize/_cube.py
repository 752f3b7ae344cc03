"""The cube size of point sets, in machine words where they fit."""

from collections.abc import Iterable
from itertools import accumulate
from typing import Literal, overload

from ._body import Body
from ._calls import Error, count
from ._inputs import Rows, Table, table
from ._native import ffi, lib
from ._results import CubeSize, split


def _in_words(dim: int, sets: list[Table], threads: int) -> list[CubeSize | None]:
    """One batch call, during which cffi releases the GIL. A set that it cannot answer gets None."""
    points = sets[0].data if len(sets) == 1 else ffi.new("int64_t[]", sum(len(one.data) for one in sets))
    offsets = [0, *accumulate(one.rows for one in sets)]
    if len(sets) > 1:
        for one, offset in zip(sets, offsets, strict=False):
            ffi.memmove(points + offset * dim, one.data, ffi.sizeof(one.data))
    outputs = [ffi.new("int64_t[]", len(sets) * length) for length in (dim * dim, dim, dim, dim)]
    statuses = ffi.new("latsize_status[]", len(sets))
    if lib.latsize_cube_size_batch(dim, points, offsets, len(sets), threads, *outputs, statuses) != lib.LATSIZE_OK:
        return [None] * len(sets)
    rows, shifts, widths, minima = (split(ffi.unpack(output, len(output)), dim) for output in outputs)
    answers = map(CubeSize, widths, minima, split(rows, dim), shifts)
    return [answer if status == lib.LATSIZE_OK else None for answer, status in zip(answers, statuses, strict=True)]


def _fits(points: Table) -> bool:
    return points.kind == lib.LATSIZE_INT64 and 1 <= points.width <= 16


def _as_body(points: Table) -> CubeSize:
    box = Body._of_rows(lib.latsize_body_from_points, points).smallest_box()
    return CubeSize(box.widths, box.minima, box.map.matrix, box.map.shift)


def cube_size(points: Rows) -> CubeSize:
    """The smallest box of points in 1 to 16 dimensions, exactly."""
    found = table(points)
    return (_in_words(found.width, [found], 1)[0] if _fits(found) else None) or _as_body(found)


@overload
def cube_size_batch(
    sets: Iterable[Rows], *, threads: int = 1, return_errors: Literal[False] = False
) -> list[CubeSize]: ...
@overload
def cube_size_batch(sets: Iterable[Rows], *, threads: int = 1, return_errors: bool) -> list[CubeSize | Error]: ...
def cube_size_batch(
    sets: Iterable[Rows], *, threads: int = 1, return_errors: bool = False
) -> list[CubeSize] | list[CubeSize | Error]:
    """`cube_size` of each point set, on `threads` threads and without the GIL.

    A set that has no answer raises its Error, or with `return_errors` has it in its place.
    """
    count("threads", threads, 1)
    answers: dict[int, CubeSize | Error | None] = {}
    tables: dict[int, Table] = {}

    def fail(place: int, error: Error) -> None:
        error.args = (f"set {place + 1}: {error}",)
        if not return_errors:
            raise error
        answers[place] = error

    for place, points in enumerate(sets):
        try:
            tables[place] = table(points)
        except Error as error:
            fail(place, error)
    for dim in {points.width for points in tables.values()}:
        places = [place for place, points in tables.items() if points.width == dim and _fits(points)]
        if places:
            answers.update(zip(places, _in_words(dim, [tables[place] for place in places], threads), strict=True))
    for place, rows in tables.items():
        try:
            answers[place] = answers.get(place) or _as_body(rows)
        except Error as error:
            fail(place, error)
    return [answer for _, answer in sorted(answers.items()) if answer is not None]
