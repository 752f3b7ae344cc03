"""The forms that SciPy's milp and linprog take mean the same here, or are refused."""

import itertools
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, milp

import latsize
from latsize import Body, Status

A = [[6, 11], [1, -1]]


def points(*constraints, **keywords):
    return sorted(Body.from_constraints(*constraints, **keywords).integer_points())


def box(*sides):
    return list(itertools.product(*(range(low, high + 1) for low, high in sides)))


@pytest.mark.parametrize(
    "constraints",
    [
        LinearConstraint(A, [-np.inf, 1], [50, 4]),
        LinearConstraint(scipy.sparse.csr_array(A), [-np.inf, 1], [50, 4]),
        (A, [-np.inf, 1], [50, 4]),
        [np.array(A), np.array([0, 1]), np.array([50, 4])],
        (scipy.sparse.dok_array(np.array(A)), [0, 1], [50, 4]),
        [(A, [0, 1], [50, 4])],
        [LinearConstraint(A[0], -1e30, 50), LinearConstraint(A[1], 1, 4)],
        [(A[0], 0, 50), LinearConstraint(A[1], 1, 4)],
        [(A[0], [0], [50]), (A[1], 1), ([A[1]], -np.inf, 4)],
    ],
)
def test_the_constraints_of_milp_mean_the_same(constraints):
    assert points(constraints) == [(x, y) for x, y in box((0, 9), (0, 9)) if 6 * x + 11 * y <= 50 and 1 <= x - y <= 4]
    best = milp([-5, -9], constraints=constraints, integrality=1)
    assert Body.from_constraints(constraints).integer_maximum([5, 9]).value == round(-best.fun)


@pytest.mark.parametrize(
    "a",
    [
        [6, 11],
        (6, 11),
        np.array([6.0, 11.0]),
        np.array([[6, 11]]).view(np.matrix),
        pd.Series([6, 11], index=[3, 4]),
        pd.DataFrame([[6, 11]]),
        pd.DataFrame({"12": [6], "34": [11.0]}),
        scipy.sparse.coo_array([6, 11]),
        sympy.Matrix([[6, 11]]),
        [["6", Decimal(11)]],
    ],
    ids=lambda a: type(a).__name__,
)
def test_one_row_in_any_container(a):
    assert Body.from_constraints(a, upper=50).integer_count() == 26


def test_a_tuple_may_hold_one_row_and_a_matrix_may_have_none():
    assert Body.from_constraints(([6, 11], -math.inf, 50)).integer_count() == 26
    assert points(np.zeros((0, 2)), bounds=(1, 2)) == points([[1, 1]], bounds=(1, 2)) == box((1, 2), (1, 2))
    assert points(((1,), (2,), (3,)), upper=6) == box((0, 2))


@pytest.mark.parametrize(
    ("bounds", "sides"),
    [
        ([(0, 10), (0, 10)], [(0, 10), (0, 10)]),
        ([(0, 0), (3, 3)], [(0, 0), (3, 3)]),
        (zip([0, 2], [1, 3], strict=True), [(0, 1), (2, 3)]),
        (([0, 2], [1, 3]), [(0, 1), (2, 3)]),
        ((np.zeros(2), np.array([3, 0])), [(0, 3), (0, 0)]),
        ([[0, 1], [1, 3]], [(0, 1), (1, 3)]),
        (Bounds([0, 5], [0, 5]), [(0, 0), (5, 5)]),
        ((1, [2, 3]), [(1, 2), (1, 3)]),
        ([(1, 2)], [(1, 2), (1, 2)]),
        ([(1, 2)], [(1, 2)]),
        (np.array([[0, 1], [2, 3], [4, 5]]), [(0, 1), (2, 3), (4, 5)]),
        (pd.DataFrame({"low": [0, 2, 4], "high": [1, 3, 5]}), [(0, 1), (2, 3), (4, 5)]),
        (np.array([[0, 2, 4], [1, 3, 5]]), [(0, 1), (2, 3), (4, 5)]),
    ],
)
def test_the_bounds_of_milp_and_linprog_mean_the_same(bounds, sides):
    assert points([1] * len(sides), upper=99, bounds=bounds) == box(*sides)


def test_none_is_no_bound():
    assert points([1, -1], upper=0, bounds=[(1, None), (None, 2)]) == [(1, 1), (1, 2), (2, 2)]


@pytest.mark.parametrize(
    "bounds", [((0, 10), (0, 10)), [[0, 10], [0, 10]], np.array([[0, 10], [0, 10]]), ([0, 10], [0, 10])]
)
def test_bounds_with_two_readings_are_refused(bounds):
    with pytest.raises(latsize.Error, match="write a list of tuples"):
        Body.from_constraints([[1, 1]], upper=5, bounds=bounds)


@pytest.mark.parametrize(
    ("arguments", "bounds", "words"),
    [
        ([A], 5, "bounds is"),
        ([A], range(2), "bounds is"),
        ([A], "05", "bounds is"),
        ([A], [(0, 5), None], "list of 2 tuples"),
        ([LinearConstraint([[1]], 0, 1000 - 2**-12)], None, "a single or a double"),
        ([A], {0: 1, 1: 2}, "bounds is"),
        ([A], [(0, 1)] * 3, "list of 2 tuples"),
        ([A], (0, math.nan), "upper bound of x is nan"),
        ([A, {0: 5, 1: 5}], None, "lower is a dict"),
        ([A, pd.DataFrame([[5, 5]])], None, "lower is a list"),
        ([A, [1, 2, 3]], None, "3 entries"),
        ([A, "five"], None, "not a number"),
        ([[[1, 2], [3, 4, 5]]], None, "row 2 of A has 3"),
        ([[{0: 6, 1: 11}]], None, "dict"),
        ([[[sympy.sqrt(2), sympy.pi]]], None, "not a rational number"),
        ([(A, [50, 4])], None, r"write \(A, lower, upper\)"),
        ([LinearConstraint([1], 10**17 + 1, 10**17 + 1)], None, "may have rounded"),
        ([[]], None, "no rows"),
        ([(1, 0, 5)], None, "give lower or upper"),
        ([[(1, 0, 5), (2, 0, 7)]], None, "give lower or upper"),
        ([LinearConstraint(A), 0], None, "give no lower or upper"),
        ([NonlinearConstraint(sum, 0, 1)], None, "not a linear constraint"),
    ],
)
def test_what_is_no_such_form_is_refused_by_name(arguments, bounds, words):
    with pytest.raises((latsize.Error, TypeError), match=words):
        Body.from_constraints(*arguments, bounds=bounds)


def test_no_entry_is_rounded():
    long = np.longdouble(2**62) + 1
    if long != 2**62:
        assert points(np.array([[1]], "g"), long, np.array([long])) == [(2**62 + 1,)]
        assert points([[long]], 2**62 + 1, 2**62 + 1) == [(1,)]
    assert points(pd.DataFrame({"x": [2**62 + 1], "y": [0.5]}), 2**62 + 1, 2**62 + 1, bounds=(0, 1)) == [(1, 0)]
    assert points([np.array([-128], "i1")], upper=-128, bounds=(None, 1)) == [(1,)]
    assert points([[1]], Fraction(1, 10**400), "1e0") == [(1,)]
    with pytest.raises(latsize.Error) as caught:
        Body.from_constraints([[1]], lower=math.inf)
    assert caught.value.status == Status.NOT_FINITE


def test_a_set_is_refused_where_its_order_would_change_the_body():
    rows, segment = [(1, 0), (0, 2), (1, 1)], [(0, 1, -1), (0, 1, 0), (3, 0, -1)]
    assert Body.from_constraints(rows, upper=[1, 2, 9]).integer_count() == 4
    assert Body.from_inequalities({(0, 1), (3, -1)}).integer_count() == 4
    for make in (
        lambda: Body.from_constraints(set(rows), upper=[1, 2, 9]),
        lambda: Body.from_inequalities(set(segment), equations=1),
        lambda: Body.from_polyhedron(frozenset(segment), equations=1),
        lambda: Body.from_gram({(2, 1), (1, 3)}),
        lambda: Body.from_cell({(2, 1), (1, 3)}, pbc=[True, False]),
    ):
        with pytest.raises(TypeError, match="set"):
            make()
