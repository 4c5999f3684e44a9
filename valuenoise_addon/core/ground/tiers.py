"""The grids on which ground cover lies, and which of their cells a focus needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, smoothstep
from ..scenery.focus import Focus
from ..scenery.ground import Ground
from .kinds import Stratum

OUT_OF_VIEW = 4
"""What no camera sees is thinned as if it were so many times further away."""

BLEND = 0.2
"""One tier gives way to the next from this share before its reach to as much beyond it."""

BLOCK = 6
"""Cells along a block, which is kept or dropped as a whole before its cells are looked at."""

MOST_CELLS = 250_000
"""A long path of the camera gets a narrower strip of cover, in place of more cells than this."""


@dataclass(frozen=True)
class Tier:
    """A grid with one chance in each cell, for a range of distances. Lengths are in metres."""

    stratum: Stratum
    spacing: float
    start: float
    reach: float
    patch: float = 0
    """The radius of the patches that are modelled for it, or 0 if it has single things."""
    sizes: tuple[float, float] = (1, 1)
    """The range by which a model is scaled. Most are small. A patch is only made wider."""

    @property
    def is_last(self) -> bool:
        """Whether no coarser tier takes over from it."""
        return not any(t.stratum is self.stratum and t.start == self.reach for t in TIERS)

    @property
    def margin(self) -> float:
        """Metres from its place within which a thing, or its shadow, may show."""
        return 1 + 2 * max(self.spacing, self.sizes[1])

    @property
    def footprint(self) -> float:
        """The radius, in metres of its model, over which a thing is fitted to the ground."""
        return self.patch or (0.7 if self.stratum is Stratum.CRAGS else 0.4)

    @property
    def jitter(self) -> float:
        """The share of its cell in which a thing may lie. A carpet must leave few gaps."""
        return 0.7 if self.stratum is Stratum.CARPET else 1

    def presence(self, remoteness: Array) -> Array:
        """The share of its cells that are filled at these distances."""
        blend = 2 * BLEND if self.is_last else BLEND
        present: Array = smoothstep((1 + BLEND) * self.reach, (1 - blend) * self.reach, remoteness)
        if self.start:
            present *= smoothstep((1 - 2 * BLEND) * self.start, self.start, remoteness)
        return present


TIERS = (
    Tier(Stratum.CARPET, 0.4, 0, 14, 0.31),
    Tier(Stratum.CARPET, 0.8, 14, 38, 0.62),
    Tier(Stratum.CARPET, 1.7, 38, 95, 1.3),
    Tier(Stratum.CARPET, 3.4, 95, 200, 1.3, (2, 2)),
    Tier(Stratum.HERBS, 0.6, 0, 20, 0.42),
    Tier(Stratum.HERBS, 1.25, 20, 55, 0.9),
    Tier(Stratum.HERBS, 2.6, 55, 170, 1.9),
    Tier(Stratum.COBBLES, 0.5, 0, 36, sizes=(0.16, 0.55)),
    Tier(Stratum.BOULDERS, 1.7, 0, 130, sizes=(0.45, 1.8)),
    Tier(Stratum.TIMBER, 3, 0, 70, sizes=(1.2, 2.6)),
    Tier(Stratum.CRAGS, 2.3, 0, 90, sizes=(1.8, 4.5)),
    Tier(Stratum.CRAGS, 7, 30, 350, sizes=(5, 13)),
)
"""Each cell's chances come from the tier's place here, so new ones go last."""


@dataclass(frozen=True, eq=False)
class Outlook:
    """A focus on some ground. `metre` is in scene units, and `reach` scales that of every tier."""

    focus: Focus
    ground: Ground
    metre: float
    reach: float

    def remoteness(self, x: Array, y: Array, margin: float) -> Array:
        """How far away places count as being. What is within `margin` metres of view is in it."""
        z = self.ground.read("heights", x, y)
        seen = self.focus.sees(x, y, z, margin * self.metre)
        metres = self.focus.distance(x, y, z) / (self.metre * self.reach)
        remoteness: Array = metres * np.where(seen, 1, OUT_OF_VIEW)
        return remoteness

    def blocks(self, tier: Tier) -> Array:
        """The column and row of each block in which the tier may be present, shaped (n, 2)."""
        side, furthest = tier.spacing * BLOCK, tier.reach * (1 + BLEND)
        span = int(furthest * self.reach / side) + 2
        around = np.stack(np.meshgrid(*[np.arange(-span, span + 1)] * 2), axis=-1).reshape(-1, 2)
        eyes = self.focus.eyes
        low = eyes[self.remoteness(eyes[:, 0], eyes[:, 1], np.inf) < furthest * OUT_OF_VIEW]
        homes = _distinct(np.floor(low[:, :2] / (side * self.metre)).astype(np.int64))
        blocks = _distinct((homes[:, None] + around).reshape(-1, 2))
        x, y = ((blocks + 0.5) * side * self.metre).T
        # A block on a slope reaches further than its plan does.
        slack = 1.2 * side
        remoteness = self.remoteness(x, y, slack + tier.margin)
        needed: Array = blocks[remoteness < furthest + slack / self.reach]
        return needed


def cells_of(blocks: Array) -> tuple[Array, Array]:
    """The columns and rows of the cells in some blocks."""
    row, column = np.divmod(np.arange(BLOCK**2), BLOCK)
    return (blocks[:, :1] * BLOCK + column).ravel(), (blocks[:, 1:] * BLOCK + row).ravel()


def affordable(outlook: Outlook, tiers: Sequence[Tier]) -> tuple[Outlook, list[Array]]:
    """The outlook, with less reach if it needs too many cells, and each tier's blocks."""
    most = MOST_CELLS * max(outlook.reach, 1) ** 2
    for _ in range(4):
        blocks = [outlook.blocks(tier) for tier in tiers]
        excess = sum(map(len, blocks)) * BLOCK**2 / most
        if excess <= 1:
            return outlook, blocks
        reach = outlook.reach / min(1.1 * excess, 4)
        outlook = Outlook(outlook.focus, outlook.ground, outlook.metre, reach)
    return outlook, [outlook.blocks(tier) for tier in tiers]


def _distinct(pairs: Array) -> Array:
    """Each pair of whole numbers once. Packed into one number, they sort far faster."""
    packed = np.ascontiguousarray(pairs, np.int32).view(np.int64)
    return np.unique(packed).view(np.int32).reshape(-1, 2).astype(np.int64)
