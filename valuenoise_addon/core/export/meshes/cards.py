"""Foliage as cut-out cards: one or two for each spray, or a few for a whole clump of them."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...files.glb import GltfMaterial, Primitive
from ...plants.grower import Seats
from ...plants.stems import UP, compass, cross, unit
from .drawing import Facets, atlas, draw
from .faces import facing, loose_quads

SPRAY_PIXELS = 512
MOST_BENDS = 5
"""The most pieces in a card that follows the droop of its spray."""

ROUNDNESS = 1.3
"""How far a spray's normals lean out of the crown, which shades it as one soft body."""
SKYWARD = 0.9
"""How far a clump's normals lean up. Leaves face the sky, but the cards that show them don't."""
ROUGHNESS, SHEEN = 0.85, 0.1

FULLNESS = 1.18
"""A card's size beside its spray's. A flat card hides less than the spray that it shows."""
CLUMP_VIEWS = ((0, 35), (90, 0))
WHOLE_VIEWS = ((0, 0), (120, 0), (240, 0))
"""The degrees by which each card is turned from facing out of the crown, and leans back."""

VOXELS, SHADE_REACH = 48, 3
"""The cells along a crown's longest side, and how many of them a leaf shades below it."""
CROWN_SHADES = (0.27, 1.08)
"""The brightness of the most shaded leaves, and of those under the open sky."""

_FROM_ABOVE = np.eye(3)
_FROM_THE_SIDE = np.array([(1.0, 0, 0), (0, 0, 1), (0, -1, 0)])


def on_seats(points: Array, seats: Seats) -> Array:
    """A copy of a spray's points on each seat, along a new first axis."""
    axes = np.stack(seats.axes(), axis=1) * seats.size[:, None, None]
    flat = np.einsum("pi,sij->spj", points.reshape(-1, 3), axes) + seats.place[:, None]
    placed: Array = flat.reshape(-1, *points.shape)
    return placed


def spray_cards(name: str, spray: Facets, seats: Seats, budget: int) -> Primitive:
    """At most `budget` triangles. Each spray is drawn from above, and as many as fit sideways."""
    views = (_FROM_ABOVE, _FROM_THE_SIDE)
    above, side = (draw(spray.along(axes), SPRAY_PIXELS, SPRAY_PIXELS // 2) for axes in views)
    pixels, (above_uvs, side_uvs) = atlas([above, side], 1, 2)
    quads, count = budget // 2, len(seats.size)
    seats = replace(seats, size=seats.size * FULLNESS)
    bends = min(max(quads // count - 1, 1), MOST_BENDS)
    flat = _in_pieces(above.outline, bends)
    flat = np.dstack([flat, _droop(spray, flat[..., 0], bends)])
    upright = np.insert(side.outline, 1, 0, axis=1)[None]
    groups = (
        (flat, _in_pieces(above_uvs, bends), _evenly(count, quads)),
        (upright, side_uvs[None], _evenly(count, quads - count * bends)),
    )
    corners = np.concatenate(
        [on_seats(card, seats)[kept].reshape(-1, 4, 3) for card, _, kept in groups]
    )
    uvs = np.concatenate([np.tile(uvs, (len(kept), 1, 1)) for _, uvs, kept in groups])
    out = _outward(corners, corners.reshape(-1, 3))
    turned = (facing(corners) * (out.mean(axis=1) + UP / 2)).sum(axis=1) < 0
    for values in (corners, uvs, out):
        values[turned] = values[turned, ::-1]
    material = GltfMaterial(name, pixels, ROUGHNESS, "MASK", two_sided=True, specular=SHEEN)
    return loose_quads(
        corners, facing(corners)[:, None] + (out + UP / 2) * ROUNDNESS, uvs, material
    )


def clump_cards(name: str, plant: Facets, halvings: int, side: int) -> Primitive:
    """Cut a plant into clumps, and draw each on crossed cards, in an atlas `side` pixels wide.

    Each card has a front and a back, which both face the sky. An engine would turn the normals of
    a two-sided card to the ground.
    """
    clumps, views = _clumps(plant, halvings), CLUMP_VIEWS if halvings else WHOLE_VIEWS
    columns = 2 ** math.ceil(math.log2(len(clumps) * len(views)) / 2)
    rows = columns // 2 if len(clumps) * len(views) <= columns**2 // 2 else columns
    drawings, cards = [], []
    for clump in clumps:
        middle = clump.corners[:, 0].mean(axis=0)
        for turn, lean in np.radians(views):
            out = compass(np.array(math.atan2(middle[1], middle[0]) + turn))
            front = out * math.cos(lean) + UP * math.sin(lean)
            axes = np.array([cross(UP, out), cross(front, cross(UP, out)), front])
            drawings.append(draw(clump.along(axes), side // columns, side // rows))
            depth = np.full((4, 1), (middle * front).sum())
            cards.append(np.einsum("cj,ji->ci", np.hstack([drawings[-1].outline, depth]), axes))
    pixels, uvs = atlas(drawings, columns, rows)
    corners, uvs = (np.concatenate([each, each[:, ::-1]]) for each in (np.array(cards), uvs))
    fronts = facing(corners)[:, None]
    normals = (_outward(corners, plant.corners[:, 0]) + fronts) / 2 + UP * SKYWARD
    apart = fronts * np.ptp(corners) * 1e-4  # for renderers that draw a card's back too
    material = GltfMaterial(name, pixels, ROUGHNESS, "MASK", specular=SHEEN)
    return loose_quads(corners + apart, normals, uvs, material)


def occluded(crown: Facets) -> Facets:
    """A crown that is darker wherever leaves lie close above. It gives flat cards their relief."""
    places = crown.corners[:, 0] - crown.corners[:, 0].min(axis=0)
    x, y, z = (places * (VOXELS / places.max())).astype(int).T
    counts = np.zeros((VOXELS + 1, VOXELS + 1, VOXELS + 1 + SHADE_REACH))
    np.add.at(counts, (x, y, z), 1)
    above = counts[x, y, z + np.arange(1, SHADE_REACH + 1)[:, None]].sum(axis=0)
    light = 1 / (1 + above / max(float(np.mean(above)), 1))
    return replace(crown, colors=crown.colors * np.interp(light, (0.2, 1), CROWN_SHADES)[:, None])


def _evenly(count: int, wanted: int) -> Array:
    """The indices of at most `wanted` among so many."""
    wanted = min(max(wanted, 0), count)
    return np.arange(wanted) * count // max(wanted, 1)


def _in_pieces(quad: Array, count: int) -> Array:
    """A quad, cut across from its left to its right."""
    shares = (np.arange(count)[:, None] + np.array([0, 1, 1, 0]))[..., None] / count
    left, right = quad[[0, 0, 3, 3]], quad[[1, 1, 2, 2]]
    pieces: Array = left + (right - left) * shares
    return pieces


def _droop(spray: Facets, at: Array, bends: int) -> Array:
    """The z of a spray at some x: the mean of what is near there, and 0 where it sits."""
    x, _, z = spray.corners.mean(axis=1).T
    nearness = 1 / (1 + (4 * bends * (at[..., None] - x) / np.ptp(x)) ** 4)
    return np.where(at > 0, (nearness * z).sum(axis=-1) / nearness.sum(axis=-1), 0)


def _outward(corners: Array, crown: Array) -> Array:
    """The directions out of an ellipsoid that has the spread of a crown's points."""
    return unit((corners - crown.mean(axis=0)) / crown.var(axis=0))


def _clumps(plant: Facets, halvings: int) -> list[Facets]:
    """Halve it again and again, each time across its longest side."""
    if not halvings or len(plant.corners) < 2:
        return [plant]
    places = plant.corners[:, 0]
    along = places[:, np.ptp(places, axis=0).argmax()]
    below = along < (along.min() + along.max() + 2 * along.mean()) / 4
    return [clump for half in (below, ~below) for clump in _clumps(plant.only(half), halvings - 1)]
