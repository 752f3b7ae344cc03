"""Statuses as exceptions, and exceptions that wait in a callback for the library to return."""

import threading
from collections.abc import Callable, Mapping
from enum import IntEnum
from typing import Any

from ._native import ffi, lib


class Status(IntEnum):
    """Why a call failed. latsize.h describes each value."""

    NULL_POINTER = lib.LATSIZE_NULL_POINTER
    INVALID_ARGUMENT = lib.LATSIZE_INVALID_ARGUMENT
    UNSUPPORTED_DIMENSION = lib.LATSIZE_UNSUPPORTED_DIMENSION
    NO_POINTS = lib.LATSIZE_NO_POINTS
    DEPENDENT = lib.LATSIZE_DEPENDENT
    STOPPED = lib.LATSIZE_STOPPED
    LIMIT_REACHED = lib.LATSIZE_LIMIT_REACHED
    INVALID_NORM = lib.LATSIZE_INVALID_NORM
    ZERO_DENOMINATOR = lib.LATSIZE_ZERO_DENOMINATOR
    ZERO_NORM = lib.LATSIZE_ZERO_NORM
    OVERFLOW = lib.LATSIZE_OVERFLOW
    NOT_FINITE = lib.LATSIZE_NOT_FINITE
    MALFORMED_TEXT = lib.LATSIZE_MALFORMED_TEXT
    TOO_LARGE = lib.LATSIZE_TOO_LARGE
    EMPTY = lib.LATSIZE_EMPTY
    UNBOUNDED = lib.LATSIZE_UNBOUNDED
    NOT_SYMMETRIC = lib.LATSIZE_NOT_SYMMETRIC
    NOT_SOLID = lib.LATSIZE_NOT_SOLID
    NOT_POSITIVE_DEFINITE = lib.LATSIZE_NOT_POSITIVE_DEFINITE
    WRONG_BODY = lib.LATSIZE_WRONG_BODY
    INEXACT = lib.LATSIZE_INEXACT
    BUFFER_TOO_SMALL = lib.LATSIZE_BUFFER_TOO_SMALL
    OUT_OF_MEMORY = lib.LATSIZE_OUT_OF_MEMORY
    INTERNAL = lib.LATSIZE_INTERNAL
    TOO_COARSE = lib.LATSIZE_TOO_COARSE


class Error(ValueError):
    """Input that has no answer, or a computation that did not reach its proof."""

    status: Status
    row: int | None
    """The input row at fault, from 0."""
    basis: tuple[tuple[int, ...], ...] | None = None
    """After a reduction, the best basis so far. With ZERO_NORM its first row has norm 0."""

    def __init__(self, message: str, status: Status = Status.INVALID_ARGUMENT, row: int | None = None) -> None:
        super().__init__(message)
        self.status, self.row = status, row


def version() -> str:
    return str(ffi.string(lib.latsize_version()).decode())


def error_of(status: int) -> Error:
    return Error(ffi.string(lib.latsize_status_message(status)).decode(), Status(status))


# Callbacks run on the calling thread, so each thread's exception waits here.
_waiting = threading.local()


def _keep(_kind: object, exception: BaseException, traceback: Any) -> None:
    _waiting.exception = exception.with_traceback(traceback)


def callback(signature: str, function: Callable[..., int]) -> Any:
    """A C function that stops the library on any exception, even a Ctrl-C before its first line."""
    return ffi.callback(signature, function, error=1, onerror=_keep)


def raise_waiting() -> None:
    if "exception" in vars(_waiting):
        raise vars(_waiting).pop("exception")


def call(function: Callable[..., int], *arguments: object, allowed: int = lib.LATSIZE_OK) -> None:
    """Calls a function whose last argument is a latsize_error."""
    detail = ffi.new("latsize_error *")
    try:
        status = function(*arguments, detail)
    finally:
        raise_waiting()
    if status == Status.OUT_OF_MEMORY:
        raise MemoryError
    if status not in (lib.LATSIZE_OK, allowed):
        raise Error(ffi.string(detail.message).decode(), Status(status), detail.row if detail.row >= 0 else None)


def choice(name: str, value: str, constants: Mapping[str, int]) -> int:
    if value not in constants:
        raise Error(f"{name} is one of {', '.join(map(repr, constants))}, not {value!r}")
    return constants[value]


def count(name: str, value: int, least: int = 0) -> int:
    if not least <= value < 2**63:
        raise Error(f"{name} must be at least {least} and below 2**63")
    return value
