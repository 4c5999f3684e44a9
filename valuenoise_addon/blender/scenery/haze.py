"""Gives the artist's own materials the haze and the mist that the land has."""

from typing import cast

from bpy.types import Material, Node, NodeSocket, Object, ShaderNodeTree

from ...core.errors import ValueNoiseError
from .. import compat, shading, stand_in
from ..guards import check_editable, present
from ..nodes.air import haze_group, hazed
from ..nodes.builder import Graph, Socket, constant, find
from ..nodes.groups import group_key, nested
from ..nodes.opacity import opacity_of

_COLUMN = 220
"""The room that the group takes in the node editor."""


def add_haze(obj: Object) -> None:
    """Give haze to the materials of an object, and of the collection that it is an instance of."""
    members = [obj, *(obj.instance_collection.all_objects if obj.instance_collection else ())]
    slots = (slot for member in members for slot in member.material_slots)
    materials = list(dict.fromkeys(slot.material for slot in slots if slot.material))
    if not materials:
        raise ValueNoiseError("it has no material; give it one first")
    for material in materials:
        check_editable(material)
    for material in materials:
        _add_to(material)


def _add_to(material: Material) -> None:
    graph = Graph(compat.material_tree(material))
    if any(group_key(group) == haze_group.key for group in nested(graph.tree)):
        _link_alpha(graph, shading.group_node(material, haze_group.key))
        return
    before = set(graph.tree.nodes)
    read = (
        cast(ShaderNodeTree, graph.tree).get_output_node(engine) for engine in ("CYCLES", "EEVEE")
    )
    for output in dict.fromkeys(filter(None, read)):
        surface = find(present(output.inputs), 0)
        if shader := _source(surface):
            graph.feed(surface, hazed(material, graph, shader))
            for row, node in enumerate(reversed([n for n in graph.tree.nodes if n not in before])):
                node.location = (output.location[0], output.location[1] - row * _COLUMN)
                before.add(node)
            output.location[0] += _COLUMN
    if stand_in.is_needed(graph.tree):
        stand_in.add(graph.tree)


def _link_alpha(graph: Graph, haze: Node | None) -> None:
    """Finish a group that the user has put in by hand."""
    alpha = haze and haze.inputs.get("Alpha")
    shader = haze and _source(haze.inputs[0])
    if shader and alpha and not alpha.is_linked and constant(alpha) == 1:
        graph.feed(alpha, opacity_of(shader))


def _source(socket: NodeSocket) -> Socket | None:
    return next((Socket(present(link.from_socket)) for link in socket.links or ()), None)
