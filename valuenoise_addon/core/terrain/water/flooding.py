"""The stage that puts water where a survey recorded it, as level ground or as a gap."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array, shifted, smoothstep
from ...raster import AROUND, blur, padded
from ...steps import Steps
from ...surveys.heightmap import Heightmap
from ...surveys.sea import sea_of
from ..stage import Fields, World, WorldStage
from ..window import Grid
from .lakes import spread
from .lowland import Lowland
from .surveyed import MOST_LEAKS, SHALLOWS

SMALLEST, FEWEST_SAMPLES = 5e-5, 40
"""A lake covers at least this share of the world, and so many of the survey's samples."""
DEPTH = 0.025
"""Of a bed far from the shore, in reliefs."""
SHELF = 1 / 100
"""About how far from the shore that is, as a share of the world."""
GROOVE = 0.003
"""How far below a lake, in reliefs, resampling may have left the ground along its shore."""
MOST_EDGE = 0.7
"""A patch is a plain if it has this much of the world's edge for each length of its shore."""
SHORE_STEPS = 4
"""Ground is lower than a lake only if it stays lower for so many steps away from it."""
BRIM = 2e-4
"""How far a lake stands above its surveyed level, in reliefs, so that narrow arms are covered."""


@dataclass(frozen=True)
class FloodSurveyed(WorldStage):
    """Gives a bed to a survey's lakes and to a sea that has none.

    "surveyed lakes" is each lake's level, and NaN on dry land.
    """

    heightmap: Heightmap
    sea_level: float
    reads, gives = ("heights",), ("heights", "surveyed lakes")
    effort = 0.2

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        heights, grid = world["heights"], world.grid
        lakes = self._lakes(Lowland.of(heights, grid, grid.cells))
        lakes[lakes <= (self.sea_level or -1)] = np.nan
        surface = lakes
        if self.sea_level and (sea := sea_of(self.heightmap)):
            level = np.float32(min(sea.level, self.sea_level))
            surface = np.where(sea.unsounded[_nearest(sea.unsounded, grid)], level, lakes)
        wet = np.isfinite(surface)
        offshore = blur(wet.astype(np.float32), False, max(round(SHELF * grid.cells), 1))
        inside = smoothstep(0.5, 1, blur(wet.astype(np.float32), False))
        depth = DEPTH * inside * (SHALLOWS + (1 - SHALLOWS) * smoothstep(0.5, 1, offshore))
        bed = np.fmin(heights, surface - depth.astype(np.float32))
        return {"heights": bed, "surveyed lakes": lakes + np.float32(BRIM)}

    def _lakes(self, cells: Lowland) -> Array:
        """Level patches among higher ground. They are found in the survey's own numbers."""
        survey, (low, high) = self.heightmap.heights, self.heightmap.limits
        ground, level = _level_ground(survey, cells.grid)
        numbers = cells.components(level).reshape(ground.shape)
        # A level node's neighbours are level too, so the shore lies this many nodes away.
        reach = 1 + math.ceil(cells.grid.cells / max(survey.shape))
        least = max(SMALLEST * cells.grid.cells**2, FEWEST_SAMPLES * ground.size / survey.size)
        is_lake = _is_held(ground, numbers, reach) & (np.bincount(numbers.ravel()) >= least)
        levels = np.where(is_lake[numbers], ground, np.float32(np.nan))
        for _ in range(reach + 1):  # out to the shore
            levels = spread(levels, False)
            levels[~((ground <= levels) & (ground >= levels - GROOVE * (high - low)))] = np.nan
        shares: Array = (levels - np.float32(low)) / np.float32(high - low or 1)
        return shares


def _level_ground(survey: Array, grid: Grid) -> tuple[Array, Array]:
    """The survey's height at each node, and whether the samples around it all have the same."""
    rows, columns = _nearest(survey, grid)
    ground, level = survey[rows, columns], np.ones(grid.shape, bool)
    last_row, last_column = np.subtract(survey.shape, 1)
    for dy, dx in AROUND:
        level &= (
            survey[(rows + dy).clip(0, last_row), (columns + dx).clip(0, last_column)] == ground
        )
    flats = padded(np.where(level, ground, np.float32(np.nan)), False)
    above_another = np.any([shifted(flats, *step) < ground for step in AROUND], axis=0)
    return ground, level & ~above_another


def _is_held(ground: Array, numbers: Array, reach: int) -> Array:
    """Whether each numbered patch lies among higher ground."""
    rows, columns = np.nonzero(numbers)
    own, count = numbers[rows, columns], numbers.max() + 1
    border, level = SHORE_STEPS * reach, ground[rows, columns]
    bordered, (leaks, shore) = padded(ground, False, border), np.zeros((2, count))
    for dy, dx in AROUND:
        outward = [
            bordered[rows + border + away * dy, columns + border + away * dx]
            for away in range(reach, border + 1, reach)
        ]
        leaks += np.bincount(own, np.max(outward, axis=0) < level, count)
        shore += np.bincount(own, np.abs(outward[0] - level) > 0, count)
    is_edge = np.pad(np.zeros(np.subtract(ground.shape, 2), bool), 1, constant_values=True)
    is_rim = np.any([shifted(padded(numbers, False), *step) == 0 for step in AROUND], axis=0)
    edge, rim = (np.bincount(numbers[nodes], minlength=count) for nodes in (is_edge, is_rim))
    held: Array = (leaks < MOST_LEAKS * shore) & (edge < MOST_EDGE * rim)
    return held


def _nearest(samples: Array, grid: Grid) -> tuple[Array, Array]:
    """The index of the sample that is nearest to each node of a grid."""
    us, vs = grid.lines()
    rows, columns = (
        np.rint(at * (n - 1)).astype(np.intp) for at, n in zip((vs, us), samples.shape, strict=True)
    )
    return rows[:, None], columns
