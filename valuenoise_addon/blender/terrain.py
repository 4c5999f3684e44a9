"""Terrains as meshes."""

import zlib
from collections.abc import Callable
from typing import Any

import bpy
import numpy as np

from ..core.arrays import Array
from ..core.errors import ValueNoiseError, refusal
from ..core.steps import Steps, finish
from ..core.terrain import Land, Terrain, world
from ..core.terrain.land import MASKS
from ..core.terrain.raster import resample
from ..core.terrain.surface import color_map
from ..core.terrain.terrain import LARGEST_MESH
from . import grid, stored, terrain_surface
from .terrain_surface import COLOR

Fields = dict[str, Array | None]
"""The values of each attribute that a build writes. None stands for one that it removes."""


def check_size(terrain: Terrain) -> None:
    """Refuse a terrain that is too large to be a mesh."""
    if terrain.resolution > LARGEST_MESH:
        reason = f"a mesh can have at most {LARGEST_MESH}; use Export for larger heightmaps"
        raise refusal("resolution", terrain.resolution, reason)


def add_terrain(terrain: Terrain, collection: Any, name: str = "Terrain") -> Any:
    """Build a terrain as a new object in a collection."""
    check_size(terrain)
    stored.check_editable(collection)
    fields = finish(_fields(terrain))
    mesh = bpy.data.meshes.new(name)
    obj = bpy.data.objects.new(name, mesh)
    collection.objects.link(obj)
    terrain_surface.add_material(mesh)
    grid.make_grid(mesh, terrain.resolution)
    _commit(mesh, terrain, fields)
    return obj


def rebuild(mesh: Any, discard_edits: bool) -> Steps[Callable[[Any], None]]:
    """Check the mesh's settings now, and give steps that end in a function to update it."""
    terrain, before = stored.wanted(Terrain, mesh), stored.built(mesh)
    check_size(terrain)
    _check_mode(mesh)
    if _only_recolors(mesh, terrain, before) and not discard_edits:
        return _recolored(terrain, read_masks(mesh, MASKS, before.resolution))
    if not discard_edits:
        _check_unedited(mesh, before, terrain)

    def steps() -> Steps[Callable[[Any], None]]:
        fields = yield from _fields(terrain)

        def commit(mesh: Any) -> None:
            _check_mode(mesh)  # the user was free to work while the steps ran
            if discard_edits:
                for obj in _users(mesh)[:1]:
                    obj.shape_key_clear()
            elif not bpy.app.background:
                _check_unedited(mesh, before, terrain)
            side = terrain.resolution
            if not (grid.is_intact if discard_edits else grid.has_grid)(mesh, side):
                grid.make_grid(mesh, side)
            _commit(mesh, terrain, fields)

        return commit

    return steps()


def _only_recolors(mesh: Any, terrain: Terrain, before: Terrain) -> bool:
    same_land = terrain.replace(surface=before.surface) == before
    return same_land and terrain != before and not mesh.valuenoise.previewing


def _recolored(terrain: Terrain, masks: dict[str, Array]) -> Steps[Callable[[Any], None]]:
    """A change of colours alone, which is safe on a sculpted terrain too."""
    yield 0
    fields = (
        {COLOR: _colors(terrain, masks)} if {"height", "slope", "curvature"} <= set(masks) else {}
    )

    def commit(mesh: Any) -> None:
        if grid.has_grid(mesh, terrain.resolution):
            _write(mesh, fields)
        stored.record(mesh, terrain)
        terrain_surface.follow(mesh, terrain)

    return commit


def _fields(terrain: Terrain) -> Steps[Fields]:
    land = yield from world.build(terrain)
    return _as_fields(terrain, land, _colors(terrain, dict(land.masks)))


def _as_fields(terrain: Terrain, land: Land, colors: Array | None) -> Fields:
    masks = {name: land.masks.get(name) for name in MASKS}
    return {"position": grid.positions(land.heights, terrain.size), **masks, COLOR: colors}


def _colors(terrain: Terrain, masks: dict[str, Array]) -> Array | None:
    if not terrain.surface.vertex_colors:
        return None
    rgba = np.ones((*masks["height"].shape, 4), np.float32)
    rgba[..., :3] = color_map(terrain, masks, world.Window.whole(len(rgba)))
    return rgba


def _commit(mesh: Any, terrain: Terrain, fields: Fields) -> None:
    _write(mesh, fields)
    mesh.valuenoise.previewing = False
    stored.record(mesh, terrain)
    terrain_surface.follow(mesh, terrain)


def _write(mesh: Any, fields: Fields) -> None:
    grid.write_fields(mesh, fields)
    if (vertices := fields.get("position")) is not None:
        mesh.valuenoise.checksum = _checksum(vertices)


def read_masks(mesh: Any, names: tuple[str, ...], side: int) -> dict[str, Array]:
    """Those of the named masks that the mesh has, if it is still a grid of this side."""
    found = {name: grid.read_field(mesh, name) for name in names if grid.has_grid(mesh, side)}
    return {
        name: mask.reshape(side, side)
        for name, mask in found.items()
        if mask is not None and mask.ndim == 1
    }


def show_preview(mesh: Any) -> bool:
    """Stretch a coarse build over the grid as it is, so that weights and paint stay in place.

    Tells whether the full build is slow enough to wait until the slider rests.
    """
    terrain, before = stored.wanted(Terrain, mesh), stored.built(mesh)
    if terrain.resolution != before.resolution or _only_recolors(mesh, terrain, before):
        return bool(terrain.resolution != before.resolution)
    _check_mode(mesh)
    _check_unedited(mesh, before, terrain)
    coarse, line = world.preview(terrain), np.linspace(0, 1, terrain.resolution)

    def stretched(field: Array) -> Array:
        return resample(field, line, line, wrap=False, cubic=False)

    land = Land(stretched(coarse.heights), {n: stretched(mask) for n, mask in coarse.masks.items()})
    colors = _colors(terrain, dict(coarse.masks))
    _write(mesh, _as_fields(terrain, land, None if colors is None else stretched(colors)))
    mesh.valuenoise.previewing = True
    terrain_surface.follow(mesh, terrain)
    return True


def snapshot(mesh: Any) -> Fields:
    """All that a preview overwrites."""
    return {name: grid.read_field(mesh, name) for name in ("position", *MASKS, COLOR)}


def end_preview(mesh: Any, fields: Fields | None) -> None:
    """Bring back the last full build, from a snapshot if there is one. The settings stay."""
    before = stored.built(mesh)
    if mesh.valuenoise.previewing and not mesh.is_editmode and not is_edited(mesh, before):
        _write(mesh, fields or finish(_fields(before)))
        mesh.valuenoise.previewing = False
    terrain_surface.follow(mesh, before)


def _checksum(vertices: Array) -> str:
    # Row sums show any change, at a fraction of the cost of hashing every byte.
    words = vertices.reshape(-1).view(np.uint32)
    whole = len(words) - len(words) % 1021
    table = words[:whole].reshape(-1, 1021)
    parts = (table.sum(axis=0, dtype=np.uint32), table.sum(axis=1, dtype=np.uint32), words[whole:])
    return f"{zlib.crc32(np.concatenate(parts).tobytes()):08x}"


def _users(mesh: Any) -> list[Any]:
    return [obj for obj in bpy.data.objects if obj.data == mesh]


def has_multires(mesh: Any) -> bool:
    """Whether a Multires modifier holds detail above the grid."""
    modifiers = (modifier for obj in _users(mesh) for modifier in obj.modifiers)
    return any(modifier.type == "MULTIRES" and modifier.total_levels for modifier in modifiers)


def is_edited(mesh: Any, before: Terrain) -> bool:
    """Whether the vertices differ from those that were last written."""
    if mesh.shape_keys or not grid.has_grid(mesh, before.resolution):
        return True
    return bool(_checksum(grid.read_positions(mesh)) != mesh.valuenoise.checksum)


def _has_paint(mesh: Any) -> bool:
    """Whether the user has put anything on the vertices or faces that a new grid would lose."""
    ours = {"position", COLOR, "UVMap", *MASKS}
    names = {attribute.name for attribute in mesh.attributes if not attribute.name.startswith(".")}
    return (
        bool(names - ours) or any(obj.vertex_groups for obj in _users(mesh)) or has_multires(mesh)
    )


def _check_unedited(mesh: Any, before: Terrain, terrain: Terrain) -> None:
    if is_edited(mesh, before):
        raise stored.EditedError(
            f"{mesh.name} was sculpted or edited; a rebuild would discard that"
        )
    if terrain.resolution != before.resolution and _has_paint(mesh):
        raise stored.EditedError(
            f"{mesh.name} has weights or paint; a new resolution would discard them"
        )


def _check_mode(mesh: Any) -> None:
    if any(obj.mode == "EDIT" or obj.use_dynamic_topology_sculpting for obj in _users(mesh)):
        raise ValueNoiseError(f"{mesh.name} is being edited; switch to Object Mode and rebuild")
