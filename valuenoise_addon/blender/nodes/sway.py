"""Geometry Nodes that sway plants. They read the wind and the time from a vane."""

from typing import cast

from bpy.types import GeometryNodeTree

from ..drivers import FRAME
from .bending import GRASS, TREE, Stem, sway
from .brush import scaled
from .builder import Graph, Socket, Value
from .formulas import UP, at_least
from .geometry import switch
from .groups import GEOMETRY, shared
from .sky_values import input_path
from .wind import downwind, gust

VANE = "Wind Vane"
"""The input, of any modifier of ours that sways, that takes the vane."""

VANE_READS = {
    ("location", 0): FRAME,
    ("location", 1): (f"world.{input_path('Wind')}",),
    ("location", 2): (f"world.{input_path('Metre')}",),
    ("rotation_euler", 2): (f"world.{input_path('Wind Direction')}",),
    ("scale", 0): ("render.fps",),
    ("scale", 1): ("render.fps_base",),
}
"""The vane is an Empty. Each of these channels holds the sum of some of the scene's values."""

SHORTEST = 0.5
"""Metres. A tree or shrub that is shorter sways as if it were this tall."""


def vane_input(graph: Graph) -> Socket:
    """Declare the input that takes the vane."""
    return graph.input(VANE, "Object", hide_in_modifier=True)


def _lean(vane: Socket, stem: Stem, height: Value, lot: Socket) -> tuple[Socket, Socket]:
    """Whether there is wind, and how far each instance's top moves for each unit of its height."""
    graph = vane.graph
    held = graph.add("GeometryNodeObjectInfo", vane)
    frame, wind, metre = graph.axes(held["Location"])
    rate, base, _ = graph.axes(held["Scale"])
    heading = downwind(graph.axes(graph.add("FunctionNodeRotationToEuler", held["Rotation"])[0])[2])
    seconds = frame * base / rate

    own = graph.add("GeometryNodeObjectInfo", graph.add("GeometryNodeSelfObject")[0])["Transform"]
    here = graph.add("GeometryNodeInputPosition")[0]
    metres = scaled(graph.add("FunctionNodeTransformPoint", here, own)[0], 1 / metre)
    blast = gust(metres, scaled(heading, wind), seconds, eddies=stem is GRASS)
    along, across = sway(stem, wind, blast, seconds, height, lot)

    to_own = graph.add("FunctionNodeInvertMatrix", own)[0]
    ahead = graph.add("FunctionNodeTransformDirection", heading, to_own)[0]
    ahead = graph.math("NORMALIZE", ahead * (1, 1, 0))
    return wind > 0, scaled(ahead, along) + scaled(graph.math("CROSS_PRODUCT", ahead, UP), across)


def _lot(graph: Graph) -> Socket:
    return graph.add("FunctionNodeRandomValue", named={"Seed": 3})[0]  # by each plant's id


@shared("tree sway", "Value Noise Tree Sway", GEOMETRY)
def tree_sway_group(graph: Graph) -> None:
    """Turns each instance about its foot."""
    trees, vane = graph.input("Instances", "Geometry"), graph.input(VANE, "Object")
    chosen, height = graph.input("Selection", "Bool", True), graph.input("Metres", "Float")
    blows, lean = _lean(vane, TREE, at_least(height, SHORTEST), graph.input("Lot", "Float"))
    turn: dict[str, Value] = {
        "Rotation": graph.math("CROSS_PRODUCT", UP, lean),
        "Pivot Point": graph.add("GeometryNodeInputPosition")[0],
        "Local Space": False,
    }
    swayed = graph.add("GeometryNodeRotateInstances", trees, chosen, named=turn)[0]
    graph.output("Instances", "Geometry", switch(blows, trees, swayed))


def swaying_trees(trees: Socket, vane: Socket, chosen: Socket, metres: Socket) -> Socket:
    """The instances, of which the chosen ones sway as trees that are so many metres tall."""
    graph = trees.graph
    return graph.use(tree_sway_group(), trees, vane, chosen, metres, _lot(graph))[0]


@shared("grass sway", "Value Noise Grass Sway", GEOMETRY)
def grass_sway_group(graph: Graph) -> None:
    """Bends the Z Axis of a patch. That shears it, so all its blades stay rooted on their slope."""
    axis, vane = graph.input("Z Axis", "Vector"), graph.input(VANE, "Object")
    pliancy = graph.input("Pliancy", "Float", 1.0)
    blows, lean = _lean(vane, GRASS, 1, _lot(graph))
    length = graph.add("VectorMath", axis, operation="LENGTH")[0]
    bent = scaled(graph.math("NORMALIZE", axis + scaled(lean, length * pliancy)), length)
    graph.output(
        "Z Axis", "Vector", switch(blows, axis, switch(pliancy > 0, axis, bent, "VECTOR"), "VECTOR")
    )


@shared("lone sway", "Value Noise Sway", GEOMETRY)
def lone_sway_group(graph: Graph) -> None:
    """The modifier of a tree that is an object of its own. Its mesh is in metres."""
    cast(GeometryNodeTree, graph.tree).is_modifier = True
    tree, vane = graph.input("Geometry", "Geometry"), vane_input(graph)
    height = graph.axes(graph.add("GeometryNodeBoundBox", tree)["Max"])[2]
    foot = graph.add("GeometryNodeObjectInfo", graph.add("GeometryNodeSelfObject")[0])["Location"]
    lot = graph.add("TexWhiteNoise", foot)["Value"]
    # As an instance, it takes its bark along.
    whole = graph.add("GeometryNodeGeometryToInstance", tree)[0]
    swayed = graph.use(tree_sway_group(), whole, vane, True, height, lot)[0]
    wind = graph.axes(graph.add("GeometryNodeObjectInfo", vane)["Location"])[1]
    graph.output("Geometry", "Geometry", switch(wind > 0, tree, swayed))
