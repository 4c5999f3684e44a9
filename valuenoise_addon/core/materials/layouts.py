"""Layouts: ways to cut a plane into pieces. The formulas run on arrays and on sockets alike."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Field
from ..noise.patterns import fraction
from .canvas import Canvas

_DIAGONAL = math.sqrt(2)


@dataclass(frozen=True)
class Paving:
    """A plane's coordinates, its pieces' size, and the columns and rows after which they repeat."""

    u: Field
    v: Field
    length: Field
    width: Field
    stagger: Field
    repeat: tuple[int, int] | None = None

    def wrapped(self, number: Field, axis: int) -> Field:
        """The number of a column or a row, within the first repeat."""
        return number % self.repeat[axis] if self.repeat else number


@dataclass(frozen=True)
class LaidPiece:
    """Where a point lies in its piece, as shares of its sides, and that piece's random number."""

    along: Field
    across: Field
    chance: Field
    length: Field


@dataclass(frozen=True)
class Bond:
    """A layout, as masons call it: a way to lay pieces, with their usual length and width.

    `pitch` gives the distance from one column to the next and from one row to the next.
    """

    lay: Callable[[Canvas, Paving], LaidPiece]
    size: tuple[float, float]
    pitch: Callable[[float, float], tuple[float, float]] = lambda length, width: (length, width)


def _in_rows(at: Canvas, paving: Paving, shift: Callable[[Field], Field]) -> LaidPiece:
    rows = paving.v / paving.width
    row = np.floor(rows)
    columns = paving.u / paving.length + shift(paving.wrapped(row, 1))
    column = np.floor(columns)
    chance = at.random(paving.wrapped(column, 0), paving.wrapped(row, 1))
    return LaidPiece(columns - column, rows - row, chance, paving.length)


def _planks(at: Canvas, paving: Paving) -> LaidPiece:
    """Each row starts well clear of the last, so that no two neighbours end together."""
    return _in_rows(at, paving, lambda row: row * 0.4 + at.random(-1e4, row) * 0.25)


def _tiles(at: Canvas, paving: Paving) -> LaidPiece:
    return _in_rows(at, paving, lambda row: row % 2 * paving.stagger)


def _whole_widths(length: Field, width: Field) -> Field:
    return np.maximum(np.floor(length / width + 0.501), 1)


def _herringbone(at: Canvas, paving: Paving) -> LaidPiece:
    """On a grid of squares at 45°, diagonal bands hold lying and standing blocks in turn."""
    squares, step = _whole_widths(paving.length, paving.width), paving.width * _DIAGONAL
    a, b = (paving.u + paving.v) / step, (paving.u - paving.v) / step
    column, row = np.floor(a), np.floor(b)
    band = np.floor((column - row + 0.5) / squares)
    stands, start = band % 2, band * squares
    in_a, in_b = a - column, b - row
    along = column - row - start + in_a + stands * (1 - in_b - in_a)
    number = row + start * 0.5 + stands * (column - row - start)
    chance = at.random(paving.wrapped(number, 0), paving.wrapped(band, 1))
    return LaidPiece(along / squares, in_b + stands * (in_a - in_b), chance, squares * paving.width)


def _herringbone_pitch(length: float, width: float) -> tuple[float, float]:
    return width * _DIAGONAL, float(_whole_widths(length, width)) * width / _DIAGONAL


def _bookmatch(at: Canvas, paving: Paving) -> LaidPiece:
    """Slabs from one cut, opened like a book, so that each mirrors its neighbours."""
    along, across = (
        abs(fraction(place / (side * 2)) * 2 - 1)
        for place, side in ((paving.u, paving.length), (paving.v, paving.width))
    )
    return LaidPiece(along, across, at.random(0, 0), paving.length)


# Saved files hold a layout's index, so new ones go last.
LAYOUTS = {
    "planks": Bond(_planks, (1.2, 0.14)),
    "herringbone": Bond(_herringbone, (0.45, 0.09), _herringbone_pitch),
    "tiles": Bond(_tiles, (0.4, 0.4)),
    "bookmatch": Bond(_bookmatch, (0.8, 1.2)),
}
