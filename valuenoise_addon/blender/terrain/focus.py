"""A terrain's one stored focus, which its close-up and its plants read.

It is renewed when the parts catch up with the scene, and never between frames.
"""

import json
from dataclasses import astuple
from typing import cast

import bpy
from bpy.types import Object, Scene

from ...core.arrays import Field
from ...core.errors import ValueNoiseError
from ...core.scenery.focus import Focus, Pose
from ...core.scenery.moves import pieces
from ...core.terrain.metres import metres_per_unit
from .. import parts, stored
from ..guards import mesh_of
from . import cameras

OPTIONS = "valuenoise_close_up"
"""The property of a terrain's object that has `CloseUp`'s settings, `target`, `eye` and `gaze`."""

_KEY = "valuenoise_focus"
_CAMERAS, _SUBJECT = "cameras", "subject"

_NUDGE = 1
"""A camera may move by so many real metres before the focus is renewed."""


def options(obj: Object) -> stored.Properties:
    """The properties of a terrain's close-up."""
    return cast(stored.Properties, getattr(obj, OPTIONS))


def _stored(obj: Object) -> dict[str, tuple[Pose, ...]]:
    """The poses of the scene's cameras, and of the close-up's subject if that is something else."""
    kept = json.loads(obj.get(_KEY, "{}"))
    return {role: tuple(map(_pose, kept.get(role, ()))) for role in (_CAMERAS, _SUBJECT)}


def _pose(fields: list[Field]) -> Pose:
    return Pose(*(cast(Field, tuple(f)) if isinstance(f, list) else f for f in fields))


def _reach(obj: Object) -> float:
    return _NUDGE / metres_per_unit(stored.built(mesh_of(obj)).size)


def _poses(obj: Object, camera: Object, scene: Scene) -> list[Pose]:
    return pieces(cameras.poses(obj, camera, scene), _reach(obj) / 2)


def of(obj: Object) -> Focus:
    """All the poses. With none, it is the middle of the land, from as high as the land is."""
    poses = _stored(obj)
    middle = Pose((0, 0, stored.built(mesh_of(obj)).height))
    return Focus((*poses[_CAMERAS], *poses[_SUBJECT]) or (middle,))


def of_close_up(obj: Object) -> Focus:
    """Those that the close-up is for."""
    return Focus(subject) if (subject := _stored(obj)[_SUBJECT]) else of(obj)


def scene_of(obj: Object) -> Scene | None:
    """The scene whose cameras count: the current one, if the terrain is in it."""
    current = bpy.context.scene
    scenes = [current, *bpy.data.scenes] if current else bpy.data.scenes
    return next((scene for scene in scenes if obj in scene.objects.values()), None)


def renew(obj: Object) -> None:
    """Store where the cameras now are, if they have moved enough to matter."""
    if not (scene := scene_of(obj)):
        return
    kept, shooting = _stored(obj), cameras.of_scene(scene)
    try:
        seen = [pose for camera in shooting for pose in _poses(obj, camera, scene)]
        now = {_CAMERAS: tuple(seen), _SUBJECT: _subject(obj, scene, shooting)}
    except ValueNoiseError as error:
        parts.say(obj, "focus", f"The detail stays where it was, since {error}")
        return
    parts.say(obj, "focus", "")
    if not all(Focus(now[role]).is_close_to(Focus(kept[role]), _reach(obj)) for role in now):
        obj[_KEY] = json.dumps({role: [*map(astuple, poses)] for role, poses in now.items()})
        if obj.is_property_set(OPTIONS) and options(obj).target:
            pin(obj, of_close_up(obj).poses[0])


def pin(obj: Object, pose: Pose) -> None:
    """Set the place at which a close-up with no object stays."""
    options(obj).eye, options(obj).gaze = pose.eye, pose.gaze


def _subject(obj: Object, scene: Scene, shooting: list[Object]) -> tuple[Pose, ...]:
    """The poses of a close-up that doesn't go with the scene's cameras."""
    if not obj.is_property_set(OPTIONS):
        return ()
    target = options(obj).target
    if not target or parts.is_deleted(target):
        return (Pose(tuple(options(obj).eye)),)
    # The scenery's own camera stands for whichever camera the scene uses.
    if shooting and target in (*shooting, parts.find(obj, "camera")):
        return ()
    return tuple(_poses(obj, target, scene))
