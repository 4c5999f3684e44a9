"""The boulders that are scattered with the trees."""

import numpy as np

from ..settings.kinds import RGB
from ..terrain import Surface
from .models import Model
from .stones import BOULDER, SHARD, SPLIT_BOULDER

_STONES = (BOULDER, BOULDER, SPLIT_BOULDER, BOULDER, SHARD)


def boulder(shape: int, cells: int) -> Model:
    """One of the shapes, with so many `cells` along each side."""
    return _STONES[shape % len(_STONES)].standing(np.random.default_rng(shape), cells)


def boulder_color(surface: Surface) -> RGB:
    """Between the land's rock and its scree."""
    red, green, blue = np.mean([surface.rock_color, surface.scree_color], axis=0).tolist()
    return red, green, blue
