"""The places on the land that the weather is fitted to."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array

Point = tuple[float, float, float]

FLOOR_SHARE = 12
"""The percentage of the land in view that lies below the valley's floor."""
HALF_VIEW = math.radians(22)
"""How far to each side of straight ahead a summit is still the subject of the picture."""
SUMMIT_SHARE = 0.7
"""How far up from the floor to the summit the middle of its face is."""


@dataclass(frozen=True)
class Landmarks:
    """In the terrain's own space."""

    floor: float
    """The height of the low ground, or of the water on it."""
    viewpoint: Point
    summit: Point


def landmarks(surface: Array, extent: tuple[float, float], eye: Point, bearing: float) -> Landmarks:
    """What an eye faces, on a surface of heights that is indexed [y, x] about the origin."""
    xs, ys = (
        np.linspace(-0.5, 0.5, n) * side
        for n, side in zip(surface.shape[::-1], extent, strict=True)
    )
    east, north = np.meshgrid(xs - eye[0], ys - eye[1])
    distance = np.hypot(east, north)
    ahead = east * math.sin(bearing) + north * math.cos(bearing)
    in_view = (ahead > distance * math.cos(HALF_VIEW)) & (distance > 0.05 * max(extent))
    if not in_view.any():
        return Landmarks(float(np.percentile(surface, FLOOR_SHARE)), eye, eye)
    east, north, distance, z = (field[in_view] for field in (east, north, distance, surface))
    top = int(np.argmax((z - eye[2]) / distance))
    floor = float(np.percentile(z[distance <= distance[top]], FLOOR_SHARE))
    level = floor + (float(z[top]) - floor) * SUMMIT_SHARE
    return Landmarks(floor, eye, (eye[0] + float(east[top]), eye[1] + float(north[top]), level))
