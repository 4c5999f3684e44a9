"""Fills a heightmap's gaps, and smooths the terraces that too few levels leave."""

import numpy as np

from ..arrays import Array, smoothstep
from ..raster import blur

RELAXATIONS = 8
"""Blurs of a gap at each scale. More gives a smoother fill, and is slower."""
TERRACE_REACHES = (2, 4, 8, 16, 32)
"""The blurs that are tried, in samples. A terrace far wider than the last stays flat."""
MAX_MISFIT = 0.03
"""A blur is not used where it leaves its level by this many half steps, on average."""
TERRACED_LEVELS = range(6, 257)
"""Fewer levels are taken to be deliberate steps, and more are too fine to see."""


def filled(heights: Array) -> Array:
    """Fill every NaN by diffusion, starting from a filled copy of half the size."""
    gaps = np.isnan(heights)
    if not gaps.any():
        return heights
    rows, columns = heights.shape
    sheet = filled(_halved(heights)).repeat(2, 0).repeat(2, 1)[:rows, :columns]
    for _ in range(RELAXATIONS):
        sheet = blur(np.where(gaps, sheet, heights), False)
    return np.where(gaps, sheet, heights)


def _halved(heights: Array) -> Array:
    """The mean of the known samples in each square of four."""
    even = np.pad(heights, [(0, count % 2) for count in heights.shape], "edge")
    corners = [even[y::2, x::2] for y in (0, 1) for x in (0, 1)]
    total = sum(np.nan_to_num(corner) for corner in corners)
    known = sum(np.isfinite(corner).astype(np.float32) for corner in corners)
    with np.errstate(invalid="ignore"):
        return np.asarray(total / known)


def terrace_step(heights: Array) -> float:
    """The rise between levels, if the heights are few enough whole numbers to show as terraces."""
    for sample in (heights[::16, ::16], heights):  # a subsample rules most heightmaps out
        levels = np.unique(sample[~np.isnan(sample)])
        if len(levels) >= TERRACED_LEVELS.stop or (levels % 1).any():
            return 0
    if len(levels) not in TERRACED_LEVELS or heights.size < 4 * len(levels):
        return 0
    return float(np.median(np.diff(levels)))


def unterraced(heights: Array, step: float) -> Array:
    """In each place, the widest blur that would still round to the given levels."""
    half = np.float32(step / 2)
    smooth = np.clip(blur(heights, False), heights - half, heights + half)
    for reach in TERRACE_REACHES:
        wide = blur(heights, False, reach)
        misfit = blur(np.maximum(np.abs(wide - heights) / half - 1, 0), False, reach // 2)
        smooth += smoothstep(MAX_MISFIT, 0, misfit) * (wide - smooth)
    return np.asarray(np.clip(smooth, heights - half, heights + half), np.float32)
