"""Exact numbers of Python and of other libraries."""

import math
import numbers
import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import Any, TypeAlias

from ._floats import binary_value, is_float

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


def _root(square: int | Fraction) -> int | Fraction | None:
    root = fraction(*map(math.isqrt, square.as_integer_ratio()))
    return root if root * root == square else None


def _signed_square(value: Any) -> int | Fraction | None:
    if isinstance(value, Sqrt):
        return value.sign * value.square
    number = exact(value)
    return None if number is None else number * max(number, -number)


def _is_symbolic(value: Any) -> bool:
    """Whether it is an expression of SymPy other than a rational or a float."""
    return hasattr(value, "free_symbols") and getattr(value, "is_Number", True) is False


def _of_signed(square: int | Fraction) -> "Sqrt":
    return Sqrt(fraction(abs(square.numerator), square.denominator), -1 if square < 0 else 1)


@dataclass(frozen=True, eq=False)
class Sqrt:
    """The square root of a rational: an exact Euclidean length. It compares exactly, and may be a bound.

    Products, quotients and whole powers with exact numbers are exact, and so are sums that are roots again.
    SymPy takes it as the exact root. All else is in floats.
    """

    square: int | Fraction
    sign: int = 1

    def __post_init__(self) -> None:
        if not self.square >= 0 or self.sign not in (1, -1):
            raise ValueError("a square is not negative, and a sign is 1 or -1")
        # NumPy's integers would wrap.
        if (square := exact(self.square)) is not None:
            object.__setattr__(self, "square", square)
        object.__setattr__(self, "sign", int(self.sign))

    def __repr__(self) -> str:
        return f"{'-' * (self.sign < 0)}Sqrt({self.square!r})"

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else repr(self)

    def __float__(self) -> float:
        # The square may be past the range of a float although the root is not.
        top, bottom = self.square.as_integer_ratio()
        return self.sign * math.isqrt(top * bottom << 256) / (bottom << 128)

    def _sympy_(self) -> Any:
        """SymPy asks for this before it falls back on a float."""
        sympy = import_module("sympy")
        return self.sign * sympy.sqrt(sympy.Rational(*self.square.as_integer_ratio()))

    def _beside(self, other: Any) -> Any:
        """What stands for the root in arithmetic with something that is no exact number."""
        return self._sympy_() if _is_symbolic(other) else float(self)

    def _rational(self) -> int | Fraction | None:
        root = _root(self.square)
        return None if root is None else self.sign * root

    def _compared(self, other: Any, holds: Callable[[Any, Any], bool]) -> Any:
        square: Any = _signed_square(other)
        if square is None and isinstance(other, numbers.Real):
            value: Any = other if is_float(other) else float(other)
            square = _signed_square(binary_value(value)) if value == value and abs(value) != math.inf else float(value)
        return NotImplemented if square is None else holds(self.sign * self.square, square)

    def __eq__(self, other: object) -> Any:
        return self._compared(other, operator.eq)

    def __lt__(self, other: "Sqrt | Real") -> Any:
        return self._compared(other, operator.lt)

    # No comparison is derived from another, since all four are false with a NaN.
    def __le__(self, other: "Sqrt | Real") -> Any:
        return self._compared(other, operator.le)

    def __gt__(self, other: "Sqrt | Real") -> Any:
        return self._compared(other, operator.gt)

    def __ge__(self, other: "Sqrt | Real") -> Any:
        return self._compared(other, operator.ge)

    def __hash__(self) -> int:
        root = self._rational()
        return hash((self.sign * self.square,) if root is None else root)

    def __bool__(self) -> bool:
        return self.square != 0

    def __neg__(self) -> "Sqrt":
        return _of_signed(-self.sign * self.square)

    def __pos__(self) -> "Sqrt":
        return self

    def __abs__(self) -> "Sqrt":
        return Sqrt(self.square)

    def __mul__(self, other: Any) -> Any:
        square = _signed_square(other)
        if square is None:
            return self._beside(other) * other
        return _of_signed(self.sign * Fraction(self.square) * square)

    def __truediv__(self, other: Any) -> Any:
        square = _signed_square(other)
        if square is None:
            return self._beside(other) / other
        return _of_signed(self.sign * Fraction(self.square) / square)

    def __rtruediv__(self, other: Any) -> Any:
        return self**-1 * other

    def __pow__(self, power: Any) -> Any:
        whole = power._rational() if isinstance(power, Sqrt) else exact(power)
        if whole is None or whole.denominator != 1:
            return self._inexact(operator.pow, power)
        even = fraction(*(Fraction(self.square) ** (whole.numerator // 2)).as_integer_ratio())
        return self * even if whole.numerator % 2 else even

    def _inexact(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        """A result that is no root. It is exact with a rational of SymPy, as it is when that stands first."""
        if exact(other) is None and not isinstance(other, Sqrt):
            return operation(self._beside(other), other)
        if hasattr(other, "free_symbols"):
            return operation(self._sympy_(), other)
        return operation(float(self), float(other))

    def _sum(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        """Adds or subtracts. `other` itself is not negated, since that may wrap an integer or round a Decimal."""
        square = _signed_square(other)
        if square is None or (product := _root(self.square * max(square, -square))) is None:
            return self._inexact(operation, other)
        square = operation(0, square)
        own = self.sign * self.square
        total = self.square + max(square, -square) + (2 * product if own * square > 0 else -2 * product)
        return _of_signed(total if own + square > 0 else -total)

    def __add__(self, other: Any) -> Any:
        return self._sum(operator.add, other)

    def __sub__(self, other: Any) -> Any:
        return self._sum(operator.sub, other)

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__

    def __floor__(self) -> int:
        below = math.isqrt(math.floor(self.square))
        return below if self.sign > 0 else -below - (below * below != self.square)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return self.sign * math.floor(abs(self))

    __int__ = __trunc__

    def __round__(self, digits: int | None = None) -> Any:
        if digits is not None:
            return round(float(self), digits)
        root = self._rational()
        # Only a rational root can lie halfway between two integers.
        return (math.floor(2 * self) + 1) // 2 if root is None else round(root)


Length: TypeAlias = Real | Sqrt


def as_root(value: Any) -> Any:
    """SymPy's square root of a rational as a Sqrt. Anything else comes back as it is."""
    square = exact(value**2) if _is_symbolic(value) and getattr(value, "is_number", False) and value.is_real else None
    return value if square is None else Sqrt(square, -1 if value.is_negative else 1)


def parse(text: str) -> Length:
    """Reads what latsize_result_text writes."""
    if text.startswith("sqrt("):
        return Sqrt(_rational(text[5:-1]))
    return float(text) if "." in text or "e" in text or "f" in text else _rational(text)


def _rational(text: str) -> int | Fraction:
    # Decimal has no limit on digits, as int(str) has.
    top, _, bottom = text.partition("/")
    return fraction(int(Decimal(top)), int(Decimal(bottom or 1)))
