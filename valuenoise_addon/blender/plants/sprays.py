"""The modifier that repeats a spray all over a crown, so that a file holds only one of them."""

from typing import cast

from bpy.types import GeometryNodeTree, NodesModifier, Object

from .. import compat
from ..nodes.builder import Graph, Socket
from ..nodes.groups import GEOMETRY, inputs_of, shared

SIZE, ROTATION = "spray_size", "spray_rotation"
"""The attributes of the loose vertices on which sprays sit. All other vertices have no size."""
SPRAYS = "Spray", "Viewport Spray"
"""The modifier's inputs that hold them."""
LEAF_SLOT = 1
"""The material slot of leaves. Wood has the first."""


def add_sprays(plant: Object, spray: Object, in_viewport: Object, realize: bool) -> None:
    """Give a plant its sprays. They take the place of any leaves that its own mesh has."""
    modifier = cast(NodesModifier, plant.modifiers.new("Sprays", "NODES"))
    modifier.node_group = _group()
    values = {SPRAYS[0]: spray, SPRAYS[1]: in_viewport, "Realize": realize}
    for name, identifier in inputs_of(modifier).items():
        if name in values:
            compat.set_modifier_input(modifier, identifier, values[name])


@shared("sprays", "Value Noise Sprays", GEOMETRY)
def _group(graph: Graph) -> None:
    cast(GeometryNodeTree, graph.tree).is_modifier = True
    plant = graph.input("Geometry", "Geometry")
    fine = graph.input(SPRAYS[0], "Object", description="Repeat this twig over the crown")
    light = graph.input(SPRAYS[1], "Object", description="Show this one in the viewport")
    realize = graph.input("Realize", "Bool", description="Make one mesh of wood and sprays")

    def read(name: str, kind: str) -> Socket:
        return graph.add("GeometryNodeInputNamedAttribute", name, data_type=kind)["Attribute"]

    def switch(condition: Socket, off: Socket, on: Socket, kind: str = "GEOMETRY") -> Socket:
        return graph.add("GeometryNodeSwitch", condition, off, on, input_type=kind)[0]

    in_viewport, size = graph.add("GeometryNodeIsViewport")[0], read(SIZE, "FLOAT")
    spray = graph.add("GeometryNodeObjectInfo", switch(in_viewport, fine, light, "OBJECT"))
    parted = graph.add("GeometryNodeSeparateGeometry", plant, size > 0)
    on_seats = {"Instance": spray["Geometry"], "Rotation": read(ROTATION, "FLOAT_VECTOR")}
    sprays = graph.add("GeometryNodeInstanceOnPoints", parted[0], named=on_seats | {"Scale": size})
    is_leaf = graph.add("GeometryNodeInputMaterialIndex")[0] > LEAF_SLOT - 0.5
    wood = graph.add("GeometryNodeDeleteGeometry", parted[1], is_leaf, domain="FACE")[0]
    join = graph.add("GeometryNodeJoinGeometry", sprays[0])
    graph.feed(join.node.inputs[0], wood)
    whole = join[0]
    for name in (SIZE, ROTATION):  # or every vertex of every spray would get a copy
        whole = graph.add("GeometryNodeRemoveAttribute", whole, named={"Name": name})[0]
    one_mesh = graph.add("GeometryNodeRealizeInstances", whole)[0]
    graph.output("Geometry", "Geometry", switch(realize + in_viewport, whole, one_mesh))
