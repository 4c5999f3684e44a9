"""What every reader gives, and the rules that they share."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError

LARGEST_SIDE = 16384
EARTH_RADIUS = 6378137
FOOT = 0.3048
FEET_REMARK = "Its cells are in feet, and its heights were taken to be too."
_ECCENTRICITY_SQUARED = 0.00669438  # of WGS 84
_COMMON_NO_DATA = (-9999, -32767, -32768, -99999, -999999)
_NO_DATA_GAP = 1000
"""One of those values means no data if it lies this far below every other height."""

Pair = tuple[float, float]
GridSize = tuple[int, int]
"""Columns and rows."""


@dataclass(frozen=True, eq=False)
class ElevationGrid:
    """A file's numbers, with y rising, and what the file tells about them."""

    heights: Array
    spacing: Pair | None = None
    metres: bool = False
    remarks: tuple[str, ...] = ()
    protected: Array | None = None
    full_scale: int | None = None
    """The largest number that the file could hold, if it holds unsigned whole numbers."""


def check_shape(columns: int, rows: int) -> None:
    """Refuse a size from a file's header, before any memory is taken for it."""
    if min(columns, rows) < 2:
        raise ValueNoiseError(f"it has {columns} by {rows} samples, but needs at least 2 by 2")
    if max(columns, rows) > LARGEST_SIDE:
        raise ValueNoiseError(
            f"it has {columns} by {rows} samples, but the limit is {LARGEST_SIDE} a side; "
            "crop or shrink it first"
        )


def full_scale(stored: Array) -> int | None:
    """The value for `ElevationGrid.full_scale`."""
    return int(np.iinfo(stored.dtype).max) if stored.dtype.kind == "u" else None


def as_heights(stored: Array, no_data: float | None = None) -> Array:
    """A float32 copy, with NaN for the `no_data` value and for common undeclared ones."""
    with np.errstate(over="ignore", invalid="ignore"):
        heights = stored.astype(np.float32)
        heights[~(np.abs(heights) < 1e30)] = np.nan
        if no_data is not None:
            heights[heights == np.float32(no_data)] = np.nan
    lowest = np.fmin.reduce(heights, axis=None)
    if lowest in _COMMON_NO_DATA:
        marked = heights == lowest
        if not (heights[~marked] < lowest + _NO_DATA_GAP).any():
            heights[marked] = np.nan
    return heights


def in_metres(degrees: Pair, latitude: float, radius: float = EARTH_RADIUS) -> Pair:
    """The true lengths of a cell that is measured in degrees, which are seldom equal."""
    if not abs(latitude) < 90:
        raise ValueNoiseError(f"its cells are in degrees, but its latitude is {latitude:g}")
    angle = math.radians(latitude)
    eccentric = _ECCENTRICITY_SQUARED if abs(radius / EARTH_RADIUS - 1) < 0.01 else 0
    bulge = 1 - eccentric * math.sin(angle) ** 2
    parallel = radius * math.cos(angle) / math.sqrt(bulge)
    meridian = radius * (1 - eccentric) / bulge**1.5
    return math.radians(degrees[0]) * parallel, math.radians(degrees[1]) * meridian
