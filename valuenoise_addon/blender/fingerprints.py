"""Short digests of Blender's data, which later show whether somebody has changed it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.types import ID, AnimData, Camera, Collection, Image, Mesh, NodeTree, Object

from ..core.arrays import Array, Field
from . import compat, grid, space
from .colors import from_working
from .guards import checksum, is_pinned, present

_STRIDE = 1021
"""A prime, so that the rows of a digest's table never line up with those of a grid."""

_HIDDEN_WORK = (".corner_vert", ".uv_seam")
"""Blender's other hidden attributes hold selection and the like, which nobody would miss."""

_COLORS = "valuenoise_colors"
_OPTIONS = ("operation", "use_clamp", "blend_type", "attribute_name", "interpolation_type")
_WITH_NUMBERS = ("MATH", "VECT_MATH", "MIX", "MAP_RANGE", "COMBXYZ", "GROUP", "MIX_SHADER")
"""The nodes that hold a group's numbers. Other nodes gain inputs in new Blender versions."""


def of_array(values: Array | None) -> str:
    """Row and column sums show an edit, at a fraction of the cost of hashing every byte."""
    if values is None:
        return ""
    words = values.reshape(-1).view(np.uint32)
    whole = len(words) - len(words) % _STRIDE
    table = words[:whole].reshape(-1, _STRIDE)
    sums = table.sum(axis=0, dtype=np.uint32), table.sum(axis=1, dtype=np.uint32)
    return checksum(np.concatenate([*sums, words[whole:]]).tobytes())


def contents(data: ID) -> str:
    """All that making the data again would overwrite."""
    return checksum(repr(list(_contents(data))).encode())


def extras(data: ID) -> str:
    """The user's work that outlasts new contents, but not the data's removal; or ""."""
    found: list[object] = []
    if isinstance(data, Object):
        optics = data.data if isinstance(data.data, Camera) else None
        found = [
            *attachments(data),
            optics and (present(optics.dof).use_dof, bool(optics.animation_data)),
        ]
    elif isinstance(data, Collection):
        members = sorted(data.all_objects, key=lambda member: member.name)
        materials = {slot.material for member in members for slot in member.material_slots}
        found = [*map(attachments, members), sorted(contents(m) for m in materials if m)]
    elif any(map(_is_animated_by_user, (data, getattr(data, "node_tree", None)))):
        found = ["keys"]
    return checksum(repr(found).encode()) if found else ""


def _is_animated_by_user(data: ID | None) -> bool:
    """The add-on drives only custom properties of its own."""
    if not (animation := getattr(data, "animation_data", None)):
        return False
    own = [curve.data_path.startswith('["valuenoise_') for curve in animation.drivers]
    return bool(animation.action or animation.nla_tracks or not all(own))


def attachments(obj: Object) -> tuple[list[str], int, bool, int]:
    """An object's modifiers, constraints, animation, and the user's materials and children."""
    lent = [slot.material for slot in obj.parent.material_slots] if obj.parent else []
    materials = (s.material for s in obj.material_slots if s.material and s.material not in lent)
    return (
        [modifier.type for modifier in obj.modifiers],
        len(obj.constraints),
        bool((obj.animation_data and not obj.get(space.KEYED)) or obj.rigid_body),
        sum(not is_marked(other) for other in (*materials, *obj.children)),
    )


def note_colors(mesh: Mesh) -> None:
    """Note a part's colours apart from its contents, so that they can be renewed alone."""
    mesh[_COLORS] = _of_colors(mesh)


def has_own_colors(mesh: Mesh) -> bool:
    """Whether the user has painted on those colours since."""
    return _of_colors(mesh) not in ("", mesh.get(_COLORS))


def _of_colors(mesh: Mesh) -> str:
    attribute = mesh.attributes.get(grid.COLOR)
    return of_array(grid.read_attribute(attribute, as_stored=True)) if attribute else ""


def is_marked(data: ID) -> bool:
    """Whether the add-on has left a mark of its own on the data."""
    return any(key.startswith("valuenoise_") for key in data.keys())  # noqa: SIM118


def _contents(data: ID) -> Iterator[object]:
    match data:
        case Object(data=Mesh() as mesh):
            yield len(data.vertex_groups), is_pinned(data)
            yield from _contents(mesh)
        case Object():
            yield from _contents(data.data) if data.data else ()
            yield from _keys(data.animation_data) if data.get(space.KEYED) else ()
        case Mesh():
            yield len(data.vertices), len(data.edges), len(data.polygons), bool(data.shape_keys)
            for name in sorted(data.attributes.keys()):
                if name == grid.COLOR and _COLORS in data.keys() and not has_own_colors(data):  # noqa: SIM118
                    continue
                if not name.startswith(".") or name in _HIDDEN_WORK:
                    yield name, of_array(grid.read_attribute(data.attributes[name]))
        case Image():
            yield data.is_dirty, checksum(file_of(data))
        case Collection():
            yield sorted(contents(member) for member in data.all_objects)
        case NodeTree():
            yield from _nodes(data)
        case _ if tree := getattr(data, "node_tree", None):
            yield from _nodes(tree)
        case _:
            yield lens(data)


def _keys(animation: AnimData | None) -> Iterator[object]:
    if not animation:
        return
    yield len(animation.drivers), len(animation.nla_tracks)
    for curve in compat.fcurves(animation.action, compat.slot_of(animation)) or ():
        yield curve.data_path, curve.array_index, curve.mute, len(curve.modifiers)
        for key in curve.keyframe_points:
            yield key.co[:], key.handle_left[:], key.handle_right[:], key.interpolation


def _nodes(tree: NodeTree) -> Iterator[object]:
    """Only what every Blender version agrees on, and not where the nodes lie."""
    yield len(tree.links), sorted((node.bl_idname, node.mute) for node in tree.nodes)
    sockets: Iterator[Any] = (s for node in tree.nodes for s in node.inputs if not s.is_linked)
    values = (getattr(socket, "default_value", None) for socket in sockets if socket.enabled)
    yield [_plain(value) for value in values if not isinstance(value, str | ID | None)]


def _plain(value: Field) -> float | list[float]:
    return float(value) if isinstance(value, int | float) else list(value[:])


def lens(data: ID) -> list[object]:
    """The few settings of a camera or a light that shape the picture."""
    names = ("type", "lens", "sensor_width", "shift_x", "shift_y", "ortho_scale", "energy")
    return [getattr(data, name, None) for name in names]


def file_of(image: Image) -> bytes:
    """The image's file, packed or on disk. It is empty if the file is gone."""
    if image.packed_file:
        return bytes(image.packed_file.data)
    try:
        return Path(bpy.path.abspath(image.filepath_raw, library=image.library)).read_bytes()
    except OSError:
        return b""


def of_nodes(tree: NodeTree) -> str:
    """A group's nodes, links and numbers, as far as all Blender versions agree on them."""
    feeding = {link.to_socket: link.from_node and link.from_node.bl_idname for link in tree.links}
    described = []
    for node in tree.nodes:
        found = [node.bl_idname, node.mute, *(getattr(node, name, None) for name in _OPTIONS)]
        found += sorted(str(feeding[socket]) for socket in node.inputs if socket in feeding)
        if node.type in _WITH_NUMBERS:
            free = (s for s in node.inputs if s.enabled and s not in feeding)
            values = [(s.type, getattr(s, "default_value", None)) for s in free]
            found += [_rounded(*pair) for pair in values if pair[0] in ("VALUE", "VECTOR", "RGBA")]
        if ramp := getattr(node, "color_ramp", None):
            found += [
                (f"{stop.position:.3g}", _rounded("RGBA", stop.color)) for stop in ramp.elements
            ]
        described.append(repr(found))
    return checksum(repr(sorted(described)).encode())


def _rounded(kind: str, value: Field) -> list[str]:
    """Colours are coarser, because a change of the working space rounds them."""
    if kind == "RGBA":
        return [f"{channel + 1e-4:.2f}" for channel in from_working(value[:3]).tolist()]
    return [f"{number:.5g}" for number in ([value] if kind == "VALUE" else value)]
