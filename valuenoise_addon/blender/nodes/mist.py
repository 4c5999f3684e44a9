"""Mist that lies in the valleys, as a shader group. Its depth along a ray needs no volume."""

from ...core.terrain.cover.swatches import patches
from .brush import dot, scaled
from .builder import Graph, Socket
from .formulas import UP, at_least, at_most, decay, ramp, z_of
from .groups import shared
from .sky_values import SkyValues, from_inputs
from .swatches import level_read

VISIBILITY = 1500
"""Metres of mist that hide 63% of what lies behind, when Mist is 1."""
SPAN = 5000
"""Metres after which its banks repeat. From further away than this they would only be noise."""
SWELL, FRINGE = 0.9, 0.5
"""How far its top rises and falls, and the depth over which it thins, against its height."""
LEAN = (2, -1.5, 0)
"""How far the banks slide with each metre of height, so that they lie on a slope in wisps."""
GLOW, FROM_ABOVE = 0.2, 0.16
"""The shares of the sunlight that it scatters onwards, and all round under a sun overhead."""


@shared("mist", "Value Noise Mist")
def mist_group(graph: Graph) -> None:
    """Gives the Opacity and the Color of the mist along a View from the Eye, over a Distance."""
    sky = from_inputs(graph)
    view, height = sky["View"], sky["Mist Height"]
    # From here on lengths are in metres, and heights are above the valley's floor.
    eye = scaled(sky["Eye"] - scaled(UP, sky["Valley Floor"]), 1 / sky["Metre"])
    distance, start, climb = sky["Distance"] / sky["Metre"], z_of(eye), z_of(view)
    reach = at_most(distance, SPAN)

    def banks(along: Socket, weights: tuple[float, ...]) -> Socket:
        place = eye + scaled(view, along)
        noise = level_read(patches, place + scaled(LEAN, z_of(place)), SPAN, weights)
        return graph.math("SUBTRACT", noise, sum(weights) / 2)

    thickness = graph.add("Clamp", abs(height), 10, 200)[0]
    top = graph.mad(banks(reach, (1, 1, 0)), thickness * SWELL, height)
    # The mean density between two heights is the slope of its integral, a rounded minimum.
    end = graph.mad(climb, distance, start)
    low, high = at_most(start, end), at_least(start, end) + 1
    lower, upper = (graph.math("SMOOTH_MIN", z, top, thickness * FRINGE) for z in (low, high))
    share = (upper - lower) / (high - low)
    # It is patchy along the way too. The middle of the ray's misty part stands for all of it.
    middle = graph.mad(graph.math("SIGN", climb), graph.mad(share, 0.5, -0.5), 0.5) * reach
    patchy = graph.mad(ramp(banks(middle, (1, 0.3, 0)), -0.25, 0.3), 1.7, 0.15)
    depth = share * distance * patchy
    sky.give(opacity=1 - decay(depth, sky["Mist"] / VISIBILITY), color=_color(sky))


def _color(sky: SkyValues) -> Socket:
    graph, sun = sky.graph, sky["Sun"]
    onwards = decay(1 - dot(sky["View"], sun), 3.5)
    scattered = graph.mad(onwards, GLOW, at_least(z_of(sun), 0) * FROM_ABOVE)
    ambient = graph.mad(sky["Air"], 0.2, sky["Skylight"] * 0.62)
    return graph.math("ADD", scaled(sky["Sunlight"], scattered), ambient)
