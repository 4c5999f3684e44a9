"""The clouds as the camera sees them, with no volume.

Each sample of the sky steps along its ray to the surface of a cloud, and lights that one point.
Samples start at random offsets, so some miss a thin edge, and their average is soft there.
"""

from ...core.scenery.clouds import clouds
from ...core.terrain.cover.swatches import patches
from .brush import clamped, dot, scaled
from .builder import Graph, Socket
from .cloud_shapes import BILLOW_DEPTH, cloud_place, gaps_group, outline, rise_of, surface_group
from .formulas import apart, at_least, at_most, blend, decay, ramp, z_of
from .groups import shared
from .sky_values import SkyValues, from_inputs
from .swatches import level_read

APPROACHES, STEPS = 2, 6
"""How many quick steps and full steps a ray takes. More find thinner clouds, and are slower."""
LONGEST_STRIDE = 0.4
"""Kilometres that a ray may step while it is beside a cloud."""
FLATTEST = 0.04
"""The least slope of a ray, which stands for the layer bending down to the horizon."""
SOFTNESS = 0.03
"""Kilometres over which a cloud's edge fades."""
CORE, SOLID = 0.22, (0.1, -0.16)
"""Kilometres behind a cloud's surface at which its body is measured, and the distances from its
outline there between which it turns opaque. So fringes and the smallest clouds are thin."""
SUNWARD = (0.11, 0.42)
"""Kilometres towards the sun at which a lump, and then the whole cloud, may shade a place."""
EXTINCTION = 14
"""The optical depth of a kilometre of cloud. More gives harder shading."""
SIDE_LIGHT, SILVER_LINING, DEEP_LIGHT = 0.3, 0.7, 0.045
"""The shares of the sun that a cloud scatters: all round, onwards, and after many bounces."""
BASE_LIGHT = (0.33, 1.05)
"""The shares of the skylight that show on the base of a thick cloud and of a thin one."""
FADE = 38
"""Kilometres of air that hide 63% of a cloud, when Haze is 1."""
CIRRUS_HEIGHT, CIRRUS_SPAN = 8, 210
"""In kilometres. The second is the distance after which its patches repeat."""
CIRRUS_LIGHT = 0.17
"""The share of the sun that it scatters."""


def _advance(sky: SkyValues, distance: Socket, least: Socket) -> None:
    """Move the Place along its ray, by up to 2 km where the cloud is far, unless it is in one."""
    half = clamped("MULTIPLY_ADD", distance, 1.2, least * 0.5) * (distance > 0)
    sky.give(place=sky["Place"] + scaled(sky["Heading"] * 2, half), distance=distance)


@shared("cloud approach", "Value Noise Cloud Approach")
def _approach_group(graph: Graph) -> None:
    """A quick step, which stops short of the lumps that stand out from a cloud."""
    sky = from_inputs(graph)
    _advance(sky, outline(sky, rise_of(sky)) - 0.35 * BILLOW_DEPTH, sky["Stride"] * 0.5)


@shared("cloud step", "Value Noise Cloud Step")
def _step_group(graph: Graph) -> None:
    """A step that stops inside a cloud."""
    sky = from_inputs(graph)
    _advance(sky, sky.run(surface_group)[0], sky["Stride"])


@shared("cloud march", "Value Noise Cloud March")
def _march_group(graph: Graph) -> None:
    """Gives the Place where a ray meets a cloud, and a Hit of 1 or 0 for whether it does."""
    sky = from_inputs(graph)
    eye, along = sky["Eye"], sky["Heading"]
    climb = z_of(along)
    jitter, inset, _ = graph.axes(graph.add("TexWhiteNoise", along * 1000)["Color"])
    sky["Stride"] = at_most(sky["Depth"] / climb * (0.4 / STEPS), LONGEST_STRIDE)
    sky["Clearance"] = graph.mad(inset - 0.5, SOFTNESS, sky["Clearance"])
    start = graph.mad(jitter, sky["Stride"], (-SOFTNESS - z_of(eye)) / climb)
    sky["Place"] = eye + scaled(along, start)
    for group in [_approach_group] * APPROACHES + [_step_group] * STEPS:
        sky.include(group)
    hit = sky["Distance"] < 0
    # The last stride went too far, and the light is wanted at the surface.
    back = at_least(sky["Distance"] * 2, sky["Stride"] * -1) * hit
    sky.give(place=sky["Place"] + scaled(along, back), hit=hit)


@shared("cloud light", "Value Noise Cloud Light")
def _light_group(graph: Graph) -> None:
    """Gives the Color and the Opacity of a cloud at a Place on its surface."""
    sky = from_inputs(graph)
    place, sun = sky["Place"], sky["Sun"]
    here, side = sky.run(surface_group)[0], outline(sky, rise_of(sky))
    near, far = (sky.run(surface_group, place=graph.mad(sun, reach, place))[0] for reach in SUNWARD)
    # The three terms are the lump itself, the cloud beside it, and the cloud over a base.
    overhead = at_most(side, 0) * (sky["Depth"] * at_least(z_of(sun), 0) * 0.45)
    depth = at_least(here - near + SUNWARD[0] / 2, 0) - at_most(far, 0) - overhead
    onwards = decay(1 - dot(sky["View"], sun), 7)
    once = decay(depth, EXTINCTION) * graph.mad(onwards, SILVER_LINING, SIDE_LIGHT)
    lit = graph.mad(decay(depth, EXTINCTION / 4), DEEP_LIGHT, once)
    # A base is dark where the cloud over it is thick, and where a lump hangs down from it.
    # A whole sheet is as bright as the light that it gives, and only mottled by its thickness.
    sheet = ramp(sky["Cloud Cover"], 0.88, 1)
    thin = graph.add("MapRange", graph.mad(z_of(place), 9, side + sheet), -1.4, 0.2, *BASE_LIGHT)[0]
    thin = thin * graph.mad(thin, sheet * 1.8, 1 - sheet)
    ambient = graph.mad(sky["Skylight"], 0.55, sky["Zenith"] * 0.25)
    sky.give(color=scaled(sky["Aloft"], lit) + scaled(ambient, thin))
    core = sky.run(surface_group, place=graph.mad(sky["Heading"], CORE, place))[0]
    sky.give(opacity=1 - ramp(at_most(core, side + SOLID[0]), *reversed(SOLID)))


@shared("clouds", "Value Noise Clouds")
def clouds_group(graph: Graph) -> None:
    """Gives the Color of the Air with its clouds, and the share of the sky that is Clear."""
    sky = from_inputs(graph)
    # Clouds are drawn behind everything, so a camera that climbs into them is taken to stay below.
    eye = sky["Eye"] = at_most(cloud_place(sky, sky["Eye"]), (1e9, 1e9, -0.2))
    x, y, up = graph.axes(sky["View"])
    climb = graph.math("SQRT", graph.mad(at_least(up, 0), up, FLATTEST**2))
    along = sky["Heading"] = graph.vector(x, y, climb)
    sky.include(gaps_group, place=eye + scaled(along, (sky["Depth"] * 0.2 - z_of(eye)) / climb))
    sky.include(_march_group)

    above = ramp(up, 0, 0.05)
    ice = graph.mad(sky["Aloft"], CIRRUS_LIGHT, sky["Air"] * 0.6)
    high = blend(_cirrus(sky) * above, sky["Air"], ice)
    near = decay(apart(sky["Place"], eye), graph.mad(sky["Haze"], 0.3 / FADE, 0.7 / FADE)) * above
    cloud = sky.run(_light_group)
    opacity = cloud["Opacity"] * sky["Hit"]
    color = blend(opacity, high, blend(near, sky["Air"], cloud["Color"]))
    sky.give(color=color, clear=1 - opacity)


def _cirrus(sky: SkyValues) -> Socket:
    """The opacity of a high sheet of ice, in patches that are combed into bent streaks."""
    graph, along, amount = sky.graph, sky["Heading"], sky["Cirrus"]
    place = sky["Eye"] + scaled(along, CIRRUS_HEIGHT / (z_of(along) + 2 * FLATTEST))
    sheets = level_read(clouds, place, CIRRUS_SPAN, (0.75, 0, 0))
    across = graph.mad(sheets, 0.22, dot(place, (-0.013, 0.018, 0)))
    combed = graph.vector(dot(place, (0.004, 0.003, 0)), across, 0)
    streaks = level_read(patches, combed, 1, (0, 0.53, 0)) + sheets
    start = graph.mad(amount, -0.35, 0.73)
    opacity: Socket = ramp(streaks, start, start + 0.45) * (ramp(amount, 0, 0.15) * 0.7)
    return opacity
