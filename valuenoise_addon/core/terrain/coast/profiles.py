"""The shore in cross-section. All lengths are metres, and heights are above the sea.

`inland` is the distance from the shoreline, and each noise is from -1 to 1.
"""

import numpy as np

from ... import portable
from ...arrays import Array, smoothstep

DEAN = 0.1
"""A in Dean's equilibrium profile of a beach, depth = A · distance^(2/3), for medium sand."""

BEACH_WIDTH, BERM = 25, 3.2  # That of the dry sand, and the height that it rises to.
BACKSHORE_SLOPE = 0.02

WALL_SLOPES = (0.65, 4.2)  # How steeply the land rises from rock: with no cliffs, and with them.
DUNE_SLOPE = 0.1  # And from sand.
BEDS = ((23, 0.62), (6.1, 0.4))  # The thickness of beds, and how much of the slope each takes away.
BROW = 5  # The height over which the top of a cliff is rounded.

SHELF_HEIGHT, SHELF_WIDTH, SHELF_DROP = 1.4, 34, 0.3  # The last is the slope of its outer edge.
ROCKY_BED = 0.09  # The least slope of the seabed off rock.

LAGOON_DEPTH, REEF_DEPTH = 5, 0.6
REEF_WIDTH, REEF_DROP = 45, 0.3  # The flat on top of the reef, and the slope of its outer face.


def beach(inland: Array) -> Array:
    """Dean's profile under water, and above it a face that rounds off into the berm."""
    depth = DEAN * portable.power(np.maximum(-inland, 0), 2 / 3)
    climb = np.clip(inland * np.float32(1 / BEACH_WIDTH), 0, 1)
    behind = BACKSHORE_SLOPE * np.clip(inland - BEACH_WIDTH, 0, 100)
    heights: Array = BERM * climb * (1.4 - 0.4 * climb) + behind - depth
    return heights


def seabed(inland: Array) -> Array:
    """The highest that the bed of the sea lies, where no sand or coral builds it up."""
    heights: Array = ROCKY_BED * np.minimum(inland, 0)
    return heights


def wall(foot: Array, sandy: Array, dip: Array, cut: float) -> Array:
    """The highest that land can stand, so far inland from its `foot`. Beds give rock its ledges."""
    rock = heights = (WALL_SLOPES[0] + cut * (WALL_SLOPES[1] - WALL_SLOPES[0])) * foot
    for thickness, ledge in BEDS:
        turns = (rock + dip) * np.float32(1 / thickness)
        heights = heights + cut * ledge * thickness / (2 * np.pi) * portable.sin_turns(turns)
    dune = BERM + DUNE_SLOPE * foot
    # The sand's gentle rise only counts in the middle of a beach, so cliffs flank a cove.
    limit: Array = heights + smoothstep(0.35, 1, sandy) * np.minimum(dune - heights, 0)
    return limit


def lower(first: Array, second: Array) -> Array:
    """The lower of two surfaces, rounded where they meet well above the sea."""
    least = np.minimum(first, second)
    overlap = np.maximum(BROW - np.abs(first - second), 0)
    rounded: Array = least - overlap * overlap / (4 * BROW) * smoothstep(BROW, 3 * BROW, least)
    return rounded


def shelf(foot: Array, broad: Array, slabs: Array, cut: float) -> Array:
    """The platform that waves leave before a cliff, with pools and ribs. `cut` scales its width."""
    width = SHELF_WIDTH * (1 + 1.3 * broad) * cut
    level = SHELF_HEIGHT * (1 + foot / (2.2 * SHELF_WIDTH)).clip(-1, 1) + 2.2 * slabs
    heights: Array = level + SHELF_DROP * np.minimum(foot + width, 0)
    return heights


def reef(inland: Array, crest: Array, coral: Array) -> tuple[Array, Array]:
    """A lagoon with heads of coral, out to a `crest`; and how much of it is coral and not sand."""
    beyond = -inland - crest
    flat = smoothstep(-2.2 * REEF_WIDTH, -REEF_WIDTH / 2, beyond + REEF_WIDTH * coral)
    heads = smoothstep(0.2, 0.42, coral) * smoothstep(-40, -110, inland)
    built = np.maximum(flat, 0.8 * heads)
    floor = np.maximum(beach(np.minimum(inland, 0)), -LAGOON_DEPTH)
    top = np.minimum(REEF_DEPTH * (1.5 * coral - 1), -0.2)
    return floor + built * (top - floor) - REEF_DROP * np.maximum(beyond, 0), built
