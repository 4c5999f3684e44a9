"""The stages that flatten beaches, and scale the heights to scene units."""

from dataclasses import dataclass

import numpy as np

from ..arrays import smoothstep
from ..steps import Steps
from .stage import Fields, WindowStage, World
from .window import Window

HEADROOM = 0.25
"""No height strays further than this share of the relief beyond the range that was meant."""

FREE_HEADROOM = 0.15
"""Heights that stray less than this are left as they are."""

BEACH_HEIGHT = 0.1
"""How far above and below the sea its waves ease the slope."""

BEACH_FLATNESS = 0.6
"""How much of the slope at the waterline the waves take away."""


@dataclass(frozen=True)
class Beaches(WindowStage):
    """Eases the slope at the waterline."""

    sea_level: float
    reads = gives = ("heights",)

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        above = fields["heights"] - np.float32(self.sea_level)
        near = smoothstep(min(BEACH_HEIGHT, max(self.sea_level, 1e-9)), 0, np.abs(above))
        return {"heights": fields["heights"] - BEACH_FLATNESS * above * near}


@dataclass(frozen=True)
class Scale(WindowStage):
    """Turns shares of Height into scene units. The land was meant to span `low` to `high` of them.

    A height far outside that is eased into the headroom, so that no export has to clip it.
    """

    height: float
    low: float = 0
    high: float = 1
    reads, may_read, gives = ("heights",), ("water",), ("heights", "water")

    @property
    def limits(self) -> tuple[float, float]:
        """Heights that no sample at any resolution passes."""
        room = HEADROOM * (self.high - self.low)
        return (self.low - room) * self.height, (self.high + room) * self.height

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        heights, relief = fields["heights"], self.high - self.low
        low, high = self.low - FREE_HEADROOM * relief, self.high + FREE_HEADROOM * relief
        if heights.min() < low or heights.max() > high:
            inside = np.clip(heights, low, high)
            room, excess = np.float32(0.99 * (HEADROOM - FREE_HEADROOM) * relief), heights - inside
            heights = inside + room * excess / (room + np.abs(excess))
        scaled = {**fields, "heights": heights}
        return {name: values * np.float32(self.height) for name, values in scaled.items()}
