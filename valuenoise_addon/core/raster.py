"""Operations on grids of samples. With `wrap`, a grid's opposite edges are neighbours."""

import functools

import numpy as np

from .arrays import Array, blocks, slope_of

Taps = list[tuple[Array, Array]]
"""Pairs of the samples to read along an axis, and their weights."""

AROUND = ((0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1))
"""The steps (dy, dx) to a sample's eight neighbours."""


def padded(field: Array, wrap: bool, width: int = 1) -> Array:
    """The field inside a border of its own samples."""
    if not width or (wrap and width > min(field.shape)):
        return np.pad(field, width, "wrap")
    # On a small grid, np.pad takes longer to check its arguments than to copy the samples.
    wide = np.empty((len(field) + 2 * width, field.shape[1] + 2 * width), field.dtype)
    inner = wide[width:-width]
    before, after = (np.s_[-width:], np.s_[:width]) if wrap else (np.s_[:1], np.s_[-1:])
    inner[:, width:-width] = field
    inner[:, :width], inner[:, -width:] = field[:, before], field[:, after]
    wide[:width], wide[-width:] = inner[before], inner[after]
    return wide


def blur(field: Array, wrap: bool, reach: int = 1) -> Array:
    """Smooth over about `reach` samples, at a cost that grows only with its logarithm."""
    step = 1
    while step <= reach:
        wide = padded(field, wrap, step)
        down = wide[: -2 * step] + wide[2 * step :]
        down += 2 * wide[step:-step]
        field = down[:, : -2 * step] + down[:, 2 * step :]
        field += 2 * down[:, step:-step]
        field *= 1 / 16
        step *= 2
    return field


def highest_near(field: Array, wrap: bool, reach: int) -> Array:
    """The greatest value within about `reach` samples, in an octagon."""
    step, diagonal = 1, False
    while reach > 0:
        step = min(step, reach)
        for dy, dx in ((1, 1), (1, -1)) if diagonal else ((0, 1), (1, 0)):
            wide, (rows, columns) = padded(field, wrap, step), field.shape
            ahead, behind = (
                wide[step * (1 + way * dy) :, step * (1 + way * dx) :][:rows, :columns]
                for way in (1, -1)
            )
            field = np.maximum(field, np.maximum(ahead, behind))
        reach -= step * (1 + diagonal)
        step, diagonal = step * (1 + diagonal), not diagonal
    return field


def lowest_bowls(field: Array, rise: float, reach: float, wrap: bool) -> Array:
    """The lower envelope of paraboloids, one on each sample, that `rise` over `reach` samples.

    A parabola is a sum over the axes, and along each, of steps that rise by 1, 3, 5 and so on.
    """
    for _ in range(2):
        field = field.T.copy()
        for step in range(int(1.3 * reach) + 1):
            raised = field + np.float32(rise * (2 * step + 1) / reach**2)
            np.minimum(field[1:], raised[:-1], out=field[1:])
            np.minimum(field[:-1], raised[1:], out=field[:-1])
            if wrap:
                field[[0, -1]] = np.minimum(field[[0, -1]], raised[[-1, 0]])
    return field


def slope(heights: Array, wrap: bool) -> Array:
    """The rise per cell, in the steepest direction."""
    return slope_of(padded(heights, wrap))


def resample(field: Array, us: Array, vs: Array, wrap: bool, cubic: bool = True) -> Array:
    """Read the field on the grid us × vs, where 0 to 1 spans each of its sides."""
    lines = (np.asarray(line, float).tobytes() for line in (us, vs))
    rows, across, down = _plan(*lines, field.shape[:2], wrap, cubic)
    # Gathering along x is the slow way, so do it first, on just the rows in reach.
    wide = _blend(field[rows], across, 1)
    out = np.empty((len(vs), *wide.shape[1:]), wide.dtype)
    for band in blocks(len(out), 2**16 // max(wide[:1].size, 1)):
        _blend(wide, [(index[band], weight[band]) for index, weight in down], 0, out[band])
    return out


@functools.lru_cache(maxsize=16)
def _plan(
    us: bytes, vs: bytes, shape: tuple[int, ...], wrap: bool, cubic: bool
) -> tuple[Array, Taps, Taps]:
    """The rows in reach, and the taps along x and among those rows. Many fields share them."""
    down = _taps(np.frombuffer(vs), shape[0], wrap, cubic)
    rows = np.unique([index for index, _ in down])
    among = [(np.searchsorted(rows, index), weight) for index, weight in down]
    return rows, _taps(np.frombuffer(us), shape[1], wrap, cubic), among


def _taps(at: Array, count: int, wrap: bool, cubic: bool) -> Taps:
    """The samples and weights that interpolate along one axis: Catmull-Rom, or linear."""
    cell, t = np.divmod(np.round(at * (count - (not wrap)), 9), 1)
    if not t.any():
        weights = {0: t + 1}
    elif cubic:
        rest = 1 - t
        weights = {
            -1: -0.5 * t * rest * rest,
            0: 1 + t * t * (1.5 * t - 2.5),
            1: 1 + rest * rest * (1.5 * rest - 2.5),
            2: -0.5 * t * t * rest,
        }
    else:
        weights = {0: 1 - t, 1: t}
    return [
        (_inside(cell.astype(np.intp) + step, count, wrap), weight.astype(np.float32))
        for step, weight in weights.items()
    ]


def _inside(index: Array, count: int, wrap: bool) -> Array:
    return index % count if wrap else np.clip(index, 0, count - 1)


def _blend(field: Array, taps: Taps, axis: int, out: Array | None = None) -> Array:
    total: Array = field.take(taps[0][0], axis, out, "clip")  # "raise" would buffer the output
    shape = (-1, *[1] * (field.ndim - 1 - axis))
    if len(taps) > 1:
        total *= taps[0][1].reshape(shape)
    for index, weight in taps[1:]:
        term = field.take(index, axis)
        term *= weight.reshape(shape)
        total += term
    return total


def displaced(field: Array, dx: Array, dy: Array, wrap: bool) -> Array:
    """Read the field dx and dy samples away from each sample, bilinearly."""
    margin = int(max(np.abs(dx).max(), np.abs(dy).max())) + 2
    source, width = padded(field, wrap, margin).ravel(), field.shape[1] + 2 * margin
    rows, columns = (np.arange(count) + margin for count in field.shape)
    out = np.empty_like(field)
    for band in blocks(len(field), 2**15 // len(columns)):
        left, below = np.floor(dx[band]), np.floor(dy[band])
        index = (below * width + left).astype(np.intp) + (rows[band, None] * width + columns)
        out[band] = interpolated(source, index, width, dx[band] - left, dy[band] - below)
    return out


def interpolated(flat: Array, corner: Array, width: int, across: Array, up: Array) -> Array:
    """Bilinear values from a flattened grid, at some fractions of a cell beyond each `corner`."""
    a, b, c, d = (flat[start:].take(corner, mode="wrap") for start in (0, 1, width, width + 1))
    for low, high, share in (a, b, across), (c, d, across), (b, d, up):
        high -= low
        high *= share
        high += low
    return d


def standardized(values: Array) -> Array:
    """The values with a mean of 0 and a standard deviation of 1."""
    # Rounded, since each NumPy sums in its own order.
    mean, deviation = (round(float(f(values, dtype=float)), 6) for f in (np.mean, np.std))
    return (values - np.float32(mean)) / np.float32(deviation)
