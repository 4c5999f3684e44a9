"""The fast lattice: one small table, which each seed and layer reads from a place of its own.

Stored seeds depend on every number here.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .lattice import Hash, fold_seed

SIDE = 256
LEVELS = 255
"""The table holds bytes, so that an 8-bit image can carry it. The byte 255 stands for 1."""

SHEARS = ((1, 0, 42, 37), (0, 1, 12, 118))
"""The columns, and the rows, that one cell along x, y, z and w moves through the table.
With these no repeat in space is nearer than 43 cells, the best that a search of shears found."""

SEED_STRIDES = ((51, 98, 77), (244, 169, 30))
"""The same for each of the seed's three low bytes. Near seeds start 16 or more cells apart."""

LAYER_STRIDE, HIGH_SEED_STRIDE = (93, 121), (59, 101)
"""The same from each layer to the next, and what the seed's high bits add to that."""


@functools.cache
def table() -> Array:
    """The bytes, indexed [row, column]: the top byte of the hash at z = 0, with seed 0."""
    line, zero = np.arange(SIDE), np.zeros(1)
    values = (Hash(0).at([line, line[:, None], zero, zero]) * SIDE).astype(np.uint8)
    values.flags.writeable = False
    return values


@functools.cache
def corner_table() -> Array:
    """For each entry, the four corners of the cell that starts there, x before y."""
    corners = [np.roll(table(), (-y, -x), (0, 1)) for y in (0, 1) for x in (0, 1)]
    return np.stack(corners, axis=-1)


@functools.cache
def _values() -> Array:
    return table().ravel() / np.float32(LEVELS)


@dataclass(frozen=True)
class FastLattice:
    """The table, as one layer reads it. Cell (0, 0, 0, 0) is at the `start`: a column and a row."""

    start: tuple[int, ...]
    mean: float = 0.5
    repeat: int = SIDE

    @classmethod
    def of(cls, seed: int, layer: int) -> "FastLattice":
        seed = fold_seed(seed)
        first = np.sum(np.multiply(SEED_STRIDES, [seed >> bits & 255 for bits in (0, 8, 16)]), 1)
        stride = np.multiply(HIGH_SEED_STRIDE, (seed >> 16, seed >> 24)) + LAYER_STRIDE
        return cls(tuple(((first + layer * stride) % SIDE).tolist()))

    def at(self, cells: Sequence[Array]) -> Array:
        x, y, z, w = map(_wrapped, cells)
        (*_, z_columns, w_columns), (*_, z_rows, w_rows) = SHEARS
        column = (x + (z * z_columns + (w * w_columns + self.start[0]))) & (SIDE - 1)
        row = (y + (z * z_rows + (w * w_rows + self.start[1]))) & (SIDE - 1)
        values: Array = _values().take(row * SIDE + column, mode="wrap")
        return values


def _wrapped(cell: Array) -> Array:
    """Cell numbers of any size, as small whole numbers that read the same entries."""
    within: Array = cell - np.floor(cell / SIDE) * SIDE
    return within.astype(np.intp)
