"""The masks of the ground that guides bring with them."""

from dataclasses import dataclass

from ...steps import Steps
from ..land import MASK, as_masks
from ..stage import Fields, WindowStage, World
from ..window import Window

VOLCANIC = "volcanic"
"""It is `ASH` on a volcano's ash, and 1 on its lava."""

ASH = 0.6

BEDS = "beds"
"""It is 1 on the sides of a plateau or a canyon, which are banded cliffs above scree."""


@dataclass(frozen=True)
class MaskVolcanic(WindowStage):
    """Reads the world's field as a mask."""

    reads_world, gives = (VOLCANIC,), as_masks(VOLCANIC)
    effort = 0.02

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        return {MASK + VOLCANIC: world.sample(VOLCANIC, window).clip(0, 1)}


@dataclass(frozen=True)
class MaskBeds(WindowStage):
    """The same for the beds."""

    reads_world, gives = (BEDS,), as_masks(BEDS)
    effort = 0.02

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        return {MASK + BEDS: world.sample(BEDS, window).clip(0, 1)}
