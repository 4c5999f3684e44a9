"""Glaciers: U-shaped troughs along the rivers, side valleys that hang above them, and cirques.

A glacier leaves a section that is close to a parabola, z = z₀ + c · x². So every sample of a river
lowers the land to a bowl of its own, and the trough is the lowest of all those bowls.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import smoothstep
from ...raster import blur, highest_near, lowest_bowls
from ...steps import Steps
from ..land import EROSION_MASKS
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from . import traces
from .levels import Level

GRID = 256
"""Troughs are smooth, so they are found on a grid of this many cells at most."""


@dataclass(frozen=True)
class Glacier:
    """One size of glacier, on rivers with at least so much `flow` and above a height of `lowest`.

    Its walls rise `WALL` at `width` from its middle, and it cuts its bed down by `depth`.
    """

    flow: float
    lowest: float
    width: float
    depth: float


GLACIERS = (
    Glacier(flow=0.5, lowest=-0.1, width=0.085, depth=0.07),
    Glacier(flow=0.35, lowest=-0.1, width=0.055, depth=0.035),
    Glacier(flow=0.22, lowest=0.32, width=0.034, depth=0.035),  # cirques
)

WALL = 0.4  # The height of a trough's wall, in reliefs.
PLAIN = 0.05  # Where nearby peaks rise less than this, ice spreads out and cuts nothing.
NARROWEST = 0.4  # The share of its width that a trough has with Ice near 0.
FULL_ICE = 0.2  # Troughs fade in as Ice rises to this.
SCOURED = 0.02  # The depth of cut from which the masks show ground as scoured.
DEPTH_VARIETY, LOWEST_VARIETY = 0.8, 0.5  # How much a glacier's `depth` and `lowest` vary.

BASINS = 11
"""About how many rock basins and steps a trough would have if it crossed the world."""

SWAY = 0.011
"""How far a trough's walls stray from a true bowl, in the world's side."""

KEPT_RIBS = 0.45
"""How much of the river-cut ribs still shows on a trough's walls."""

SHOULDER = 0.012
"""The height over which a trough's wall rounds into the slope above it."""


@dataclass(frozen=True)
class Glaciate(WorldStage):
    """Widens and deepens the valleys as `ice` of that strength would."""

    source: Source
    ice: float
    reads, gives = ("heights", *EROSION_MASKS), traces.ERODED
    effort = 0.5

    def run(self, world: World) -> Steps[Fields]:
        heights, grid = world["heights"], world.grid
        coarse = world.coarsened(min(GRID, grid.cells))
        level, ground = Level(self.source, coarse.grid), coarse["heights"]
        peaks = blur(highest_near(ground, grid.wrap, coarse.grid.cells // 14), grid.wrap, 4)
        confined = smoothstep(PLAIN, WALL, peaks - ground)
        uneven = np.maximum(
            confined * (1 + DEPTH_VARIETY * level.shared_noise(51, BASINS, 2)), 1e-6
        )
        cold = 1 + LOWEST_VARIETY * level.shared_noise(52, 2 * BASINS, 3)
        trough = highest_near(ground, grid.wrap, 2) + np.float32(4 * SHOULDER)
        flow = blur(coarse["flow"], grid.wrap)  # or a lone sample would leave a dimple
        for done, glacier in enumerate(GLACIERS):
            depth = np.float32(self.ice * glacier.depth) * uneven
            above = np.maximum(ground, 0)
            bed = ground - depth * above / np.maximum(above + depth, np.finfo(np.float32).tiny)
            under_ice = (flow > glacier.flow) & (ground * cold >= glacier.lowest)
            reach = glacier.width * (NARROWEST + (1 - NARROWEST) * self.ice) * coarse.grid.cells
            bowls = lowest_bowls(np.where(under_ice, bed, np.float32(9)), WALL, reach, grid.wrap)
            trough = np.minimum(trough, bowls)
            yield done / len(GLACIERS)
        sway = np.float32(SWAY * coarse.grid.cells)
        trough = blur(level.warped(trough, sway, 53, 3 * BASINS, 3, 0.6), grid.wrap)
        trough = Level(self.source, grid).inherit(trough)
        trough += KEPT_RIBS * (heights - blur(heights, grid.wrap, grid.cells // 128))
        cut = heights - trough
        cut = np.maximum(cut, 0) + np.square(np.maximum(SHOULDER - abs(cut), 0)) / (4 * SHOULDER)
        scoured = heights - np.float32(smoothstep(0, FULL_ICE, self.ice)) * cut
        return traces.reshaped(world, self.source, scoured, smoothstep(0, SCOURED, cut))
