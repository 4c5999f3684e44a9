"""Drainage over a few steps downhill, which needs only a window and its halo."""

import numpy as np

from ...arrays import Array, shifted
from .stencils import centre


def runoff_reach(rounds: int) -> int:
    """Samples that `drainage_area` loses on each side: the water's steps, and one for the slope."""
    return int(2**rounds)


def drainage_area(heights: Array, dither: Array, rounds: int) -> Array:
    """How many samples drain through each one within 2^rounds − 1 steps, itself included."""
    downstream = receivers(heights, dither)
    area = np.ones(len(downstream))
    for done in range(rounds):
        if done:  # each round doubles the length of every jump
            downstream = downstream.take(downstream, mode="wrap")
        area += np.bincount(downstream, area, len(area))
    reach = runoff_reach(rounds)
    return area.reshape(heights.shape)[reach:-reach, reach:-reach].astype(np.float32)


def receivers(heights: Array, dither: Array) -> Array:
    """The flat index of the neighbour that each sample drains to, or 0 where its water sinks in.

    The steepest of eight neighbours would draw grooves along the grid. Here the true direction
    is rounded up or down by a `dither` from 0 to 1, so on average water runs straight downhill.
    """
    dx = shifted(heights, 0, -1) - shifted(heights, 0, 1)
    dy = shifted(heights, -1, 0) - shifted(heights, 1, 0)
    longer = np.maximum(np.abs(dx), np.abs(dy))
    longer += np.float32(1e-20)
    dither = centre(dither, dx)
    for step in (dx, dy):
        step /= longer
        step += dither
        np.floor(step, out=step)
    dy *= heights.shape[1]
    dy += dx
    steps = np.zeros(heights.shape, np.intp)
    steps[1:-1, 1:-1] = dy
    downstream, flat = steps.ravel(), heights.ravel()
    downstream += np.arange(heights.size)
    downstream *= flat.take(downstream, mode="wrap") < flat
    return downstream
