"""Every form of a number or a matrix arrives exactly, or is refused by name."""

import numbers
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import latsize
from latsize import Body, Status

TRIANGLE = [[0, 0], [1, 0], [2, 3]]


class SageInteger:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


@numbers.Rational.register
class SageRational:
    def __index__(self):
        raise TypeError("not whole")

    def numerator(self):
        return 7

    def denominator(self):
        return 3


def test_the_papers_triangle_fits_a_square_of_side_two():
    size = latsize.cube_size(TRIANGLE)
    assert repr(size) == "CubeSize(widths=(2, 2), minima=(2, 2), matrix=((1, 0), (-1, 1)), shift=(0, 1))"


@pytest.mark.parametrize(
    "points",
    [
        tuple(map(tuple, TRIANGLE)),
        (iter(point) for point in TRIANGLE),
        [[SageInteger(x) for x in point] for point in TRIANGLE],
        [["0", "0"], [Fraction(1), 0.0], [Decimal(2), np.int8(3)]],
        list(np.array(TRIANGLE)),
        *(np.array(TRIANGLE, dtype) for dtype in ["i1", "i8", ">i8", "u8", "f2", "f8", "g", object]),
        np.asfortranarray(TRIANGLE),
        np.array([[3, 9, 2], [0, 9, 1], [0, 9, 0]])[::-1, ::-2],
        np.frombuffer(b"\0" + np.array(TRIANGLE, "i8").tobytes(), "i8", offset=1).reshape(3, 2),
    ],
)
def test_every_form_gives_the_same_ints(points):
    # The first array of a process takes another route.
    expected = repr(latsize.cube_size(np.array(TRIANGLE)))
    assert repr(latsize.cube_size(points)) == repr(latsize.cube_size(points=TRIANGLE)) == expected


@pytest.mark.parametrize(
    ("entry", "value"),
    [
        (2**63, 2**63),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (10**15000 + 1, 10**15000 + 1),
        (Fraction(1, 3**9000), Fraction(1, 3**9000)),
        (0.1, Fraction(0.1)),
        (Decimal("0.1"), Fraction(1, 10)),
        ("1e-1", Fraction(1, 10)),
        (SageRational(), Fraction(7, 3)),
        (np.longdouble(1) / 3, Fraction(*(np.longdouble(1) / 3).as_integer_ratio())),
    ],
    ids=lambda value: type(value).__name__,
)
def test_no_entry_is_rounded(entry, value):
    (width,) = latsize.cube_size([[0], [entry]]).widths
    assert type(width) is type(value) and width == value


def test_a_long_int_beside_a_float_keeps_its_digits():
    assert latsize.cube_size([[0.5], [2**53 + 1]]).widths == (Fraction(2**54 + 1, 2),)


def test_an_answer_past_64_bits_comes_whole():
    assert latsize.cube_size(np.array([[-(2**63)], [2**63 - 1]])).widths == (2**64 - 1,)


@pytest.mark.parametrize(
    ("points", "status", "row", "words"),
    [
        ([], Status.NO_POINTS, None, "no rows"),
        (np.zeros((0, 3)), Status.NO_POINTS, None, "no rows"),
        ([[]], Status.UNSUPPORTED_DIMENSION, None, "dimension 0"),
        ([[0] * 65], Status.UNSUPPORTED_DIMENSION, None, "dimension 65"),
        ([[0, 0], [1]], Status.INVALID_ARGUMENT, 1, "row 2 has 1 entries"),
        ([[0.0], [float("nan")]], Status.NOT_FINITE, 1, "row 2"),
        ([["0"], [float("inf")]], Status.NOT_FINITE, 1, "row 2"),
        ([["1/0"]], Status.ZERO_DENOMINATOR, 0, "row 1"),
        ([["1\0002"]], Status.MALFORMED_TEXT, 0, "row 1"),
        ([[Decimal("1e999999999")]], Status.TOO_LARGE, 0, "row 1"),
        ([[1 << 10**8]], Status.TOO_LARGE, 0, "row 1"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_bad_points_name_their_cause(points, status, row, words):
    with pytest.raises(latsize.Error, match=words) as caught:
        latsize.cube_size(points)
    assert (caught.value.status, caught.value.row) == (status, row)


@pytest.mark.parametrize("points", [[1, 2], ["12", "34"], [[None]], [[1j]], [{1, 2}], np.ma.masked_equal(TRIANGLE, 3)])
def test_what_is_no_matrix_of_numbers_is_a_type_error(points):
    with pytest.raises(TypeError, match="row"):
        Body.from_points(points)
