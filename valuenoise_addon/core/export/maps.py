"""The pixels of the heights, and of the images that can go with them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, gradient, shifted
from ..colors import normal_colors, quantized, srgb
from ..terrain import Land, Terrain
from ..terrain.cover.forest import forest_mask
from ..terrain.cover.masks import spacings
from ..terrain.cover.surface import SPLAT, color_map
from ..terrain.stages import habitat_of
from ..terrain.window import Window
from .contents import Contents


@dataclass(frozen=True, eq=False)
class Strip:
    """A band of a tile. Its `land` has a border of one sample, and its rows run north."""

    contents: Contents
    terrain: Terrain
    window: Window
    land: Land

    @property
    def heights(self) -> Array:
        return shifted(self.land.heights)

    @property
    def water_height(self) -> Array:
        """The top of the water, or of the ground where that is dry."""
        top: Array = np.fmax(shifted(self.land.water), self.heights)
        return top

    def stored(self, heights: Array, span: tuple[float, float]) -> Array:
        """Heights as the files hold them: in metres, or in 16 bits across the `span`."""
        if self.contents.format.floats:
            return heights * np.float32(self.contents.export.unit_scale)
        return quantized((heights.astype(np.float64) - span[0]) / (span[1] - span[0]), 16)

    def image(self, name: str, span: tuple[float, float]) -> Array:
        """The pixels of one of `Contents.images`."""
        match name.split("_"):
            case ["normal"]:
                return self._normals()
            case ["color"]:
                return self._colors()
            case ["splat"]:
                return self._splat
            case ["splat", layer]:
                return self._splat[..., list(SPLAT).index(layer)]
            case ["forest"] if name not in self._masks:  # the Auto biome stores no such mask
                mask = forest_mask(habitat_of(self.terrain), self._masks, self.window)
                return quantized(mask, 16)
            case ["water", "height"]:
                return self.stored(self.water_height, span)
        return quantized(self._masks.get(name, np.zeros_like(self.heights)), 16)

    @cached_property
    def _masks(self) -> dict[str, Array]:
        return {name: shifted(mask) for name, mask in self.land.masks.items()}

    def _normals(self) -> Array:
        dx, dy = spacings(self.terrain.size, self.window)
        east, north = gradient(self.land.heights, dx)
        return normal_colors(east, north * np.float32(dx / dy), self.contents.layout.engine.directx)

    def _cover(self, splat: bool) -> Array:
        return color_map(self.terrain, self._masks, self.window, splat, self.land.heights)

    def _colors(self) -> Array:
        colors = srgb(self._cover(splat=False))
        if (alpha := self.contents.layout.engine.color_alpha) is None:
            return colors
        return np.dstack([colors, np.full(self.window.shape, alpha, np.uint8)])

    @cached_property
    def _splat(self) -> Array:
        # Rounding the running total, not each share, makes the four sum to exactly 255.
        totals = quantized(np.cumsum(self._cover(splat=True), -1), 8)
        totals[..., -1] = 255
        return np.diff(totals, prepend=np.uint8(0))
