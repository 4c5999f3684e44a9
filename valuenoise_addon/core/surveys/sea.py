"""Finds a survey's sea: ground below 0 m, level ground at 0 m, or a gap that has a low shore."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..raster import blur
from .heightmap import Heightmap
from .repair import filled

_FINEST = 1025
"""The sea is looked for among at most so many samples a side."""
_LEAST_SHARE = 0.005
"""Less of the survey than this is a pit or an error, and no sea."""
_LOW_SHORE, _SHORE_RISES = 2, 2
"""A gap's shore is low if it is below so many metres, plus so many mean rises of a cell."""
FILM = 0.25
"""How many metres of water stand on a sea that has no depths, so that it is covered."""


@dataclass(frozen=True, eq=False)
class SurveyedSea:
    """`level` is in shares of the relief. `unsounded` marks the sea that has no depths."""

    level: float
    unsounded: Array


def sea_of(heightmap: Heightmap) -> SurveyedSea | None:
    """The sea of a survey that has land too, and whose sea reaches its edge."""
    low, high = heightmap.limits
    if not heightmap.provenance.above_sea or high <= max(low, 0) + FILM:
        return None
    rows, columns = (np.linspace(0, n - 1, min(n, _FINEST)) for n in heightmap.heights.shape)
    some = np.ix_(np.rint(rows).astype(int), np.rint(columns).astype(int))
    heights = heightmap.heights[some]
    unsounded = heights == 0
    if heightmap.missing:
        unsounded |= _gaps_with_low_shores(heights)
    sea = unsounded | (heights < 0)
    if sea.mean() < _LEAST_SHARE or not (sea[[0, -1]].any() or sea[:, [0, -1]].any()):
        return None
    if 2 * unsounded.sum() < sea.sum():  # its zeros are only its shoreline
        return SurveyedSea(-low / (high - low), np.zeros_like(sea))
    return SurveyedSea((max(-low, 0) + FILM) / (high - low), unsounded)


def _gaps_with_low_shores(heights: Array) -> Array:
    """Each part of a gap goes by the nearer of its shores, since a border may meet a coast."""
    gaps, rises = np.isnan(heights), np.abs(np.diff(heights))
    rises = rises[~np.isnan(rises)]
    shore = ~gaps & (blur(gaps.astype(np.float32), False) > 0)
    if not (shore.any() and len(rises)):
        return np.zeros_like(gaps)
    is_low = heights < _LOW_SHORE + _SHORE_RISES * rises.mean(dtype=np.float64)
    lowness = filled(np.where(shore, is_low, np.nan).astype(np.float32))
    return np.asarray(gaps & (lowness > 0.5))
