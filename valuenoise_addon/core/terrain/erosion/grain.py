"""Seamless random patterns that have no direction, made once and read by slicing.

Value noise shows its lattice because few values lie under each feature. These have a value at
every sample, blurred until the kernel is round.
"""

import functools
import itertools
import random
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep
from ...noise import Noise
from ...raster import blur, standardized
from ..window import Window

TILE = 512
"""Samples after which a pattern repeats. It divides the side of every seamless world."""

STONES = (42, 36)
"""Rows and columns of blocks of broken rock in a tile. Staggered, they make a honeycomb."""

STONE_SCATTER = 0.55
"""How far they lie from its points. Less makes them all alike."""

STONE_TILT = 2.0
"""How far the blocks lean, beside how far they stand out."""

STONE_EDGE = 0.4
"""More rounds their edges. With less, the edges are stairs on the grid."""

BEDS, BEDS_HEIGHT = 48, 1024
"""So many beds repeat after so many samples of height. A power of two is quick to wrap."""

BED_VARIETY = 1.4
"""How much thicker than the thinnest bed the thickest is."""

LEDGE = 0.22
"""The share of a bed that is ledge. More makes the cliffs between steeper with each doubling."""

BED_STEPS = 16
"""Entries in the table of ledges to a sample of height."""

TileMaker = Callable[[], Array]


def white(seed: int, rows: int, columns: int) -> Array:
    """An independent value from 0 to 1 for every sample."""
    return Noise("white", seed, 1).grid(np.arange(columns), np.arange(rows))


def rounded(values: Array, reach: int) -> Array:
    """White noise as seamless round blobs some 4 × `reach` wide, with a deviation of 1."""
    return standardized(blur(blur(values, True, reach), True, reach))


def dither() -> Array:
    """Uniform within 0 to 1, with a margin so that adding it never rounds to a whole number."""
    return 0.001 + 0.998 * white(1, TILE, TILE)


def bumps() -> Array:
    """Blobs about 6 samples wide."""
    return standardized(blur(blur(white(2, TILE, TILE), True, 2), True))


def swells() -> Array:
    """Blobs about 14 samples wide."""
    return standardized(blur(blur(white(3, TILE, TILE), True, 4), True, 2))


def patches() -> Array:
    """Blobs about 40 samples wide."""
    return rounded(white(4, TILE, TILE), 8)


def stones() -> Array:
    """Broken rock: the cells around scattered points, each a tilted plane at its own height."""
    ys, xs = (np.arange(TILE, dtype=np.float32) * np.float32(count / TILE) for count in STONES)
    draws = np.stack([white(5 + n, *STONES).ravel() for n in range(5)])
    turn, radius = 2 * np.pi * draws[0].astype(float), STONE_SCATTER * np.sqrt(draws[1])
    draws[:2] = 0.5 + radius * portable.cos(turn), 0.5 + radius * portable.sin(turn)
    faces, weights = np.zeros((2, TILE, TILE), np.float32)
    for up, across in itertools.product((-1, 0, 1), repeat=2):
        row = np.floor(ys[:, None]) + up
        staggered = xs + row % 2 / 2
        column = np.floor(staggered) + across
        cell = row.astype(np.intp) % STONES[0] * STONES[1] + column.astype(np.intp) % STONES[1]
        x, y, height, lean_x, lean_y = draws.take(cell, axis=1)
        dx, dy = staggered - column - x, (ys[:, None] - row - y) * (STONES[1] / STONES[0])
        weight = np.square(np.square(1 / (dx * dx + dy * dy + np.float32(STONE_EDGE))))
        weight *= weight
        faces += weight * (height + STONE_TILT * ((lean_x - 0.5) * dx + (lean_y - 0.5) * dy))
        weights += weight
    faces /= weights
    return standardized(faces - blur(blur(blur(faces, True, 4), True, 4), True, 4))


PATTERNS = (dither, bumps, swells, patches, stones)


@functools.cache
def tiled(pattern: TileMaker) -> Array:
    """Two by two copies of a pattern, in which any tile's worth of samples is one slice."""
    return np.tile(pattern(), (2, 2))


@functools.cache
def _beds() -> Array:
    tops = np.cumsum(1 + BED_VARIETY * np.square(white(10, 1, BEDS)[0], dtype=float))
    tables = []
    for index, thickness in enumerate(np.diff(np.rint(tops * BEDS_HEIGHT / tops[-1]), prepend=0)):
        within = np.arange(thickness * BED_STEPS) / (thickness * BED_STEPS)
        ledge = (within - smoothstep(0.5 - LEDGE, 0.5 + LEDGE, within)) * thickness * LEDGE
        inside = smoothstep(0, 0.3, np.minimum(within, 1 - within))
        tables.append([ledge, 0.5 + (index % 2 - 0.5) * inside])
    return np.hstack(tables).astype(np.float32)


def beds(heights: Array) -> Array:
    """For heights in samples, two planes that describe beds of uneven thickness.

    The first is the change that makes each a cliff below a ledge. The second is 0 and 1 by turns.
    """
    entries = (heights * BED_STEPS).astype(np.intp) & (BEDS_HEIGHT * BED_STEPS - 1)
    return _beds().take(entries, axis=1)


@dataclass(frozen=True)
class Grain:
    """The patterns on and around a window."""

    seed: int
    window: Window

    def __call__(self, pattern: TileMaker, salt: int, like: Array) -> Array:
        """A pattern on a field with the same middle as the window. Each `salt` shifts it."""
        shifts = random.Random(self.seed * 64 + salt)
        row, column = (
            (span.start - (count - len(span)) // 2 + int(shifts.random() * TILE)) % TILE
            for span, count in zip((self.window.rows, self.window.columns), like.shape, strict=True)
        )
        return tiled(pattern)[row : row + like.shape[0], column : column + like.shape[1]]
