"""The splat map's shares, in the forms that engines take."""

import numpy as np

from ..arrays import Array
from ..colors import quantized
from ..terrain.window import Window

_BASE, _OVERLAY, _BLEND = 27, 22, 14
"""The lowest bit of each field in a pixel of Terrain3D's control map."""


def in_bytes(shares: Array) -> Array:
    """Shares in 8 bits. Rounding the running total, not each one, makes them sum to exactly 255."""
    totals = quantized(np.cumsum(shares, -1), 8)
    totals[..., -1] = 255
    return np.diff(totals, prepend=np.uint8(0))


def alphamap(bordered: Array, band: Window, tile: Window) -> Array:
    """A band's part of Unity's splat map, from shares that have a border of one sample.

    It has a pixel for each of the tile's cells, but its first and last lie on the tile's edges.
    """
    for axis, own, whole in ((0, band.rows, tile.rows), (1, band.columns, tile.columns)):
        pixels = np.arange(own.start, min(own.stop, whole.stop - 1))
        onward = np.expand_dims((pixels - whole.start) / (len(whole) - 2), (1 - axis, 2))
        here, beyond = (bordered.take(pixels - own.start + step, axis) for step in (1, 2))
        bordered = here + (beyond - here) * onward
    return in_bytes(bordered)


def control_map(splat: Array) -> Array:
    """Terrain3D's: the two strongest layers and their blend, as the bits of a float."""
    layers = np.argsort(~splat, axis=-1, kind="stable")[..., :2].astype(np.uint32)
    shares = np.take_along_axis(splat, layers.astype(np.intp), axis=-1)
    blend = quantized(shares[..., 1] / shares.sum(axis=-1), 8).astype(np.uint32)
    overlay = np.where(blend > 0, layers[..., 1], layers[..., 0])
    bits: Array = layers[..., 0] << _BASE | overlay << _OVERLAY | blend << _BLEND
    return bits.astype(np.uint32).view(np.float32)
