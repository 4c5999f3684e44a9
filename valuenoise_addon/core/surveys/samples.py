"""Checks the parts of a heightmap, and gives each in its canonical form."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import FARTHEST, Array, real_array
from ..errors import ValueNoiseError, refusal
from ..settings.kinds import Whole, is_list
from .coordinates.projections import Pair
from .readers.raster import LARGEST_SIDE, GridSize


def checked_heights(heights: ArrayLike) -> Array:
    """A read-only float32 copy, with NaN for masked samples too."""
    try:
        given = np.asarray(heights)
    except (TypeError, ValueError):
        given = np.empty(0)
    if given.ndim != 2 or given.dtype.kind not in "fiu":
        raise refusal("heights", heights, "it must be rows of real numbers, all of one length")
    if not 2 <= min(given.shape) <= max(given.shape) <= LARGEST_SIDE:
        raise refusal("the heights' shape", given.shape, f"a side must be 2 to {LARGEST_SIDE}")
    with np.errstate(over="ignore", invalid="ignore"):
        grid = np.array(given, np.float32, order="C")
    gaps = np.isnan(grid) | np.ma.getmask(heights)
    if gaps.all():
        raise ValueNoiseError("the heightmap has no data at all")
    grid[gaps] = np.nan  # NaN has many bit patterns, and the checksum needs one
    grid += np.float32(0)  # turns −0.0 into 0.0, for the same reason
    for extreme in (float(np.nanmin(grid)), float(np.nanmax(grid))):
        if abs(extreme) > FARTHEST:
            raise refusal("a height", extreme, f"it must be within ±{FARTHEST:g}, or NaN for none")
    return read_only(grid)


def checked_spacing(spacing: float | ArrayLike | None) -> Pair | None:
    """A length for each axis. One length serves both."""
    if spacing is None:
        return None
    lengths = real_array("spacing", spacing)
    if lengths.shape not in ((), (2,)) or lengths.min() <= 0:
        raise refusal("spacing", spacing, "it must be one length above 0, or two: x and y")
    dx, dy = np.broadcast_to(lengths, 2)
    return float(dx), float(dy)


def checked_protection(protected: ArrayLike | None, shape: tuple[int, ...]) -> Array | None:
    """Weights for a grid of this shape, or None if they protect nothing."""
    if protected is None:
        return None
    is_mask = isinstance(protected, np.ndarray) and protected.dtype == bool
    weights = real_array("protected", np.asarray(protected, "f") if is_mask else protected)
    if weights.shape != shape or weights.min() < 0 or weights.max() > 1:
        raise refusal("protected", protected, "it must hold a number from 0 to 1 for each height")
    return read_only(np.array(weights, np.float32, order="C")) if weights.any() else None


def checked_pair(name: str, value: GridSize, least: int, most: int = 2**31) -> GridSize:
    """A count of columns and of rows."""
    if not is_list(value) or len(value) != 2:
        raise refusal(name, value, "it must be two whole numbers: columns and rows")
    columns, rows = (Whole(least, most).check(name, number) for number in value)
    return columns, rows


def read_only(array: Array) -> Array:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array
