"""Windows on a pyramid of grids, each twice as fine as the one before: which samples need which."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Array, even_pieces
from ...raster import resample
from ..window import Window
from .doubling import HALO

BLOCK = 288
"""Samples along the side of a block. Larger ones spill from the cache; smaller are mostly halo."""

FRACTIONS = 512
"""Positions are rounded to these parts of a cell, which `resample` then takes as they are."""


def _positions(window: Window, counts: tuple[float, float]) -> list[Array]:
    """Where a window's columns and rows lie on another grid, in fractions that are exact."""
    lines = zip(window.lines(), counts, strict=True)
    return [np.round(line * count * FRACTIONS) / FRACTIONS for line, count in lines]


def covering(window: Window, first: Window, levels: int) -> Window:
    """The samples of the doubled grid that a cubic needs to give the window's own."""
    counts = (first.counts[0] * 2**levels, first.counts[1] * 2**levels)
    columns, rows = (
        range(math.floor(at[0]) - 1, math.floor(at[-1]) + 3) for at in _positions(window, counts)
    )
    return Window(columns, rows, first.cells * 2**levels, window.aspect, counts=counts)


def read(field: Array, grid: Window, window: Window) -> Array:
    """A field that covers `grid`, on the window's samples."""
    spans = zip(_positions(window, grid.counts), (grid.columns, grid.rows), strict=True)
    us, vs = ((at - span.start) / (len(span) - 1) for at, span in spans)
    return resample(field, us, vs, wrap=False)


def parent(window: Window) -> Window:
    """The samples of the grid before, from which a doubling gives this window."""
    columns, rows = (
        range((span[0] - HALO) // 2, (span[-1] + HALO + 1) // 2 + 1)
        for span in (window.columns, window.rows)
    )
    counts = (window.counts[0] / 2, window.counts[1] / 2)
    return Window(columns, rows, window.cells / 2, window.aspect, counts=counts)


def child(window: Window) -> Window:
    """The samples that a doubling gives from this window."""
    columns, rows = (
        range(2 * span[0] + HALO, 2 * span[-1] - HALO + 1) for span in (window.columns, window.rows)
    )
    counts = (window.counts[0] * 2, window.counts[1] * 2)
    return Window(columns, rows, window.cells * 2, window.aspect, counts=counts)


def in_blocks(window: Window) -> Iterator[Window]:
    """The window in blocks of nearly one size."""
    for rows in even_pieces(window.rows, BLOCK):
        for columns in even_pieces(window.columns, BLOCK):
            yield replace(window, rows=rows, columns=columns)
