"""The waves and ripples on water, as the wind and a river's current move them."""

import math
from dataclasses import dataclass

import numpy as np

from ...core.arrays import Field
from ...core.terrain.water.ripples import ripples
from ...core.terrain.water.surf import GRAVITY
from .brush import VECTORS, scaled
from .builder import Graph, Socket
from .groups import shared
from .swatches import level_channels
from .wind import advected

WAVES_ACROSS = 6
"""About so many waves lie across the image of ripples."""

RUN = 0.4
"""The share of that image by which a wave travels before it has died away."""

SWELL_HEADING = (0.94, 0.34, 0)
"""Swell comes from far away, so it takes no notice of the wind's direction."""


@dataclass(frozen=True)
class Motion:
    """What moves the water. Places are in the land's sides, and on a river y is downstream."""

    side: Socket
    """The land's side in real metres."""
    seconds: Socket
    heading: Socket
    """Downwind, in the water's own space."""
    is_river: Socket
    current: Socket
    """A river's velocity in metres a second."""
    liveliness: Socket
    """From 0 where nothing moves, to 1."""


def _wave_speed(repeat: Socket) -> Field:
    """In deep water, c = √(g · λ / 2π)."""
    return np.sqrt(repeat * (GRAVITY / math.tau / WAVES_ACROSS))


def swell(motion: Motion, place: Socket, times: float, moves: Socket) -> Socket:
    """The longest waves, which repeat so many times across the land, and roll steadily on."""
    repeat = motion.side / times
    rolled = scaled(SWELL_HEADING, motion.seconds * moves * _wave_speed(repeat) / repeat)
    return level_channels(ripples, place * times - place.graph.math("FRACTION", rolled)) - 0.5


def wind_waves(motion: Motion, place: Socket, times: float, *, stand_in_rivers: bool) -> Socket:
    """Shorter waves. They run downwind, and on a river the current takes them or they stand."""
    repeat = motion.side / times
    speed = _wave_speed(repeat)
    life = repeat * RUN / speed
    travel, liveliness = scaled(motion.heading, RUN), motion.liveliness
    if stand_in_rivers:
        liveliness = liveliness * (1 - motion.is_river)
    else:
        travel = VECTORS.mix(travel, scaled(motion.current, RUN / speed), motion.is_river)
    given = place * times, travel, motion.seconds / life, liveliness
    return place.graph.use(_ripples_group(), *given)[0]


@shared("moving ripples", "Value Noise Moving Ripples")
def _ripples_group(graph: Graph) -> None:
    place, travel = (graph.input(name, "Vector") for name in ("Place", "Travel"))
    lives, liveliness = (graph.input(name, "Float") for name in ("Lives", "Liveliness"))
    moved = advected(lambda at: level_channels(ripples, at) - 0.5, place, travel, lives, liveliness)
    graph.output("Ripples", "Vector", moved)
