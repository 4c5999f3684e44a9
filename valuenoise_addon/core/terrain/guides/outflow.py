"""The path out of a basin that needs the least digging, by Dijkstra's algorithm."""

import heapq
import math

import numpy as np

from ...arrays import Array
from ...raster import AROUND

FALL = 0.05
"""The way's least slope, in reliefs to the world's side."""

DETOUR = 0.03
"""A step costs as much as digging this deep. More gives a straighter, deeper gorge."""


def outflow(land: Array, xs: Array, ys: Array, start: Array) -> Array:
    """Rows of x, y and z from `start`, falling all the way, to lower ground or the edge."""
    (rows, columns), heights, cell = land.shape, land.tolist(), float(xs[1] - xs[0])
    first = int(np.abs(ys - start[1]).argmin()), int(np.abs(xs - start[0]).argmin())
    front: list[tuple[float, float, list[tuple[int, int]]]] = [(0, float(start[2]), [first])]
    seen = set()
    while True:
        cost, z, way = heapq.heappop(front)
        y, x = way[-1]
        if (y, x) in seen:
            continue
        seen.add((y, x))
        on_edge = y in (0, rows - 1) or x in (0, columns - 1)
        if on_edge or (len(way) > 1 and heights[y][x] < z - DETOUR):
            break
        for dy, dx in AROUND:
            length, dug = math.hypot(dy, dx), max(heights[y + dy][x + dx] - z, 0)
            step = (cost + length * (dug + DETOUR), z - FALL * length * cell)
            heapq.heappush(front, (*step, [*way, (y + dy, x + dx)]))
    levels = np.linspace(start[2], min(z, heights[y][x]), len(way))
    points = np.array([(xs[x], ys[y], z) for (y, x), z in zip(way, levels, strict=True)])
    points[0] = start
    points[1:-1] = (points[:-2] + 2 * points[1:-1] + points[2:]) / 4
    return points
