"""The clear air as shader groups: the sun's place and colour, the sky's colour, and the wind."""

import math
from dataclasses import fields

import bpy
import numpy as np

from ...core.arrays import Field
from ...core.scenery.daylight import DAYLIGHT, Light
from ...core.scenery.sky import NIGHTFALL, sun_bearing, sun_elevation
from ..guards import present
from .brush import dot, scaled
from .builder import Graph, Socket
from .formulas import at_least, blend, decay, ramp, z_of
from .groups import shared
from .sky_values import from_inputs, seconds

HORIZON_BAND = 0.17
"""How far up the sky, as a sine, the horizon's pale colour reaches."""
HALO = (0.1, 0.13, 0.13)
"""What the high sky gains on the sun's side, against the brightness of the horizon's glow."""
GLOOM = (1100, 1260, 1560)
"""The Cloud Depth in metres that leaves 37% of the red, green and blue under a covered sky."""
CLOUD_LIGHT = 0.025
"""The share of the sun's light that a sky full of white clouds would add to the skylight."""


@shared("sun", "Value Noise Sun")
def sun_group(graph: Graph) -> None:
    """Gives the direction of the Sun, or at night of the moon, and its Elevation in degrees."""
    sky = from_inputs(graph)
    time = sky["Time of Day"]
    bearing, elevation = sun_bearing(time, sky["Sun Direction"]), sun_elevation(time)
    level = np.cos(elevation)
    sun = graph.vector(np.sin(bearing) * level, np.cos(bearing) * level, np.sin(elevation))
    sun = scaled(sun, graph.mad(elevation < NIGHTFALL, -2, 1))
    sky.give(sun=sun, elevation=elevation * math.degrees(1))


@shared("daylight", "Value Noise Daylight", revision=2)
def daylight_group(graph: Graph) -> None:
    """Gives the light of the hour, and the colour of the Air in the direction of the View."""
    sky = from_inputs(graph)
    view, _, _, cover = (sky[n] for n in ("View", "Time of Day", "Sun Direction", "Cloud Cover"))
    sky.include(sun_group)
    stop = (sky["Elevation"] - min(DAYLIGHT)) / (max(DAYLIGHT) - min(DAYLIGHT))
    direct, aloft, zenith, horizon, glow, skylight = (
        _color_ramp(stop, column.name) for column in fields(Light)
    )

    overcast = ramp(cover, 0.5, 0.92)
    brightness = graph.add("RGBToBW", graph.mad(aloft, 0.17, skylight))[0]
    grey = graph.vector(*(decay(sky["Cloud Depth"], 1 / depth) for depth in GLOOM))
    grey = scaled(grey, brightness)
    skylight = blend(overcast, skylight + scaled(aloft, cover * CLOUD_LIGHT), grey)
    zenith, horizon = blend(overcast, zenith, grey * 0.4), blend(overcast, horizon, grey * 0.8)

    low = decay(at_least(z_of(view), 0), 1 / HORIZON_BAND)
    sunward = decay(1 - dot(view, sky["Sun"]), 2.4) * graph.mad(overcast, -0.9, 1)
    # The glow takes the place of the blue low down. Added to it, it would turn the sky purple.
    horizon = blend(sunward * 0.5, horizon, (0, 0, 0)) + scaled(glow, sunward)
    air = blend(low, zenith + scaled(HALO, graph.add("RGBToBW", glow)[0] * sunward), horizon)
    # Where the clouds cast no shadows of their own, they dim the whole sun.
    hidden = ramp(cover, graph.mad(sky["Cloud Shadows"], 0.33, 0.55), 1)
    sunlight = scaled(direct, 1 - hidden)
    sky.give(sun=sky["Sun"], sunlight=sunlight, zenith=zenith, air=air)
    sky.give(aloft=aloft, skylight=skylight, elevation=sky["Elevation"])


@shared("drift", "Value Noise Drift")
def drift_group(graph: Graph) -> None:
    """Gives the metres of the air's Travel since frame 0, and the Drift back to where it was."""
    sky = from_inputs(graph)
    upwind = graph.vector(np.sin(sky["Wind Direction"]), np.cos(sky["Wind Direction"]), 0)
    travel = sky["Wind"] * seconds(graph)
    sky.give(drift=scaled(upwind, travel), travel=travel)


def _color_ramp(stop: Socket, name: str) -> Socket:
    """One of `DAYLIGHT`'s colours, from its first row at 0 to its last at 1."""
    lowest, span = min(DAYLIGHT), max(DAYLIGHT) - min(DAYLIGHT)
    node = stop.graph.add("ValToRGB", stop, label=name.title())
    assert isinstance(node.node, bpy.types.ShaderNodeValToRGB)
    elements = present(node.node.color_ramp).elements
    for degrees in list(DAYLIGHT)[1:-1]:
        elements.new((degrees - lowest) / span)
    for element, light in zip(elements, DAYLIGHT.values(), strict=True):
        color: Field = (*getattr(light, name), 1)
        element.color = color
    return node["Color"]
