"""Gram matrices that rounding has bent, and bounds on coefficients."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import latsize
from latsize import Body, Status

GRAM = [[7, 2, 1, 3], [2, 11, 3, 1], [1, 3, 13, 5], [3, 1, 5, 17]]
SQUARE = Body.from_cell([[1, 0], [0, 1]])
FAR = 10**30


@pytest.mark.parametrize("bits", [24, 53, 64, 200])
def test_a_rounded_inverse_is_a_gram_matrix(bits):
    exact = Body.from_gram(sympy.Matrix(GRAM).inv()).basis().norms
    with mpmath.workprec(bits):
        inverse = mpmath.matrix(GRAM) ** -1
        assert inverse != inverse.T
        for given in (inverse, sympy.Matrix(inverse.tolist()), iter(inverse.tolist())):
            for found, wanted in zip(Body.from_gram(given).basis().norms, exact, strict=True):
                assert abs(found**2 / wanted**2 - 1) < Fraction(16, 2**bits)


def test_floats_beside_exact_entries_may_be_bent():
    third, bent = Fraction(1, 3), math.nextafter(0.1, 1)
    mean = (Fraction(0.1) + Fraction(bent)) / 2
    assert Body.from_gram([[third, 0.1], [bent, "1"]]).norm([1, 1]) ** 2 == third + 1 + 2 * mean
    # The exact entry of a pair is kept as it is.
    assert Body.from_gram([[1, third], [1 / 3, 1]]).norm([1, 1]) ** 2 == 2 + 2 * third


def test_what_rounding_does_not_explain_is_not_symmetric():
    third = Fraction(1, 3)
    with mpmath.workprec(200):
        long = mpmath.mpf(1) / 3
        for gram in (
            [[1, long], [long + 1e-10, 1]],
            [[third, 0.1], [0.1001, 1]],
            [[1.5, third], [third + Fraction(1, FAR), 1]],
            [[FAR + third, 1.0], [2.0, FAR]],
        ):
            with pytest.raises(latsize.Error, match="row 2, entry 1 differs") as caught:
                Body.from_gram(gram)
            assert caught.value.status == Status.NOT_SYMMETRIC


@pytest.mark.parametrize(
    "number", [mpmath.mpf, sympy.Float, sympy.Integer, Fraction, Decimal, str, float, np.float32, np.longdouble]
)
def test_a_whole_number_of_any_type_bounds_coefficients(number):
    assert SQUARE.closest([9, -9], lower=number(-2), upper=number(3)).coefficients == (3, -2)
    assert SQUARE.closest([9, 9], upper=[number(3), None]).coefficients == (3, 9)


@pytest.mark.parametrize("vector", [mpmath.matrix, sympy.Matrix, lambda entries: np.array(entries, "float32")])
def test_bounds_may_be_a_vector_of_another_library(vector):
    assert SQUARE.closest([9, 9], lower=vector([-math.inf, 0]), upper=vector([3, math.inf])).coefficients == (3, 9)


def test_a_bound_past_64_bits_is_kept_or_refused():
    assert SQUARE.closest([5, -7], lower=-FAR, upper=[3, 1e300]).coefficients == (3, -7)
    assert SQUARE.closest([FAR, 0], upper=FAR).coefficients == (FAR, 0)
    for target, bounds in (
        (FAR + 1, {"upper": FAR}),
        (-FAR - 1, {"lower": -FAR}),
        (2**63, {"upper": 2**63 - 1}),
        (0, {"lower": FAR}),
        (0, {"upper": -FAR}),
    ):
        with pytest.raises(latsize.Error, match=f"{next(iter(bounds))} does not fit in 64 bits") as caught:
            SQUARE.closest([target, 0], **bounds)
        assert caught.value.status == Status.OVERFLOW


@pytest.mark.parametrize("bound", [2.5, Fraction(5, 2), mpmath.mpf(2.5), np.float32(2.5), math.nan, -math.inf])
def test_a_bound_that_is_no_integer_is_refused(bound):
    with pytest.raises(latsize.Error, match=r"upper .*(is an integer, not (2\.5|5/2)|not a finite number)"):
        SQUARE.closest([0, 0], upper=bound)
