"""The user's noise, shaped into land about 0 to 1 high over the unit square."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, blocks, smoothstep
from ...noise import Noise
from ...noise.noise import spectrum
from ...noise.patterns import PATTERNS
from ..settings import Shape
from ..window import Grid
from .falloffs import FALLOFFS
from .source import Source

REFERENCE = 256
"""Cells across the grid that sets the height scale for every resolution and every tile."""

WARP = 0.25  # How far Warp at 1 moves a place, in sides.
LEAN, LEAN_BLUR = 0.2, 0.02  # Wind's shift of a crest, in wavelengths, and the finest it moves.
CREST_ROUNDING = 0.008  # At 0, a blown crest is a cusp.
FIRST_GUSTS, SECOND_GUSTS = (-0.25, 0.8), (1.1, 0)  # Ramps on a noise, for two sets of crests.
SECOND_SHIFT = np.array([0.37, 0.53])  # The second set is the first, moved by this.
SWELL = 0.8  # The height of the wide swell under the crests.


@dataclass(frozen=True)
class Bedrock(Source):
    """Land from a noise, on a square. A `seamless` one has a noise that tiles."""

    noise: Noise
    shape: Shape
    antialias: bool

    def heights(self, us: Array, vs: Array, spacing: float) -> Array:
        if self.shape == Shape():
            return _stretched(self.noise.grid(us, vs, footprint=self._footprint(spacing)), self, 0)
        out = np.empty((len(vs), len(us)), np.float32)
        for band in blocks(len(vs), 2**19 // len(us)):
            values = _stretched(self._bent(us, vs[band], spacing), self, 0)
            out[band] = _stretched(self._formed(us, vs[band], values), self, 1)
        return out

    def sinks(self, grid: Grid) -> Array:
        x, y = (2 * line - 1 for line in grid.lines())
        inside: Array = x**2 + y[:, None] ** 2 < FALLOFFS[self.shape.falloff].sink ** 2
        return inside

    @property
    def fast(self) -> bool:
        return self.noise.fast

    def _footprint(self, spacing: float) -> float:
        return spacing if self.antialias else 0

    def _bent(self, us: Array, vs: Array, spacing: float) -> Array:
        """The noise, read through the warp and the wind."""
        footprint, shape = self._footprint(spacing), self.shape
        if not (shape.warp or shape.wind):
            return self.noise.grid(us, vs, footprint=footprint)
        points = np.stack(np.meshgrid(us, vs), axis=-1)
        for axis in range(2 if shape.warp else 0):
            push = self.helper(1 + axis, 3.5, 2, 0.35).grid(us, vs, signed=True)
            points[..., axis] += WARP * shape.warp * push
        if not shape.wind:
            return self.noise.sample(points, footprint=footprint)
        # Two sets of crests fade in and out in turn, so that crests end, fork and cross.
        gusts = self.helper(7, 6, 2, 0.4).grid(us, vs)
        first = self._blown(points, footprint) * smoothstep(*FIRST_GUSTS, gusts)
        second = self._blown(points + SECOND_SHIFT, footprint) * smoothstep(*SECOND_GUSTS, gusts)
        blown: Array = np.maximum(first, second) + SWELL * self.helper(8, 3).grid(us, vs)
        return blown

    def _blown(self, points: Array, footprint: float) -> Array:
        """The noise with sharp crests that lean along x."""
        noise = self.noise
        striped = "stripes" in PATTERNS[noise.pattern].numbers
        crests = noise.stripes if striped else spectrum(noise)[0][0] * noise.stretch[0] / 2
        lean = noise.sample(points, footprint=LEAN_BLUR)
        leaning = points - LEAN * self.shape.wind / max(crests, 1) * lean[..., None] * (1, 0)
        sharp: Array = 1 - np.sqrt(1 + CREST_ROUNDING - noise.sample(leaning, footprint=footprint))
        return sharp

    def _formed(self, us: Array, vs: Array, values: Array) -> Array:
        """The profile and the falloff."""
        shape = self.shape
        exponent = np.float32(math.pow(4, abs(shape.profile)))
        if shape.profile > 0:
            values = portable.power(np.abs(values), exponent)
        elif shape.profile < 0:
            values = 1 - portable.power(np.abs(1 - values), exponent)
        if shape.falloff == "none":
            return values
        x, y = (2 * line.astype("f") - 1 for line in (us, vs))
        form = FALLOFFS[shape.falloff].form
        formed = form(x, y[:, None], values)
        if self.seamless:  # blend the last rows into the first, since a coast's edges differ
            first_row = form(x, np.full(1, -1, "f"), values)
            formed += smoothstep(0.5, 1, y)[:, None] * (first_row - formed)
        values += np.float32(shape.falloff_strength) * (formed - values)
        return values


def _stretched(values: Array, bedrock: Bedrock, stage: int) -> Array:
    low, scale = _scales(bedrock)[stage]
    values -= np.float32(low)
    values *= np.float32(scale)
    return values


@functools.lru_cache(maxsize=8)
def _scales(bedrock: Bedrock) -> tuple[tuple[float, float], ...]:
    """What brings the noise, and then the formed land, to 0 to 1 on the reference grid."""
    cells = REFERENCE if bedrock.shape == Shape() else REFERENCE // 2
    line = np.arange(cells + 1) / cells
    values = bedrock._bent(line, line, 1 / cells)
    low, scale = unit_scale(values)
    return (low, scale), unit_scale(bedrock._formed(line, line, (values - low) * np.float32(scale)))


def unit_scale(values: Array) -> tuple[float, float]:
    """The lowest value, and the factor that makes the relief 1. Flat land stays flat."""
    low, relief = float(values.min()), float(np.ptp(values))
    return low, 1 / relief if relief > 1e-6 else 0
