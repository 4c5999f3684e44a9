"""Levels of detail. Each has the leaf area of the finest, in fewer and larger pieces."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..arrays import Array
from .grower import Seats, grow, height_of, seeded
from .skin import Cards, Skin, tubes
from .species import FORMS, SPECIES
from .sprays import merged, slivers, twig_of
from .stems import UP, Stems, cross, norm, unit


@dataclass(frozen=True)
class PlantDetail:
    """One level of detail."""

    reach: tuple[float, float]
    """How far away it is used: so many metres, and so many of the plant's own heights."""
    sides: int
    """Round the trunk. Thinner wood has fewer."""
    thinnest: float
    """The least radius of a limb that is drawn, as a share of the plant's height."""
    brightness: float
    """That of its leaves, which makes up for small pieces trapping more light than large ones."""
    spray_cards: int = 0
    """The cards that stand for a spray, or 0 for its real leaves."""
    crown_cards: int = 0
    """The cards that stand for all of the sprays together, or 0 to repeat a spray."""


LEVELS = {
    "close": PlantDetail((8, 0.7), 14, 0, 1.16),
    "near": PlantDetail((20, 3.4), 7, 0.0007, 1.02, spray_cards=44),
    "middle": PlantDetail((30, 14), 5, 0.0016, 0.99, spray_cards=8),
    "far": PlantDetail((30, 55), 3, 0.005, 0.87, crown_cards=600),
    "horizon": PlantDetail((np.inf, 0), 3, np.inf, 0.82, crown_cards=100),
}

BARE_SLENDEREST = 60
"""The most times that a card which stands for bare twigs is longer than it is wide."""
OUTWARD = 0.25
"""How far a crown's cards are turned to face out of it, as the leaves that show there do."""
NEEDLE_TRAPPING = 1.5
"""The power of a level's brightness that needles take."""
TIERS = 12
"""The heights at which a crown's width is measured."""
RIM = 1.2
"""A crown's radius there, beside a mean of its sprays' distances that favours the furthest."""


@dataclass(frozen=True, eq=False)
class PlantMesh:
    """Wood and leaves, and perhaps the seats on which a spray is to be repeated."""

    wood: Skin
    leaves: Skin
    seats: Seats | None = None


def spray_mesh(species: str, level: str, bare: bool = False) -> PlantMesh:
    """The spray that is repeated on the seats of a level."""
    twig, count, nothing = twig_of(species), LEVELS[level].spray_cards, Skin.joined([])
    if not count:
        wood = Skin.joined(tubes(stems, 3, matures=1) for stems in twig.wood)
        outline = SPECIES[species].spray.leaf.outline
        return PlantMesh(
            wood, nothing if bare else _lit(twig.leaves, species, level).leaves(outline)
        )
    if bare:
        return PlantMesh(
            merged(slivers(twig.wood), count // 2, BARE_SLENDEREST).triangles(), nothing
        )
    return PlantMesh(nothing, merged(_lit(twig.leaves, species, level), count).triangles())


@lru_cache(maxsize=160)  # a forest's worth, which a change of season asks for again
def plant_mesh(species: str, form: str, level: str, bare: bool = False, seed: int = 0) -> PlantMesh:
    """A plant at a level of detail. With `bare`, or if it is dead, it has no leaves."""
    skeleton, detail = grow(species, form, seed), LEVELS[level]
    wood = _wood(species, form, level, seed)
    if not detail.crown_cards:
        return PlantMesh(wood, Skin.joined([]), skeleton.seats)
    twig = twig_of(species)
    if bare or not FORMS[form].alive:
        twigs = _on_seats(slivers(twig.wood), skeleton.seats, detail.crown_cards // 2)
        return PlantMesh(Skin.joined([wood, twigs.triangles()]), Skin.joined([]))
    # A palm has so few sprays that the level before has fewer cards than a crown may.
    count = min(detail.crown_cards, (LEVELS["middle"].spray_cards - 1) * len(skeleton.seats.size))
    cards = _on_seats(_lit(twig.leaves, species, level), skeleton.seats, count)
    leaves = _facing_out(cards).triangles()
    is_open = SPECIES[species].crown.rosette  # its fronds are its outline
    return PlantMesh(wood, leaves if is_open else _trimmed(leaves, skeleton.seats, species))


def _lit(leaves: Cards, species: str, level: str) -> Cards:
    trapping = 1 if SPECIES[species].spray.leaf.outline else NEEDLE_TRAPPING
    return replace(leaves, tone=leaves.tone * math.pow(LEVELS[level].brightness, trapping))


@lru_cache(maxsize=160)  # a bare tree has the wood of one in leaf
def _wood(species: str, form: str, level: str, seed: int) -> Skin:
    skeleton, detail = grow(species, form, seed), LEVELS[level]
    thinnest, matures = detail.thinnest * height_of(species, form), SPECIES[species].bark.matures
    trunk, skins = skeleton.wood[0], []
    for whole in (*skeleton.wood, skeleton.roots):
        stems = whole if whole is trunk else whole.only(whole.radii[:, 0] > thinnest)
        if len(stems.paths):
            stout = math.pow(np.median(stems.radii[:, 0]) / trunk.radii[0, 0], 0.6)
            points = stems.paths.shape[1]
            kept = np.linspace(0, points - 1, min(points, detail.sides * 5 // 4 + 1)).astype(int)
            coarse = Stems(stems.paths[:, kept], stems.radii[:, kept])
            sides = max(round(detail.sides * stout), 3)
            skins.append(tubes(coarse, sides, 1e-6 if whole is skeleton.roots else matures))
    return Skin.joined(skins)


def _on_seats(cards: Cards, seats: Seats, count: int) -> Cards:
    """About `count` cards that stand for these on every seat."""
    few = merged(cards, -(-count // len(seats.size)), BARE_SLENDEREST)
    axes = np.stack(seats.axes(), axis=1) * seats.size[:, None, None]

    def turned(vectors: Array) -> Array:
        every: Array = np.einsum("ci,sij->scj", vectors, axes).reshape(-1, 3)
        return every

    centre = np.repeat(seats.place, len(few.tone), axis=0) + turned(few.centre)
    tone = seeded("tones").choice(cards.tone, len(centre))
    return merged(Cards(centre, turned(few.along), turned(few.across), tone), count)


def _facing_out(cards: Cards) -> Cards:
    heart = np.average(cards.centre, axis=0, weights=cards.areas)
    out = unit((cards.centre - heart) * (1, 1, 0.5))
    normal = unit(cross(cards.along, cards.across))
    normal *= np.where(np.einsum("ij,ij->i", normal, out + UP * 0.5) < 0, -1, 1)[:, None]
    normal = unit(normal + (out + UP * 0.3) * OUTWARD)
    across = unit(cross(normal, cards.along))
    along = cross(across, normal) * norm(cards.along)[:, None]
    return Cards(cards.centre, along, across * norm(cards.across)[:, None], cards.tone)


def _trimmed(leaves: Skin, seats: Seats, species: str) -> Skin:
    """Large cards with their corners drawn in to the crown's outline."""
    tips = seats.place + seats.axes()[0] * seats.size[:, None] * SPECIES[species].spray.length
    x, y, z = np.concatenate([seats.place, tips]).T
    levels = np.linspace(z.min(), z.max(), TIERS)
    tier = np.rint((z - levels[0]) / (levels[1] - levels[0])).astype(int)
    counts = np.bincount(tier, minlength=TIERS)
    held = counts > 0

    def by_level(values: Array, at: Array) -> Array:
        means = np.bincount(tier, values, TIERS)[held] / counts[held]
        smooth: Array = np.interp(at, levels[held], means)
        return smooth

    spread = (x - by_level(x, z)) ** 2 + (y - by_level(y, z)) ** 2
    level = np.clip(leaves.vertices[:, 2], levels[0], levels[-1])
    axis = np.stack([by_level(x, level), by_level(y, level), level], axis=-1)
    out = (leaves.vertices - axis) * (1, 1, 0)
    radius = RIM * np.sqrt(np.sqrt(by_level(spread**2, level)))
    vertices = axis + out * (radius / np.maximum(norm(out), radius + 1e-9))[:, None]
    return Skin(vertices, leaves.faces, leaves.tone)
