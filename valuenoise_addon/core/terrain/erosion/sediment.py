"""The end of erosion: sediment buries the valley floors, and the rivers cut channels in it.

Heights are in shares of the land's relief.
"""

from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur
from ...steps import Steps
from ..settings import Erosion
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from ..water.drainage import Drainage
from . import traces
from .levels import Level

DEEPEST_FILL = 0.11
"""The depth of sediment under the largest rivers, with Sediment at 1. More widens the floors."""

FLOOR_SLOPE = 0.27
"""The slope of the fill at a stream's head. More fills more of the side valleys."""

FLOOR_AREA = 300
FLOOR_CONCAVITY = 0.6
"""The fill flattens as (1 + FLOOR_AREA · A)^−FLOOR_CONCAVITY with the drainage area A."""

BURIED = (0.001, 0.006)
"""The depths of fill between which ground comes to count as a valley floor."""

FLOOR_SMOOTHING = 100
"""A floor is smoothed over one part in this many of the world's side."""

FLOOR_SHARES = (0.15, 0.5)
"""Ground is smoothed as a floor when between these shares of the ground around it are buried."""

MEANDER_SWING, MEANDERS = 1 / 75, 22
"""How far rivers swing on a flat floor, as a share of the world's side, and how often across it."""

DEEPEST_CHANNEL = 0.012
"""The depth of the largest rivers' channels, with Rivers at 1."""


@dataclass(frozen=True)
class Settled:
    """Heights, how far each place is a valley `floor`, and the mask of the `flow`."""

    heights: Array
    floor: Array
    flow: Array


def settle(
    level: Level, heights: Array, drainage: Drainage, erosion: Erosion, ceiling: Array | None = None
) -> Settled:
    """Lay sediment along the rivers, up to any `ceiling`, and cut their channels."""
    (rows, columns), cells, wrap = level.grid.shape, level.grid.cells, level.grid.wrap
    relief, area = np.float32(max(np.ptp(heights), 1e-6)), drainage.area
    load = np.float32(DEEPEST_FILL * erosion.sediment * erosion.amount) * relief
    fill = load * area / (area + np.float32(erosion.trunk_area / 2))
    flattening = portable.power(1 + FLOOR_AREA * area, np.float32(FLOOR_CONCAVITY))
    rise = np.float32(FLOOR_SLOPE) * relief / np.float32(cells) * drainage.length / flattening
    top = drainage.flood(heights.ravel() + fill, rise).reshape(rows, columns)
    if ceiling is not None:
        top = np.minimum(top, np.maximum(heights, ceiling))

    # Side streams leave steps in the fill, so it is smoothed among the buried cells alone.
    buried, reach = smoothstep(*BURIED, (top - heights) / relief), max(cells // FLOOR_SMOOTHING, 1)
    near = blur(buried, wrap, reach)
    smooth = blur(top * buried, wrap, reach) / np.maximum(near, 1e-6)
    floor = smoothstep(*FLOOR_SHARES, near) * blur(buried, wrap)
    top += floor * (smooth - top)

    swing = floor * np.float32(cells * MEANDER_SWING)
    flow = level.warped(traces.flow(drainage, level.grid), swing, 5, MEANDERS, 2)
    channel = np.float32(DEEPEST_CHANNEL * erosion.rivers * erosion.amount) * relief
    return Settled(top - channel * smoothstep(traces.STREAM, 1, flow), floor, flow)


def filled_to_brim(level: Level, heights: Array, turn: int) -> Array:
    """The land with every hollow filled to its brim."""
    flat = heights.ravel()
    return level.drainage(heights, turn).flood(flat, np.zeros_like(flat)).reshape(heights.shape)


@dataclass(frozen=True)
class FillHollows(WorldStage):
    """Fills every hollow with sediment, such as those that beds and fans have dammed."""

    source: Source
    reads = gives = ("heights", "sediment")

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        filled = filled_to_brim(Level(self.source, world.grid), world["heights"], 0)
        silt = smoothstep(*BURIED, filled - world["heights"])
        return {"heights": filled, "sediment": np.maximum(world["sediment"], silt)}
