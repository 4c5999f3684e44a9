"""The stages that fit any window's land to the water, and then say where it is wet."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Array, blocks, smoothstep
from ...raster import resample
from ...steps import Steps
from ..coarse import noise_grid
from ..land import MASK, as_masks
from ..sources.source import Source
from ..stage import Fields, WindowStage, World
from ..window import Window
from .beds import APRON, BANK, FINE_SPACING, riversides
from .lakes import RIM
from .rivers import MOUTH
from .waters import Waters

WET_HEIGHT = 0.002
"""The mask `wet` goes from 0 this far above the water to 1 this far below it."""

SHORE_DETAIL = 0.6
"""The share of its height over a lake that fine detail may take from the ground, or add to it."""

SHORE_ROUGHNESS = 0.0004
"""The height of the bumps that make a shoreline wander, seen from close by."""

WET_SHORE, WET_BANK = 0.2, 0.8  # Where `wet` ends: in a lake's nearness, and up a river's bank.
RIM_WIDTH = 0.6  # How far to each side of a lake's rim, in nearness, low ground is raised.

BARS, BARS_SPACING = 520, 1 / 4097
"""How many bars would cross the world, and the spacing below which a bed has them: no mesh's."""

FREEBOARD = 0.0003
"""How far a lake's rim stands above the water, at least."""


@dataclass(frozen=True)
class FitShores(WindowStage):
    """Keeps fine detail from draining the lakes, and cuts the rivers' beds.

    The "water table" is the level of a lake or a river, wherever that may cover the ground.
    """

    source: Source
    reads, reads_world, gives = (
        ("heights",),
        ("ground", "waters"),
        ("heights", "water table", "inland wet"),
    )

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        waters, spacing = world.find(Waters), 1 / window.cells
        assert waters is not None
        xs, ys = window.places(world.grid.wrap)
        heights = fields["heights"].flatten()
        table, wet = np.full_like(heights, np.nan), np.zeros_like(heights)
        roughness = self._roughness(xs, ys, spacing)
        banks = noise_grid(self.source.helper(73, 70, 2), xs, ys, signed=True).ravel()
        yield 0
        lines, wrap = window.lines(wrap=world.grid.wrap), world.grid.wrap
        lakeside = np.flatnonzero(resample(waters.lakes.nearness, *lines, wrap, cubic=False) > 0)
        ground = world.sample("ground", window, cubic=True).ravel() if len(lakeside) else heights
        shores = []
        for block in blocks(len(lakeside), 2**16):
            at = lakeside[block]
            places = np.column_stack([xs[at % len(xs)], ys[at // len(xs)]])
            level, nearness = waters.lakes.at(places)
            heights[at] = _held(heights[at], ground[at], roughness[at], level, nearness)
            table[at] = np.where(nearness > RIM, level, np.nan)
            shores.append((at, level, nearness > RIM, smoothstep(WET_SHORE * RIM, RIM, nearness)))
            yield 0.4 * block.stop / len(lakeside)
        for side in riversides(waters.rivers, xs, ys, spacing):
            at, inside = side.samples, side.distance < APRON
            bars = self._bars(xs[at % len(xs)], ys[at // len(xs)], spacing)
            heights[at] = side.carved(heights[at], banks[at], roughness[at], bars, spacing)
            table[at] = _higher(table[at], np.where(inside, side.level, np.nan), side.presence)
            shores.append((at, side.level, inside, smoothstep(WET_BANK * BANK, 1, side.distance)))
            yield 0.7
        for at, level, inside, reach in shores:
            depth = level - heights[at]
            wet[at] = np.maximum(wet[at], reach * wetness(np.where(inside, depth, -np.abs(depth))))
        made = {"heights": heights, "water table": table, "inland wet": wet}
        return {name: values.reshape(window.shape) for name, values in made.items()}

    def _bars(self, x: Array, y: Array, spacing: float) -> Array:
        """A signed noise at some places on a river's bed, if the samples are a close-up's."""
        if spacing >= BARS_SPACING or not len(x):
            return np.zeros(len(x), np.float32)
        noise, places = self.source.helper(74, BARS, 6, 0.6), np.column_stack([x, y])
        return noise.sample(places, signed=True, footprint=spacing)

    def _roughness(self, xs: Array, ys: Array, spacing: float) -> Array:
        """Bumps from -1 to 1, all too small to show on the world's own grid."""
        if spacing >= FINE_SPACING:
            return np.zeros(len(xs) * len(ys), np.float32)
        noise = self.source.helper(71, 330, 6, 0.62)
        return noise.grid(xs, ys, signed=True, footprint=spacing).ravel()


@dataclass(frozen=True)
class Flood(WindowStage):
    """Gives the `water` and its masks, from the finished heights, the sea and the water table."""

    sea_level: float
    reads, may_read, gives = (
        ("heights",),
        ("water table", "inland wet"),
        ("water", *as_masks("water", "wet")),
    )
    effort = 0.02

    def run(self, world: World, window: Window, fields: Fields) -> Steps[Fields]:
        yield 0
        heights, sea = fields["heights"], np.float32(self.sea_level or np.nan)
        table = np.fmax(fields.get("water table", sea), sea)
        covered = table > heights
        wet = np.fmax(fields.get("inland wet", np.float32(0)), wetness(sea - heights))
        return {
            "water": np.where(covered, table, np.float32(np.nan)),
            MASK + "water": covered.astype(np.float32),
            MASK + "wet": np.where(covered, np.maximum(wet, 0.5), np.minimum(wet, 0.5)),
        }


def wetness(depth: Array) -> Array:
    """0 on dry ground, 0.5 at the waterline and 1 in the deep."""
    return np.clip(0.5 + depth * np.float32(0.5 / WET_HEIGHT), 0, 1)


def _higher(lake: Array, river: Array, presence: Array) -> Array:
    """The level where both may be. A river that has merged leaves a lake's level exact."""
    return np.where(np.isfinite(lake) & (presence <= MOUTH), lake, np.fmax(lake, river))


def _held(heights: Array, ground: Array, roughness: Array, level: Array, nearness: Array) -> Array:
    """Heights near a lake, whose shoreline stays about where the smooth `ground` has it."""
    detail = heights - ground
    room = SHORE_DETAIL * np.abs(ground - level) + SHORE_ROUGHNESS
    limited = detail * room / np.hypot(detail, room) + SHORE_ROUGHNESS * roughness
    heights = heights + smoothstep(0, RIM, nearness) * (limited - detail)
    on_rim = smoothstep(RIM_WIDTH * RIM, 0, np.abs(nearness - RIM))
    held: Array = heights + on_rim * np.maximum(level + FREEBOARD - heights, 0)
    return held
