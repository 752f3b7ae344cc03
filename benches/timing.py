"""What the Python benchmarks share."""

import math
import random
import time
from collections.abc import Callable
from typing import Any


def race(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """The least time of each. They take turns."""
    least = [math.inf] * len(jobs)
    for _ in range(rounds):
        for place, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            least[place] = min(least[place], time.perf_counter() - start)
    return least


def each(call: Callable[[Any], object], items: Any) -> Callable[[], None]:
    def run() -> None:
        for item in items:
            call(item)

    return run


def sheared(rows: list[list[int]], rng: random.Random, steps: int, reach: int) -> list[list[int]]:
    for _ in range(steps):
        (i, j), times = rng.sample(range(len(rows)), 2), rng.randint(-reach, reach)
        rows[i] = [x + times * y for x, y in zip(rows[i], rows[j], strict=True)]
    return rows
