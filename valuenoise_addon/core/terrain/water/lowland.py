"""The grid that water is routed on. Each of its cells holds the lowest ground of a finer block.

So it misses no low pass of the finer land, and a lake that it holds is held by that land too.
"""

from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array
from ...raster import AROUND, padded
from ..window import Grid, sides
from .drainage import Drainage, roots, route, steepest_ways

FINEST = 256
"""Cells along the longer side, at most. More finds smaller lakes, at four times the cost."""

DEPTH_PULL = 0.9
"""Below 1, so that depth only decides between ways that are equally short."""

TILT = 1e-12
"""The fall per cell that leads water across level ground, far below any real difference."""


@dataclass(frozen=True, eq=False)
class Lowland:
    """`heights` on the `grid`, and the place (x, y) where each was found, by flat index."""

    grid: Grid
    heights: Array
    places: Array

    @classmethod
    def of(cls, ground: Array, fine: Grid, cells: int = FINEST) -> "Lowland":
        grid = fine.with_cells(min(fine.cells, cells))
        block, (rows, columns) = fine.cells // grid.cells, grid.shape
        bordered = padded(ground, fine.wrap, block // 2)
        heights, found = np.full(grid.shape, np.inf, np.float32), np.zeros(grid.shape, np.uint16)
        for index, (dy, dx) in enumerate(np.ndindex(block, block)):
            other = bordered[dy::block, dx::block][:rows, :columns]
            np.maximum(found, (other < heights) * np.uint16(index), out=found)
            np.minimum(heights, other, out=heights)
        dy, dx = ((part.astype(int) - block // 2) / block for part in np.divmod(found, block))
        nodes = np.dstack([np.arange(columns) + dx, np.arange(rows)[:, None] + dy])
        return cls(grid, heights, nodes.reshape(-1, 2) * cell_sides(grid))

    @property
    def edge(self) -> Array:
        """The cells where water leaves the world."""
        edge = np.zeros(self.grid.shape, bool)
        edge[[0, -1]] = edge[:, [0, -1]] = not self.grid.wrap
        return edge

    def cells_at(self, places: Array) -> Array:
        """The flat index of the cell that is nearest to each place."""
        column, row = np.round(places / cell_sides(self.grid)).astype(np.intp).T
        return cell_index(self.grid, row, column)

    def neighbours(self, cells: Array) -> Array:
        """The eight cells around each, shaped (n, 8). At an edge, some are repeated."""
        index = padded(np.arange(self.heights.size).reshape(self.grid.shape), self.grid.wrap)
        stride = index.shape[1]
        inner = cells + 2 * (cells // (stride - 2)) + stride + 1
        around: Array = index.take(inner[:, None] + [dy * stride + dx for dy, dx in AROUND])
        return around

    def brim(self, sinks: Array) -> Array:
        """The level to which each hollow fills before it spills towards the `sinks`."""
        flat = self.heights.ravel()
        drainage = route(self.heights, sinks, None, self.grid.wrap, diagonal_passes=True)
        return drainage.flood(flat, np.zeros_like(flat)).reshape(self.grid.shape)

    def drainage(self, brim: Array, sinks: Array) -> Drainage:
        """Where water runs once the hollows are full. Every step leads to a neighbour."""
        level = np.flatnonzero((steepest_ways(brim, None, self.grid.wrap) == 0) & ~sinks)
        depth = (brim - self.heights).ravel()[level]
        tilted = brim.astype(np.float64)
        deep = DEPTH_PULL * depth / (depth + portable.mean(depth) + 1e-9) if len(level) else 0
        tilted.ravel()[level] += TILT * (self._steps_out(brim.ravel(), level) - deep)
        return route(tilted, sinks, None, self.grid.wrap, diagonal_passes=True)

    def _steps_out(self, brim: Array, level: Array) -> Array:
        """How far each cell of level ground lies from a cell of its height that drains."""
        around = self.neighbours(level)
        slot = np.full(len(brim), len(level))
        slot[level] = np.arange(len(level))
        beside = slot[around]
        exits = (beside == len(level)) & (brim[around] == brim[level, None])
        steps, front, count = np.zeros(len(level) + 1), np.flatnonzero(exits.any(axis=1)), 0
        steps[-1] = -1  # the slot of all other ground, which is never entered
        while len(front):
            steps[front] = count = count + 1
            reached = beside[front].ravel()
            front = np.unique(reached[steps[reached] == 0])
        return steps[:-1]

    def components(self, mask: Array) -> Array:
        """Number the connected parts of a mask from 1, by flat index, with 0 elsewhere."""
        cells = np.flatnonzero(mask)
        slot = np.full(mask.size, -1)
        parent = slot[cells] = np.arange(len(cells))
        here, there = parent.repeat(4), slot[self.neighbours(cells)[:, :4]].ravel()
        here, there = here[there >= 0], there[there >= 0]
        while (apart := here != there).any():
            here, there = here[apart], there[apart]
            parent[np.maximum(here, there)] = np.minimum(here, there)
            parent = roots(parent)
            here, there = parent[here], parent[there]
        numbers = np.zeros(mask.size, np.intp)
        numbers[cells] = np.cumsum(parent == np.arange(len(cells)))[parent]
        return numbers


def cell_sides(grid: Grid) -> Array:
    """The lengths of a cell along x and y."""
    return np.divide(sides(grid.aspect), grid.counts)


def cell_index(grid: Grid, row: Array, column: Array) -> Array:
    """The flat index of cells, which may lie beyond the edge."""
    return np.ravel_multi_index((row, column), grid.shape, "wrap" if grid.wrap else "clip")


def corners(grid: Grid, places: Array) -> tuple[Array, Array]:
    """The four samples around each place and their bilinear weights, each shaped (4, n)."""
    position = np.round(places / cell_sides(grid), 9).T
    column, row = first = np.floor(position).astype(np.intp)
    across, up = (position - first).astype(np.float32)
    cells = [cell_index(grid, row + dy, column + dx) for dy in (0, 1) for dx in (0, 1)]
    weights = [y * x for y in (1 - up, up) for x in (1 - across, across)]
    return np.array(cells), np.array(weights)


def read(field: Array, grid: Grid, places: Array) -> Array:
    """A field's values at any places."""
    cells, weights = corners(grid, places)
    values: Array = (field.take(cells) * weights).sum(axis=0)
    return values
