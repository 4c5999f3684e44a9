"""From quads to triangles and their normals."""

import numpy as np

from ...arrays import Array
from ...files.glb import GltfMaterial, Primitive
from ...plants.stems import cross, unit

_HALVES = np.array([[0, 1, 2], [0, 2, 3]])


def triangles_of(quads: Array) -> Array:
    """Two triangles for each row of four vertices, or one where it names a vertex twice."""
    halves = quads[:, _HALVES].reshape(-1, 3)
    whole: Array = halves[(halves != np.roll(halves, 1, axis=1)).all(axis=1)]
    return whole


def facing(corners: Array) -> Array:
    """The normals of faces whose corners are shaped (faces, 3 or 4, 3)."""
    return unit(cross(corners[:, 1] - corners[:, 0], corners[:, -1] - corners[:, 0]))


def loose_quads(corners: Array, normals: Array, uvs: Array, material: GltfMaterial) -> Primitive:
    """Quads that share no vertex. The arrays are shaped (quads, 4, ...), or broadcast to that."""
    count = len(corners)
    return Primitive(
        corners.reshape(-1, 3),
        np.broadcast_to(unit(normals), corners.shape).reshape(-1, 3),
        np.broadcast_to(uvs, (count, 4, 2)).reshape(-1, 2),
        triangles_of(np.arange(4 * count).reshape(-1, 4)),
        material,
    )
