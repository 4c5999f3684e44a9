"""River incision by the stream-power law.

    ∂h/∂t = U − K · A^m · S^n,    with m = 1/2 and n = 1

h is the height, U the uplift, K the erodibility, A the drainage area and S the slope down to the
cell's receiver. A step is implicit, as in the FastScape scheme of Braun and Willett (2013) that
Landlab's FastscapeEroder documents, so it is stable however long it is.

The uplift is not given but chosen, U = K · √A · S_graded, so that the steady slope is the graded
one. Lengths are in the world's longer side, and a drainage area is a share of the world.
"""

import numpy as np

from ... import portable
from ...arrays import Array
from ..water.drainage import Drainage

CONCAVITY = 0.125
"""θ. More cuts ribs that are all of one size; less leaves plain faces."""

ERODIBILITY = 0.4
"""K · Δt. More brings the small streams to their graded slope in fewer steps."""


def graded_slope(steepness: Array, drainage_area: Array, concavity: float = CONCAVITY) -> Array:
    """The slope at which a river cuts as fast as the land rises: S = k · A^−θ."""
    slope: Array = steepness * portable.power(drainage_area, np.float32(-concavity))
    return slope


def trunk_flattening(drainage_area: Array, trunk_area: float) -> Array:
    """A factor that falls from 1 to 0 as a river outgrows `trunk_area`, and lays it flat."""
    return 1 / (1 + drainage_area / np.float32(trunk_area)) ** 2


def incise(
    heights: Array,
    drainage: Drainage,
    slope: Array,
    base_level: Array,
    cells: int,
    erodibility: Array | float = ERODIBILITY,
) -> Array:
    """One step towards `slope`, on a flattened grid of `cells`, with its outlets at `base_level`.

    With the Courant number F = K · Δt · √A / Δx, and a receiver L cells away, it solves

        h′ = (L · h + F · (h′_receiver + S · L · Δx)) / (L + F)
    """
    courant, length = np.float32(erodibility * cells) * np.sqrt(drainage.area), drainage.length
    own = (heights * length + courant * slope * length / cells) / (length + courant)
    share = courant / (length + courant)
    own[drainage.outlets], share[drainage.outlets] = base_level, 0
    heights = drainage.follow(own, share)
    # A river jumps the dam that closes a hollow, so the dam has to be breached separately.
    dams, pits = drainage.crossings()
    heights[dams] = np.minimum(heights[dams], heights[pits])
    return heights
