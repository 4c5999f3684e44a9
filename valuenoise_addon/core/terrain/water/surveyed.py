"""The stage that gives a bed to the lakes of a survey, which records only their surface."""

from dataclasses import dataclass

import numpy as np

from ...arrays import shifted, smoothstep
from ...raster import AROUND, blur, padded, resample
from ...steps import Steps
from ..stage import Fields, World, WorldStage
from .lakes import DRAWDOWN, SMALLEST, spread
from .lowland import Lowland

LEVEL = 2e-6
"""Heights that differ by less are the same, but for rounding."""

MOST_LEAKS = 0.15
"""A level patch is a lake if no more of its shore than this lies lower."""

BED_DEPTH, SHALLOWS = 0.025, 0.2
"""The depth in the middle, in reliefs, and the share of that at the shore."""


@dataclass(frozen=True)
class DeepenLakes(WorldStage):
    """Hollows out perfectly level ground that lies among higher ground. Plains and mesas stay."""

    reads = gives = ("heights",)
    effort = 0.1

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        lowland = Lowland.of(world["heights"], world.grid)
        low, bordered = lowland.heights, padded(lowland.heights, world.grid.wrap)
        level = np.all([np.abs(shifted(bordered, *step) - low) < LEVEL for step in AROUND], axis=0)
        numbers = lowland.components(level)
        cells = np.flatnonzero(level)
        around = lowland.neighbours(cells)
        inner, way = np.nonzero(numbers[around] == 0)
        inner, shores = cells[inner], around[inner, way]
        # Blurred, since resampling leaves a groove at the foot of a steep shore.
        leaks = blur(low, world.grid.wrap, 2).take(shores) < low.take(inner) - DRAWDOWN / 4
        count = numbers.max() + 1
        area, shore = (np.bincount(some, minlength=count) for some in (numbers, numbers[inner]))
        is_lake = np.bincount(numbers[inner], leaks, count) < MOST_LEAKS * shore
        is_lake &= area > 2 * SMALLEST * lowland.grid.cells**2
        is_lake[numbers[lowland.edge.ravel()]] = False
        if not is_lake.any():
            return {}
        levels = np.where(is_lake[numbers].reshape(low.shape), low, np.nan)
        # Out to the shore and its groove, which would lead the rivers round the lake.
        for _ in range(3):
            levels = spread(levels, world.grid.wrap)
            levels[low > levels + DRAWDOWN] = np.nan
        lake = np.isfinite(levels).astype(np.float32)
        offshore = smoothstep(0.4, 1, blur(lake, world.grid.wrap, 4))
        depth = BED_DEPTH * lake * (SHALLOWS + (1 - SHALLOWS) * offshore)
        sunk = resample(depth.astype(np.float32), *world.grid.lines(), world.grid.wrap, cubic=False)
        return {"heights": world["heights"] - sunk}
