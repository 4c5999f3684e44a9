"""Meshes that carry a terrain on, in its own attributes and materials."""

import bpy
import numpy as np
from bpy.types import Mesh, Object
from mathutils import Matrix

from ...core.errors import ValueNoiseError
from ...core.terrain.rings.patch import POSITION, UV, Patch, Planes
from .. import grid, parts, space
from ..grid import COLOR
from ..guards import mesh_of, present
from . import edits
from .part import Part, Site


def obstacle(site: Site) -> str:
    """Why no patch can join the terrain, or ""."""
    name = site.obj.name
    if site.mesh.shape_keys or edits.has_multires(site.mesh):
        return f"{name} has shape keys or Multires; apply or remove them"
    if not grid.is_intact(site.mesh, site.terrain.samples):
        return f"vertices were added to or removed from {name}; Erode Mesh makes it a grid again"
    return ""


def planes(site: Site) -> Planes:
    """The terrain's vertices as they now are, with their masks, colours and paint."""
    mesh, (columns, rows) = site.mesh, site.terrain.samples
    if reason := obstacle(site):
        raise ValueNoiseError(reason)
    found = {}
    for name in carried(mesh):
        values = present(grid.read_attribute(mesh.attributes[name]))
        found[name] = np.moveaxis(values.reshape(rows, columns, -1), 2, 0)
    if not np.isfinite(found[POSITION]).all():
        raise ValueNoiseError(f"{site.obj.name} has a vertex at NaN or at infinity")
    lines = (np.linspace(0, 1, count, dtype=np.float32) for count in (columns, rows))
    return found | {UV: np.stack(np.meshgrid(*lines))}


def carried(mesh: Mesh) -> list[str]:
    """The attributes that a patch takes from its terrain."""
    kinds = ("FLOAT", "FLOAT_VECTOR", "FLOAT_COLOR", "BYTE_COLOR")
    on_vertices = (each for each in mesh.attributes if each.domain == "POINT")
    found = (each.name for each in on_vertices if each.data_type in kinds)
    return sorted(name for name in found if not name.startswith(".") and name != UV)


def child(parent: Object, name: str, data: Object | None) -> Object:
    """The object that was there or else a new one, with an empty mesh."""
    obj = data or parts.attach(bpy.data.objects.new(name, bpy.data.meshes.new(name)), parent)
    mesh_of(obj).clear_geometry()
    return obj


def share_materials(obj: Object, terrain: Object) -> None:
    """Give an object the material that the terrain shows."""
    first = [slot.material for slot in terrain.material_slots[:1]]
    if list(mesh_of(obj).materials) != first:
        mesh_of(obj).materials.clear()
        for material in first:
            mesh_of(obj).materials.append(material)


def fill(mesh: Mesh, patch: Patch) -> None:
    """Put a patch on an empty mesh."""
    (corners, starts), fields = patch.corners(), dict(patch.fields)
    grid.make_faces(mesh, fields[POSITION].shape[1], corners, starts)
    mesh.update(calc_edges=True)
    if UV in fields:
        grid.add_uvs(mesh, np.ascontiguousarray(fields.pop(UV).T).take(corners, axis=0))
    # The first colours to be written are those that Solid view shows.
    names = sorted(fields, key=lambda name: name != COLOR)
    grid.write_fields(mesh, {name: fields[name].T for name in names})


class PatchPart(Part[Object]):
    """Land in the terrain's material, which reads places in the space of the terrain's mesh."""

    on_request = True

    def reads(self, site: Site) -> list[str]:
        return carried(site.mesh)

    def place(self, site: Site, data: Object) -> Matrix:
        return space.of(site.mesh).inverted_safe()

    def adjust(self, site: Site, data: Object) -> None:
        shown = [slot.material for slot in site.obj.material_slots[:1]]
        if list(mesh_of(data).materials) != shown and parts.is_disposable(site.obj, self.key):
            share_materials(data, site.obj)
