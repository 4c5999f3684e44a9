"""Routes through the air. Many are drawn at random, and the best is kept."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...errors import ValueNoiseError, refusal
from ...noise import Noise
from ...raster import highest_near
from ...terrain.cover.forest import Habitat
from ..framing import SENSOR, Framing, Merit, Shot, score
from ..landmarks import landmarks
from ..sight import Topography, geometric
from ..sunlight import SUN_ANGLES, lit_shares
from .route import Route, smoothed, smoothly_above
from .settings import Flight

SPEED, ORBIT_SPEED = 50, math.radians(9)
"""The metres of a fly-through, and the angle of an orbit, in a second."""

TURN_SPEED, MOST_TURN = math.radians(6), math.radians(100)
"""How far a fly-through may turn in a second, and in all."""

SKEW = math.radians(20)
"""How far from its heading it may look at the end."""

TALLEST = 1.35  # The tallest tree, beside the usual one.
CRAGS = 0.2  # How far finer land may rise over the samples, as a share of their spacing.
BERTH, HEADROOM = 12, 6  # The metres that a camera keeps beside all that, and above it.
STEEPEST = 0.3  # The rise over run at which it climbs, or sinks.
ORBIT_RISE = 0.16  # The least rise over run from an orbit's centre to the camera.
LONGEST, INSIDE = 0.6, 0.48  # A route's length, and its reach from the middle, in sides.
WIDEST = Framing(26, 0.42)  # A longer lens makes a move look slow.
ORBIT_FRAMING = Framing(28, 0.4)  # Here the level is that of the centre.
TOLERANCE = 1.5

RANK_COST = 0.4  # What a route loses for each vista that is better than its own.
MOST_ROUTES = 5  # So many vistas are flown to. Further seeds find other ways to them.
TRIES, ORBIT_TRIES, STATIONS = 300, 5, 97
_ALONG = np.linspace(0, 1, STATIONS)


@dataclass(frozen=True, eq=False)
class Airspace:
    """Some land, and the least height at which a camera clears all that may stand on it."""

    land: Topography
    floor: Topography

    @classmethod
    def over(cls, habitat: Habitat, land: Topography) -> Self:
        """A tree may be painted on any dry ground, so all of it counts as wooded."""
        cover = TALLEST * habitat.tree_height + CRAGS * land.spacing
        tops = land.surface + np.float32(cover) * ~land.flooded
        lowest = highest_near(tops, False, math.ceil(BERTH / land.spacing) + 1) + HEADROOM
        return cls(land, replace(land, surface=lowest))

    def holds(self, x: Array, y: Array) -> Array:
        """Whether each route stays over the land. What surrounds it is not known here."""
        width, depth = self.land.extent
        return np.asarray(((abs(x) < INSIDE * width) & (abs(y) < INSIDE * depth)).all(axis=-1))

    def heights(self, x: Array, y: Array, least: Array | float, length: float) -> Array:
        """Smooth and gentle heights for routes shaped (n, stations), as low as they can be."""
        z, climb = (
            np.maximum(self.floor.level(x, y), least),
            STEEPEST * np.linspace(0, length, x.shape[-1]),
        )
        for _ in range(2):  # forwards, and then backwards
            z = (np.maximum.accumulate(z + climb, axis=-1) - climb)[..., ::-1]
        return smoothly_above(z, STATIONS // 4)

    def horizon(self, eyes: Array, bearing: Array, reach: Array | float) -> Array:
        """The tangent of the highest angle within `reach` of eyes that are shaped (3, ...)."""
        away = np.multiply.outer(geometric(0.02, 1, 24), reach + 0 * bearing)
        x, y = eyes[0] + portable.sin(bearing) * away, eyes[1] + portable.cos(bearing) * away
        index = self.land.index(x, y)
        tops = self.land.surface.take(index) + self.land.canopy.take(index)
        return np.asarray(((tops - eyes[2]) / away).max(axis=0))


def fly_through(air: Airspace, vistas: list[Shot], flight: Flight) -> Route:
    """A low, curving route that comes round to the summit of one of some vistas, best first."""
    tried = [_towards(air, vista, flight) for vista in vistas]
    ranks = portable.argsort(np.array([n * RANK_COST - m for n, (m, _) in enumerate(tried)]))
    return tried[int(ranks[flight.seed % min(len(ranks), MOST_ROUTES)])][1]


def _towards(air: Airspace, vista: Shot, flight: Flight) -> tuple[float, Route]:
    land = air.land
    framing = replace(WIDEST, lens=min(vista.framing.lens, WIDEST.lens))
    lead, turn, wiggle, skew = 2 * _draws(flight.seed, 4, TRIES)[..., None] - 1
    most = min(TURN_SPEED * flight.seconds, MOST_TURN)
    weave = wiggle * portable.sin(math.tau * _ALONG) * smoothstep(5, 40, flight.seconds) / 3
    bearing = vista.bearing + most * (turn * (1 - _ALONG) + weave)
    heading = bearing + SKEW * skew * _ALONG
    steps = np.cumsum([portable.sin(heading), portable.cos(heading)], axis=-1) / STATIONS
    ahead = np.array([math.sin(vista.bearing), math.cos(vista.bearing)])[:, None, None]
    shapes = steps - steps[..., -1:] + ahead * (lead + 1) / 2
    length = min(SPEED * flight.speed * flight.seconds, LONGEST * land.size)
    place = np.array(vista.eye)[:2, None, None]
    while not (fits := air.holds(*(place + shapes * length))).any():
        length *= 0.8
    (x, y), bearing = place + shapes[:, fits] * length, bearing[fits]
    eyes = np.stack([x, y, air.heights(x, y, -math.inf, length)])
    east, north, _ = landmarks(land.surface, land.extent, vista.eye, vista.bearing).summit
    summit = np.array([east, north, land.level(np.array([east]), np.array([north]))[0]])
    merit = score(_merits(air, eyes, bearing, summit, framing, length))
    best = merit.argmax()
    x, y, z = eyes[:, best, -1].tolist()
    shot = Shot((x, y, z), vista.bearing, framing, vista.sun_bearing)
    pitch = np.full(STATIONS, framing.pitch)
    return merit[best], Route(eyes[:, best].T, bearing[best], pitch, shot, TOLERANCE)


def _merits(
    air: Airspace, eyes: Array, bearing: Array, summit: Array, framing: Framing, length: float
) -> list[Merit]:
    land, ends = air.land, eyes[..., [0, -1]]
    east, north, up = summit[:, None, None] - ends
    away, towards = np.hypot(east, north) + 1, portable.arctan2(east, north)
    aside = portable.cos(towards - bearing[:, [0, -1]]) < math.cos(framing.half_angle)
    covered = air.horizon(ends, towards, 0.6 * away) > 0.8 * up / away
    sampled, looks = eyes[..., ::8], bearing[:, ::8]
    walled = framing.height(air.horizon(sampled, looks, 0.25 * land.size))
    sides = [air.horizon(sampled, looks + angle, 150) for angle in (-0.7, 0.7)]
    altitude = (eyes[2] - land.surface.min()) / (np.ptp(land.surface) + 100)
    return [
        (2.0, 0, 1, 1.0 * aside[:, 0]),  # The summit comes into view from the side,
        (2.0, 0, 1, 1.0 * covered[:, 0]),  # or from behind a spur,
        (-8.0, 0, 1, 1.0 * (aside | covered)[:, 1]),  # and is then clear
        (-5.0, 0.85, 1.1, framing.height(up / away)[:, 1]),  # and whole.
        (-5.0, 0.85, 1.2, walled.mean(axis=-1)),  # The way ahead is open,
        (2.0, 0, 0.8, land.flooded.take(land.index(eyes[0], eyes[1])).mean(axis=-1)),  # over water,
        (2.0, -0.2, 0.1, np.maximum(*sides).mean(axis=-1)),  # along a shore or a slope,
        (-8.0, 0, 300, (eyes[2] - land.level(eyes[0], eyes[1])).mean(axis=-1)),  # low,
        (-8.0, 0.2, 0.6, altitude.mean(axis=-1)),  # in the valleys,
        (-3.0, 0.05, 0.3, np.ptp(eyes[2], axis=-1) / length),  # and nearly level.
    ]


def orbit(air: Airspace, centre: Array, flight: Flight) -> Route:
    """An arc from which a point is always in sight. A point under the ground is lifted onto it."""
    land, radius = air.land, flight.radius
    if not air.holds(centre[:1], centre[1:2]):
        raise ValueNoiseError("the 3D cursor is not over the land; Shift-right-click to place it")
    level = max(centre[2], land.level(centre[:1], centre[1:2])[0])
    sweep = ORBIT_SPEED * flight.speed * flight.seconds * (-1 if flight.seed % 2 else 1)
    along = np.linspace(0, 1, STATIONS * math.ceil(abs(sweep) / math.pi))
    bearing = math.tau * _draws(flight.seed, 1, 20 * ORBIT_TRIES).T + sweep * along
    back = -radius * np.stack([portable.sin(bearing), portable.cos(bearing)])
    fits = np.flatnonzero(air.holds(*(centre[:2, None, None] + back)))[:ORBIT_TRIES]
    if not len(fits):
        raise refusal("radius", radius, "that orbit would leave the land; make it smaller")
    bearing, (x, y) = bearing[fits], centre[:2, None, None] + back[:, fits]
    above = np.array([*centre[:2], level + TALLEST * land.canopy.max()])
    rise = np.maximum(air.horizon(above, bearing + math.pi, radius), ORBIT_RISE)
    z = air.heights(x, y, level + radius * rise, radius * abs(sweep))
    best = z.mean(axis=-1).argmin()
    eyes, bearing = np.stack([x[best], y[best], z[best]], axis=-1), bearing[best]
    tilt = (0.5 - ORBIT_FRAMING.level) * SENSOR[1] / ORBIT_FRAMING.lens
    pitch = smoothed(portable.arctan2(level - z[best], radius), STATIONS // 16) + tilt
    middle, ahead = eyes[len(eyes) // 2], float(bearing[len(eyes) // 2])
    sun = SUN_ANGLES[lit_shares(land, middle, ahead, ORBIT_FRAMING).argmax()]
    shot = Shot((middle[0], middle[1], middle[2]), ahead, ORBIT_FRAMING, ahead + sun)
    return Route(eyes, bearing, pitch, shot, min(TOLERANCE, radius / 200))


def _draws(seed: int, rows: int, count: int) -> Array:
    return Noise("white", seed, 1).grid(np.arange(count), np.arange(rows)).astype(float)
