"""The masks of erosion: where water ran, what it cut and buried, and where rock is bare."""

import math
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, shifted, smoothstep
from ...raster import AROUND, blur, padded, slope
from ...steps import Steps
from ..land import EROSION_MASKS, MASK, as_masks
from ..sources.source import Source
from ..stage import Fields, WindowStage, World, WorldStage
from ..water.drainage import Drainage
from ..window import Grid, Window
from .levels import Level

TRACES = (*EROSION_MASKS, "bare")
ERODED = ("heights", *TRACES)
"""The fields that `masks` gives, and those of a world after any model of erosion."""

FLOW_AREAS = (1e-5, 0.2)
"""The drainage areas, as shares of the world, at which the flow mask is 0 and 1."""

STREAM = 0.45
"""The flow from which water has a channel of its own."""

RIVER_WIDTH = 1 / 170
BANK_FALL = 0.55
"""The flow mask falls by BANK_FALL over this share of the world's side from a river."""

WEAR_DEPTH = 1 / 70
"""How far below the land around it a spot lies when it is mostly worn."""

CUT_DEPTH = 0.05
"""How much of the bedrock must be gone before wear shows in full."""

BARE_SLOPES = (1.5, 5)
"""The slopes, in reliefs to the world's side, between which the rock comes bare."""
GENTLE_SLOPES = (1.5, 0.3 * 1.5)  # Those between which ground comes to count as flat.
BARE_FLOWS = (0.5, 0.1)  # No rock shows at the first flow, and all of it at the second.
FLOOR_FLOWS = (0.1, 0.25)  # Flat ground is a valley's floor where the flow around it passes these.
SCOURED_WEAR = 0.7  # The share of the wear mask that ice erases.


def flow(drainage: Drainage, grid: Grid) -> Array:
    """Drainage area on a log scale, spread sideways so that rivers widen downstream."""
    area, (least, most) = drainage.unbroken_area().reshape(grid.shape), FLOW_AREAS
    mask: Array = portable.log(area * np.float32(1 / least)) / np.float32(math.log(most / least))
    mask, width = np.clip(mask, 0, 1), np.float32(grid.cells * RIVER_WIDTH)
    for _ in range(int(np.ceil(width))):
        bordered = padded(mask, grid.wrap)
        for further, ways in ((1, AROUND[::2]), (2**0.5 - 1, AROUND[1::2])):
            bordered -= np.float32(BANK_FALL * further) / width
            for way in ways:
                np.maximum(mask, shifted(bordered, *way), out=mask)
    return mask


def wear(heights: Array, cut: Array | float, grid: Grid) -> Array:
    """How far each spot lies below the land around it, where water has `cut` at all."""
    sunk = blur(heights, grid.wrap, max(grid.cells // 128, 1)) - heights
    worn: Array = 0.5 + 0.5 * portable.tanh(sunk / WEAR_DEPTH - 0.5)
    worn *= smoothstep(0, CUT_DEPTH, cut)
    return worn


def masks(
    heights: Array, grid: Grid, flow: Array, wear: Array, floor: Array, scree: Array | float
) -> Fields:
    """The three masks, and "bare": the steep rock that neither sediment nor a stream covers."""
    sediment = np.clip(np.maximum(floor, scree), 0, 1)
    steep = blur(slope(heights, grid.wrap) * np.float32(grid.cells), grid.wrap, grid.cells // 256)
    bare = smoothstep(*BARE_SLOPES, steep) * (1 - sediment) * smoothstep(*BARE_FLOWS, flow)
    return {"flow": flow, "wear": wear * (1 - floor), "sediment": sediment, "bare": bare}


def gentle(heights: Array, grid: Grid) -> Array:
    """1 where the ground is too flat for rock to show, and 0 where it may."""
    steep = blur(slope(heights, grid.wrap), grid.wrap, grid.cells // 256) * grid.cells
    flat: Array = smoothstep(*GENTLE_SLOPES, steep)
    return flat


def reshaped(
    world: World,
    source: Source,
    heights: Array,
    scoured: Array | float = 0,
    buried: Array | float = 0,
) -> Fields:
    """The fields after a later stage has changed the heights, except where they are protected."""
    grid, protected = world.grid, source.protected(world.grid)
    if protected is not None:
        heights = heights + protected * (world["heights"] - heights)
    sediment = world["sediment"]
    if np.ndim(scoured):  # what lies flat after scouring holds sediment, and the walls hold none
        sediment = sediment + scoured * (gentle(heights, grid) - sediment)
    wear = world["wear"] * (1 - SCOURED_WEAR * scoured)
    return {"heights": heights, **masks(heights, grid, world["flow"], wear, sediment, buried)}


@dataclass(frozen=True)
class InferMasks(WorldStage):
    """Gives the masks of erosion for land that was not eroded here, such as a survey."""

    source: Source
    reads, gives = ("heights",), TRACES

    def run(self, world: World) -> Steps[Fields]:
        heights, grid = world["heights"], world.grid
        drainage = Level(self.source, grid).drainage(heights, 0)
        yield 0.5
        water = flow(drainage, grid)
        by_water = smoothstep(*FLOOR_FLOWS, blur(water, grid.wrap, grid.cells // 64))
        floor = by_water * gentle(heights, grid)
        return masks(heights, grid, water, wear(heights, CUT_DEPTH, grid), floor, 0)


@dataclass(frozen=True)
class ReadErosionMasks(WindowStage):
    """Reads the world's masks on a window."""

    reads_world, gives = EROSION_MASKS, as_masks(*EROSION_MASKS)

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        return {MASK + name: np.clip(world.sample(name, window), 0, 1) for name in EROSION_MASKS}
