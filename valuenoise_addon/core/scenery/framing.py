"""What the picture along each bearing would hold, and how good a backdrop that is."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import portable
from ..arrays import Array, smoothstep
from .sight import Panorama, Topography

SENSOR = (36, 20.25)
"""The frame in millimetres: Blender's sensor, at 16 by 9."""

HIGH_GROUND = (0.45, 0.85)
"""The shares of the relief between which land comes to count as a peak."""

ALIKE = math.radians(60)
"""Two views from one place differ if their bearings are further apart than this."""

Merit = tuple[float, float, float, Array]
"""A weight, two values of a measure between which it comes to count in full, and that measure."""


@dataclass(frozen=True)
class Framing:
    """A focal length in millimetres, and how far up the frame the eye's own level lies."""

    lens: float
    level: float

    @property
    def pitch(self) -> float:
        return math.atan((0.5 - self.level) * SENSOR[1] / self.lens)

    @property
    def half_angle(self) -> float:
        return math.atan(SENSOR[0] / 2 / self.lens)

    def height(self, tangent: Array) -> Array:
        """How far up the frame an angle lies."""
        return np.clip(tangent * (self.lens / SENSOR[1]) + self.level, 0, 1.2)


@dataclass(frozen=True)
class Shot:
    """An eye in real metres, with the bearings of its gaze and of the sun."""

    eye: tuple[float, float, float]
    bearing: float
    framing: Framing
    sun_bearing: float

    def is_like(self, other: "Shot", apart: float) -> bool:
        """Whether two stand within so many metres, and look one way."""
        turned = math.cos(self.bearing - other.bearing) < math.cos(ALIKE)
        return math.dist(self.eye, other.eye) < apart and not turned


def across(by_ray: Array, framing: Framing, width: float = 1) -> Array:
    """For each bearing, the rays in this share of the frame's width, along a new first axis."""
    rays = by_ray.shape[1]
    reach = max(round(width * framing.half_angle / math.tau * rays), 1)
    wrapped = np.hstack([by_ray[:, -reach:], by_ray, by_ray[:, :reach]])
    return sliding_window_view(wrapped, rays, axis=1).swapaxes(0, 1)


class Frames:
    """The pictures from some eyes along every bearing. Measures are shares of a frame's height."""

    def __init__(self, around: Panorama, framing: Framing, floor: Array | None = None) -> None:
        self.around, self.framing = around, framing
        self.filled = framing.height(around.horizon)
        share = self.filled.copy()
        share[1:] -= self.filled[:-1]
        share[0] -= 0 if floor is None else framing.height(floor)
        self.dry = share * ~around.flooded
        self.water = share.sum(axis=0) - self.dry.sum(axis=0)

    def across(self, by_ray: Array, width: float = 1) -> Array:
        """The rays in each picture."""
        return across(by_ray, self.framing, width)

    def top(self, metres: float = math.inf) -> Array:
        """For each ray, how far up the frame all that lies within this distance reaches."""
        top: Array = self.filled[max(int(np.searchsorted(self.around.distance, metres)) - 1, 0)]
        return top

    def land(self, nearest: float, furthest: float = math.inf) -> Array:
        """The share of each picture that shows dry land between these distances."""
        first, last = np.searchsorted(self.around.distance, (nearest, furthest))
        share: Array = self.across(self.dry[first:last].sum(axis=0)).mean(axis=0)
        return share

    def shown(self, weights: Array) -> Array:
        """The share of each picture that shows dry land, with a weight for each sample."""
        share: Array = self.across(np.einsum("seb,seb->eb", self.dry, weights)).mean(axis=0)
        return share


def score(merits: Iterable[Merit]) -> Array:
    """The sum of some merits, by eye and bearing."""
    return np.asarray(sum(weight * smoothstep(*ramp) for weight, *ramp in merits))


def backdrops(
    land: Topography, around: Panorama, framings: Iterable[Framing], floor: Array | None = None
) -> Iterator[tuple[Frames, Array]]:
    """For each framing, the pictures and a score for their skyline and their depth."""
    lowest, relief = land.surface.min(), max(float(np.ptp(land.surface)), 1e-9)
    high = smoothstep(*HIGH_GROUND, (around.z - lowest) / np.float32(relief))
    beyond = (abs(around.x) > land.extent[0] / 2) | (abs(around.y) > land.extent[1] / 2)
    outside = beyond.astype(np.float32)
    for framing in framings:
        frames, level = Frames(around, framing, floor), framing.level
        skyline = frames.across(frames.top())
        summit, top = frames.across(frames.top(), 0.5).max(axis=0), skyline.max(axis=0)
        looming = frames.across(frames.top(0.06 * land.size), 0.5).max(axis=0)
        walls = frames.across(frames.top(0.05 * land.size)).max(axis=0)
        merits: list[Merit] = [
            (2.0, level + 0.05, level + 0.4, summit),  # A summit stands tall,
            (-7.0, 0.86, 1.12, top),  # with sky above it,
            (1.0, -0.05, 0.01, summit - top),  # and is the highest thing in the picture.
            (1.5, 0.01, 0.13, skyline.std(axis=0)),
            (4.5, 0, 0.07, frames.shown(high)),
            (1.5, 0.05, 0.3, frames.land(0.15 * land.size)),  # Much land is far away,
            (0.8, 0, 0.06, frames.land(0.45 * land.size)),  # some is very far,
            (0.7, 0, 0.1, frames.land(0.04 * land.size, 0.15 * land.size)),  # and some between.
            (-4.0, level - 0.02, level + 0.25, looming),
            (-1.5, level + 0.1, level + 0.5, walls),
            (-2.0, 0, 0.08, frames.shown(outside)),
        ]
        yield frames, score(merits + _shore_merits(land, frames) + _lowland_merits(land, frames))


def _shore_merits(land: Topography, frames: Frames) -> list[Merit]:
    """On a coast, the subject is where the land meets the sea."""
    if land.shore is None:
        return []
    index = land.index(frames.around.x, frames.around.y)
    beach, cliff = (field.take(index) for field in (land.shore.beach, land.shore.cliff))
    far = (frames.around.distance > 150)[:, None, None]
    seaward = frames.around.flooded[-1] & (frames.top() <= frames.framing.level)
    open_sea = frames.across(seaward).mean(axis=0)
    return [
        (4.0, 0, 0.035, frames.shown(beach)),
        (9.0, 0, 0.11, frames.shown(cliff * far)),
        (-6.0, 0.2, 0.45, frames.shown(cliff)),  # No cliff fills the picture,
        (-5.0, 0.84, 1, frames.across(frames.top()).max(axis=0)),  # nothing leaves its top,
        (5.5, 0, 0.2, open_sea),  # and the sea runs out to the horizon at one side.
        (-6.0, 0.4, 0.8, open_sea),
    ]


def _lowland_merits(land: Topography, frames: Frames) -> list[Merit]:
    """Among fields the subject is the river, and among dunes it is their crests."""
    if not land.is_low:
        return []
    around = frames.around
    if land.slip_faces is None:
        return [
            (5.0, 0, 0.035, frames.across(frames.water, 0.7).mean(axis=0)),
            (5.0, 0, 0.16, frames.land(200, 2000)),  # Fields show on the far side of the valley.
        ]
    steep = land.slip_faces.take(land.index(around.x, around.y))
    rays = around.x.shape[2]
    along_crests = portable.cos(np.arange(rays) * (math.tau / rays)) ** 2
    return [
        (8.0, 0, 0.09, frames.shown(steep * (around.distance > 120)[:, None, None])),
        (-8.0, 0.16, 0.35, frames.shown(steep)),  # No one face fills the picture,
        (5.0, 0.02, 0.2, frames.land(500)),  # ridge stands behind ridge,
        (9.0, 0.55, 0.95, along_crests),  # and a sun from the side lights one face of each.
    ]


def unlike(scores: Array, eyes: Array, apart: float) -> Iterator[tuple[int, int, float]]:
    """From scores by framing, eye and ray: the best of each, skipping those like an earlier one."""
    bearings, scores = np.arange(scores.shape[2]) * (math.tau / scores.shape[2]), scores.copy()
    while np.isfinite(scores.max()):
        framing, eye, ray = map(int, np.unravel_index(scores.argmax(), scores.shape))
        yield framing, eye, float(bearings[ray])
        near = np.hypot(*(eyes - eyes[eye]).T[:2]) < apart
        facing = portable.cos(bearings - bearings[ray]) > math.cos(ALIKE)
        scores[:, near[:, None] & facing] = -np.inf
