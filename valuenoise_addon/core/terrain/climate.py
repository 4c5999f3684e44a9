"""Gives a survey the snow, the trees and the colours that go with its latitude and height."""

from typing import Any

import numpy as np

from .cover.biomes import BIOMES
from .cover.forest import HIGHEST_SNOW
from .presets import PRESETS
from .terrain import Terrain

LATITUDES = (0, 20, 30, 35, 40, 46, 55, 61, 70, 80)
SNOW_LINES = (4800, 5200, 4600, 3700, 3300, 2650, 1900, 1450, 900, 300)
TREE_LINES = (3800, 3900, 3500, 3000, 2600, 2050, 1100, 950, 300, 0)
"""Rough heights in metres, in summer, at those northern latitudes."""
SOUTHERN_CHILL = 6
"""The south's mountains are as cold as those that lie so many degrees nearer the north's pole."""
USUAL_LATITUDE = 46
"""For a survey that doesn't tell its own."""
TROPICS, DRY_BELT, TAIGA = 18, 36, 57
"""The latitudes at which rain forest and dry land end, and at which the northern forest begins."""
MOUNTAINOUS = 0.8
"""Land that reaches this share of the tree line has a mountain's forest, at any latitude."""

_COLD = PRESETS["lakeland"]["surface"] | {"cliffs": 0.45}  # surveys are smoother than real crags
_DRY = {"ground_color": "#97875a", "growth_color": "#4f5432", "rock_color": "#857a6b"}
_DRY |= {"band_color": "#9d9280", "scree_color": "#a39883"}
SURFACES: dict[str, dict[str, Any]] = {
    "mountain": _COLD,
    "boreal": _COLD,
    "temperate": PRESETS["hills"]["surface"],
    "tropical": PRESETS["tropics"]["surface"],
    "coast": _DRY,
}
"""The colours that go with each biome. That of the coast is scrub, with scattered trees."""


def as_found(terrain: Terrain) -> Terrain:
    """A survey's terrain with its own water and a likely climate. Any other stays as it is."""
    heightmap = terrain.heightmap
    if not heightmap or not heightmap.provenance.above_sea or not heightmap.relief:
        return terrain
    (low, high), told = heightmap.limits, heightmap.provenance.latitude
    latitude = USUAL_LATITUDE if told is None else abs(told)
    chilled = latitude + SOUTHERN_CHILL * ((told or 0) < -DRY_BELT)
    snow, trees = (float(np.interp(chilled, LATITUDES, at)) for at in (SNOW_LINES, TREE_LINES))
    biome = _biome(latitude, high > MOUNTAINOUS * trees)
    snow_line, tree_line = ((metres - low) / (high - low) for metres in (snow, trees))
    snow_line = min(max(snow_line, 0), 2)
    usual = (min(snow_line, HIGHEST_SNOW) - terrain.sea_level) * BIOMES[biome].tree_line
    factor = (tree_line - terrain.sea_level) / usual if usual > 0 else 1
    return terrain.replace(
        surveyed_water=True,
        surface=SURFACES[biome] | {"snow_line": round(snow_line, 3)},
        forest={"biome": biome, "tree_line": round(min(max(factor, 0), 10), 3)},
    )


def _biome(latitude: float, is_mountainous: bool) -> str:
    if latitude > TAIGA:
        return "boreal"
    if latitude < TROPICS:
        return "tropical"
    if latitude < DRY_BELT and not is_mountainous:
        return "coast"
    return "mountain" if is_mountainous else "temperate"
