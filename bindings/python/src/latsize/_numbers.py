"""Exact numbers of Python and of other libraries."""

import math
import numbers
import operator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from typing import Any, TypeAlias

Real: TypeAlias = int | Fraction | float


def exact(value: Any) -> int | Fraction | None:
    """The value of an integer, a rational or a Decimal of any library."""
    if hasattr(value, "__index__"):
        try:
            return operator.index(value)
        except TypeError:
            pass  # Sage's rationals have the method, and refuse it unless they are whole.
    if isinstance(value, Decimal):
        # A vast exponent would take minutes to write out.
        return fraction(*value.as_integer_ratio()) if value.is_finite() and abs(value.adjusted()) < 10**5 else None
    if not isinstance(value, numbers.Rational) and not (hasattr(value, "p") and hasattr(value, "q")):
        return None
    parts: list[Any] = [value.numerator, value.denominator] if hasattr(value, "numerator") else [value.p, value.q]
    return Fraction(*(int(part() if callable(part) else part) for part in parts))


def fraction(numerator: int, denominator: int) -> int | Fraction:
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator


@total_ordering
@dataclass(frozen=True, eq=False)
class Sqrt:
    """The square root of a rational: an exact Euclidean length. It compares with other numbers, and may be a bound."""

    square: int | Fraction

    def __repr__(self) -> str:
        return f"Sqrt({self.square!r})"

    def __float__(self) -> float:
        # The square may be past the range of a float although the root is not.
        top, bottom = self.square.as_integer_ratio()
        return math.isqrt(top * bottom << 256) / (bottom << 128)

    def _signed_square(self, other: Any) -> Any:
        if isinstance(other, Sqrt):
            return other.square
        number: Any = exact(other)
        if number is None and isinstance(other, numbers.Real):
            number = Fraction(float(other)) if math.isfinite(other) else float(other)
        return NotImplemented if number is None else number * abs(number)

    def __eq__(self, other: object) -> bool:
        square = self._signed_square(other)
        return NotImplemented if square is NotImplemented else bool(self.square == square)

    def __lt__(self, other: "Sqrt | Real") -> bool:
        square = self._signed_square(other)
        return NotImplemented if square is NotImplemented else bool(self.square < square)

    def __hash__(self) -> int:
        root = Fraction(*map(math.isqrt, self.square.as_integer_ratio()))
        return hash(root if root * root == self.square else (self.square,))

    def _above(self, bits: int) -> Fraction:
        """A fraction that is above it by at most 2**-bits of it."""
        top, bottom = self.square.as_integer_ratio()
        return Fraction(math.isqrt(top * bottom << 2 * bits) + (top > 0), bottom << bits)


Length: TypeAlias = Real | Sqrt


def parse(text: str) -> Length:
    """Reads what latsize_result_text writes."""
    if text.startswith("sqrt("):
        return Sqrt(_rational(text[5:-1]))
    return float(text) if "." in text or "e" in text or "f" in text else _rational(text)


def _rational(text: str) -> int | Fraction:
    # Decimal has no limit on digits, as int(str) has.
    top, _, bottom = text.partition("/")
    return fraction(int(Decimal(top)), int(Decimal(bottom or 1)))
