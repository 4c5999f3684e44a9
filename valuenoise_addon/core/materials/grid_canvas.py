"""A `Canvas` of arrays, on which looks paint images."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from ..arrays import Array, Field, smoothstep
from ..noise.lattice import Hash
from ..noise.layers import Axis, whole_cells
from ..noise.patterns import fraction
from .canvas import CORNERS, DRAWS, STRAY, TINT, Frequency, lattice_origin, nth_noise


class GridCanvas:
    """The plane z = 0, on the grid xs × ys. With a `tile`, everything repeats after that far."""

    def __init__(
        self,
        seed: int,
        xs: Array,
        ys: Array,
        spacing: float,
        tile: tuple[float, float] = (0, 0),
        fast: bool = False,
    ) -> None:
        self._seed, self._xs, self._ys, self._spacing = seed, xs, ys, spacing
        self._periods, self._fast, self._count = (*tile, 0), fast, 0
        self._position: Sequence[Field] = xs, ys[:, None], np.zeros(1)
        self._points: Array | None = None  # set once the samples have left the grid

    def noise(
        self, frequency: Frequency, layers: int, gain: float = 0.5, pattern: str = "fractal"
    ) -> Array:
        noise = nth_noise(self._count, frequency, layers, gain, pattern)
        self._count += 1
        noise = noise.replace(seed=self._seed, period=self._periods, fast=self._fast)
        if self._points is None:
            return noise.grid(self._xs, self._ys, footprint=self._spacing)
        return noise.sample(self._points, footprint=self._spacing)

    def cell(self, frequency: Frequency) -> tuple[Sequence[Array], Array]:
        places, chance_at = self._lattice(frequency)
        return [place - 0.5 for place in places], chance_at((0, 0, 0))

    def distances(self, frequency: float) -> Sequence[Array]:
        places, chance_at = self._lattice(frequency)
        found = []
        for corner in CORNERS:
            chance = chance_at(corner)
            strays = ((fraction(chance * draw) - 0.5) * STRAY for draw in DRAWS)
            x, y, z = (p - c - s for p, c, s in zip(places, corner, strays, strict=True))
            found.append(np.sqrt(x * x + y * y + z * z))
        return found

    def _lattice(
        self, frequency: Frequency
    ) -> tuple[list[Array], Callable[[Sequence[int]], Array]]:
        """The place within the cell, and a function from a corner to its random number."""
        self._count += 1
        axes = []
        rates, origin = np.broadcast_to(frequency, 3).tolist(), lattice_origin(self._count)
        for rate, start, period in zip(rates, origin, self._periods, strict=True):
            count = float(whole_cells(rate, period)) if period else 0
            axes.append(Axis(count / period if period else rate, start, count))
        cells, places = zip(*map(Axis.locate, axes, self._position), strict=True)
        return list(places), lambda corner: self._hashed(
            *(axis.wrap(cell + step) for axis, cell, step in zip(axes, cells, corner, strict=True))
        )

    def resolves(self, frequency: float) -> float:
        return 1 - float(smoothstep(0.4, 1.2, self._spacing * frequency))

    def random(self, column: Field, row: Field) -> Array:
        return self._hashed(np.floor(column), np.floor(row), 0)

    def _hashed(self, *cell: Field) -> Array:
        return Hash(self._seed).at([np.atleast_2d(number) for number in (*cell, 0)])

    def warp(self, x: Field, y: Field, z: Field) -> None:
        self._move([along + by for along, by in zip(self._position, (x, y, z), strict=True)])

    def drift(self, x: float, y: float, z: float) -> None:
        """A grid shows the time 0, when nothing has moved yet."""

    def elsewhere(self, x: Field, y: Field, z: Field) -> "GridCanvas":
        other = copy.copy(self)
        other._periods, other._count = (0, 0, 0), 0
        other._move((x, y, z))
        return other

    def _move(self, position: Sequence[Field]) -> None:
        self._position = np.broadcast_arrays(*position)
        self._points = np.stack(self._position, axis=-1)

    def stripes(self, x: float, y: float, z: float) -> Array:
        total: Field = 0
        for along, rate, period in zip(self._position, (x, y, z), self._periods, strict=True):
            passed = along * (round(rate * period) / period if period else rate)
            total = (fraction(passed) if period else passed).astype(np.float32) + total
        return np.asarray(total)

    def ramp(self, value: Array, stops: Mapping[float, float]) -> Array:
        # A sum of clamped lines: several times faster than np.interp for so few stops.
        total = np.full_like(value, next(iter(stops.values())))
        line, row = np.empty_like(total), np.ones(total.shape[-1:], total.dtype)
        for (start, low), (end, high) in pairwise(stops.items()):
            # NumPy 1 clips nearly twice as fast between rows as between numbers.
            np.minimum(np.maximum(value, row * start, out=line), row * end, out=line)
            line -= start
            line *= (high - low) / (end - start)
            total += line
        return total

    def inside(self) -> Array:
        return np.ones((1, 1), np.float32)

    def altitude(self) -> Array:
        return np.zeros((1, 1), np.float32)

    def tint(self, color: Array, change: Field) -> Array:
        factors = 1 + np.multiply.outer(change, TINT).astype(np.float32)
        return np.asarray(np.clip(color * factors, 0, 1))

    def paint(self, base: Sequence[float], coats: Iterable[tuple[Sequence[float], Array]]) -> Array:
        shape, levels = (len(self._ys), len(self._xs)), np.moveaxis(np.asarray(base), -1, 0)
        planes = [np.full(shape, level, np.float32) for level in levels]
        for color, opacity in coats:
            for plane, level in zip(planes, color, strict=True):
                change = level - plane
                change *= opacity
                plane += change
        return np.stack(planes, axis=-1)
