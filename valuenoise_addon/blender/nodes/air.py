"""Haze and mist on a material. They take the colours of the sky that is the scene's World."""

import bpy

from .brush import dot, scaled
from .builder import Graph, Socket
from .daylight import daylight_group
from .formulas import at_least, blend, decay
from .groups import shared
from .mist import mist_group
from .opacity import opacity_of
from .sky_values import from_world

VISIBILITY = 26_000
"""Metres of low air that hide 63% of what lies behind, when Haze is 1."""
HAZE_HEIGHT = 1400
"""Metres over which the haze thins to 37%. Less leaves it lying in the valleys."""


def hazed(material: bpy.types.Material, graph: Graph, shader: Socket) -> Socket:
    """A material's shader as it is seen through the air. What is clear in it stays clear."""
    if cycles := getattr(material, "cycles", None):
        cycles.emission_sampling = "NONE"  # or Cycles would sample every hazy face as a lamp
    return graph.use(haze_group(), shader, opacity_of(shader))[0]


def is_seen(graph: Graph) -> Socket:
    """1 for what shows in the picture, directly or in a mirror, and 0 for what lights it."""
    ray = graph.add("LightPath")
    return graph.math("MAXIMUM", ray["Is Camera Ray"], ray["Is Glossy Ray"])


@shared("haze", "Value Noise Haze", revision=2)
def haze_group(graph: Graph) -> None:
    """Mixes a shader with the light of the air that lies before it."""
    shader = graph.input("Shader", "Shader")
    about = "Link the shader's own alpha here, so that its clear parts stay clear"
    alpha = graph.input("Alpha", "Float", 1, min_value=0, max_value=1, description=about)
    sky, place = from_world(graph), graph.add("NewGeometry")
    distance, metre = graph.add("CameraData")["View Distance"], sky["Metre"]
    sky["View"], sky["Distance"] = place["Incoming"] * -1, distance
    sky["Eye"] = place["Position"] + scaled(place["Incoming"], distance)
    sky.include(daylight_group, cloud_shadows=1)
    mist = sky.run(mist_group)

    midway = dot(sky["Eye"] + place["Position"], (0, 0, 0.5))
    density = decay(at_least(midway - sky["Ground Level"], 0), 1 / (metre * HAZE_HEIGHT))
    clear = decay(distance * density, sky["Haze"] / (metre * VISIBILITY))
    # Air scatters blue first, and takes the whole colour of the sky only with depth.
    blue = graph.mad(sky["Skylight"], 0.25, sky["Zenith"] * 0.8)
    color = blend(graph.mad(clear, -0.92, 1), blue, sky["Air"])
    # Only what is seen is hazy. Were it so for diffuse rays, far slopes would light each other.
    hidden = 1 - clear * (1 - mist["Opacity"])
    color = blend(mist["Opacity"] / hidden, color, mist["Color"])
    # This keeps the air in proportion to the opaque part of the surface.
    veil = hidden * alpha
    share = veil / (1 - hidden + veil) * is_seen(graph)
    mixed = graph.add("MixShader", share, shader, graph.add("Emission", color)[0])
    graph.output("Shader", "Shader", mixed[0])
