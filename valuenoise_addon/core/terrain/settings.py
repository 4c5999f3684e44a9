"""The settings that shape the land."""

import math
from dataclasses import dataclass
from typing import Any

from ..settings import Settings, setting
from ..settings.kinds import Choice, Number, Whole
from .sources.falloffs import FALLOFFS


@dataclass(frozen=True)
class Shape(Settings):
    """How the noise becomes bedrock."""

    warp: float = setting(0, Number(0, 2, soft=(0, 1)), "Bend the land, which hides the lattice")
    wind: float = setting(
        0, Number(), "Make sharp crests that lean along x, as dunes and waves do", label="Wind Lean"
    )
    profile: float = setting(
        0, Number(-1, 1), "Go from plateaus at -1 to wide plains with a few peaks at 1"
    )
    falloff: str = setting("none", Choice(tuple(FALLOFFS)), "Lay the noise over a large form")
    falloff_strength: float = setting(
        1,
        Number(),
        "Blend from the plain noise to the form",
        label="Strength",
        applies=lambda shape: shape.falloff != "none",
    )


def between(low: float, high: float, share: float) -> float:
    """A slider's value on a log scale."""
    return low * math.pow(high / low, share)


def _eroding(default: float, help: str, label: str = "") -> Any:
    return setting(default, Number(), help, label=label, applies=lambda erosion: erosion.amount > 0)


@dataclass(frozen=True)
class Erosion(Settings):
    """How rivers carve the bedrock."""

    amount: float = setting(
        0, Number(), "Blend from the bedrock to fully eroded land", label="Erosion"
    )
    valley_size: float = _eroding(0.5, "Go from many small valleys to a few large ones")
    hardness: float = _eroding(0.2, "Keep more of the bedrock, between steeper walls")
    sediment: float = _eroding(0.4, "Fill valleys with flat floors")
    talus: float = _eroding(0.4, "Let steep faces slide into scree")
    soil: float = _eroding(0.2, "Round the slopes, starting with the lowest")
    rivers: float = _eroding(0.5, "Cut dry channels into the valley floors", "Channels")
    keep_forms: float = _eroding(0, "Hold the source's large forms, its plains and its hollows")
    gullies: float = setting(0, Number(), "Add eroded detail for close-ups and high resolutions")

    @property
    def trunk_area(self) -> float:
        """The share of the world that a river drains when it starts to lie flat."""
        return between(0.004, 0.32, self.valley_size)

    @property
    def rock_steepness(self) -> float:
        """k in the slope law, for an uplift of 1."""
        return between(0.9, 10.8, self.hardness)

    @property
    def repose(self) -> float:
        """The steepest slope that loose stone holds, as a multiple of the rock's steepness."""
        return between(6, 2.1, self.talus)

    @property
    def slide_share(self) -> float:
        """How much of a full slide a step makes. It fades in over the first quarter of Talus."""
        return min(4 * self.talus, 1)


@dataclass(frozen=True)
class Rock(Settings):
    """The detail that is cut into the eroded land."""

    crags: float = setting(0, Number(), "Roughen steep faces")
    strata: float = setting(0, Number(), "Band steep faces with cliffs and ledges")
    terraces: int = setting(0, Whole(0, 64, soft=(0, 16)), "Cut the land into this many steps")
    terrace_strength: float = setting(
        0.7,
        Number(),
        "Make the steps flatter and their risers steeper",
        label="Strength",
        applies=lambda rock: rock.terraces > 0,
    )


@dataclass(frozen=True)
class History(Settings):
    """The kinds of rock, and the work of ice, fans and wind."""

    districts: float = setting(0, Number(), "Make some parts rugged, and others worn and smooth")
    beds: float = setting(0, Number(), "Layer hard and soft rock, for cliff bands and benches")
    dip: float = setting(
        0, Number(), "Tilt, fold and fault the beds", applies=lambda history: history.beds > 0
    )
    ice: float = setting(0, Number(), "Scour cirques and U-shaped valleys")
    fans: float = setting(0, Number(), "Spread fans and footslopes where slopes meet valley floors")
    dunes: float = setting(0, Number(), "Heap wind-blown sand on the gentle ground")
    plains: float = setting(
        0, Number(), "Round the hills, and let the rivers meander over wide flood plains"
    )
