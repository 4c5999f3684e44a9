"""Old lowland: hills that creeping soil has rounded, and flood plains along the larger rivers."""

from dataclasses import dataclass

import numpy as np

from ...arrays import smoothstep
from ...raster import blur
from ...steps import Steps
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from .traces import ERODED, reshaped

CREEP = 128  # Slopes are rounded over about the world's side over this.
KEPT = 0.12  # The share of the finer relief that stays.
RIVER_FLOWS = (0.68, 1)  # A river's plain widens between these values of the flow mask.
WIDTH = 32  # It reaches about the world's side over this to each side.
EDGE = (
    0.063,
    0.2,
)  # The root of a river's nearness where the land starts to fall, and is level.
HOLLOW = 0.05  # How far a plain sinks towards its middle, which keeps the river there.


@dataclass(frozen=True)
class WearDown(WorldStage):
    """Rounds the hills and levels the plains. The rivers' beds are cut after this."""

    source: Source
    amount: float
    reads = gives = ERODED
    effort = 0.2

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        land, grid = world["heights"], world.grid
        reach, creep = max(grid.cells // WIDTH, 1), max(grid.cells // CREEP, 1)
        river = smoothstep(*RIVER_FLOWS, world["flow"])
        nearness = blur(river, grid.wrap, reach)
        level = blur(river * land, grid.wrap, reach) / np.maximum(nearness, 1e-9)
        plain = smoothstep(*EDGE, np.sqrt(nearness))
        rounded = blur(land, grid.wrap, creep)
        rounded += KEPT * (land - rounded)
        worn = rounded + plain * (level - HOLLOW * nearness - rounded)
        heights = land + np.float32(self.amount) * (worn - land)
        return reshaped(world, self.source, heights, buried=np.float32(self.amount) * plain)
