"""Reads the ground that plants stand on from a terrain's meshes, as they now are."""

import bpy
import numpy as np
from bpy.types import Mesh, Object

from ...core.arrays import Array
from ...core.scenery.ground import Ground
from ...core.scenery.sprouting import DENSITY
from ...core.surveys.repair import filled
from ...core.terrain import Terrain
from ...core.terrain.cover.inputs import painted
from ...core.terrain.cover.masks import measure, spacings
from ...core.terrain.cover.surface import bordered_heights
from ...core.terrain.rings.close_up import GRID_PLACE
from ...core.terrain.rings.loops import loop_numbers
from ...core.terrain.rings.patch import POSITION
from ...core.terrain.sources.overhead import Frame
from ...core.terrain.stages import window_of
from .. import fingerprints, grid, parts, space
from ..guards import local_matrix, mesh_of, present
from ..nodes.land import PAINT
from ..terrain import edits, joining, overhead, patches
from ..terrain.close_up import CLOSE_UP, boxes_of
from ..terrain.painting import FOREST_DENSITY
from ..terrain.part import Site
from ..terrain.surroundings import SURROUNDINGS

_brush_digests: dict[tuple[int, bool], str] = {}
"""Of each terrain's painted density. Python reads weights one by one, too slowly for every look."""


def reads(site: Site) -> list[str]:
    """The terrain's attributes that the ground has, for a `Part` that stands on it."""
    return [POSITION, PAINT, *edits.masks(site.mesh)]


def inputs(site: Site) -> object:
    """All else that the ground is read from, for the same."""
    if (
        key := (site.obj.session_uid, FOREST_DENSITY in site.obj.vertex_groups)
    ) not in _brush_digests:
        _brush_digests[key] = fingerprints.of_array(_brush(site.obj, site.mesh))
    shown, far = _reshaped(site), SURROUNDINGS.of(site.obj)
    shapes = [shown, far and mesh_of(far)]
    return (
        [mesh and fingerprints.of_array(grid.read_positions(mesh)) for mesh in shapes],
        parts.source(site.obj, CLOSE_UP.key) if _close_up(site) else "",
        far and local_matrix(far).round(3).tolist(),
        _brush_digests[key],
    )


def forget_brushes() -> None:
    """A terrain's weights may have changed."""
    _brush_digests.clear()


def ground_of(site: Site, alone: bool = False) -> Ground:
    """The ground, in the built space. With `alone`, it has no close-up and no surroundings."""
    terrain, back = site.terrain, space.of(site.mesh).inverted_safe()
    shown = _reshaped(site)
    mesh = shown or site.mesh
    fields = _fields(site, mesh, _brush(site.obj, mesh))
    if not grid.has_grid(mesh, terrain.samples):
        fields = _from_above(site.terrain, mesh, fields)
    heights = np.nan_to_num(fields[POSITION][2]).reshape(terrain.samples[::-1])
    bordered, steps = bordered_heights(heights, False), spacings(terrain.size, window_of(terrain))
    if shown or edits.is_edited(site.mesh, terrain) or "slope" not in fields:
        fields["slope"] = measure(bordered, steps, terrain.height)["slope"].ravel()
    if alone:
        return Ground(terrain.samples, terrain.extent, fields)
    near, far = None if shown else _close_up(site), SURROUNDINGS.of(site.obj)
    around = None
    if (
        far
        and loop_numbers(terrain.samples, terrain.extent, len(mesh_of(far).vertices)) is not None
    ):
        around = _fields(site, mesh_of(far))
        around[POSITION] = space.moved(
            grid.read_positions(mesh_of(far)).T, back @ far.matrix_parent_inverse @ far.matrix_basis
        )
    finer = _fields(site, mesh_of(near)) if near else None
    boxes = boxes_of(near) if near else ()
    return Ground(terrain.samples, terrain.extent, fields, finer, boxes, around)


def _close_up(site: Site) -> Object | None:
    """The close-up, if it renders."""
    found, modifier = CLOSE_UP.of(site.obj), joining.find(site.obj)
    shows = found and modifier and modifier.show_render and GRID_PLACE in mesh_of(found).attributes
    return found if shows else None


def _reshaped(site: Site) -> Mesh | None:
    """The terrain as it last showed, if that is not the grid of its own mesh.

    Blender can't be asked to evaluate from within its handlers. It calls them again when it has.
    """
    obj, depsgraph = site.obj, present(bpy.context.view_layer).depsgraph
    shown = mesh_of(obj.evaluated_get(depsgraph)) if depsgraph else site.mesh
    if patches.obstacle(site) or patches.reshaping(obj):
        return shown
    # The close-up only joins a terrain that the user's own nodes have left in place.
    has_nodes = any(m.type == "NODES" and not joining.is_ours(m) for m in obj.modifiers)
    if not has_nodes or GRID_PLACE in shown.attributes:
        return None
    same = np.array_equal(grid.read_positions(shown), grid.read_positions(site.mesh))
    return None if same else shown


def _fields(site: Site, mesh: Mesh, brush: Array | None = None) -> dict[str, Array]:
    """A mesh's positions in the built space, its masks and its paint."""
    back = space.of(site.mesh).inverted_safe()
    found = {name: grid.read_field(mesh, name) for name in (*edits.masks(site.mesh), PAINT)}
    if (paint := found.pop(PAINT)) is not None and paint.shape[1:] >= (3,):
        found |= painted(*paint.T[:3])
    if places := mesh.attributes.get(GRID_PLACE):
        found[GRID_PLACE] = grid.read_attribute(places)
    masks = {n: v for n, v in (found | {DENSITY: brush}).items() if v is not None and v.ndim == 1}
    return masks | {POSITION: space.moved(grid.read_positions(mesh).T, back)}


def _from_above(terrain: Terrain, shown: Mesh, own: dict[str, Array]) -> dict[str, Array]:
    """Those of any mesh, on the terrain's grid. Nothing grows where the mesh is missing."""
    sheet = overhead.PlacedMesh(shown, own.pop(POSITION).T)
    east, north = np.divide(terrain.extent, 2).tolist()
    view = sheet.view(Frame(-east, -north, east, north), terrain.resolution)
    fields = {name: view.of(values).ravel() for name, values in own.items() if name != GRID_PLACE}
    missing = np.isnan(view.heights).ravel().astype(np.float32)
    fields["paved"] = np.nan_to_num(fields.get("paved", 0)) + missing
    return fields | {
        POSITION: grid.positions(filled(view.heights), terrain.extent).reshape(-1, 3).T
    }


def _brush(obj: Object, mesh: Mesh) -> Array | None:
    """The painted density of the forest at each vertex, from -1 to 1."""
    if not (group := obj.vertex_groups.get(FOREST_DENSITY)):
        return None
    return overhead.PlacedMesh.of(mesh).weights(present(group).index) * 2 - 1
