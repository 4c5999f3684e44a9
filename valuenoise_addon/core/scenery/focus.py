"""The focus: where pictures are taken from. The close-up and the plants are finest around it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Field

Triple = tuple[float, float, float]

TURN = math.radians(3)
"""A camera may turn by this angle before the focus is renewed, so views are taken as that wider."""

UNSEEN = 4
"""What no camera sees gets the detail of what is so many times further away."""

PARALLEL_DISTANCE = 0.4
"""All that an orthographic camera sees counts as being this share of its view's radius away."""

_SIGHT_STEPS = 24
_MOST_SIGHTS = 12
"""Hidden land is looked for from at most so many places. From more, hardly any is hidden."""


@dataclass(frozen=True)
class Pose:
    """A camera at one moment, or along a straight piece of its move, in the terrain's built space.

    It sees a cone, or a cylinder.
    """

    eye: Triple
    gaze: Triple = (0, 0, -1)
    """A unit vector."""
    spread: float = math.pi
    """Half the angle of the cone that holds its picture. At π it sees all round."""
    radius: float = 0
    """Half the diagonal of an orthographic camera's picture."""
    sweep: Triple = (0, 0, 0)
    """A moving camera goes from so far before the eye to as far beyond it."""
    slack: float = 0
    """The furthest that it strays from that line."""

    @property
    def ends(self) -> list[Triple]:
        """Those of its line, which are one for a still camera."""
        (x, y, z), (dx, dy, dz) = self.eye, self.sweep
        return list(dict.fromkeys((x + way * dx, y + way * dy, z + way * dz) for way in (-1, 1)))

    def sight(self, x: Array, y: Array, z: Array, margin: Array | float = 0) -> tuple[Array, Array]:
        """The least distance to points, and whether a sphere of radius `margin` there is seen."""
        away = [axis - start for axis, start in zip((x, y, z), self.eye, strict=True)]
        along, squared = _dot(away, self.gaze), _dot(away, away)
        aside = np.sqrt(np.maximum(squared - along * along, 0))
        # The cones along a line lie in one that starts at its rear, and is as much wider.
        length, forward = math.hypot(*self.sweep), abs(_dot(self.sweep, self.gaze))
        wider = self.radius + self.slack + math.sqrt(max(length**2 - forward**2, 0))
        angle = min(self.spread + TURN, math.pi)
        outside = aside * math.cos(angle) - (along + forward) * math.sin(angle)
        seen = (outside <= wider + margin) | (angle == math.pi)
        if self.radius:
            return np.hypot(self.radius * PARALLEL_DISTANCE, np.maximum(aside - wider, 0)), seen
        if length:
            ahead = _dot(away, self.sweep) / length
            nearest = np.clip(ahead, -length, length)
            squared = np.maximum(squared - nearest * (2 * ahead - nearest), 0)
        return np.maximum(np.sqrt(squared) - self.slack, 0), seen

    def is_close_to(self, other: "Pose", reach: float) -> bool:
        """Whether the two are within `reach` of each other, and see about the same."""
        turned = math.dist(self.gaze, other.gaze) + abs(self.spread - other.spread)
        resized = abs(self.radius - other.radius) > TURN * self.radius
        moved = math.dist(self.eye, other.eye) + math.dist(self.sweep, other.sweep)
        return moved + abs(self.slack - other.slack) <= reach and turned <= TURN and not resized


def _dot(one: Sequence[Field], other: Sequence[Field]) -> Field:
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


@dataclass(frozen=True)
class Focus:
    """One pose for each still camera, and a row of them along the path of each that moves."""

    poses: tuple[Pose, ...]

    @property
    def eyes(self) -> Array:
        """The ends of their lines, shaped (n, 3)."""
        return np.array([end for pose in self.poses for end in pose.ends], float)

    @property
    def is_still(self) -> bool:
        """Whether it is one camera, which stays where it is."""
        return len(self.eyes) == 1

    @property
    def radius(self) -> float:
        """That of the widest orthographic view."""
        return max(pose.radius for pose in self.poses)

    def distance(self, x: Array, y: Array, z: Array) -> Array:
        """From the nearest pose."""
        return np.asarray(np.min([pose.sight(x, y, z)[0] for pose in self.poses], axis=0))

    def sees(self, x: Array, y: Array, z: Array, margin: Array | float = 0) -> Array:
        """Whether any pose has a sphere of radius `margin` around each point in its picture."""
        return np.asarray(np.any([p.sight(x, y, z, margin)[1] for p in self.poses], axis=0))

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
            distance, seen = pose.sight(x, y, z, margin)
            if heights and not pose.radius and len(self.poses) <= _MOST_SIGHTS:
                points = x[seen], y[seen], (z + margin)[seen]
                eyes = dict.fromkeys([pose.eye, *pose.ends * (3 * len(self.poses) <= _MOST_SIGHTS)])
                seen[seen] = np.any([_in_sight(eye, points, heights) for eye in eyes], axis=0)
            np.minimum(nearest, np.where(seen, distance, UNSEEN * distance), out=nearest)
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
