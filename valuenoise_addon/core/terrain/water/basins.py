"""The stage that sinks basins for lakes, on land whose rivers have drained every hollow."""

from dataclasses import dataclass, replace

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur, resample
from ...steps import Steps
from ..sources.source import Source
from ..stage import Fields, World, WorldStage
from ..window import Grid, sides
from .lakes import Hollows
from .lowland import Lowland

SURVEY_CELLS = 64
"""Sites are chosen on this grid, which a preview shares with the full build."""


@dataclass(frozen=True)
class Basin:
    """A lake that the land has once Lakes is above `least`, `half_width` from shore to middle."""

    least: float
    half_width: float
    radius: float
    depth: float


BASINS = (
    Basin(0, 0.04, 0.12, 0.06),
    Basin(0.35, 0.09, 0.22, 0.08),
    Basin(0.65, 0.03, 0.08, 0.055),
    Basin(0.85, 0.03, 0.07, 0.05),
)

GROWTH = (1, 1.6, 2.4, 3.6)
"""A basin is tried at these multiples of its depth, until its lake is large enough."""

FLOOR_HEIGHT = 0.04
"""Ground within this height of a valley's bottom counts as its floor."""

INLAND, WELL_INLAND = 0.6, 1.3  # Radii from the edge and the sea: the least, and enough.
OUTLINE = 0.35  # How far a basin's outline strays from a circle.
FLAT_BOTTOM, OUTLET, TAKEN = 0.15, 0.6, 0.8  # In radii: its level floor, outlet and claimed ground.
RIVER_WEIGHT = 0.3  # The power of the drainage area in a site's score. More favours large rivers.

SEA_CLEARANCE = 0.04
"""A basin's outlet lies at least this far above the sea, which leaves room for a lake's bed."""

LOWEST = -0.25
"""With no sea, the height towards which ground sinks ever less."""

DEEP, DEEPEST = -0.07, -0.12
"""A bed levels out between these heights, so that the relief stays near Height."""

MOST_FALL = 0.12
"""The most that a basin sinks further for lying in a steep valley."""


@dataclass(frozen=True)
class SinkBasins(WorldStage):
    """Lets the widest valley floors subside, so that water drowns them and their side valleys."""

    source: Source
    lakes: float
    sea_level: float
    reads = gives = ("heights",)
    effort = 0.3

    def run(self, world: World) -> Steps[Fields]:
        heights = world["heights"]
        lowland = Lowland.of(heights, world.grid, SURVEY_CELLS)
        grid, sinks = lowland.grid, lowland.edge | (lowland.heights < (self.sea_level or -np.inf))
        outline = 1 + OUTLINE * self.source.helper(72, 7, 2).grid(*grid.places(), signed=True)
        clearance, sunk = _clearance(grid, sinks), np.zeros(grid.shape, np.float32)
        taken = np.zeros(grid.shape, bool)
        brim = lowland.brim(sinks)
        hollows, drainage = Hollows.of(lowland, brim), lowland.drainage(brim, sinks)
        suitability = _suitability(grid, brim, drainage.area.reshape(grid.shape)) * ~sinks
        lowest_outlet = self.sea_level + SEA_CLEARANCE if self.sea_level else -np.inf
        if self.sea_level:
            suitability *= smoothstep(SEA_CLEARANCE, 3 * SEA_CLEARANCE, brim - self.sea_level)
        wanted = [basin for basin in BASINS if self.lakes > basin.least]
        for basin in sorted(wanted, key=lambda basin: -basin.half_width):
            yield 0.5
            own = _clearance(grid, (hollows.numbers == 0).reshape(grid.shape) | taken)
            if own.max() >= basin.half_width:
                taken |= (hollows.numbers == hollows.numbers[own.argmax()]).reshape(grid.shape)
                continue
            free = blur(taken.astype(np.float32), grid.wrap, 4) < 0.02
            clear = smoothstep(INLAND * basin.radius, WELL_INLAND * basin.radius, clearance)
            if not (score := suitability * free * (clear + 1e-3)).any():
                break
            river = _river_from(int(score.argmax()), drainage.receivers, brim > lowest_outlet)
            radius = min(basin.radius, len(river) / grid.cells)  # it must end before the river does
            away = _distance(grid, lowland.places[river[0]]) / radius
            bowl = (smoothstep(1, FLAT_BOTTOM, away * outline) * ~sinks).astype(np.float32)
            # A basin holds water only below its outlet, so a steep valley has to sink further.
            fall = float(brim.take(river[0]) - brim.take(river[int(OUTLET * radius * grid.cells)]))
            for growth in GROWTH:
                deeper = bowl * np.float32(basin.depth * growth + min(fall, MOST_FALL))
                trial = replace(lowland, heights=self._lowered(lowland.heights, sunk + deeper))
                dry = (trial.brim(sinks) <= trial.heights) | (away > 1)
                if _clearance(grid, dry).max() >= basin.half_width:
                    break
            sunk, taken = sunk + deeper, taken | (away < TAKEN)
        if not sunk.any():
            return {}
        lowered = self._lowered(heights, resample(sunk, *world.grid.lines(), grid.wrap))
        below, room = np.maximum(DEEP - lowered, 0), DEEP - DEEPEST
        return {"heights": lowered + below * below / (below + room)}

    def _lowered(self, heights: Array, sunk: Array) -> Array:
        """Ground that sank below the sea would be part of it, so it stops short of that."""
        room = np.maximum(heights - np.float32(self.sea_level or LOWEST), 1e-9)
        lowered: Array = heights - sunk * room / np.hypot(sunk, 1.05 * room)
        return lowered


def _suitability(grid: Grid, brim: Array, area: Array) -> Array:
    """How good a site each cell is: on a large river, on a wide floor among high ground."""
    bottom = blur(brim * area, grid.wrap, 2) / blur(area, grid.wrap, 2)
    floor = smoothstep(FLOOR_HEIGHT, 0, brim - bottom)
    peaks = np.maximum(blur(brim, grid.wrap, 8) - bottom, 0.01)
    suitability: Array = (
        blur(floor, grid.wrap, 2) * portable.power(area, np.float32(RIVER_WEIGHT)) * peaks
    )
    return suitability


def _river_from(cell: int, receivers: Array, within: Array) -> list[int]:
    river = [cell]
    while receivers[river[-1]] != river[-1] and within.take(river[-1]):
        river.append(int(receivers[river[-1]]))
    return river


def _clearance(grid: Grid, near: Array) -> Array:
    """About how far each cell lies from a mask, up to a quarter of the world."""
    clearance = np.zeros(grid.shape)
    for step in range(grid.cells // 4):
        if near.all():
            break
        clearance += ~near / grid.cells
        # Steps with and without diagonals take turns, which is rounder than either.
        near = blur(near.astype(np.float32), grid.wrap) > (0 if step % 2 else 0.1)
    return clearance


def _distance(grid: Grid, place: Array) -> Array:
    """How far each sample lies from a place, the short way round if the world wraps."""
    offsets = (np.abs(line - at) for line, at in zip(grid.places(), place, strict=True))
    dx, dy = (
        np.minimum(offset, side - offset) if grid.wrap else offset
        for offset, side in zip(offsets, sides(grid.aspect), strict=True)
    )
    distance: Array = np.hypot(dx, dy[:, None])
    return distance
