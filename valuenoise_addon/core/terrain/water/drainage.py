"""Where water runs: every cell's path to an outlet, and sums along those paths."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ... import portable
from ...arrays import Array, shifted
from ...raster import AROUND, padded

_LENGTHS = np.array([1, *(np.hypot(*step) for step in AROUND)], np.float32)


@dataclass(frozen=True)
class Drainage:
    """A river network over the flattened grid.

    `jumps[k]` is the cell 2^k steps downstream, so a whole river takes log(length) array passes.
    `way` counts from 1 through `AROUND`, and is 0 at outlets and pits. A pit's next step is beyond
    its lowest pass, and `sill` holds that pass's height.
    """

    jumps: list[Array]
    way: Array
    outlets: Array
    pits: Array
    passes: Array
    sill: Array
    grid_area: float = 1

    @property
    def receivers(self) -> Array:
        """The cell that each cell drains to. An outlet is its own."""
        return self.jumps[0]

    @cached_property
    def length(self) -> Array:
        """Each cell's step downstream, in cells."""
        return _LENGTHS.take(self.way)

    @cached_property
    def area(self) -> Array:
        """The drainage area of each cell, where the whole grid has `grid_area`."""
        return _accumulate(self.jumps, self.outlets) / np.float32(self.way.size / self.grid_area)

    def follow(self, own: Array, share: Array) -> Array:
        """Solve x = own + share · x[downstream], where `share` is 0 at outlets."""
        for jump in self.jumps:
            own = own + share * own.take(jump)
            share = share * share.take(jump)
        return own

    def flood(self, floor: Array, rise: Array) -> Array:
        """The lowest surface above `floor` that climbs at least `rise` with each step upstream."""
        top, rise = floor.copy(), rise.copy()
        top[self.pits] = np.maximum(top[self.pits], self.sill)
        rise[self.outlets] = 0
        for jump in self.jumps:
            np.maximum(top, top.take(jump) + rise, out=top)
            rise += rise.take(jump)
        return top

    def unbroken_area(self) -> Array:
        """The drainage area, also carried through the hollows that rivers jump across."""
        area, (cells, pits) = self.area.copy(), self.crossings()
        while (short := area[cells] < area[pits]).any():
            np.maximum.at(area, cells[short], area[pits[short]])
        return area

    def crossings(self) -> tuple[Array, Array]:
        """The cells on the way down from each pass to its pit, and the pit of each cell.

        A way may lead through other pits, if they lie in the same lake. Larger rivers come later,
        so theirs is the value that stays where two ways meet.
        """
        cells, pits = [self.passes], [self.pits]
        while (going := (cells[-1] != pits[-1]) & (self.receivers[cells[-1]] != cells[-1])).any():
            cells.append(self.receivers[cells[-1][going]])
            pits.append(pits[-1][going])
        order = portable.argsort(self.area[np.concatenate(pits)])
        return np.concatenate(cells)[order], np.concatenate(pits)[order]


def route(
    heights: Array, sinks: Array, jitter: Array | None, wrap: bool, diagonal_passes: bool = False
) -> Drainage:
    """Send each cell to its steepest neighbour, and each pit over its lowest pass.

    Water leaves at `sinks`, and wherever the edge has no lower neighbour. A grid that wraps has
    no true edge, so there it leaves at the lowest point of the seam alone. A lake's true level
    needs `diagonal_passes`, which erosion does without.
    """
    way, leaves = steepest_ways(heights, jitter, wrap), sinks.copy()
    if wrap:
        columns = heights.shape[1]
        lowest = int(np.argmin(np.concatenate([heights[0], heights[:, 0]])))
        leaves[(0, lowest) if lowest < columns else (lowest - columns, 0)] = True
    way[leaves] = 0
    if not wrap:
        leaves[[0, -1]] = leaves[:, [0, -1]] = True
    pits, receiver = np.flatnonzero((way == 0) & ~leaves), receivers_of(way, wrap)
    inner, outer, sill = _spill(heights, receiver, pits, wrap, diagonal_passes)
    over_edge = outer[inner == outer]
    receiver[pits], receiver[over_edge], way.ravel()[over_edge] = outer, over_edge, 0
    outlets = np.flatnonzero((way == 0) & leaves)
    return Drainage(jumps_of(receiver), way.ravel(), outlets, pits, inner, sill)


def steepest_ways(heights: Array, jitter: Array | None, wrap: bool) -> Array:
    """Each cell's way down, counted from 1 through `AROUND`, or 0 where there is none.

    Eight ways alone would cut grooves along the grid, so `jitter` scales each slope at random.
    It is larger than the grid by 8, and each of the ways reads its own part of it.
    """
    rows, columns = heights.shape
    bordered = padded(heights, wrap)
    if not wrap:
        bordered[:: rows + 1] = bordered[:, :: columns + 1] = np.inf
    best, way = np.zeros_like(heights), np.zeros(heights.shape, np.uint8)
    for index, (dy, dx) in enumerate(AROUND):
        slope = heights - shifted(bordered, dy, dx)
        if jitter is not None:
            slope *= jitter[index:, index * 3 % 8 :][:rows, :columns]
        slope *= np.float32(1) / _LENGTHS[index + 1]
        np.maximum(way, (slope > best) * np.uint8(index + 1), out=way)
        np.maximum(best, slope, out=best)
    return way


def receivers_of(way: Array, wrap: bool) -> Array:
    """The flat index of the cell that each way leads to."""
    cells = np.arange(way.size).reshape(way.shape)
    rows, stride = (count + 2 * wrap for count in way.shape)
    steps = np.array([0, *(dy * stride + dx for dy, dx in AROUND)]).take(way)
    within = shifted(np.arange(rows * stride).reshape(rows, stride)) if wrap else cells
    reached: Array = (within + steps).ravel()
    return padded(cells, True).take(reached) if wrap else reached


def jumps_of(receiver: Array) -> list[Array]:
    """Where each cell is after 1, 2, 4... steps, until all have reached their ends."""
    # int32 halves the memory of large grids, but costs a conversion at each use.
    kind = np.int32 if receiver.size > 2**19 else np.intp
    jumps = [receiver.astype(kind, copy=False)]
    while ((further := receiver.take(receiver)) != receiver).any():
        jumps.append(further.astype(kind, copy=False))
        receiver = further
    return jumps


def roots(parent: Array) -> Array:
    """The end of each chain of parents."""
    while ((further := parent.take(parent)) != parent).any():
        parent = further
    return parent


def _accumulate(jumps: list[Array], outlets: Array) -> Array:
    """How many cells drain through each cell, itself included."""
    cells = np.ones(len(jumps[0]))
    cells[outlets] = 0
    for jump in jumps:
        cells += np.bincount(jump, cells, len(cells))
        cells[outlets] = 0  # an outlet is its own receiver, and would count its water again
    cells[outlets] = 1 + np.bincount(jumps[0], cells, len(cells))[outlets]
    return cells.astype(np.float32)


def _spill(
    heights: Array, receiver: Array, pits: Array, wrap: bool, diagonals: bool
) -> tuple[Array, ...]:
    """For each pit, the cells before and beyond the pass that it overflows, and that pass's height.

    A cell on the edge is a pass too, which leads to itself and out of the grid.
    Basins merge as in Borůvka's algorithm: each round, every closed one takes its lowest pass.
    """
    label = np.zeros(heights.size, np.intp)  # 0 stands for every basin with an outlet
    label[pits] = np.arange(1, len(pits) + 1)
    basin = label.take(roots(receiver))
    ends = _borders(basin.reshape(heights.shape), wrap, diagonals)
    level = heights.take(ends).max(axis=0)
    order = portable.argsort(level)
    # Each pass is listed from both of its sides, lowest first.
    inner, outer, level = ends.T[order].ravel(), ends[::-1].T[order].ravel(), level[order].repeat(2)
    here, there, passes = basin[inner], basin[outer] * (inner != outer), np.arange(len(inner))
    everyone = np.arange(len(pits) + 1)
    chosen = np.zeros(len(pits) + 1, np.intp)
    while (keep := np.flatnonzero((here != there) & (here != 0))).size:
        here, there, passes = here[keep], there[keep], passes[keep]
        lowest = np.full(len(everyone), -1)
        lowest[here[::-1]] = np.arange(len(here))[::-1]  # the last write, the lowest, stays
        target = np.where(lowest < 0, everyone, there[lowest])
        # Where two basins choose each other, the first stays closed for the next round.
        spills = (target != everyone) & ((target[target] != everyone) | (target < everyone))
        chosen[spills] = passes[lowest[spills]]
        merged = roots(np.where(spills, target, everyone))
        here, there = merged[here], merged[there]
    return inner[chosen[1:]], outer[chosen[1:]], level[chosen[1:]]


def _borders(basin: Array, wrap: bool, diagonals: bool) -> Array:
    """The pairs of neighbouring cells that lie in different basins, shaped (2, pairs)."""
    (rows, columns), pairs = basin.shape, []
    if not wrap:
        row, column = np.arange(columns), np.arange(rows) * columns
        edge = np.concatenate([row, column, column + columns - 1, row + column[-1]])
        pairs.append([edge, edge])
    bordered = padded(basin, True)
    for dy, dx in ((1, 0), (0, 1), (1, 1), (1, -1))[: 4 if diagonals else 2]:
        cells = np.flatnonzero(basin != shifted(bordered, dy, dx))
        y, x = np.divmod(cells, columns)
        y, x = y + dy, x + dx
        pair = np.stack([cells, y % rows * columns + x % columns])
        pairs.append(list(pair if wrap else pair[:, (y < rows) & (x >= 0) & (x < columns)]))
    return np.concatenate(pairs, axis=1)
