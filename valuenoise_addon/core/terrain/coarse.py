"""A cache of noise on coarse grids, since each preview needs most of what the last one did."""

import functools

import numpy as np

from ..arrays import Array
from ..noise import Noise
from .window import COARSEST, Grid, SubGrid

MOST_SAMPLES = (2.5 * COARSEST + 1) ** 2
"""Enough for a preview's grid and its margins. Larger grids are not cached."""


def noise_grid(
    noise: Noise, xs: Array, ys: Array, *, signed: bool = False, footprint: float = 0
) -> Array:
    """What `noise.grid` gives. It may be read-only."""
    if len(xs) * len(ys) > MOST_SAMPLES:
        return noise.grid(xs, ys, signed=signed, footprint=footprint)
    return _cached(noise, xs.astype(float).tobytes(), ys.astype(float).tobytes(), signed, footprint)


def noise_on(noise: Noise, grid: Grid) -> Array:
    """The signed noise on a grid. A subgrid's is sliced from the world's, which is cached."""
    world = Grid(grid.cells, grid.aspect)
    if isinstance(grid, SubGrid) and np.prod(world.shape) <= MOST_SAMPLES:
        columns, rows = grid.indices()
        if min(columns[0], rows[0]) >= 0 and np.less((rows[-1], columns[-1]), world.shape).all():
            return noise_on(noise, world)[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
    return noise_grid(noise, *grid.places(), signed=True)


@functools.lru_cache(maxsize=48)
def _cached(noise: Noise, xs: bytes, ys: bytes, signed: bool, footprint: float) -> Array:
    values = noise.grid(np.frombuffer(xs), np.frombuffer(ys), signed=signed, footprint=footprint)
    values.flags.writeable = False
    return values
