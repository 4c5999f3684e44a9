"""How far erosion may move each place and keep the source's forms. Heights are in reliefs."""

from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur, highest_near, slope
from ...steps import Steps
from ..stage import Fields, World, WorldStage
from .levels import Level

LEEWAY = 0.008
"""How far the land may go beyond the source's highest and lowest ground nearby."""

NEARBY = 0.05
"""How far that is, in the world's side. More lets a mountain raise a rim on a mesa beside it."""

FIRMNESS = 7
"""A place may move at most this many times as far as the nearer of its two limits."""

DEEPEST_CUT = 0.09
"""No place moves further than its slope climbs over this share of the world's side."""

SUMMIT_SHARE = 0.8
ROUNDNESS = 5
"""A round top counts as this share as steep as its flanks, so that valleys make a peak of it, but
at most so many times as steep as it is, so that a level top stays level."""

LEVEL_SLOPE = 0.1
"""The slope that level land counts as. More roughens plains."""

MOST_IN_ALL = 0.23
"""The RMS of all change over the source's. It keeps their correlation above 0.97."""

HILLY_SLOPE = 1.5
"""The slope from which erosion shows in full. It fades on gentler ground."""


@dataclass(frozen=True, eq=False)
class ErosionLimits:
    """The source's `highest` and `lowest` ground near each place, and its `slope` there."""

    highest: Array
    lowest: Array
    slope: Array

    @classmethod
    def of(cls, level: Level) -> "ErosionLimits":
        """Measure a level's bedrock."""
        wrap, reach = level.grid.wrap, int(level.grid.cells * NEARBY)
        highest, lowest = (
            sign * blur(highest_near(sign * level.bedrock, wrap, reach), wrap, 1)
            for sign in (1, -1)
        )
        own = slope(level.bedrock, wrap) * level.grid.cells
        around = np.maximum(blur(own, wrap, 2), SUMMIT_SHARE * blur(own, wrap, 8))
        return cls(highest, lowest, blur(np.minimum(around, ROUNDNESS * own), wrap) + LEVEL_SLOPE)

    def hilly(self, level: Level) -> Array:
        """1 on slopes, and 0 on plains and plateaus."""
        return level.inherit(smoothstep(0, HILLY_SLOPE, self.slope), cubic=False)

    def eased(self, level: Level, change: Array, extra: Array | float = 0) -> Array:
        """A change to the level's bedrock, eased into the limits, which `extra` widens."""
        above = np.maximum(level.inherit(self.highest, cubic=False) - level.bedrock, 0) + LEEWAY
        below = np.maximum(level.bedrock - level.inherit(self.lowest, cubic=False), 0) + LEEWAY
        # Summits, plateaus and plains, which are at one limit, move little towards the other too.
        most = FIRMNESS * (np.minimum(above, below) - LEEWAY) + LEEWAY / 2
        np.minimum(most, DEEPEST_CUT * level.inherit(self.slope, cubic=False), out=most)
        allowed = np.minimum(np.where(change > 0, above, below), most)
        allowed += extra * smoothstep(LEEWAY, 4 * LEEWAY, np.minimum(above, below))
        eased: Array = allowed * portable.tanh(change / allowed)
        return eased


@dataclass(frozen=True)
class HoldForms(WorldStage):
    """Takes back a share of all that erosion and history did, if together they did too much."""

    keep_forms: float
    reads, gives = ("heights", "source"), ("heights",)
    effort = 0.05

    def run(self, world: World) -> Steps[Fields]:
        yield 0
        source = world["source"]
        change = limited(
            world["heights"] - source, MOST_IN_ALL / max(self.keep_forms, 0.1) ** 2, source
        )
        return {"heights": source + change}


def limited(change: Array, share: float, land: Array) -> Array:
    """The change, scaled down if its RMS is more than this share of the land's."""
    return change * np.float32(min(share * portable.std(land) / max(portable.std(change), 1e-9), 1))
