"""The settings of what grows on the land, and the biomes that they choose between."""

from dataclasses import dataclass
from typing import Any

from ...settings import Settings, setting
from ...settings.kinds import Choice, Number
from .settings import Surface


@dataclass(frozen=True)
class Biome:
    """One kind of vegetation. Shares are from 0 to 1."""

    woodland: float
    """The share of the suitable ground that is wooded."""
    closure: float
    """How thickly the trees stand in a wood."""
    tree_line: float
    """The share of the way up to the snow at which trees give out."""
    broadleaf: float
    """Their share of the lowest woods. Conifers take over with height."""
    tree_height: float
    """In metres."""
    shrubs: float
    boulders: float
    climate: str = "cold"
    """Which of `seasons.CLIMATES` it has."""
    flora: str = "none"
    """Which of `ground.floras.FLORAS` covers its ground."""
    clarity: float = 1
    """How many times deeper than usual one sees into its water."""
    weather: tuple[tuple[str, float], ...] = ()
    """The settings in which a new sky over it differs from the usual one."""
    farmed: bool = False
    """Whether its gentle ground is parted into fields by hedges."""


_TRADE_WINDS = (("time_of_day", 15.2), ("cloud_height", 1100), ("cirrus", 0.05), ("wind_speed", 7))
_SEA_BREEZE = (("cloud_height", 1100), ("cloud_depth", 700), ("haze", 0.6), ("wind_speed", 10))
_DRY_AIR = (("time_of_day", 16.9), ("cloud_cover", 0), ("cirrus", 0.12), ("haze", 0.8))

BIOMES = {
    "mountain": Biome(0.62, 0.9, 0.72, 0.25, 23, 0.3, 0.5, flora="alpine"),
    "temperate": Biome(0.52, 0.85, 0.9, 0.9, 20, 0.4, 0.15, flora="lowland"),
    "boreal": Biome(0.6, 0.85, 0.55, 0.4, 18, 0.3, 0.6, flora="taiga"),
    "moor": Biome(0.33, 0.7, 0.45, 0.55, 16, 0.6, 0.6, flora="heath"),
    "desert": Biome(0.55, 0.1, 1.3, 1.5, 6, 0.55, 0.9, "arid", "scrub"),
    "sand": Biome(0, 0, 1, 0, 6, 0.04, 0, climate="unchanging", flora="dune"),
    "barren": Biome(0, 0, 1, 0, 6, 0, 0, climate="unchanging"),
    "tropical": Biome(1.5, 0.95, 0.8, 20, 21, 0.7, 0.08, "tropical", "jungle", 1.3, _TRADE_WINDS),
    "coast": Biome(0.14, 0.6, 0.9, 20, 5.5, 0.5, 0.2, "mild", "clifftop", 2, _SEA_BREEZE),
    "dunes": Biome(
        0.03, 0.02, 1.3, 1.5, 6, 0.08, 0.05, "unchanging", "desert floor", weather=_DRY_AIR
    ),
    "farmland": Biome(0.5, 0.85, 1.2, 2, 19, 0.3, 0, flora="pasture", farmed=True),
}


def _amount(what: str) -> Any:
    return setting(1, Number(0, 10, soft=(0, 2)), f"Scale the biome's share of {what}")


@dataclass(frozen=True)
class Forest(Settings):
    """What Add Scenery plants, and what Export lists. It changes no height."""

    biome: str = setting(
        "auto",
        Choice(("auto", *BIOMES)),
        "Choose what grows, and darken the ground under its woods. Auto only goes by the colours",
    )
    trees: float = _amount("woodland")
    tree_line: float = setting(
        1, Number(0, 10, soft=(0, 2)), "Raise or lower the height at which trees give out"
    )
    shrubs: float = _amount("shrubs")
    boulders: float = _amount("boulders")


def biome_name(forest: Forest, surface: Surface) -> str:
    """The chosen biome, or the one that suits the land's colours."""
    return _matching_colors(surface) if forest.biome == "auto" else forest.biome


def biome_of(forest: Forest, surface: Surface) -> Biome:
    """That biome."""
    return BIOMES[biome_name(forest, surface)]


def _matching_colors(surface: Surface) -> str:
    red, green, blue = surface.growth_color
    if surface.roughness < 0.5 or blue > green:  # polished stone, or water
        return "barren"
    if green < red:
        return "desert" if surface.cliffs > 0.2 else "sand"
    return "mountain" if surface.snow_line < 1 else "temperate"
