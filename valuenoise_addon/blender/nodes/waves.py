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

SWELL_HEADINGS = (0.94, 0.34, 0), (0.97, -0.26, 0)
"""Two swells cross. They come from far away, so they take no notice of the wind's direction."""


@dataclass(frozen=True)
class Stirring:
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


def swell(stir: Stirring, place: Socket, times: float, heading: Field, moves: Socket) -> Socket:
    """Long waves, which repeat so many times across the land. On a river or ice they stand."""
    repeat = stir.side / times
    rolled = scaled(heading, stir.seconds * moves * _wave_speed(repeat) / repeat)
    moved = place * times - place.graph.math("FRACTION", rolled)
    return place.graph.math("SUBTRACT", level_channels(ripples, moved), 0.5)


def wind_waves(stir: Stirring, place: Socket, times: float) -> Socket:
    """Shorter waves. They run downwind, and on a river the current takes them."""
    repeat = stir.side / times
    runs = RUN / _wave_speed(repeat)
    travel = VECTORS.mix(stir.heading * RUN, scaled(stir.current, runs), stir.is_river)
    given = place * times, travel, stir.seconds / (repeat * runs), stir.liveliness
    return place.graph.use(_ripples_group(), *given)[0]


@shared("moving ripples", "Value Noise Moving Ripples")
def _ripples_group(graph: Graph) -> None:
    place, travel = (graph.input(name, "Vector") for name in ("Place", "Travel"))
    lives, liveliness = (graph.input(name, "Float") for name in ("Lives", "Liveliness"))
    moved = advected(lambda at: level_channels(ripples, at) - 0.5, place, travel, lives, liveliness)
    graph.output("Ripples", "Vector", moved)
