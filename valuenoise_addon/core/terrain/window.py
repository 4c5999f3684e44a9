"""Where samples lie: the bounded grid that covers the whole world, and windows on any part of it.

The world is a rectangle. Lengths are in its longer side, and u and v run from 0 to 1 along each.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array, blocks, even_pieces
from ..errors import refusal
from ..settings.kinds import Number, is_list

Region = tuple[float, float, float, float]
"""u0, v0, u1, v1."""

BAND = 2**20
"""Samples that are built at a time."""

WIDEST_TILE = 2100

COARSEST = 64
"""Cells along the longer side of the coarsest grid. Every other grid doubles it exactly."""

SMALLEST_REGION = 1e-6


def sides(aspect: float) -> tuple[float, float]:
    """The world's sides along x and y, from y's length over x's."""
    return min(1 / aspect, 1), min(aspect, 1)


@dataclass(frozen=True)
class Grid:
    """The whole world, with `cells` along its longer side. With `wrap`, opposite edges meet."""

    cells: int
    aspect: float = 1
    wrap: bool = False

    @property
    def counts(self) -> tuple[int, int]:
        """Cells along x and y. They are as nearly square as whole numbers allow."""
        x, y = (max(round(COARSEST * side), 2) for side in sides(self.aspect))
        return x * self.cells // COARSEST, y * self.cells // COARSEST

    @property
    def shape(self) -> tuple[int, int]:
        """Rows and columns of samples. A grid that wraps leaves out the repeated edge."""
        x, y = self.counts
        return y + (not self.wrap), x + (not self.wrap)

    def lines(self) -> tuple[Array, Array]:
        """The u of each column and the v of each row."""
        (rows, columns), (x, y) = self.shape, self.counts
        return np.arange(columns) / x, np.arange(rows) / y

    def places(self) -> tuple[Array, Array]:
        """The x of each column and the y of each row, in lengths of the longer side."""
        (us, vs), (x, y) = self.lines(), sides(self.aspect)
        return us * x, vs * y

    @property
    def area(self) -> float:
        """The area that it covers, where a square world has 1."""
        x, y = self.counts
        return x * y / self.cells**2

    def with_cells(self, cells: int) -> "Grid":
        """The same world, coarser or finer."""
        return replace(self, cells=cells)


@dataclass(frozen=True)
class SubGrid(Grid):
    """A grid over only some `columns` and `rows` of the coarsest grid's cells."""

    columns: range = range(COARSEST)
    rows: range = range(COARSEST)

    @property
    def counts(self) -> tuple[int, int]:
        return len(self.columns) * self.cells // COARSEST, len(self.rows) * self.cells // COARSEST

    def indices(self) -> tuple[Array, Array]:
        """Its columns and rows on the world's grid. On land that wraps, they may pass the edge."""
        x, y = (
            np.arange(span.start * self.cells // COARSEST, span.stop * self.cells // COARSEST + 1)
            for span in (self.columns, self.rows)
        )
        return x, y

    def around(self, marked: Array) -> tuple["SubGrid", tuple[slice, slice]]:
        """The least subgrid around the marked samples, and its rows and columns in this one."""
        step, spans, box = self.cells // COARSEST, [], []
        for span, found in ((self.rows, marked.any(axis=1)), (self.columns, marked.any(axis=0))):
            first, last = np.flatnonzero(found)[[0, -1]] // step
            start, stop = max(min(first - 1, len(span) - 2), 0), min(last + 2, len(span))
            spans.append(span[start:stop])
            box.append(slice(start * step, stop * step + 1))
        return replace(self, rows=spans[0], columns=spans[1]), (box[0], box[1])

    def places(self) -> tuple[Array, Array]:
        across, up = Grid(self.cells, self.aspect).counts
        (columns, rows), (x, y) = self.indices(), sides(self.aspect)
        return columns * (x / across), rows * (y / up)


@dataclass(frozen=True)
class Window:
    """Some samples of a grid that has `cells` along the world's longer side, and may have any size.

    `counts` are the cells along x and y, and `phase` shifts the grid by a part of a cell.
    Columns and rows may lie beyond the world's edge.
    """

    columns: range
    rows: range
    cells: float
    aspect: float = 1
    phase: tuple[float, float] = (0, 0)
    counts: tuple[float, float] = (0, 0)

    def __post_init__(self) -> None:
        if not any(self.counts):  # square cells
            square = tuple(self.cells * side for side in sides(self.aspect))
            object.__setattr__(self, "counts", square)

    @classmethod
    def whole(cls, resolution: int, aspect: float = 1) -> "Window":
        """The world from edge to edge, with `resolution` samples along its longer side."""
        x, y = (max(round((resolution - 1) * side), 1) for side in sides(aspect))
        return cls(range(x + 1), range(y + 1), resolution - 1, aspect, counts=(x, y))

    @classmethod
    def on(cls, region: Region, resolution: int, aspect: float = 1) -> "Window":
        """A region from edge to edge, with `resolution` samples along its longer side."""
        u0, v0, u1, v1 = check_region(region)
        x, y = sides(aspect)
        width, depth = (u1 - u0) * x, (v1 - v0) * y
        shape = cls.whole(resolution, depth / width)
        # Rounded, so that two regions which share samples agree on them to the last bit.
        cells = _to_nine_digits((resolution - 1) / max(width, depth))
        counts = (
            _to_nine_digits(shape.counts[0] / (u1 - u0)),
            _to_nine_digits(shape.counts[1] / (v1 - v0)),
        )
        (column, across), (row, up) = (
            divmod(round(start * count, 5), 1)
            for start, count in zip((u0, v0), counts, strict=True)
        )
        columns = range(int(column), int(column) + len(shape.columns))
        rows = range(int(row), int(row) + len(shape.rows))
        return cls(columns, rows, cells, aspect, (round(across, 5), round(up, 5)), counts)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.columns)

    def lines(self, border: int = 0, wrap: bool = False) -> tuple[Array, Array]:
        """The u of each column and the v of each row."""
        lines = []
        for span, phase, count in zip(
            (self.columns, self.rows), self.phase, self.counts, strict=True
        ):
            index = np.arange(span.start - border, span.stop + border) + phase
            # The same coordinates at both edges give the same bits.
            lines.append((index % count if wrap else index) / count)
        return lines[0], lines[1]

    def places(self, wrap: bool = False) -> tuple[Array, Array]:
        """The x of each column and the y of each row, in lengths of the longer side."""
        (us, vs), (x, y) = self.lines(wrap=wrap), sides(self.aspect)
        return us * x, vs * y

    def grown(self, halo: int) -> "Window":
        """The window with so many more samples on every side."""
        columns, rows = (range(r.start - halo, r.stop + halo) for r in (self.columns, self.rows))
        return replace(self, columns=columns, rows=rows)

    def bands(self) -> list["Window"]:
        """The window in strips of bounded size, from south to north."""
        strips = blocks(len(self.rows), max(BAND // len(self.columns) + 3, 2))
        return [replace(self, rows=self.rows[strip]) for strip in strips]

    def tiles(self) -> list["Window"]:
        """The window in pieces of bounded size that are never thin, so halos cost little."""
        spans = even_pieces(self.columns, WIDEST_TILE)
        return [band for span in spans for band in replace(self, columns=span).bands()]

    def within(self, outer: "Window") -> tuple[slice, slice]:
        """Where its samples lie in another window's fields."""
        row, column = self.rows.start - outer.rows.start, self.columns.start - outer.columns.start
        return slice(row, row + len(self.rows)), slice(column, column + len(self.columns))


def check_region(region: object) -> Region:
    """Refuse anything but a part of the world that has an area."""
    wanted = "u0, v0, u1, v1, from 0 to 1, with u0 below u1 and v0 below v1"
    if not is_list(region) or len(region) != 4:
        raise refusal("region", region, f"it must be four numbers: {wanted}")
    for number in region:
        Number().check("a number in region", number)
    u0, v0, u1, v1 = map(float, region)
    if min(u1 - u0, v1 - v0) < SMALLEST_REGION:
        raise refusal("region", (u0, v0, u1, v1), f"it must be {wanted}")
    return u0, v0, u1, v1


def _to_nine_digits(number: float) -> float:
    return float(f"{number:.9g}")
