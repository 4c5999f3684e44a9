"""The stages that say where sand gathers, and then heap it into dunes.

They share two of the world's fields. "drifts" is the height that dunes may reach, in the world's
side. "sheet" is 1 where sand also covers the ground between them.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import gradient, smoothstep
from ...raster import blur, padded, resample, slope
from ...steps import Steps
from ..coarse import noise_on
from ..cover.sand import SAND
from ..sources.source import Source
from ..stage import Fields, WindowStage, World, WorldStage
from ..window import Window
from .ridges import TALLEST, DuneGrid

DRIFTS = ("drifts", "sheet")

GENTLE = (0.24, 0.07)  # The slopes on which no sand stays, and on which all does.
SETTLING = 128  # Sand evens out the ground over the world's side over this.
SUPPLY = (3, 0.45)  # The frequency of the sand's supply across the world, and how much it varies.
SHEETS = (7, -0.15, 0.35)  # The frequency of sheets, and the noise's values at their edge.
SHORE = 0.04  # Dunes grow over this share of Height above the sea.
THIN = 0.5  # The metres of sand that hide the ground.


@dataclass(frozen=True)
class SpreadSand(WorldStage):
    """Gathers sand on gentle ground that has room for dunes below Height, and smooths that ground.

    `steepness` is Height over Size, and `metre` is in the world's side.
    """

    source: Source
    amount: float
    sea_level: float
    steepness: float
    metre: float
    reads, gives = ("heights",), ("heights", *DRIFTS)
    effort = 0.1

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        land, grid = world["heights"], world.grid
        if not self.amount:
            return {name: np.zeros_like(land) for name in DRIFTS}
        smooth = blur(land, grid.wrap, grid.cells // SETTLING)
        rough = slope(land, grid.wrap) * np.float32(grid.cells * self.steepness)
        stays = smoothstep(*GENTLE, blur(rough, grid.wrap, grid.cells // SETTLING))
        if self.sea_level:
            stays *= smoothstep(self.sea_level, self.sea_level + SHORE, smooth)
        supply = 1 + SUPPLY[1] * noise_on(self.source.helper(78, SUPPLY[0], 2), grid)
        room = np.maximum(1 - smooth, 0) * np.float32(self.steepness)
        drifts = self.amount * stays * np.minimum(np.float32(TALLEST * self.metre) * supply, room)
        sheets = smoothstep(*SHEETS[1:], noise_on(self.source.helper(79, SHEETS[0], 3), grid))
        settled = stays * np.float32(smoothstep(0, 0.2, self.amount))
        return {
            "heights": land + settled * (smooth - land),
            "drifts": drifts,
            "sheet": settled * sheets,
        }


@dataclass(frozen=True)
class HeapDunes(WindowStage):
    """Buries the land's fine detail where there is sand, and adds the dunes."""

    source: Source
    steepness: float
    metre: float
    reads = gives = ("heights", SAND)
    reads_world = ("heights", *DRIFTS)
    effort = 0.5

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        heights, thin = fields["heights"], np.float32(THIN * self.metre)
        sheet = world.sample("sheet", window)
        depth = np.maximum(world.sample("drifts", window, cubic=True), 0)
        sand = np.maximum(sheet, fields[SAND])
        if not (depth.any() or sheet.any()):
            return {SAND: sand}
        places = window.places(world.grid.wrap)
        grid, wrap = world.grid, world.grid.wrap
        rises = gradient(padded(world["heights"], wrap), 1 / max(self.steepness * grid.cells, 1e-9))
        east, north = (resample(rise, *window.lines(wrap=wrap), wrap) for rise in rises)
        dunes = DuneGrid(self.source, *places, 1 / window.cells, self.metre, (east, north))
        thickness = dunes.thickness(depth, sheet)
        buried = np.maximum(sheet, smoothstep(0, 10 * thin, depth))
        heights = heights + buried * (world.sample("heights", window, cubic=True) - heights)
        return {
            "heights": heights + thickness / np.float32(max(self.steepness, 1e-9)),
            SAND: np.maximum(sand, np.minimum(thickness / thin, 1)),
        }
