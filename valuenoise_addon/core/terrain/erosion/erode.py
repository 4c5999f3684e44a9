"""Erosion from coarse to fine: coarse grids place the valleys, and fine ones add gullies.

Uplift pushes every slope towards the steepness that its drainage area can hold, but never above the
bedrock, so hard rock keeps plateaus between gorges.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...arrays import Array, smoothstep
from ...raster import blur
from ...steps import Steps, part
from ..settings import Erosion
from ..sources.bedrock import unit_scale
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from ..water.drainage import Drainage
from ..window import COARSEST
from . import sediment, talus, traces
from .geology import Geology, Outcrop
from .levels import STEPS, Level
from .rivers import graded_slope, incise, trunk_flattening

STRETCH = 1.25
"""A grid serves a resolution that is up to this many times finer."""

SCALE_GRID = 128
"""The relief is measured on this grid, so that all finer ones get the same scale."""

LOWLAND_UPLIFT = 0.3
"""The uplift of the lowest bedrock, where the highest has 1 more. More steepens the lowlands."""

ROUGHNESS = 3
ROUGHNESS_WAVELENGTH = 3.3
"""The bumps on a new grid, from which its gullies start: their rise, and their cells across."""

GULLIED_STEPS = {256: 4, 512: 2}
GULLIED_SOURCE = 256
"""Where gullies carry on below them, the finest grids take fewer steps, and the source is not read
on any grid finer than this."""

INHERITED_SCREE = 0.35
"""How much of a coarse grid's scree still shows on the next."""


def grid_for(resolution: float) -> int:
    """The coarsest erosion grid that serves a resolution."""
    enough = (cells for cells in STEPS if cells >= max((resolution - 1) / STRETCH, SCALE_GRID))
    return next(enough, max(STEPS))


@dataclass(frozen=True)
class Landscape:
    """The land on one level, while it erodes."""

    level: Level
    heights: Array
    uplift: Array
    scree: Array

    def blended(self, erosion: Erosion) -> Array:
        """The heights, as far from the bedrock as Amount says."""
        bedrock = self.level.bedrock
        blended: Array = bedrock + np.float32(erosion.amount) * (self.heights - bedrock)
        return blended


@dataclass(frozen=True)
class Erode(WorldStage):
    """Erodes the source freely. With `gullied`, it takes fewer steps and fills no hollows."""

    source: Source
    erosion: Erosion
    geology: Geology = Geology()
    gullied: bool = False
    gives = traces.ERODED
    effort = 10

    def run(self, world: World) -> Steps[Fields]:
        finest, erosion = world.grid.cells, self.erosion
        steps = STEPS | GULLIED_STEPS if self.gullied else STEPS
        plan = {cells: count for cells, count in steps.items() if cells <= finest}
        work = np.cumsum([0, *(cells**2 * (n + 1) for cells, n in plan.items()), 3 * finest**2])
        spans = pairwise((work / work[-1]).tolist())
        level, scale = Level(self.source, world.grid.with_cells(COARSEST)), None
        uplift = LOWLAND_UPLIFT + np.clip(blur(level.bedrock, level.grid.wrap, 2), 0, 1)
        land = Landscape(level, level.bedrock, uplift, 0 * uplift)
        for (cells, count), span in zip(plan.items(), spans, strict=False):
            land = yield from part(self._on_grid(land, cells, count), *span)
            if cells == SCALE_GRID < finest and not self.gullied:
                level, heights = land.level, land.blended(erosion)
                trial = sediment.settle(level, heights, level.drainage(heights, 1), erosion)
                scale = unit_scale(trial.heights)
        return (
            yield from part(_finished(land, erosion, scale, fill=not self.gullied), *next(spans))
        )

    def _on_grid(self, land: Landscape, cells: int, steps: int) -> Steps[Landscape]:
        """Carry the land to a grid of so many cells, and erode it there."""
        erosion, coarse = self.erosion, land.level
        if cells > COARSEST:
            coarser = coarse.bedrock if self.gullied and cells > GULLIED_SOURCE else None
            grid = coarse.grid.with_cells(cells)
            level = yield from part(Level.of(self.source, grid, coarser), 0, 0.1)
            land = _refined(land, level, erosion)
            yield 0.2
        level, outcrop = land.level, Outcrop(self.geology, land.level)
        steepness = erosion.rock_steepness * land.uplift * outcrop.variety()
        for turn in range(1, steps + 1):
            drainage = level.drainage(land.heights, turn)
            yield 0.2 + 0.8 * (turn - 0.5) / steps
            land = _step(land, drainage, outcrop.steepened(steepness, land.heights), erosion)
            del drainage  # or two would be held at once
            yield 0.2 + 0.8 * turn / steps
        return replace(land, heights=outcrop.worn(land.heights)) if cells > COARSEST else land


def _refined(coarse: Landscape, level: Level, erosion: Erosion) -> Landscape:
    """Carry the land to the next grid. Where nothing was carved, it stays bedrock."""
    cells, heights = level.grid.cells, level.inherit(coarse.heights)
    carved = smoothstep(0, 1 / cells, level.inherit(coarse.level.bedrock) - heights)
    heights, scree = level.bent([heights, level.inherit(coarse.scree, cubic=False)], carved)
    uplift = level.inherit(coarse.uplift, cubic=False)
    steepness = erosion.rock_steepness * uplift
    heights += steepness * level.noise(3, ROUGHNESS_WAVELENGTH) * (ROUGHNESS / cells)
    heights = np.minimum(level.bedrock + carved * (heights - level.bedrock), level.bedrock)
    return Landscape(level, heights, uplift, INHERITED_SCREE * scree)


def _step(land: Landscape, drainage: Drainage, steepness: Array, erosion: Erosion) -> Landscape:
    """The rivers cut, stone slides into them, and soil creeps."""
    level, cells, heights = land.level, land.level.grid.cells, land.heights.ravel()
    flattening, outlets = trunk_flattening(drainage.area, erosion.trunk_area), drainage.outlets
    # Beyond the edge a river runs on downhill, and the larger it is, the deeper it leaves.
    deepened = np.minimum(heights[outlets], level.bedrock.take(outlets) * flattening[outlets] ** 2)
    base_level = np.where(level.sinks.take(outlets), heights[outlets], deepened)
    slope = graded_slope(steepness.ravel() * flattening, drainage.area)
    heights = incise(heights, drainage, slope, base_level, cells)
    heights = np.minimum(heights.reshape(level.grid.shape), level.bedrock)

    repose_slope = steepness * np.float32(erosion.repose / cells)
    heights, scree = talus.hillslopes(heights, repose_slope, level.grid, erosion)
    return replace(land, heights=heights, scree=land.scree + scree)


def _finished(
    land: Landscape, erosion: Erosion, scale: tuple[float, float] | None, fill: bool
) -> Steps[Fields]:
    """The land with its sediment and masks, and a relief of about 1."""
    level, turn, heights = land.level, STEPS[land.level.grid.cells], land.blended(erosion)
    drainage = level.drainage(heights, turn + 1)
    yield 0.2
    settled = sediment.settle(level, heights, drainage, erosion)
    del drainage  # it is the largest thing here, and another is about to be made
    yield 0.5
    heights = settled.heights
    if fill:
        heights = sediment.filled_to_brim(level, heights, turn + 2)
        yield 0.8
    low, factor = map(np.float32, scale or unit_scale(settled.heights))
    wear = traces.wear(heights * factor, level.bedrock - settled.heights, level.grid)
    heights = (heights - low) * factor
    masks = traces.masks(heights, level.grid, settled.flow, wear, settled.floor, land.scree)
    return {"heights": heights, **masks}
