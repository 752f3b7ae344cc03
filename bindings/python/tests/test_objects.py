"""The objects of other libraries, slabs, generators, bounds and roots."""

import itertools
import math
import pickle
import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import ase
import numpy as np
import pandas as pd
import pytest
import sympy
from pymatgen.core import Lattice, Molecule, Structure
from scipy.spatial import ConvexHull

import latsize
from latsize import Body, Sqrt

SLAB = (True, True, False)


@pytest.mark.parametrize(
    "cell",
    [
        Lattice(10 * np.eye(3), pbc=SLAB),
        Structure(Lattice(10 * np.eye(3), pbc=SLAB), ["Si"], [[0, 0, 0]]),
        ase.Atoms("Si", cell=[10, 10, 10], pbc=SLAB),
        ase.Atoms("Si", cell=[10, 10, 0], pbc=SLAB),
        ase.Atoms("Si", cell=[10, 10, 0], pbc=True),
        ase.Atoms("Si", cell=[10, 10, 0]).cell,
    ],
)
def test_a_slab_is_not_wrapped_along_its_open_axis(cell):
    body = pickle.loads(pickle.dumps(Body.from_cell(cell)))
    assert body.minimum_images([9, 0, 9]).tolist() == [-1, 0, 9]
    assert body.closest([9, 0, 9]).coefficients == (1, 0)
    assert Body.from_generators(cell).dim == 2
    assert latsize.reduce_cells([cell, cell]).norms.tolist() == [[10, 10]] * 2


def test_pbc_may_be_given_and_may_leave_no_row():
    assert Body.from_cell([[3, 0], [0, 0]], pbc=[True, False]).closest([4, 4]).distance == Sqrt(17)
    assert Body.from_cell(Lattice(np.eye(3), pbc=SLAB), pbc=True).dim == 3
    molecule = pickle.loads(pickle.dumps(Body.from_cell(ase.Atoms("H"))))
    assert molecule.minimum_images([[9, 0, 9]]).tolist() == [[9, 0, 9]]
    assert molecule.closest([3, 0, 4]) == latsize.Closest((), (0, 0, 0), 5.0)
    with pytest.raises(latsize.Error, match="no row of the cell is periodic"):
        molecule.basis()
    with pytest.raises(latsize.Error, match="each of the 3 rows"):
        Body.from_cell(np.eye(3), pbc=[True, False])


def test_an_object_is_not_taken_for_what_it_is_not():
    hull = ConvexHull([[-1, -1], [1, -1], [1, 1], [-1, 1], [0, 0]])
    assert Body.from_inequalities(hull).smallest_box().widths == (2, 2)
    assert Body.from_polyhedron(hull).integer_count() == 9
    assert Body.from_ball_inequalities(hull).norm([1, 1]) == 1
    for make, value in [(Body.from_cell, hull), (Body.from_gram, hull), (Body.from_points, ase.Atoms("H"))]:
        with pytest.raises(TypeError):
            make(value)
    with pytest.raises(TypeError, match="has no cell"):
        Body.from_cell(Molecule(["He"], [[0, 0, 0]]))


@pytest.mark.parametrize("cell", [Lattice.cubic(4), ase.Atoms("H", cell=[4, 4, 4]).cell])
@pytest.mark.parametrize("make", [Body.from_gram, Body.from_inequalities, Body.from_polyhedron, Body.from_constraints])
def test_a_cell_is_no_gram_matrix_and_no_inequalities(make, cell):
    with pytest.raises(TypeError, match=r"use Body\.from_cell"):
        make(cell)


@pytest.mark.parametrize("vector", [pd.DataFrame([[5, 9]]), {0: 5, 1: 9}])
def test_the_names_of_columns_are_not_taken_for_a_vector(vector):
    square = Body.from_points([[0, 0], [1, 0], [0, 1], [1, 1]])
    for ask in (square.closest, square.norm, square.integer_maximum):
        with pytest.raises((TypeError, latsize.Error), match=r"dict|list|1 entries"):
            ask(vector)


def test_a_root_is_rounded_and_compared_exactly():
    assert (math.floor(Sqrt(10**16 - 1)), math.ceil(Sqrt(10**16 + 1))) == (10**8 - 1, 10**8 + 1)
    assert [round(Sqrt(10**40 + 10**20 + k)) - 10**20 for k in (0, Fraction(1, 4), 1)] == [0, 0, 1]
    long = np.longdouble(2**62) + 1
    assert Sqrt(int(long) ** 2) == long and round(-Sqrt(3)) == -2


def test_a_polyhedron_of_sage_gives_its_own_body():
    methods = {
        "__module__": "sage.geometry.polyhedron.base",
        "vertices": lambda _: [(0, 0), (2, 0), (0, 3)],
        "ambient_dim": lambda _: 2,
        "equations_list": lambda _: [],
        "inequalities_list": lambda _: [[0, 1, 0], [0, 0, 1], [6, -3, -2]],
    }
    triangle = type("Polyhedron_base", (), methods)()
    assert Body.from_inequalities(triangle).smallest_box().widths == (2, 3)
    assert Body.from_polyhedron(triangle).integer_count() == 7


def test_equivalent_bodies_have_one_normal_form_in_a_set():
    bodies = [[[0, 0], [1, 0], [0, 1]], [[7, 1], [12, 4], [15, 6]], [[0, 0], [2, 0], [0, 1]]]
    assert len({Body.from_points(points).normal_form() for points in bodies}) == 2
    assert Body.from_cell([[3, 4], [-4, 3]]).normal_form() == Body.from_gram([[25, 25], [25, 50]]).normal_form()


def test_a_power_of_a_variable_is_no_other_variable():
    x, y = sympy.symbols("x y")
    for polynomial, degree in [
        (x + 1 / x + y + 1 / y, 2),
        (sympy.sqrt(2) * x**3 + x + 1, 3),
        (x + sympy.sqrt(x) + 1, 2),
    ]:
        assert latsize.least_degree(sympy.Poly(polynomial)).size == degree
    assert latsize.least_degree(sympy.Poly(x * y / 2 + 1 / x + 1 / y + 1)).size == 2


def test_points_in_columns_get_a_warning_and_a_keyword():
    columns = np.array([[0, 2, 0, 0], [0, 0, 2, 0], [0, 0, 0, 2]])
    with pytest.warns(UserWarning, match="columns=True"):
        Body.from_points(columns)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert [Body.from_points(columns, columns=flag).width().width for flag in (True, False)] == [2, 0]


def test_a_root_has_exact_arithmetic():
    root = Sqrt(3)
    assert 2 * root == root + root == Sqrt(12) == 6 / root and root**2 == 3 and root - 2 * root == -root < -1
    assert root / Fraction(1, 2) == Sqrt(12) and root * root == 3 and hash(root * root) == hash(3)
    assert (math.floor(-root), math.ceil(root), int(root), f"{root:.3f}", f"{root}") == (-2, 2, 1, "1.732", "Sqrt(3)")
    assert root + 1 == math.sqrt(3) + 1 and root * 2.0 == 2 * math.sqrt(3)
    cubic = Body.from_gram(np.eye(3, dtype=int))
    assert len(cubic.short_vectors(2 * root)) == len(cubic.short_vector_array(2 * root)[1]) == 89
    assert cubic.short_vectors(-root) == [] and cubic.norm([root * root, 0, 0]) == 3


def test_a_root_takes_the_integers_of_numpy_at_their_value():
    assert Sqrt(4) - np.uint8(1) == 1 == np.uint8(3) - Sqrt(4) and Sqrt(4) - np.int8(-128) == 130
    assert Sqrt(2) - np.uint8(1) == math.sqrt(2) - 1 and (Sqrt(4) - np.array([1, 3], "u1")).tolist() == [1, -1]
    assert -Sqrt(np.uint8(200)) * 10 == -Sqrt(20000)
    for kind in (np.int64, np.uint8, Fraction, lambda n: Sqrt(n * n)):
        assert repr(Sqrt(2) ** kind(2)) == "2" and repr(Sqrt(2) ** kind(3)) == "Sqrt(8)"
    assert Sqrt(16) ** Fraction(1, 2) == Sqrt(16) ** 0.5 == 2


@pytest.mark.parametrize("nan", [math.nan, np.float32("nan")])
def test_no_root_is_in_order_with_a_nan(nan):
    root = Sqrt(2)
    assert not any([root < nan, root <= nan, root > nan, root >= nan, root == nan, nan < root, nan >= root])
    with pytest.raises(ValueError, match="not negative"):
        Sqrt(nan)


def test_generators_have_a_basis_and_relations():
    rows = np.array([[-6327, 0, -2109], [131, 0, -131], [-6840, 0, 24929]])
    body = pickle.loads(pickle.dumps(Body.from_generators(rows)))
    span = body.span()
    assert body.basis().norms == (1, 1) and (np.array(span.matrix) @ rows == span.cell).all()
    assert len(span.relations) == 1 and not (np.array(span.relations) @ rows).any()
    with pytest.raises(latsize.Error, match="must be exact"):
        Body.from_generators([[0.1], [0.3]])


def test_bounded_and_ranked_vectors_are_those_of_brute_force():
    cell, target = np.array([[5, 1, 2], [4, 3, 1], [1, 2, 6]]), [9, 20, 14]
    body = Body.from_cell(cell)
    every = sorted((int(((z @ cell - target) ** 2).sum()), z) for z in itertools.product(range(-12, 13), repeat=3))
    assert body.nearest_vectors(target, 9) == [(z, Sqrt(square)) for square, z in every[:9]]
    assert body.closest(target, lower=0).coefficients == next(z for _, z in every if min(z) >= 0)
    assert body.closest(target, upper=[None, 2, math.inf]).coefficients == next(z for _, z in every if z[1] <= 2)
    assert body.shortest_vectors(2) == [((1, -1, 0), Sqrt(6)), ((2, -2, 0), Sqrt(24))]


def test_the_exit_is_clean_while_a_daemon_thread_is_in_a_callback():
    program = Path(__file__).with_name("daemon_at_exit.py")
    ended = subprocess.run([sys.executable, program], capture_output=True, timeout=60)
    assert (ended.returncode, ended.stderr) == (0, b"")
