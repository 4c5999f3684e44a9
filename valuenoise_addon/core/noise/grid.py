"""Layers on a grid, where value noise is separable.

Each lattice row in reach is hashed once and interpolated along x once. An output row is then a
weighted sum of two such rows for each layer, and runs of output rows share the same two.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from ..arrays import Array, blocks
from .layers import Layer

NARROWEST = 32
"""Narrower grids spend longer in Python than `sample` does in NumPy."""

WIDEST = 4096
BAND = 2**19
"""Samples at a time, which bounds the memory beside the output."""

HASHES = 2**15
"""Lattice values at a time: the hash's four arrays must stay in the processor's cache."""

BIAS = np.float32(0.5)
"""Rows are stored this much higher, which makes every value a multiple of 2⁻²⁴. Their running
sum is then exact, so it never drifts and a sample never depends on the rest of the grid."""


class _Rows:
    """One layer's lattice rows, weighted and interpolated along x."""

    def __init__(self, layer: Layer, xs: Array, ys: Array, folded: bool) -> None:
        self.layer = layer
        self.scale = np.float32(layer.weight * (2 if folded else 1))
        self.bias = np.float32(-layer.weight) if folded else BIAS
        cell, t = layer.axes[0].locate(xs)
        self.columns, self.left = _in_reach(cell)
        self.across = layer.fade(t)
        cell, t = layer.axes[1].locate(ys)
        self.cell, self.down = cell, layer.fade(t)
        self.lines, self.rows = np.empty(0), np.empty((0, 0), np.float32)

    def band(self, band: slice) -> tuple[Array, Array]:
        """The rows that a band of the output needs, and the lower one's index for each y."""
        lines, lower = _in_reach(self.cell[band])
        if not np.array_equal(lines, self.lines):
            self.lines, self.rows = lines, self._interpolate(lines)
        return self.rows, lower

    def _interpolate(self, lines: Array) -> Array:
        rows = np.empty((len(lines), len(self.left)), np.float32)
        for block in blocks(len(lines), HASHES // len(self.columns)):
            values = self.layer.values(self.columns, lines[block, None])
            values *= self.scale
            values += self.bias
            steps = (values[:, 1:] - values[:, :-1]).take(self.left, axis=1, mode="wrap")
            steps *= self.across
            values.take(self.left, axis=1, out=rows[block], mode="wrap")
            rows[block] += steps
        return rows


def _in_reach(cell: Array) -> tuple[Array, Array]:
    """The sorted lattice lines around some cells, and each cell's index among them."""
    first, last = cell.min(), cell.max()
    if last - first < 2 * len(cell):
        return first + np.arange(int(last - first) + 2), (cell - first).astype(np.intp)
    lines = np.union1d(cell, cell + 1)
    lower = np.searchsorted(lines, cell)
    # So far out that cell + 1 == cell, the last cell still needs a line after it.
    return np.append(lines, last) if lower.max() + 1 == len(lines) else lines, lower


def fill(
    out: Array, layers: Sequence[Layer], xs: Array, ys: Array, folded: bool
) -> Iterator[tuple[slice, slice]]:
    """Write the weighted sum of the layers to `out`, and yield each block while it is warm."""
    for columns in blocks(len(xs), WIDEST):
        sources = [_Rows(layer, xs[columns], ys, folded) for layer in layers]
        crowding = sum(min(np.ptp(source.cell) / len(ys), 2) for source in sources)
        height = int(BAND / (columns.stop - columns.start) / max(crowding, 1))
        for band in blocks(len(ys), height):
            (_fill_folded if folded else _fill_sum)(out[band, columns], sources, band)
            yield band, columns


def _runs(lowers: Sequence[Array]) -> Iterator[tuple[int, int, list[tuple[int, int]]]]:
    """Runs of output rows that share all their lattice rows: start, stop and what is new."""
    lower = np.stack(lowers, axis=1)
    changed = np.diff(lower, axis=0, prepend=-1) != 0
    news: dict[int, list[tuple[int, int]]] = {}
    ys, layers = np.nonzero(changed)
    for y, layer, row in zip(ys.tolist(), layers.tolist(), lower[changed].tolist(), strict=True):
        news.setdefault(y, []).append((layer, row))
    return zip(news, [*list(news)[1:], len(lower)], news.values(), strict=True)


def _fill_sum(out: Array, sources: Sequence[_Rows], band: slice) -> None:
    """Each run is the sum of the lower rows, plus each layer's step up times its fade."""
    rows, lowers = zip(*(source.band(band) for source in sources), strict=True)
    weights = np.stack([*(source.down[band] for source in sources), np.ones(len(out), "f")], 1)
    terms = np.zeros((len(sources) + 1, out.shape[1]), np.float32)
    *steps, base = terms
    current = [-2] * len(sources)
    for start, stop, news in _runs(lowers):
        for layer, row in news:
            own, step, before = rows[layer], steps[layer], current[layer]
            base += step if row == before + 1 else own[row] - (BIAS if before < 0 else own[before])
            np.subtract(own[row + 1], own[row], out=step)
            current[layer] = row
        # einsum, not @: Blender's NumPy has no BLAS.
        np.einsum("yl,lx->yx", weights[start:stop], terms, out=out[start:stop])


def _fill_folded(out: Array, sources: Sequence[_Rows], band: slice) -> None:
    """A fold can't be summed ahead, so each layer is finished before it is added."""
    out[:] = 0
    parts = [(*source.band(band), source.down[band, None]) for source in sources]
    for rows, lower, down in parts:
        steps = rows[1:] - rows[:-1]
        for block in blocks(len(out), 2 * HASHES // out.shape[1]):
            values = steps.take(lower[block], axis=0)
            values *= down[block]
            values += rows.take(lower[block], axis=0)
            out[block] += np.abs(values, out=values)
