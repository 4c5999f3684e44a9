"""The small seamless image that all clouds are shaped from."""

import itertools

import numpy as np

from ..arrays import Array
from ..noise import Noise
from ..raster import blur, standardized

SIDE = 512
SPREAD = 0.14
"""The standard deviation of each channel, whose mean is 0.5."""
SEPARATION = 0.75
"""How much of the broad swell is taken out of the banks. Less joins clouds into large sheets."""
DOMES = {8: 1, 16: 0.62, 32: 0.36, 64: 0.2}
"""The billows: how many domes of each size lie along a side, and their height."""


def clouds() -> Array:
    """Three channels: the banks that clouds form on, the billows on them, and the next banks."""
    billows = np.sum([_domes(count) * weight for count, weight in DOMES.items()], axis=0)
    planes = _banks(1), standardized(billows), _banks(3)
    image: Array = 0.5 + np.dstack(planes) * SPREAD
    return image


def _banks(seed: int) -> Array:
    # Two lattices that don't line up hide each other's rows.
    banks = _noise(seed, 19, 2, 0.5) + _noise(seed + 1, 29, 2, 0.45)
    return standardized(banks - SEPARATION * blur(banks, True, SIDE // 36))


def _noise(seed: int, frequency: int, layers: int, gain: float) -> Array:
    line = (np.arange(SIDE) + 0.5) / SIDE
    noise = Noise("fractal", seed, frequency, layers, 2, gain, "smoothstep", period=(1, 1))
    return standardized(noise.grid(line, line))


def _domes(count: int) -> Array:
    """Round lumps that meet in creases, one to each cell of a square."""
    cells, plot = np.arange(count) + 0.5, SIDE // count
    xs, ys = (Noise("white", count + axis, 1).grid(cells, cells) for axis in (0, 1))
    line = (np.arange(plot, dtype=np.float32) + 0.5) / plot
    nearest = np.full((count, plot, count, plot), np.inf, np.float32)
    for east, north in itertools.product((-1, 0, 1), repeat=2):
        x, y = (np.roll(at, (-north, -east), (0, 1))[:, None, :, None] for at in (xs, ys))
        squared = (x + east - line) ** 2 + (y + north - line[:, None, None]) ** 2
        np.minimum(nearest, squared, out=nearest)
    return -standardized(nearest.reshape(SIDE, SIDE))
