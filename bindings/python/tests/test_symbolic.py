"""The numbers and expressions of SymPy and mpmath."""

from fractions import Fraction

import mpmath
import pytest
import sympy

import latsize
from latsize import Body, Sqrt, Status

x, y = sympy.symbols("x y")


@pytest.mark.parametrize("real", [mpmath.mpf, sympy.Float])
def test_their_floats_are_coordinates(real):
    assert Body.from_points([[0, 0], [real(1.5), 0], [0, real(2)]]).width().width == Fraction(3, 2)
    cell = Body.from_cell([[real(1.5), 0], [0, real(2)]])
    assert cell.closest([real(1), real(-2.5)]).vector == (1.5, -2)
    assert [h for h, _ in cell.short_vectors(real(1.75))] == [(1, 0)]


def test_a_long_float_keeps_every_bit():
    with mpmath.workprec(200):
        long = 1 + mpmath.mpf(2) ** -150
        for entry in (long, sympy.Float(long, precision=200)):
            assert latsize.cube_size([[0], [entry]]).widths == (1 + Fraction(1, 2**150),)


@pytest.mark.parametrize("power", [10**12, -(10**12)])
def test_a_vast_exponent_is_refused_and_not_written_out(power):
    with pytest.raises(latsize.Error, match="row 2") as caught:
        latsize.cube_size([[0], [mpmath.mpf(2) ** power]])
    assert caught.value.status == Status.TOO_LARGE


@pytest.mark.parametrize("matrix", [mpmath.matrix, sympy.Matrix])
def test_a_matrix_of_one_column_or_row_is_a_vector(matrix):
    cell = Body.from_cell(matrix([[1.5, 0], [0, 2]]))
    assert cell.closest(matrix([1, 4.5])).vector == cell.closest(matrix([[1, 4.5]])).vector == (1.5, 4)
    assert latsize.cube_size([matrix([0, 0]), matrix([1, 0]), matrix([2, 3])]).widths == (2, 2)


@pytest.mark.parametrize(
    ("expression", "exponents"),
    [
        (y**3 * x**2 + x + 1, [[2, 3], [1, 0], [0, 0]]),
        (sympy.Eq(y**2, x**5 + 1), [[0, 2], [5, 0], [0, 0]]),
        ((x + y) ** 2 - x**2 + 1 / y, [[1, 1], [0, 2], [0, -1]]),
        (sympy.sqrt(2) * x**3 + sympy.pi * x**3 + x / 2 + 1.5, [[3], [1], [0]]),
        (x + sympy.sqrt(x) + y**3, [[2, 0], [1, 0], [0, 3]]),
        (x ** (10**12) * y + y**7 + 1, [[10**12, 1], [0, 7], [0, 0]]),
        (x, [[1]]),
        (sympy.Integer(5), [[0]]),
        (sympy.ImmutableMatrix([[0, 0], [1, 0], [2, 3]]), [[0, 0], [1, 0], [2, 3]]),
    ],
    ids=str,
)
def test_a_plain_expression_has_the_least_degree_of_its_exponents(expression, exponents):
    found = latsize.least_degree(expression, total=True)
    images = [found.map(row) for row in exponents]
    assert found.size == latsize.least_degree(exponents, total=True).size == max(map(sum, images))
    assert min(map(min, images)) == 0


@pytest.mark.parametrize("expression", [sympy.sin(x) + x, 1 / (x + 1) + y, x**y + 1, 2**x + x], ids=str)
def test_what_is_no_laurent_polynomial_is_refused(expression):
    with pytest.raises(latsize.Error, match="no product of powers"):
        latsize.least_degree(expression)


@pytest.mark.parametrize(
    "zero",
    [(x + 1) ** 2 - x**2 - 2 * x - 1, sympy.Integer(0), sympy.Float(0), sympy.Poly(0, x, y), sympy.Poly(0.0, x)],
    ids=str,
)
def test_the_zero_polynomial_has_no_degree(zero):
    with pytest.raises(latsize.Error, match="the polynomial is zero") as caught:
        latsize.least_degree(zero)
    assert caught.value.status == Status.NO_POINTS


@pytest.mark.parametrize("form", [sympy.sympify, lambda p: sympy.Poly(p, x, y), sympy.Poly])
def test_a_coefficient_that_is_zero_in_disguise_does_not_count(form):
    zero = sympy.cos(1) ** 2 + sympy.sin(1) ** 2 - 1
    assert latsize.least_degree(form(zero * x**5 + y + 1)).size == 1
    assert latsize.least_degree(form((zero + sympy.pi / 10**50) * x**5 + y + x + 1)).size == 5
    with pytest.raises(latsize.Error, match="the polynomial is zero"):
        latsize.least_degree(form(zero * x))


def test_a_parameter_of_a_poly_is_a_coefficient():
    a = sympy.Symbol("a")
    assert latsize.least_degree(sympy.Poly(a * x**5 + x + y + 1, x, y)).size == 5
    assert (
        latsize.least_degree(sympy.Poly((sympy.cos(a) ** 2 + sympy.sin(a) ** 2 - 1) * x**5 + x + y + 1, x, y)).size == 1
    )


@pytest.mark.parametrize(
    ("coefficient", "cause"),
    [
        (sympy.nan, "not a finite"),
        (sympy.oo, "not a finite"),
        (sympy.zoo, "not a finite"),
        (sympy.atan(sympy.S(1) / 2) + sympy.atan(sympy.S(1) / 3) - sympy.pi / 4, "cannot tell"),
    ],
    ids=str,
)
def test_a_coefficient_that_is_not_finite_or_not_known_is_refused(coefficient, cause):
    with pytest.raises(latsize.Error, match=cause):
        latsize.least_degree(coefficient * x**5 + y)


def test_a_plain_number_is_no_polynomial():
    with pytest.raises(TypeError, match="collection of vectors, not as a int"):
        latsize.least_degree(0)


def test_an_equation_that_sympy_has_decided_is_named():
    with pytest.raises(latsize.Error, match="found the equation True"):
        latsize.least_degree(sympy.Eq(x, x))


@pytest.mark.parametrize("number", [sympy.sqrt(3) / 2, sympy.pi, 1 + sympy.sqrt(2), sympy.cos(1)], ids=str)
def test_an_irrational_entry_is_refused_with_the_way_out(number):
    square = Body.from_cell([[1, 0], [0, 1]])
    for ask in (
        lambda value: Body.from_cell(sympy.Matrix([[1, 0], [0, value]])),
        lambda value: Body.from_gram([[1, 0], [0, value]]),
        lambda value: Body.from_constraints([[1, value]], upper=3),
        lambda value: square.closest([0, value]),
        lambda value: square.short_vectors(value + 1),
    ):
        with pytest.raises(latsize.Error, match=r"not a rational number: round it with \.evalf\(\)") as caught:
            ask(number)
        assert caught.value.status == Status.INEXACT
        ask(number.evalf())


@pytest.mark.parametrize(
    ("entry", "kind", "cause"),
    [
        (x + 1, TypeError, "x . 1, not a number.*subs"),
        (sympy.I, TypeError, "not a real number"),
        (sympy.oo, latsize.Error, "not a finite number"),
        (sympy.zoo, latsize.Error, "not a finite number"),
        (sympy.nan, latsize.Error, "not a finite number"),
        (Sqrt(2), latsize.Error, r"float\(\)"),
    ],
    ids=str,
)
def test_any_other_expression_is_refused_by_its_cause(entry, kind, cause):
    with pytest.raises(kind, match=f"row 2, entry 1 is .*{cause}"):
        Body.from_points([[0], [entry]])


def test_a_root_stays_exact_in_sympy():
    root = sympy.sqrt(2)
    assert sympy.sympify(Sqrt(2)) == root and sympy.sympify(-Sqrt(Fraction(9, 2))) == -3 * root / 2
    assert sympy.Matrix(Body.from_cell([[1, 1], [101, 99]]).basis().norms) == sympy.Matrix([root, root])
    assert Sqrt(2) * x == x * Sqrt(2) == root * x and Sqrt(2) / x == root / x and Sqrt(2) ** x == root**x
    assert Sqrt(2) + x == x + Sqrt(2) == root + x and Sqrt(2) - root == 0
    one = sympy.Integer(1)
    assert Sqrt(2) + one == one + Sqrt(2) == root + 1 and Sqrt(2) - one / 2 == root - one / 2
    assert repr(Sqrt(2) ** (2 * one)) == "2" and Sqrt(2) ** (one / 3) == root ** (one / 3)
    assert repr(Sqrt(2) * sympy.Integer(2)) == "Sqrt(8)"


def test_a_root_of_sympy_is_an_exact_bound():
    square = Body.from_cell([[1, 0], [0, 1]])
    assert square.short_vectors(sympy.Integer(2) * Sqrt(2)) == square.short_vectors(Sqrt(8))
    assert len(square.short_vectors(sympy.sqrt(2))) == 4 and square.short_vectors(-sympy.sqrt(2)) == []
    assert len(square.short_vectors(sympy.sqrt(2 - sympy.Rational(1, 10**30)))) == 2
