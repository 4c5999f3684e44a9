"""What all of this add-on's materials share."""

import json
from collections.abc import Mapping
from typing import Any, cast

import bpy
import numpy as np
from bpy.types import Material

from ..core.arrays import Field
from . import compat, stand_in
from .colors import from_working
from .guards import present
from .nodes.builder import Graph, Node, constant, find, fitted, set_constant
from .nodes.groups import group_key

_PUSHED = "valuenoise_inputs"
"""The node's property that holds, as JSON, the values that `push` last gave it."""
_HAD_STAND_IN = "valuenoise_stood_in"
_CONVERSION_ERROR = 1e-4
"""Blender rounds colours when the working space changes. A smaller change is not an edit."""


def new_material(name: str, volume: bool = False) -> tuple[Material | Any, Graph, bpy.types.Node]:
    """A material with just a Principled node and an output. Returns it, its graph and the node."""
    material = present(bpy.data.materials.new(name))
    graph = Graph(compat.material_tree(material))
    graph.tree.nodes.clear()
    shader = graph.add("VolumePrincipled" if volume else "BsdfPrincipled")
    graph.add("OutputMaterial", named={"Volume" if volume else "Surface": shader[0]})
    return material, graph, shader.node


def add_stand_in(material: Material, attribute: str = "") -> None:
    """Finish a material with a plain shader for exporters, once its nodes are laid out.

    It has the colour and roughness of the Viewport Display, or the colours of a mesh's `attribute`.
    """
    graph = Graph(present(material.node_tree))
    if stand_in.is_needed(graph.tree):
        shader = stand_in.add(graph.tree)
        if attribute:
            beside = (shader.location[0] - 200, shader.location[1])
            colors = graph.add("VertexColor", layer_name=attribute, location=beside, select=False)
            graph.feed(find(shader.inputs, "Base Color"), colors["Color"])
    material[_HAD_STAND_IN] = True
    color = from_working(cast(Field, material.diffuse_color))
    _set_exported(material, {"Base Color": color, "Roughness": material.roughness})


def had_stand_in(material: Material) -> bool:
    """Whether the material was ever given one. The user may have deleted it since."""
    return bool(material.get(_HAD_STAND_IN))


def set_average(material: Material, values: Mapping[str, Field]) -> None:
    """Set what Solid view and exporters show, by the names of the Principled node's inputs."""
    if "Base Color" in values:
        material.diffuse_color.foreach_set(fitted("RGBA", values["Base Color"]))
    if "Roughness" in values:
        material.roughness = values["Roughness"]
    _set_exported(material, values)


def _set_exported(material: Material, values: Mapping[str, Field]) -> None:
    """FBX, OBJ and USD read the first Principled node's values, even those of linked inputs."""
    tree = present(material.node_tree)
    plain = stand_in.shader_of(tree)
    for shader in (node for node in tree.nodes if node.type == "BSDF_PRINCIPLED"):
        for name, value in values.items():
            socket = find(shader.inputs, name)
            if socket.is_linked or shader == plain:
                set_constant(socket, value)


def connect(graph: Graph, group: Node, shader: bpy.types.Node) -> None:
    """Link each of a group's outputs to the shader's input of that name."""
    group.node.width = 220
    wanted = {socket.identifier: socket for socket in shader.inputs}
    for output in group.node.outputs:
        if output.name in wanted:
            graph.tree.links.new(output, wanted[output.name])


def group_node(material: Material | None, key: str) -> bpy.types.Node | None:
    """The material's node for one of this add-on's groups, or None."""
    nodes = material.node_tree.nodes if material and material.node_tree else ()
    return next((n for n in nodes if group_key(getattr(n, "node_tree", None)) == key), None)


def unpushed(node: bpy.types.Node, values: Mapping[str, Field]) -> dict[str, Field]:
    """The values that differ from those that `push` last gave the node."""
    last = json.loads(node.get(_PUSHED, "{}"))
    now = json.loads(json.dumps(values))  # so that tuples are lists here too
    return {name: value for name, value in values.items() if last.get(name) != now[name]}


def push(node: bpy.types.Node | None, values: Mapping[str, Field]) -> None:
    """Set the inputs whose settings changed. Those that the user set on the node are left alone."""
    if not node:
        return
    for name, value in unpushed(node, values).items():
        if socket := node.inputs.get(name):
            set_constant(socket, value)
    node[_PUSHED] = json.dumps(values)


def set_by_user(node: bpy.types.Node) -> dict[str, Field]:
    """The inputs that were changed on the node itself since the last push."""
    changed: dict[str, Field] = {}
    for name, last in json.loads(node.get(_PUSHED, "{}")).items():
        if socket := node.inputs.get(name):
            value = constant(socket)[:3] if np.ndim(last) else constant(socket)
            tolerance = _CONVERSION_ERROR if socket.type == "RGBA" else 0
            if np.abs(np.float32(last) - np.float32(value)).max() > tolerance:
                changed[name] = value
    return changed
