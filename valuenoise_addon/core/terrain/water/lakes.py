"""Which hollows hold water, and how high it stands."""

from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array
from ...raster import padded
from ..window import Grid
from .lowland import Lowland, corners

DRAWDOWN = 0.0012
"""How far a lake's outflow has worn its sill down. It leaves every shore above the water."""

DEEPEST_CUT = 0.025
"""How deep a river cuts through a sill. Behind a higher one it makes a lake."""

SMALLEST = 1.5e-4
SHALLOWEST = 0.002
"""The least share of the world, and the least mean depth, that tell a lake from a puddle."""

SMALLEST_DAMMED = 0.003
"""A river cuts thrice as deep to drain a hollow that is smaller than this share of the world."""

MOST_LAKES = 32
"""How many hollows hold water when Lakes is 1."""

GUIDED_REACH = 1.25
"""Where nothing holds a guide's lake, a dam does, this many radii from the guide."""

RIM = 1
"""The `nearness` of the dry cells around a lake. Water may stand wherever it is greater."""


@dataclass(frozen=True, eq=False)
class Hollows:
    """Each cell's hollow by its number, and each number's measures. Number 0 is open ground."""

    numbers: Array
    level: Array
    share: Array
    mean_depth: Array
    greatest_depth: Array

    @classmethod
    def of(cls, lowland: Lowland, brim: Array) -> "Hollows":
        full = (brim - np.float32(DRAWDOWN)).ravel()
        depth = full - lowland.heights.ravel()
        numbers = lowland.components(depth > 0)
        cells, count = np.flatnonzero(numbers), numbers.max() + 1
        own = numbers[cells]
        level, greatest = np.zeros((2, count), np.float32)
        level[own] = full[cells]
        np.maximum.at(greatest, own, depth[cells])
        area = np.bincount(own, minlength=count)
        mean = np.bincount(own, depth[cells], count) / np.maximum(area, 1)
        return cls(numbers, level, area / lowland.grid.cells**2, mean, greatest)

    def best(self, lakes: float) -> Array:
        """Whether each is among the largest and deepest. A higher `lakes` takes more."""
        fit = (self.share >= SMALLEST) & (self.mean_depth >= SHALLOWEST)
        ranked = portable.argsort(-(fit * self.share * np.sqrt(self.mean_depth)))
        chosen = np.zeros(len(fit), bool)
        chosen[ranked[: int(np.ceil(MOST_LAKES * lakes**2))]] = True
        best: Array = chosen & fit
        return best

    @property
    def damming(self) -> Array:
        """Whether a river would fill each, since it can't cut through the sill."""
        wide = (self.share >= SMALLEST_DAMMED) & (self.greatest_depth > DEEPEST_CUT)
        return wide | (self.share >= SMALLEST) & (self.greatest_depth > 3 * DEEPEST_CUT)

    def holding(self, cells: Array) -> Array:
        """Whether each has any of these cells."""
        return np.bincount(self.numbers[cells], minlength=len(self.level)) > 0

    def levels(self, chosen: Array) -> Array:
        """Each cell's level if the chosen hollows are full, and NaN where it is dry."""
        return np.where(chosen, self.level, np.float32(np.nan))[self.numbers]


def guided_lake(lowland: Lowland, brim: Array, dug: Array, path: Array, radius: float) -> Array:
    """Each cell's level in the lake along a path (x, y, z), or NaN.

    It stands at the path's lowest z, behind a dam wherever its shore is too low. But no dam stands
    on ground that another guide has `dug` out, so there it drains to the level that is held.
    """
    level, near = float(path[:, 2].min()), np.zeros(brim.size, bool)
    reach = GUIDED_REACH * radius + 1 / lowland.grid.cells
    below = np.flatnonzero(lowland.heights < level)
    x, y = lowland.places[below].T
    for place in path[:: max(int(radius * lowland.grid.cells / 2), 1)]:
        near[below] |= (x - place[0]) ** 2 + (y - place[1]) ** 2 < reach**2
    heights, brim, seeds = lowland.heights.ravel(), brim.ravel(), lowland.cells_at(path[:, :2])

    def reached(cells: Array) -> Array:
        numbers = lowland.components(cells)
        return np.isin(numbers, numbers[seeds]) & cells

    levels, lake = np.full_like(heights, level), reached(near | (heights < level) & (brim >= level))
    around = lowland.neighbours(np.flatnonzero(lake))
    if (dug[around] & (brim[around] < level)).any():
        levels = np.minimum(levels, brim - np.float32(DRAWDOWN))
        lake = reached(heights < levels)
    return np.where(lake, levels, np.float32(np.nan))


@dataclass(frozen=True, eq=False)
class Lakes:
    """`nearness` is 2 in a lake, 1 on its rim and 0 beyond. `level` is known on both."""

    grid: Grid
    level: Array
    nearness: Array

    @classmethod
    def of(cls, grid: Grid, levels: Array) -> "Lakes":
        """From each cell's level, which is NaN where it is dry."""
        own = levels.reshape(grid.shape)
        level = spread(own, grid.wrap)
        nearness = np.isfinite(own).astype(np.float32) + np.isfinite(level)
        return cls(grid, np.nan_to_num(level), nearness)

    def at(self, places: Array) -> tuple[Array, Array]:
        """The level of the nearest lake at any places, and how near it is."""
        cells, weights = corners(self.grid, places)
        nearness = self.nearness.take(cells)
        nearest = np.take_along_axis(cells, (nearness * (weights > 0)).argmax(axis=0)[None], 0)[0]
        # Rounded, since weights that add up to a little over 1 would put the rim under water.
        return self.level.take(nearest), (nearness * weights).sum(axis=0).round(5)


def spread(levels: Array, wrap: bool) -> Array:
    """Give each NaN the highest level among its neighbours, if they have one."""
    wide = padded(levels, wrap)
    wide = np.fmax(np.fmax(wide[:-2], wide[1:-1]), wide[2:])
    highest = np.fmax(np.fmax(wide[:, :-2], wide[:, 1:-1]), wide[:, 2:])
    return np.where(np.isnan(levels), highest, levels)
