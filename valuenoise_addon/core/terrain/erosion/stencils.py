"""Stencils without padding: each returns a smaller field, less a border as wide as its reach.

So a window's edge can never leak into its result. They use only arithmetic that
IEEE 754 rounds exactly, so a sample gets the same bits wherever it lies in an array.
"""

import numpy as np

from ...arrays import Array
from ...raster import interpolated

DOUBLING_REACH = 2
"""Samples of the finer grid that `doubled` and `doubled_softly` lose on each side."""

BEND_REACH = 3
"""The same for `bent`, which moves nothing further than this."""

DIAGONAL = 1.57
"""A diagonal step, for `widened`. At √2, gullies would lean a little to the grid's axes."""


def centre(field: Array, like: Array, border: int = 0) -> Array:
    """The middle of a field, in the shape of a smaller one with a border."""
    lost = (field.shape[-1] - like.shape[-1]) // 2 - border
    return field[..., lost : field.shape[-2] - lost, lost : field.shape[-1] - lost]


def smoothed(field: Array, step: int = 1) -> Array:
    """A binomial blur of samples that are `step` apart. It loses as many on each side."""
    for _ in range(2):
        field = field[step:] + field[:-step]
    for _ in range(2):
        field = field[:, step:] + field[:, :-step]
    field *= np.float32(1 / 16)
    return field


def doubled(field: Array) -> Array:
    """Twice the samples, on cubics through the old ones."""
    for axis in (1, 0):
        line, fine = _interleaving(field, axis)
        fine[::2] = line[1:-1]
        fine[1::2] = (9 * (line[1:-2] + line[2:-1]) - (line[:-3] + line[3:])) * np.float32(1 / 16)
        field = fine.swapaxes(0, axis)
    return field


def doubled_softly(field: Array) -> Array:
    """Twice the samples, on a B-spline, which never overshoots and hides the old grid."""
    for axis in (1, 0):
        line, fine = _interleaving(field, axis)
        middles = (line[1:] + line[:-1]) * np.float32(0.5)
        fine[::2] = (middles[1:] + middles[:-1]) * np.float32(0.25) + line[1:-1] * np.float32(0.5)
        fine[1::2] = middles[1:-1]
        field = fine.swapaxes(0, axis)
    return field


def _interleaving(field: Array, axis: int) -> tuple[Array, Array]:
    """The field and an empty finer one, both seen with that axis first."""
    shape = list(field.shape)
    shape[axis] = 2 * shape[axis] - 1 - 2 * DOUBLING_REACH
    return field.swapaxes(0, axis), np.empty(shape, np.float32).swapaxes(0, axis)


def bent(fields: list[Array], dx: Array, dy: Array) -> list[Array]:
    """Each field, read bilinearly dx and dy samples away. It loses `BEND_REACH` on each side."""
    inner, most = np.s_[BEND_REACH:-BEND_REACH, BEND_REACH:-BEND_REACH], BEND_REACH - 0.01
    rows, columns = dx.shape
    across, up = np.clip(dx[inner], -most, most), np.clip(dy[inner], -most, most)
    left, below = np.floor(across), np.floor(up)
    across -= left
    up -= below
    corner = (below * columns + left).astype(np.intp)
    corner += np.arange(rows * columns).reshape(rows, columns)[inner]
    return [interpolated(field.ravel(), corner, columns, across, up) for field in fields]


def widened(depth: Array, wall: float) -> Array:
    """Widen cuts by one sample, with walls of slope `wall`. It loses one sample on each side."""
    beside = np.maximum(depth[:, :-2], depth[:, 2:])
    straight = np.maximum(beside[1:-1], np.maximum(depth[:-2, 1:-1], depth[2:, 1:-1]))
    diagonal = np.maximum(beside[:-2], beside[2:])
    straight -= np.float32(wall)
    diagonal -= np.float32(wall * DIAGONAL)
    wider: Array = np.maximum(np.maximum(straight, diagonal, out=straight), depth[1:-1, 1:-1])
    return wider
