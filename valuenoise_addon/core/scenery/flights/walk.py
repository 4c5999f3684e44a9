"""Routes on foot, which keep to a line but step around trees, boulders and water."""

import math
from itertools import pairwise

import numpy as np

from ... import portable
from ...arrays import Array, blocks, smoothstep
from ...errors import ValueNoiseError
from ...noise import Noise
from ...steps import Steps, part
from ..eye_level import EYE_HEIGHT
from ..framing import Framing, Shot
from ..nearby import WholeLand, nearby
from ..sight import Topography
from ..sunlight import SUN_ANGLES, lit_shares
from .route import Route, smoothed
from .settings import Flight

PACE = 1.3  # Metres in a second.
STRIDE = 0.5  # Metres between the stations.
LANES = np.linspace(-4, 4, 33)  # The metres to the right of the line at which one may walk.
STRETCH = 160  # The stations for which finer land is built at once.
APPROACHES = tuple(map(math.radians, (0, -35, 35, -70, 70)))  # From the shot's own bearing.
FRAMING = Framing(26, 0.48)
BODY = (0.5, 1.2, 1.8, 2.4)  # The heights at which a plant is in the way.

WIDEST_CROWN, ELBOW_ROOM = 3, 1.2
"""The metres from a plant's middle within which its crown is in the way, and those kept beside."""

STRAYING, BRUSHING, WADING, CLIMBING = 0.1, 30, 20, 40
"""What a station costs: off the line, among branches, in water, and on a slope."""

ROUNDING, LOOK_AHEAD = 3, 6  # The metres over which corners are rounded, and the gaze is steadied.
NODDING = 0.5  # The share of the ground's slope by which the camera looks up or down.
TOLERANCE = 0.08


def walk_to(whole: WholeLand, shot: Shot, flight: Flight) -> Steps[Route]:
    """A walk that arrives at a viewpoint on the ground, by the easiest way."""
    length, found = PACE * flight.speed * flight.seconds, []
    length = min(length, max(_half_side(whole) - np.abs(shot.eye[:2]).max(), STRIDE))
    back = np.linspace(length, 0, _stations(length))[:, None]
    for number, angle in enumerate(APPROACHES):
        heading = shot.bearing + angle
        line = shot.eye[:2] - back * [math.sin(heading), math.cos(heading)]
        span = (done / len(APPROACHES) for done in (number, number + 1))
        cost, eyes = yield from part(_steered(whole, line, 0, arrives=True), *span)
        found.append((cost + abs(angle) * len(line) / 4, number, eyes))
    _, number, eyes = min(found)
    coming = smoothstep(1, 0, np.linspace(0, 1, len(eyes)))
    bearing = shot.bearing + APPROACHES[number] / 2 * coming
    pitch = shot.framing.pitch + _pitch(eyes) * coming
    return Route(eyes, bearing, pitch, shot, TOLERANCE, banks=False)


def walk_along(
    whole: WholeLand, land: Topography, path: Array, cleared: float, flight: Flight
) -> Steps[Route]:
    """A walk from the start of a path. Any seed but 0 takes another stretch of it, either way."""
    start, way = Noise("white", flight.seed, 1).grid(np.arange(2), np.arange(1))[0] * bool(
        flight.seed
    )
    path = path[::-1] if way > 0.5 else path
    gone = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(path, axis=0).T))])
    if not gone[-1] >= STRIDE:
        raise ValueNoiseError(f"the path is under {STRIDE} m long, seen from above")
    length = min(PACE * flight.speed * flight.seconds, gone[-1])
    along = start * (gone[-1] - length) + np.linspace(0, length, _stations(length))
    line = np.column_stack([np.interp(along, gone, axis) for axis in path.T])
    if (abs(line) > np.array(land.extent) / 2).any():
        raise ValueNoiseError("the path leaves the land; move it within the terrain's edges")
    _, eyes = yield from _steered(whole, _rounded(line), cleared, arrives=False)
    east, north = smoothed(np.gradient(line, axis=0).T, round(LOOK_AHEAD / STRIDE))
    bearing, middle = np.unwrap(portable.arctan2(east, north)), len(eyes) // 2
    (x, y, z), ahead = eyes[middle].tolist(), float(bearing[middle])
    sun = SUN_ANGLES[lit_shares(land, eyes[middle], ahead, FRAMING).argmax()]
    shot = Shot((x, y, z), ahead, FRAMING, ahead + sun)
    return Route(eyes, bearing, FRAMING.pitch + _pitch(eyes), shot, TOLERANCE, banks=False)


def _half_side(whole: WholeLand) -> float:
    return float(min(whole.plantation.ground.extent) / whole.habitat.metre / 2)


def _stations(length: float) -> int:
    return max(math.ceil(length / STRIDE), 4) + 1


def _rounded(values: Array, metres: float = ROUNDING) -> Array:
    """Smoothed along the first axis, with the ends and any steady rise left as they are."""
    steady = np.linspace(values[0], values[-1], len(values))
    reach = min(round(metres / STRIDE), len(values) - 1)
    wide = np.pad((values - steady).T, [(0, 0), (reach, reach)], "reflect", reflect_type="odd")
    return np.asarray(smoothed(wide, reach)[:, reach:-reach].T + steady)


def _pitch(eyes: Array) -> Array:
    east, north, up = smoothed(np.gradient(eyes, axis=0).T, round(LOOK_AHEAD / STRIDE))
    return np.asarray(NODDING * portable.arctan2(up, np.hypot(east, north)))


def _steered(
    whole: WholeLand, line: Array, cleared: float, arrives: bool
) -> Steps[tuple[float, Array]]:
    """The cheapest way beside a line, and its cost. If it `arrives`, it ends on the line."""
    east, north = np.gradient(line, axis=0).T
    right = np.column_stack([north, -east]) / (np.hypot(east, north)[:, None] + 1e-12)
    places = line[:, None] + right[:, None] * LANES[:, None]
    ground, cost = np.empty((2, len(line), len(LANES)))
    for some in blocks(len(line), STRETCH):
        span = (min(done / len(line), 1) for done in (some.start, some.stop))
        ground[some], cost[some] = yield from part(_surveyed(whole, places[some], cleared), *span)
    steepness = (np.gradient(ground, axis=0) / STRIDE) ** 2
    cost += STRAYING * LANES**2 + CLIMBING * steepness**2
    cost[-1, LANES != 0] += math.inf if arrives else 0
    total, lanes = _cheapest(cost)
    aside = _rounded(LANES[lanes][:, None], ROUNDING / 2)
    z = [[np.interp(at, LANES, heights)] for at, heights in zip(aside[:, 0], ground, strict=True)]
    return total, np.hstack([line + right * aside, _rounded(np.array(z)) + EYE_HEIGHT])


def _surveyed(whole: WholeLand, places: Array, cleared: float) -> Steps[tuple[Array, Array]]:
    """The ground's height at places shaped (stations, lanes, 2), and the cost of being there."""
    low, high = places.min(axis=(0, 1)), places.max(axis=(0, 1))
    near = yield from nearby(whole, (low + high) / 2, (high - low).max() / 2 + 2 * WIDEST_CROWN)
    x, y, plants = places[..., 0], places[..., 1], near.plants
    reach = plants.radius(np.arange(len(plants.x)), plants.z + np.array(BODY)[:, None]).max(axis=0)
    away = np.hypot(x[..., None] - plants.x, y[..., None] - plants.y)
    grows = (reach > 0) & (away[:, len(LANES) // 2].min(axis=0) >= cleared)
    depth = np.maximum(np.minimum(reach, WIDEST_CROWN) + ELBOW_ROOM - away, 0) * grows
    wet = near.ground.flooded.take(near.ground.index(x, y))
    return near.ground.level(x, y), BRUSHING * (depth * depth).sum(axis=-1) + WADING * wet


def _cheapest(cost: Array) -> tuple[float, Array]:
    """The lane at each station, by dynamic programming. A step goes at most one lane aside."""
    total, lanes = cost.copy(), np.empty(len(cost), int)
    for before, row in pairwise(total):
        wide = np.pad(before, 1, constant_values=math.inf)
        row += np.minimum(np.minimum(wide[:-2], wide[2:]), before)
    lanes[-1] = total[-1].argmin()
    for station in range(len(cost) - 2, -1, -1):
        first = max(lanes[station + 1] - 1, 0)
        lanes[station] = first + total[station, first : lanes[station + 1] + 2].argmin()
    return float(total[-1].min()), lanes
