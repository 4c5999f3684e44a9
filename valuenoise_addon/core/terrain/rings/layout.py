"""Where the rings of a close-up lie. Each splits in four some cells of the ring around it."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...errors import refusal
from ...settings import Settings, setting
from ...settings.kinds import Flag, Whole

Remoteness = Callable[[Array, Array, float], Array]
"""How far from the cameras the ground of a given radius is, at these columns and rows.

All are counted in the terrain's cells.
"""

FINEST = 65536
"""Cells along the terrain's side, at the most, that the innermost ring has."""

CELLS_IN_CLEARANCE = 40
"""From a height above the ground, cells below this share of it are not worth their vertices."""

FEWEST_SAMPLES = 5
"""A ring needs two cells, and leaves one on each side."""

_TILES = 64
"""Cells are split in square tiles, of which the furthest that is tried is so many tiles away."""

_AMPLE_REACH = 200
"""From so many of its own sides away, a cell is a few pixels wide, which is fine enough."""

_LONGEST_PATH = 3
"""A ring is left out if the cameras lie further apart than so many times its own reach."""


@dataclass(frozen=True)
class CloseUp(Settings):
    """How much finer land a close-up has."""

    vertices: int = setting(
        1_000_000,
        Whole(10_000, 16_000_000, soft=(100_000, 4_000_000)),
        "Set the most vertices that the close-up may have",
    )
    add_gullies: bool = setting(
        True, Flag(), "Give the close-up gullies, although this eroded terrain has none"
    )


@dataclass(frozen=True)
class Box:
    """Some rows and columns of a grid's vertices."""

    columns: range
    rows: range

    def doubled(self) -> "Box":
        """The same ground on a grid with twice the cells."""
        return Box(*(range(2 * span[0], 2 * span[-1] + 1) for span in (self.columns, self.rows)))

    def within(self, outer: "Box", border: int = 0) -> tuple[slice, slice]:
        """Its rows and columns in another box's arrays, with a border."""
        row, column = self.rows[0] - outer.rows[0], self.columns[0] - outer.columns[0]
        return (
            slice(row - border, row + len(self.rows) + border),
            slice(column - border, column + len(self.columns) + border),
        )

    def cells_within(self, outer: "Box") -> tuple[slice, slice]:
        """The same for arrays of cells."""
        rows, columns = (slice(span.start, span.stop - 1) for span in self.within(outer))
        return rows, columns


@dataclass(frozen=True, eq=False)
class Ring:
    """The cells that are split, in the smallest box that holds them."""

    box: Box
    split: Array

    def cells(self) -> Array:
        """Which cells of the doubled box it has."""
        return self.split.repeat(2, axis=0).repeat(2, axis=1)


def check_samples(samples: tuple[int, int]) -> None:
    """Refuse a grid that is too small for a close-up."""
    if min(samples) < FEWEST_SAMPLES:
        reason = f"a close-up needs {FEWEST_SAMPLES} samples a side or more"
        raise refusal("the terrain's grid", samples, reason)


@dataclass(frozen=True, eq=False)
class RingLayout:
    """Rings, from the outermost in. Each has the cells that are within `reach` of its own."""

    rings: list[Ring]
    reach: float

    def coarseness(self, other: "RingLayout") -> float:
        """How many times larger than the other's its cells are, in the picture or underfoot."""
        in_picture = min(other.reach, _AMPLE_REACH) / max(self.reach, 1)
        return max(in_picture, math.pow(2, len(other.rings) - len(self.rings)))


def lay_out(
    samples: tuple[int, int], eyes: Array, remoteness: Remoteness, budget: int
) -> RingLayout:
    """The widest rings that fit the budget, for eyes at (column, row).

    All that is nearer than one threshold, counted in a ring's own cells, is split. So cells are of
    about one size in the picture.
    """
    check_samples(samples)
    eyes = np.clip(eyes, 0, np.subtract(samples, 1))
    clearance = float(remoteness(eyes[:, 0], eyes[:, 1], math.inf).min())
    worthwhile = min(FINEST / (max(samples) - 1), CELLS_IN_CLEARANCE / max(clearance, 1e-9))
    tile = max(round(math.sqrt(budget) / _TILES * 0.75), 1)
    scores = [_scores(eyes, remoteness, tile, 0)]
    for level in range(1, math.floor(math.log2(max(worthwhile, 1)))):
        if np.ptp(eyes, axis=0).max() * 2**level <= _LONGEST_PATH * _TILES * tile:
            scores.append(_scores(eyes, remoteness, tile, level))
    thresholds = np.unique(np.concatenate([values.ravel() for _, values in scores]))

    def rings(threshold: float) -> list[Ring]:
        return _nested(samples, [(at, values <= threshold) for at, values in scores], tile)

    fitting = bisect.bisect(thresholds, budget, key=lambda limit: most_vertices(rings(limit)))
    reach = float(thresholds[max(fitting - 1, 0)])
    return RingLayout(rings(reach), reach)


def most_vertices(rings: list[Ring]) -> int:
    """The first box has the terrain's own vertices, and a split cell adds at most three more."""
    first = len(rings[0].box.columns) * len(rings[0].box.rows) if rings else 0
    return first + sum(3 * int(np.count_nonzero(ring.split)) for ring in rings)


def _scores(eyes: Array, remoteness: Remoteness, tile: int, level: int) -> tuple[Array, Array]:
    """The column and row of the first tile around the eyes, and each tile's remoteness in cells."""
    side = tile / 2**level
    first = np.maximum(eyes.min(axis=0) // side - _TILES, 0).astype(int)
    lines = (np.arange(a, b // side + _TILES) for a, b in zip(first, eyes.max(axis=0), strict=True))
    columns, rows = np.meshgrid(*((line + 0.5) * side for line in lines))
    return first, remoteness(columns, rows, 1.5 * side) * 2**level


def _nested(samples: tuple[int, int], wanted: list[tuple[Array, Array]], tile: int) -> list[Ring]:
    """Rings of the wanted tiles, each of which leaves a cell to the one around it."""
    rings: list[Ring] = []
    outer = Box(range(samples[0]), range(samples[1]))
    present = np.ones((samples[1] - 1, samples[0] - 1), bool)
    for first, tiles in wanted:
        column, row = (
            np.array(span[:-1]) // tile - start + 1
            for span, start in zip((outer.columns, outer.rows), first, strict=True)
        )
        split = np.pad(tiles, 1).take(row, 0, mode="clip").take(column, 1, mode="clip")
        split &= surrounded(surrounded(np.pad(present, 1)))
        rows, columns = (np.flatnonzero(split.any(axis=axis)) for axis in (1, 0))
        if not len(rows):
            break
        spans = (outer.columns[columns[0] : columns[-1] + 2], outer.rows[rows[0] : rows[-1] + 2])
        rings.append(Ring(Box(*spans), split[Box(*spans).cells_within(outer)]))
        outer, present = rings[-1].box.doubled(), rings[-1].cells()
    return rings


def surrounded(cells: Array) -> Array:
    """For each vertex between four cells, whether all four are set."""
    return np.asarray(cells[:-1, :-1] & cells[:-1, 1:] & cells[1:, :-1] & cells[1:, 1:])
