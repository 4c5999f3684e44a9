"""The operations that a look is written in, and their implementation on a grid of samples."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Protocol

import numpy as np

from ..arrays import Array, Field
from ..noise import Noise

Frequency = float | tuple[float, float, float]
_NOISE_GAP = 16
"""Cells along z from one noise of a look to the next."""


class Canvas(Protocol):
    """The points at which a look is evaluated: a grid of samples, or a shader's coordinates."""

    def noise(
        self, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = "fractal"
    ) -> Field:
        """A new, independent noise. Those that feed the height must be asked for first."""

    def stripes(self, x: float, y: float, z: float) -> Field:
        """The position's dot product with (x, y, z). Only its fractional part is sure to tile."""

    def ramp(self, value: Field, stops: Mapping[float, float]) -> Field:
        """Interpolate linearly between the stops, and hold the end values beyond them."""

    def inside(self) -> Field:
        """For volumes: 1 at the object's centre, and 0 on the ellipsoid that fills its bounds."""

    def paint(self, base: Field, coats: Iterable[tuple[Field, Field]]) -> Field:
        """Lay each (colour, opacity) over the last."""


def nth_noise(index: int, frequency: Frequency, layers: int, gain: float, pattern: str) -> Noise:
    """A look's noises share one seed, and differ by lying far apart along z."""
    per_axis = np.broadcast_to(frequency, 3).tolist()
    offset = (0, 0, _NOISE_GAP * index / per_axis[2])
    fade = "smoothstep" if layers > 3 else "quintic"
    return Noise(
        pattern, frequency=1, layers=layers, gain=gain, fade=fade, offset=offset, stretch=per_axis
    )


class GridCanvas:
    """The plane z = 0, on the grid xs × ys. With a `tile`, everything repeats after that far."""

    def __init__(
        self, seed: int, xs: Array, ys: Array, spacing: float, tile: float = 0, fast: bool = False
    ) -> None:
        self._seed, self._xs, self._ys, self._spacing, self._tile = seed, xs, ys, spacing, tile
        self._fast, self._count = fast, 0

    def noise(
        self, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = "fractal"
    ) -> Array:
        noise = nth_noise(self._count, frequency, layers, gain, pattern)
        self._count += 1
        noise = noise.replace(seed=self._seed, period=(self._tile, self._tile), fast=self._fast)
        return noise.grid(self._xs, self._ys, footprint=self._spacing)

    def stripes(self, x: float, y: float, z: float) -> Array:
        if self._tile:
            x, y = (round(rate * self._tile) / self._tile for rate in (x, y))
        across, up = ((passed % 1).astype(np.float32) for passed in (x * self._xs, y * self._ys))
        return across + up[:, None]

    def ramp(self, value: Array, stops: Mapping[float, float]) -> Array:
        # A sum of clamped lines: several times faster than np.interp for so few stops.
        total = np.full_like(value, next(iter(stops.values())))
        for (start, low), (end, high) in pairwise(stops.items()):
            line = np.clip(value, start, end)
            line -= start
            line *= (high - low) / (end - start)
            total += line
        return total

    def inside(self) -> Array:
        return np.ones((1, 1), np.float32)

    def paint(self, base: Sequence[float], coats: Iterable[tuple[Sequence[float], Array]]) -> Array:
        shape, levels = (len(self._ys), len(self._xs)), np.moveaxis(np.asarray(base), -1, 0)
        planes = [np.full(shape, level, np.float32) for level in levels]
        for color, opacity in coats:
            for plane, level in zip(planes, color, strict=True):
                change = level - plane
                change *= opacity
                plane += change
        return np.stack(planes, axis=-1)
