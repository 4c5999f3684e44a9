"""Large forms that the noise is laid over.

Each takes the coordinates from the centre, in half-widths, and the noise in [0, 1]. The numbers in
each are its radii and heights, and released presets depend on them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep


@dataclass(frozen=True)
class Falloff:
    """A form. Water drains away within `sink` of the centre, so that erosion keeps a crater."""

    form: Callable[[Array, Array, Array], Array]
    sink: float = 0


def _decay(distance: Array) -> Array:
    """A very rough noise can push a place far inside a form, where this would overflow."""
    decay: Array = portable.exp(np.minimum(-distance, 60))
    return decay


def _island(x: Array, y: Array, noise: Array) -> Array:
    shore = np.hypot(x, y) + 0.3 * (0.5 - noise)
    land: Array = smoothstep(1.05, 0.15, shore) * (0.25 + 0.75 * noise)
    return land


def _crater(x: Array, y: Array, noise: Array) -> Array:
    radius = np.hypot(x, y) + 0.08 * (noise - 0.5)
    bowl = portable.power(smoothstep(0.15, 0.75, radius), 1.5) * 1.4
    apron = 0.25 + 0.6 * _decay(7 * (radius - 0.58))
    land: Array = np.minimum(bowl, apron) * (0.85 + 0.15 * noise) + 0.15 * noise
    return land


def _coast(x: Array, y: Array, noise: Array) -> Array:
    inland = y + 0.6 * (noise - 0.5)
    land: Array = smoothstep(-0.75, 0.5, inland) * (0.3 + 0.7 * noise)
    return land


def _volcano(x: Array, y: Array, noise: Array) -> Array:
    radius = np.hypot(x, y) * (1 + 0.3 * (0.5 - noise))
    cone = _decay(3.8 * (radius - 0.15)) * smoothstep(1.5, 0.5, radius)
    vent = 0.72 + 0.28 * (radius / 0.15) ** 2
    land: Array = np.minimum(cone, vent) * 0.92 + 0.08 * noise
    return land


def _gorge(x: Array, y: Array, noise: Array) -> Array:
    course = np.abs(y + 0.22 * portable.sin(np.pi * x) + 0.1 * portable.sin(3 * np.pi * x + 1))
    land: Array = smoothstep(0, 0.33, course) * (0.88 + 0.12 * noise)
    return land


def _tableland(x: Array, y: Array, noise: Array) -> Array:
    tables = 0.25 * smoothstep(0.4, 0.62, noise) + 0.63 * smoothstep(0.57, 0.66, noise)
    land: Array = tables + 0.12 * noise
    return land


def _high_island(x: Array, y: Array, noise: Array) -> Array:
    """Peaks over a low skirt, with open sea all round."""
    shore = np.hypot(x, y) + 0.3 * (0.5 - noise)
    skirt = smoothstep(0.86, 0.3, shore) * (0.04 + 0.24 * noise)
    peaks = smoothstep(0.66, 0.05, shore) * (0.05 + 0.8 * noise)
    land: Array = skirt + peaks - 0.08 * np.hypot(x, y)  # level seabed would silt up into land
    return land


def _headlands(x: Array, y: Array, noise: Array) -> Array:
    """A rolling plateau in the north, whose ragged edge drops into the sea."""
    inland = y + 0.1 + 1.1 * (noise - 0.5)
    top = 0.42 + 0.3 * noise + 0.3 * smoothstep(0, 1, y) * noise
    land: Array = smoothstep(-0.3, 0.15, inland) * top
    return land


# Saved files hold a falloff's index, so new ones go last.
FALLOFFS = {
    "none": Falloff(lambda x, y, noise: noise),
    "island": Falloff(_island),
    "crater": Falloff(_crater, sink=0.08),
    "coast": Falloff(_coast),
    "volcano": Falloff(_volcano, sink=0.04),
    "gorge": Falloff(_gorge),
    "tableland": Falloff(_tableland),
    "high_island": Falloff(_high_island),
    "headlands": Falloff(_headlands),
}
