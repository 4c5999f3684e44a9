"""Array types, small helpers, and the check that every array from a caller goes through."""

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import refusal

Array: TypeAlias = NDArray[Any]
Field: TypeAlias = Any
"""An array or a node socket. Both take arithmetic and ufuncs, so one formula serves both."""

FARTHEST = 1e15
"""Beyond this, float64 no longer tells one lattice cell from the next."""


def real_array(name: str, values: ArrayLike) -> Array:
    """View `values` as an array of finite real numbers, without a copy where possible."""
    try:
        array = np.asarray(values)
    except (TypeError, ValueError):
        raise refusal(name, values, "it must be an even array of numbers") from None
    if array.dtype.kind not in "fiu":
        raise refusal(name, values, "it must hold real numbers only")
    for extreme in (array.min(), array.max()) if array.size else ():
        if not abs(float(extreme)) <= FARTHEST:
            raise refusal(
                f"a number in {name}", float(extreme), f"it must be finite and within ±{FARTHEST:g}"
            )
    return array


def aligned(rows: int, length: int, dtype: type) -> Array:
    """Empty rows of 4-byte numbers that start on cache lines, where SIMD loops run fastest."""
    stride = (length + 15) // 16 * 16 | 16  # an odd count of lines, so rows don't share cache sets
    memory: Array = np.empty(rows * stride + 16, dtype)
    skip = -memory.__array_interface__["data"][0] % 64 // 4
    return memory[skip : skip + rows * stride].reshape(rows, stride)[:, :length]


def blocks(count: int, size: int) -> Iterator[slice]:
    """Cut `count` items into consecutive slices of at most `size`."""
    size = max(size, 1)
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def even_pieces(span: range, longest: int) -> list[range]:
    """Cut a range into the fewest pieces of at most that length, all of nearly one size."""
    count = math.ceil(len(span) / longest)
    return [span[piece] for piece in blocks(len(span), math.ceil(len(span) / count))]


def ranges(starts: Array, counts: Array) -> tuple[Array, Array]:
    """Many ranges end to end: the index of the range that each number is from, and the numbers."""
    which = np.arange(len(counts)).repeat(counts)
    return which, np.arange(len(which)) + (starts - np.cumsum(counts) + counts).repeat(counts)


def smoothstep(low: float | Field, high: float | Field, value: Field) -> Field:
    """Ease from 0 at `low` to 1 at `high`."""
    t = np.minimum(np.maximum((value - low) / (high - low), 0), 1)
    return t * t * (3 - 2 * t)


def shifted(bordered: Array, dy: int = 0, dx: int = 0) -> Array:
    """From a field with a border of one, each inner sample's neighbour."""
    rows, columns = bordered.shape
    return bordered[1 + dy : rows - 1 + dy, 1 + dx : columns - 1 + dx]


def slope_of(bordered: Array) -> Array:
    """The rise per sample in the steepest direction, inside a border of one sample."""
    dx, dy = gradient(bordered, 1)
    slope: Array = np.sqrt(dx * dx + dy * dy)
    return slope


def gradient(bordered: Array, spacing: float) -> tuple[Array, Array]:
    """The rise per unit along x and y, inside a border of one sample."""
    scale = np.float32(0.5 / spacing)
    return (
        (shifted(bordered, 0, 1) - shifted(bordered, 0, -1)) * scale,
        (shifted(bordered, 1, 0) - shifted(bordered, -1, 0)) * scale,
    )
