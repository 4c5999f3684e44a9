"""Layers at scattered points."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Array, blocks
from .layers import NoiseLayer, lerp
from .patterns import fold

BLOCK = 2**13
"""Points at a time: their corners must stay in the processor's cache."""
_FEWEST_TO_STORE = 1024
"""For fewer points, hashing every corner is quicker than storing the lattice around them."""

Corners = Callable[[Sequence[Array]], Array]
"""From the cells of n points to the values at their corners, shaped (2, ..., 2, n), x last."""


def add_layer(total: Array, layer: NoiseLayer, points: Array, folded: bool) -> None:
    """Add the weighted layer at `points`, shaped (n, axes), to `total`."""
    corners = _stored_corners(layer, points) or _hashed_corners(layer)
    for block in blocks(len(points), BLOCK):
        placed = [axis.locate(p) for axis, p in zip(layer.axes, points[block].T, strict=False)]
        values = corners([cell for cell, _ in placed])
        for _, t in reversed(placed):
            values = lerp(values[0], values[1], layer.fade(t))
        total[block] += np.float32(layer.weight) * (fold(values) if folded else values)


def _hashed_corners(layer: NoiseLayer) -> Corners:
    """The plain way: ask the lattice for every corner of every point."""

    def corners(cells: Sequence[Array]) -> Array:
        pairs = (np.stack([cell, cell + 1]) for cell in cells)
        return layer.values(*(pair.reshape(2, *[1] * n, -1) for n, pair in enumerate(pairs)))

    return corners


def _stored_corners(layer: NoiseLayer, points: Array) -> Corners | None:
    """Where many points share few cells, ask the lattice once for the box around them all."""
    if len(points) < _FEWEST_TO_STORE:
        return None
    spans = [
        axis.locate(np.array([p.min(), p.max()]))[0]
        for axis, p in zip(layer.axes, points.T, strict=False)
    ]
    sides = [int(last - first) + 2 for first, last in spans]
    if math.prod(sides) > max(min(2 * len(points), 2**20), len(points) // 4):
        return None
    lines = [first + np.arange(side) for (first, _), side in zip(spans, sides, strict=True)]
    box = np.empty(sides[::-1], np.float32)
    for slab in blocks(sides[-1], 4 * BLOCK // math.prod(sides[:-1])):
        reach = [*lines[:-1], lines[-1][slab]]
        box[slab] = layer.values(*(line.reshape(-1, *[1] * n) for n, line in enumerate(reach)))
    flat, strides = box.ravel(), [math.prod(sides[:n]) for n in range(len(sides))]
    starts = [sum(np.array(corner[::-1]) * strides) for corner in np.ndindex(*[2] * len(sides))]

    def corners(cells: Sequence[Array]) -> Array:
        index = cells[0] - lines[0][0]
        for cell, line, stride in zip(cells[1:], lines[1:], strides[1:], strict=True):
            index += (cell - line[0]) * stride
        index = index.astype(np.intp)
        values = np.empty((len(starts), len(index)), np.float32)
        for start, row in zip(starts, values, strict=True):
            flat[start:].take(index, out=row, mode="wrap")  # "raise" would buffer the output
        return values.reshape(*[2] * len(sides), -1)

    return corners
