"""The grids on which ground cover lies, from the finest near the focus to the coarsest far off."""

from dataclasses import dataclass

from ..arrays import Array, smoothstep
from .kinds import Stratum

BLEND = 0.2
"""One tier gives way to the next from this share before its reach to as much beyond it."""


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
