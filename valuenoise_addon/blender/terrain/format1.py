"""Adopts the parts of a format-1 terrain, which kept no references to them."""

import json

import numpy as np
from bpy.types import Material, Mesh, Object

from ...core.raster import resample
from ...core.terrain import Terrain
from .. import grid, parts, shading, stored
from ..guards import is_editable, mesh_of
from . import applied, edits

_WATER = "valuenoise_water"
_WATER_SIDE = 257


def adopt(mesh: Mesh) -> None:
    """Record which data is a terrain's material and water. Nothing else changes."""
    if parts.record(mesh, "material") or stored.properties(mesh).format != 1:
        return
    terrain, users = stored.built(mesh), list(filter(is_editable, parts.users(mesh)))
    slots = (slot.material for obj in users for slot in obj.material_slots)
    materials = [m for m in (*slots, *mesh.materials) if m and shading.group_node(m, "land")]
    if materials:  # a joined terrain has brought its own
        parts.keep(mesh, "material", max(materials, key=lambda m: _likeness(m, terrain)))
    else:
        parts.lose(mesh, "material")
    for obj in users:
        meshes = (child for child in obj.children if child.type == "MESH")
        waters = [child for child in meshes if mesh_of(child).get(_WATER) is not None]
        if waters:  # the others are the user's copies
            water = max(waters, key=lambda w: (_is_as_made(w, mesh, terrain), *_seniority(w)))
            edited = not _is_as_made(water, mesh, terrain)
            parts.keep(obj, "water", water, "format 1", edited=edited, trimmed=_is_trimmed(water))


def _likeness(material: Material, terrain: Terrain) -> int:
    """How many of this terrain's colours and numbers the material was last given."""
    node = shading.group_node(material, "land")
    given = json.loads(node.get("valuenoise_inputs", "{}")) if node else {}
    own = {name.replace("_", " ").title(): value for name, value in vars(terrain.surface).items()}
    own |= {"Size": terrain.size, "Seed": terrain.noise.seed}
    return sum(np.array_equal(given.get(name, ()), value) for name, value in own.items())


def _seniority(water: Object) -> tuple[bool, bool, int]:
    """A copy was most likely moved or renamed, and its mesh has a longer name."""
    return not _is_trimmed(water), water.name.startswith("Water"), -len(mesh_of(water).name)


def _is_trimmed(water: Object) -> bool:
    painted = any(slot.material and not slot.material.get(_WATER) for slot in water.material_slots)
    added = water.modifiers or water.constraints or water.animation_data or water.children
    return bool(painted or applied.is_moved(water) or added)


def _is_as_made(water: Object, land: Mesh, terrain: Terrain) -> bool:
    """Whether the water's mesh is what format 1 made of this terrain."""
    mesh, side = mesh_of(water), min(terrain.resolution, _WATER_SIDE)
    if not mesh.vertices:
        return not terrain.sea_level
    if not grid.is_intact(mesh, (side, side)) or edits.has_additions(mesh, (side, side), ()):
        return False
    level = np.full((side, side), terrain.sea_level * terrain.height)
    found, flat = grid.read_positions(mesh), grid.positions(level, terrain.extent)
    off = np.abs(found.reshape(flat.shape) - flat) > 1e-5 * terrain.size
    if off[..., :2].any() or off[1:-1, 1:-1].any():  # the rim went down to the bed
        return False
    return edits.is_edited(land, terrain) or _has_first_colors(mesh, land, terrain, side)


def _has_first_colors(mesh: Mesh, land: Mesh, terrain: Terrain, side: int) -> bool:
    heights = grid.read_positions(land)[:, 2].reshape(terrain.resolution, -1)
    line = np.linspace(0, 1, side)
    bed = resample(heights, line, line, wrap=False, cubic=False).reshape(-1, 1)
    light = np.exp(-22 * np.maximum(terrain.sea_level - bed / max(terrain.height, 1e-30), 0))
    tint = np.array([0.08, 0.22, 0.5]) * (1 - light) + 1.5 * light
    made, found = np.clip(terrain.surface.river_color * tint, 0, 1), grid.read_field(mesh, "Color")
    return found is not None and np.allclose(found[:, :3], made, atol=1e-3)
