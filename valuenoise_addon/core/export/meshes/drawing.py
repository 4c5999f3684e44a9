"""Draws coloured triangles into the pictures that stand for them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array, ranges
from ...colors import srgb

GUTTER = 2
"""The clear pixels round a drawing, which keep its neighbours in an atlas from bleeding in."""

FARTHEST_SHADE = 0.6
"""The brightness of what lies at the back of a drawing, beside what lies in front."""


@dataclass(frozen=True, eq=False)
class Facets:
    """Triangles whose `corners` are shaped (triangles, 3, 3), and the linear colour of each."""

    corners: Array
    colors: Array

    @classmethod
    def joined(cls, parts: Iterable["Facets"]) -> "Facets":
        corners, colors = zip(*((part.corners, part.colors) for part in parts), strict=True)
        return cls(np.concatenate(corners, dtype=np.float32), np.concatenate(colors))

    def only(self, chosen: Array) -> "Facets":
        return Facets(self.corners[chosen], self.colors[chosen])

    def along(self, axes: Array) -> "Facets":
        """Measured along three axes, which are the rows of a matrix."""
        return replace(self, corners=np.einsum("tci,ji->tcj", self.corners, axes))


@dataclass(frozen=True, eq=False)
class Drawing:
    """Linear RGBA, with the top row first, and the x and y of its lowest and highest corners."""

    pixels: Array
    low: Array
    high: Array

    @property
    def outline(self) -> Array:
        """Its four corners, anticlockwise from the bottom left."""
        (left, bottom), (right, top) = self.low, self.high
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def draw(facets: Facets, width: int, height: int) -> Drawing:
    """The facets as they look from the +z side, stretched to fill a picture."""
    x, y, z = np.ascontiguousarray(facets.corners.transpose(2, 1, 0))
    low, high = np.array([x.min(), y.min()]), np.array([x.max(), y.max()])
    pixel = np.maximum(high - low, 1e-6) / (np.array([width, height]) - 2 * GUTTER)
    low, high = low - GUTTER * pixel, high + GUTTER * pixel
    which, column, row = _covered((x - low[0]) / pixel[0], (high[1] - y) / pixel[1])
    depth = z.mean(axis=0)
    order = np.argsort(depth, kind="stable")
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    nearest = np.full(width * height, -1)
    by_depth = np.argsort(rank[which], kind="stable")
    nearest[(row * width + column)[by_depth]] = which[by_depth]  # the last to be written stays
    shade = np.interp(rank, (0, len(rank) * 0.8), (FARTHEST_SHADE, 1))
    colors = np.column_stack([facets.colors * shade[:, None], np.ones(len(shade))])
    # Clear pixels get the mean colour, or filtering would give every leaf a dark rim.
    shown = nearest[nearest >= 0] if len(which) else order
    clear = colors[shown].mean(axis=0) * (1, 1, 1, 0)
    pixels = np.vstack([colors, clear]).astype(np.float32)[nearest]
    return Drawing(pixels.reshape(height, width, 4), low, high)


def _covered(x: Array, y: Array) -> tuple[Array, Array, Array]:
    """The triangle, column and row of each pixel's centre in triangles shaped (3, triangles)."""
    top, bottom = (np.ceil(edge - 0.5).astype(int) for edge in (y.min(axis=0), y.max(axis=0)))
    which, row = ranges(top, bottom - top)
    x, y = x[:, which], y[:, which] - (row + 0.5)
    next_x, next_y = np.roll(x, 1, axis=0), np.roll(y, 1, axis=0)
    crosses = (y > 0) != (next_y > 0)
    crossing = x + (next_x - x) * y / np.where(crosses, y - next_y, 1)
    left = np.ceil(np.where(crosses, crossing, x.max(axis=0)).min(axis=0) - 0.5).astype(int)
    right = np.ceil(np.where(crosses, crossing, x.min(axis=0)).max(axis=0) - 0.5).astype(int)
    run, column = ranges(left, np.maximum(right - left, 0))
    return which[run], column, row[run]


def atlas(drawings: list[Drawing], columns: int, rows: int) -> tuple[Array, Array]:
    """Drawings of one size on a grid, as 8-bit sRGB, and the UVs of each one's `outline`."""
    cells = [each.pixels for each in drawings]
    cells += [np.broadcast_to(cells[0][0, 0], cells[0].shape)] * (columns * rows - len(cells))
    sheet = np.vstack([np.hstack(cells[row * columns :][:columns]) for row in range(rows)])
    row, column = np.divmod(np.arange(len(drawings)), columns)
    corners = np.column_stack([column, row])[:, None] + np.array([(0, 1), (1, 1), (1, 0), (0, 0)])
    pixels = np.dstack([srgb(sheet[..., :3]), (sheet[..., 3] * 255).astype(np.uint8)])
    return pixels, corners / (columns, rows)
