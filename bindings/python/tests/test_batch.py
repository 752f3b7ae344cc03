"""Many sets at once, the examples, and the README's lines."""

import re
import runpy
import subprocess
import sys
import threading
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import latsize

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_agrees_with_single_calls(threads):
    sets = [*np.random.default_rng(1).integers(-50, 50, (200, 6, 3)), [[0], [5]], [["1/2", 0], [0, 7]], [[0], [2**70]]]
    assert latsize.cube_size_batch(sets, threads=threads) == [latsize.cube_size(points) for points in sets]
    assert latsize.cube_size_batch([]) == []


def test_a_bad_set_is_raised_or_returned_in_its_place():
    sets = [[[0], [5]], [], [[0] * 65], [[1], [3]]]
    with pytest.raises(latsize.Error, match="set 2"):
        latsize.cube_size_batch(sets)
    first, empty, wide, last = latsize.cube_size_batch(sets, return_errors=True)
    assert (first.widths, last.widths) == ((5,), (2,))
    assert (empty.status, wide.status) == (latsize.Status.NO_POINTS, latsize.Status.UNSUPPORTED_DIMENSION)


def test_a_batch_releases_the_gil():
    # With this switch interval the watcher runs only when the batch lets go of the GIL.
    cloud, go, frames = np.random.default_rng(1).integers(0, 1000, (500_000, 3)), threading.Event(), []
    main = threading.get_ident()
    watcher = threading.Thread(target=lambda: go.wait() and frames.append(sys._current_frames()[main].f_code.co_name))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        watcher.start()
        go.set()
        for _ in range(1000):
            if not frames:
                latsize.cube_size_batch([cloud])
        assert frames == ["_in_words"]
    finally:
        sys.setswitchinterval(interval)


def test_the_dask_example_counts_as_a_loop_does():
    example = str(ROOT / "examples/census.py")
    tetrahedron = runpy.run_path(example)["tetrahedron"]
    counts = Counter(latsize.cube_size(tetrahedron(seed)).widths[-1] for seed in range(2000))
    assert subprocess.check_output([sys.executable, example], text=True) == f"{sorted(counts.items())}\n"


def test_the_parts_of_a_search_add_up():
    ways = [1] + [0] * 1000
    for weight in [23, 37, 41, 59, 67, 83]:
        for total in range(weight, 1001):
            ways[total] += ways[total - weight]
    assert subprocess.check_output([sys.executable, ROOT / "examples/parts.py"], text=True) == f"{ways[1000]}\n"


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "bindings/python/DESCRIPTION.md"]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```python" in page.read_text()], ids=lambda page: page.name
)
def test_the_python_lines_of_the_docs_hold(page):
    code = "".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))
    assert "assert" in code
    exec(code, {})
