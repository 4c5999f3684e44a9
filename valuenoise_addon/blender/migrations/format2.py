"""Format 2 had no revisions on its groups, and fingerprinted a part in its parent's space."""

import bpy
import numpy as np
from bpy.types import ID, Mesh, Object

from ...core.arrays import Array
from .. import fingerprints, grid, parts, space, stored
from ..guards import checksum, is_editable, local_matrix
from ..nodes import groups
from ..scenery import camera, world
from ..terrain import following
from ..terrain.part import Site

_RELEASED_GROUPS = """
    32524050 19ee7996 7b93e9a6 d7a9474a 4cc15086 4dc6c9b0 5dc0155d d96b9de9 e94383ea 898e872e
    3cd3caa3 61d64882 c9102b7a 7609662f 2fd9357b 145133c6 622f30dd d172a99e 6d410152 2209a770
    2ceea575 469b3691 c71e628f a0b944d1 487c2fe2 3422fb13 04b163a7 07686c68 a8392e12
"""
"""`fingerprints.of_nodes` of each group of the land, the water and the scenery, as released."""


def stamp_groups() -> None:
    """Mark the groups that are as they were released. Any other counts as edited."""
    for group in filter(is_editable, bpy.data.node_groups):
        unstamped = groups.group_key(group) and not group.get(groups.FINGERPRINT)
        if unstamped and (found := fingerprints.of_nodes(group)) in _RELEASED_GROUPS:
            group[groups.FINGERPRINT] = found


def add_landmarks(mesh: Mesh) -> None:
    """Work out where a terrain's landmarks were when it was built, from its height mask."""
    if space.seen(mesh) is not None or mesh.is_editmode:
        return
    terrain, shares = stored.built(mesh), grid.read_field(mesh, "height")
    usable = shares is not None and shares.ndim == 1 and grid.has_grid(mesh, terrain.samples)
    if shares is not None and usable and not stored.properties(mesh).previewing:
        built = grid.positions(
            shares.reshape(terrain.samples[::-1]) * terrain.height, terrain.extent
        )
        chosen = built.reshape(-1, 3)[space.landmark_indices(mesh)].T
        space.remember(mesh, space.moved(chosen.astype(float), space.of(mesh)))


def restamp_terrain(mesh: Mesh) -> None:
    """Restamp a terrain's parts, and take them to be up to date, so that none is made again."""
    for obj in filter(is_editable, parts.users(mesh)):
        due = {(owner, key) for owner in (mesh, obj) for key in restamp(owner)}
        sky = world.SKY.of(obj)
        if due and sky and is_editable(sky) and (node := world.settings_of(sky)):
            world.note_view(Site.of(obj), node)  # or its sun would be aimed afresh
        for kind in following.kinds_of(obj) if due else ():
            entry = parts.record(kind.owner(obj), kind.key)
            if entry and (kind.owner(obj), kind.key) in due and entry.offer != parts.REBUILD:
                entry.source = entry.source and kind.source(Site.of(obj))


def restamp(owner: ID) -> list[str]:
    """Turn an owner's fingerprints into today's. Gives the keys of the parts that had old ones."""
    found = [
        (e.name, e.data, e.contents, e.trimmings) for e in parts.records(owner) if not e.format
    ]
    found = [entry for entry in found if entry[1] and entry[2]]
    for key, data, contents, extras in found:
        if is_editable(data):
            restamp(data)
            _give_home(key, data)
            edited, added = contents not in _contents(data), extras not in _extras(data)
            parts.keep(owner, key, data, parts.source(owner, key), edited=edited, added_to=added)
    return [key for key, *_ in found]


def _give_home(key: str, data: ID) -> None:
    if isinstance(data, Object) and (view := camera.view_of(data)):
        space.set_home(data, camera.matrix_of(view))
    elif isinstance(data, Object) and key in ("surroundings", "close_up"):
        space.set_home(data, space.around(data).inverted_safe())


def _place(matrix: Array) -> list[float]:
    return [float(f"{number:.5g}") + 0 for number in matrix.round(5).ravel()]


def _contents(data: ID) -> list[str]:
    """The fingerprints that the data could have had, were it unedited. Its home tells of moves."""
    if not isinstance(data, Object) or data.type == "MESH" or not data.data:
        return [fingerprints.contents(data)]
    places = local_matrix(data), np.array(space.home(data))
    return [checksum(repr([_place(at), fingerprints.lens(data.data)]).encode()) for at in places]


def _extras(data: ID) -> list[str]:
    if not isinstance(data, Object):
        return [] if fingerprints.extras(data) else [""]
    places = [_place(local_matrix(data)), _place(np.eye(4))] if data.type == "MESH" else [False]
    return [checksum(repr((*fingerprints.attachments(data), at)).encode()) for at in places]
