"""The node that gives a farmed terrain's material its fields."""

from collections.abc import Mapping

from bpy.types import Material

from ...core.arrays import Field
from .. import shading
from ..guards import present
from ..nodes import fields, land
from ..nodes.builder import Graph, find

_ADDED = "valuenoise_has_fields"
_BESIDE = (-280, 360)
"""Where the node lies from the land's, in the editor."""


def tend(material: Material, farmed: bool, inputs: Mapping[str, Field]) -> None:
    """Add or remove the node as the biome changes. One that the user has deleted stays away."""
    surface, node = (shading.group_node(material, key) for key in (land.KEY, fields.KEY))
    if not surface or "Crop Mix" not in surface.inputs:
        return
    graph = Graph(present(material.node_tree))
    if farmed and not surface.get(_ADDED):
        added = graph.use(fields.fields_group())
        node, surface[_ADDED] = added.node, True
        node.location = (surface.location[0] + _BESIDE[0], surface.location[1] + _BESIDE[1])
        node.select = False
        for output in node.outputs:
            graph.feed(find(surface.inputs, output.name), added[output.name])
    elif not farmed and surface.pop(_ADDED, False) and node:
        graph.tree.nodes.remove(node)
        return
    shading.push(node, inputs)
