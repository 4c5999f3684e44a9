"""Views from above the trees or the water: tries many places, and scores the picture from each."""

import itertools
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .. import portable
from ..arrays import Array, blocks
from ..noise import Noise
from ..raster import blur
from ..steps import Steps, finish, part
from .framing import Frames, Framing, Merit, Shot, backdrops, score, unlike
from .nearby import WholeLand, nearby
from .sight import BEARINGS, Topography, geometric, panorama
from .sunlight import SUN_ANGLES, lit_shares

FRAMINGS = (Framing(24, 0.36), Framing(32, 0.36), Framing(45, 0.38), Framing(30, 0.48))

LOW_FRAMINGS = (Framing(30, 0.68), Framing(42, 0.7), Framing(55, 0.7))
OVER_FIELDS, OVER_DUNES = (85, 140), (30, 65)
"""Low land is seen from higher up, with the horizon high in the frame."""

OVER_WATER, OVER_LAND = (7, 24), (28, 60)
"""The eye's heights in metres. On land it clears the trees, and crags too fine for the mesh."""

OFF_A_COAST = (26, 58)
"""Those over the sea by a coast, whose beaches and shallows are only lines from lower down."""

PLACES = 130  # How many places are tried at the water's edge, and as many elsewhere.
INLAND = 0.42  # How far from the middle they may lie, as a share of each side.
SHORE = (0.12, 0.9)  # A place is at the water's edge if such a share of the ground nearby is wet.
AFLOAT = 0.3  # From this share on, an eye over water stands low.
NEAREST, STEPS = 8, 64  # Metres to the first sample along a ray, and their number.
SHORTLIST = 96  # So many eyes get a full panorama, after all have had a rough one.
ROUGH = 2  # A rough one has this many times fewer rays and steps.
APART = 0.14  # Views in one direction are at least this share of the land's size apart.
BERTH, HEADROOM = 8, 2  # The metres that an eye keeps beside trees, or above them.
MOST_VIEWS = 8


def vistas(whole: WholeLand, land: Topography) -> Steps[list[Shot]]:
    """The best views, best first."""
    eyes = _eyes(land, whole.habitat.seed)
    framings = LOW_FRAMINGS if land.is_low else FRAMINGS
    eyes, scores = yield from part(shortlisted(land, eyes, framings, NEAREST, _merits), 0, 0.7)
    shots: list[Shot] = []
    best = itertools.islice(unlike(scores, eyes, APART * land.size), MOST_VIEWS)
    for index, place, bearing in best:
        yield 0.7 + 0.3 * len(shots) / MOST_VIEWS
        x, y, z = eyes[place].tolist()
        z = max(z, above_trees(whole, eyes[place], bearing))
        sun = SUN_ANGLES[lit_shares(land, eyes[place], bearing, framings[index]).argmax()]
        shots.append(Shot((x, y, z), bearing, framings[index], bearing + sun))
    return shots


def shortlisted(
    land: Topography,
    eyes: Array,
    framings: tuple[Framing, ...],
    nearest: float,
    merits: Callable[[Frames, float], list[Merit]],
) -> Steps[tuple[Array, Array]]:
    """The most promising eyes, and their scores by framing, eye and ray."""

    def scored(eyes: Array, framings: tuple[Framing, ...], coarser: int) -> Steps[Array]:
        distance, found = geometric(nearest, max(land.size, 2 * nearest), STEPS // coarser), []
        for batch in blocks(len(eyes), 16 * coarser**2):
            yield batch.start / len(eyes)
            around = panorama(land, eyes[batch], distance, BEARINGS // coarser)
            pictures = backdrops(land, around, framings)
            found.append([far + score(merits(frames, land.size)) for frames, far in pictures])
        return np.concatenate(found, axis=1)

    rough = yield from part(scored(eyes, framings[:2], ROUGH), 0, 0.5)
    eyes = eyes[portable.argsort(-rough.max(axis=(0, 2)))[:SHORTLIST]]
    return eyes, (yield from part(scored(eyes, framings, 1), 0.5, 1))


def places(land: Topography, seed: int, count: int) -> tuple[Array, Array]:
    """The x and the y of places at random, away from the land's edge."""
    draws = Noise("white", seed, 1).grid(np.arange(count), np.arange(2))
    x, y = (2 * draws - 1) * INLAND * np.array(land.extent)[:, None]
    return x, y


def _eyes(land: Topography, seed: int) -> Array:
    """Places near shores and anywhere else, at each of the eye's heights."""
    x, y = places(land, seed, 60 * PLACES)
    index = land.index(x, y)
    water = blur(land.flooded.astype(np.float32), False, len(land.flooded) // 60).take(index)
    shore = np.flatnonzero((water > SHORE[0]) & (water < SHORE[1]))[:PLACES]
    chosen = np.union1d(shore, np.arange(2 * PLACES - len(shore)))
    x, y, afloat = x[chosen], y[chosen], (land.flooded.take(index) & (water > AFLOAT))[chosen]
    over_water = OVER_WATER if land.shore is None else OFF_A_COAST
    over_land = OVER_LAND
    if land.is_low:
        over_water = over_land = OVER_FIELDS if land.slip_faces is None else OVER_DUNES
    heights = (np.where(afloat, *pair) for pair in zip(over_water, over_land, strict=True))
    return np.concatenate([np.stack([x, y, land.level(x, y) + up], axis=-1) for up in heights])


def _merits(frames: Frames, size: float) -> list[Merit]:
    near = frames.land(0, 0.04 * size)
    return [
        (2.5, 0, 0.25, frames.across(frames.water, 0.5).mean(axis=0)),
        (0.7, 0, 0.05, near),  # There is some foreground,
        (-2.0, 0.12, 0.45, near),  # but not much,
        (-4.0, 0, 0.1, frames.land(0, 35)),  # and none so near that it needs ground cover.
    ]


def above_trees(whole: WholeLand, eye: Array, bearing: float) -> float:
    """The least height in metres from which no single tree stands in the way."""
    reach = 4 * whole.habitat.tree_height
    plants = finish(nearby(replace(whole, finer=None), eye, reach, low=False)).plants
    east, north = plants.x - eye[0], plants.y - eye[1]
    ahead = east * math.sin(bearing) + north * math.cos(bearing)
    aside = abs(east * math.cos(bearing) - north * math.sin(bearing))
    in_way = (ahead > -BERTH) & (ahead < reach) & (aside < BERTH + 0.35 * ahead)
    return float((plants.z + plants.height)[in_way].max(initial=-math.inf)) + HEADROOM
