"""A heightmap as the source of land: a real survey, a painted image, or a sculpt from above."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...raster import blur, resample
from ...surveys.heightmap import Heightmap
from .source import Source


@dataclass(frozen=True)
class HeightmapSource(Source):
    """Land from a heightmap. With `antialias`, coarse samples average the cells between them."""

    heightmap: Heightmap
    antialias: bool

    def heights(self, us: Array, vs: Array, spacing: float) -> Array:
        cells_per_sample = spacing * (max(self.heightmap.ground.shape) - 1)
        halvings = int(math.log2(max(cells_per_sample, 1))) if self.antialias else 0
        # A cubic overshoots at a cliff's lip, and the land should never leave its own extremes.
        return np.clip(resample(_halved(self.heightmap, halvings), us, vs, wrap=False), 0, 1)

    @property
    def protection(self) -> Array | None:
        return self.heightmap.protected


@functools.lru_cache(maxsize=12)
def _halved(heightmap: Heightmap, times: int) -> Array:
    if not times:
        return heightmap.ground
    finer = _halved(heightmap, times - 1)
    vs, us = (np.linspace(0, 1, max((count + 1) // 2, 2)) for count in finer.shape)
    return resample(blur(finer, wrap=False), us, vs, wrap=False, cubic=False)
