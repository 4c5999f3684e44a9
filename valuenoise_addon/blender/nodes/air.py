"""The clear air, as shader groups: its colour in any direction, and haze of that same colour.

Haze finds the hour and the weather on the scene's World, through Attribute nodes. So it needs no
driver, it follows keys on the sky, and under any other World it reads zeros and does nothing.
"""

import math

import bpy
import numpy as np

from ...core.arrays import Field
from ...core.scenery.sky import DAYLIGHT, sun_bearing, sun_elevation
from ..guards import present
from .brush import dot
from .builder import Graph, Node, Socket
from .groups import shared

SKY_NODE = "Value Noise Sky"
"""The name of the World's node on which haze finds `SKY_INPUTS`, in that order."""
SKY_INPUTS = ("Time of Day", "Sun Direction", "Cloud Cover", "Haze", "Metre", "Ground Level")

VISIBILITY = 26_000
"""Metres of low air that hide 63% of what lies behind, when Haze is 1."""
HAZE_HEIGHT = 1400
"""Metres over which the haze thins to 37%. Less leaves it lying in the valleys."""
HORIZON_BAND = 0.17
"""How far up the sky, as a sine, the horizon's pale colour reaches."""
OVERCAST = (0.55, 0.6, 0.68)
"""The tint of a covered sky."""


def hazed(material: bpy.types.Material, graph: Graph, shader: Socket) -> Socket:
    """A material's shader as it is seen through the air."""
    if cycles := getattr(material, "cycles", None):
        cycles.emission_sampling = "NONE"  # or Cycles would sample every hazy face as a lamp
    return graph.use(haze_group(), shader)[0]


def daylight(graph: Graph, view: Socket, time: Socket, direction: Socket, cover: Socket) -> Node:
    """A node with the Sun's place, the Sunlight, and the colours of Zenith and Air (at `view`)."""
    return graph.use(daylight_group(), view, time, direction, cover)


def ramp(graph: Graph, value: Field, start: Field, end: Field) -> Socket:
    """An eased step from 0 at `start` to 1 at `end`."""
    return graph.add("MapRange", value, start, end, interpolation_type="SMOOTHSTEP")[0]


def blend(share: Socket, first: Field, second: Field) -> Socket:
    """Mix two colours, which are kept as vectors so that they take arithmetic."""
    return share.graph.add("Mix", share, first, second, data_type="VECTOR")[0]


def is_seen(graph: Graph) -> Socket:
    """1 for what shows in the picture, directly or in a mirror, and 0 for what lights it."""
    ray = graph.add("LightPath")
    return graph.math("MAXIMUM", ray["Is Camera Ray"], ray["Is Glossy Ray"])


@shared("daylight", "Value Noise Daylight")
def daylight_group(graph: Graph) -> None:
    view = graph.input("View", "Vector")
    time, direction, cover = (graph.input(name, "Float") for name in SKY_INPUTS[:3])
    bearing, elevation = sun_bearing(time, direction), sun_elevation(time)
    level = np.cos(elevation)
    sun = graph.add(
        "CombineXYZ", np.sin(bearing) * level, np.cos(bearing) * level, np.sin(elevation)
    )[0]
    light = {name: _by_elevation(elevation, name) for name in ("sun", "zenith", "horizon", "glow")}

    overcast = ramp(graph, cover, 0.55, 1.05)
    grey = graph.math("MULTIPLY", graph.add("RGBToBW", light["horizon"])[0], OVERCAST)
    zenith, horizon = (blend(overcast, light[name], grey) for name in ("zenith", "horizon"))
    low = _decay(graph.math("MAXIMUM", graph.axes(view)[2], 0) / HORIZON_BAND)
    sunward = _decay((1 - graph.add("VectorMath", view, sun, operation="DOT_PRODUCT")[0]) * 3)
    glow = sunward * (low * 0.75 + 0.25) * (1 - overcast)
    graph.output("Sun", "Vector", sun)
    graph.output("Sunlight", "Vector", blend(overcast, light["sun"], (0, 0, 0)))
    graph.output("Zenith", "Vector", zenith)
    graph.output("Air", "Vector", blend(low, zenith, horizon) + glow * light["glow"])


def _by_elevation(elevation: Socket, name: str) -> Socket:
    """One of `DAYLIGHT`'s colours."""
    lowest, span = min(DAYLIGHT), max(DAYLIGHT) - min(DAYLIGHT)
    node = elevation.graph.add("ValToRGB", (elevation * math.degrees(1) - lowest) / span)
    assert isinstance(node.node, bpy.types.ShaderNodeValToRGB)
    node.node.label, stops = name.title(), present(node.node.color_ramp).elements
    for degrees in list(DAYLIGHT)[1:-1]:
        stops.new((degrees - lowest) / span)
    for stop, light in zip(stops, DAYLIGHT.values(), strict=True):
        color: Field = (*getattr(light, name), 1)
        stop.color = color
    return node["Color"]


def _decay(depth: Socket) -> Socket:
    return depth.graph.math("EXPONENT", depth * -1)


@shared("haze", "Value Noise Haze")
def haze_group(graph: Graph) -> None:
    shader = graph.input("Shader", "Shader")
    time, direction, cover, haze, metre, ground = (
        graph.add(
            "Attribute",
            attribute_type="VIEW_LAYER",
            attribute_name=f'node_tree.nodes["{SKY_NODE}"].inputs[{index}].default_value',
        )["Fac"]
        for index in range(len(SKY_INPUTS))
    )
    place = graph.add("NewGeometry")
    view, distance = place["Incoming"] * -1, graph.add("CameraData")["View Distance"]
    midway = graph.mad(
        dot(place["Incoming"], (0, 0, 0.5)), distance, dot(place["Position"], (0, 0, 1))
    )
    density = np.exp(np.minimum((ground - midway) / (metre * HAZE_HEIGHT), 0))
    # Only what is seen is hazy. Were it so for diffuse rays, far slopes would light each other.
    hidden = (1 - np.exp(distance * density * haze / (metre * -VISIBILITY))) * is_seen(graph)

    # Air scatters blue first, and takes the whole colour of the sky only with depth.
    light = daylight(graph, view, time, direction, cover)
    color = blend(hidden * 0.7 + 0.3, light["Zenith"], light["Air"])
    mixed = graph.add("MixShader", hidden, shader, graph.add("Emission", color)[0])
    graph.output("Shader", "Shader", mixed[0])
