"""The focus: where pictures are taken from. The close-up and the plants are finest around it."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array

Triple = tuple[float, float, float]

TURN = math.radians(3)
"""A camera may turn by this angle before the focus is renewed, so views are taken as that wider."""

UNSEEN = 4
"""What no camera sees gets the detail of what is so many times further away."""

PARALLEL_DISTANCE = 0.4
"""All that an orthographic camera sees counts as being this share of its view's radius away."""

_SIGHT_STEPS = 24
_MOST_SIGHTS = 4
"""With more poses than this, hardly any land is hidden from all, and none is looked for."""


@dataclass(frozen=True)
class Pose:
    """A camera at one moment, in the terrain's built space. It sees a cone, or a cylinder."""

    eye: Triple
    gaze: Triple = (0, 0, -1)
    """A unit vector."""
    spread: float = math.pi
    """Half the angle of the cone that holds its picture. At π it sees all round."""
    radius: float = 0
    """Half the diagonal of an orthographic camera's picture."""

    def _offsets(self, x: Array, y: Array, z: Array) -> tuple[Array, Array]:
        """How far points lie along the gaze, and how far to its side."""
        away = [axis - start for axis, start in zip((x, y, z), self.eye, strict=True)]
        along = away[0] * self.gaze[0] + away[1] * self.gaze[1] + away[2] * self.gaze[2]
        squared = away[0] ** 2 + away[1] ** 2 + away[2] ** 2
        return along, np.sqrt(np.maximum(squared - along**2, 0))

    def distance(self, x: Array, y: Array, z: Array) -> Array:
        along, aside = self._offsets(x, y, z)
        if self.radius:
            along, aside = along * 0 + self.radius * PARALLEL_DISTANCE, aside - self.radius
        return np.asarray(np.hypot(along, np.maximum(aside, 0)))

    def sees(self, x: Array, y: Array, z: Array, margin: Array | float) -> Array:
        (along, aside), angle = self._offsets(x, y, z), min(self.spread + TURN, math.pi)
        outside = aside * math.cos(angle) - along * math.sin(angle)
        return np.asarray((outside <= self.radius + margin) | (angle == math.pi))

    def is_close_to(self, other: "Pose", reach: float) -> bool:
        """Whether the two are within `reach` of each other, and see about the same."""
        turned = math.dist(self.gaze, other.gaze) + abs(self.spread - other.spread)
        resized = abs(self.radius - other.radius) > TURN * self.radius
        return math.dist(self.eye, other.eye) <= reach and turned <= TURN and not resized


@dataclass(frozen=True)
class Focus:
    """One pose for each still camera, and a row of them along the path of each that moves."""

    poses: tuple[Pose, ...]

    @property
    def eyes(self) -> Array:
        """Their places, shaped (n, 3)."""
        return np.array([pose.eye for pose in self.poses], float)

    @property
    def radius(self) -> float:
        """That of the widest orthographic view."""
        return max(pose.radius for pose in self.poses)

    def distance(self, x: Array, y: Array, z: Array) -> Array:
        """From the nearest pose."""
        return np.asarray(np.min([pose.distance(x, y, z) for pose in self.poses], axis=0))

    def sees(self, x: Array, y: Array, z: Array, margin: Array | float = 0) -> Array:
        """Whether any pose has a sphere of radius `margin` around each point in its picture."""
        return np.asarray(np.any([pose.sees(x, y, z, margin) for pose in self.poses], axis=0))

    def remoteness(
        self,
        x: Array,
        y: Array,
        z: Array,
        margin: Array | float = 0,
        heights: Callable[[Array, Array], Array] | None = None,
    ) -> Array:
        """The distance that decides detail. With the land's `heights`, what it hides is unseen."""
        nearest = np.full(np.shape(x), np.inf)
        for pose in self.poses:
            seen = pose.sees(x, y, z, margin)
            if heights and not pose.radius and len(self.poses) <= _MOST_SIGHTS:
                raised = (z + margin)[seen]
                seen[seen] = _in_sight(pose.eye, (x[seen], y[seen], raised), heights)
            nearest = np.minimum(nearest, pose.distance(x, y, z) * np.where(seen, 1, UNSEEN))
        return nearest

    def is_close_to(self, other: "Focus", reach: float) -> bool:
        """Whether what was made for one serves the other."""
        pairs = zip(self.poses, other.poses, strict=False)
        same_count = len(self.poses) == len(other.poses)
        return same_count and all(one.is_close_to(two, reach) for one, two in pairs)


def _in_sight(
    eye: Triple, points: tuple[Array, Array, Array], heights: Callable[[Array, Array], Array]
) -> Array:
    """Whether the line to each point clears the land, from an eye that is at least on it."""
    start = (*eye[:2], max(eye[2], float(heights(np.array(eye[:1]), np.array(eye[1:2]))[0])))
    clear = np.ones(len(points[0]), bool)
    for step in range(2, _SIGHT_STEPS):
        x, y, z = (a + (b - a) * (step / _SIGHT_STEPS) for a, b in zip(start, points, strict=True))
        clear &= heights(x, y) <= z
    return clear
