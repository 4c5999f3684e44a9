"""Putting a material on an object."""

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ...core.errors import ValueNoiseError
from ...core.materials import Material
from ...core.materials.looks import LOOKS
from .. import grid, guards, stored
from . import fitting
from .material import is_as_added

_WITH_UVS = {"MESH", "CURVE", "SURFACE", "FONT"}
_WITH_MATERIALS = {*_WITH_UVS, "META", "CURVES", "POINTCLOUD", "VOLUME"}


def check_takes(obj: Object, settings: Material) -> None:
    """Refuse an object that can't show this material."""
    if obj.type not in _WITH_MATERIALS:
        raise ValueNoiseError("it can't hold a shader")
    guards.check_editable(obj)
    guards.check_editable(guards.present(obj.data))
    if settings.form == "images" and obj.type not in _WITH_UVS:
        raise ValueNoiseError("it has no UVs; use the Solid form")


def assign(obj: Object, material: bpy.types.Material) -> None:
    """Put the material in the active slot. The old one gets a fake user if it was edited."""
    former = obj.active_material
    obj.active_material = material
    if former and not former.users and not is_as_added(former):
        former.use_fake_user = True
    settings, mesh = stored.built(material), obj.data
    fitting.prepare(obj, settings)
    if settings.form == "images" and isinstance(mesh, Mesh) and mesh.loops and not mesh.uv_layers:
        _project_uvs(mesh, LOOKS[settings.look].tile)


def _project_uvs(mesh: Mesh, tile: float) -> None:
    """Map each face from its nearest side of a box, at the size that the Solid form has."""
    normals, counts = np.empty((len(mesh.polygons), 3), "f"), np.empty(len(mesh.polygons), "i")
    vertices = np.empty(len(mesh.loops), "i")
    mesh.polygons.foreach_get("normal", normals.ravel())
    mesh.polygons.foreach_get("loop_total", counts)
    mesh.loops.foreach_get("vertex_index", vertices)
    across = np.array([(1, 2), (0, 2), (0, 1)])[np.abs(normals).argmax(axis=1).repeat(counts)]
    grid.add_uvs(mesh, np.take_along_axis(grid.read_positions(mesh)[vertices], across, 1) / tile)
