"""Tells what a user has done to a terrain's mesh from what its last build wrote."""

from collections.abc import Iterable, Mapping

from bpy.types import Mesh, MultiresModifier

from ...core.arrays import Array
from ...core.errors import ValueNoiseError
from ...core.terrain import Terrain
from .. import fingerprints, grid, parts, space, stored
from ..grid import COLOR, Samples
from ..guards import EditedError, is_pinned
from . import following

AttributeValues = dict[str, Array | None]
"""The values of each attribute that a build writes. None stands for one that it removes."""

_CHECKSUMS = {"position": "checksum", COLOR: "color_checksum"}
_FIRST_MASKS = ("height", "slope", "curvature", "flow", "wear", "sediment")
"""Format 1 kept no list of its masks. It had these, and the last three only with erosion."""


def masks(mesh: Mesh) -> list[str]:
    """The names of the masks that the last build or preview wrote."""
    kept = stored.properties(mesh)
    if kept.masks or not kept.format:
        return str(kept.masks).split()
    return list(_FIRST_MASKS[: 6 if kept.previewing or stored.built(mesh).erosion.amount else 3])


def _found(mesh: Mesh, name: str) -> str:
    return fingerprints.of_array(grid.read_field(mesh, name))


def _is_ours(mesh: Mesh, name: str) -> bool:
    found = _found(mesh, name)
    return bool(found and found == getattr(stored.properties(mesh), _CHECKSUMS[name]))


def _has_own_colors(mesh: Mesh) -> bool:
    return COLOR in mesh.attributes and not _is_ours(mesh, COLOR)


def write(mesh: Mesh, fields: Mapping[str, Array | None]) -> None:
    """Set attributes and remember them. Colours that the user has painted stay."""
    kept, fields = stored.properties(mesh), dict(fields)
    if "position" in fields:  # new land, so the masks that it lacks must go
        fields = dict.fromkeys(masks(mesh)) | fields
    names = dict.fromkeys([*masks(mesh), *(name for name in fields if name not in _CHECKSUMS)])
    kept.masks = " ".join(name for name in names if fields.get(name, True) is not None)
    painted = _has_own_colors(mesh)
    if painted:
        fields.pop(COLOR, None)
    if COLOR in fields and fingerprints.of_array(fields[COLOR]) == _found(mesh, COLOR):
        del fields[COLOR]  # or Blender would evaluate the terrain again for nothing
    if fields:
        grid.write_fields(mesh, fields)
    if "position" in fields:
        space.reset(mesh)
        parts.say(mesh, "drift", "")
    for name in fields.keys() & _CHECKSUMS:
        setattr(kept, _CHECKSUMS[name], fingerprints.of_array(fields[name]))
    notice = f"The attribute {COLOR} was painted, so Solid view keeps it; delete it for a new one"
    parts.say(mesh, "colors", notice if painted else "")


def discard(mesh: Mesh, samples: Samples) -> None:
    """Give up the edits that stand in the way of a build."""
    for obj in parts.users(mesh)[:1]:
        obj.shape_key_clear()
    if not grid.is_intact(mesh, samples):
        grid.make_grid(mesh, samples)


def has_multires(mesh: Mesh) -> bool:
    """Whether a Multires modifier holds detail above the grid."""
    modifiers = (modifier for obj in parts.users(mesh) for modifier in obj.modifiers)
    return any(isinstance(each, MultiresModifier) and each.total_levels for each in modifiers)


def is_edited(mesh: Mesh, before: Terrain) -> bool:
    """Whether the vertices differ from those that were last written."""
    if mesh.shape_keys or not grid.has_grid(mesh, before.samples):
        return True
    return not _is_ours(mesh, "position")


def has_additions(mesh: Mesh, samples: Samples, own: Iterable[str]) -> bool:
    """Whether a grid has weights, hooks, UVs or attributes besides its colours and `own`."""
    names = {attribute.name for attribute in mesh.attributes if not attribute.name.startswith(".")}
    others = names - {"position", COLOR, "UVMap", *own} or ".uv_seam" in mesh.attributes
    weights = any(obj.vertex_groups or is_pinned(obj) for obj in parts.users(mesh))
    changed = mesh.shape_keys or has_multires(mesh) or grid.has_own_uvs(mesh, samples)
    return bool(others or weights or changed)


def check_unedited(mesh: Mesh, before: Terrain, terrain: Terrain) -> None:
    """Refuse a rebuild that would lose the user's work."""
    if is_edited(mesh, before):
        raise EditedError(f"{mesh.name} was sculpted or edited; a rebuild would discard that")
    if terrain.samples != before.samples and (
        _has_own_colors(mesh) or has_additions(mesh, before.samples, masks(mesh))
    ):
        raise EditedError(
            f"{mesh.name} has weights, paint or hooks; a new resolution would discard them"
        )


def check_attributes(mesh: Mesh, fields: AttributeValues) -> None:
    """Refuse to write over the user's own attribute, or to leave one to be read as a mask."""
    for name in sorted({*fields, *_FIRST_MASKS} - {*masks(mesh), *_CHECKSUMS}):
        if name in mesh.attributes:
            raise EditedError(
                f"{mesh.name} has its own attribute {name!r}, which a rebuild would take for "
                "a mask; rename it"
            )


def check_groups(mesh: Mesh, fields: AttributeValues) -> None:
    """Refuse a build that needs a new attribute under the name of a vertex group."""
    for group in (group for obj in parts.users(mesh) for group in obj.vertex_groups):
        if fields.get(group.name) is not None and group.name not in mesh.attributes:
            raise ValueNoiseError(
                f"the vertex group {group.name!r} has a name that {mesh.name} needs for an "
                "attribute; rename it"
            )


def check_mode(mesh: Mesh) -> None:
    """Refuse a mesh whose data, or whose parts' data, is held by an editor."""
    for user in parts.users(mesh):
        for obj in (user, *following.objects(user)):
            if obj.mode == "EDIT" or obj.use_dynamic_topology_sculpting:
                raise ValueNoiseError(
                    f"{obj.name} is being edited; switch to Object Mode and rebuild"
                )
