"""What the search for a view needs to know of a terrain's forest."""

from collections.abc import Callable

import bpy
import numpy as np
from bpy.types import Object
from mathutils.bvhtree import BVHTree

from ...core.arrays import Array
from ...core.scenery.nearby import Plantation
from ...core.terrain.cover.biomes import biome_name
from ...core.terrain.metres import metres_per_unit
from ..guards import present
from ..terrain import cameras
from ..terrain.overhead import PlacedMesh
from ..terrain.part import Site
from .forest import keep_clear_of, planting_of
from .ground import ground_of

_SHAPED = ("MESH", "CURVE", "SURFACE", "FONT")


def plantation_of(site: Site) -> Plantation:
    """The ground with its paint, the biome, and the places that Keep Clear empties."""
    biome = biome_name(site.terrain.forest, site.terrain.surface)
    return Plantation(ground_of(site, alone=True), biome, _clearing(site))


def _clearing(site: Site) -> Callable[[Array, Array], Array] | None:
    """The test that the forest's modifier makes, whose answer Python can't ask for in a handler."""
    avoided = keep_clear_of(site.obj)
    shaped = [obj for obj in avoided.all_objects if obj.type in _SHAPED] if avoided else []
    corners = [np.empty((0, 3, 3)), *(_triangles(site, obj) for obj in shaped)]
    if not len(flat := np.concatenate(corners).reshape(-1, 3) * (1, 1, 0)):
        return None
    plan = BVHTree.FromPolygons(flat.tolist(), np.arange(len(flat)).reshape(-1, 3).tolist())
    clearance = planting_of(site.obj).clearance / metres_per_unit(site.terrain.size) + 1e-6

    def is_cleared(x: Array, y: Array) -> Array:
        places = np.column_stack([x, y, 0 * x]).tolist()
        return np.array([plan.find_nearest(at, clearance)[0] is not None for at in places], bool)

    return is_cleared


def _triangles(site: Site, obj: Object) -> Array:
    """An object's triangles in the built space. Each loose edge is a triangle with no width."""
    depsgraph = present(bpy.context.view_layer).depsgraph
    shown = obj.evaluated_get(depsgraph) if depsgraph else obj
    if not (mesh := shown.to_mesh()):
        return np.empty((0, 3, 3))
    points = PlacedMesh.of(mesh, site.to_world.inverted_safe() @ cameras.to_world(obj)).vertices
    loose = (edge for edge in mesh.edges if edge.is_loose)
    corners = [np.resize(np.array(each.vertices), 3) for each in (*mesh.loop_triangles, *loose)]
    shown.to_mesh_clear()
    return np.asarray(points[np.array(corners, int).reshape(-1, 3)])
