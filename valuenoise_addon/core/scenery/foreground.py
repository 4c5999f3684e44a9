"""How well the ground, the trees and the stones near an eye make a picture's foreground."""

import itertools
import math

import numpy as np

from .. import portable
from ..arrays import Array, smoothstep
from .framing import SENSOR, Frames, Framing, Merit, across, score
from .nearby import Nearby
from .scatter import KINDS
from .sight import BEARINGS, Panorama, Topography, geometric, shaded
from .silhouettes import Silhouettes
from .sunlight import SUN_ANGLES, facing, sun_rise

FOREGROUND = 90  # Metres within which single trees and the finer ground count.
WINGS = (9, 34)  # The metres between which a tree frames the picture. Nearer, it is a thicket.
IN_REACH = (4.5, 15)  # Likewise for a stone to give it scale.
SHADING = 60  # Metres within which a tree may shade the ground ahead.
MIDDLE = 0.48  # The share of the frame's width that no tree may hide.
SUN_MARGIN = 0.95  # The sun must clear far ridges by a little, since finer land has crags on them.

HIGH_ROWS = np.linspace(-0.1, 0.4, 6)
LOW_ROWS = np.linspace(-0.4, 0.05, 16)
"""The tangents of the angles at which trees, and stones and shrubs, are looked for."""


def ground_merits(front: Frames, backdrop: Frames, barren: Array) -> list[Merit]:
    """How well the near ground leads to the backdrop."""
    level, near = front.framing.level, front.land(0, 30)
    edge = front.across(front.top(30))
    skyline = backdrop.across(backdrop.top(), MIDDLE).mean(axis=0)
    return [
        (8.0, 0.02, 0.3, near),  # There is ground at the viewer's feet,
        (3.0, 0, 0.12, edge.min(axis=0)),  # all across the frame,
        (-3.0, level - 0.08, level + 0.02, near),  # which doesn't fill the lower half,
        (-6.0, 0.08, 0.25, front.shown(barren)),  # is mostly grown over,
        (-7.0, 0.06, 0.2, edge.std(axis=0)),  # doesn't lean steeply,
        (-4.0, level - 0.03, level + 0.1, front.across(front.top(), 0.6).mean(axis=0)),  # or rise.
        (1.0, 0, 0.06, front.land(30) + backdrop.land(0, 400)),  # There is a middle ground,
        (7.0, 0, 0.12, front.across(front.water + backdrop.water, 0.6).mean(axis=0)),  # or water,
        (3.0, level + 0.08, level + 0.32, skyline),  # and land stands high behind it.
    ]


def tree_scores(
    plants: Silhouettes, eyes: Array, framings: tuple[Framing, ...], ground: Panorama | None = None
) -> Array:
    """How well trees frame each picture, by framing, eye and bearing."""
    trees, spans = plants.trees(), itertools.pairwise((0, *WINGS, FOREGROUND))
    thicket, near, far = (trees.cover(eyes, HIGH_ROWS, span, ground) for span in spans)
    every, scores = np.maximum(np.maximum(thicket, near), far), []
    for framing in framings:
        shown = framing.height(HIGH_ROWS) < 1.05
        below_top = (HIGH_ROWS > 0.05) & (framing.height(HIGH_ROWS) < 0.9)
        wings = across(near[below_top].mean(axis=0), framing)
        side = len(wings) // 4
        left, right = wings[:side].mean(axis=0), wings[-side:].mean(axis=0)
        overhead = across(near[shown][-1] * near[below_top][0], framing).mean(axis=0)
        hidden = every[shown].mean(axis=0)
        middle = across(np.maximum(thicket, near)[shown].mean(axis=0), framing, MIDDLE - 0.1)
        merits: list[Merit] = [
            (7.0, 0.05, 0.55, np.maximum(left, right)),  # A large tree stands at one side,
            (3.0, 0.02, 0.35, np.minimum(left, right)),  # or at both,
            (1.5, 0, 0.06, overhead),  # and the frame's top cuts it.
            (
                -10.0,
                0.01,
                0.22,
                across(hidden, framing, MIDDLE).mean(axis=0),
            ),  # The middle is clear,
            (-15.0, 0.1, 0.5, (middle[1:] + middle[:-1]).max(axis=0)),  # even of a trunk,
            (-8.0, 0.26, 0.46, across(hidden, framing).mean(axis=0)),  # and most else is open.
            (-4.0, 0, 0.08, across(thicket[shown].mean(axis=0), framing).mean(axis=0)),
        ]
        scores.append(score(merits))
    return np.array(scores)


def prop_scores(
    plants: Silhouettes, eyes: Array, framings: tuple[Framing, ...], ground: Panorama
) -> Array:
    """How well stones and shrubs give each picture scale, by framing, eye and bearing."""
    stones, shrubs = (plants.only(plants.kind == KINDS.index(name)) for name in ("rock", "shrub"))
    spans = itertools.pairwise((0, *IN_REACH, WINGS[1]))
    underfoot, near, far = (stones.cover(eyes, LOW_ROWS, span, ground) for span in spans)
    bushes = shrubs.cover(eyes, LOW_ROWS, (0, WINGS[1]), ground)
    every = np.max([3 * underfoot, near, far, bushes], axis=0)
    scores = []
    for framing in framings:
        rows = (framing.height(LOW_ROWS) > 0.06) * (LOW_ROWS[1] - LOW_ROWS[0])
        rows *= framing.lens / SENSOR[1]
        stone, clutter = (np.einsum("r,reb->eb", rows, each) for each in (near, every))
        in_the_way = every[LOW_ROWS > -0.08].mean(axis=0)
        merits: list[Merit] = [
            (3.0, 0, 0.02, across(stone, framing, 0.85).mean(axis=0)),  # A stone lies in reach,
            (-7.0, 0.035, 0.11, across(clutter, framing).mean(axis=0)),  # with little else,
            (-4.0, 0.04, 0.3, across(in_the_way, framing, MIDDLE).mean(axis=0)),  # below the view.
        ]
        scores.append(score(merits))
    return np.array(scores)


def light_scores(
    land: Topography, near: Nearby, eye: Array, bearing: float, framing: Framing
) -> Array:
    """For each of `SUN_ANGLES`, how well the ground just ahead is lit, from 0 to 1.

    It is best in the sun, with the shadows of trees across a part of it. Trees that stand on
    the sun's side show their shaded side, and make a dark frame.
    """
    turns, away = bearing + np.linspace(-1, 1, 7)[:, None] * framing.half_angle, geometric(4, 22, 7)
    x = eye[0] + (portable.sin(turns) * away).ravel()
    y = eye[1] + (portable.cos(turns) * away).ravel()
    ground, rise = near.ground, sun_rise()
    dry = ~ground.flooded.take(ground.index(x, y))
    spots = np.stack([x, y, ground.level(x, y) + 0.3])
    close, far = geometric(2, FOREGROUND, 16), geometric(FOREGROUND, land.size / 2, 120)
    trees, scores = near.plants.trees().around(eye, SHADING), []
    wings = trees.cover(eye[None], HIGH_ROWS[HIGH_ROWS > 0], WINGS, None).mean(axis=0)
    wings = across(wings, framing)[:, 0, round(bearing / math.tau * BEARINGS)]
    rightwards = portable.mean(wings * np.linspace(-1, 1, len(wings)))
    for angle in SUN_ANGLES:
        sun = bearing + angle
        hidden = shaded(ground, spots, sun, rise, close)
        hidden |= shaded(land, spots[:, ::8], sun, SUN_MARGIN * rise, far).any()
        dappled = trees.shade(spots, sun, rise)
        lit = portable.mean(facing(ground, x, y, sun, 3) * ~(hidden | dappled))
        shadows = smoothstep(0, 0.15, portable.mean(dappled & dry))
        dark_frame = smoothstep(-0.08, 0.03, math.copysign(1, angle) * rightwards)
        scores.append(smoothstep(0.1, 0.7, lit) * (0.6 + 0.2 * shadows + 0.2 * dark_frame))
    return np.array(scores)
