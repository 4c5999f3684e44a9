"""The gusts that cross a landscape, as a small seamless image that the wind carries along."""

import numpy as np

from ..arrays import Array
from ..noise import Noise
from ..raster import blur, standardized

SIDE = 256
SPREAD = 0.14
"""The standard deviation of each channel, whose mean is 0.5."""
GUST_REPEAT = 320
"""Metres after which the pattern of gusts repeats."""
GUST_LIFE = 9
"""Seconds in which one pattern of gusts rises and dies away."""
CROWN = 3
"""The radius in pixels over which a tree averages the gusts."""


def gusts() -> Array:
    """A seamless image: the gusts as a tree feels them, and twice with the eddies in them."""
    line = (np.arange(SIDE) + 0.5) / SIDE
    # Two lattices that don't line up hide each other's rows.
    noises = (Noise("fractal", n, n, 4, 2, 0.8, "smoothstep", period=(1, 1)) for n in (8, 11))
    eddies = standardized(np.sum([noise.grid(line, line) for noise in noises], axis=0))
    image: Array = (
        0.5 + np.dstack([standardized(blur(eddies, True, CROWN)), eddies, eddies]) * SPREAD
    )
    return image
