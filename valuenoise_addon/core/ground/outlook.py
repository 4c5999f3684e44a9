"""Finds the cells of each tier that a focus needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..scenery.focus import Focus
from ..scenery.ground import Ground
from .tiers import BLEND, Tier

SPLIT = 4
"""A square that may be needed is cut into so many along each side, down to single cells."""

SLACK = 1.5
"""How far a square may reach from its middle, in sides. On a slope that is more than in plan."""

MOST_CELLS = 200_000
"""A long path of the camera gets a narrower strip of cover, in place of more cells than this."""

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

    def blocks(self, tier: Tier) -> Array:
        """The column and row of each block of cells that the tier may fill, shaped (n, 2)."""
        widest = max(*self.ground.extent, float(abs(self.focus.eyes).max())) / self.metre
        sides = [tier.spacing * SPLIT]
        while sides[-1] * SPLIT / 2 < widest + tier.reach:
            sides.append(sides[-1] * SPLIT)
        squares = _PARTS - SPLIT // 2
        for side in sides[:0:-1]:
            squares = parts_of(self._needed(tier, squares, side))
        return self._needed(tier, squares, sides[0])

    def _needed(self, tier: Tier, squares: Array, side: float) -> Array:
        if not len(squares):
            return squares
        x, y = ((squares + 0.5) * side * self.metre).T
        remoteness = self.remoteness(x, y, SLACK * side + tier.margin)
        return squares[remoteness < tier.reach * (1 + BLEND) + SLACK * side / self.reach]


def parts_of(squares: Array) -> Array:
    """The columns and rows of the smaller squares within some, such as the cells of blocks."""
    return np.reshape(squares[:, None] * SPLIT + _PARTS, (-1, 2))


def affordable(outlook: Outlook, tiers: Sequence[Tier]) -> tuple[Outlook, list[Array]]:
    """The outlook, with less reach if it needs too many cells, and each tier's blocks."""
    most = MOST_CELLS * max(outlook.reach, 1) ** 2
    for _ in range(4):
        blocks = [outlook.blocks(tier) for tier in tiers]
        excess = sum(map(len, blocks)) * SPLIT**2 / most
        if excess <= 1:
            return outlook, blocks
        outlook = replace(outlook, reach=outlook.reach / min(1.1 * excess, 4))
    return outlook, [outlook.blocks(tier) for tier in tiers]
