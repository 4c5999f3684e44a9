"""Guides as geometry: straight pieces with a reach, and how strongly they pull each place.

Lengths are in the world's longer side, from its south-west corner, and z is in shares of Height.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...arrays import Array
from .guide import Guide


@dataclass(frozen=True)
class PlacedGuide:
    """A guide in the world's own measures."""

    kind: str
    points: tuple[tuple[float, float, float], ...]
    radius: float
    bank: float = 0

    @property
    def is_landform(self) -> bool:
        """Whether it is formed and eroded on the world's grid, and not just laid on the land."""
        return self.kind != "trail" and not (self.kind == "flat" and self.bank)

    def reaching(self, reach: float) -> "Polyline":
        return Polyline(np.array(self.points), reach)

    @property
    def level(self) -> float:
        """The height of a lake's surface, which is its lowest point's."""
        return min(z for _, _, z in self.points)


def placed(
    guides: Sequence[Guide], extent: tuple[float, float], height: float
) -> tuple[PlacedGuide, ...]:
    """The guides of a terrain with these measures."""
    size, (width, depth) = max(extent), extent

    def one(guide: Guide) -> PlacedGuide:
        scale = math.inf if guide.kind == "trail" else height
        points = (
            ((x + width / 2) / size, (y + depth / 2) / size, z / scale) for x, y, z in guide.points
        )
        return PlacedGuide(guide.kind, tuple(points), guide.radius / size, guide.bank)

    return tuple(map(one, guides))


@dataclass(frozen=True)
class Polyline:
    """A line through rows of x, y and z, with a reach and a strength at each."""

    points: Array
    reach: Array | float
    strength: Array | float = 1

    def pieces(self) -> Iterator[tuple[list[float], list[float]]]:
        """The two ends of each piece, as x, y, z, reach and strength. A spot is one piece."""
        rows = np.empty((max(len(self.points), 2), 5))
        rows[:, :3], rows[:, 3], rows[:, 4] = self.points, self.reach, self.strength
        return pairwise(rows.tolist())


@dataclass(frozen=True)
class PieceSamples:
    """The samples in `box` that one piece reaches, and the piece's values where it is nearest."""

    box: tuple[slice, slice]
    distance: Array
    z: Array
    reach: Array
    strength: Array


def near(
    lines: Sequence[Polyline], xs: Array, ys: Array, spare: float = 1
) -> Iterator[PieceSamples]:
    """What each piece reaches of the grid xs × ys, with its reach `spare` times as long."""
    for start, end in (piece for line in lines for piece in line.pieces()):
        margin = spare * max(start[3], end[3])
        columns, rows = (
            slice(*axis.searchsorted((min(a, b) - margin, max(a, b) + margin)))
            for axis, a, b in zip((xs, ys), start, end, strict=False)
        )
        x, y = (xs[columns] - start[0]).astype("f"), (ys[rows, None] - start[1]).astype("f")
        if x.size and y.size:
            first, run = np.array([start, np.subtract(end, start)], "f")
            length = max(run[0] * run[0] + run[1] * run[1], np.float32(1e-20))
            along = np.minimum(np.maximum(x * (run[0] / length) + y * (run[1] / length), 0), 1)
            across, up = x - along * run[0], y - along * run[1]
            z, reach, strength = first[2:, None, None] + along * run[2:, None, None]
            yield PieceSamples(
                (rows, columns), np.sqrt(across * across + up * up), z, reach, strength
            )


def nearest(polyline: Polyline, xs: Array, ys: Array) -> tuple[Array, Array]:
    """Each sample's distance from the polyline, and the z there. Out of reach, it is far away."""
    distance, z = np.full((len(ys), len(xs)), 1e6, "f"), np.zeros((len(ys), len(xs)), "f")
    for piece in near([polyline], xs, ys):
        nearer = piece.distance < distance[piece.box]
        np.copyto(distance[piece.box], piece.distance, where=nearer)
        np.copyto(z[piece.box], piece.z, where=nearer)
    return distance, z


def pull(
    lines: Sequence[Polyline],
    xs: Array,
    ys: Array,
    profile: Callable[[PieceSamples], Array],
    spare: float,
) -> tuple[Array, Array]:
    """How strongly, from 0 to 1, and towards which z the lines pull each sample.

    The strongest piece decides how strongly. The z is blended, so it has no step inside a bend.
    """
    strongest, weights, weighted = (np.zeros((len(ys), len(xs)), "f") for _ in range(3))
    for piece in near(lines, xs, ys, spare):
        strength = piece.strength * profile(piece)
        np.maximum(strongest[piece.box], strength, out=strongest[piece.box])
        weight = np.square(np.square(strength)) + np.float32(1e-30)
        weights[piece.box] += weight
        weighted[piece.box] += weight * piece.z
    return strongest, weighted / np.maximum(weights, np.float32(1e-35))


def simplified(points: Array, tolerance: Array) -> Array:
    """The fewest of the points whose line stays within a `tolerance` on each axis of them all."""
    scaled, keep = points / tolerance, np.zeros(len(points), bool)
    keep[[0, -1]], spans = True, [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        offsets, run = scaled[first : last + 1] - scaled[first], scaled[last] - scaled[first]
        along = np.clip((offsets * run).sum(axis=1) / max((run * run).sum(), 1e-30), 0, 1)
        errors = np.square(offsets - along[:, None] * run).sum(axis=1)
        if errors.max() > 1:
            keep[worst := first + int(errors.argmax())] = True
            spans += [(first, worst), (worst, last)]
    kept: Array = points[keep]
    return kept


def subdivided(points: Array, longest: float) -> Array:
    """The same line, with more points wherever a piece is too long."""
    pieces = (spaced(np.array(ends), longest)[1:] for ends in pairwise(points))
    return np.concatenate([points[:1], *pieces])


def spaced(points: Array, spacing: float) -> Array:
    """Points at even steps of about `spacing` along a line, its ends among them."""
    along = np.append(0, np.cumsum(np.hypot(*np.diff(points[:, :2], axis=0).T)))
    stops = np.linspace(0, along[-1], int(np.ceil(along[-1] / spacing)) + 1)
    return np.column_stack([np.interp(stops, along, column) for column in points.T])
