"""Hillslopes: stone slides off what is too steep to hold it, and soil creeps."""

import numpy as np

from ...arrays import Array, shifted
from ...raster import AROUND, blur, padded
from ..settings import Erosion
from ..window import COARSEST, Grid

FASTEST_SLIDE = 0.13
"""The share of the excess that moves in a step. Much above 1/8, eight neighbours overshoot."""

CREEP_CEILING = 1.5
"""More keeps thin soil lower down, and so leaves more of the ridges sharp."""


def slide(heights: Array, repose_slope: Array, wrap: bool, rate: float = FASTEST_SLIDE) -> Array:
    """How much each cell gains or loses as stone slides, with `repose_slope` in height per cell.

    Between two neighbours L cells apart flows rate · max(|Δh| − S_repose · L, 0), downhill.
    What one loses the other gains, if both have the same slope of repose. An edge is a mirror.
    """
    bordered, change = padded(heights, wrap), np.zeros_like(heights)
    steepest = {length: repose_slope * np.float32(length) for length in (1, np.hypot(1, 1))}
    for dy, dx in AROUND:
        step, limit = shifted(bordered, dy, dx) - heights, steepest[np.hypot(dy, dx)]
        step -= np.minimum(np.maximum(step, -limit), limit)
        change += step
    change *= np.float32(rate)
    return change


def creep(heights: Array, soil: float, wrap: bool) -> Array:
    """One step of linear diffusion, ∂h/∂t = D · ∇²h, where D falls with height as soil thins."""
    thinning = CREEP_CEILING * (1 - soil) / max(float(heights.max()), 1e-6)
    diffusivity = np.float32(soil) * np.clip(1 - np.float32(thinning) * heights, 0, 1)
    crept: Array = heights + diffusivity * (blur(heights, wrap) - heights)
    return crept


def hillslopes(
    heights: Array, repose_slope: Array, grid: Grid, erosion: Erosion
) -> tuple[Array, Array]:
    """The heights after one step of sliding and creep, and the scree that it laid down."""
    slid = slide(heights, repose_slope, grid.wrap, FASTEST_SLIDE * erosion.slide_share)
    heights = heights + slid
    if erosion.soil and grid.cells > COARSEST:
        heights = creep(heights, erosion.soil, grid.wrap)
    return heights, np.maximum(slid, 0) / repose_slope
