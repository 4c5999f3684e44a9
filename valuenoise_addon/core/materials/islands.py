"""The separate pieces of a joined mesh."""

import numpy as np

from ..arrays import Array

_GOLDEN = 0.6180339887
"""Its multiples spread evenly from 0 to 1, so neighbouring pieces always differ."""


def islands(count: int, edges: Array) -> Array:
    """For each vertex, the number of its connected piece, from 0. `edges` is shaped (n, 2)."""
    roots = np.arange(count)
    while len(edges := edges[roots[edges[:, 0]] != roots[edges[:, 1]]]):
        ends = roots[edges]
        roots[ends.max(axis=1)] = ends.min(axis=1)
        while not np.array_equal(above := roots[roots], roots):
            roots = above
    numbers: Array = (np.cumsum(roots == np.arange(count)) - 1)[roots]
    return numbers


def chances(pieces: Array) -> Array:
    """A number from 0 to 1 for each vertex's piece."""
    return (pieces * _GOLDEN % 1).astype(np.float32)


def sizes(pieces: Array, positions: Array) -> Array:
    """The sides of the bounds of each vertex's piece."""
    starts = np.concatenate([[0], np.cumsum(np.bincount(pieces))[:-1]])
    grouped = positions[np.argsort(pieces, kind="stable")]
    sides: Array = np.maximum.reduceat(grouped, starts) - np.minimum.reduceat(grouped, starts)
    return np.asarray(sides[pieces])
