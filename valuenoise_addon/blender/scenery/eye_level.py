"""Stands the artist's camera on a terrain."""

import math

import bmesh
import numpy as np
from bpy.types import Object
from mathutils import Matrix, Vector
from mathutils.bvhtree import BVHTree

from ...core.errors import refusal
from ...core.scenery.ground import HEIGHTS
from ...core.terrain.metres import metres_per_unit
from .. import grid
from ..guards import mesh_of
from ..terrain import cameras
from ..terrain.part import Site
from ..terrain.water import WATER
from . import ground


def stand_on_ground(obj: Object, camera: Object, eye_height: float) -> None:
    """Move a camera up or down, to so many real metres above the ground or the water under it."""
    if not eye_height:
        return
    site, matrix = Site.of(obj), cameras.to_world(camera)
    x, y, _ = (site.to_world.inverted_safe() @ matrix.translation)[:]
    under = ground.ground_of(site).at(np.array([x]), np.array([y]))
    if not under.holds[0]:
        raise refusal(
            "eye_height", eye_height, f"{camera.name} is not over the land; move it there"
        )
    z = max(float(under.read(HEIGHTS)[0]), _water_level(obj, x, y))
    eye = Vector((x, y, z + eye_height / metres_per_unit(site.terrain.size)))
    shift = Matrix.Translation((site.to_world @ eye - matrix.translation)[:])
    camera.matrix_basis = camera.matrix_basis @ matrix.inverted_safe() @ shift @ matrix


def _water_level(obj: Object, x: float, y: float) -> float:
    water = WATER.of(obj)
    if not water or not mesh_of(water).polygons:
        return -math.inf
    shape = bmesh.new()
    shape.from_mesh(mesh_of(water))
    top = float(grid.read_positions(mesh_of(water))[:, 2].max())
    hit = BVHTree.FromBMesh(shape).ray_cast((x, y, top + 1), (0, 0, -1))[0]
    shape.free()
    return hit.z if hit else -math.inf
