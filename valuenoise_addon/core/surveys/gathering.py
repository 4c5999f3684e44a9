"""Gathers the blocks of a mosaic's tiles into one array, taking memory only for what is kept."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..errors import ValueNoiseError
from .mosaic import Mosaic, SurveyTile
from .outliers import Extremes
from .provenance import naming
from .readers.raster import Blocks, as_floats, overlap, within

_MOST_DISAGREEMENT = 10
"""In metres. Tiles that differ by more where they overlap, on average, are not one survey."""
_SECOND_SAY = 2**-20
"""The weight of a sample that an earlier tile covers too. It tells only where that has no data."""


def gathered(mosaic: Mosaic, rows: range, columns: range, step: int) -> tuple[Array, list[str]]:
    """The heights of a window, each the mean of `step` by `step` samples, and the spikes in it."""
    no_data = mosaic.options.no_data
    while True:
        canvas = (_Averaged if step > 1 else _Pasted)(rows, columns, step)
        extremes = Extremes()
        for index, tile in enumerate(mosaic.tiles):
            earlier = [other for other in mosaic.tiles[:index] if _meet(tile, other)]
            with naming([tile.path]):
                for row, column, heights in _heights(tile, rows, columns, no_data, extremes):
                    canvas.add(row, column, heights, earlier)
        if (mark := extremes.undeclared_no_data()) is None:
            return canvas.heights(), extremes.spikes()
        no_data = (*no_data, mark)  # it is known only now, so the files are read again
        del canvas


def _meet(first: SurveyTile, second: SurveyTile) -> bool:
    return bool(overlap(first.rows, second.rows) and overlap(first.columns, second.columns))


def _heights(
    tile: SurveyTile, rows: range, columns: range, no_data: tuple[float, ...], extremes: Extremes
) -> Blocks:
    """A tile's part of the window, at its place in the mosaic."""
    raster, south, west = tile.raster, tile.rows.start, tile.columns.start
    rows, columns = overlap(rows, tile.rows), overlap(columns, tile.columns)
    if not (rows and columns):
        return
    marks = as_floats(np.array([*no_data, np.nan if raster.no_data is None else raster.no_data]))
    own = (
        range(rows.start - south, rows.stop - south),
        range(columns.start - west, columns.stop - west),
    )
    for row, column, stored in raster.blocks(*own):
        heights = as_floats(stored)
        for mark in marks[~np.isnan(marks)]:
            heights[heights == mark] = np.nan
        extremes.see(heights)
        with np.errstate(over="ignore", invalid="ignore"):
            if (raster.scale, raster.offset) != (1, 0):
                heights = heights * np.float32(raster.scale) + np.float32(raster.offset)
            heights *= np.float32(raster.unit or 1)
        yield south + row, west + column, heights


class _Pasted:
    """Every sample. Where tiles overlap, the first that has data gives it."""

    def __init__(self, rows: range, columns: range, step: int) -> None:
        self.south, self.west = rows.start, columns.start
        self.grid = np.full((len(rows), len(columns)), np.nan, np.float32)

    def add(self, row: int, column: int, heights: Array, earlier: list[SurveyTile]) -> None:
        part = self.grid[row - self.south :, column - self.west :]
        part = part[: heights.shape[0], : heights.shape[1]]
        if earlier:
            differences = np.abs(part - heights)
            differences = differences[~np.isnan(differences)]
            if differences.size and (mean := differences.mean()) > _MOST_DISAGREEMENT:
                raise ValueNoiseError(
                    f"it differs by {mean:.0f} m from {earlier[0].path.name} or another tile where "
                    "they overlap, so they are not one survey; import each alone"
                )
        np.copyto(part, heights, where=np.isnan(part))

    def heights(self) -> Array:
        return self.grid


class _Averaged:
    """The mean of the known samples in each square."""

    def __init__(self, rows: range, columns: range, step: int) -> None:
        self.south, self.west, self.step = rows.start, columns.start, step
        self.sums, self.weights = np.zeros((2, len(rows) // step, len(columns) // step))

    def add(self, row: int, column: int, heights: Array, earlier: list[SurveyTile]) -> None:
        known = ~np.isnan(heights)
        weights = known.astype(np.float32)
        for covered in _covered(row, column, heights, earlier):
            weights[covered] = known[covered] * _SECOND_SAY
        row, column, step = row - self.south, column - self.west, self.step
        weighted = np.where(known, heights, np.float32(0)) * weights
        for total, values in ((self.sums, weighted), (self.weights, weights)):
            for axis, start in ((1, column), (0, row)):
                firsts = np.maximum(np.arange(-(start % step), values.shape[axis], step), 0)
                values = np.add.reduceat(values, firsts, axis, np.float64)
            total[row // step :, column // step :][: len(values), : values.shape[1]] += values

    def heights(self) -> Array:
        with np.errstate(invalid="ignore"):
            self.sums /= self.weights
        return self.sums.astype(np.float32)


def _covered(
    row: int, column: int, block: Array, tiles: list[SurveyTile]
) -> Iterator[tuple[slice, slice]]:
    """The parts of a block that lie on other tiles."""
    for tile in tiles:
        rows = overlap(tile.rows, range(row, row + block.shape[0]))
        columns = overlap(tile.columns, range(column, column + block.shape[1]))
        if rows and columns:
            yield within(rows, row), within(columns, column)
