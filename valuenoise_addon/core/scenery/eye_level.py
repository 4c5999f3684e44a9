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
from ..arrays import Array
from ..raster import blur, highest_near, slope
from ..steps import Steps, part
from .framing import Frames, Framing, Merit, Shot, backdrops, score, unlike
from .nearby import Nearby, WholeLand, nearby, underfoot
from .scatter import KINDS
from .sight import BEARINGS, Topography, geometric, panorama, shaded
from .sunlight import SUN_ANGLES, facing, lit_shares, sun_rise
from .vista import INLAND, places, shortlisted

EYE_HEIGHT = 1.6
FRAMINGS = (Framing(24, 0.44), Framing(28, 0.48), Framing(36, 0.46))

SITES, PLACES = 10, 500  # How many sites get finer land, and how many places are tried for them.
APART = 0.06  # Sites that look one way are at least this share of the land's size apart.
SITE_HEIGHT = 4  # A site is judged from this high, since there may be a knoll on it.
GENTLE = 0.3  # The steepest slope to stand on.
STANDS, STROLL = 64, 45  # How many standing places a site has, within how many metres.
FOREGROUND = 90  # Metres within which single trees and the finer ground count.
GRASS = 0.3  # The height in metres to which grass hides what lies beyond it.
ASHORE = 3  # The least metres to the water.
ELBOW_ROOM = 2.5  # The least metres to any crown, shrub or boulder.
SUN_MARGIN = 0.95  # The sun must clear far ridges by a little, since finer land has crags on them.
FINALISTS = 4  # So many of a site's pictures are tried in each light.
LIT_SUBJECT, LIT_FOREGROUND = 5, 7  # The weights of those two in a picture's score.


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
        if len(stands := _stands(land, near, eyes[site], whole.habitat.seed)):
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
    ground, (x, y, _, _, reach, _) = near.ground, near.plants
    wet = highest_near(ground.flooded, False, math.ceil(ASHORE / ground.spacing))
    gaps = np.hypot(x - eyes[:, :1], y - eyes[:, 1:2]) - reach
    room: Array = gaps.min(axis=1, initial=np.inf) > ELBOW_ROOM
    return room & ~wet.take(ground.index(eyes[:, 0], eyes[:, 1]))


def _sites(land: Topography, seed: int) -> Array:
    """Dry places, the gentlest and most open first. Half of them are by the water, if any are."""
    x, y = places(land, seed, 60 * PLACES)
    index = land.index(x, y)
    steep = np.maximum(slope(land.surface, False).take(index) / land.spacing - GENTLE, 0)
    unfit = steep + (blur(land.canopy, False) > 0.7 * land.canopy.max()).take(index)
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


def _stands(land: Topography, near: Nearby, site: Array, seed: int) -> Array:
    """Eyes about a site that have room, on the gentlest ground."""
    ground = near.ground
    offsets = np.stack(places(ground, seed, 6 * STANDS), axis=-1)
    eyes = site[:2] + offsets * (STROLL / abs(offsets).max())
    eyes = eyes[has_room(near, eyes) & (abs(eyes) < INLAND * np.array(land.extent)).all(axis=1)]
    eyes = eyes[portable.argsort(np.maximum(_steepness(ground, eyes), GENTLE))[:STANDS]]
    return np.column_stack([eyes, ground.level(*eyes.T) + EYE_HEIGHT])


def _steepness(ground: Topography, eyes: Array) -> Array:
    rises = blur(slope(ground.surface, False), False, 2)
    return rises.take(ground.index(eyes[:, 0], eyes[:, 1])) / ground.spacing


def _tried(land: Topography, near: Nearby, eyes: Array) -> Iterator[tuple[float, Shot]]:
    """A site's best pictures, each in its best light, with their scores."""
    wooded, close = (
        near.wooded(),
        geometric(3, FOREGROUND, 24),
    )
    grassy = replace(near.ground, canopy=GRASS * (1 - near.barren) * ~near.ground.flooded)
    ground, trees = (panorama(each, eyes, close) for each in (grassy, wooded))
    barren = near.barren.take(near.ground.index(ground.x, ground.y))
    far = geometric(1.1 * FOREGROUND, max(land.size, 2 * FOREGROUND), 40)
    around = panorama(land, eyes, far, floor=ground.horizon[-1])
    sunny = _from_either_side(np.maximum(trees.horizon[-1], around.horizon[-1]) < sun_rise())
    scores, footing = [], (-4.0, GENTLE, 2 * GENTLE, _steepness(near.ground, eyes)[:, None])
    for backdrop, appeal in backdrops(land, around, FRAMINGS, ground.horizon[-1]):
        front, woods = (Frames(each, backdrop.framing) for each in (ground, trees))
        merits = [footing, *_ground(front, backdrop, barren), *_trees(front, woods)]
        scores.append(appeal + score(merits + _props(near, eyes, front)))
    best = unlike(np.array(scores) + LIT_FOREGROUND * sunny, eyes, STROLL / 3)
    for index, stand, bearing in itertools.islice(best, FINALISTS):
        eye, framing = eyes[stand], FRAMINGS[index]
        light = LIT_SUBJECT * lit_shares(land, eye, bearing, framing)
        light += LIT_FOREGROUND * _lit_in_front(land, wooded, eye, bearing, framing)
        total = scores[index][stand, round(bearing / math.tau * BEARINGS)] + light.max()
        x, y, z = eye.tolist()
        yield total, Shot((x, y, z), bearing, framing, bearing + SUN_ANGLES[light.argmax()])


def _ground(front: Frames, backdrop: Frames, barren: Array) -> list[Merit]:
    """How well the near ground leads to the backdrop."""
    level, near = front.framing.level, front.land(0, 30)
    edge = front.across(front.top(30))
    return [
        (4.0, 0.08, 0.25, near),  # There is ground at the viewer's feet,
        (-3.0, level - 0.1, level + 0.02, near),  # which doesn't fill the lower half,
        (-5.0, 0.06, 0.25, front.shown(barren)),  # is mostly grown over,
        (-2.0, 0.08, 0.2, edge.std(axis=0)),  # doesn't lean steeply,
        (-4.0, level - 0.03, level + 0.1, front.across(front.top(), 0.6).mean(axis=0)),  # or rise.
        (1.0, 0, 0.06, front.land(30) + backdrop.land(0, 400)),  # There is a middle ground.
        (5.0, 0, 0.12, front.across(front.water + backdrop.water, 0.7).mean(axis=0)),
    ]


def _trees(front: Frames, trees: Frames) -> list[Merit]:
    """How well the near trees frame the picture."""
    level = front.framing.level
    hidden = trees.top() - np.maximum(front.top(), level - 0.1)
    tall = front.across(trees.top(60) > level + 0.25)
    left, right = (half.mean(axis=0) for half in np.array_split(tall[1:-1], 2))
    return [
        (-5.0, 0.12, 0.4, front.across(hidden, 0.45).max(axis=0)),  # No tree hides the subject,
        (3.0, 0.05, 0.25, np.maximum(left, right)),  # but one stands at a side,
        (1.0, 0, 0.15, np.minimum(left, right)),  # or at both,
        (-4.0, 0.28, 0.5, tall.mean(axis=0)),  # and most of the picture is open.
        (-3.0, level, level + 0.3, front.across(trees.top(10)).max(axis=0)),
    ]


def _props(near: Nearby, eyes: Array, front: Frames) -> list[Merit]:
    """Boulders and shrubs give the foreground its scale, unless they hide the view."""
    x, y, z, height, reach, _ = near.plants[:, near.plants[5] >= KINDS.index("shrub")]
    east, north = x - eyes[:, :1], y - eyes[:, 1:2]
    eye, prop = np.nonzero(np.hypot(east, north) < STROLL)
    away, top = np.hypot(east, north)[eye, prop], (z + height)[prop] - eyes[eye, 2]
    ray = np.rint(portable.arctan2(east[eye, prop], north[eye, prop]) * (BEARINGS / math.tau))
    at = (eye, ray.astype(np.intp) % BEARINGS)
    widths, tops = np.zeros((2, len(eyes), BEARINGS))
    np.maximum.at(widths, at, reach[prop] / away * (front.framing.height(top / away) > 0.1))
    np.maximum.at(tops, at, front.framing.height(top / away))
    level = front.framing.level
    return [
        (1.5, 0.02, 0.08, front.across(widths, 0.85).max(axis=0)),
        (-3.0, 0.3, 0.7, front.across(widths).sum(axis=0)),
        (-4.0, 0.11, 0.22, front.across(widths, 1.2).max(axis=0)),
        (-3.0, level - 0.07, level + 0.1, front.across(tops, 0.6).max(axis=0)),
    ]


def _lit_in_front(
    land: Topography, wooded: Topography, eye: Array, bearing: float, framing: Framing
) -> Array:
    """For each of `SUN_ANGLES`, the share of the ground just ahead that the sun reaches."""
    turns = bearing + np.linspace(-1, 1, 7)[:, None] * framing.half_angle
    away = geometric(4, 30, 6)
    x, y = (
        eye[0] + (portable.sin(turns) * away).ravel(),
        eye[1] + (portable.cos(turns) * away).ravel(),
    )
    spots, rise = np.stack([x, y, wooded.level(x, y) + 0.3]), sun_rise()
    close, far = np.linspace(2, FOREGROUND, 40), geometric(FOREGROUND, land.size / 2, 200)
    lit = (
        facing(wooded, x, y, sun, 3)
        * ~(
            shaded(wooded, spots, sun, rise, close)
            | shaded(land, spots, sun, SUN_MARGIN * rise, far)
        )
        for sun in (bearing + angle for angle in SUN_ANGLES)
    )
    return np.array([portable.mean(each) for each in lit])
