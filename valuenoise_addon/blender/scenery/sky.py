"""The World: sun, sky and clouds in one shader, so that the scene needs no lamp."""

import math

import bpy
import numpy as np

from ...core.arrays import Field
from ...core.scenery.sky import CLOUD_SIDE, Sky, cloud_field
from ...core.settings import Setting, declared
from ...core.settings.kinds import Number
from .. import compat
from ..nodes.air import SKY_NODE, blend, daylight, is_seen, ramp
from ..nodes.builder import Graph, Socket, lay_out
from ..nodes.groups import shared

SUN_RADIUS = math.radians(1.1)
"""Wide and soft, since renderers find the sun on a coarse map. Less gives fireflies."""
SEEN_RADIUS = math.radians(0.3)
"""The sun's size to the camera."""
SLICES = 7
"""How many levels of the cloud layer a ray looks at. More are smoother, and slower."""
CLOUD_DEPTH = 0.17
"""The layer's thickness, where its base is at a height of 1."""
CLOUD_SPAN = 7.5
"""The distance after which the clouds repeat, in the same measure."""
TAPER = 0.12
"""How fast clouds narrow towards their tops. Less gives walls, and more gives flat sheets."""
CRISPNESS = 30
"""More gives clouds harder edges."""
CURVATURE = 0.09
"""Bends the layer down to the horizon. Less packs more and smaller clouds there."""


def new_world() -> bpy.types.World:
    """A World whose one group node holds the sky's settings."""
    world = bpy.data.worlds.new("Sky")
    graph = Graph(compat.material_tree(world))
    graph.tree.nodes.clear()
    sky = graph.use(sky_group())
    sky.node.name, sky.node.width = SKY_NODE, 220
    graph.add("OutputWorld", sky[0])
    lay_out(graph.tree)
    world.color = (0.25, 0.42, 0.75)
    if cycles := getattr(world, "cycles", None):
        cycles.sampling_method, cycles.sample_map_resolution = "MANUAL", 512
    world.sun_angle, world.use_sun_shadow = 2 * SUN_RADIUS, True
    return world


def _declare(graph: Graph, item: Setting) -> Socket:
    assert isinstance(item.kind, Number)
    low, high = item.kind.soft or (item.kind.low, item.kind.high)
    subtype = "ANGLE" if item.name == "sun_direction" else "FACTOR"
    limits = {"min_value": low, "max_value": high, "subtype": subtype}
    return graph.input(item.label, "Float", item.default, description=item.help, **limits)


@shared("sky", SKY_NODE)
def sky_group(graph: Graph) -> None:
    time, direction, cover, _ = (_declare(graph, item) for item in declared(Sky).values())
    graph.input("Metre", "Float", 1, description="Tell the haze how long a metre of the land is")
    graph.input("Ground Level", "Float", 0, description="Set the height of the thickest haze")

    view = graph.math("NORMALIZE", graph.add("TexCoord")["Generated"])
    light, up = daylight(graph, view, time, direction, cover), graph.add("SeparateXYZ", view)["Z"]
    # The land is taken to go on below the horizon, so little light comes from there.
    air = blend(ramp(graph, up * -1, 0.05, 0.6) * 0.8, light["Air"], (0, 0, 0))
    off_centre = graph.add("VectorMath", view, light["Sun"], operation="DISTANCE")[0]
    radius = graph.mad(
        graph.add("LightPath")["Is Camera Ray"], SEEN_RADIUS - SUN_RADIUS, SUN_RADIUS
    )
    disc = graph.math("EXPONENT", (off_centre / radius) ** 2 * -1) / (radius**2 * math.pi)
    sun = light["Sunlight"] * disc

    white = light["Sunlight"] * 0.32 + light["Air"] * 0.4 + light["Zenith"] * 0.2
    grey = light["Sunlight"] * 0.025 + light["Air"] * 0.5 + light["Zenith"] * 0.15
    opacity, lit = _clouds(graph, view, up, light["Sun"], cover)
    cloudy = blend(opacity * ramp(graph, up, 0, 0.16), air, blend(lit, grey, white))
    # To light the land, the clouds' average is as good, and far quicker.
    even = blend(cover * ramp(graph, up, 0, 0.16) * 0.4, air, grey)
    seen = is_seen(graph)
    skies = (graph.add("Background", color + sun)[0] for color in (even, cloudy))
    graph.output("Sky", "Shader", graph.add("MixShader", seen, *skies)[0])


def _clouds(
    graph: Graph, view: Socket, up: Socket, sun: Socket, cover: Socket
) -> tuple[Socket, Socket]:
    """March up through the layer. Gives its opacity, and how much of what shows is in the sun."""
    group = _slice_group()
    base = view * (1, 1, 0) / ((graph.math("MAXIMUM", up, 0) + CURVATURE) * CLOUD_SPAN)
    dice = graph.add("TexWhiteNoise", view * 1000)["Color"]
    base, jitter = graph.mad(dice, (1 / CLOUD_SIDE, 1 / CLOUD_SIDE, 0), base), graph.axes(dice)[2]
    threshold = 0.78 - graph.math("SQRT", cover) * 0.17 - cover * 0.3
    # A cloud is dark where it is deep, and where it rises towards the sun.
    toward = graph.add("SeparateXYZ", sun)
    shading = graph.add("CombineXYZ", -3.6, toward["X"] * -1.3, toward["Y"] * -1.3)[0]
    edge = graph.add("CombineXYZ", threshold, 0.5, 0.5)[0]
    clear: Socket | float = 1
    lit: Socket | float = 0
    for index in range(SLICES):
        height = graph.mad(jitter, 1 / SLICES, index / SLICES)
        step = graph.use(group, base, height, edge, shading, clear, lit)
        clear, lit = step["Clear"], step["Lit"]
    opacity = 1 - step["Clear"]
    return opacity * ramp(graph, cover, 0, 0.05), step["Lit"] / opacity


@shared("cloud", "Value Noise Cloud Slice")
def _slice_group(graph: Graph) -> None:
    """Every sample of the sky runs this `SLICES` times, so it is kept to few nodes."""
    base, height = graph.input("Base", "Vector"), graph.input("Height", "Float")
    edge, shading = graph.input("Edge", "Vector"), graph.input("Shading", "Vector")
    clear, lit = graph.input("Clear", "Float"), graph.input("Lit", "Float")

    def clamped(value: Socket, factor: float, offset: Socket | float) -> Socket:
        return graph.add("Math", value, factor, offset, operation="MULTIPLY_ADD", use_clamp=True)[0]

    def scaled(vector: Socket | tuple[float, ...], factor: Socket) -> Socket:
        return graph.add("VectorMath", vector, factor, operation="SCALE")[0]

    image, place = _cloud_image(), scaled(base, graph.mad(height, CLOUD_DEPTH, 1))
    # The finer reading slides with height, so that a cloud's sides billow.
    slid = graph.mad(place, 3.3, scaled((0.03, 0.02, 0), height))
    # Closest, which the jitter smooths. With Linear, EEVEE would choose mipmaps by that jitter.
    body, billows = (
        graph.add("TexImage", at, image=image, interpolation="Closest")["Color"]
        for at in (place, slid)
    )
    field = blend(graph.mad(height, 0.1, 0.27), body, billows) - edge
    dome = height * height * (-TAPER * CRISPNESS)
    depth = graph.add("VectorMath", field, (1, 0, 0), operation="DOT_PRODUCT")[0]
    stopped = clear * clamped(depth, CRISPNESS, dome)
    shade = graph.add("VectorMath", field, shading, operation="DOT_PRODUCT")[0]
    graph.output("Clear", "Float", clear - stopped)
    graph.output("Lit", "Float", graph.mad(stopped, clamped(height, 1.1, shade + 0.4), lit))


def _cloud_image() -> bpy.types.Image:
    field = cloud_field()
    image = bpy.data.images.new("Value Noise Clouds", *field.shape[:2], is_data=True)
    pixels: Field = np.dstack([field, np.ones_like(field[..., 0])]).ravel()
    image.pixels.foreach_set(pixels)
    image.pack()
    return image
