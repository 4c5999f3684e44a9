"""The pixels of the heights, and of the images that can go with them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, blocks, gradient
from ..colors import normal_colors, quantized, srgb
from ..ground.floras import FLORAS
from ..ground.kinds import KINDS, Habit, Stratum
from ..ground.plots import Plots, survey
from ..steps import Steps
from ..terrain.cover.biomes import biome_of
from ..terrain.cover.forest import forest_mask
from ..terrain.cover.layers import LAYERS
from ..terrain.cover.masks import spacings
from ..terrain.cover.surface import SPLAT, color_map
from ..terrain.stages import habitat_of
from ..terrain.window import Window
from .splats import alphamap, control_map, in_bytes
from .strip import Strip

_PLOTS = 2**16
"""The samples whose cover is worked out in one step."""


@dataclass(frozen=True, eq=False)
class StripMaps:
    """The images of a strip of a `tile`, in an export whose heights have this `span`."""

    strip: Strip
    tile: Window
    span: tuple[float, float]

    def stored(self, heights: Array) -> Array:
        """Heights as the files hold them: in metres, or in 16 bits across the `span`."""
        contents, (low, high) = self.strip.contents, self.span
        if contents.format.floats:
            return heights * np.float32(contents.export.unit_scale)
        return quantized((heights.astype(np.float64) - low) / (high - low), 16)

    def image(self, name: str) -> Steps[Array]:
        """The pixels of one of `Contents.images`."""
        strip = self.strip
        yield 0
        match name.split("_"):
            case ["normal"]:
                return self._normals()
            case ["color"]:
                return self._colors()
            case ["splat"]:
                return self._splat
            case ["splat", "alphamap"]:
                return alphamap(_cover(strip.grown(), splat=True), strip.window, self.tile)
            case ["splat", "control"]:
                return control_map(self._splat)
            case ["splat", layer]:
                return self._splat[..., list(SPLAT).index(layer)]
            case ["forest"] if name not in strip.masks:  # the Auto biome stores no such mask
                mask = forest_mask(habitat_of(strip.terrain), strip.masks, strip.window)
                return quantized(mask, 16)
            case ["water", "height"]:
                return self.stored(strip.water_height)
            case ["sand"]:
                return (yield from self._from_plots(_sand))
            case ["grass"]:
                return (yield from self._from_plots(self._grass))
        return quantized(strip.masks.get(name, np.zeros_like(strip.heights)), 16)

    def _normals(self) -> Array:
        dx, dy = spacings(self.strip.terrain.size, self.strip.window)
        east, north = gradient(self.strip.land.heights, dx)
        directx = self.strip.contents.layout.engine.directx
        return normal_colors(east, north * np.float32(dx / dy), directx)

    def _colors(self) -> Array:
        colors = srgb(_cover(self.strip, splat=False))
        if (alpha := self.strip.contents.layout.engine.color_alpha) is None:
            return colors
        return np.dstack([colors, np.full(self.strip.window.shape, alpha, np.uint8)])

    @cached_property
    def _splat(self) -> Array:
        return in_bytes(_cover(self.strip, splat=True))

    def _from_plots(self, share: Callable[[Plots], Array]) -> Steps[Array]:
        """A share from 0 to 1 at each sample, from the land as ground cover sees it."""
        strip, ground = self.strip, self.strip.ground()
        x, y = (each.ravel() for each in np.meshgrid(*strip.lines()))
        shares = np.empty(len(x), np.float32)
        for batch in blocks(len(x), _PLOTS):
            shares[batch] = share(survey(strip.terrain, ground, x[batch], y[batch]))
            yield batch.stop / len(x)
        return quantized(shares.reshape(strip.window.shape), 16)

    def _grass(self, plots: Plots) -> Array:
        """The chance that ground cover has grass, a fern or a flower there, in any stratum."""
        terrain = self.strip.terrain
        flora = FLORAS[biome_of(terrain.forest, terrain.surface).flora]
        covered: Array = np.zeros(len(plots.depth))
        for names in map(flora.kinds_in, Stratum):
            green = [KINDS[name].habit < Habit.EVERGREEN for name in names]
            if any(green):
                chances = np.stack([KINDS[n].chance(plots) * flora.amounts[n] for n in names])
                share = np.divide(chances[green].sum(axis=0), chances.sum(axis=0).clip(1))
                covered = covered + share - covered * share
        return covered


def _cover(strip: Strip, splat: bool) -> Array:
    masks = strip.masks_without_rim()
    return color_map(strip.terrain, masks, strip.window, splat, strip.land.heights)


def _sand(plots: Plots) -> Array:
    """Sand, and the beaches and banks that have the Shore colour, where nothing hides them."""
    shown = np.zeros(len(plots.depth))
    sandy = {"sand": shown + 1, "gravel": 1 - plots.layers["trodden"]}
    for name in LAYERS:
        shown += (sandy.get(name, 0) - shown) * plots.layers[name]
    return shown
