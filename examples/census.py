"""Counts random tetrahedra by cube size with Dask. On a cluster, only the scheduler changes."""

import random
from collections import Counter

import dask.bag

import latsize


def tetrahedron(seed: int) -> list[list[int]]:
    pick = random.Random(seed).randint
    return [[pick(-3, 3) for _ in range(3)] for _ in range(4)]


if __name__ == "__main__":
    bodies = dask.bag.range(2000, npartitions=4).map(tetrahedron)  # type: ignore[no-untyped-call]
    boxes = bodies.map_partitions(latsize.cube_size_batch).compute(scheduler="processes")
    print(sorted(Counter(box.widths[-1] for box in boxes).items()))
