"""The one field of gusts that crosses grass, trees and water, for shaders and Geometry Nodes."""

import math
from collections.abc import Callable

import numpy as np

from ...core.arrays import Field
from ...core.scenery.wind import GUST_LIFE, GUST_REPEAT, SPREAD, gusts
from .brush import scaled
from .builder import Socket
from .swatches import level_read

_SHUFFLE = (0.7549, 0.5698, 0)
"""Multiples of this spread evenly over a square, so no pattern starts where an earlier one did."""


def downwind(bearing: Socket) -> Socket:
    """The way that a wind from a bearing blows."""
    return scaled(bearing.graph.vector(np.sin(bearing), np.cos(bearing), 0), -1)


def advected(
    pattern: Callable[[Socket], Socket],
    place: Socket,
    travel: Field,
    lives: Socket,
    liveliness: Field = 1,
) -> Socket:
    """A pattern, whose mean is 0 and whose repeat is 1, as a current carries it along.

    Two copies take turns. Each fades in, moves by `travel` and fades out while `lives` grows by 1.
    So the current may change from place to place or from frame to frame, however late the frame.
    As `liveliness` goes to 0 the copies come to lie on each other, and the pattern stands still.
    """
    graph = place.graph
    copies: list[Socket] = []
    for cycle in (lives, lives + 0.5):
        start = graph.math("FRACTION", scaled(_SHUFFLE, np.floor(cycle) + len(copies) * 0.37))
        age = graph.math("FRACT", cycle)
        # To keep the contrast, the weights' squares sum to 1; for like copies, the weights do.
        weight = abs(np.sin(age * math.pi)) ** (2 - liveliness)
        shift = scaled(start + scaled(travel, 0.5 - age), liveliness)
        copies.append(pattern(place + shift) * weight)
    return graph.math("ADD", *copies)


def gust(metres: Socket, velocity: Socket, seconds: Socket, *, eddies: bool) -> Socket:
    """How much harder than usual it blows at a place in the world, in standard deviations."""
    weights = np.multiply((not eddies, eddies, 0), 1 / SPREAD)

    def pattern(place: Socket) -> Socket:
        return place.graph.math("SUBTRACT", level_read(gusts, place, 1, weights), 0.5 / SPREAD)

    travel = velocity * (GUST_LIFE / GUST_REPEAT)
    return advected(pattern, metres * (1 / GUST_REPEAT), travel, seconds * (1 / GUST_LIFE))
