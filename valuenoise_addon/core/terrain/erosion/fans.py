"""Where slopes meet a valley's floor: a fan at each side stream's mouth, and footslopes between."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, smoothstep
from ...raster import blur, highest_near, lowest_bowls
from ...steps import Steps
from ..land import EROSION_MASKS
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from . import traces
from .levels import Level

GRID = 256
"""Fans are smooth, so they are found on a grid of this many cells at most."""

FAN_HEIGHT = 0.045
FAN_RADIUS = 0.05
"""The largest fan, in reliefs and in the world's side."""

FEEDERS = (0.15, 0.5)
"""The flows between which a stream's fan grows to that size."""

TRIMMING = (0.66, 0.8)
"""The flows between which the main river carries a fan's toe away, and leaves a terrace."""

FOOTSLOPE = 1 / 50
"""About how far a footslope reaches, in the world's side."""

BESIDE, OFF = (0.1, 0.3), (0.6, 0.2)
"""A stream's mouth is beside a floor but off it: ramps on the blurred mask, and on the mask."""

NEAR_FLOOR = (0.03, 0.25)  # Fans fade in as the share of floor around them passes these.
SWEPT = 0.8  # Nothing is laid down where this share of the ground nearby is the main river.
BURIED = 0.015  # The depth of fan that hides the ground under it.

HUMMOCKS = 0.004
"""The height of the old banks and mounds on a valley's floor, in reliefs."""


@dataclass(frozen=True)
class SpreadFans(WorldStage):
    """Lays fans and footslopes, of the size that `fans` gives."""

    source: Source
    fans: float
    reads, gives = ("heights", *EROSION_MASKS), traces.ERODED
    effort = 0.5

    def run(self, world: World) -> Steps[Fields]:
        heights, grid, wrap = world["heights"], world.grid, world.grid.wrap
        coarse = world.coarsened(min(GRID, grid.cells))
        cells, ground, flow = coarse.grid.cells, coarse["heights"], coarse["flow"]
        floor = coarse["sediment"] * traces.gentle(ground, coarse.grid)
        near = blur(floor, wrap, int(cells * FOOTSLOPE))
        floor_level = blur(ground * floor, wrap, int(cells * FOOTSLOPE)) / np.maximum(near, 1e-6)
        yield 0.3
        mouths = smoothstep(*BESIDE, blur(floor, wrap, cells // 128)) * smoothstep(*OFF, floor)
        sizes = mouths * smoothstep(*FEEDERS, flow) * smoothstep(TRIMMING[1], TRIMMING[0], flow)
        fan = np.float32(FAN_HEIGHT) * _cones(sizes, FAN_RADIUS * cells, wrap)
        apron = blur(ground, wrap, int(cells * FOOTSLOPE / 2)) - ground
        depth = np.maximum(np.maximum(floor_level + fan - ground, apron), 0)
        depth *= smoothstep(*NEAR_FLOOR, near) * np.float32(self.fans)
        yield 0.6
        level = Level(self.source, grid)
        river = highest_near(smoothstep(*TRIMMING, flow), wrap, cells // 128)
        dry = smoothstep(SWEPT, 0, blur(river, wrap, cells // 64))
        depth = level.inherit(blur(depth, wrap) * dry, cubic=False)
        covered = smoothstep(0, BURIED, depth)
        # A fan's surface is smooth, whatever it has buried.
        filled = heights + depth + covered * (blur(heights, wrap, grid.cells // 256) - heights)
        mounds = level.inherit(floor * dry, cubic=False) * level.shared_noise(61, 37, 4, 0.6)
        filled += np.float32(HUMMOCKS * self.fans) * mounds
        return traces.reshaped(world, self.source, filled, buried=covered)


def _cones(sizes: Array, radius: float, wrap: bool) -> Array:
    """The highest of the cones, 1 high and `radius` cells wide at a size of 1, on every sample."""
    apex = np.square(1 - sizes)  # squared, a cone is a bowl, and bowls can be found axis by axis
    cones: Array = 1 - np.sqrt(lowest_bowls(apex, 1, radius, wrap))
    return cones
