"""The built space: the one that a terrain was built in, whatever transform was applied since.

Guides are read in it, and every part is made and compared in it. Applying a transform moves a
mesh's vertices and hands the same matrix to its children, so nothing moves in the built space.
To notice that, a mesh remembers where a few of its vertices, the landmarks, were last seen.
"""

import numpy as np
from bpy.types import ID, Mesh, Object
from mathutils import Matrix

from ..core.arrays import Array
from .guards import local_matrix

_APPLIED = "valuenoise_applied"
"""On a terrain's mesh: the rows of the matrix from the built space to the mesh's own."""

_HOME = "valuenoise_place"
"""On a part's object: the rows of the matrix that it was given in the built space."""

KEYED = "valuenoise_flight"
"""On a part's object whose place in the built space is given by keys that the add-on made."""

_SEEN = "valuenoise_landmarks"
_LANDMARKS = 96
_AGREEING = 0.7
"""The share of the landmarks that one transform must explain. The rest may have been sculpted."""

_TOLERANCE = 2e-5
"""How far a point may be from where a transform puts it, as a share of the largest coordinate."""


def _matrix(data: ID, key: str) -> Matrix:
    return Matrix(np.reshape(data.get(key, np.eye(4)), (4, 4)).tolist())


def _rows(matrix: Matrix) -> list[float]:
    return [*np.array(matrix).ravel().tolist()]


def of(mesh: Mesh) -> Matrix:
    """The matrix from the built space to the mesh's own."""
    return _matrix(mesh, _APPLIED)


def is_applied(mesh: Mesh) -> bool:
    """Whether the two spaces differ."""
    return _APPLIED in mesh.keys()  # noqa: SIM118


def moved(points: Array, matrix: Matrix) -> Array:
    """Points, with their x, y and z along the first axis, through a transform."""
    if matrix == Matrix.Identity(4):
        return points
    rows = np.array(matrix, points.dtype)[:3]
    result: Array = (np.einsum("ij,j...->i...", rows[:, :3], points).T + rows[:, 3]).T
    return result


def landmark_indices(mesh: Mesh) -> Array:
    """Vertices that are spread over the mesh, by steps of the golden ratio."""
    shares = np.arange(_LANDMARKS if mesh.vertices else 0) * 0.6180339887 % 1
    return np.array(shares * len(mesh.vertices), int)


def _landmarks(mesh: Mesh) -> Array:
    found = [mesh.vertices[index].co[:] for index in landmark_indices(mesh).tolist()]
    return np.reshape(found, (-1, 3)).T


def seen(mesh: Mesh) -> Array | None:
    """Where the landmarks were last seen, shaped (3, n); or None."""
    return np.array(mesh[_SEEN]).reshape(3, -1) if mesh.get(_SEEN) else None


def remember(mesh: Mesh, landmarks: Array | None = None) -> None:
    """Note where the landmarks are."""
    mesh[_SEEN] = (_landmarks(mesh) if landmarks is None else landmarks).ravel().tolist()


def forget(mesh: Mesh) -> None:
    """Stop looking for transforms of a part's mesh."""
    mesh.pop(_SEEN, None)


def reset(mesh: Mesh) -> None:
    """The mesh was just built, so its own space is the built one."""
    mesh.pop(_APPLIED, None)
    remember(mesh)


def notice(mesh: Mesh) -> Matrix | None:
    """Look for a transform that was applied since the last look. Notes it, and gives it."""
    before, now = seen(mesh), _landmarks(mesh)
    if before is not None and np.array_equal(before, now):
        return None
    remember(mesh, now)
    if before is None or before.shape != now.shape or not np.isfinite([before, now]).all():
        return None
    if change := _fitted(before, now):
        mesh[_APPLIED] = _rows(change @ of(mesh))
    return change


def _fitted(before: Array, now: Array) -> Matrix | None:
    """The transform that takes most landmarks to their new places, unless most have stayed."""
    side = max(float(np.abs([before, now]).max()), 1e-30)
    start, moves = np.vstack([before / side, np.ones(_LANDMARKS)]).T, (now - before).T / side
    if np.quantile(np.abs(moves).max(axis=1), _AGREEING) <= _TOLERANCE:
        return None
    trusted = np.ones(_LANDMARKS, bool)
    for _ in range(6):  # each round leaves out those that fit worst
        change = np.linalg.lstsq(start[trusted], moves[trusted], rcond=1e-6)[0]
        misses = np.abs(np.einsum("ij,jk->ik", start, change) - moves).max(axis=1)
        trusted = misses <= np.quantile(misses, _AGREEING)
    rows = np.eye(4)
    rows[:3] += change.T * (1, 1, 1, side)
    # No matrix leads back from a scale of 0, which the fit gives only to within its rounding.
    flattened = np.linalg.matrix_rank(rows[:3, :3], tol=1e-6) < 3
    return None if flattened or misses[trusted].max() > _TOLERANCE else Matrix(rows.tolist())


def around(child: Object) -> Matrix:
    """The matrix from the built space to the space of an object's parent."""
    mesh = child.parent and child.parent.data
    return of(mesh) if isinstance(mesh, Mesh) else Matrix.Identity(4)


def home(child: Object) -> Matrix:
    """Where a part was put, in the built space."""
    return _matrix(child, _HOME)


def set_home(child: Object, place: Matrix) -> None:
    """Note that, without moving it."""
    child[_HOME] = _rows(place)


def is_at_home(child: Object, space: Matrix | None = None) -> bool:
    """Whether the user has left a part where it was put. `space` stands in for its parent's."""
    if child.get(KEYED) and child.animation_data:
        return True
    expected, found = np.array((space or around(child)) @ home(child)), local_matrix(child)
    scale = np.abs(expected[:3, :3]).max()
    parent = child.parent and child.parent.data
    known = seen(parent) if isinstance(parent, Mesh) else None
    side = max(scale if known is None else np.abs(known).max(), np.abs(expected[:3, 3]).max())
    return bool(np.all(np.abs(found - expected) <= _TOLERANCE * np.array([*[5 * scale] * 3, side])))


def seat(child: Object, place: Matrix) -> None:
    """Put a part at a place in the built space, which becomes its home."""
    set_home(child, place)
    space = around(child)
    unturned = np.allclose(np.array(space @ place)[:3, :3], np.eye(3), atol=_TOLERANCE)
    if unturned and (space @ place).translation.length <= _TOLERANCE * space.translation.length:
        space = place = Matrix.Identity(4)  # to the last bit
    child.matrix_parent_inverse, child.matrix_basis = space, place


def rehome(child: Object, place: Matrix) -> None:
    """Give a part another home. If the user has moved it, it stays moved by as much."""
    if is_at_home(child):
        seat(child, place)
    elif place != home(child):
        child.matrix_basis = child.matrix_basis @ home(child).inverted_safe() @ place
    set_home(child, place)


def was_applied_along(child: Object) -> bool:
    """Whether a part's own transform was applied, which left its vertices where they belong."""
    mesh = child.data
    if not isinstance(mesh, Mesh) or (before := seen(mesh)) is None:
        return False
    if (now := _landmarks(mesh)).shape != before.shape or np.array_equal(now, before):
        return False
    expected = moved(before, around(child) @ home(child))
    found = moved(now, child.matrix_parent_inverse @ child.matrix_basis)
    return bool(np.abs(found - expected).max() <= 5 * _TOLERANCE * np.abs(expected).max())


def carry(child: Object, change: Matrix) -> None:
    """Move an object by a matrix in its parent's space."""
    moved_to = change @ child.matrix_parent_inverse @ child.matrix_basis
    child.matrix_parent_inverse, child.matrix_basis = Matrix.Identity(4), moved_to
