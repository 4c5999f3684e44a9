"""Land read back from a mesh that an artist has changed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, shifted
from ..errors import ValueNoiseError
from ..raster import resample
from ..steps import Steps
from ..surveys.heightmap import Heightmap
from ..terrain.cover.masks import measure, spacings
from ..terrain.land import Land
from ..terrain.sources.overhead import Frame, check_finite
from ..terrain.terrain import Terrain
from ..terrain.window import Window
from .ground import ExportedGround

_MAX_ROTATION = 0.02
"""The angle in radians by which sculpting may turn a grid's side away from its axis."""
_ROUNDING = 1e-5
"""Lengths that differ by less than this share of the land's size are the same."""


@dataclass(frozen=True, eq=False)
class SculptedGround:
    """A `Ground` from grids of heights, masks and water. The `height` mask is 0 at `floor`."""

    terrain: Terrain
    heights: Array
    masks: Mapping[str, Array]
    water: Array | None = None
    floor: float = 0

    @property
    def limits(self) -> tuple[float, float]:
        return float(self.heights.min()), float(self.heights.max())

    def heights_in(self, window: Window) -> Steps[Array]:
        yield 0
        # A cubic overshoots a little; the mesh itself never leaves its own extremes.
        return np.clip(resample(self.heights, *window.lines(), wrap=False), *self.limits)

    def land_in(self, window: Window) -> Steps[Land]:
        bordered = yield from self.heights_in(window.grown(1))
        heights, spacing = shifted(bordered), spacings(self.terrain.size, window)
        masks = _masks_in(self.masks, window)
        masks |= measure(bordered - np.float32(self.floor), spacing, self.terrain.height)
        if self.water is None:
            return Land(heights, masks)
        water = resample(self.water, *window.lines(), wrap=False, cubic=False)
        return Land(heights, masks, np.where(water > heights, water, np.float32(np.nan)))


@dataclass(frozen=True, eq=False)
class PaintedGround:
    """Any `Ground`, with the artist's strokes as further masks."""

    ground: ExportedGround
    strokes: Mapping[str, Array]

    @property
    def terrain(self) -> Terrain:
        return self.ground.terrain

    @property
    def limits(self) -> tuple[float, float]:
        return self.ground.limits

    def heights_in(self, window: Window) -> Steps[Array]:
        return self.ground.heights_in(window)

    def land_in(self, window: Window) -> Steps[Land]:
        land = yield from self.ground.land_in(window)
        return replace(land, masks={**land.masks, **_masks_in(self.strokes, window)})


def _masks_in(masks: Mapping[str, Array], window: Window) -> dict[str, Array]:
    return {
        name: np.clip(resample(mask, *window.lines(), wrap=False, cubic=False), 0, 1)
        for name, mask in masks.items()
    }


def fitted(terrain: Terrain, frame: Frame, height: float) -> Terrain:
    """The terrain's settings, with the measures that its mesh now has."""
    if np.allclose(frame.extent, terrain.extent, rtol=_ROUNDING, atol=0):
        return terrain.replace(height=height)
    square = np.isclose(*frame.extent, rtol=_ROUNDING, atol=0) and terrain.aspect == 1
    outline = terrain.heightmap if square else Heightmap(np.zeros((2, 2)), frame.extent)
    changes = {"size": max(frame.extent), "height": height, "heightmap": outline}
    return terrain.replace(**changes, guides=(), seamless=terrain.seamless and outline is None)


def frame_of_grid(terrain: Terrain, vertices: Array) -> Frame:
    """Where the sides of a terrain's grid, shaped (rows, columns, 3), lie now.

    An applied transform moves a whole side. A brush moves only some of it, which is ignored.
    """
    check_finite(vertices)
    flat = vertices[..., :2]
    sides = [flat[:, 0], flat[:, -1], flat[0], flat[-1]]
    along = np.abs(np.median(sides[1] - sides[0], axis=0))
    across = np.abs(np.median(sides[3] - sides[2], axis=0))
    if along[1] > along[0]:  # a quarter turn
        sides, along, across = sides[2:] + sides[:2], across, along
    if along[1] > _MAX_ROTATION * along[0] or across[0] > _MAX_ROTATION * across[1]:
        raise ValueNoiseError("its grid was turned off the axes; turn on As Shown")
    corners = []
    for axis in (0, 1):
        lines = sorted((side[:, axis] for side in sides[2 * axis : 2 * axis + 2]), key=np.median)
        half = terrain.extent[axis] / 2
        corners.append([_side_position(lines[0], -half), _side_position(lines[1], half)])
    return Frame.around(np.transpose(corners))


def _side_position(side: Array, built: float) -> float:
    place = float(np.median(side))
    scatter = float(np.median(np.abs(side - place)))
    return built if abs(place - built) <= max(2 * scatter, _ROUNDING * abs(built)) else place


def check_no_overhang(vertices: Array) -> None:
    """Refuse a grid, shaped (rows, columns, 3), that folds over itself."""
    flat = vertices[..., :2]
    along, up = np.diff(flat, axis=1)[:-1], np.diff(flat, axis=0)[:, :-1]
    facing = along[..., 0] * up[..., 1] - along[..., 1] * up[..., 0]
    if facing.min() <= 0 <= facing.max():
        raise ValueNoiseError(
            "it overhangs, which a heightmap can't hold; smooth the folds out, or turn on As Shown"
        )
