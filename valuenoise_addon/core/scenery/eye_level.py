"""Views from the ground, with something near, something in the middle, and a far backdrop.

The coarse land shows which sites have a good backdrop. On the finer land of each, many standing
places are then tried among its real trees.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .. import portable
from ..arrays import Array, smoothstep
from ..raster import blur, highest_near, slope
from ..steps import Steps, part
from .foreground import FOREGROUND, ground_merits, light_scores, prop_scores, tree_scores
from .framing import Frames, Framing, Merit, Shot, backdrops, score, unlike
from .nearby import Nearby, WholeLand, nearby, underfoot
from .sight import BEARINGS, Topography, geometric, panorama
from .sunlight import SUN_ANGLES, lit_shares, sun_rise
from .vista import INLAND, places, shortlisted

EYE_HEIGHT = 1.6
FRAMINGS = (Framing(24, 0.46), Framing(28, 0.48), Framing(35, 0.47))

SITES, PLACES = 12, 500  # How many sites get finer land, and how many places are tried for them.
APART = 0.06  # Sites that look one way are at least this share of the land's size apart.
SITE_HEIGHT = 4  # A site is judged from this high, since there may be a knoll on it.
GENTLE = 0.3  # The steepest slope to stand on.
DUNE_REACH = 8  # A site on a dune stands above the land within about so many samples.
STROLL = 55  # The metres from a site within which an eye may stand.
FOOTHOLDS = 260  # So many of a site's standing places are judged by their trees,
STANDS = 44  # and so many of those by all else.
GRASS = 0.3  # The height in metres to which grass hides what lies beyond it.
ASHORE = 3  # The least metres to the water.
ELBOW_ROOM = 2  # The least metres to any crown, shrub or boulder.
FINALISTS = 6  # So many of a site's pictures are tried in each light.
LIT_SUBJECT, LIT_FOREGROUND = 6, 10  # The weights of those two in a picture's score.
ENOUGH_LIT = 0.8  # With more of the backdrop in the sun than this, it has no shadows to shape it.
SIDE_LIGHT = 1  # What a picture loses for each radian that the sun stands behind the viewer.


def ground_shots(whole: WholeLand, land: Topography) -> Steps[list[Shot]]:
    """The best view from each of the best sites, best first. Drowned land has none."""
    eyes = _sites(land, whole.habitat.seed)
    if not len(eyes):
        return []
    steps = shortlisted(land, eyes, FRAMINGS, FOREGROUND / 2, _site_merits)
    eyes, scores = yield from part(steps, 0, 0.2)
    found: list[tuple[float, Shot]] = []
    sites = itertools.islice(unlike(scores, eyes, APART * land.size), SITES)
    for done, (_, site, _) in enumerate(sites):
        span = (0.2 + 0.6 * count / SITES for count in (done, done + 1))
        near = yield from part(nearby(whole, eyes[site], STROLL + FOREGROUND), *span)
        if len(stands := _footholds(whole, land, near, eyes[site])):
            promise = scores[:, site, None] + tree_scores(near.plants, stands, FRAMINGS)
            stands = stands[portable.argsort(-promise.max(axis=(0, 2)))[:STANDS]]
            found.append(max(_tried(land, near, stands), key=lambda pair: pair[0]))
    shots: list[Shot] = []
    for _, shot in sorted(found, key=lambda pair: -pair[0]):
        if not any(shot.is_like(other, 2 * STROLL) for other in shots):
            span = (0.8 + 0.2 * count / SITES for count in (len(shots), len(shots) + 1))
            ground = yield from part(underfoot(whole, np.array(shot.eye)), *span)
            shots.append(replace(shot, eye=(*shot.eye[:2], ground + EYE_HEIGHT)))
    return shots


def has_room(near: Nearby, eyes: Array) -> Array:
    """Whether each eye is over dry ground, and clear of all that grows or lies there."""
    ground = near.ground
    wet = highest_near(ground.flooded, False, math.ceil(ASHORE / ground.spacing))
    room: Array = near.plants.gaps(eyes) > ELBOW_ROOM
    return room & ~wet.take(ground.index(eyes[:, 0], eyes[:, 1]))


def _sites(land: Topography, seed: int) -> Array:
    """Dry places, the gentlest and most open first. Half of them are by the water, if any are."""
    x, y = places(land, seed, 60 * PLACES)
    index = land.index(x, y)
    steep = np.maximum(slope(land.surface, False).take(index) / land.spacing - GENTLE, 0)
    unfit = steep + (blur(land.canopy, False) > 0.7 * land.canopy.max()).take(index)
    if land.slip_faces is not None:  # on the dunes, and not in the troughs between them
        unfit += (land.surface < blur(land.surface, False, DUNE_REACH)).take(index)
    dry = np.flatnonzero(~land.flooded.take(index))
    dry = dry[portable.argsort(unfit[dry])]
    by_water = highest_near(land.flooded, False, math.ceil(STROLL / land.spacing)).take(index)
    shore = dry[by_water[dry] & (unfit[dry] == 0)][: PLACES // 2]
    chosen = np.union1d(shore, dry[: PLACES - len(shore)])
    x, y = x[chosen], y[chosen]
    return np.stack([x, y, land.level(x, y) + SITE_HEIGHT], axis=-1)


def _site_merits(frames: Frames, size: float) -> list[Merit]:
    sunny = frames.around.horizon[-1] < sun_rise()
    return [
        (5.0, 0, 0.07, frames.across(frames.water, 0.6).mean(axis=0)),
        (3.0, 0, 1, _from_either_side(sunny)),
    ]


def _from_either_side(sunny: Array) -> Array:
    """For each bearing, 1 if a sun at any of `SUN_ANGLES` from it would reach the eye."""
    turns = (round(angle / math.tau * sunny.shape[1]) for angle in SUN_ANGLES)
    return np.asarray(np.max([np.roll(sunny, -turn, 1) for turn in turns], axis=0), np.float32)


def _footholds(whole: WholeLand, land: Topography, near: Nearby, site: Array) -> Array:
    """Eyes about a site that have room, on the gentlest ground, and not among Keep Clear's."""
    ground = near.ground
    offsets = np.stack(places(ground, whole.habitat.seed, 3 * FOOTHOLDS), axis=-1)
    eyes = site[:2] + offsets * (STROLL / abs(offsets).max())
    eyes = eyes[has_room(near, eyes) & (abs(eyes) < INLAND * np.array(land.extent)).all(axis=1)]
    eyes = eyes[~whole.is_cleared(*eyes.T)]
    eyes = eyes[portable.argsort(np.maximum(_steepness(ground, eyes), GENTLE))[:FOOTHOLDS]]
    return np.column_stack([eyes, ground.level(*eyes.T) + EYE_HEIGHT])


def _steepness(ground: Topography, eyes: Array) -> Array:
    rises = blur(slope(ground.surface, False), False, 2)
    return rises.take(ground.index(eyes[:, 0], eyes[:, 1])) / ground.spacing


def _tried(land: Topography, near: Nearby, eyes: Array) -> Iterator[tuple[float, Shot]]:
    """A site's best pictures, each in its best light, with their scores."""
    grassy = replace(near.ground, canopy=GRASS * (1 - near.barren) * ~near.ground.flooded)
    ground = panorama(grassy, eyes, geometric(3, FOREGROUND, 24))
    barren = near.barren.take(near.ground.index(ground.x, ground.y))
    far = geometric(1.1 * FOREGROUND, max(land.size, 2 * FOREGROUND), 40)
    around = panorama(land, eyes, far, floor=ground.horizon[-1])
    sunny = _from_either_side(around.horizon[-1] < sun_rise())
    footing = (-4.0, GENTLE, 2 * GENTLE, _steepness(near.ground, eyes)[:, None])
    scores = tree_scores(near.plants, eyes, FRAMINGS, ground)
    scores += prop_scores(near.plants, eyes, FRAMINGS, ground)
    pictures = backdrops(land, around, FRAMINGS, ground.horizon[-1])
    for scored, (backdrop, appeal) in zip(scores, pictures, strict=True):
        front = Frames(ground, backdrop.framing)
        scored += appeal + score([footing, *ground_merits(front, backdrop, barren)])
    best = unlike(scores + LIT_FOREGROUND * sunny, eyes, STROLL / 8)
    for index, stand, bearing in itertools.islice(best, FINALISTS):
        eye, framing = eyes[stand], FRAMINGS[index]
        light = LIT_SUBJECT * smoothstep(0, ENOUGH_LIT, lit_shares(land, eye, bearing, framing))
        light += LIT_FOREGROUND * light_scores(land, near, eye, bearing, framing)
        light -= SIDE_LIGHT * np.abs(SUN_ANGLES)
        total = scores[index, stand, round(bearing / math.tau * BEARINGS)] + light.max()
        x, y, z = eye.tolist()
        yield total, Shot((x, y, z), bearing, framing, bearing + SUN_ANGLES[light.argmax()])
