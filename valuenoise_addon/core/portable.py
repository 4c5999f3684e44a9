"""The NumPy functions whose last bit depends on the processor or on NumPy's version.

Erosion turns one bit into another valley, so all code that makes land, water or plants calls these
in place of NumPy's own. Each computes in float64 and rounds to float32, which drops the bits that
differ. Given a node socket, each adds the same node as NumPy's function would.

Arithmetic, `sqrt`, `hypot`, `sum` and `einsum` are the same everywhere, and need no wrapper.
"""

import math
from collections.abc import Callable

import numpy as np

from .arrays import Array, Field

_NUMBERS = (np.ndarray, np.generic, float, int)

_SINE_SERIES = (38.123196, -67.04389, 64.83467, -25.132729)
_SINE_LEAD = -12.233303
"""A minimax fit of sin(2πt) / (t³ − t/4) in powers of t², scaled so that no result passes 1."""


def plain(value: Field) -> Field:
    """A NumPy scalar as a Python number, since NumPy 1 and 2 promote their scalars differently."""
    return value.item() if isinstance(value, np.generic) else value


def _rounded(function: np.ufunc, narrow: bool = True) -> Callable[..., Field]:
    def call(*operands: Field) -> Field:
        if not all(isinstance(operand, _NUMBERS) for operand in operands):
            return function(*operands)
        kind = np.float32 if narrow else np.result_type(*operands, 1.0)
        out = np.empty(np.broadcast_shapes(*map(np.shape, operands)), kind)
        function(*operands, out=out, dtype=float, casting="same_kind")
        return plain(out[()])

    return call


sin, cos, tan, tanh = map(_rounded, (np.sin, np.cos, np.tan, np.tanh))
exp, log, power = map(_rounded, (np.exp, np.log, np.power))
arcsin, arccos, arctan, arctan2 = map(_rounded, (np.arcsin, np.arccos, np.arctan, np.arctan2))

fine_sin, fine_cos = (_rounded(function, narrow=False) for function in (np.sin, np.cos))
"""For the public fades, whose callers get float64 if they give it."""


def sin_turns(turns: Field) -> Field:
    """sin(2π · turns) to 3e-7, by arithmetic alone. On a large array `sin` is ten times slower."""
    if not isinstance(turns, _NUMBERS):
        return np.sin(turns * math.tau)
    t = turns - np.rint(turns)
    square = t * t
    t *= square - 0.25
    series = square * _SINE_LEAD
    for term in _SINE_SERIES[:-1]:
        series += term
        series *= square
    series += _SINE_SERIES[-1]
    series *= t
    return series


def argsort(values: Array) -> Array:
    """The indices that sort a list of numbers. Equal ones keep their order."""
    if values.dtype != np.float32:
        return np.argsort(values, kind="stable")
    # Keys made of each value's bits and its index have no ties, so they can take the fastest sort.
    bits = (values + np.float32(0)).view(np.int32)
    keys = (bits ^ (bits >> 31 & 0x7FFFFFFF)).astype(np.int64) << 32
    keys |= np.arange(len(keys))
    keys.sort()
    return (keys & 0xFFFFFFFF).astype(np.intp)


def mean(values: Array) -> float:
    """The mean of all values. NumPy 1 and 2 add up a strided array in different orders."""
    return float(np.float32(np.mean(values, dtype=float)))


def std(values: Array) -> float:
    """The standard deviation of all values."""
    return float(np.float32(np.std(values, dtype=float)))


def rfft(values: Array) -> Array:
    """The spectrum of each row, in double precision. Pass what is made of it to `irfft`."""
    return np.fft.rfft(values.astype(float))


def irfft(spectrum: Array, count: int) -> Array:
    """The rows of `count` samples that have this spectrum."""
    return np.fft.irfft(spectrum, count).astype(np.float32)
