"""The mask `sand`, from whichever stages lay some down."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...steps import Steps
from ..land import MASK, as_masks
from ..stage import Fields, WindowStage, World
from ..window import Window

SAND = "sand"
"""A window's field, from 0 to 1. Any stage may read it, and give it back with more."""


@dataclass(frozen=True)
class MaskSand(WindowStage):
    """Makes that field one of the land's masks."""

    reads, gives = (SAND,), as_masks(SAND)
    effort = 0.02

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        return {MASK + SAND: np.clip(fields[SAND], 0, 1)}


@dataclass(frozen=True)
class ClearSand(WindowStage):
    """Starts that field at 0."""

    gives = (SAND,)
    effort = 0.01

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        return {SAND: np.zeros(window.shape, np.float32)}


def with_sand(stages: Sequence[WindowStage]) -> Sequence[WindowStage]:
    """These stages, between those that make the mask. Land with no sand has no mask for it."""
    if not any(SAND in stage.gives for stage in stages):
        return stages
    return ClearSand(), *stages, MaskSand()
