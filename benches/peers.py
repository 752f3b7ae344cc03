"""The Python package beside the C call and beside other programs. Each peer must give the same answers.

Usage: peers.py SHARED [NAME...]
"""

import ctypes
import json
import math
import random
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

import numpy as np
from timing import each, race, sheared

import latsize
from latsize import Body

SHARED = Path(sys.argv[1])
RELEASE = Path(__file__).parents[1] / "target/release"
LIBRARY = ctypes.CDLL(str(RELEASE / "liblatsize.so"))


def pari(setup: str, job: str, answer: str) -> tuple[float, str]:
    """The least time of a job by PARI's own clock, and what it prints for `answer`."""
    # That clock ticks in milliseconds or slower, so a short job is repeated.
    repeated = f"n = 0; s = getabstime(); until(getabstime() - s > 200, r = 0; r = {job}; n++)"
    timed = f"t = oo; for(k = 1, 3, {repeated}; t = min(t, 1000 * (getabstime() - s) \\ n))"
    script = f"{setup};\n{timed};\nprint(t); print({answer})\n"
    lines = subprocess.check_output(["gp", "-qfs", "2G"], input=script, text=True).splitlines()
    return int(lines[0]) / 1e6, lines[1]


def in_pari(rows: list[list[int]]) -> str:
    return "[" + ";".join(",".join(map(str, row)) for row in rows) + "]"


def calls() -> None:
    moyopy, rng = import_module("moyopy"), random.Random(2021)
    shears = np.array([sheared(np.eye(3, dtype=int).tolist(), rng, 4, 3) for _ in range(2000)])
    cells = list(shears @ (3 * np.eye(3) + np.random.default_rng(1).random((2000, 3, 3))))
    assert all(
        np.allclose(np.linalg.norm(moyopy.minkowski_reduce(a)[0], axis=1), np.array(Body.from_cell(a).basis().norms))
        for a in cells
    )
    ours, theirs = race(
        each(lambda a: Body.from_cell(a).basis(), cells), each(lambda a: moyopy.minkowski_reduce(a), cells)
    )
    print(f"Body.from_cell(a).basis(): {theirs / ours:.1f} times as fast as moyopy ({500 * ours:.2f} us)")

    sets = [
        np.array(json.loads(line)["points"]) for line in (SHARED / "cases/reflexive3.jsonl").read_text().splitlines()
    ]
    points, offsets = np.concatenate(sets), np.cumsum([0, *map(len, sets)])
    outputs = [np.zeros(9 * len(sets), int) for _ in range(5)]
    inputs = [3, points.ctypes.data, offsets.ctypes.data, len(sets), 1, *(output.ctypes.data for output in outputs)]
    batch = LIBRARY.latsize_cube_size_batch
    ours, bare = race(each(latsize.cube_size, sets), lambda: batch(*map(ctypes.c_size_t, inputs)), rounds=20)
    print(f"cube_size of an array: {ours / bare:.1f} times the C call ({1e9 * bare / len(sets):.0f} ns)")


def images() -> None:
    distances, box = import_module("MDAnalysis.lib.distances"), np.array([20.0, 22, 25, 70, 80, 100])
    cell = Body.from_cell(import_module("MDAnalysis.lib.mdamath").triclinic_vectors(box, np.float64))
    some = np.random.default_rng(1).uniform(-30, 30, (10**6, 3))
    assert np.allclose(cell.minimum_images(some), distances.minimize_vectors(some, box), atol=1e-4)
    ours, theirs = race(lambda: cell.minimum_images(some), lambda: distances.minimize_vectors(some, box))
    print(f"10^6 minimum images: {theirs / ours:.1f} times as fast as MDAnalysis ({1e3 * ours:.1f} ms)")


def again() -> None:
    rng = np.random.default_rng(1)
    small = each(lambda a: Body.from_cell(a).basis(), list(3 * np.eye(3) + rng.random((2000, 3, 3))))
    for rank in (3, 8, 16):
        cell, targets = Body.from_cell(3 * np.eye(rank) + rng.random((rank, rank))), rng.uniform(-30, 30, (2000, rank))
        distances = np.linalg.norm(cell.minimum_images(targets), axis=1)
        assert np.allclose([float(cell.closest(target).distance) for target in targets], distances)
        closest, single, share, call = race(
            each(cell.closest, list(targets)),
            each(cell.minimum_images, list(targets)),
            each(cell.minimum_images, [targets]),
            small,
        )
        print(
            f"rank {rank}: one more closest takes {closest / (share + call):.2f} times a share and a small call"
            f" ({500 * closest:.1f} us), and one minimum image {single / call:.2f} times a small call"
        )


def forms() -> None:
    spglib, cells = import_module("spglib"), np.random.default_rng(1).uniform(-8, 8, (10_000, 3, 3))
    pairs = [(cell, reduced) for cell in cells if (reduced := spglib.niggli_reduce(cell)) is not None]
    same = sum(
        np.allclose(np.array(Body.from_cell(cell).normal_form().gram), reduced @ reduced.T, 1e-9)
        for cell, reduced in pairs
    )
    print(f"Niggli cells: {same} of the {len(pairs)} that spglib answers agree")
    path = str(SHARED / "data/reflexive3.palp")

    def program(*words: str) -> Callable[[], object]:
        return lambda: subprocess.run([*words, path], stdout=subprocess.DEVNULL, check=True)

    ours, theirs = race(program(str(RELEASE / "latsize"), "normal", "--threads", "1"), program("poly.x", "-A"))
    print(f"latsize normal: {theirs / ours:.1f} times as fast as poly.x -A ({1e3 * ours:.0f} ms)")


def lists() -> None:
    gram = [[7, 2, -3], [2, 9, 1], [-3, 1, 12]]
    lattice = Body.from_gram(gram)
    theirs, count = pari(f"g = {in_pari(gram)}", "qfminim(g, 230^2)", "r[1] / 2")
    assert len(lattice.short_vector_array(230)[1]) == int(count)
    (ours,) = race(lambda: lattice.short_vector_array(230), rounds=3)
    print(f"{count} short vectors: {theirs / ours:.1f} times as fast as qfminim ({1e3 * ours:.0f} ms)")


def through_c(form: tuple[int, bytes]) -> None:
    """Python's own roots would take longer than the basis."""
    body, result = ctypes.c_void_p(), ctypes.c_void_p()
    assert not LIBRARY.latsize_body_from_gram(form[0], 1, form[1], ctypes.byref(body), None)
    assert not LIBRARY.latsize_body_basis(body, ctypes.byref(result), None)
    LIBRARY.latsize_result_free(result)
    LIBRARY.latsize_body_free(body)


def grams() -> None:
    rng = random.Random(2021)
    for rank in range(4, 9):
        cells = (
            sheared([[rng.randint(-9, 9) + 12 * (i == j) for j in range(rank)] for i in range(rank)], rng, 3 * rank, 2)
            for _ in range(2000)
        )
        forms = [
            form
            for form in (np.array(cell) @ np.array(cell).T for cell in cells)
            if np.linalg.matrix_rank(form) == rank
        ]
        job = "apply(g -> my(u = qflllgram(g), h = u~ * g * u); qfminim(h, vecmax(vector(#h, i, h[i, i]))), all)"
        theirs, least = pari(
            f"all = [{','.join(in_pari(form.tolist()) for form in forms)}]", job, "qfminim(all[1], , 0)[2]"
        )
        assert Body.from_gram(forms[0]).basis().norms[0] == latsize.Sqrt(int(least))
        (ours,) = race(each(through_c, [(rank, form.tobytes()) for form in forms]), rounds=3)
        print(
            f"Gram matrices of rank {rank}: {theirs / ours:.2f} times as fast as qflllgram and qfminim"
            f" ({1e6 * ours / len(forms):.1f} us)"
        )


def digits() -> None:
    sys.set_int_max_str_digits(0)
    for length in (1000, 10_000):
        rng, cell = random.Random(2021), [[7, 1, 2], [1, 9, 3], [-2, 4, 11]]
        while abs(cell[0][0]) < 10**length:
            cell = sheared(cell, rng, 1, 9)
        texts = [list(map(str, row)) for row in cell]
        ours = theirs = math.inf
        for _ in range(4):
            seconds, least = pari(f"m = {in_pari(cell)}~", "qflll(m)", "norml2((m * r)[, 1])")
            assert Body.from_cell(texts).basis().norms[0] == latsize.Sqrt(int(least))
            # As for PARI, a turn is the least of three means over about 0.2 s.
            repeats = math.ceil(0.2 / seconds)
            (own,) = race(each(lambda rows: Body.from_cell(rows).basis(), [texts] * repeats), rounds=3)
            ours, theirs = min(ours, own / repeats), min(theirs, seconds)
        print(f"a sheared cell of {length} digits: {ours / theirs:.2f} times as long as qflll ({1e3 * ours:.1f} ms)")


if __name__ == "__main__":
    for bench in (calls, images, again, forms, lists, grams, digits):
        if bench.__name__ in sys.argv[2:] or len(sys.argv) == 2:
            bench()
