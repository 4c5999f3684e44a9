"""The small seamless pictures that the water's material reads."""

import numpy as np

from ...arrays import Array
from ...noise import Noise
from ...raster import blur, displaced, standardized

SIDE = 256

SPREAD = 0.14
"""The standard deviation of each channel about 0.5, which leaves few values to be clipped."""

THREADS = {7: 1, 13: 0.9, 25: 0.7}
"""The nets of foam: how many meshes of each lie along a side, and its weight."""

CLOTS = 0.6
"""How far foam also lies in clots, beside those nets."""


def ripples() -> Array:
    """Three channels: the slopes of small waves along x and along y, and a blotchy pattern."""
    # Slopes would show the lattice plainly, so it is bent.
    waves = _noise(1, 9, 3, 0.42) + _noise(2, 13, 2, 0.42)
    waves = displaced(waves, 9 * _noise(3, 7, 2, 0.4), 9 * _noise(4, 7, 2, 0.4), wrap=True)
    return _picture(waves, _noise(5, 6, 5, 0.72))


def froth() -> Array:
    """Three channels: the slopes of foam along x and along y, and how thick it lies.

    Foam gathers where rising water spreads and meets, in a net of threads around clear holes.
    """
    threads = [
        weight * np.sqrt(np.abs(standardized(_noise(seed, frequency, 3, 0.45))))
        for seed, (frequency, weight) in enumerate(THREADS.items(), 10)
    ]
    net = displaced(
        -np.sum(threads, axis=0), 16 * _noise(6, 9, 3, 0.45), 16 * _noise(7, 9, 3, 0.45), wrap=True
    )
    thickness = standardized(net) + CLOTS * standardized(_noise(8, 7, 5, 0.8))
    return _picture(blur(thickness, True, 1), thickness)


def _noise(seed: int, frequency: int, layers: int, gain: float) -> Array:
    line = (np.arange(SIDE) + 0.5) / SIDE
    tiling = Noise("fractal", seed, frequency, layers, 2, gain, period=(1, 1))
    return tiling.grid(line, line, signed=True)


def _picture(relief: Array, pattern: Array) -> Array:
    slopes = [np.roll(relief, 1, axis) - np.roll(relief, -1, axis) for axis in (1, 0)]
    return np.dstack([0.5 + SPREAD * standardized(values) for values in (*slopes, pattern)])
