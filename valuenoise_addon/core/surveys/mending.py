"""Mends what heightmap files lack: data in their gaps, and the slopes between their levels."""

import numpy as np

from ..arrays import Array, smoothstep
from ..raster import blur

RELAXATIONS = 8
"""Blurs of a gap at each scale. More is closer to a taut membrane, and slower."""
TERRACE_REACHES = (2, 4, 8, 16, 32)
"""The blurs that are tried, in samples. A terrace far wider than the last stays flat."""
TERRACED_LEVELS = range(6, 257)
"""Fewer levels are steps that someone meant, and more are too fine to see."""


def filled(heights: Array) -> Array:
    """Stretch a smooth sheet over every NaN, from a filled copy of half the size."""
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
    for sample in (heights[::16, ::16], heights):  # most heightmaps are settled by a glance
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
        smooth += smoothstep(0.03, 0, misfit) * (wide - smooth)
    return np.asarray(np.clip(smooth, heights - half, heights + half), np.float32)
