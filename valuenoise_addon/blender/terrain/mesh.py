"""Terrains as meshes."""

import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import bpy
import numpy as np
from bpy.types import Collection, Mesh, Object

from ...core.arrays import Array
from ...core.settings import leaves
from ...core.settings.kinds import Number
from ...core.steps import Steps, finish, part
from ...core.terrain import Land, Terrain
from ...core.terrain.cover.surface import color_map
from ...core.terrain.description import check_mesh_size
from ...core.terrain.stages import pipeline_of, window_of
from ...core.terrain.staleness import refreshed, stale
from ...core.terrain.window import Window
from .. import colors, grid, guards, stored
from ..grid import COLOR, Samples
from . import edits, following, guides, transforms
from . import material as material  # these declare the parts that every terrain has
from . import water as water
from .edits import AttributeValues

MeshCommit = Callable[[Mesh], Steps[None]]
"""Changes the mesh at once, and gives the steps in which its parts follow."""


@dataclass(frozen=True, eq=False)
class Build:
    """A terrain that is ready to be written to a mesh."""

    terrain: Terrain
    land: Land
    fields: AttributeValues
    is_preview: bool = False


def build(terrain: Terrain) -> Steps[Build]:
    """All the slow work. It touches no Blender data."""
    check_mesh_size(terrain)
    land = yield from part(pipeline_of(terrain).build(window_of(terrain)), 0, 0.95)
    yield 0.95
    rgba = solid_colors(terrain, land.masks)
    yield 1
    return Build(terrain, land, as_fields(terrain, land.heights, land.masks, rgba))


def add_terrain(terrain: Terrain, collection: Collection, name: str = "Terrain") -> Object:
    """Build a terrain as a new object in a collection."""
    guards.check_editable(collection)
    return add_built(finish(build(terrain)), collection, name)


def add_built(built: Build, collection: Collection, name: str) -> Object:
    """Make a finished build a new object in a collection."""
    mesh = bpy.data.meshes.new(name)
    obj = bpy.data.objects.new(name, mesh)
    collection.objects.link(obj)
    finish(write(mesh, built))
    return obj


def replace_land(mesh: Mesh, terrain: Terrain) -> None:
    """Give a terrain other settings and discard its edits; or refuse, and change nothing."""
    guards.check_editable(mesh)
    finish(finish(_discarding(terrain))(mesh))


def write(mesh: Mesh, built: Build) -> Steps[None]:
    """Put a build on a mesh now, whatever was there. Gives the steps in which its parts follow."""
    if not grid.has_grid(mesh, built.terrain.samples):
        grid.make_grid(mesh, built.terrain.samples)
    edits.write(mesh, built.fields)
    stored.properties(mesh).previewing = built.is_preview
    stored.record(mesh, built.terrain)
    return following.follow(mesh, built.terrain, built.land)


def prepare(mesh: Mesh) -> tuple[Terrain, Terrain]:
    """Check that the mesh may change, and give the settings that are wanted and those it has."""
    guards.check_editable(mesh)
    edits.check_mode(mesh)
    terrain = stored.wanted(Terrain, mesh)
    check_mesh_size(terrain)
    return terrain, stored.built(mesh)


def resize(mesh: Mesh, size: float) -> None:
    """Set Size, and scale every other length and the guides in proportion. It doesn't rebuild."""
    kept = stored.properties(mesh)
    factor = size / kept.size if kept.size > 0 else 1
    with stored.quietly():
        for path, item in leaves(Terrain):
            if isinstance(item.kind, Number) and item.kind.length:
                owner = functools.reduce(getattr, path, kept)
                setattr(owner, item.name, getattr(owner, item.name) * factor)
        kept.size = size
    guides.resize(mesh, factor)


def rebuild(mesh: Mesh, discard_edits: bool) -> Steps[MeshCommit]:
    """Check the mesh's settings now, and give steps that end in a function to update it."""
    terrain, before = prepare(mesh)
    guides.check(mesh, terrain)
    if discard_edits:
        return _discarding(terrain)
    if keeps_land(mesh, terrain, before):
        return _recolored(terrain, before, read_masks(mesh, edits.masks(mesh), before.samples))
    edits.check_unedited(mesh, before, terrain)
    return _rebuilt(terrain, before)


def _rebuilt(terrain: Terrain, before: Terrain) -> Steps[MeshCommit]:
    built = yield from build(terrain)

    def commit(mesh: Mesh) -> Steps[None]:
        if not bpy.app.background:  # the user was free to work while the steps ran
            edits.check_mode(mesh)
            edits.check_unedited(mesh, before, terrain)
        edits.check_attributes(mesh, built.fields)
        edits.check_groups(mesh, built.fields)
        return write(mesh, built)

    return commit


def _discarding(terrain: Terrain) -> Steps[MeshCommit]:
    built = yield from build(terrain)

    def commit(mesh: Mesh) -> Steps[None]:
        edits.check_mode(mesh)
        edits.check_groups(mesh, built.fields)
        transforms.take_back(mesh)
        edits.discard(mesh, terrain.samples)
        return write(mesh, built)

    return commit


def keeps_land(mesh: Mesh, terrain: Terrain, before: Terrain) -> bool:
    """Whether a change leaves the heights and the water, which is quick, and safe on a sculpt."""
    if terrain == before or stored.properties(mesh).previewing:
        return False
    return not {"heights", "water"} & stale(before, terrain)


def _recolored(terrain: Terrain, before: Terrain, masks: dict[str, Array]) -> Steps[MeshCommit]:
    yield 0
    fields: AttributeValues = {}
    if {"height", "slope", "curvature"} <= set(masks):
        names = stale(before, terrain)
        masks = refreshed(terrain, masks, names) if names else masks
        fields = {name: masks.get(name) for name in names} | {COLOR: solid_colors(terrain, masks)}

    def commit(mesh: Mesh) -> Steps[None]:
        edits.check_mode(mesh)
        edits.check_attributes(mesh, fields)
        edits.check_groups(mesh, fields)
        if grid.has_grid(mesh, terrain.samples):
            edits.write(mesh, fields)
        stored.record(mesh, terrain)
        return following.follow(mesh, terrain)

    return commit


def as_fields(
    terrain: Terrain, heights: Array, masks: Mapping[str, Array], rgba: Array | None
) -> AttributeValues:
    """All that is written to a mesh."""
    return {"position": grid.positions(heights, terrain.extent), **masks, COLOR: rgba}


def solid_colors(terrain: Terrain, masks: Mapping[str, Array]) -> Array | None:
    """The colours for Solid view, if the terrain has any."""
    if not terrain.surface.vertex_colors:
        return None
    rows, columns = masks["height"].shape
    rgba = np.ones((rows, columns, 4), np.float32)
    window = Window.whole(max(rows, columns), terrain.aspect)
    rgba[..., :3] = colors.to_working(color_map(terrain, masks, window))
    return rgba


def read_masks(mesh: Mesh, names: Iterable[str], samples: Samples) -> dict[str, Array]:
    """Those of the named masks that the mesh has, if it is still this grid."""
    found = {name: grid.read_field(mesh, name) for name in names if grid.has_grid(mesh, samples)}
    return {
        name: mask.reshape(samples[::-1])
        for name, mask in found.items()
        if mask is not None and mask.ndim == 1
    }
