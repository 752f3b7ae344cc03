"""Counts the integer points of a polytope in independent parts, with Dask. On a cluster, only the scheduler changes.

Each integer point lies on one slice h.x = k, for a row h of the quick basis. Thin rows give few slices.
"""

import math

import dask.bag

from latsize import Body, Error, Status

Part = tuple[list[list[int]], int]
"""Rows (b, a), and how many of the first are equations."""


def slices(part: Part) -> list[Part]:
    rows, equations = part
    try:
        basis = Body.from_polyhedron(rows, equations=equations).quick_basis()
    except Error as error:
        if error.status == Status.EMPTY:
            return []
        raise
    for h, (low, high) in zip(basis.matrix, basis.extents, strict=True):
        if low != high:
            return [([[-k, *h], *rows], equations + 1) for k in range(math.ceil(low), math.floor(high) + 1)]
    return [part]


def count(part: Part) -> int:
    return Body.from_polyhedron(part[0], equations=part[1]).integer_count()


if __name__ == "__main__":
    # The ways to make 1,000 from these six weights.
    weights = [23, 37, 41, 59, 67, 83]
    whole = ([[-1000, *weights], *([0, *(int(i == j) for j in range(6))] for i in range(6))], 1)
    parts = [piece for part in slices(whole) for piece in slices(part)]
    counts = dask.bag.from_sequence(parts, npartitions=4).map(count)  # type: ignore[no-untyped-call]
    print(counts.sum().compute(scheduler="processes"))
