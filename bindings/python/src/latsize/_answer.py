"""Reads a latsize_result."""

from collections.abc import Callable
from typing import Any

from ._calls import Error, Status, call, error_of
from ._native import ffi, lib
from ._results import Map, Size, fraction, parse, split


class Answer:
    def __init__(self, result: Any, dim: int) -> None:
        self._result, self._dim = result, dim

    @classmethod
    def of(cls, dim: int, question: Callable[..., int], *arguments: object) -> "Answer":
        out = ffi.new("latsize_result **")
        try:
            call(question, *arguments, out)
        except Error as error:
            # A size that is not proved is still an answer: it has bounds and a map.
            if error.status != Status.LIMIT_REACHED or not lib.latsize_result_count(out[0], lib.LATSIZE_SHIFT):
                lib.latsize_result_free(out[0])
                raise
        return cls(ffi.gc(out[0], lib.latsize_result_free), dim)

    def _number(self, part: int, index: int) -> Any:
        ratio = ffi.new("latsize_ratio *")
        if lib.latsize_result_ratio(self._result, part, index, ratio) == lib.LATSIZE_OK:
            return fraction(ratio.num, ratio.den)
        length = ffi.new("size_t *")
        lib.latsize_result_text(self._result, part, index, ffi.NULL, 0, length)
        text = ffi.new("char[]", length[0] + 1)
        status = lib.latsize_result_text(self._result, part, index, text, len(text), ffi.NULL)
        if status != lib.LATSIZE_OK:
            raise error_of(status)
        return parse(ffi.string(text).decode())

    def numbers(self, part: int = lib.LATSIZE_VALUES) -> tuple[Any, ...]:
        return tuple(self._number(part, index) for index in range(lib.latsize_result_count(self._result, part)))

    def rows(self, part: int = lib.LATSIZE_MATRIX) -> tuple[tuple[Any, ...], ...]:
        return split(self.numbers(part), self._dim)

    def maps(self) -> tuple[Map, Map]:
        inverse = Map(self.rows(lib.LATSIZE_INVERSE_MATRIX), self.numbers(lib.LATSIZE_INVERSE_SHIFT))
        return Map(self.rows(), self.numbers(lib.LATSIZE_SHIFT)), inverse

    def size(self) -> Size:
        lower, upper = self.numbers(lib.LATSIZE_BOUNDS)
        return Size(next(iter(self.numbers()), None), lower, upper, *self.maps())
