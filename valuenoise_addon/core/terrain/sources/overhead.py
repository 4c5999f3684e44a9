"""The view from above: the topmost surface of any mesh, on a grid of samples."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...arrays import Array, blocks, ranges
from ...errors import ValueNoiseError
from ..window import Window

SNAP = 2e-3
"""A vertex this many cells from a grid line is on it. It allows for float32's rounding."""
_THINNEST = 1e-5
"""A mesh whose shorter side is less than this share of its longer is seen edge-on."""
_TRIANGLES = 2**14
_SAMPLES = 2**18
"""Triangles, and samples within them, that are worked on at a time, to stay in the cache."""


@dataclass(frozen=True)
class Frame:
    """A rectangle on the ground."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, vertices: Array) -> "Frame":
        """The smallest one that holds these vertices."""
        check_finite(vertices)
        if not len(vertices):
            raise no_area()
        xs, ys = vertices[:, 0], vertices[:, 1]
        frame = cls(float(xs.min()), float(ys.min()), float(xs.max()), float(ys.max()))
        if not min(frame.extent) > _THINNEST * max(frame.extent):
            raise no_area()
        return frame

    @property
    def extent(self) -> tuple[float, float]:
        return self.east - self.west, self.north - self.south

    @property
    def centre(self) -> tuple[float, float]:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    def shape(self, resolution: int) -> tuple[int, int]:
        """The rows and columns of a terrain that fills it."""
        return Window.whole(resolution, self.extent[1] / self.extent[0]).shape

    def in_cells(self, vertices: Array, shape: tuple[int, int]) -> tuple[Array, Array]:
        """Each vertex's column and row, with their fractions, on a grid that fills the frame."""
        places = []
        for axis, start in enumerate((self.west, self.south)):
            cells = vertices[:, axis].astype(np.float64) - start
            cells *= (shape[1 - axis] - 1) / self.extent[axis]
            nearest = np.rint(cells)
            places.append(np.where(np.abs(cells - nearest) <= SNAP, nearest, cells))
        return places[0], places[1]


@dataclass(frozen=True, eq=False)
class TopView:
    """The height that is seen at each sample, or NaN where there is none."""

    heights: Array
    of: Callable[[Array], Array]
    """Turns a value for each vertex into one for each sample, which is 0 where nothing is seen."""


def on_lattice(vertices: Array, frame: Frame, shape: tuple[int, int]) -> TopView | None:
    """The view of a mesh that has exactly one vertex on each sample; else None."""
    if len(vertices) != shape[0] * shape[1]:
        return None
    check_finite(vertices)
    x, y = frame.in_cells(vertices, shape)
    column, row = np.clip(x, 0, shape[1] - 1).astype(np.intp), np.clip(y, 0, shape[0] - 1)
    row, order = row.astype(np.intp), np.full(shape, -1, np.int32)
    order[row, column] = np.arange(len(vertices))
    if (column != x).any() or (row != y).any() or order.min() < 0:
        return None
    return TopView(vertices[:, 2].astype(np.float32)[order], lambda values: values[order])


def look_down(vertices: Array, triangles: Array, frame: Frame, shape: tuple[int, int]) -> TopView:
    """Rasterise with a depth buffer, row by row, so that long thin triangles cost no extra."""
    check_finite(vertices)
    (x, y), z = frame.in_cells(vertices, shape), vertices[:, 2].astype(np.float64)
    top = np.full(shape[0] * shape[1], -np.inf, np.float32)
    seen = np.full(len(top), -1, np.int32)
    for some in blocks(len(triangles), _TRIANGLES):
        corners = _southmost_first(triangles[some], y)
        for owner, sample, height in _covered(x[corners], y[corners], z[corners], shape):
            np.maximum.at(top, sample, height)
            highest = height == top[sample]
            seen[sample[highest]] = owner[highest] + some.start
    if seen.max() < 0:
        raise no_area()
    top[seen < 0] = np.nan
    return TopView(top.reshape(shape), partial(_blended, seen.reshape(shape), triangles, x, y))


def _blended(seen: Array, triangles: Array, x: Array, y: Array, values: Array) -> Array:
    """The vertices' values, blended within the triangle that is seen at each sample."""
    blended = np.zeros(seen.shape, np.float32)
    for band in blocks(len(seen), _TRIANGLES // seen.shape[1]):
        rows, columns = np.nonzero(seen[band] >= 0)
        rows += band.start
        corners = np.ascontiguousarray(triangles[seen[rows, columns]].T)
        xs, ys, known = x[corners], y[corners], values[corners]
        along, up = _gradient(xs, ys, known)
        plane = known[0] + along * (columns - xs[0]) + up * (rows - ys[0])
        blended[rows, columns] = np.clip(plane, known.min(axis=0), known.max(axis=0))
    return blended


def _southmost_first(triangles: Array, y: Array) -> Array:
    """The corners, shaped (3, n), in order of y."""
    corners = list(triangles.T)
    for low, high in ((0, 1), (1, 2), (0, 1)):
        a, b = corners[low], corners[high]
        swap = (y[a] > y[b]) * (b - a)
        corners[low], corners[high] = a + swap, b - swap
    return np.array(corners, np.intp)


def _covered(
    xs: Array, ys: Array, zs: Array, shape: tuple[int, int]
) -> Iterator[tuple[Array, Array, Array]]:
    """Every sample within a triangle, edges included: the triangle, the sample and its height."""
    rows, columns = shape
    facing = _twice_area(xs, ys) != 0
    first = np.maximum(np.ceil(ys[0]), 0)
    counts = (np.minimum(np.floor(ys[2]), rows - 1) - first + 1) * facing
    for owner, row in _runs(first, counts):
        (ax, bx, cx), (ay, by, cy), (az, bz, cz) = (v.take(owner, axis=1) for v in (xs, ys, zs))
        # Each edge is followed from its southern end, so both its triangles get the same bits.
        long = (row - ay) / (cy - ay)
        x0, z0 = _between(ax, cx, long), _between(az, cz, long)
        upper = (row > by) | (ay == by)
        start, end = np.where(upper, by, ay), np.where(upper, cy, by)
        short = (row - start) / (end - start)
        x1 = _between(np.where(upper, bx, ax), np.where(upper, cx, bx), short)
        z1 = _between(np.where(upper, bz, az), np.where(upper, cz, bz), short)
        left = np.maximum(np.ceil(np.minimum(x0, x1)), 0)
        widths = np.minimum(np.floor(np.maximum(x0, x1)), columns - 1) - left + 1
        rise = (z1 - z0) / (x1 - x0 + (x1 == x0))
        for span, column in _runs(left, widths):
            height = z0[span] + rise[span] * (column - x0[span])
            sample = row[span] * columns + column
            yield owner[span], sample.astype(np.intp), height.astype(np.float32)


def _runs(firsts: Array, counts: Array) -> Iterator[tuple[Array, Array]]:
    """Count up from each first number, in batches. Gives each number's run, and the number."""
    counts = np.maximum(counts, 0).astype(np.intp)
    ends = np.cumsum(counts)
    cuts = np.searchsorted(ends, np.arange(_SAMPLES, ends[-1], _SAMPLES))
    for batch in np.split(np.arange(len(counts)), cuts):
        run, numbers = ranges(firsts[batch], counts[batch])
        if len(run):
            yield run + batch[0], numbers


def _between(start: Array, end: Array, share: Array) -> Array:
    """Blend so that both ends are met exactly, and a constant stays that constant."""
    return np.where(share < 1, start + share * (end - start), end)


def _twice_area(xs: Array, ys: Array) -> Array:
    area: Array = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0])
    return area


def _gradient(xs: Array, ys: Array, values: Array) -> tuple[Array, Array]:
    area = _twice_area(xs, ys)
    return _twice_area(values, ys) / area, _twice_area(xs, values) / area


def check_finite(vertices: Array) -> None:
    """Refuse vertices with a NaN or an infinite coordinate."""
    if not np.isfinite(vertices).all():
        raise ValueNoiseError("some vertices have no finite position; undo that edit")


def no_area() -> ValueNoiseError:
    """The error for a mesh that has no faces, or only upright ones."""
    return ValueNoiseError("it has no area when seen from above; give it faces that look up")
