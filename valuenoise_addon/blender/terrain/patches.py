"""Meshes that continue a terrain, with its attributes: the close-up and the surroundings."""

from collections.abc import Iterable

import numpy as np
from bpy.types import Mesh, Modifier, NodesModifier, Object
from mathutils import Matrix

from ...core.errors import ValueNoiseError
from ...core.terrain.rings.patch import POSITION, UV, Patch, Planes
from .. import grid, space
from ..grid import COLOR
from ..guards import present
from ..nodes.groups import group_key
from . import edits
from .part import Part, Site

_SHAPELESS = {"NODES", "COLLISION", "PARTICLE_SYSTEM", "DATA_TRANSFER", "WEIGHTED_NORMAL"}
"""Modifiers that, as a rule, leave the terrain's faces where they are."""


class PatchPart(Part[Object]):
    """Land in the terrain's material, which reads places in the space of the terrain's mesh."""

    on_request = True

    def reads(self, site: Site) -> list[str]:
        """The vertices' attributes, but for the colours, which follow by quicker means."""
        kinds = ("FLOAT", "FLOAT_VECTOR", "FLOAT_COLOR", "BYTE_COLOR")
        on_vertices = (each for each in site.mesh.attributes if each.domain == "POINT")
        found = (each.name for each in on_vertices if each.data_type in kinds)
        return sorted(name for name in found if name[0] != "." and name not in (UV, COLOR))

    def place(self, site: Site, data: Object) -> Matrix:
        return space.of(site.mesh).inverted_safe()


def obstacle(site: Site) -> str:
    """Why no patch can join the terrain, or ""."""
    name = site.obj.name
    if site.mesh.shape_keys or edits.has_multires(site.mesh):
        return f"{name} has shape keys or Multires; apply or remove them"
    if not grid.has_grid(site.mesh, site.terrain.samples):
        return f"vertices were added to or removed from {name}; Erode Mesh makes it a grid again"
    return ""


def reshaping(obj: Object) -> Modifier | None:
    """The first of the user's modifiers that gives the terrain another shape than its mesh has."""
    for modifier in obj.modifiers:
        displaces = (
            isinstance(modifier, NodesModifier) and group_key(modifier.node_group) == "displace"
        )
        shapeless = modifier.type in _SHAPELESS or modifier.type.startswith(
            ("VERTEX_WEIGHT", "UV_")
        )
        if modifier.show_render and (displaces or not shapeless):
            return modifier
    return None


def planes(site: Site, names: Iterable[str]) -> Planes:
    """Attributes of the terrain's vertices as they now are, with positions in the built space."""
    mesh, (columns, rows) = site.mesh, site.terrain.samples
    if reason := obstacle(site):
        raise ValueNoiseError(reason)
    if not grid.is_intact(mesh, (columns, rows)):
        raise ValueNoiseError(f"the vertices of {site.obj.name} were reordered; Erode it first")
    found = {POSITION: present(site.positions())}
    if not np.isfinite(found[POSITION]).all():
        raise ValueNoiseError(f"{site.obj.name} has a vertex at NaN or at infinity")
    for name in (name for name in names if name != POSITION):
        values = present(grid.read_attribute(mesh.attributes[name]))
        found[name] = np.moveaxis(values.reshape(rows, columns, -1), 2, 0)
    return found


def fill(mesh: Mesh, patch: Patch | None, site: Site | None = None) -> None:
    """Replace a mesh's geometry with a patch, or with none. `site` puts it in that mesh's space."""
    mesh.clear_geometry()
    if patch is None:
        return
    (corners, starts), fields = patch.corners(), dict(patch.fields)
    if site:
        fields[POSITION] = space.moved(fields[POSITION], space.of(site.mesh))
    grid.make_faces(mesh, fields[POSITION].shape[1], corners, starts)
    mesh.update(calc_edges=True)
    if UV in fields:
        grid.add_uvs(mesh, np.ascontiguousarray(fields.pop(UV).T).take(corners, axis=0))
    # The first colours to be written are those that Solid view shows.
    names = sorted(fields, key=lambda name: name != COLOR)
    grid.write_fields(mesh, {name: fields[name].T for name in names})
    for name in (".select_vert", ".select_edge", ".select_poly"):
        if selection := mesh.attributes.get(name):
            mesh.attributes.remove(selection)


def uv_planes(site: Site) -> Planes:
    """The grid's own UVs."""
    lines = (np.linspace(0, 1, count, dtype=np.float32) for count in site.terrain.samples)
    return {UV: np.stack(np.meshgrid(*lines))}
