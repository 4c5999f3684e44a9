"""One layer of noise, and the rules that place it on the lattice."""

import numbers
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, Field
from ..errors import refusal
from ..settings.kinds import Kind, Number, Whole, is_list
from .lattice import Lattice

MOST_LAYERS = 16
SHIFT = (19.8192, 7.6710, 13.5497, 0.0)
"""Each layer moves this many cells further, so that no two lattices line up."""

COUNT = Whole(1, MOST_LAYERS)
WAVELENGTH = Number(1e-21, 1e16, soft=(0.001, 2))
AMPLITUDE = Number(0, 1e12, soft=(0, 2))


def whole_cells(frequency: Field, period: Field) -> Field:
    """Cells in one period. The extra thousandth keeps float32 and float64 on one side of a tie."""
    return np.maximum(np.floor(frequency * period + 0.501), 1)


@dataclass(frozen=True)
class Axis:
    """Maps one coordinate to the lattice. `cells` is the length of the period, or 0 for none."""

    frequency: float
    origin: float
    cells: float

    def locate(self, coordinates: Array) -> tuple[Array, Array]:
        """The cell around each coordinate, and the float32 position within that cell."""
        position = np.multiply(coordinates, self.frequency, dtype=np.float64)
        position += self.origin
        cell = np.floor(position)
        position -= cell
        return cell, position.astype(np.float32)

    def wrap(self, cell: Array) -> Array:
        """Bring cell numbers into the first period."""
        return np.mod(cell, self.cells) if self.cells else cell


@dataclass(frozen=True)
class NoiseLayer:
    """A lattice with its four axes, its fade, and its share of the mean."""

    lattice: Lattice
    axes: tuple[Axis, ...]
    fade: Callable[[Array], Array]
    weight: float

    @cached_property
    def _at_zero(self) -> list[tuple[Array, Any]]:
        """For each axis after x: the one or two planes at coordinate 0, and the second's weight."""
        cells, ts = zip(*(axis.locate(np.zeros(1)) for axis in self.axes[1:]), strict=True)
        placed = zip(self.axes[1:], cells, self.fade(np.concatenate(ts)), strict=True)
        return [(axis.wrap(cell + np.arange(2 if w else 1)), w) for axis, cell, w in placed]

    def values(self, *cells: Array) -> Array:
        """The lattice at the cells of the leading axes, blended at coordinate 0 of the others."""
        depth = max(cell.ndim for cell in cells)
        corners = [axis.wrap(cell) for axis, cell in zip(self.axes, cells, strict=False)]
        weights: list[Any] = []
        for planes, weight in self._at_zero[len(cells) - 1 :]:
            if weight:
                planes = planes.reshape(2, *[1] * (depth + len(weights)))
                weights.append(weight)
            corners.append(planes)
        values = self.lattice.at(corners)
        for weight in reversed(weights):
            values = lerp(values[0], values[1], weight)
        return values


def lerp(low: Array, high: Array, weight: Array) -> Array:
    """Blend two arrays, which are often the two halves of one."""
    # Not in place: NumPy 1.26 treats adjacent arrays as overlapping, and then uses no SIMD.
    blend: Array = high - low
    blend *= weight
    blend += low
    return blend


@dataclass(frozen=True)
class LayerList(Kind):
    """A count of layers, or a (wavelength, amplitude) pair for each."""

    def check(self, name: str, value: Any) -> int | tuple[tuple[float, float], ...]:
        if isinstance(value, numbers.Real):
            return COUNT.check(name, value)
        if not is_list(value) or not 1 <= len(value) <= MOST_LAYERS:
            raise refusal(name, value, f"it must be {self.describe()}")
        if not all(is_list(pair) and len(pair) == 2 for pair in value):
            raise refusal(name, value, "each layer must be a (wavelength, amplitude) pair")
        pairs = tuple(
            (
                WAVELENGTH.check(f"a wavelength in {name}", wavelength),
                AMPLITUDE.check(f"an amplitude in {name}", amplitude),
            )
            for wavelength, amplitude in value
        )
        if not any(amplitude for _, amplitude in pairs):
            raise refusal(name, value, "at least one amplitude must be above 0")
        return pairs

    def describe(self) -> str:
        return f"a count {COUNT.describe()}, or a list of that many (wavelength, amplitude) pairs"
