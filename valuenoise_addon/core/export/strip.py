"""A band of a tile, with as much of the land around it as its files need."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, shifted
from ..scenery.ground import Ground, GroundPoints
from ..scenery.sprouting import BANK_WIDTH
from ..steps import Steps
from ..terrain import Land, Terrain
from ..terrain.cover.masks import spacings
from ..terrain.metres import metres_per_unit
from ..terrain.rings.patch import POSITION
from ..terrain.stages import pipeline_of
from ..terrain.window import Window
from .contents import Contents
from .ground import ExportedGround

WIDEST_BORDER = 64
"""In samples. Only on a grid finer than 0.25 m does it stop short of what plants look at."""


@dataclass(frozen=True, eq=False)
class _OffCentreGround(Ground):
    centre: tuple[float, float] = (0, 0)

    def at(self, x: Array, y: Array) -> GroundPoints:
        return super().at(x - self.centre[0], y - self.centre[1])


@dataclass(frozen=True, eq=False)
class Strip:
    """Its rows run north, and `around` has a `border` of so many samples on each side."""

    contents: Contents
    terrain: Terrain
    window: Window
    around: Land
    border: int

    @cached_property
    def land(self) -> Land:
        """With a border of one sample."""
        inner = self.window.grown(1).within(self.window.grown(self.border))
        masks = {name: mask[inner] for name, mask in self.around.masks.items()}
        return Land(self.around.heights[inner], masks, self.around.water[inner])

    @property
    def masks(self) -> dict[str, Array]:
        return {name: shifted(mask) for name, mask in self.land.masks.items()}

    @property
    def heights(self) -> Array:
        return shifted(self.land.heights)

    @property
    def water_height(self) -> Array:
        """The top of the water, or of the ground where that is dry."""
        top: Array = np.fmax(shifted(self.land.water), self.heights)
        return top

    def masks_without_rim(self) -> dict[str, Array]:
        """Near the world's edge, the slope and curvature are those of the land a little inside.

        Erosion holds the edge down for water to leave by, and that step is not a cliff.
        """
        rim, masks, picks = _rim(self.contents, self.terrain), self.masks, []
        for line, count in zip(self.window.lines(), self.window.counts, strict=True):
            at = line * count
            inward = np.ceil((rim - at).clip(0) - 1e-6) - np.ceil((at - count + rim).clip(0) - 1e-6)
            inward[abs(inward) > rim + 1] = 0  # beyond the world, where a file is padded
            picks.append(np.arange(len(at)) + self.border + inward.astype(int))
        for name in ("slope", "curvature") if rim else ():
            masks[name] = self.around.masks[name][np.ix_(picks[1], picks[0])]
        return masks

    def grown(self) -> "Strip":
        """With one more sample on each side, which its border gives up."""
        return replace(self, window=self.window.grown(1), border=self.border - 1)

    def lines(self, border: int = 0) -> tuple[Array, Array]:
        """The x of each column and the y of each row, in the terrain's own space."""
        (us, vs), (width, depth) = self.window.lines(border), self.terrain.extent
        return (us - 0.5) * width, (vs - 0.5) * depth

    def ground(self) -> Ground:
        """All of its land, as scenery reads a terrain's."""
        xs, ys = self.lines(self.border)
        fields: dict[str, Array] = {name: mask.ravel() for name, mask in self.around.masks.items()}
        fields[POSITION] = np.array([*np.meshgrid(xs, ys), self.around.heights], "f").reshape(3, -1)
        extent, centre = (xs[-1] - xs[0], ys[-1] - ys[0]), (xs.mean(), ys.mean())
        return _OffCentreGround((len(xs), len(ys)), extent, fields, centre=centre)


def _rim(contents: Contents, terrain: Terrain) -> int:
    """The samples from the world's edge on which the step there can show."""
    if terrain.seamless or not terrain.erosion.amount:
        return 0
    cells = contents.layout.world.cells
    grid = pipeline_of(terrain, contents.layout.resolution).grid
    return min(math.ceil(cells / grid.cells) + 1, WIDEST_BORDER - 2, int(cells) // 8)


def read_strip(contents: Contents, ground: ExportedGround, band: Window) -> Steps[Strip]:
    """Build a band's land."""
    terrain, border = ground.terrain, 1
    if {"color", "splat"} & {*contents.images}:
        border = _rim(contents, terrain) + 2
    if contents.export.plants or {"sand", "grass"} & {*contents.images}:
        cell = min(spacings(terrain.size, band)) * metres_per_unit(terrain.size)
        border = max(border, min(math.ceil(BANK_WIDTH / cell) + 1, WIDEST_BORDER))
    if len(contents.files) > 1:
        land = yield from ground.land_in(band.grown(border))
    else:
        land = Land((yield from ground.heights_in(band.grown(border))), {})
    return Strip(contents, terrain, band, land, border)
