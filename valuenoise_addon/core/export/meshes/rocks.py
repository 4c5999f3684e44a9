"""A boulder at three levels of detail, with a picture of stone in the land's colour."""

import numpy as np

from ...arrays import Array, smoothstep
from ...colors import srgb
from ...files.glb import GltfMaterial, Primitive
from ...ground.boulders import boulder, boulder_color
from ...noise import Noise
from ...plants.stems import norm, unit
from ...raster import displaced
from ...terrain import Surface
from .faces import facing, triangles_of

CELLS = (8, 5, 2)
"""Along each side of the cube that each level is made from."""
PIXELS = 256
CREASE = 0.85
"""The cosine of the angle beyond which a face keeps its own normal at a vertex."""
LICHEN = (0.2, 0.22, 0.15)


def rock_levels(name: str, shape: int, surface: Surface) -> list[list[Primitive]]:
    """The parts of each level, from the nearest to the farthest."""
    material = GltfMaterial(
        f"{name}_stone", _stone(shape, surface), 0.9, repeats=True, specular=0.4
    )
    models = (boulder(shape, cells) for cells in CELLS)
    return [[_skinned(model.points, triangles_of(model.faces), material)] for model in models]


def _skinned(points: Array, triangles: Array, material: GltfMaterial) -> Primitive:
    triangles = triangles[norm(facing(points[triangles])) > 0.5]  # a crack folds some to nothing
    corners = points[triangles]
    own, sums = facing(corners)[:, None], np.zeros_like(points)
    np.add.at(sums, triangles, own)
    smooth = unit(sums)[triangles]
    normals = np.where((smooth * own).sum(axis=-1, keepdims=True) > CREASE, smooth, own)
    # Each face takes the picture along the axis that it faces most.
    others = (abs(own).argmax(axis=-1, keepdims=True) + np.array([1, 2])) % 3
    uvs = np.take_along_axis(corners, others, axis=-1)
    vertices = np.dstack([corners, normals, uvs]).reshape(-1, 8)
    shared, numbers = np.unique(vertices, axis=0, return_inverse=True)
    return Primitive(shared[:, :3], shared[:, 3:6], shared[:, 6:], numbers.reshape(-1, 3), material)


def _stone(seed: int, surface: Surface) -> Array:
    """A square metre of weathered stone, which repeats."""
    line = (np.arange(PIXELS) + 0.5) / PIXELS

    def noise(number: int, frequency: int, layers: int) -> Array:
        tiling = Noise("fractal", 8 * seed + number, frequency, layers, 2, 0.7, period=(1, 1))
        return tiling.grid(line, line, signed=True)

    bend = 24 * noise(0, 6, 3), 24 * noise(1, 6, 3)  # which hides the lattice
    stains, veins, lichen = (displaced(noise(n, 3, 6), *bend, wrap=True) for n in (2, 3, 4))
    cracks = smoothstep(0.025, 0, abs(veins)) * smoothstep(0, 0.2, stains)
    shade = (1 + 0.8 * stains + 0.45 * noise(5, 48, 3)) * (1 - 0.5 * cracks)
    color = np.multiply.outer(shade, boulder_color(surface))
    return srgb(color + (LICHEN - color) * 0.6 * smoothstep(0.18, 0.26, lichen)[..., None])
