"""Reads a scene's cameras as poses in a terrain's built space, without changing the frame."""

import functools
import math
from collections.abc import Collection, Hashable
from typing import cast

import numpy as np
from bpy.types import Camera, Depsgraph, Object, Scene
from mathutils import Matrix, Vector

from ...core.errors import ValueNoiseError
from ...core.scenery.focus import Pose
from .. import space
from ..guards import mesh_of, present
from . import moves

_MOMENTS = 256
"""The most frames of a camera's move that are looked at."""

_moves: dict[tuple[int, int], tuple[Hashable, list[Pose]]] = {}
"""By the session numbers of a camera and a terrain: what its move was read for, and its poses."""


def of_scene(scene: Scene) -> list[Object]:
    """The cameras that a scene cuts to, or else its one camera."""
    bound = [marker.camera for marker in scene.timeline_markers if marker.camera]
    return list(dict.fromkeys(bound or filter(None, [scene.camera])))


def poses(terrain: Object, obj: Object, scene: Scene) -> list[Pose]:
    """Where an object stands, or its places in turn while it films. Only a camera has a view."""
    if not (moves.may_move(obj) or moves.may_move(terrain)):
        return [_pose(terrain, obj, scene, None)]
    frames, key, render = _frames(obj, scene), (obj.session_uid, terrain.session_uid), scene.render
    picture = (
        render.resolution_x * render.pixel_aspect_x / render.resolution_y / render.pixel_aspect_y
    )
    wanted = (*frames, picture, *np.array(space.of(mesh_of(terrain))).flat)
    if key not in _moves or _moves[key][0] != wanted:
        read = functools.partial(_pose, terrain, obj, scene)
        _moves[key] = wanted, moves.read_at(frames, [obj, terrain], scene, read)
    return _moves[key][1]


def forget(moved: Collection[int] | None = None) -> None:
    """Read the moves of the objects with these session numbers again, or else all moves."""
    for key in [key for key in _moves if moved is None or any(uid in moved for uid in key)]:
        del _moves[key]


def _frames(obj: Object, scene: Scene) -> list[int]:
    """Some of the frames at which markers choose a camera, or else of all the frames."""
    frames = np.arange(scene.frame_start, scene.frame_end + 1)
    if cuts := sorted((m.frame, m.camera == obj) for m in scene.timeline_markers if m.camera):
        starts, its_own = map(np.array, zip(*cuts, strict=True))
        filming = its_own[np.maximum(np.searchsorted(starts, frames, "right") - 1, 0)]
        frames = frames[filming] if filming.any() else frames
    chosen = np.linspace(0, len(frames) - 1, min(len(frames), _MOMENTS)).round().astype(int)
    return cast(list[int], frames[chosen].tolist())


def _pose(terrain: Object, obj: Object, scene: Scene, depsgraph: Depsgraph | None) -> Pose:
    """As a dependency graph has it, or else as it now is."""
    land, eye = (each.evaluated_get(depsgraph) if depsgraph else each for each in (terrain, obj))
    land_place, place = (each.matrix_world if depsgraph else to_world(each) for each in (land, eye))
    built = land_place @ space.of(mesh_of(terrain))
    matrix = built.inverted_safe() @ place
    if not np.isfinite(np.array(matrix)).all():
        raise ValueNoiseError(f"{obj.name} is at NaN or at infinity")
    at, gaze = matrix.translation, (matrix.to_3x3() @ Vector((0, 0, -1))).normalized()
    spread, radius = _optics(eye.data, scene) if isinstance(eye.data, Camera) else (math.pi, 0)
    radius /= built.median_scale or 1
    return Pose((at.x, at.y, at.z), (gaze.x, gaze.y, gaze.z), spread, radius)


def _optics(camera: Camera, scene: Scene) -> tuple[float, float]:
    """The half angle and the radius that hold a camera's picture."""
    if camera.type not in ("PERSP", "ORTHO"):
        return math.pi, 0
    corners = list(camera.view_frame(scene=scene))
    radius = max(math.hypot(corner.x, corner.y) for corner in corners)
    return (0, radius) if camera.type == "ORTHO" else (math.atan2(radius, -corners[0].z), 0)


def to_world(obj: Object) -> Matrix:
    """Unlike `matrix_world`, it is right before Blender evaluates."""
    if not moves.is_plain(obj):
        return present(obj.matrix_world.copy())
    own = obj.matrix_basis
    return to_world(obj.parent) @ obj.matrix_parent_inverse @ own if obj.parent else own.copy()
