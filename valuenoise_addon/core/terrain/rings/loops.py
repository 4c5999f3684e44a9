"""Loops of vertices around a terrain, each further out and further apart than the one before.

Arrays here are indexed [loop, spoke]. Loop 0 lies on the terrain's rim, and a spoke runs outwards
from there, winding as a valley does.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...noise import Noise
from .patch import quads

SPOKES, LOOPS = 1536, 272

WINDING = 0.028  # How far spokes swing from side to side, in sides of the terrain.
BENDS = 7  # Their bends to a side. With more of either, spokes would cross.
WINDS_BETWEEN = (0.08, 1.0)  # The distances, in sides, at which they wind fully and no longer.


def rim(planes: Array) -> Array:
    """A grid's outermost samples, anticlockwise from its first corner."""
    sides = np.s_[..., 0, :-1], np.s_[..., :-1, -1], np.s_[..., -1, :0:-1], np.s_[..., :0:-1, 0]
    return np.concatenate([planes[side] for side in sides], axis=-1)


@dataclass(frozen=True, eq=False)
class Loops:
    """The places of the vertices, seen from above."""

    side: float
    """The terrain's longer side."""
    feet: Array
    """Where each spoke starts, counted in the rim's vertices."""
    rim_count: int
    distance: Array
    """Of each loop from the rim, in sides, shaped (loops, 1)."""
    x: Array
    y: Array

    @classmethod
    def around(cls, positions: Array, reach: float, seed: int) -> Self:
        """Out to `reach` sides from a grid of positions, which is shaped (3, rows, columns)."""
        _, rows, columns = positions.shape
        corners = np.cumsum([0, *[columns - 1, rows - 1] * 2])
        outline = rim(positions[:2]).astype(float)
        edges = np.diff(outline[:, corners % corners[-1]])
        lengths, count = np.hypot(*edges), outline.shape[1]
        side, perimeter = float(lengths.max()), float(lengths.sum())
        feet, first_side = _feet((columns, rows), lengths)
        turns = (np.arange(len(feet)) - first_side / 2) / len(feet)
        angle = math.atan2(edges[1, 0], edges[0, 0]) + math.tau * turns
        along_x, along_y = side * portable.cos(angle), side * portable.sin(angle)
        distance = _distances(perimeter / side / len(feet), reach)[:, None]
        x, y = (np.interp(feet, np.arange(count), line, period=count) for line in outline)
        aside = _winding(distance[:, 0], len(feet), perimeter / side, seed)
        x, y = x + distance * along_y + aside * along_x, y - distance * along_x + aside * along_y
        return cls(side, feet, count, distance.astype("f"), x.astype("f"), y.astype("f"))

    @property
    def spacing(self) -> float:
        """Between the spokes' feet, and between the first two loops, in sides."""
        return float(self.distance[1, 0])

    def at_feet(self, values: Array) -> Array:
        """The values of the rim's vertices, where the spokes start."""
        found = np.interp(self.feet, np.arange(self.rim_count), values, period=self.rim_count)
        return np.asarray(found, np.float32)

    def faces(self) -> Array:
        """Those of a mesh that has the rim's own vertices in place of loop 0."""
        outer = self.rim_count + np.arange(self.x[1:].size, dtype=np.int32).reshape(
            -1, len(self.feet)
        )
        return np.concatenate([self._zipper(), closed_quads(outer).reshape(-1, 4)], dtype=np.int32)

    def _zipper(self) -> Array:
        """Triangles between the rim and loop 1. Each steps along whichever of the two lags."""
        inner, outer = self.rim_count, len(self.feet)
        reached = np.concatenate([np.arange(1, inner + 1), self.feet[1:], [inner]])
        steps_out = portable.argsort(reached) >= inner
        here, there = (np.concatenate([[0], np.cumsum(steps)]) for steps in (~steps_out, steps_out))
        here, there = here % inner, there % outer + inner
        return np.column_stack([here[:-1], there[:-1], there[1:], here[1:]])


def _feet(samples: tuple[int, int], lengths: Array) -> tuple[Array, int]:
    """Where the spokes start on a rim with sides of these lengths, and how many the first has."""
    corners = np.cumsum([0, *[samples[0] - 1, samples[1] - 1] * 2])
    counts = 2 * np.maximum(np.round(lengths / lengths.sum() * SPOKES / 2), 2).astype(int)
    spans = zip(corners, corners[1:], counts, strict=False)
    return np.concatenate([np.linspace(*span, endpoint=False) for span in spans]), int(counts[0])


def loop_numbers(samples: tuple[int, int], extent: tuple[float, float], count: int) -> Array | None:
    """The vertices of the surroundings' mesh by [loop, spoke], or None if it has not that `count`.

    Loop 0 is not in the mesh, so the rim's nearest vertices stand in for it.
    """
    feet, rim_count = _feet(samples, np.array(extent * 2))[0], 2 * (sum(samples) - 2)
    if count <= rim_count or (count - rim_count) % len(feet):
        return None
    outer = np.arange(rim_count, count).reshape(-1, len(feet))
    return np.vstack([np.rint(feet).astype(int) % rim_count, outer])


def slope_of(x: Array, y: Array, z: Array) -> Array:
    """The sine of the ground's angle, on any bent grid."""
    (xa, xb), (ya, yb), (za, zb) = (np.gradient(each) for each in (x, y, z))
    level = np.hypot(ya * zb - za * yb, za * xb - xa * zb)
    sine: Array = level / (np.hypot(level, xa * yb - ya * xb) + np.float32(1e-30))
    return sine


def closed_quads(vertices: Array) -> Array:
    """The faces between loops of vertex numbers, facing up."""
    return quads(np.hstack([vertices, vertices[:, :1]]))[..., ::-1]


def _distances(first: float, reach: float) -> Array:
    """Steps that grow by one ratio, from the `first` until they add up to `reach`."""
    growth = 1.02
    for _ in range(20):
        growth = math.pow(1 + (growth - 1) * reach / first, 1 / (LOOPS - 1))
    distances: Array = first * (np.cumprod([1, *[growth] * (LOOPS - 1)]) - 1) / (growth - 1)
    return distances


def _winding(distance: Array, spokes: int, perimeter: float, seed: int) -> Array:
    around = max(round(perimeter * BENDS / 2), 2)
    noise = Noise("fractal", seed, 1, 2, gain=0.3, period=(around, 0))
    swing = noise.grid(np.arange(spokes) * (around / spokes), 1.6 * BENDS * distance, signed=True)
    near, far = WINDS_BETWEEN
    weight = smoothstep(0, near, distance) * smoothstep(far, far / 2, distance)
    sideways: Array = WINDING * weight[:, None] * swing
    return sideways
