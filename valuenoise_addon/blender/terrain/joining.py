"""The modifier that puts a close-up in place of a box of a terrain's faces.

So the terrain, as Blender evaluates it, is the ground that shows, and its own mesh stays whole. If
the close-up is missing or doesn't meet the terrain, the modifier does nothing and leaves no hole.
"""

import contextlib
from collections.abc import Iterator
from typing import cast

import bpy
import numpy as np
from bpy.types import GeometryNodeTree, Modifier, NodesModifier, Object

from ...core.arrays import Field
from ...core.terrain.rings.layout import Box
from .. import space
from ..grid import COLOR
from ..nodes import geometry
from ..nodes.brush import dot
from ..nodes.builder import Graph, Socket
from ..nodes.groups import GEOMETRY, group_key, shared
from ..nodes.inputs import set_values
from .part import Site

KEY = "close-up"
KEYS = (KEY, "hole")
"""Format 2's modifier only hid the faces."""

_PAUSED = "valuenoise_paused"
_BOX = {
    "Faces": "Do nothing unless the mesh has this many faces",
    "Row": "Set the number of faces in one row of the grid",
    "First": "Set the first face that is replaced",
    "Width": "Set the number of faces that are replaced in each row",
    "Depth": "Set the number of rows that have such faces",
}
_GAP = 1e-4
"""The widest gap between the two at the box's corner, as a share of the terrain's side."""


def is_ours(modifier: Modifier) -> bool:
    """Whether this is the modifier, which is no part of the terrain's own shape."""
    return isinstance(modifier, NodesModifier) and group_key(modifier.node_group) in KEYS


def find(obj: Object) -> NodesModifier | None:
    """An object's modifier, if it has one."""
    return cast("NodesModifier | None", next(filter(is_ours, obj.modifiers), None))


def join(site: Site, close_up: Object, box: Box | None) -> None:
    """Show a close-up in a box of the grid; or with None, nothing for now."""
    (columns, rows), extent = site.terrain.samples, site.terrain.extent
    values: dict[str, Field] = {"Faces": (columns - 1) * (rows - 1), "Row": columns - 1, "Depth": 0}
    if box:
        values["First"] = box.rows[0] * (columns - 1) + box.columns[0]
        values["Width"], values["Depth"] = len(box.columns) - 1, len(box.rows) - 1
    to_uv = np.array(space.of(site.mesh).inverted_safe())[:2] / np.array(extent)[:, None]
    values |= {"U Axis": tuple(to_uv[0, :3].tolist()), "V Axis": tuple(to_uv[1, :3].tolist())}
    values |= {"UV Origin": (*(to_uv[:, 3] + 0.5).tolist(), 0), "Close-up": close_up}
    set_values(find(site.obj) or _add(site.obj), values)


def remove(obj: Object) -> None:
    """Remove the modifier, and its group if nothing else uses that."""
    if modifier := find(obj):
        group = modifier.node_group
        obj.modifiers.remove(modifier)
        if group and not group.users:
            bpy.data.node_groups.remove(group)


def tend(obj: Object) -> None:
    """Let a brush work on the terrain's own mesh, and let physics collide with the close-up."""
    if not (modifier := find(obj)):
        return
    if obj.mode != "OBJECT" and modifier.show_viewport:
        modifier.show_viewport, obj[_PAUSED] = False, True
    elif obj.mode == "OBJECT" and obj.pop(_PAUSED, False):
        modifier.show_viewport = True
    for collision in [m for m in obj.modifiers if m.type == "COLLISION" and not m.use_pin_to_last]:
        collision.use_pin_to_last = True
        obj.modifiers.move(obj.modifiers.find(collision.name), len(obj.modifiers) - 1)


@contextlib.contextmanager
def left_out(obj: Object) -> Iterator[None]:
    """Meanwhile, the object is evaluated without its close-up."""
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
    # Last, so that the user's own modifiers still get the whole grid and its vertex groups.
    modifier.use_pin_to_last, modifier.show_in_editmode, modifier.show_expanded = True, False, False
    obj.modifiers.active = active or modifier
    return modifier


@shared(KEY, "Value Noise Close-up", GEOMETRY)
def _group(graph: Graph) -> None:
    cast(GeometryNodeTree, graph.tree).is_modifier = True
    given = graph.input("Geometry", "Geometry")
    faces, row, first, width, depth = (
        graph.input(name, "Int", 0, description=text) for name, text in _BOX.items()
    )
    source = graph.input("Close-up", "Object")
    u, v, origin = (graph.input(name, "Vector") for name in ("U Axis", "V Axis", "UV Origin"))
    close_up = graph.add("GeometryNodeObjectInfo", source)["Geometry"]
    pieces = graph.add("GeometryNodeSeparateComponents", given)
    terrain, position = pieces[0], graph.add("GeometryNodeInputPosition")[0]
    index = graph.add("GeometryNodeInputIndex")[0]

    inside = (index >= first) * (index - first < depth * row) * ((index - first) % row < width)
    kept = graph.add("GeometryNodeDeleteGeometry", terrain, inside, domain="FACE")[0]
    uv = graph.vector(dot(position, u), dot(position, v), 0) + origin
    finer = _colored(close_up, terrain, uv, row, faces / row)
    finer = geometry.store(finer, "FLOAT2", "CORNER", UVMap=_on_points(uv))
    is_finer = index >= geometry.count(kept, "Face Count")
    ground = graph.add("GeometryNodeSetMaterialIndex", geometry.joined(kept, finer), is_finer, 0)[0]
    others = (Socket(other) for other in list(pieces.node.outputs)[1:] if other.enabled)

    corner = geometry.sample(terrain, position, first + np.floor(first / row), "FLOAT_VECTOR")
    gap = corner - geometry.sample(close_up, position, 0, "FLOAT_VECTOR")
    meets = dot(gap, gap) * dot(u, u) < _GAP**2
    usable = meets * (depth > 0) * (geometry.count(close_up, "Face Count") > 0)
    usable = usable * (abs(geometry.count(terrain, "Face Count") - faces) < 0.5)
    shown = geometry.switch(usable, given, geometry.joined(ground, *others))
    graph.output("Geometry", "Geometry", shown)


def _on_points(vector: Socket) -> Socket:
    """Worked out once for each vertex, and not for each of its corners."""
    return vector.graph.add("GeometryNodeFieldOnDomain", vector, data_type="FLOAT_VECTOR")[0]


def _colored(close_up: Socket, terrain: Socket, uv: Socket, across: Socket, up: Socket) -> Socket:
    """The close-up with the colours of Solid view, blended from a grid of so many faces."""
    graph = terrain.graph
    colors = graph.add("GeometryNodeInputNamedAttribute", COLOR, data_type="FLOAT_COLOR")
    place = uv * graph.vector(across, up, 0)
    cell = np.floor(place)
    (column, row, _), (east, north, _) = graph.axes(cell), graph.axes(place - cell)
    first = graph.mad(row, across + 1, column)

    def blended(share: Socket, one: Socket, other: Socket) -> Socket:
        return graph.add("Mix", share, one, other, data_type="RGBA")[0]

    def along(start: Socket) -> Socket:
        ends = (geometry.sample(terrain, colors[0], start + n, "FLOAT_COLOR") for n in (0, 1))
        return blended(east, *ends)

    color = blended(north, along(first), along(first + across + 1))
    exists = geometry.sample(terrain, colors["Exists"], 0, "BOOLEAN")
    return geometry.switch(exists, close_up, geometry.store(close_up, "FLOAT_COLOR", Color=color))
