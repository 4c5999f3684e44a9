"""A coarse likeness of a terrain on its mesh, which is quick enough to follow a slider."""

import numpy as np
from bpy.types import Mesh

from ...core.arrays import Array
from ...core.raster import resample
from ...core.steps import finish
from ...core.terrain import Terrain
from ...core.terrain.build import PREVIEW_GRID
from ...core.terrain.stages import pipeline_of
from ...core.terrain.window import Window
from .. import grid, stored
from . import edits, following, guides
from .edits import AttributeValues
from .mesh import Build, as_fields, build, keeps_land, prepare, solid_colors


def coarse_build(terrain: Terrain) -> Build:
    """A coarse build, stretched over the full grid so that weights and paint stay in place."""
    window = Window.whole(min(terrain.resolution, PREVIEW_GRID + 1), terrain.aspect)
    coarse = finish(pipeline_of(terrain).preview().land(window))
    us, vs = (np.linspace(0, 1, count) for count in terrain.samples)

    def stretched(field: Array) -> Array:
        return resample(field, us, vs, wrap=False, cubic=False)

    masks = {name: stretched(mask) for name, mask in coarse.masks.items()}
    rgba = solid_colors(terrain, coarse.masks)
    rgba = None if rgba is None else stretched(rgba)
    fields = as_fields(terrain, stretched(coarse.heights), masks, rgba)
    return Build(terrain, coarse, fields, is_preview=True)


def show(mesh: Mesh) -> bool:
    """Preview the settings. Tells whether the full build is slow enough to wait until they rest."""
    terrain, before = prepare(mesh)
    guides.check(mesh, terrain)
    if terrain.samples != before.samples:
        return True
    if keeps_land(mesh, terrain, before):
        return False
    edits.check_unedited(mesh, before, terrain)
    coarse = coarse_build(terrain)
    edits.check_attributes(mesh, coarse.fields)
    edits.check_groups(mesh, coarse.fields)
    edits.write(mesh, coarse.fields)
    stored.properties(mesh).previewing = True
    finish(following.follow(mesh, terrain, coarse.land))
    return True


def snapshot(mesh: Mesh) -> AttributeValues:
    """All that a preview overwrites."""
    names = ("position", *edits.masks(mesh), grid.COLOR)
    return {name: grid.read_field(mesh, name) for name in names}


def end(mesh: Mesh, fields: AttributeValues | None) -> None:
    """Bring back the last full build, from a snapshot if there is one. The settings stay."""
    before, kept = stored.built(mesh), stored.properties(mesh)
    if kept.previewing and not mesh.is_editmode:
        if not edits.is_edited(mesh, before):  # or else the preview is the user's by now
            edits.write(mesh, fields or finish(build(before)).fields)
        kept.previewing = False
        finish(following.follow(mesh, before, quick=True))
