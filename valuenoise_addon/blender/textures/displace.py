"""Displacement along normals: once, or as a live modifier."""

from typing import cast

import bpy
import numpy as np
from bpy.types import GeometryNodeTree, NodesModifier, Object

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.noise.displacement import Displacement, distance
from ...core.settings import declared, title
from .. import compat, grid, guards
from ..nodes.builder import Graph, Node, fitted
from ..nodes.groups import group_key, inputs_of, new_group
from ..nodes.noise import INPUTS, add_noise_node, declare, input_values, structure_of


def _check_takes(obj: Object, vertex_group: str) -> None:
    if obj.type != "MESH":
        raise ValueNoiseError("it is not a mesh")
    guards.check_editable(obj)
    if vertex_group and vertex_group not in obj.vertex_groups:
        raise ValueNoiseError(f"it has no vertex group {vertex_group!r}")


def displace(obj: Object, settings: Displacement, vertex_group: str) -> None:
    """Move the mesh's vertices, and every shape key's along with them."""
    _check_takes(obj, vertex_group)
    mesh = guards.mesh_of(obj)
    guards.check_editable(mesh)
    if not mesh.vertices:
        raise ValueNoiseError("it has no vertices")
    vertices = grid.read_positions(mesh)
    normals = np.empty_like(vertices)
    mesh.vertex_normals.foreach_get("vector", normals.ravel())
    weights = _weights(obj, vertex_group) if vertex_group else 1
    moves = normals * distance(settings.noise.sample(vertices), settings.strength, weights)[:, None]
    for key in mesh.shape_keys.key_blocks if mesh.shape_keys else ():
        shape = np.empty_like(vertices)
        key.data.foreach_get("co", shape.ravel())
        key.data.foreach_set("co", (shape + moves).ravel())
    grid.write_fields(mesh, {"position": vertices + moves})


def _weights(obj: Object, name: str) -> Array:
    index = obj.vertex_groups[name].index
    vertices = guards.mesh_of(obj).vertices
    found = (sum(g.weight for g in v.groups if g.group == index) for v in vertices)
    return np.fromiter(found, np.float32)


def add_modifier(obj: Object, settings: Displacement, vertex_group: str) -> NodesModifier:
    """Add a Geometry Nodes modifier. Each has its own small tree, around a shared noise group."""
    _check_takes(obj, vertex_group)
    values = {**input_values(settings.noise), "Strength": settings.strength}
    tree = new_group(
        "Value Noise Displace", "GeometryNodeTree", "displace", lambda g: _build(g, settings)
    )
    cast(GeometryNodeTree, tree).is_modifier = True
    modifier = cast(NodesModifier, obj.modifiers.new("Value Noise", "NODES"))
    modifier.node_group = tree
    for name, identifier in inputs_of(modifier).items():
        if name in values:
            value = fitted("VECTOR", values[name]) if np.ndim(values[name]) else values[name]
            compat.set_modifier_input(modifier, identifier, value)
    if vertex_group:
        compat.set_modifier_attribute(modifier, inputs_of(modifier)["Weight"], vertex_group)
    return modifier


def _build(graph: Graph, settings: Displacement) -> None:
    geometry = graph.input("Geometry", "Geometry")
    strength = declare(graph, declared(Displacement)["strength"])
    weight = graph.input(
        "Weight", "Float", 1.0, description="Scale the strength, by a vertex group"
    )
    noise = add_noise_node(graph.tree, settings.noise)
    for name, item in INPUTS.items():
        graph.feed(noise.inputs[title(name)], declare(graph, item))
    # The last output is the true normal, where a version also offers the custom one.
    move = graph.add("GeometryNodeInputNormal")[-1] * distance(Node(noise)[0], strength, weight)
    moved = graph.add("GeometryNodeSetPosition", geometry, named={"Offset": move})
    graph.output("Geometry", "Geometry", moved[0])


def noise_modifier(obj: Object | None) -> NodesModifier | None:
    """The object's active modifier if it is one of these, or else its last one, or None."""
    modifiers = [obj.modifiers.active, *obj.modifiers[:][::-1]] if obj else []
    of_nodes = (modifier for modifier in modifiers if isinstance(modifier, NodesModifier))
    return next((each for each in of_nodes if group_key(each.node_group) == "displace"), None)


def noise_node(modifier: NodesModifier) -> bpy.types.Node | None:
    """The Value Noise node inside a modifier, or None if the user has removed it."""
    return next(filter(structure_of, guards.present(modifier.node_group).nodes), None)
