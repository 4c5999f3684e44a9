"""What grows in the cells of a layer. The forest and the search for a view both ask here."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, smoothstep
from ..plants.stands import Places, species_and_forms, turns
from ..terrain.cover import forest
from ..terrain.cover.forest import Habitat, Spot
from .ground import HEIGHTS, Ground, GroundPoints
from .infill import INFILL, SHORE_WIDTH, STONES, Infill
from .scatter import (
    BOULDERS,
    HEDGES,
    KINDS,
    LAYERS,
    TREES,
    Draw,
    PlantLayer,
    Plants,
    dice_of,
    places,
    spot_at,
)
from .silhouettes import STONE_RADIUS

SHOWN_LAYERS = (*LAYERS, *INFILL, HEDGES)

DENSITY = "density"
"""The ground's field for the artist's brush: -1 clears, 0 changes nothing, and 1 plants trees."""

BANK_WIDTH = 14
"""How far from water, in metres, a tree counts as standing on its bank."""

EDGE = (0.04, 0.17)
"""The favour at which the edge of a wood starts, and at which it is passed."""

SHORE_WET = (0.2, 1)
"""Between these, the terrain's own `wet` is too coarse to tell a shore or an islet from water."""

PAVED = 0.3
"""Nothing stands on finer ground that is more paved than this, and no stone reaches onto it."""

_SIDES = np.array([[1, -1, 0, 0], [0, 0, 1, -1]])

FineGround = Callable[[Array, Array], Callable[[str], Array]]
"""Finds some places on the finest ground that there is, and gives a way to read its fields."""


@dataclass(frozen=True, eq=False)
class Sprouts:
    """One value in each array for a plant, in the terrain's own space."""

    cell: Array
    """An index into the cells that were asked about."""
    position: Array
    kind: Array
    height: Array
    turn: Array
    shape: Array
    species: Array
    form: Array
    altitude: Array
    shelter: Array


def shown_layers(habitat: Habitat) -> tuple[PlantLayer, ...]:
    """The first so many of `SHOWN_LAYERS`: all of them on farmland."""
    return SHOWN_LAYERS if habitat.farmed else SHOWN_LAYERS[:-1]


def sprouts(
    layer: PlantLayer,
    habitat: Habitat,
    biome: str,
    under: GroundPoints,
    fine: FineGround,
    columns: Array,
    rows: Array,
) -> Sprouts:
    """The plants in some cells, whose places have been found on the terrain's own grid."""
    coarse, (x, y) = under.ground, places(layer, habitat, columns, rows)
    masks = _masks(habitat, under)
    if layer is not BOULDERS:
        shore = np.flatnonzero((masks["wet"] >= SHORE_WET[0]) & (masks["wet"] < SHORE_WET[1]))
        masks["wet"][shore] = fine(x[shore], y[shore])("wet")
    spot = spot_at(habitat, np.divide(coarse.extent, habitat.size), x, y, masks)
    brush = under.read(DENSITY)
    chance = layer.chance(spot, habitat) * np.minimum(brush + 1, 1)
    if layer is TREES:
        chance = np.maximum(chance, brush * forest.plantable(spot, habitat))
    roll = dice_of(layer, habitat, columns, rows)(Draw.CHANCE)
    if isinstance(layer, Infill):
        chance = chance * layer.clumping(habitat, x, y)
        by_water = _wetness(coarse, x, y, roll < chance, SHORE_WIDTH * habitat.metre)
        chance *= np.maximum(by_water, layer.inland)
    grows = np.flatnonzero(roll < chance)
    # Only the close-up shows narrow rivers, trails and small cliffs.
    read = fine(x[grows], y[grows])
    fits = (read("paved") < PAVED) & (read("slope") < forest.STEEPEST[0])
    fits &= read("wet") < (0.5 if layer is BOULDERS else 0.4)
    if layer in (BOULDERS, STONES) and coarse.values("paved") is not None:
        dice = dice_of(layer, habitat, columns[grows], rows[grows])
        reach = layer.form(spot.at(grows), habitat, dice)[1] * habitat.metre * STONE_RADIUS
        for east, north in _SIDES.T:
            fits &= fine(x[grows] + east * reach, y[grows] + north * reach)("paved") < PAVED
    grows, z = grows[fits], read(HEIGHTS)[fits]
    x, y, spot = x[grows], y[grows], spot.at(grows)
    dice = dice_of(layer, habitat, columns[grows], rows[grows])
    kind, metres = layer.form(spot, habitat, dice)
    kind, shape = np.broadcast_to(kind, z.shape), dice(Draw.SHAPE)
    site = _site(habitat, coarse, spot, kind, x, y, metres, shape)
    species, form = species_and_forms(site, biome, habitat.seed)
    return Sprouts(
        grows,
        np.column_stack([x, y, z]),
        kind,
        metres * habitat.metre,
        turns(species, dice(Draw.TURN)),
        shape,
        species,
        form,
        site.altitude,
        site.shelter,
    )


def species_of(
    plants: Plants, habitat: Habitat, biome: str, ground: Ground, sides: Array
) -> tuple[Array, Array]:
    """The species and forms that `sprouts` gives plants which `scatter` has listed.

    The land's `sides` are shares of its Size, and the `ground` may be only a part of it.
    """
    x, y, metres = plants.x, plants.y, plants.height / habitat.metre
    spot = spot_at(habitat, sides, x, y, _masks(habitat, ground.at(x, y)))
    site = _site(habitat, ground, spot, plants.kind, x, y, metres, plants.shape)
    return species_and_forms(site, biome, habitat.seed)


def _site(
    habitat: Habitat,
    ground: Ground,
    spot: Spot,
    kind: Array,
    x: Array,
    y: Array,
    metres: Array,
    shape: Array,
) -> Places:
    """All that decides the species of some plants."""
    altitude = forest.altitude(spot, habitat)
    banks = _wetness(ground, x, y, kind < KINDS.index("shrub"), BANK_WIDTH * habitat.metre)
    # A shore is an edge of the wood too, where trees keep their lower limbs.
    shelter = smoothstep(*EDGE, forest.favour(spot, habitat)) * (1 - banks)
    shelter *= min(habitat.closure / 0.85, 1)
    east, north = x / habitat.metre, y / habitat.metre
    return Places(kind, east, north, metres, altitude, spot.slope, banks, shelter, shape)


def _wetness(ground: Ground, x: Array, y: Array, asked: Array, width: float) -> Array:
    """For the places that are `asked`, 1 where water or sand lies so far to any side, or else 0."""
    east, north = _SIDES[..., None] * width
    around = ground.at((x[asked] + east).ravel(), (y[asked] + north).ravel())
    wet = np.maximum(around.read("wet"), around.read("sand") / 2)
    wetness = np.zeros(len(x))
    wetness[asked] = smoothstep(0.2, 0.5, wet.reshape(4, -1).max(axis=0))
    return wetness


def _masks(habitat: Habitat, under: GroundPoints) -> dict[str, Array]:
    """What decides where plants grow."""
    masks = {name: under.read(name) for name in ("slope", "wet", "paved", *forest.BARE_COVERS)}
    return masks | {"height": np.clip(under.read(HEIGHTS) / max(habitat.height, 1e-30), 0, 1)}
