"""How a plant gives way to the wind, as a formula on sockets. Units are metres and seconds.

The wind's speed sets how far it moves, and never multiplies the time, so keys make nothing race.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Field

SWING, SIDEWAYS = 0.55, 0.3
"""How far a plant swings along the wind and across it, beside its steady lean."""
SIDEWAYS_PACE = 0.77
"""The rate of the swing across the wind, beside that along it. They must not keep step."""
PACES = (0.8, 1.2)
"""The range by which a plant's own pace differs from that of its size."""


@dataclass(frozen=True)
class Stem:
    """How a kind of plant bends. Its figures are for one that is a metre tall."""

    lean: float
    """The tangent of its lean in the strongest wind."""
    half_wind: float
    """The wind in which it leans half as far."""
    hertz: float
    gustiness: float
    """What a gust of one standard deviation adds to the wind's push, as a share."""
    stiffening: float
    """A taller one leans less, by this power of its height."""


TREE = Stem(lean=0.3, half_wind=12, hertz=1.5, gustiness=0.4, stiffening=0.3)
GRASS = Stem(lean=0.6, half_wind=7, hertz=1.3, gustiness=0.7, stiffening=0)


def sway(
    stem: Stem, wind: Field, gust: Field, seconds: Field, height: Field, lot: Field
) -> tuple[Field, Field]:
    """The tangents of a plant's lean downwind and across the wind.

    `gust` is in standard deviations, and `lot`, from 0 to 1, gives each plant its own time. A stem
    is a damped spring: the push, which goes as the wind's square, bends it, and also sets it
    swinging at its natural rate, which falls with the root of its height.
    """
    push = wind * wind * np.exp(gust * stem.gustiness)
    lean = push / (push + stem.half_wind**2) * stem.lean / height**stem.stiffening
    pace = (lot * (PACES[1] - PACES[0]) + PACES[0]) * stem.hertz / np.sqrt(height)
    along, across = (
        np.sin((seconds * pace * rate + lot * offset) % 1 * math.tau)
        for rate, offset in ((1, 37), (SIDEWAYS_PACE, 91))
    )
    # A stem that is bent far has little room left to swing in.
    swing = lean * stem.half_wind**2 / (push * 0.5 + stem.half_wind**2)
    return lean + along * swing * SWING, across * swing * SIDEWAYS
