"""A terrain as a picture from above, with no renderer."""

import numpy as np

from ..arrays import gradient
from ..colors import srgb
from ..files.png import png_bytes
from ..terrain.cover.surface import bordered_heights, color_map
from ..terrain.stages import window_of
from ..terrain.terrain import Terrain
from ..terrain.water.sheets import water_color

_SUN_X, _SUN_Y, _SUN_Z = -0.6, 0.55, 0.58
"""The direction to the sun."""
_SUNLIGHT = np.array([1.6, 1.5, 1.3], np.float32)
_SKYLIGHT = np.array([0.16, 0.2, 0.28], np.float32)


def shaded_png(terrain: Terrain, lit: bool = True) -> bytes:
    """The colour map as a PNG: `lit` from the north-west and with its water, or else plain."""
    land, window = terrain.build(), window_of(terrain)
    bordered = bordered_heights(land.heights, terrain.seamless)
    colors = color_map(terrain, land.masks, window, bordered=bordered)
    if lit:
        dx, dy = gradient(bordered, terrain.size / window.cells)
        sun = np.maximum((-_SUN_X * dx - _SUN_Y * dy + _SUN_Z) / np.sqrt(1 + dx * dx + dy * dy), 0)
        colors *= sun[..., None] * _SUNLIGHT + _SKYLIGHT
        flooded = np.isfinite(land.water)
        water = water_color(terrain, (land.water - land.heights)[flooded])
        colors[flooded] += water[:, 3:] * (water[:, :3] - colors[flooded])
    return png_bytes(srgb(colors)[::-1])
