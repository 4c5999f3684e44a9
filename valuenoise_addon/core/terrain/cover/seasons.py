"""What each season does to each kind of country. It never moves the land or a plant."""

from dataclasses import dataclass

from ..terrain import Terrain
from .biomes import biome_of


@dataclass(frozen=True)
class Season:
    """The look of a time of year. Amounts are from 0 to 1."""

    name: str = "summer"
    """The season that the plants are in."""
    dryness: float = 0
    """How far the grass has turned to straw, and the forest's floor to fallen leaves."""
    freshness: float = 0
    """How much young green there is."""
    snowfall: float = 0
    """At 1 the ground is white down to the water."""
    old_snow: float = 0
    """How far below the snow line the gullies still hold snow."""
    ice: float = 0
    """How much of the still water is frozen."""


CLIMATES = {
    "cold": {
        "autumn": Season("autumn", dryness=0.8),
        "winter": Season("winter", dryness=1, snowfall=1, ice=1),
        "spring": Season("spring", freshness=1, old_snow=1),
    },
    "arid": {
        "autumn": Season("autumn", dryness=0.25),
        "winter": Season("autumn", dryness=0.4),
        "spring": Season("spring", freshness=0.3),
    },
    "mild": {
        "autumn": Season("autumn", dryness=0.45),
        "winter": Season("winter", dryness=0.7),
        "spring": Season("spring", freshness=0.7),
    },
    "tropical": {"winter": Season(dryness=0.3), "spring": Season(freshness=0.4)},
    "unchanging": {},
}
"""By a biome's `climate`. A season that a climate lacks looks like its summer."""


def season_of(terrain: Terrain) -> Season:
    """The terrain's season, as its biome has it."""
    climate = CLIMATES[biome_of(terrain.forest, terrain.surface).climate]
    return climate.get(terrain.surface.season, Season())
