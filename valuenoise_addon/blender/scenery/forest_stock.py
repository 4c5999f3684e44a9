"""The trees, shrubs and boulders that a forest repeats."""

from collections.abc import Iterable
from functools import cache, partial

import bpy
import numpy as np
from bpy.types import Collection, Object

from ...core.arrays import Array
from ...core.ground.boulders import boulder, boulder_color
from ...core.ground.kinds import Habit
from ...core.ground.models import STONE, Model, linear
from ...core.ground.stones import COARSE_CELLS, FINE_CELLS
from ...core.plants.designs import (
    DESIGNS,
    HEIGHTS,
    BoulderDesign,
    PlantDesign,
    design_numbers,
    levels_at,
)
from ...core.plants.species import FORMS, SPECIES
from ...core.scenery.planting import PlacedPlants
from ...core.settings.kinds import RGB
from ...core.steps import Steps
from ...core.terrain import Terrain
from ...core.terrain.cover.seasons import season_of
from ...core.terrain.stages import habitat_of
from .. import stock
from ..ground.stock import mesh_from
from ..plants.objects import Nursery
from ..plants.shaders import ALTITUDE
from .instancing import LEVEL, MEMBER, SCALE, SHELTER

STOCK = "plants"
"""The key under which the forest owns its stock."""

_NEEDED = "valuenoise_designs"


def prepare(terrain: Terrain, placed: PlacedPlants, quality: float) -> Steps[None]:
    """Work out the shapes that these plants need, so that `stock_for` is quick."""
    nursery, (_, _, needed) = Nursery(season_of(terrain).name), _chosen(terrain, placed, quality)
    for done, design in enumerate(DESIGNS[number] for number in needed):
        yield done / len(needed)
        _stone(design) if isinstance(design, BoulderDesign) else nursery.mesh(**vars(design))


def _chosen(
    terrain: Terrain, placed: PlacedPlants, quality: float
) -> tuple[Array, Array, list[int]]:
    """Each plant's level and design, and the designs that there are among them."""
    metre = habitat_of(terrain).metre
    levels = levels_at(placed.distance / metre, placed.height / metre, quality)
    designs = design_numbers(placed.species, placed.form, levels, placed.shape)
    return levels, designs, np.flatnonzero(np.bincount(designs)).tolist()


def stock_for(
    forest: Object, terrain: Terrain, placed: PlacedPlants, quality: float
) -> dict[str, Array]:
    """Stock the designs that these plants need. Gives the attributes that pick and shade them."""
    levels, designs, needed = _chosen(terrain, placed, quality)
    forest[_NEEDED] = held = stock.numbers(_restock(forest, terrain, needed))
    return {
        MEMBER: np.searchsorted(held, designs),
        SCALE: placed.height / HEIGHTS[designs],
        LEVEL: levels,
        ALTITUDE: placed.altitude,
        SHELTER: placed.shelter,
    }


def renew(forest: Object, terrain: Terrain) -> Collection | None:
    """The stock, with any members that the season or a colour has outdated made again."""
    needed = forest.get(_NEEDED)
    return None if needed is None else _restock(forest, terrain, needed)


def _restock(forest: Object, terrain: Terrain, numbers: Iterable[int]) -> Collection:
    season, rock = season_of(terrain).name, boulder_color(terrain.surface)

    def member(design: BoulderDesign | PlantDesign) -> stock.Member:
        if isinstance(design, BoulderDesign):
            return stock.Member(repr(rock), partial(_boulder, design, rock))
        evergreen = not SPECIES[design.species].foliage.deciduous
        shown = "summer" if evergreen and season == "autumn" else season
        nursery = Nursery(shown)
        make = partial(nursery.stock, **vars(design))
        refinish = partial(nursery.refinish, **vars(design))
        bare = nursery.is_bare(design.species, FORMS[design.form].alive)
        return stock.Member("bare" if bare else "in leaf", make, shown, refinish)

    return stock.restock(forest, STOCK, "Plants", {n: member(DESIGNS[n]) for n in numbers})


@cache
def _stone(design: BoulderDesign) -> Model:
    return boulder(design.shape, COARSE_CELLS if design.coarse else FINE_CELLS)


def _boulder(design: BoulderDesign, rock: RGB) -> Object:
    model = _stone(design).shaded(np.divide(rock, linear(STONE)))
    name = f"Boulder {design.shape + 1}, {'far' if design.coarse else 'near'}"
    return bpy.data.objects.new(name, mesh_from(name, model, Habit.ROCK))
