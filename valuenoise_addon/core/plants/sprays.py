"""A species' leafy twig, and the merging of many small cards into a few of the same area."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .. import portable
from ..arrays import Array
from .grower import seeded
from .skin import Cards, filled
from .species import SPECIES
from .stems import UP, Stems, buds, cross, level_side, norm, shoots, tapered, unit

TWIG_RADIUS = 0.0055
"""At a spray's base, as a share of its length."""
TWIG_CROOK = 0.035
LEAF_TILT = 0.55
"""How far leaves are turned from facing the sky."""
TONE_RANGE = 0.11
"""How much paler young leaves, at the tips, are than old ones."""
SLIVER_WIDTH = 10
"""That of a triangle which stands for a round twig, in the twig's radii."""
SLENDEREST = 7
"""The most times that a card which stands for leaves is longer than it is wide."""


@dataclass(frozen=True, eq=False)
class Twig:
    """A spray that has been grown, along x from the origin."""

    wood: tuple[Stems, ...]
    leaves: Cards


@cache
def twig_of(species: str) -> Twig:
    """The spray of a species."""
    spray, random = SPECIES[species].spray, seeded(species)
    t = np.linspace(0, 1, 5)
    path = (
        np.stack([t, portable.sin(t * 5) * TWIG_CROOK, -spray.droop * t**2], axis=-1) * spray.length
    )
    wood = [Stems(path[None], tapered(np.array([TWIG_RADIUS * spray.length]), len(t)))]
    for rule, points in zip(spray.shoots, (4, 2), strict=False):
        wood.append(shoots(random, wood[-1], rule, points, TWIG_CROOK))

    leaf, found = spray.leaf, [buds(random, stems, spray.leaf.seat) for stems in wood]
    place = np.concatenate([each.place for each in found])
    share = np.concatenate([each.share for each in found])
    heading = unit(np.concatenate([each.heading for each in found]) - UP * leaf.seat.droop)
    size = random.uniform(0.75, 1.2, (len(place), 1))
    tilt = random.normal(0, LEAF_TILT if leaf.outline else 3, place.shape)
    along = heading * size * leaf.length * (1 - leaf.taper * (1.6 * share[:, None] - 0.6) ** 2)
    across = unit(cross(UP + tilt, heading)) * size * leaf.width * 2 * filled(leaf.outline)
    outer = norm(place) / norm(place).max()
    youth = share**2 + outer + random.random(len(place))
    tone = 0.5 + TONE_RANGE * (youth - portable.mean(youth))
    # Neighbours in this order are merged from afar, so each side of a frond keeps to itself.
    order = portable.argsort(np.sign(heading[:, 1]) * (leaf.seat.flat == 1))
    fields = place + along / 3, along, across, tone
    return Twig(tuple(wood), Cards(*(values[order] for values in fields)))


def slivers(wood: tuple[Stems, ...]) -> Cards:
    """A card for each stem."""
    ends = np.concatenate([stems.paths[:, [0, -1]] for stems in wood])
    radius = np.concatenate([stems.radii.mean(axis=1) for stems in wood])
    along = ends[:, 1] - ends[:, 0]
    side = level_side(along)
    across = np.where((np.arange(len(side)) % 2)[:, None], side, cross(unit(along), side))
    width = radius[:, None] * SLIVER_WIDTH
    return Cards(ends[:, 0] + along / 3, along, across * width, np.ones(len(along)))


def merged(cards: Cards, count: int, slenderest: float = SLENDEREST) -> Cards:
    """At most `count` cards of the same whole area. Each stands for a run of neighbours."""
    if len(cards.centre) <= count:
        return cards
    starts = np.arange(count) * len(cards.centre) // count
    sizes = np.diff(starts, append=len(cards.centre))
    middle = starts + sizes // 2
    area = np.add.reduceat(cards.areas, starts)

    def mean(values: Array) -> Array:
        means: Array = (np.add.reduceat(values, starts).T / sizes).T
        return means

    # Needles lie all round their shoot, so their mean heading is the shoot's.
    heading = unit(mean(cards.along) + 0.2 * cards.along[middle])
    offsets = cards.centre - np.repeat(mean(cards.centre), sizes, axis=0)
    spread = mean(np.einsum("ij,ij->i", offsets, np.repeat(heading, sizes, axis=0)) ** 2)
    length = np.sqrt(12 * spread) + mean(norm(cards.along))
    length = np.clip(length, np.sqrt(2 * area), np.sqrt(2 * area * slenderest))
    across = unit(cross(cross(heading, cards.across[middle]), heading))
    across *= (2 * area / length)[:, None]
    tone = cards.tone[middle] + portable.mean(cards.tone) - portable.mean(cards.tone[middle])
    return Cards(cards.centre[middle], heading * length[:, None], across, tone.clip(0, 1))
