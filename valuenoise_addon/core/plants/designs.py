"""Every shape that a forest can show, by number: a species in a form at a level, or a boulder."""

import itertools
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .grower import height_of
from .levels import LEVELS
from .species import FORMS, SPECIES

BOULDER_SHAPES = 6
BOULDER_HEIGHT = 0.45
"""About how far a boulder of a metre's length stands out of the ground."""
FINE_BOULDERS = 2
"""How many of the nearest levels show a boulder's finer mesh."""

MOST_CLOSE = 100
"""Plants at the closest level, where each is hundreds of instances. A long path passes more."""


@dataclass(frozen=True)
class PlantDesign:
    """By the names in `SPECIES`, `FORMS` and `LEVELS`."""

    species: str
    form: str
    level: str


@dataclass(frozen=True)
class BoulderDesign:
    """One of the boulders' shapes."""

    shape: int
    coarse: bool


_BOULDERS = [BoulderDesign(n, coarse) for n in range(BOULDER_SHAPES) for coarse in (False, True)]
_PLANTS = list(itertools.starmap(PlantDesign, itertools.product(SPECIES, FORMS, LEVELS)))
DESIGNS: tuple[BoulderDesign | PlantDesign, ...] = (*_BOULDERS, *_PLANTS)
"""Saved files hold their numbers, so a new species goes at the end of its table."""

HEIGHTS = np.array(
    [BOULDER_HEIGHT] * len(_BOULDERS) + [height_of(each.species, each.form) for each in _PLANTS]
)
"""That of each design's mesh."""


def levels_at(distance: Array, height: Array, quality: float) -> Array:
    """Each plant's index into `LEVELS`."""
    levels = np.zeros(len(distance), np.int32)
    for detail in list(LEVELS.values())[:-1]:
        metres, heights = detail.reach
        levels += distance >= (metres + heights * height) * quality
    close, most = np.sort(distance[levels == 0]), round(MOST_CLOSE * quality**2)
    return np.maximum(levels, distance >= close[most]) if len(close) > most else levels


def design_numbers(species: Array, form: Array, level: Array, chance: Array) -> Array:
    """Indices into `DESIGNS`, from those into the three tables. A species of −1 is a boulder."""
    plant = len(_BOULDERS) + (species * len(FORMS) + form) * len(LEVELS) + level
    boulder = (chance * BOULDER_SHAPES).astype(int) % BOULDER_SHAPES * 2 + (level >= FINE_BOULDERS)
    return np.where(species < 0, boulder, plant).astype(np.int32)
