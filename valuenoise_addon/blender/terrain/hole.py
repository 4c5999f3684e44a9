"""The modifier that hides a terrain's faces under its close-up. The mesh itself stays whole."""

import contextlib
from collections.abc import Iterator
from typing import cast

import bpy
from bpy.types import GeometryNodeTree, Modifier, NodesModifier, Object

from ...core.terrain.rings.layout import Box
from .. import compat
from ..nodes.builder import Graph
from ..nodes.groups import GEOMETRY, group_key, inputs_of, shared

KEY = "hole"

_INPUTS = {
    "Faces": "Do nothing unless the mesh has this many faces",
    "Row": "Set the number of faces in one row of the grid",
    "First": "Set the first face that is hidden",
    "Width": "Set the number of faces that are hidden in each row",
    "Depth": "Set the number of rows that have hidden faces",
}


def is_hole(modifier: Modifier) -> bool:
    """Whether this is the modifier, which is no part of the terrain's shape."""
    return isinstance(modifier, NodesModifier) and group_key(modifier.node_group) == KEY


def find(obj: Object) -> NodesModifier | None:
    """An object's hole, if it has one."""
    return cast("NodesModifier | None", next(filter(is_hole, obj.modifiers), None))


def cut(obj: Object, samples: tuple[int, int], box: Box | None) -> None:
    """Hide the faces in a box of the grid; or with None, none for now."""
    modifier = find(obj) or _add(obj)
    row = samples[0] - 1
    values = {"Faces": row * (samples[1] - 1), "Row": row, "Depth": 0}
    if box:
        values["First"] = box.rows[0] * row + box.columns[0]
        values["Width"], values["Depth"] = len(box.columns) - 1, len(box.rows) - 1
    for name, value in values.items():
        compat.set_modifier_input(modifier, inputs_of(modifier)[name], value)


def close(obj: Object) -> None:
    """Remove the modifier, and its group if nothing else uses that."""
    if modifier := find(obj):
        group = modifier.node_group
        obj.modifiers.remove(modifier)
        if group and not group.users:
            bpy.data.node_groups.remove(group)


@contextlib.contextmanager
def covered(obj: Object) -> Iterator[None]:
    """Meanwhile, the object is evaluated with all its faces."""
    modifier = find(obj)
    if not (modifier and modifier.show_viewport):
        yield
        return
    name, modifier.show_viewport = modifier.name, False
    try:
        yield
    finally:
        obj.modifiers[name].show_viewport = True


def _add(obj: Object) -> NodesModifier:
    active = obj.modifiers.active
    modifier = cast(NodesModifier, obj.modifiers.new("Under Close-up", "NODES"))
    modifier.node_group = _group()
    # Last, so that the user's own modifiers still get the whole grid.
    modifier.use_pin_to_last, modifier.show_in_editmode, modifier.show_expanded = True, False, False
    obj.modifiers.active = active or modifier
    return modifier


@shared(KEY, "Value Noise Hole", GEOMETRY)
def _group(graph: Graph) -> None:
    cast(GeometryNodeTree, graph.tree).is_modifier = True
    pieces = graph.add("GeometryNodeSeparateComponents", graph.input("Geometry", "Geometry"))
    faces, row, first, width, depth = (
        graph.input(name, "Int", 0, description=text) for name, text in _INPUTS.items()
    )
    count = graph.add("GeometryNodeAttributeDomainSize", pieces[0])["Face Count"]
    index = graph.add("GeometryNodeInputIndex")[0] - first
    inside = (index >= 0) * (index < depth * row) * (index % row < width)
    hidden = inside * (abs(count - faces) < 0.5)
    kept = graph.add(
        "GeometryNodeDeleteGeometry", pieces[0], hidden, domain="FACE", mode="EDGE_FACE"
    )
    joined = graph.add("GeometryNodeJoinGeometry", kept[0])
    for other in list(pieces.node.outputs)[1:]:
        if other.enabled:
            graph.tree.links.new(other, joined.node.inputs[0])
    graph.output("Geometry", "Geometry", joined[0])
