"""A square terrain as a map in the sun, with its trees and water. Lengths are in its side."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...core import Land, Terrain
from ...core.arrays import Array, gradient, smoothstep
from ...core.raster import blur, padded
from ...core.scenery.scatter import TREES, scatter
from ...core.terrain.cover.surface import color_map
from ...core.terrain.stages import habitat_of, window_of

EXPOSURE = 1.25
SUN_SLOPE = 0.55
"""The tangent of the sun's height in the west. Less gives longer shadows."""
SUNLIGHT, SKYLIGHT = np.array([(3.8, 3.1, 2.2), (0.2, 0.32, 0.55)], "f")
SHALLOWS, DEEPS = np.array([(0.03, 0.13, 0.14), (0.012, 0.06, 0.13)], "f")
LEAVES = np.array([(0.022, 0.05, 0.02), (0.07, 0.11, 0.022)], "f")
"""Of conifers, and of broadleaf trees."""
CLEAR_DEPTH = 0.012
"""The share of Height through which water shows its bed."""
OCCLUSION_RADIUS = 16
"""The radius, in samples, within which higher land blocks the skylight."""


@dataclass(frozen=True, eq=False)
class Sunlit:
    """The top of the land, the trees and the water; its colour in the light; and 1 for water."""

    surface: Array
    colors: Array
    wet: Array


def sunlit(terrain: Terrain, view_score: Callable[[Array, Array], float]) -> Sunlit:
    """The lit land, in the quarter turn whose surface and water get the best `view_score`."""
    land = terrain.build()
    colors = color_map(terrain, land.masks, window_of(terrain))
    surface = np.fmax(_wooded(terrain, land, colors), land.water) / np.float32(terrain.size)
    wet = np.isfinite(land.water).astype("f")
    depth = np.nan_to_num(land.water - land.heights)[..., None] / terrain.height
    water = SHALLOWS + smoothstep(0, 5 * CLEAR_DEPTH, depth) * (DEEPS - SHALLOWS)
    colors += wet[..., None] * (0.8 + 0.2 * smoothstep(0, CLEAR_DEPTH, depth)) * (water - colors)
    turns = max(range(4), key=lambda n: view_score(np.rot90(surface, n), np.rot90(wet, n)))
    surface, colors, wet = (np.rot90(field, turns) for field in (surface, colors, wet))
    return Sunlit(surface, colors * _light(surface), wet)


def exposed(light: Array) -> Array:
    """Tone-map light to colours from 0 to 1."""
    colors: Array = 1 - np.exp(-EXPOSURE * light)
    return colors


def _wooded(terrain: Terrain, land: Land, colors: Array) -> Array:
    """The heights with a bump for each tree, whose leaves are painted into `colors`."""
    heights, window = land.heights.copy(), window_of(terrain)
    for trees in scatter(habitat_of(terrain), land, window, (TREES,)):
        places = (np.array([trees.y, trees.x]) / terrain.size + 0.5) * window.cells
        at = tuple(np.rint(places).astype(int))
        heights[at] = trees.z + trees.height / 2
        colors[at] = LEAVES[trees.kind.astype(int)] * (0.6 + trees.turn / math.tau)[:, None]
    return heights


def _light(surface: Array) -> Array:
    """Sunlight with cast shadows, plus skylight with ambient occlusion."""
    cell = 1 / (len(surface) - 1)
    dx, dy = gradient(padded(surface, False), cell)
    facing = (dx + dy / 4 + SUN_SLOPE) / np.sqrt((1 + dx * dx + dy * dy) * (1 + SUN_SLOPE**2))
    along_rays = surface + np.arange(len(surface), dtype="f") * np.float32(cell * SUN_SLOPE)
    below_shadow = np.maximum.accumulate(along_rays, axis=1) - along_rays
    sun = np.maximum(facing, 0) * smoothstep(2 * cell, 0, below_shadow)
    prominence = (surface - blur(surface, False, OCCLUSION_RADIUS)) / (OCCLUSION_RADIUS * cell)
    sky = np.clip(1 + prominence, 0.5, 1.2)
    light: Array = sun[..., None] * SUNLIGHT + sky[..., None] * SKYLIGHT
    return light
