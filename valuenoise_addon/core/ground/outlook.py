"""Finds the cells of each tier that a focus needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..scenery.focus import Focus
from ..scenery.ground import Ground
from ..steps import Steps
from .tiers import BLEND, TIERS, Tier

SPLIT = 4
"""A square that may be needed is cut into so many along each side, down to single cells."""

SLACK = 1.5
"""How far a square may reach from its middle, in sides. On a slope that is more than in plan."""

MOST_CELLS = 200_000
"""A long path of the camera gets a narrower strip of cover, in place of more cells than this."""

LEAST_REACH = 0.02
"""A strip is made no narrower than this."""

REGION_SIDE = 48
"""The metres to which one search for all tiers finds where any of them lies."""

_PARTS = np.stack(np.divmod(np.arange(SPLIT**2), SPLIT), axis=1)


@dataclass(frozen=True, eq=False)
class Outlook:
    """A focus on some ground. `metre` is in scene units, and `reach` scales that of every tier."""

    focus: Focus
    ground: Ground
    metre: float
    reach: float

    def remoteness(self, x: Array, y: Array, margin: float) -> Array:
        """The metres away that places count as being. Those within `margin` of view are in it."""
        z = self.ground.read("heights", x, y)
        return self.focus.remoteness(x, y, z, margin * self.metre) / (self.metre * self.reach)

    def region(self) -> Array:
        """The lowest and the highest corner, in metres, of a box that holds all cover; or none."""
        reach = max(tier.reach for tier in TIERS)
        widest = max(*self.ground.extent, float(abs(self.focus.eyes).max())) / self.metre
        world = np.array([[-1, -1], [1, 1]]) * (widest + reach * self.reach)
        squares = self._search(world, REGION_SIDE, reach, max(tier.margin for tier in TIERS))
        if not len(squares):
            return squares
        return np.multiply([squares.min(axis=0), squares.max(axis=0) + 1], REGION_SIDE)

    def blocks(self, tier: Tier, region: Array) -> Array:
        """The column and row of each block of cells that the tier may fill, shaped (n, 2)."""
        return self._search(region, tier.spacing * SPLIT, tier.reach, tier.margin)

    def _search(self, box: Array, finest: float, reach: float, margin: float) -> Array:
        """The squares of the finest side that are in reach, found from ever smaller ones."""
        if not len(box):
            return np.empty((0, 2), int)
        sides = [finest]
        while sides[-1] * SPLIT**2 < np.ptp(box, axis=0).max():
            sides.append(sides[-1] * SPLIT)
        low, high = np.floor(box / sides[-1]).astype(int)
        squares: Array = np.indices(high - low + 1).reshape(2, -1).T + low
        for side in reversed(sides):
            x, y = ((squares + 0.5) * side * self.metre).T
            remoteness = self.remoteness(x, y, SLACK * side + margin)
            squares = squares[remoteness < reach * (1 + BLEND) + SLACK * side / self.reach]
            if side == finest or not len(squares):
                break
            squares = parts_of(squares)
        return squares


def parts_of(squares: Array) -> Array:
    """The columns and rows of the smaller squares within some, such as the cells of blocks."""
    return np.reshape(squares[:, None] * SPLIT + _PARTS, (-1, 2))


def affordable(outlook: Outlook, tiers: Sequence[Tier]) -> Steps[tuple[Outlook, list[Array]]]:
    """The outlook, with less reach if it needs too many cells, and each tier's blocks."""
    most, region = MOST_CELLS * max(outlook.reach, 1) ** 2, outlook.region()
    while True:
        blocks = []
        for tier in tiers:
            yield 0
            blocks.append(outlook.blocks(tier, region))
        excess = sum(map(len, blocks)) * SPLIT**2 / most
        if excess <= 1 or outlook.reach < LEAST_REACH:
            return outlook, blocks
        outlook = replace(outlook, reach=outlook.reach / min(1.1 * excess, 4))
