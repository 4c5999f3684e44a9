"""Mist in the valleys, as a shader group. A few samples along a ray stand for a volume."""

from ...core.terrain.cover.swatches import patches
from .brush import dot, scaled
from .builder import Graph, Socket
from .daylight import drift_group
from .formulas import UP, at_least, decay, ramp, z_of
from .groups import shared
from .sky_values import SkyValues, from_inputs
from .swatches import level_read

VISIBILITY = 600
"""Metres of its thickest banks that hide 63% of what lies behind, when Mist is 1."""
SPAN, BANKS = 3100, (2.6, 5.2, 1.5)
"""Metres after which its banks repeat, and how far each of three noises raises their top."""
FRINGE, CEILING = 2.4, 1.8
"""The depth over which a bank thins, and the most that it rises, against the mist's height."""
GAPS = 0.5
"""How far all the banks are lowered, which opens the ground between them."""
LEAN = (1.6, -1.3, 0)
"""How far the banks slide with each metre of height, so that they lie on a slope in wisps."""
SAMPLES = {0.3: 0.42, 0.66: 0.34, 0.94: 0.24}
"""Shares of a ray's way through the mist, each with the share that it stands for."""
CREEP = 0.4
"""Its speed beside the wind's, which is slower near the ground."""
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
    thickness = graph.add("Clamp", abs(height), 10, 200)[0]
    # Only the part of the ray that lies under the ceiling is sampled.
    to_ceiling = (graph.mad(thickness, CEILING, height) - start) / climb
    to_ceiling, rises = graph.add("Clamp", to_ceiling, 0, distance)[0], climb > 0
    length = graph.add("Mix", rises, distance - to_ceiling, to_ceiling)[0]
    sky.include(drift_group)
    entry = graph.mad(sky["Drift"], (CREEP,) * 3, eye + scaled(view, to_ceiling * (1 - rises)))
    way = scaled(view, length)

    def density(share: float) -> Socket:
        place = graph.mad(way, (share,) * 3, entry)
        level = z_of(place)
        top = level_read(patches, place + scaled(LEAN, level), SPAN, BANKS)
        mean = sum(BANKS) / 2 + GAPS
        return ramp((height - level) / thickness + top, mean, mean + FRINGE)

    densities = [density(share) for share in SAMPLES]
    depth = dot(graph.vector(*densities), tuple(SAMPLES.values())) * length
    opacity = 1 - decay(depth, sky["Mist"] / VISIBILITY)
    sky.give(opacity=opacity, color=_color(sky, shade=densities[1]))


def _color(sky: SkyValues, shade: Socket) -> Socket:
    """The sun lights the fringes of a bank, and the sky its depths."""
    graph, sun = sky.graph, sky["Sun"]
    onwards = decay(1 - dot(sky["View"], sun), 3.5)
    scattered = graph.mad(onwards, GLOW, at_least(z_of(sun), 0) * FROM_ABOVE)
    ambient = graph.mad(sky["Air"], 0.2, sky["Skylight"] * 0.75)
    return graph.math(
        "ADD", scaled(sky["Sunlight"], scattered * graph.mad(shade, -0.7, 1.2)), ambient
    )
