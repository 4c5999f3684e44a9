"""The side from which the sun lights a picture best."""

import math

import numpy as np

from .. import portable
from ..arrays import Array
from .framing import Framing
from .sight import BEARINGS, Topography, geometric, panorama, shaded
from .sky import Sky, sun_elevation

SUN_ANGLES = tuple(math.radians(side * angle) for angle in (90, 102, 115) for side in (-1, 1))
"""Where the sun may stand, from straight ahead. From the side, it shows the land's relief."""

WELL_LIT = 0.4
"""Ground counts as fully lit from this cosine of the sun's angle to its normal."""


def sun_rise() -> float:
    """The tangent of the sun's elevation in a new sky."""
    return math.tan(sun_elevation(Sky().time_of_day))


def facing(land: Topography, x: Array, y: Array, sun: float, step: float) -> Array:
    """How well the ground's slope, over `step` metres, turns it to a sun of this bearing."""
    ahead, rise = land.level(x + math.sin(sun) * step, y + math.cos(sun) * step), sun_rise()
    climb = (ahead - land.level(x, y)) / step
    cosine: Array = (rise - climb) / np.sqrt((1 + rise * rise) * (1 + climb * climb))
    return np.clip(cosine / WELL_LIT, 0, 1)


def lit_shares(land: Topography, eye: Array, bearing: float, framing: Framing) -> Array:
    """For each of `SUN_ANGLES`, the share of the land in a picture that is well lit.

    Dunes are best lit from upwind, which leaves their slip faces in shade.
    """
    if land.slip_faces is not None:
        return np.array([max(-math.sin(bearing + angle), 0) for angle in SUN_ANGLES])
    around = panorama(land, eye[None], geometric(0.01 * land.size, land.size, 48))
    turned = np.arange(BEARINGS) * (math.tau / BEARINGS) - bearing
    rays = portable.cos(turned) > math.cos(framing.half_angle)
    filled = framing.height(around.horizon[:, 0, rays])
    share = np.diff(filled, axis=0, prepend=filled[:1]) * ~around.flooded[:, 0, rays]
    x, y = (at[:, 0, rays][share > 0] for at in (around.x, around.y))
    share, z, rise = share[share > 0], land.level(x, y), sun_rise()
    places = np.stack([x, y, z + land.canopy.take(land.index(x, y))])
    reach, shares = geometric(0.008 * land.size, 0.5 * land.size, 16), []
    for sun in (bearing + angle for angle in SUN_ANGLES):
        lit = facing(land, x, y, sun, 0.004 * land.size) * ~shaded(land, places, sun, rise, reach)
        shares.append((lit * share).sum() / max(share.sum(), 1e-9))
    return np.array(shares)
