"""Numbers every model that ground cover can use, and makes any of them."""

import zlib
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .kinds import KINDS, Habit, Modeller
from .models import Model
from .tiers import TIERS, Tier


@dataclass(frozen=True)
class Design:
    """All that decides one model. Kinds that have the same modeller share their designs."""

    modeller: Modeller
    name: str
    habit: Habit
    variant: int
    radius: float
    coarse: bool

    @property
    def label(self) -> str:
        """A name that no other design has."""
        detail = f"{2 * self.radius:.1f} m" if self.radius else ("far" if self.coarse else "near")
        return f"{self.name.title()} {self.variant + 1}, {detail}"

    def model(self) -> Model:
        """The model, which is the same on every land."""
        random = np.random.default_rng([zlib.crc32(self.name.encode()), self.variant])
        return self.modeller.model(random, self.radius, self.coarse)


def _designs_of(name: str, tier: Tier) -> list[Design]:
    """A kind's designs in a tier: its variants; and for single things then the same, coarsely."""
    kind = KINDS[name]
    first = next(other for other in KINDS if KINDS[other].modeller is kind.modeller)
    variants = range(1 if tier.start and tier.patch else kind.variants)
    details = (bool(tier.start),) if tier.patch else (False, True)
    return [
        Design(kind.modeller, first, KINDS[first].habit, variant, tier.patch, coarse)
        for coarse in details
        for variant in variants
    ]


DESIGNS = tuple(
    dict.fromkeys(
        design
        for name, kind in KINDS.items()
        for tier in TIERS
        if tier.stratum is kind.stratum
        for design in _designs_of(name, tier)
    )
)
_NUMBERS = {design: number for number, design in enumerate(DESIGNS)}


def numbers_of(names: list[str], tier: Tier, kind: Array, roll: Array, coarse: Array) -> Array:
    """Each thing's index into `DESIGNS`. Its `kind` is one into `names`; `roll` picks a variant."""
    chosen = np.zeros(len(kind), np.int32)
    for index, name in enumerate(names):
        numbers = [_NUMBERS[design] for design in _designs_of(name, tier)]
        own, variants = kind == index, len(numbers) // (1 if tier.patch else 2)
        variant = (roll[own] * variants).astype(int) % variants
        chosen[own] = np.take(numbers, coarse[own] * variants + variant)
    return chosen
