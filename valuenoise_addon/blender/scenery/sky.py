"""The World: sun, sky and clouds in one shader, so that the scene needs no lamp."""

import math

import bpy

from ...core.scenery.sky import Sky
from ...core.settings import declared
from .. import compat
from ..drivers import copy_from_world
from ..guards import present
from ..nodes import inputs
from ..nodes.air import is_seen
from ..nodes.brush import dot, scaled
from ..nodes.builder import Constant, Graph, Socket, lay_out
from ..nodes.cloud_shapes import layer_group
from ..nodes.clouds import clouds_group
from ..nodes.daylight import daylight_group
from ..nodes.formulas import apart, blend, decay, ramp, z_of
from ..nodes.groups import shared
from ..nodes.heavens import heavens_group
from ..nodes.mist import mist_group
from ..nodes.sky_values import PACKS, SKY_INPUTS, SKY_NODE, SkyValues, input_path

SUN_RADIUS = math.radians(1.1)
"""Of the sun that lights the land. Renderers find it on a coarse map, so less gives fireflies."""
GROUND = (0.1, 0.1, 0.06)
"""The share of light that the land, which is taken to go on below the horizon, sends back."""
HORIZON = 20_000
"""Metres of mist that lie before the sky."""

_FITTED: dict[str, tuple[str, Constant, str]] = {
    "Metre": ("Float", 1, "Tell the haze how long a metre of the land is"),
    "Ground Level": ("Float", 0, "Set the height of the thickest haze"),
    "Valley Floor": ("Float", 0, "Set the level that the mist and the clouds are measured from"),
    "Viewpoint": ("Vector", (0, 0, 0), "Set the first place that Sun Gap keeps in the sun"),
    "Summit": ("Vector", (0, 0, 0), "Set the second place that Sun Gap keeps in the sun"),
}
"""The inputs that follow the terrain, each with its kind, its default and its tooltip."""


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
    pack_inputs(world)
    return world


def pack_inputs(world: bpy.types.World) -> None:
    """Give a World those of the `PACKS` that it lacks."""
    animation = world.animation_data or present(world.animation_data_create())
    for key, names in PACKS.items():
        path = f'["{key}"]'
        for index, name in enumerate(names):
            if not animation.drivers.find(path, index=index):
                world[key] = [0.0] * len(names)
                copy_from_world(animation.drivers.new(path, index=index), world, input_path(name))


def _declare(graph: Graph, label: str) -> Socket:
    if label in _FITTED:
        kind, default, about = _FITTED[label]
        return graph.input(label, kind, default, description=about)
    item = next(item for item in declared(Sky).values() if item.label == label)
    return inputs.declare(graph, item, "ANGLE" if label.endswith("Direction") else "")


@shared("sky", SKY_NODE, revision=2)
def sky_group(graph: Graph) -> None:
    """The sky that is seen, and a plainer and far quicker one that lights the land."""
    sky = SkyValues(graph, _declare)
    for label in SKY_INPUTS:
        sky[label] = _declare(graph, label)
    sky["View"] = view = graph.math("NORMALIZE", graph.add("TexCoord")["Generated"])
    spaces = {"vector_type": "POINT", "convert_from": "CAMERA", "convert_to": "WORLD"}
    sky["Eye"] = graph.add("VectorTransform", (0, 0, 0), named=None, **spaces)[0]
    sky.include(daylight_group)
    sky.include(layer_group)
    up, is_camera = z_of(view), graph.add("LightPath")["Is Camera Ray"]

    off_centre = apart(view, sky["Sun"])
    disc = decay(off_centre * off_centre, SUN_RADIUS**-2) / (SUN_RADIUS**2 * math.pi)
    below = ramp(up * -1, 0.02, 0.4)
    on_ground = scaled(sky["Sunlight"], dot(sky["Sun"], (0, 0, 1 / math.pi))) + sky["Skylight"]
    ground = graph.math("MAXIMUM", on_ground, 0) * GROUND

    def lighting(color: Socket, start: float) -> Socket:
        """Turns a sky into skylight from a height up, and adds the land and the sun."""
        high = blend(ramp(up, start, start + 0.3), color, sky["Skylight"])
        return graph.math("ADD", blend(below, high, ground), scaled(sky["Sunlight"], disc))

    clouds, mist = sky.run(clouds_group), sky.run(mist_group, distance=sky["Metre"] * HORIZON)
    beyond = scaled(sky.run(heavens_group)[0], clouds["Clear"] * is_camera * ramp(up, -0.01, 0))
    seen = blend(mist["Opacity"], clouds["Color"] + beyond, mist["Color"])
    # EEVEE lights the land with what a mirror sees. Lakes only mirror the low sky.
    seen = blend(is_camera, lighting(seen, 0.35), seen)
    skies = (graph.add("Background", color)[0] for color in (lighting(sky["Air"], 0.05), seen))
    graph.output("Sky", "Shader", graph.add("MixShader", is_seen(graph), *skies)[0])
