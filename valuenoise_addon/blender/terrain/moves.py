"""Where objects are at other frames, whatever moves them, while the scene stays at its own.

Blender evaluates them in a scene that is made for the purpose. It holds nothing else, so a frame
costs next to nothing, and the artist's changes that are not keyed yet are kept.
"""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

import bpy
from bpy.types import Depsgraph, Object, Scene, SpaceView3D

from .. import stored
from ..guards import present

T = TypeVar("T")


def lineage(obj: Object) -> list[Object]:
    """An object and its parents."""
    return [obj, *lineage(obj.parent)] if obj.parent else [obj]


def is_plain(obj: Object) -> bool:
    """Whether its own transform and its parent's are all that place it."""
    parent = obj.parent
    return not (
        obj.constraints or (parent and (obj.parent_type != "OBJECT" or parent.type == "CURVE"))
    )


def may_move(obj: Object) -> bool:
    """Whether it may be elsewhere at another frame, or have another lens."""
    animated = obj.type == "CAMERA" and getattr(obj.data, "animation_data", None)
    return bool(animated) or any(o.animation_data or not is_plain(o) for o in lineage(obj))


def read_at(
    frames: Sequence[int], objects: Sequence[Object], like: Scene, read: Callable[[Depsgraph], T]
) -> list[T]:
    """What `read` finds of these objects at each frame of a scene."""
    with stored.quietly(), _previews_paused(), _scene_of(objects, like) as scene:
        # Unlike `ViewLayer.update`, neither of these writes what it evaluates back to the objects.
        scene.frame_set(like.frame_current)
        depsgraph, found = present(scene.view_layers[0].depsgraph), []
        for frame in frames:
            scene.frame_current = frame
            depsgraph.update()
            found.append(read(depsgraph))
        return found


@contextlib.contextmanager
def _scene_of(objects: Sequence[Object], like: Scene) -> Iterator[Scene]:
    scene, anchor = bpy.data.scenes.new("Value Noise"), bpy.data.objects.new("Value Noise", None)
    try:
        for name in ("fps", "fps_base", "frame_map_old", "frame_map_new"):
            setattr(scene.render, name, getattr(like.render, name))
        scene.frame_end, scene.frame_start = like.frame_end, like.frame_start
        # As targets they are evaluated even if they are hidden, and only as far as their places.
        for obj in objects:
            anchor.constraints.new("COPY_TRANSFORMS").target = obj  # type: ignore[attr-defined]
        present(scene.collection).objects.link(anchor)
        scene.camera = objects[0]
        yield scene
    finally:
        bpy.data.scenes.remove(scene)
        bpy.data.objects.remove(anchor)


@contextlib.contextmanager
def _previews_paused() -> Iterator[None]:
    """Blender hands any scene that it evaluates to the viewports in which Cycles is rendering."""
    windows = (window for manager in bpy.data.window_managers for window in manager.windows)
    spaces = (
        area.spaces.active
        for window in windows
        if not present(window.scene).render.engine.startswith("BLENDER_")
        for area in present(window.screen).areas
    )
    shadings = (present(space.shading) for space in spaces if isinstance(space, SpaceView3D))
    paused = [shading for shading in shadings if shading.type == "RENDERED"]
    for shading in paused:
        shading.type = "SOLID"
    try:
        yield
    finally:
        for shading in paused:
            shading.type = "RENDERED"
