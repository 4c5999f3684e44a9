"""The fast lattice at scattered points, where the time goes on finding cells and their corners.

`points.add_layer` is the plain definition. Here a coordinate is one 32-bit word, with the cell in
its top byte, and a cell's corners are two words of four bytes each.
"""

import functools
from collections.abc import Sequence

import numpy as np

from ..arrays import Array, aligned, blocks
from .fast import LEVELS, SHEARS, SIDE, FastLattice, corner_table
from .layers import NoiseLayer, lerp
from .points import BLOCK

_ROWS = 8 + 3
"""Words of scratch memory for each point: its corners and its coordinates."""

_FRACTION_BITS = np.uint32(24)
_FRACTION = np.uint32(2**24 - 1)
_REACH = 2.0**26
_ANCHOR = 6 * _REACH
"""Added to a float64 smaller than `_REACH`, this leaves that word in its low 32 bits."""

_BYTE = np.uint32(255)
_BYTE_SHIFTS = np.array([8, 16, 24], np.uint32)[:, None, None]
_Z_SHEAR = np.array(SHEARS, np.uint32)[:, 2:3]


def suits(layer: NoiseLayer, dimensions: int) -> bool:
    """Whether the layer is a plain slice of the fast lattice, with no period and no fourth axis."""
    plain = not any(axis.cells for axis in layer.axes) and not layer.axes[3].origin
    return isinstance(layer.lattice, FastLattice) and plain and dimensions < 4


def add_layers(total: Array, layers: Sequence[NoiseLayer], points: Array, folded: bool) -> None:
    """Add the weighted layers at `points`, shaped (n, 1 to 3), to `total`."""
    readers = [_Reader(layer, folded) for layer in layers]
    memory = aligned(1, _ROWS * min(len(points), BLOCK), np.uint32)[0]
    for block in blocks(len(points), BLOCK):
        axes = np.zeros((3, block.stop - block.start))
        axes[: points.shape[1]] = points[block].T
        furthest = max(axes.max(), -axes.min())
        scratch = memory[: _ROWS * axes.shape[1]].reshape(_ROWS, -1)
        for reader in readers:
            total[block] += reader.read(axes, furthest, scratch)


class _Reader:
    """One layer. Each step writes over what the last has finished with, to stay in the cache."""

    def __init__(self, layer: NoiseLayer, folded: bool) -> None:
        assert isinstance(layer.lattice, FastLattice)
        self.layer, self.folded = layer, folded
        frequency, origin = np.array([(axis.frequency, axis.origin) for axis in layer.axes[:3]]).T
        self.frequency, self.finest = frequency[:, None], frequency.max()
        self.origin = (origin % SIDE + (*layer.lattice.start, 0) + _ANCHOR)[:, None]

    def read(self, axes: Array, furthest: float, scratch: Array) -> Array:
        """The weighted values at coordinates shaped (3, n), of which none is beyond `furthest`."""
        corners, words = scratch[:8], scratch[8:]
        position = corners[:6].reshape(3, -1).view(np.float64)
        np.multiply(axes, self.frequency, position)
        if furthest * self.finest > _REACH:
            np.fmod(position, _REACH, position)
        position += self.origin
        words[...] = position.view(np.uint64)
        index = _entries(np.right_shift(words, _FRACTION_BITS, corners[:3]), corners[3:5])
        words &= _FRACTION
        within = _as_floats(words)
        within *= np.float32(2.0**-24)
        x, y, z = self.layer.fade(within)

        values = _corners(index, corners)
        for weight in (y, x, z):
            values = lerp(values[0], values[1], weight)
        if self.folded:
            values -= np.float32(LEVELS / 2)
            np.abs(values, values)
        values *= np.float32(self.layer.weight * (1 + self.folded) / LEVELS)
        return values


def _entries(cells: Array, scratch: Array) -> Array:
    """The place of each cell in the flattened table."""
    places = np.multiply(cells[2], _Z_SHEAR, scratch)
    places += cells[:2]
    places &= _BYTE
    places[1] *= np.uint32(SIDE)
    places[0] += places[1]
    index: Array = places[0].astype(np.intp)
    return index


def _corners(index: Array, scratch: Array) -> Array:
    """The corners of those cells, from 0 to `LEVELS`, shaped [y, x, z, point]."""
    corners = scratch.reshape(4, 2, -1)
    for packed, plane in zip(_planes(), corners[0], strict=True):
        packed.take(index, out=plane, mode="wrap")  # "raise" would buffer the output
    np.right_shift(corners[0], _BYTE_SHIFTS, corners[1:])
    corners[:3] &= _BYTE
    return _as_floats(scratch).reshape(2, 2, 2, -1)


def _as_floats(numbers: Array) -> Array:
    """Convert small whole numbers to float32, in place."""
    flat = numbers.reshape(-1)
    flat.view(np.float32)[...] = flat.view(np.int32)
    return numbers.view(np.float32)


@functools.cache
def _planes() -> tuple[Array, Array]:
    """For each entry, the word of the four corners below, and the word of those above."""
    below = corner_table().view("<u4")[..., 0].astype(np.uint32)
    above = np.roll(below, (-SHEARS[1][2], -SHEARS[0][2]), (0, 1))
    return below.ravel(), above.ravel()
