"""Reads a scene's cameras as poses in a terrain's built space, without changing the frame."""

import math

import numpy as np
from bpy.types import Camera, FCurve, Object, Scene
from mathutils import Euler, Matrix, Quaternion, Vector

from ...core.errors import ValueNoiseError
from ...core.scenery.focus import Pose
from .. import compat, space
from ..guards import mesh_of, present

_MOMENTS = 16
"""How many frames of a keyed camera's move are looked at."""


def of_scene(scene: Scene) -> list[Object]:
    """The cameras that a scene cuts to, or else its one camera."""
    bound = [marker.camera for marker in scene.timeline_markers if marker.camera]
    return list(dict.fromkeys(bound or filter(None, [scene.camera])))


def poses(terrain: Object, obj: Object, scene: Scene) -> list[Pose]:
    """Where an object stands, or a row of places along its keyed move. Only a camera has a view."""
    keyed = any(_curves(each) for end in (obj, terrain) for each in _lineage(end))
    moments = np.linspace(scene.frame_start, scene.frame_end, _MOMENTS).tolist()
    optics = _optics(obj.data, scene) if isinstance(obj.data, Camera) else (math.pi, 0)
    found = []
    for frame in moments if keyed else [None]:
        built = to_world(terrain, frame) @ space.of(mesh_of(terrain))
        matrix = built.inverted_safe() @ to_world(obj, frame)
        if not np.isfinite(np.array(matrix)).all():
            raise ValueNoiseError(f"{obj.name} is at NaN or at infinity")
        eye, gaze = matrix.translation, (matrix.to_3x3() @ Vector((0, 0, -1))).normalized()
        spread, radius = optics[0], optics[1] / (built.median_scale or 1)
        found.append(Pose((eye.x, eye.y, eye.z), (gaze.x, gaze.y, gaze.z), spread, radius))
    return list(dict.fromkeys(found))


def _optics(camera: Camera, scene: Scene) -> tuple[float, float]:
    """The half angle and the radius that hold a camera's picture."""
    if camera.type not in ("PERSP", "ORTHO"):
        return math.pi, 0
    corners = list(camera.view_frame(scene=scene))
    radius = max(math.hypot(corner.x, corner.y) for corner in corners)
    if camera.type == "ORTHO":
        return 0, radius
    # A keyed lens may be wider at another frame.
    return (math.pi / 2 if camera.animation_data else math.atan2(radius, -corners[0].z)), 0


def _lineage(obj: Object) -> list[Object]:
    return [obj, *_lineage(obj.parent)] if obj.parent else [obj]


def _curves(obj: Object) -> list[tuple[str, int, FCurve]]:
    """The curves that key an object's own transform."""
    animation = obj.animation_data
    found = animation and compat.fcurves(animation.action, compat.slot_of(animation))
    names = ("location", "rotation_euler", "rotation_quaternion", "scale")
    return [(c.data_path, c.array_index, c) for c in found or () if c.data_path in names]


def to_world(obj: Object, frame: float | None = None) -> Matrix:
    """Unlike `matrix_world`, it is right before Blender evaluates, and at any frame of its keys."""
    parent = obj.parent
    if obj.constraints or (parent and (obj.parent_type != "OBJECT" or parent.type == "CURVE")):
        return present(obj.matrix_world.copy())
    own = obj.matrix_basis if frame is None or not _curves(obj) else _keyed(obj, frame)
    return to_world(parent, frame) @ obj.matrix_parent_inverse @ own if parent else own.copy()


def _keyed(obj: Object, frame: float) -> Matrix:
    turn = "rotation_quaternion" if obj.rotation_mode == "QUATERNION" else "rotation_euler"
    values = {name: list(getattr(obj, name)) for name in ("location", turn, "scale")}
    for name, index, curve in _curves(obj):
        if name in values:
            values[name][index] = curve.evaluate(frame)
    place, angles, scale = values.values()
    rotation = Quaternion(angles) if len(angles) == 4 else Euler(angles, obj.rotation_euler.order)
    return Matrix.LocRotScale(place, rotation, scale)
