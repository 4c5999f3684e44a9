"""The branches of a guide's line: a mountain's spurs, and a valley's side valleys."""

import functools
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...arrays import Array
from ...noise import Noise
from .paths import Polyline, spaced

FEWEST, MOST = 4, 7
"""How many spurs leave a summit."""

LENGTHS = (0.6, 0.9)
"""The shortest and the longest spur, in radii."""

FLANK = 0.7
"""The reach of a spur's flanks at full strength, in radii. Less cuts deeper between the spurs."""

CREST = np.array([1, 0.72, 0.62, 0.42, 0.16])
SHOULDERS = 0.1
"""A spur's height at even steps along it, and how much that varies, which makes shoulders."""

WANDER = 0.45
"""The most that a spur turns at each step, in radians."""

STRAY = 0.13
"""How far a crest or a river strays from its straight piece, in radii."""

FORK_LENGTH, FORKS_FROM = 0.45, 0.7
"""A side spur's share of its spur's length, and the spacings from which a spur has any."""

FORK = 1.0
"""The angle at which a side spur leaves, in radians."""


@functools.lru_cache(maxsize=16)
def _numbers(seed: int) -> tuple[float, ...]:
    return tuple(Noise("white", seed, 1).sample(np.arange(512)[:, None]).tolist())


class Draws:
    """Numbers from 0 to 1 that follow the seed, and are the same on every NumPy."""

    def __init__(self, seed: int) -> None:
        self._numbers, self._count = _numbers(seed), 0

    def between(self, low: float, high: float) -> float:
        self._count += 1
        return float(low + (high - low) * self._numbers[self._count % len(self._numbers)])


def wandering(line: Array, radius: float, seed: int, saddles: float = 0) -> Array:
    """The line through the same points, which strays between them, and dips by up to `saddles`."""
    draws, points = Draws(seed + 1), [line[0]]
    for start, end in pairwise(line):
        stops = spaced(np.array([start, end]), max(radius / 3, 0.015))
        across = np.array([start[1] - end[1], end[0] - start[0], 0])
        across *= STRAY * radius / max(math.hypot(*across), 1e-12)
        for stop in stops[1:-1]:
            dip = np.array([0, 0, saddles * draws.between(0, 1)])
            points.append(stop + across * draws.between(-1, 1) - dip)
        points.append(end)
    return np.array(points)


def branched(line: Array, radius: float, spacing: float, seed: int) -> list[Polyline]:
    """A line of (x, y, z) with spurs about `spacing` apart, all within `radius` of it."""
    draws, lines = Draws(seed), [Polyline(line, FLANK * radius)]
    for root, heading, strength in _roots(line, radius, spacing, draws):
        length = radius * draws.between(*LENGTHS)
        spur = _spur(root, heading, length, strength, radius, draws)
        lines.append(spur)
        for step in range(1, 4) if length > FORKS_FROM * spacing else ():
            turn = FORK * math.pow(-1, step + len(lines) // 4) * draws.between(0.7, 1.2)
            height = float(np.asarray(spur.strength)[step]) * draws.between(0.85, 1)
            fork = _spur(
                spur.points[step], heading + turn, FORK_LENGTH * length, height, radius, draws
            )
            lines.append(fork)
    return lines


def _roots(
    line: Array, radius: float, spacing: float, draws: Draws
) -> Iterator[tuple[Array, float, float]]:
    """Where each spur starts, its heading, and its strength there."""
    stops = spaced(line, max(min(spacing, 0.8 * radius), radius / 3, 0.02))
    if len(stops) == 1:
        count = int(np.clip(round(math.pi * radius / spacing), FEWEST, MOST))
        first = draws.between(0, 1)
        for index in range(count):
            yield line[0], math.tau * (first + (index + draws.between(-0.25, 0.25)) / count), 1
        return
    dx, dy = np.gradient(stops[:, :2], axis=0).T
    for index, (stop, heading) in enumerate(zip(stops, map(math.atan2, dy, dx), strict=True)):
        ends = [math.pi] * (index == 0) + [0] * (index == len(stops) - 1)
        for turn in (math.pi / 2, -math.pi / 2, *ends):
            yield stop, heading + turn + draws.between(-0.5, 0.5), draws.between(0.85, 1)


def _spur(
    root: Array, heading: float, length: float, strength: float, radius: float, draws: Draws
) -> Polyline:
    points, step = [root], length / (len(CREST) - 1)
    for _ in CREST[1:]:
        heading += draws.between(-WANDER, WANDER)
        points.append(points[-1] + step * np.array([math.cos(heading), math.sin(heading), 0]))
    crest = strength * np.add(CREST, [0, *(draws.between(-1, 1) * SHOULDERS for _ in CREST[1:])])
    return Polyline(np.array(points), FLANK * radius * (0.15 + 0.85 * crest), crest)
