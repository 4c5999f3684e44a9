"""A tree or a shrub at three levels of detail, from the same grower as the forest in Blender."""

from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array
from ...files.glb import Primitive
from ...ground.models import linear
from ...plants.grower import grow, seeded
from ...plants.skin import Skin
from ...plants.species import DEAD_WOOD, FORMS, SPECIES
from ...plants.sprays import merged, slivers, twig_of
from ...plants.traits import Foliage
from ...steps import Steps
from .cards import clump_cards, occluded, on_seats, spray_cards
from .drawing import Facets
from .faces import facing, triangles_of
from .wood import bark_picture, skinned, wood_facets


@dataclass(frozen=True)
class Budget:
    """What a kind of plant may cost."""

    wood: int
    cards: int
    """This and `wood` are the triangles of the nearest level."""
    halvings: int
    """How often the middle level's crown is halved into clumps."""
    pixels: int
    """The side of the middle level's picture. The farthest level has half of it."""


TREE, SHRUB = Budget(1200, 2800, 5, 1024), Budget(400, 900, 3, 512)

NEAR_SIDES, MIDDLE_SIDES, FAR_SIDES = 9, 5, 3
"""Round the trunk."""
MIDDLE_WOOD = 6
"""The middle level has this many times fewer triangles of wood."""
FAR_WOOD = 48
"""The budget of the farthest level, of which its trunk takes a part."""
DRAWN_LEAVES = 40_000
"""The triangles that stand for all of a plant's leaves, when its clumps are drawn."""
DRAWN_SHARE = 0.6
"""The share of them that is kept, since crossed cards show each leaf more than once."""
NEEDLE_WIDTH = 1.5
"""Needles are drawn so much wider, or mipmaps would soon lose them."""

THROUGH_LEAF = np.array([0.72, 0.72, 0.5])
"""The share of the light through a leaf that is added to its colour, as glTF lets none through."""
TURNED = 0.85
"""How far leaves have turned in autumn, on average."""
TILT_SHADE = 0.45
"""How much darker a leaf is drawn if it stands on edge. It gives a flat card some relief."""


def tree_levels(name: str, species: str, form: str, season: str) -> Steps[list[list[Primitive]]]:
    """The parts of each level, from the nearest to the farthest."""
    traits, skeleton, twig = SPECIES[species], grow(species, form), twig_of(species)
    budget, alive = SHRUB if traits.kind == "shrub" else TREE, FORMS[form].alive
    bark, seats = traits.bark if alive else DEAD_WOOD, skeleton.seats
    pieces = max(DRAWN_LEAVES // len(seats.size), 1)
    spray = Facets.joined(wood_facets(twig.wood, bark))
    if alive and not (season == "winter" and traits.foliage.deciduous):
        outline = traits.spray.leaf.outline
        bold = replace(twig.leaves, across=twig.leaves.across * (1 if outline else NEEDLE_WIDTH))
        fine, coarse = (
            _leaf_facets(skin, traits.foliage, season)
            for skin in (
                bold.leaves(outline),
                merged(twig.leaves, pieces).triangles(),
            )
        )
        spray = Facets.joined([spray, fine])
    else:
        twigs = merged(slivers(twig.wood), pieces).triangles().vertices.reshape(-1, 3, 3)
        coarse = Facets(twigs, np.tile(linear(bark.young), (len(twigs), 1)))
    trunk, *limbs = skeleton.wood
    picture = bark_picture(f"{name}_bark", bark, trunk.radii[0, 0])
    near = [
        skinned([trunk, skeleton.roots, *limbs], NEAR_SIDES, budget.wood, bark, picture),
        spray_cards(f"{name}_sprays", spray, seats, budget.cards),
    ]
    yield 0.25
    corners = on_seats(coarse.corners, seats).reshape(-1, 3, 3)
    leaves = occluded(Facets(corners, np.tile(coarse.colors, (len(seats.size), 1))))
    leaves = leaves.only(seeded(name).random(len(corners)) < DRAWN_SHARE)
    crown = Facets.joined([leaves, *wood_facets(limbs, bark)])
    middle = [skinned(skeleton.wood, MIDDLE_SIDES, budget.wood // MIDDLE_WOOD, bark, picture)]
    if traits.crown.rosette:  # its few fronds cost no more than clumps would
        middle.append(near[1])
    else:
        middle.append(clump_cards(f"{name}_clumps", crown, budget.halvings, budget.pixels))
    yield 0.7
    # Drawn on crossed cards, a trunk that leans would show three times.
    far = [
        skinned([trunk], FAR_SIDES, FAR_WOOD, bark, picture),
        clump_cards(f"{name}_far", crown, 0, budget.pixels // 2),
    ]
    return [near, middle, far]


def _leaf_facets(skin: Skin, foliage: Foliage, season: str) -> Facets:
    triangles = triangles_of(skin.faces)
    corners, tone = skin.vertices[triangles], skin.tone[triangles[:, 0]]
    color: Array = linear(foliage.spring if season == "spring" else foliage.summer)
    if season == "autumn" and foliage.deciduous:
        # A leaf's triangles share their tone, so they turn together.
        luck = seeded("autumn").uniform(2 * TURNED - 1, 1, 2**10)[
            (tone * 2**20).astype(int) % 2**10
        ]
        color = color + (linear(foliage.autumn) - color) * luck[:, None]
    lit = 1 + TILT_SHADE * (abs(facing(corners)[:, 2]) - 0.5)
    color = color * (1 + THROUGH_LEAF * foliage.translucency)
    return Facets(corners, color * (2 * tone * lit)[:, None])
