"""The small seamless picture that the water's material reads at several scales."""

import numpy as np

from ...arrays import Array
from ...noise import Noise
from ...raster import displaced, standardized

SIDE = 256

SPREAD = 0.14
"""The standard deviation of each channel about 0.5, which leaves few values to be clipped."""


def ripples() -> Array:
    """Three channels: the slopes of small waves along x and along y, and a pattern for foam."""
    line = (np.arange(SIDE) + 0.5) / SIDE

    def noise(seed: int, frequency: int, layers: int, gain: float) -> Array:
        tiling = Noise("fractal", seed, frequency, layers, 2, gain, period=(1, 1))
        return tiling.grid(line, line, signed=True)

    # Slopes would show the lattice plainly, so it is bent.
    waves = noise(1, 9, 3, 0.42) + noise(2, 13, 2, 0.42)
    waves = displaced(waves, 9 * noise(3, 7, 2, 0.4), 9 * noise(4, 7, 2, 0.4), wrap=True)
    slopes = [np.roll(waves, 1, axis) - np.roll(waves, -1, axis) for axis in (1, 0)]
    channels = (*slopes, noise(5, 6, 5, 0.72))
    return np.dstack([0.5 + SPREAD * standardized(values) for values in channels])
