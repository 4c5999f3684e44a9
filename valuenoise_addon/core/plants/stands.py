"""Which species and form grows at a place: each has its niche, and keeps to its own stands."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, smoothstep
from ..noise import Noise
from ..noise.lattice import SEED
from .species import FORMS, SPECIES

_MOOR_SHRUBS = {"gorse": 1, "dwarf_pine": 0.15}
_HILL_SHRUBS = {"hazel": 1, "dwarf_pine": 0.9}
_DRY_TREES = {"juniper": 1, "acacia": 0.5}

COMMUNITIES: dict[str, tuple[dict[str, float], ...]] = {
    "mountain": (
        {"spruce": 1, "larch": 0.3, "pine": 0.12},
        {"birch": 1, "beech": 1, "willow": 0.02},
        _HILL_SHRUBS,
    ),
    "temperate": (
        {"pine": 1, "spruce": 0.7},
        {"oak": 1, "beech": 0.8, "birch": 0.3, "willow": 0.3},
        {"hazel": 1, "gorse": 0.3},
    ),
    "boreal": ({"spruce": 1, "pine": 0.6}, {"birch": 1}, _HILL_SHRUBS),
    "moor": ({"pine": 1, "larch": 0.2}, {"birch": 1, "oak": 0.5, "willow": 0.02}, _MOOR_SHRUBS),
    "desert": ({"juniper": 1}, _DRY_TREES, {"sagebrush": 1}),
    "sand": ({"juniper": 1}, {"acacia": 1}, {"sagebrush": 1}),
    "barren": ({"pine": 1}, {"birch": 1}, {"gorse": 1}),
    "tropical": (
        {"fig": 1},
        {"fig": 1, "kapok": 0.45, "palm": 1},
        {"dwarf_palm": 1, "sea_grape": 1},
    ),
    "coast": ({"hawthorn": 1}, {"hawthorn": 1}, {"gorse": 1, "blackthorn": 0.8}),
    "dunes": ({"juniper": 1}, {"acacia": 1}, {"sagebrush": 1}),
    "farmland": (
        {"pine": 1},
        {"oak": 1, "beech": 0.4, "birch": 0.1, "willow": 0.3},
        {"hazel": 1},
    ),
}
"""How common each species is in a biome, in the places of conifers, broadleaf trees and shrubs."""

STAND_WIDTH = 130
STAND_CONTRAST = 0.04
"""How common a species is outside its stands, beside inside them. At 1 all are evenly mixed."""
SHORE = (0.012, 0.04)
"""The altitudes between which the shore gives way to the land behind it."""
SWEPT_TURN = 0.9
"""The radians over which the directions of wind-swept plants spread."""
YOUNG_BELOW = 0.4
"""The share of its species' height below which a tree is young."""
DEAD_SHARE = (0.015, 0.06)
"""Low down, and at the tree line."""
OLD_SHARE = (0.4, 0.02)
"""In the open, and inside a wood."""


@dataclass(frozen=True, eq=False)
class Places:
    """What is known of some plants and their ground, with one entry in each array for a plant."""

    kind: Array
    """0 for a conifer, 1 for a broadleaf tree and 2 for a shrub. Any other has no species."""
    x: Array
    y: Array
    height: Array
    altitude: Array
    """0 by the sea, and 1 at the tree line."""
    slope: Array
    """As a sine."""
    wetness: Array
    """0 on dry ground, and 1 on a bank."""
    shelter: Array
    """0 in the open or at the edge of a wood, and 1 deep inside it."""
    chance: Array
    """A random number from 0 to 1."""


def species_and_forms(places: Places, biome: str, seed: int) -> tuple[Array, Array]:
    """Each plant's index into `SPECIES`, or −1, and its index into `FORMS`.

    A plant's own entries decide, so it is the same whichever others are asked about with it.
    """
    species = np.full(len(places.kind), -1)
    for kind, community in enumerate(COMMUNITIES[biome]):
        chosen = np.flatnonzero(places.kind == kind)
        if not len(chosen):
            continue
        own = Places(**{name: values[chosen] for name, values in vars(places).items()})
        weights = [share * _vigour(name, own, seed) for name, share in community.items()]
        bounds = np.cumsum(weights, axis=0)
        picks = (bounds[:-1] < own.chance * bounds[-1]).sum(axis=0)
        species[chosen] = np.array([list(SPECIES).index(name) for name in community])[picks]
    return species, _forms(places, species)


def turns(species: Array, chance: Array) -> Array:
    """Each plant's angle about z, from a random number. Swept ones all lean nearly one way."""
    swept = np.array([*(each.swept > 0 for each in SPECIES.values()), False])[species]
    return np.where(swept, (chance - 0.5) * SWEPT_TURN, chance * math.tau)


def _vigour(name: str, places: Places, seed: int) -> Array:
    """How well a species does at each place."""
    niche, number = SPECIES[name].niche, list(SPECIES).index(name)
    stands = Noise("value", (seed + 7919 * (number + 1)) % SEED.high, 1 / STAND_WIDTH)
    patch = stands.sample(np.stack([places.x, places.y], axis=-1))
    vigour: Array = STAND_CONTRAST + smoothstep(0.4, 0.75, patch)
    for (at_0, at_1), measure in (
        (niche.altitude, places.altitude),
        (niche.slope, places.slope / 0.7),
        (niche.wetness, places.wetness),
        (niche.shelter, places.shelter),
        (niche.shore, 1 - (places.altitude - SHORE[0]) / (SHORE[1] - SHORE[0])),
    ):
        vigour = vigour * (at_0 + (at_1 - at_0) * smoothstep(0, 1, measure))
    return vigour


def _forms(places: Places, species: Array) -> Array:
    mature = np.array([each.height for each in SPECIES.values()])[species]
    is_tree = places.kind < 2
    # The chance's later digits are as good as new random numbers.
    luck, age, crowding = (places.chance * digits % 1 for digits in (61, 61**2, 251))
    cases = {
        "young": is_tree & (places.height < mature * YOUNG_BELOW),
        "dead": luck < np.interp(places.altitude, (0.5, 1), DEAD_SHARE),
        "old": age < np.interp(places.shelter, (0, 1), OLD_SHARE) * places.height / mature,
        "crowded": is_tree & (crowding < places.shelter * 1.1),
    }
    indices = [list(FORMS).index(name) for name in cases]
    return np.select(list(cases.values()), indices, list(FORMS).index("mature"))
