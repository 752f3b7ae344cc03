"""Reduction under a callable, and exceptions on their way out of one."""

import math
import signal
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import latsize
from latsize import Body, Status


def skew(h):
    return abs(7 * h[0] + 10 * h[1]) + 2 * abs(2 * h[0] + 3 * h[1]) + 3 * abs(h[2])


@pytest.mark.parametrize("method", ["default", "paper"])
@pytest.mark.parametrize("unit", [1, Fraction(1, 7), 0.5])
def test_the_norms_have_the_type_of_the_values(method, unit):
    asked = []
    found = latsize.reduce(lambda h: asked.append(h) or unit * skew(h), dim=3, method=method)
    assert repr(found.norms) == repr(found.minima) == repr((unit, 2 * unit, 3 * unit))
    assert [skew(h) for h in found.basis + found.minima_vectors] == [1, 2, 3] * 2
    assert found.calls == len(asked)


def test_a_late_float_makes_the_answer_floats_within_the_limit():
    def mixed(h):
        asked.append(h)
        return max(abs(h[0] + 100 * h[1]), abs(h[1]) / 2)

    asked = []
    assert repr(latsize.reduce(mixed, 2).norms) == "(0.5, 1.0)"
    for limit in range(1, len(asked)):
        asked = []
        with pytest.raises(latsize.Error) as caught:
            latsize.reduce(mixed, 2, max_calls=limit)
        assert caught.value.status == Status.LIMIT_REACHED and len(asked) <= limit


def test_a_start_spans_a_sublattice_and_a_spent_limit_can_be_resumed():
    found = latsize.reduce(lambda h: math.hypot(*h), 5, start=[[1, 0, 0, 0, 0], [9, 0, 0, 3, 4]])
    assert found.basis == ((1, 0, 0, 0, 0), (0, 0, 0, 3, 4))
    with pytest.raises(latsize.Error) as caught:
        latsize.reduce(skew, 3, max_calls=5)
    assert latsize.reduce(skew, 3, start=caught.value.basis).norms == (1, 2, 3)


@pytest.mark.parametrize(
    ("norm", "dim", "status", "words"),
    [
        (lambda h: abs(h[0]), 2, Status.ZERO_NORM, r"\(0, -?1\)"),
        (lambda h: math.nan, 2, Status.INVALID_NORM, "NaN"),
        (lambda h: -1, 2, Status.INVALID_NORM, "negative"),
        (lambda h: 2**63, 2, Status.OVERFLOW, "64 bits"),
        (skew, 0, Status.UNSUPPORTED_DIMENSION, "dimension"),
        (skew, 1000, Status.UNSUPPORTED_DIMENSION, "dimension"),
    ],
)
def test_what_is_no_norm_is_refused(norm, dim, status, words):
    with pytest.raises(latsize.Error, match=words) as caught:
        latsize.reduce(norm, dim)
    assert caught.value.status == status


CALLERS = [
    lambda function: latsize.reduce(function, 2),
    lambda function: latsize.reduce(lambda h: function(h) if h[1] else 0.5, 2),
    lambda function: Body.from_support(function, 2).basis(),
    lambda function: Body.from_gram([[1]]).visit_short_vectors(9, function),
    lambda function: latsize.reduce(lambda h: latsize.reduce(function, 1).calls, 1),
]


@pytest.mark.parametrize("caller", CALLERS)
@pytest.mark.parametrize("exception", [KeyError(7), SystemExit(3), latsize.Error("inner", Status.STOPPED)])
def test_an_exception_comes_out_unchanged(caller, exception):
    def fail(*_):
        raise exception

    with pytest.raises(type(exception)) as caught:
        caller(fail)
    assert caught.value is exception and caught.traceback[-1].name == "fail"
    assert latsize.reduce(skew, 3).norms == (1, 2, 3)


@pytest.mark.parametrize("caller", CALLERS)
def test_ctrl_c_comes_out(caller):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            caller(lambda *_: signal.raise_signal(signal.SIGINT))
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_value_that_is_no_number_is_a_type_error():
    with pytest.raises(TypeError):
        latsize.reduce(lambda h: None, 2)


def test_threads_share_a_body_and_the_import_keeps_the_gil_off():
    body = latsize.Body.from_gram([[2, 5], [5, 14]])
    with ThreadPoolExecutor(4) as pool:
        answers = set(pool.map(lambda _: (body.basis(), latsize.cube_size([[0, 0, 0], [1, 2, 3]])), range(2000)))
    assert len(answers) == 1
    assert not (sysconfig.get_config_var("Py_GIL_DISABLED") and sys._is_gil_enabled())
