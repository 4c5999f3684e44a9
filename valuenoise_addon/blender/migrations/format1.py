"""Format 1 kept no references to its parts, had other materials, and gave exporters no stand-in."""

import contextlib
import json
from typing import cast

import numpy as np
from bpy.types import Material, Mesh, Object

from ...core.arrays import Field
from ...core.errors import ValueNoiseError
from ...core.noise.lattice import fold_seed
from ...core.raster import resample
from ...core.terrain import Terrain
from ...core.terrain.stages import has_inland_water
from .. import grid, packed, parts, shading, space, stored
from ..guards import is_editable, mesh_of
from ..nodes.land import land_inputs
from ..terrain import edits, following, material, painting
from ..terrain.part import Site
from ..terrain.water import WaterPart, water_material
from ..textures import maps
from ..textures.material import set_averages

_WATER = "valuenoise_water"
_WATER_SIDE = 257
_STAND_IN_COLORS = {"land": "Color", "ripples": ""}
"""The groups of its land and its water, and the attribute that each one's stand-in shows."""


class FirstLandMaterial(material.LandMaterial):
    group_key = "land"

    def fits(self, obj: Object, data: Material) -> bool:
        return bool(shading.group_node(data, self.group_key))

    def inputs(self, site: Site) -> dict[str, Field]:
        terrain = site.terrain
        former = {"Seed": fold_seed(terrain.noise.seed), "Seamless": float(terrain.seamless)}
        return land_inputs(terrain) | former

    def update(self, site: Site, data: Material) -> None:
        """The old one stays in the file, since format 1 never noted whether it was rewired."""
        new = material.new_material()
        for slot in material.slots(site.mesh):
            if slot.material == data:
                slot.material = new
        parts.release(site.mesh, self.key)
        parts.keep(site.mesh, self.key, new)
        if is_editable(data):
            data.use_fake_user = True
        painting.recolor(site.mesh, site.terrain)


class FirstWater(WaterPart):
    def fits(self, obj: Object, data: Object) -> bool:
        return any(slot and slot.get(_WATER) is not None for slot in mesh_of(data).materials)

    def remark(self, site: Site, data: Object) -> str:
        if has_inland_water(site.terrain):
            return f"{data.name} has a material from an earlier release, which shows no rapids"
        return super().remark(site, data)

    def update(self, site: Site, data: Object) -> None:
        for slot in data.material_slots:
            if slot.material and slot.material.get(_WATER) is not None:
                slot.material.use_fake_user, slot.material = True, water_material()
        parts.keep(site.obj, self.key, data, "format 1")


LAND_MATERIAL = following.declare_earlier(FirstLandMaterial())
following.declare_earlier(FirstWater())


def add_stand_in(found: Material) -> None:
    """Give one of its materials what exporters need. It renders as it did."""
    if shading.had_stand_in(found):
        return
    for key, attribute in _STAND_IN_COLORS.items():
        if shading.group_node(found, key):
            shading.add_stand_in(found, attribute)
    if stored.state(found):
        shading.add_stand_in(found)
        display = cast(Field, found.diffuse_color)[:], found.roughness  # may be the user's
        with contextlib.suppress(ValueNoiseError):  # its settings may be a later release's
            set_averages(found, stored.built(found), None)
        found.diffuse_color, found.roughness = display


def adopt_maps(found: Material) -> None:
    """Record which images are the maps of a material in the Images form."""
    for role, node in () if parts.records(found) else maps.textures(found).items():
        shown = node.image
        if shown and packed.is_ours(shown) and not stored.state(shown) and is_editable(shown):
            packed.name_file(shown)
            parts.keep(found, role, shown, edited=packed.is_painted(shown))


def adopt_terrain(mesh: Mesh) -> None:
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
            parts.keep(obj, "water", water, "format 1", edited=edited, added_to=_has_extras(water))


def _likeness(found: Material, terrain: Terrain) -> int:
    """How many of this terrain's colours and numbers the material was last given."""
    node = shading.group_node(found, "land")
    given = json.loads(node.get("valuenoise_inputs", "{}")) if node else {}
    own = {name.replace("_", " ").title(): value for name, value in vars(terrain.surface).items()}
    own |= {"Size": terrain.size, "Seed": terrain.noise.seed}
    return sum(np.array_equal(given.get(name, ()), value) for name, value in own.items())


def _seniority(water: Object) -> tuple[bool, bool, int]:
    """A copy was most likely moved or renamed, and its mesh has a longer name."""
    return not _has_extras(water), water.name.startswith("Water"), -len(mesh_of(water).name)


def _has_extras(water: Object) -> bool:
    painted = any(slot.material and not slot.material.get(_WATER) for slot in water.material_slots)
    added = water.modifiers or water.constraints or water.animation_data or water.children
    return bool(painted or not space.is_at_home(water) or added)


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
