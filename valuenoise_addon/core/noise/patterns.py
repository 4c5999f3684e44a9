"""How layers become a pattern. The formulas run on arrays and on node sockets alike."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import portable
from ..arrays import Field


@dataclass(frozen=True)
class Pattern:
    """A way to combine layers.

    `finish` takes the layers' weighted mean and then, by name, the `numbers` that it lists.
    Those are settings of `Noise`, but "stripes" arrives as the count of stripes up to the point.
    """

    finish: Callable[..., Field] = lambda mean: mean
    numbers: tuple[str, ...] = ()
    layered: bool = True
    interpolated: bool = True
    folded: bool = False


def fold(layer: Field) -> Field:
    """Fold a layer about its midline, which leaves creases where it crossed."""
    return np.abs(layer * 2 - 1)


def fraction(value: Field) -> Field:
    """The part above the whole number below."""
    return value - np.floor(value)


def _marble(mean: Field, stripes: Field, swirl: Field) -> Field:
    return portable.sin_turns(swirl * mean + stripes) * 0.5 + 0.5


# Saved files hold a pattern's index, so new ones go last.
PATTERNS = {
    "white": Pattern(layered=False, interpolated=False),
    "value": Pattern(layered=False),
    "fractal": Pattern(),
    "turbulence": Pattern(folded=True),
    "ridged": Pattern(lambda mean: 1 - mean, folded=True),
    "marble": Pattern(_marble, ("stripes", "swirl")),
    "wood": Pattern(lambda mean, rings: fraction(rings * mean), ("rings",)),
}
