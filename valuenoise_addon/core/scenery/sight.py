"""What can be seen from a place: a coarse panorama, traced over the heights."""

import math
from dataclasses import dataclass

import numpy as np

from .. import portable
from ..arrays import Array

BEARINGS = 120
"""Rays in a panorama, clockwise from +Y."""
STEPS = 64
"""Samples along a ray. They lie ever further apart."""
NEAREST = 8
"""Metres to the first of them."""


@dataclass(frozen=True, eq=False)
class Topography:
    """Land in real metres, centred on the origin. Each field is indexed [y, x]."""

    extent: tuple[float, float]
    surface: Array
    """The height of the ground, or of the water over it."""
    flooded: Array
    canopy: Array
    """How far trees rise above the surface."""

    def index(self, x: Array, y: Array) -> Array:
        """The nearest samples, as indices into a flattened field."""
        column, row = (np.rint(at).astype(np.intp) for at in self._cells(x, y))
        index: Array = row * self.surface.shape[1] + column
        return index

    def level(self, x: Array, y: Array) -> Array:
        """The surface between its samples."""
        return bilinear(self.surface, *self._cells(x, y))

    def holds(self, x: Array, y: Array) -> Array:
        """Whether places lie on the land."""
        return (abs(x) <= self.extent[0] / 2) & (abs(y) <= self.extent[1] / 2)

    def _cells(self, x: Array, y: Array) -> tuple[Array, Array]:
        column, row = (
            np.clip(at / side + 0.5, 0, 1) * (count - 1)
            for at, side, count in zip((x, y), self.extent, self.surface.shape[::-1], strict=True)
        )
        return column, row


@dataclass(frozen=True, eq=False)
class Panorama:
    """Samples along rays from some eyes. Fields are indexed [eye, bearing, step]."""

    distance: Array
    """Of each step."""
    x: Array
    y: Array
    z: Array
    flooded: Array
    inside: Array
    horizon: Array
    """The tangent of the highest angle that anything has reached by this step."""


def geometric(first: float, last: float, count: int) -> Array:
    """Distances that grow by one ratio."""
    return np.asarray(first * portable.power(last / first, np.linspace(0, 1, count)))


def panorama(relief: Topography, eyes: Array) -> Panorama:
    """Look all around from eyes shaped (n, 3). Beyond the land's edge, its edge goes on."""
    distance = geometric(NEAREST, max(relief.extent), STEPS)
    bearing = np.arange(BEARINGS, dtype=np.float32)[:, None] * np.float32(2 * np.pi / BEARINGS)
    east, north, up = eyes.astype(np.float32).T[..., None, None]
    x, y = east + portable.sin(bearing) * distance, north + portable.cos(bearing) * distance
    index = relief.index(x, y)
    z = relief.surface.take(index)
    angle = (z + relief.canopy.take(index) - up) / distance
    horizon = np.maximum.accumulate(angle, axis=-1)
    return Panorama(distance, x, y, z, relief.flooded.take(index), relief.holds(x, y), horizon)


def sunlit(relief: Topography, x: Array, y: Array, bearing: float, elevation: float) -> Array:
    """How squarely the sun falls on places: 1 where it is overhead to them, and 0 in shadow."""
    east, north, rise = math.sin(bearing), math.cos(bearing), math.tan(elevation)
    distance = geometric(0.004, 0.5, 20) * max(relief.extent)
    ahead = relief.level(x[..., None] + east * distance, y[..., None] + north * distance)
    slopes = (ahead - relief.level(x, y)[..., None]) / distance
    lit: Array = portable.sin(elevation - portable.arctan(slopes[..., 0])) * (
        slopes.max(axis=-1) < rise
    )
    return lit


def bilinear(field: Array, columns: Array, rows: Array) -> Array:
    """A field between its samples."""
    left = np.minimum(columns.astype(np.intp), field.shape[1] - 2)
    below = np.minimum(rows.astype(np.intp), field.shape[0] - 2)
    across, up = columns - left, rows - below
    south, north = (
        field[row, left] * (1 - across) + field[row, left + 1] * across
        for row in (below, below + 1)
    )
    blended: Array = south * (1 - up) + north * up
    return blended
