"""Endless country of a terrain's own kind, from pieces of it that are turned, flipped and blended.

Each point of a triangular lattice shows another piece. Lengths are in sides of the terrain.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...raster import blur
from ..erosion.grain import white
from .loops import rim

PIECE = 0.38  # Between the points. More keeps whole valleys, and lets a summit be recognised.
SLIMMEST = 0.4  # Pieces of a narrow terrain are as large as if it had this shape.
POINTS = 64  # The lattice repeats after so many, which is beyond the haze.
ZOOM = (0.72, 1.1)  # The range of the pieces' scales. Below 1, the land is wider than it was.
MARGIN = 0.2  # The share of the terrain along each edge where no piece has its middle.
ALIGNED = (0.25, 0.5)  # Pieces whose crests are this aligned, as dunes' are, turn less.
LEAST_CHOICE = 0.2  # The share of the pieces that is used, however unlike the rim they are.

SHARPNESS = ((0.5, 0.8), (3, 2.2))
"""The power of the pieces' weights, by the share of the relief that lies in the widest forms.

A high one leaves most land to one piece alone, but makes walls between pieces of one slope.
"""


@dataclass(frozen=True, eq=False)
class Quilt:
    """For each point, the matrix and the middle that lead into the terrain's grid."""

    spacing: float
    sharpness: float
    placements: Array

    @classmethod
    def of(cls, heights: Array, seed: int) -> Self:
        """A quilt of those parts of a grid that are most like its rim."""
        (rows, columns), levels = heights.shape, _level(heights)
        u, v, turn, zoom, flip = white(seed, 5, POINTS**2)
        x, y = ((MARGIN + (1 - 2 * MARGIN) * t) * (n - 1) for t, n in ((u, columns), (v, rows)))
        level = levels[y.astype(int), x.astype(int)]
        unlike = np.abs(level - np.clip(level, *np.percentile(rim(heights), (2, 98))))
        usual = np.resize(np.flatnonzero(unlike <= np.quantile(unlike, LEAST_CHOICE)), len(x))
        scale = (max(rows, columns) - 1) * (ZOOM[0] + (ZOOM[1] - ZOOM[0]) * zoom)
        freedom = smoothstep(*ALIGNED[::-1], _alignment(heights))
        angle, mirror = np.pi * freedom * (2 * turn - 1), np.where(flip < freedom / 2, -1, 1)
        cos, sin = scale * portable.cos(angle), scale * portable.sin(angle)
        placements = [cos, -sin, x[usual], mirror * sin, mirror * cos, y[usual]]
        shape = max(min(rows, columns) / max(rows, columns), SLIMMEST)
        sharpness = np.interp(
            (portable.std(levels) / max(portable.std(heights), 1e-15)) ** 2, *SHARPNESS
        )
        return cls(PIECE * shape, float(sharpness), np.array(placements, np.float32))

    def read(self, planes: Array, x: Array, y: Array) -> tuple[Array, Array]:
        """Planes shaped (n, rows, columns), at points. The first is read smoothly.

        Also gives where in the grid each point's strongest piece was read, from 0 to 1.
        """
        origins, strongest = np.zeros((2, *x.shape), np.float32), np.zeros(x.shape, np.float32)
        _, rows, columns = planes.shape
        flat, total = planes.reshape(len(planes), -1), np.zeros((len(planes), *x.shape), np.float32)
        for point, dx, dy, weight in self._nearest(x, y):
            xx, xy, x0, yx, yy, y0 = self.placements.take(point, axis=1)
            across, up = (
                _folded(xx * dx + xy * dy + x0, columns),
                _folded(yx * dx + yy * dy + y0, rows),
            )
            left, below = np.floor(across), np.floor(up)
            corner = (below * columns + left).astype(np.intp)
            values = flat.take(corner, axis=1)
            a, (b, c, d) = values[0], (flat[0, n:].take(corner) for n in (1, columns, columns + 1))
            a, c = a + (b - a) * (across - left), c + (d - c) * (across - left)
            values[0] = a + (c - a) * (up - below)
            values *= weight
            total += values
            np.copyto(origins, [across / (columns - 1), up / (rows - 1)], where=weight > strongest)
            strongest = np.maximum(strongest, weight)
        return total, origins

    def _nearest(self, x: Array, y: Array) -> list[tuple[Array, Array, Array, Array]]:
        """The corners of the triangle around each place: number, offset from it, and weight."""
        height = self.spacing * 3**0.5 / 2
        row = y / np.float32(height)
        column = x / np.float32(self.spacing) - row / 2
        left, below = np.floor(column), np.floor(row)
        s, t = column - left, row - below
        upper = (s + t > 1).astype(np.float32)
        shares = np.abs(1 - s - t), np.minimum(s, 1 - t), np.minimum(t, 1 - s)
        weights = [portable.power(np.maximum(share, 0), self.sharpness) for share in shares]
        found, total = [], weights[0] + weights[1] + weights[2]
        for (across, up), weight in zip(((upper, upper), (1, 0), (0, 1)), weights, strict=True):
            point = (below + up).astype(np.intp) % POINTS * POINTS
            point += (left + across).astype(np.intp) % POINTS
            dx, dy = (s - across + (t - up) / 2) * self.spacing, (t - up) * height
            found.append((point, dx, dy, weight / total))
        return found


def without_landmarks(heights: Array) -> Array:
    """The heights with whatever towers over the rim pressed down, so no volcano is copied."""
    low, top = heights.min(), rim(heights).max()
    pressed: Array = low + (heights - low) * np.minimum(
        (top - low) / (_level(heights) - low + 1e-30), 1
    )
    return pressed


def _alignment(heights: Array) -> float:
    """0 where slopes face every way, and 1 where all crests are parallel."""
    dy, dx = np.gradient(heights.astype(float))
    dx, dy = dx - portable.mean(dx), dy - portable.mean(dy)
    xx, yy, xy = (portable.mean(product) for product in (dx * dx, dy * dy, dx * dy))
    return math.hypot(xx - yy, 2 * xy) / max(xx + yy, 1e-30)


def _level(heights: Array) -> Array:
    return blur(heights, False, max(heights.shape) // 16)


def _folded(at: Array, count: int) -> Array:
    """Places beyond a grid's ends, mirrored back into it."""
    last = np.float32(count - 1.001)
    inside: Array = np.abs(at - 2 * last * np.round(at / (2 * last)))
    return np.minimum(inside, last)
