"""What can be seen from a place: a coarse panorama, traced over the heights."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from .. import portable
from ..arrays import Array, smoothstep
from ..raster import highest_near, slope
from ..terrain.cover.forest import Habitat, forest_mask
from ..terrain.land import Land
from ..terrain.window import Window, sides

BEARINGS = 120
"""Rays in a full panorama, clockwise from +Y."""

CLOSED_WOOD = (0.05, 0.4)
"""Between these values of the forest mask, trees come to hide what lies behind them."""

LOW_RELIEF, MOSTLY_SAND = 0.06, 0.5
"""Land is low if its relief is under the first share of its size, and a sea of sand if more than
the second share of it is sand."""

SLIPPING = (0.3, 0.45)
"""The sines of the slopes between which sand comes to count as a slip face."""

SEA_CLIFF, CLIFF_REACH = (1.1, 1.8), 45
"""A cliff starts between these slopes, and is the sea's if it is within so many metres of it."""


@dataclass(frozen=True, eq=False)
class Shore:
    """What a picture of a coast should show. Each field is from 0 to 1."""

    beach: Array
    cliff: Array

    @classmethod
    def of(cls, sand: Array, surface: Array, sea: Array, spacing: float) -> Self:
        """From the mask, the heights in metres, where the sea is, and the metres to a sample."""
        by_sea = highest_near(sea, False, min(math.ceil(CLIFF_REACH / spacing), 64))
        return cls(sand * by_sea, smoothstep(*SEA_CLIFF, slope(surface, False) / spacing) * by_sea)


@dataclass(frozen=True, eq=False)
class Topography:
    """Some land in real metres, from the terrain's centre. Each field is indexed [y, x]."""

    corner: tuple[float, float]
    extent: tuple[float, float]
    surface: Array
    """The height of the ground, or of the water over it."""
    flooded: Array
    canopy: Array
    """How far trees rise above the surface."""
    shore: Shore | None = None
    slip_faces: Array | None = None
    """On a sea of sand, 1 on the steep side of each dune."""
    is_low: bool = False
    """Whether it is farmland or sand with no peak to look up at, so a vista looks down."""

    @classmethod
    def of(cls, habitat: Habitat, land: Land, window: Window) -> Self:
        """The land in a window, with its water and its woods."""
        flooded = land.water > land.heights
        surface = np.where(flooded, land.water, land.heights)
        if habitat.sea_level:
            sea = np.float32(habitat.sea_level * habitat.height)
            flooded, surface = flooded | (surface < sea), np.maximum(surface, sea)
        woods = smoothstep(*CLOSED_WOOD, forest_mask(habitat, land.masks, window)) * ~flooded
        (west, east), (south, north) = (
            ((line[[0, -1]] - side / 2) * habitat.size / habitat.metre).tolist()
            for line, side in zip(window.places(), sides(window.aspect), strict=True)
        )
        corner, extent = (west, south), (east - west, north - south)
        plain = cls(corner, extent, surface / habitat.metre, flooded, woods * habitat.tree_height)
        sandy = "sand" in land.masks and portable.mean(land.masks["sand"]) > MOSTLY_SAND
        if (sandy or habitat.farmed) and np.ptp(plain.surface) < LOW_RELIEF * plain.size:
            steep = smoothstep(*SLIPPING, land.masks["slope"]) if sandy else None
            plain = replace(plain, slip_faces=steep, is_low=True)
        if not habitat.sea_level or "sand" not in land.masks:
            return plain
        shore = Shore.of(land.masks["sand"], plain.surface, land.heights < sea, plain.spacing)
        return replace(plain, shore=shore)

    @property
    def size(self) -> float:
        return max(self.extent)

    @property
    def spacing(self) -> float:
        return self.extent[0] / (len(self.surface[0]) - 1)

    def cells(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The column and the row of each place, with their fractions."""
        counts = self.surface.shape[::-1]
        column, row = (
            np.clip((at - start) * ((count - 1) / side), 0, count - 1)
            for at, start, side, count in zip((x, y), self.corner, self.extent, counts, strict=True)
        )
        return column, row

    def index(self, x: Array, y: Array) -> Array:
        """The nearest samples, as indices into a flattened field."""
        column, row = self.cells(x, y)
        index: Array = np.rint(row) * self.surface.shape[1] + np.rint(column)
        return index.astype(np.intp)

    def level(self, x: Array, y: Array) -> Array:
        """The surface between its samples."""
        return bilinear(self.surface, *self.cells(x, y))


@dataclass(frozen=True, eq=False)
class Panorama:
    """Samples along rays from some eyes. Fields are indexed [step, eye, bearing]."""

    distance: Array
    """Of each step."""
    x: Array
    y: Array
    z: Array
    flooded: Array
    horizon: Array
    """The tangent of the highest angle that anything has reached by this step."""


def geometric(first: float, last: float, count: int) -> Array:
    """Distances that grow by one ratio."""
    return np.asarray(first * portable.power(last / first, np.linspace(0, 1, count)))


def panorama(
    land: Topography, eyes: Array, distance: Array, rays: int = BEARINGS, floor: Array | None = None
) -> Panorama:
    """Look all around from eyes shaped (n, 3), over a `floor` of what is nearer still.

    Beyond the land's edge, its edge goes on.
    """
    bearing, away = np.arange(rays) * (math.tau / rays), distance[:, None, None]
    east, north, up = eyes.astype(np.float32).T[..., None]
    x, y = east + portable.sin(bearing) * away, north + portable.cos(bearing) * away
    index = land.index(x, y)
    z = land.surface.take(index)
    horizon = (z + land.canopy.take(index) - up) / away
    for step in horizon:
        floor = step if floor is None else np.maximum(floor, step, out=step)
    return Panorama(distance, x, y, z, land.flooded.take(index), horizon)


def shaded(land: Topography, places: Array, bearing: float, rise: float, reach: Array) -> Array:
    """Whether land or trees, at any distance in `reach`, hide the sun from places (3, n)."""
    x, y, z = places[..., None]
    index = land.index(x + math.sin(bearing) * reach, y + math.cos(bearing) * reach)
    return np.asarray(
        (land.surface.take(index) + land.canopy.take(index) > z + rise * reach).any(-1)
    )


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
