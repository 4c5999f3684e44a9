"""The ground as it shows: a terrain, its close-up and its surroundings, read at any points."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import Array
from ..terrain.rings.close_up import GRID_PLACE, grid_places
from ..terrain.rings.layout import Box
from ..terrain.rings.loops import loop_numbers, slope_of
from ..terrain.rings.patch import POSITION

VertexFields = Mapping[str, Array]
"""A mesh's attributes, with one value for each vertex. Positions are shaped (3, vertices)."""

HEIGHTS = "heights"
_NEWTON_STEPS = 8


@dataclass(frozen=True, eq=False)
class GroundPoints:
    """Points on the ground: the four vertices around each, and how far across and up it lies."""

    ground: "Ground"
    corners: Array
    """Shaped (4, points): south-west, south-east, north-west and north-east."""
    across: Array
    up: Array
    holds: Array
    """Whether there is any ground at each."""

    def at(self, chosen: Array) -> "GroundPoints":
        """Some of them."""
        shares = self.across[chosen], self.up[chosen], self.holds[chosen]
        return GroundPoints(self.ground, self.corners[:, chosen], *shares)

    def read(self, name: str) -> Array:
        """The "heights" of the faces, or a mask. One that the ground lacks is 0."""
        if (values := self.ground.values(name)) is None:
            return np.zeros(len(self.holds), np.float32)
        a, b, c, d = values.take(self.corners)
        # Heights follow the two triangles of a quad, which meet from its first corner to its third.
        shared = np.minimum(self.across, self.up) if name == HEIGHTS else self.across * self.up
        return np.asarray(a + (b - a) * self.across + (c - a) * self.up + (a - b - c + d) * shared)


@dataclass(frozen=True, eq=False)
class Ground:
    """All in the terrain's built space."""

    samples: tuple[int, int]
    extent: tuple[float, float]
    terrain: VertexFields
    close_up: VertexFields | None = None
    boxes: Sequence[Box] = ()
    """Those of the close-up's rings."""
    surroundings: VertexFields | None = None
    _kept: dict[str, Array | None] = field(default_factory=dict, init=False)

    def coarse(self) -> "Ground":
        """Without the close-up, so the same wherever the camera is."""
        return replace(self, close_up=None, boxes=())

    def read(self, name: str, x: Array, y: Array) -> Array:
        """One field at some points."""
        return self.at(x, y).read(name)

    def holds(self, x: Array, y: Array) -> Array:
        """Whether there is any ground at some points."""
        return self.at(x, y).holds

    def at(self, x: Array, y: Array) -> GroundPoints:
        """Find a list of points, from which any number of fields can be read."""
        (columns, rows), (width, depth) = self.samples, self.extent
        column, row = (x / width + 0.5) * (columns - 1), (y / depth + 0.5) * (rows - 1)
        grid = np.arange(columns * rows, dtype=np.int32).reshape(rows, columns)
        if self._is_warped():
            column, row = _located(self.terrain[POSITION], grid, x, y, column, row)
        holds = (column >= 0) & (column <= columns - 1) & (row >= 0) & (row <= rows - 1)
        corners, across, up = _cell(grid, column, row)
        active = np.flatnonzero(holds)
        for level, box in enumerate(self.boxes, 1):
            numbers, finer = self._ring(level), box.doubled()
            at = (
                column[active] * 2**level - finer.columns[0],
                row[active] * 2**level - finer.rows[0],
            )
            inside = (np.minimum(*at) >= 0) & (at[0] < len(finer.columns) - 1)
            inside &= at[1] < len(finer.rows) - 1
            found, *shares = _cell(numbers, at[0][inside], at[1][inside])
            whole = (found >= 0).all(axis=0)
            active = active[inside][whole]
            corners[:, active], across[active] = found[:, whole], shares[0][whole]
            up[active] = shares[1][whole]
        if self.surroundings and len(beyond := np.flatnonzero(~holds)):
            outside = self._beyond(self.surroundings, x[beyond], y[beyond])
            corners[:, beyond], across[beyond], up[beyond], holds[beyond] = outside
        return GroundPoints(self, corners, across, up, holds)

    def values(self, name: str) -> Array | None:
        """A field on the vertices of all three meshes, in one list."""
        if name not in self._kept:
            meshes = [m for m in (self.terrain, self.close_up, self.surroundings) if m]
            found = name == HEIGHTS or any(name in mesh for mesh in meshes)
            self._kept[name] = np.hstack([self._field(m, name) for m in meshes]) if found else None
        return self._kept[name]

    def _field(self, mesh: VertexFields, name: str) -> Array:
        if name == HEIGHTS:
            return np.asarray(mesh[POSITION][2])
        values = mesh.get(name, np.zeros(mesh[POSITION].shape[1], np.float32))
        if name == "slope" and mesh is self.surroundings and name not in mesh:
            values[self._loops()] = slope_of(*mesh[POSITION][:, self._loops()])
        return values

    def _loops(self) -> Array:
        assert self.surroundings
        numbers = loop_numbers(self.samples, self.extent, self.surroundings[POSITION].shape[1])
        assert numbers is not None
        return numbers

    def _is_warped(self) -> bool:
        """Whether sculpting has moved any vertex sideways."""
        if "warped" not in self._kept:
            x, y, _ = self.terrain[POSITION].reshape(3, *self.samples[::-1])
            drift = max(np.abs(x - x[:1]).max(), np.abs(y - y[:, :1]).max())
            self._kept["warped"] = np.array(drift > 1e-5 * max(self.extent))
        return bool(self._kept["warped"])

    def _ring(self, level: int) -> Array:
        """The number of each vertex in a ring's box, or -1 where the close-up has none."""
        key, box = f"ring {level}", self.boxes[level - 1].doubled()
        if (numbers := self._kept.get(key)) is None:
            assert self.close_up
            shift = len(self.boxes) - level
            column, row = grid_places(self.close_up[GRID_PLACE])
            on_grid = np.flatnonzero((column | row) % 2**shift == 0)
            column = (column[on_grid] >> shift) - box.columns[0]
            row = (row[on_grid] >> shift) - box.rows[0]
            inside = (np.minimum(column, row) >= 0) & (column < len(box.columns))
            inside &= row < len(box.rows)
            numbers = self._kept[key] = np.full((len(box.rows), len(box.columns)), -1, np.int32)
            numbers[row[inside], column[inside]] = on_grid[inside] + np.prod(self.samples)
        return numbers

    def _beyond(self, mesh: VertexFields, x: Array, y: Array) -> tuple[Array, Array, Array, Array]:
        """The corners, the shares and the presence of ground, for points past the edge."""
        # Loops go in reverse, so that a quad's split runs as in the terrain.
        loops = self._loops()[::-1]
        numbers, spokes = np.hstack([loops, loops[:, :1]]), loops.shape[1]
        first = _nearest_vertex(mesh[POSITION], loops, x, y, np.divide(self.extent, 2))
        spoke, loop = _located(mesh[POSITION], numbers, x, y, *first, period=spokes)
        corners, across, up = _cell(numbers, spoke, loop)
        before = sum(m[POSITION].shape[1] for m in (self.terrain, self.close_up) if m)
        horizon = np.hypot(*mesh[POSITION][:2, loops[0]]).min()
        return corners + before, across, up, np.hypot(x, y) < horizon


def _cell(numbers: Array, column: Array, row: Array) -> tuple[Array, Array, Array]:
    """The vertices of the nearest cell of a grid, and how far across and up it each place lies."""
    rows, columns = numbers.shape
    left, below = np.clip(column, 0, columns - 2).astype(int), np.clip(row, 0, rows - 2).astype(int)
    corners = numbers.take(below * columns + left + np.array([[0], [1], [columns], [columns + 1]]))
    return corners, np.clip(column - left, 0, 1), np.clip(row - below, 0, 1)


def _located(
    positions: Array,
    numbers: Array,
    x: Array,
    y: Array,
    column: Array,
    row: Array,
    period: int = 0,
) -> tuple[Array, Array]:
    """Where points lie in a bent grid, by Newton's method from a guess. Columns may wrap."""
    column, row, active = column.astype(float), row.astype(float), np.arange(len(x))
    for _ in range(_NEWTON_STEPS):
        corners, across, up = _cell(numbers, column[active], row[active])
        start = (
            np.clip(at[active], 0, count - 1)
            for at, count in zip((column, row), numbers.shape[::-1], strict=True)
        )
        a, b, c, d = np.moveaxis(positions[:2].take(corners, axis=1), 1, 0)
        east, north = np.where(across > up, b - a, d - c), np.where(across > up, d - b, c - a)
        miss = np.stack([x[active], y[active]]) - (a + east * across + north * up)
        area = east[0] * north[1] - east[1] * north[0]
        area[area == 0] = np.inf
        steps = miss[0] * north[1] - miss[1] * north[0], east[0] * miss[1] - east[1] * miss[0]
        column[active], row[active] = (
            s + step / area for s, step in zip(start, steps, strict=True)
        )
        if period:
            column[active] %= period
        active = active[np.hypot(*steps) > 0.01 * np.abs(area)]
    return column, row


def _nearest_vertex(
    positions: Array, loops: Array, x: Array, y: Array, half: Array
) -> tuple[Array, Array]:
    """A guess at the spoke and the loop of points, from their bearing and their distance."""

    def beyond(x: Array, y: Array) -> Array:
        return np.asarray(np.hypot(*np.maximum(np.abs([x, y]) - half[:, None], 0)))

    def bearing(x: Array, y: Array) -> Array:
        """It rises from 0 to 4 anticlockwise, as an angle does."""
        share = x / (np.abs(x) + np.abs(y))
        return np.where(y > 0, 1 - share, 3 + share)

    reached = beyond(*positions[:2, loops[:, 0]])[::-1]
    loop = len(loops) - 1 - np.interp(beyond(x, y), reached, np.arange(len(loops)))
    bearings = bearing(*positions[:2, loops[-1]])
    spoke = np.interp(bearing(x, y), bearings, np.arange(len(bearings)), period=4)
    return spoke, loop
