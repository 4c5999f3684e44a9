"""Trunks and limbs within a budget of triangles, and a picture of their bark."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...arrays import Array, smoothstep
from ...colors import srgb
from ...files.glb import GltfMaterial, Primitive
from ...ground.models import linear
from ...noise import Noise
from ...plants.skin import tubes
from ...plants.stems import Stems, norm
from ...plants.traits import Bark
from .drawing import Facets
from .faces import loose_quads, triangles_of

AGES = 4
"""The picture has so many columns, from old bark to young. Each goes half way round a stem."""
COLUMN, ROWS = 128, 512
INSET = 0.06
"""The share of a column that is left unused on each side, where mipmaps mix it with the next."""
TILE_LENGTH = 12
"""The picture's height, in the trunk's radii."""
TRUNK_SHARE = 0.25
"""About the most of a budget that goes to the trunk."""
CRACK_WIDTH = 0.12
"""In the values of the noise whose midline the cracks follow."""


def bark_picture(name: str, bark: Bark, radius: float) -> GltfMaterial:
    """The bark of a trunk of this radius. It repeats along the trunk."""
    across = (np.arange(COLUMN) + 0.5) / COLUMN * math.pi * radius
    along = (np.arange(ROWS) + 0.5) / ROWS

    def noise(seed: int, marks: tuple[float, float], layers: int) -> Array:
        cells = max(round(marks[1] * TILE_LENGTH * radius), 1)
        tiling = Noise("fractal", seed, 1, layers, 2, 0.58, period=(0, cells))
        return tiling.grid(across * marks[0], along * cells)

    coarse, fine, blotches = noise(1, bark.grain, 4), noise(2, (70, 35), 2), noise(3, (4, 2), 3)
    plates = np.minimum(abs(coarse - 0.5) / CRACK_WIDTH, 1)
    unmarked = smoothstep(0.33, 0.41, coarse + (fine - 0.5) * 0.1)
    raised = (unmarked + (plates - unmarked) * bark.cracks)[..., None]
    old = linear(bark.furrows) + (linear(bark.ridges) - linear(bark.furrows)) * raised
    mottle = (fine * 0.6 + blotches * 0.7 + 0.35)[..., None]
    columns = [(old + (linear(bark.young) - old) * youth) for youth in np.linspace(0, 0.95, AGES)]
    pixels = srgb(np.hstack([column * mottle for column in columns]))
    return GltfMaterial(name, pixels, 0.9, repeats=True, specular=0.2)


def affordable(wood: Sequence[Stems], sides: int, budget: int) -> Iterator[tuple[Stems, int]]:
    """The trunk, and then the thickest stems of each generation, each with its count of sides."""
    trunk = wood[0]
    for stems in (each for each in wood if len(each.paths)):
        stout = math.pow(np.median(stems.radii[:, 0]) / trunk.radii[0, 0], 0.6)
        around = max(round(sides * stout), 3)
        rings = int(budget * TRUNK_SHARE / (2 * around)) + 2 if stems is trunk else around
        points = min(stems.paths.shape[1], rings)
        kept = np.linspace(0, stems.paths.shape[1] - 1, points).round().astype(int)
        cost = 2 * around * (points - 1)
        thickest = np.argsort(-stems.radii[:, 0], kind="stable")[: budget // cost]
        budget -= cost * len(thickest)
        if len(thickest):
            yield Stems(stems.paths[thickest][:, kept], stems.radii[thickest][:, kept]), around


def skinned(
    wood: Sequence[Stems], sides: int, budget: int, bark: Bark, material: GltfMaterial
) -> Primitive:
    """At most `budget` triangles round some wood, with so many `sides` round its trunk."""
    parts, tile = [], TILE_LENGTH * wood[0].radii[0, 0]
    for stems, around in affordable(wood, sides, budget):
        skin = tubes(stems, around, bark.matures)
        spine = np.repeat(stems.paths.reshape(-1, 3), around, axis=0)
        steps = norm(np.diff(stems.paths, axis=1, prepend=stems.paths[:, :1]))
        v = -np.repeat(np.cumsum(steps, axis=1).ravel(), around) / tile
        # The picture is mirrored half way round, so it meets itself with no seam.
        u = abs(np.arange(len(v)) % around / around * 2 - 1) * (1 - 2 * INSET) + INSET
        is_root = stems.paths[:, -1, 2].max() < 0  # they are thin, but old
        age = np.rint(skin.tone[skin.faces].mean(axis=1) * (AGES - 1) * (not is_root))
        uvs = np.stack([(u[skin.faces] + age[:, None]) / AGES, v[skin.faces]], axis=-1)
        parts.append((skin.vertices[skin.faces], (skin.vertices - spine)[skin.faces], uvs))
    corners, normals, uvs = map(np.concatenate, zip(*parts, strict=True))
    return loose_quads(corners, normals, uvs, material)


def wood_facets(wood: Sequence[Stems], bark: Bark) -> Iterator[Facets]:
    """Wood to be drawn, in the mean colours of its bark."""
    old = linear(bark.ridges) * 0.7 + linear(bark.furrows) * 0.3
    for skin in (tubes(stems, 3, bark.matures) for stems in wood if len(stems.paths)):
        triangles = triangles_of(skin.faces)
        youth = skin.tone[triangles].mean(axis=1)[:, None]
        yield Facets(skin.vertices[triangles], old + (linear(bark.young) - old) * youth)
