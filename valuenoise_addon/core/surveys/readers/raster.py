"""What every reader gives: an open file, whose numbers can be read a block at a time."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError
from ..coordinates.projections import Pair
from ..coordinates.system import UNSTATED, CoordinateSystem

LARGEST_SIDE = 16384
BLOCK_SAMPLES = 2**20
"""About how many samples a reader holds at once."""

GridSize = tuple[int, int]
"""Columns and rows."""
Blocks = Iterator[tuple[int, int, Array]]
"""The row and column of each block's first sample, and its numbers. NaN marks no data."""


@dataclass(frozen=True)
class MapPosition:
    """The outer corner of the first sample, and the steps to the next column and the next row."""

    corner: Pair
    across: Pair
    along: Pair

    @property
    def cell(self) -> Pair:
        return math.hypot(*self.across), math.hypot(*self.along)

    @property
    def is_turned(self) -> bool:
        return bool(self.across[1] or self.along[0])

    def at(self, column: float, row: float) -> Pair:
        """The place that lies so many cells from the corner."""
        (x, y), across, along = self.corner, self.across, self.along
        return x + column * across[0] + row * along[0], y + column * across[1] + row * along[1]

    def moved(self, column: float, row: float) -> "MapPosition":
        return replace(self, corner=self.at(column, row))


def north_up(west: float, north: float, cell: Pair) -> MapPosition:
    """The position of a grid whose first row is the northern one."""
    return MapPosition((west, north), (cell[0], 0), (0, -cell[1]))


@dataclass(frozen=True, eq=False)
class Raster:
    """A file's grid and what it tells about it. A height is (number × scale + offset) × unit."""

    columns: int
    rows: int
    blocks: Callable[[range, range], Blocks]
    """Reads some rows and columns."""
    south_first: bool = False
    """The order of the rows, where no `position` tells it."""
    position: MapPosition | None = None
    system: CoordinateSystem = UNSTATED
    no_data: float | None = None
    scale: float = 1
    offset: float = 0
    unit: float | None = None
    """In metres. It comes before the system's unit of height."""
    full_scale: int | None = None
    """The largest number that the file could hold, if it holds unsigned whole numbers."""
    encoding: str = "grey"
    is_export: bool = False
    """Whether we wrote it, so that its heights don't count from the sea."""
    remarks: tuple[str, ...] = ()

    def remarking(self, remark: str) -> "Raster":
        return replace(self, remarks=(*self.remarks, remark))

    def upright(self) -> "Raster":
        """The same grid with its rows from the south and its columns from the west."""
        flip_x, flip_y, position = False, not self.south_first, self.position
        if position:
            if not all(0 < side < math.inf for side in position.cell):
                cell = "{:g} by {:g}".format(*position.cell)
                raise ValueNoiseError(f"its cells are {cell}, but they must be above 0")
            if not math.isfinite(sum(position.corner)):
                raise ValueNoiseError("its corner's coordinates are not numbers")
            flip_x, flip_y = position.across[0] < 0, position.along[1] <= 0
            steps = zip((position.across, position.along), (flip_x, flip_y), strict=True)
            across, along = ((-x, -y) if flip else (x, y) for (x, y), flip in steps)
            corner = position.at(self.columns * flip_x, self.rows * flip_y)
            position = MapPosition(corner, across, along)

        def blocks(rows: range, columns: range) -> Blocks:
            rows = _mirrored(rows, self.rows) if flip_y else rows
            columns = _mirrored(columns, self.columns) if flip_x else columns
            for row, column, values in self.blocks(rows, columns):
                row = self.rows - row - values.shape[0] if flip_y else row
                column = self.columns - column - values.shape[1] if flip_x else column
                yield row, column, values[:: -1 if flip_y else 1, :: -1 if flip_x else 1]

        return replace(self, blocks=blocks, south_first=True, position=position)


def _mirrored(span: range, count: int) -> range:
    return range(count - span.stop, count - span.start)


def overlap(first: range, second: range) -> range:
    """What two spans share."""
    return range(max(first.start, second.start), min(first.stop, second.stop))


def within(span: range, start: int) -> slice:
    """A span's place in an array that begins at `start`."""
    return slice(span.start - start, span.stop - start)


def pieces(span: range, size: int) -> Iterator[range]:
    """A span, cut at the multiples of a size."""
    for start in range(span.start // size * size, span.stop, size):
        yield overlap(span, range(start, start + size))


def rows_per_block(columns: int) -> int:
    """How many whole rows to read at once."""
    return max(BLOCK_SAMPLES // columns, 1)


def check_shape(columns: int, rows: int, largest: float = LARGEST_SIDE) -> None:
    """Refuse a size before any memory is taken for it."""
    if min(columns, rows) < 2:
        raise ValueNoiseError(f"it has {columns} by {rows} samples, but needs at least 2 by 2")
    if max(columns, rows) > largest:
        raise ValueNoiseError(
            f"it has {columns} by {rows} samples, but the limit is {LARGEST_SIDE} a side; "
            "crop it with a region, or reduce it with max_samples"
        )


def full_scale(stored: np.dtype[np.generic]) -> int | None:
    """The value for `Raster.full_scale`."""
    return 256**stored.itemsize - 1 if stored.kind == "u" else None


def as_floats(stored: Array) -> Array:
    """A float32 copy, with NaN for the huge numbers that mark no data."""
    with np.errstate(over="ignore", invalid="ignore"):
        values = stored.astype(np.float32)
        values[~(np.abs(values) < 1e30)] = np.nan
    return values
