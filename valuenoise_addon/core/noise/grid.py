"""Layers on a grid, where value noise is separable.

Each needed lattice row is hashed once and interpolated along x once. An output row is then a
weighted sum of two such rows for each layer, and runs of output rows share the same two.
"""

import contextlib
from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Array, Field, aligned, blocks
from .layers import NoiseLayer

NARROWEST = 32
"""Narrower grids spend longer in Python than `sample` does in NumPy."""

WIDEST, TALLEST = 4096, 8192
"""The part of a grid that is filled at a time, which bounds the memory beside the output."""

BAND_VALUES = 2**17
"""The size of a band of output that stays in the processor's cache between array operations."""

SCRATCH_VALUES = 2**16
"""The size of a temporary array. Smaller ones fit a faster cache, and NumPy reuses their memory."""

FEWEST_ROWS = 15
"""Lattice rows at a time, at least. Fewer spend longer in Python, and repeat more shared rows."""

BIAS = np.float32(0.5)
"""Rows are stored this much higher, which makes every value a multiple of 2⁻²⁴. Their running
sum is then exact, so it never drifts and a sample never depends on the rest of the grid."""


def fill(
    out: Array, layers: Sequence[NoiseLayer], xs: Array, ys: Array, folded: bool
) -> Iterator[tuple[slice, slice]]:
    """Write the weighted sum of the layers to `out`, and yield each block while it is cached."""
    for columns in blocks(len(xs), WIDEST):
        for rows in blocks(len(ys), TALLEST):
            sources = [_Rows(layer, xs[columns], ys[rows]) for layer in layers]
            for band in (_fill_folded if folded else _fill_sum)(out[rows, columns], sources):
                yield slice(rows.start + band.start, rows.start + band.stop), columns


class _Rows:
    """One layer on the grid. A run is a stretch of output rows that lie in one row of cells."""

    def __init__(self, layer: NoiseLayer, xs: Array, ys: Array) -> None:
        self.layer = layer
        cell, t = layer.axes[0].locate(xs)
        repeat = layer.axes[0].cells or layer.lattice.repeat
        if 0 < repeat < np.ptp(cell):
            cell = np.mod(cell, repeat)
        self.columns, self.left = _lattice_lines(cell)
        self.across = layer.fade(t)[:, None]
        self.cell, t = layer.axes[1].locate(ys)
        self.down = layer.fade(t)
        self.starts_run = np.concatenate([[True], self.cell[1:] != self.cell[:-1]])

    def batches(self, scale: float, bias: float) -> Iterator[tuple[Array, Array]]:
        """For some runs at a time: lattice rows along x, and the index of each run's lower one."""
        cells = self.cell[self.starts_run]
        for batch in blocks(len(cells), max(SCRATCH_VALUES // len(self.columns), FEWEST_ROWS)):
            lines, lowers = _lattice_lines(cells[batch])
            # Shaped [x, line], since copying whole rows is faster than a gather.
            values = self.layer.values(self.columns[:, None], lines)
            values *= np.float32(scale)
            values += np.float32(bias)
            for part in blocks(len(lowers), max(SCRATCH_VALUES // len(self.left), FEWEST_ROWS)):
                needed, lower = _lattice_lines(lowers[part])
                yield self._along_x(values.take(needed, axis=1)), lower

    def _along_x(self, values: Array) -> Array:
        rows = (values[1:] - values[:-1]).take(self.left, axis=0)
        rows *= self.across
        rows += values.take(self.left, axis=0)
        return np.ascontiguousarray(rows.T)


def _lattice_lines(cell: Array) -> tuple[Array, Array]:
    """The sorted lattice lines around some cells, and each cell's index among them."""
    first, last = cell.min(), cell.max()
    if last - first < 2 * len(cell):
        return first + np.arange(int(last - first) + 2), (cell - first).astype(np.intp)
    lines = np.union1d(cell, cell + 1)
    lower = np.searchsorted(lines, cell)
    # So far out that cell + 1 == cell, the last cell still needs a line after it.
    return np.append(lines, last) if lower.max() + 1 == len(lines) else lines, lower


def _walk(source: _Rows, step: Array, base: Array) -> Iterator[None]:
    """Run by run, keep the layer's lower row within `base`, and its rise to the next in `step`."""
    below: Field = BIAS
    above = below
    for rows, lowers in source.batches(source.layer.weight, float(BIAS)):
        before = -2
        for lower in lowers.tolist():
            if lower == before + 1:
                base += step
                below = above
            else:
                base += rows[lower] - below
                below = rows[lower]
            above, before = rows[lower + 1], lower
            np.subtract(above, below, step)
            yield


def _fill_sum(out: Array, sources: Sequence[_Rows]) -> Iterator[slice]:
    """Each run is the sum of the lower rows, plus each layer's rise times its fade."""
    weights = np.stack([*(source.down for source in sources), np.ones(len(out), np.float32)], 1)
    terms = aligned(len(sources) + 1, out.shape[1], np.float32)
    terms[-1] = 0
    walks = [_walk(source, step, terms[-1]) for source, step in zip(sources, terms, strict=False)]
    ys, layers = np.nonzero(np.stack([source.starts_run for source in sources], axis=1))
    start = done = 0
    for y, layer in zip([*ys.tolist(), len(out)], [*layers.tolist(), None], strict=True):
        if y > start:
            # einsum, not @: Blender's NumPy has no BLAS.
            np.einsum("yl,lx->yx", weights[start:y], terms, out=out[start:y])
            start = y
        if layer is None or (y - done) * out.shape[1] >= BAND_VALUES:
            yield slice(done, y)
            done = y
        if layer is not None:
            next(walks[layer])


def _fill_folded(out: Array, sources: Sequence[_Rows]) -> Iterator[slice]:
    """A fold can't be summed ahead, so each layer is finished before it is added."""
    bands = list(blocks(len(out), SCRATCH_VALUES // out.shape[1]))
    scratch = np.empty_like(out[bands[0]])
    layers = [_signed_bands(source, bands, scratch) for source in sources]
    for band in bands:
        with _unbuffered():
            total = np.abs(next(layers[0]), out=out[band])
            for values in map(next, layers[1:]):
                total += np.abs(values, out=values)
        yield band


def _signed_bands(source: _Rows, bands: Sequence[slice], scratch: Array) -> Iterator[Array]:
    """The layer about its midline, on one band of rows after another."""
    batches = source.batches(2 * source.layer.weight, -source.layer.weight)
    runs = np.cumsum(source.starts_run) - 1
    y = start = end = 0
    for band in bands:
        while y < band.stop:
            if y == end:
                rows, lowers = next(batches)
                start, end = y, int(np.searchsorted(runs, runs[y] + len(lowers)))
                steps, lower = rows[1:] - rows[:-1], lowers[runs[start:end] - runs[start]]
            stop = min(end, band.stop)
            values, down = scratch[y - band.start : stop - band.start], source.down[y:stop, None]
            if runs[y] == runs[stop - 1]:
                np.multiply(steps[lower[y - start]], down, values)
                values += rows[lower[y - start]]
            else:
                steps.take(lower[y - start : stop - start], 0, values, "wrap")
                values *= down
                values += rows.take(lower[y - start : stop - start], 0)
            y = stop
        yield scratch[: band.stop - band.start]


@contextlib.contextmanager
def _unbuffered() -> Iterator[None]:
    """NumPy copies an operand that it broadcasts over rows shorter than its buffer."""
    usual = np.setbufsize(256)
    try:
        yield
    finally:
        np.setbufsize(usual)
