"""What each stage does to each preset: the land with its setting on, less the land with it off.

`fixtures/format2/effects.npz` holds what these gave at format 2, on a processor without AVX-512.
It is never made again. The freeze of whole lands is too coarse to notice a small stage vanishing.
"""

import numpy as np
from frozen import ERODED, PLAIN, REAL

from valuenoise_addon.core import Terrain

RESOLUTION = 1025
"""Gullies show only on land that is finer than the grid of 512 cells that it is eroded on."""

SWITCHES = {
    "shape": ("warp", "wind", "profile"),
    "erosion": ("amount", "sediment", "talus", "soil", "rivers", "gullies"),
    "history": ("districts", "beds", "dip", "ice", "fans"),
    "rock": ("crags", "strata", "terraces"),
    "water": ("lakes", "streams"),
}
KEPT = 256
"""How many of the samples that a stage changes most are pinned."""


def switches(preset):
    """The settings that turn a stage on in this preset."""
    terrain = Terrain.preset(preset)
    groups = (group for group in SWITCHES if group != "erosion" or terrain.erosion.amount)
    on = [n for group in groups for n in SWITCHES[group] if getattr(getattr(terrain, group), n)]
    return [*on, "sea_level"] if terrain.sea_level else on


def levels(terrain):
    """The ground and the depth of the water on it, as shares of Height."""
    land = terrain.build()
    depth = np.nan_to_num(land.water - land.heights)
    return np.stack([land.heights, depth]).ravel() / np.float32(terrain.height)


def effects(preset):
    """Each stage's effect, by its setting."""
    terrain = Terrain.preset(preset, resolution=RESOLUTION if preset in REAL else 129)
    whole = levels(terrain)
    return {name: whole - levels(terrain.replace(**{name: 0})) for name in switches(preset)}


def size(effect):
    return np.sqrt(np.mean(np.square(effect, dtype=float)))


def pinned(effect):
    """The size of an effect, then where it is greatest, then its values there."""
    places = np.sort(np.argsort(-np.abs(effect), kind="stable")[:KEPT])
    return np.concatenate([[size(effect)], places, effect[places]]).astype(np.float32)


PRESETS = [name for name in (*ERODED, *PLAIN, *REAL) if switches(name)]
