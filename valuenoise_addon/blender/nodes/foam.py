"""White water: the surf on a shore, and the froth that it and a river's rapids leave."""

import math

import numpy as np

from ...core.terrain.water.ripples import SPREAD, froth
from .brush import VECTORS, map_range, scaled
from .builder import Graph, Socket
from .formulas import at_least, decay, ramp
from .groups import shared
from .swatches import level_channels
from .waves import Stirring
from .wind import advected

FROTH_REPEAT, FROTH_LIFE = 9, 2
"""The metres after which froth repeats, and the seconds in which it forms and bursts."""
FROTH_DRIFT = 0.5
"""Metres a second at which it drifts downwind on still water."""

PERIOD = 7
"""Seconds from one breaker to the next."""
STAGGER = (2.2, 0.22)
"""The periods by which broad and fine noise delay a breaker. At 0 all of a shore breaks at once."""
BREAKING = (4.5, 2)
"""The depths in metres at which a wave of size 1 begins to break, and is all white."""
WASH = (9, 2)
"""The seconds from a steep shore at which it does so however deep the water is."""
FRONT = 0.035
"""The share of a period that a breaker's face takes to pass."""
FADING, LEFT_OVER = 3, 0.2
"""How fast the foam thins behind that face, and how much of it lasts until the next wave."""
FACE_SLOPE = 0.38
"""The slope of the face of a wave that is about to break."""


def froth_at(stir: Stirring, place: Socket) -> Socket:
    """The froth's slopes along x and y and its thickness, in standard deviations."""
    velocity = VECTORS.mix(scaled(stir.heading, FROTH_DRIFT), stir.current, stir.is_river)
    given = scaled(place, stir.side / FROTH_REPEAT), velocity, stir.seconds, stir.liveliness
    return place.graph.use(_froth_group(), *given)[0]


@shared("froth", "Value Noise Froth")
def _froth_group(graph: Graph) -> None:
    place, velocity = (graph.input(name, "Vector") for name in ("Place", "Velocity"))
    seconds, liveliness = (graph.input(name, "Float") for name in ("Seconds", "Liveliness"))

    def pattern(at: Socket) -> Socket:
        return graph.mad(level_channels(froth, at), 1 / SPREAD, -0.5 / SPREAD)

    travel, lives = velocity * (FROTH_LIFE / FROTH_REPEAT), seconds * (1 / FROTH_LIFE)
    graph.output("Froth", "Vector", advected(pattern, place, travel, lives, liveliness))


@shared("surf", "Value Noise Surf")
def surf_group(graph: Graph) -> None:
    """Gives the Foam and the Tilt of the waves that run in to a shore."""
    seconds, to_shore, strength, broad, fine = (
        graph.input(name, "Float") for name in ("Seconds", "To Shore", "Strength", "Broad", "Fine")
    )
    x, y, depth = graph.axes(graph.add("Attribute", attribute_name="surf")["Vector"])
    seaward = graph.vector(x, y, 0)
    exposure = graph.add("VectorMath", seaward, operation="LENGTH")["Value"]
    # The time is wrapped first, or a late frame would leave few digits for the distance.
    phase = graph.math("FRACT", seconds * (1 / PERIOD)) + to_shore * (1 / PERIOD)
    age = graph.math("FRACT", graph.mad(broad, STAGGER[0], graph.mad(fine, STAGGER[1], phase)))

    size = exposure * strength
    in_sizes = graph.mad(fine, 3, depth / at_least(size, 1e-3))
    breaks = at_least(
        map_range(in_sizes, *BREAKING), map_range(to_shore / at_least(size, 1e-3), *WASH)
    )
    trail = ramp(age, 0, FRONT) * decay(at_least(age - FRONT, 0), FADING) * (1 - age)
    foam = breaks * graph.mad(trail, 1.35 - LEFT_OVER, LEFT_OVER) * map_range(size, 0, 0.35)
    graph.output("Foam", "Float", foam)

    # Ahead of the crest the water rises ever more steeply, and behind it falls away gently.
    face = age**7 + (1 - ramp(age, 0, FRONT)) * (age < 0.5)
    rise = graph.mad(np.sin(age * math.pi), -0.2, face) * map_range(depth, 14, 2, 0.25, 1)
    spaces = {"vector_type": "VECTOR", "convert_from": "OBJECT", "convert_to": "WORLD"}
    way = graph.math("NORMALIZE", graph.add("VectorTransform", seaward, named=None, **spaces)[0])
    graph.output("Tilt", "Vector", scaled(way, rise * size * -FACE_SLOPE))
