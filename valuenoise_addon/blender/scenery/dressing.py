"""Adding and removing all of a terrain's scenery, and choosing its camera."""

import contextlib
import functools
from collections.abc import Iterator
from typing import Any

import bpy
from bpy.types import ID, Camera, Object, Scene

from ...core.errors import ValueNoiseError, refusal
from ...core.scenery.settings import SceneryParts
from ...core.steps import Steps, part
from ...core.terrain.rings.layout import FEWEST_SAMPLES, CloseUp
from .. import parts
from ..guards import check_editable, is_editable, mesh_of
from ..terrain import close_up, focus, following, patches
from ..terrain.close_up import CLOSE_UP
from ..terrain.part import Part, Site
from ..terrain.surroundings import SURROUNDINGS
from . import shot
from .camera import CAMERA, clipping, is_moved_by_user, kind_of, number_of, put
from .cloud_shadows import CLOUD_SHADOWS
from .eye_level import stand_on_ground
from .forest import FOREST
from .ground_cover import COVER
from .views import find_view
from .wind import WIND
from .world import SKY

VERTICES = 330_000
"""Those of the scenery's close-up. It spends them only on what the camera sees."""

_PARTS: dict[str, list[Part[Any]]] = {
    "camera": [CAMERA, CLOSE_UP],
    "sky": [SKY, CLOUD_SHADOWS],
    "surroundings": [SURROUNDINGS],
    "forest": [FOREST, COVER, WIND],
}
"""What each of `SceneryParts` stands for."""

_LEFT_OUT, _CONFLICTS = "scenery", "shot"
"""The keys of the notices that tell why some of it is missing, and what overrules it."""

_OWN_CLOSE_UP = "scenery's close-up"
"""The key of a record which says that Use Camera made the close-up, so it goes with the rest."""


def has_scenery(obj: Object) -> bool:
    """Whether a terrain has any part of it."""
    return any(kinds[0].of(obj) for kinds in _PARTS.values())


def add(obj: Object, scene: Scene, wanted: SceneryParts, view: str = "vista") -> Steps[None]:
    """Give a terrain those parts that it lacks. If the steps are stopped, those go again."""
    for data in (obj, mesh_of(obj), scene):
        check_editable(data)
    kinds = [kind for name, each in _PARTS.items() if getattr(wanted, name) for kind in each]
    obstacle = _obstacle(obj) if wanted.camera or wanted.surroundings else ""
    missing = [
        k for k in kinds if not k.of(obj) and not (obstacle and k in (CLOSE_UP, SURROUNDINGS))
    ]
    missing.sort(key=lambda kind: kind.order)
    with _undone_if_stopped(obj, missing):
        for number, kind in enumerate(missing):
            steps = _add(obj, scene, kind, view)
            yield from part(steps, number / len(missing), (number + 1) / len(missing))
    for name, asked in (("world", wanted.sky), ("camera", wanted.camera)):
        if asked:
            shot.switch(scene, name, shot.SWITCHED[name].of(obj))
    parts.say(obj, _LEFT_OUT, obstacle and f"The scenery has no finer or further land: {obstacle}")
    parts.say(obj, _CONFLICTS, ". ".join(shot.conflicts(scene, obj)))
    yield from part(_follow(obj), 1, 1)


def _obstacle(obj: Object) -> str:
    site = Site.of(obj)
    if min(site.terrain.samples) < FEWEST_SAMPLES:
        return f"{obj.name} has under {FEWEST_SAMPLES} samples along a side"
    return patches.obstacle(site)


def _add(obj: Object, scene: Scene, kind: Part[Any], view: str) -> Steps[None]:
    if kind is CAMERA:
        yield from _stand(obj, 0, view)
        shot.switch(scene, "camera", CAMERA.of(obj))
    else:
        if kind is CLOSE_UP:
            close_up.request(obj, CloseUp(VERTICES), CAMERA.of(obj))
        focus.renew(obj)
        yield from following.make(kind, obj)
        if kind is SKY:
            shot.carry_over(scene.world, SKY.of(obj))
    yield 1


def _stand(obj: Object, number: int, view: str) -> Steps[None]:
    site = Site.of(obj)
    found = yield from find_view(site, number, view)
    following.check_unchanged(site)
    following.commit(CAMERA, site, functools.partial(put, site, found, number, view))


def _follow(obj: Object) -> Steps[None]:
    site = Site.of(obj)
    return following.follow(site.mesh, site.terrain)


def _shared_data() -> set[ID]:
    return {*bpy.data.node_groups, *bpy.data.materials, *bpy.data.images}


@contextlib.contextmanager
def _undone_if_stopped(obj: Object, kinds: list[Part[Any]]) -> Iterator[None]:
    before = {data.session_uid for data in _shared_data()}
    try:
        yield
    except (GeneratorExit, ValueNoiseError, MemoryError):
        with contextlib.suppress(ReferenceError):  # the user has deleted the terrain
            for kind in reversed(kinds):
                _remove(obj, kind)
        while unused := [d for d in _shared_data() if not d.users and d.session_uid not in before]:
            bpy.data.batch_remove(unused)
        raise


def next_viewpoint(obj: Object, view: str) -> Steps[None]:
    """Move the scenery's camera on, to the first view of another kind or the next of its own."""
    camera = CAMERA.of(obj)
    if not camera:
        raise ValueNoiseError(f"{obj.name} has no scenery camera; use Add Scenery first")
    for data in (obj, camera):
        check_editable(data)
    if is_moved_by_user(obj):
        raise ValueNoiseError(f"{camera.name} has keys, constraints or another parent to move it")
    number = number_of(camera) + 1 if kind_of(camera) == view else 0
    yield from part(_stand(obj, number, view), 0, 0.3)
    yield from part(_follow(obj), 0.3, 1)


def use_camera(obj: Object, scene: Scene, camera: Object, eye_height: float) -> Steps[None]:
    """Dress a terrain for the artist's camera. An `eye_height` stands it on the ground."""
    optics = camera.data
    if not isinstance(optics, Camera):
        raise refusal("camera", camera.name, "that object is not a camera")
    for data in (obj, scene, camera, optics):
        check_editable(data)
    if eye_height and (camera.animation_data or camera.constraints):
        raise refusal("eye_height", eye_height, f"keys or constraints move {camera.name}; use 0")
    former, place = scene.camera, camera.matrix_basis.copy()
    missing: list[Part[Any]] = [] if CLOSE_UP.of(obj) or _obstacle(obj) else [CLOSE_UP]
    try:
        with _undone_if_stopped(obj, missing):
            scene.camera = camera
            stand_on_ground(obj, camera, eye_height)
            if missing or CLOSE_UP.of(obj):
                close_up.request(
                    obj, CloseUp(VERTICES) if missing else close_up.settings_of(obj), camera
                )
                focus.renew(obj)
                yield from part(following.make(CLOSE_UP, obj), 0, 0.4)
            stand_on_ground(obj, camera, eye_height)  # again, now onto the finer ground
            lacking = SceneryParts(camera=False, sky=not SKY.of(obj))
            yield from part(add(obj, scene, lacking), 0.4, 1)
    except (GeneratorExit, ValueNoiseError):
        scene.camera, camera.matrix_basis = former, place
        raise
    if missing:
        parts.refer(obj, _OWN_CLOSE_UP, [])
    start, end = clipping(Site.of(obj), "ground")
    optics.clip_start, optics.clip_end = start, max(end, optics.clip_end)


def remove(obj: Object) -> None:
    """Take it all away. A part that the user has worked on stays in the file, as theirs."""
    check_editable(obj)
    kinds = [kind for each in _PARTS.values() for kind in each]
    camera, target = parts.record(obj, CAMERA.key), CLOSE_UP.of(obj) and focus.options(obj).target
    if not (parts.record(obj, _OWN_CLOSE_UP) or (camera and target in (camera.data, None))):
        kinds.remove(CLOSE_UP)
    for kind in sorted(kinds, key=lambda kind: -kind.order):
        _remove(obj, kind)
    for key in (_LEFT_OUT, _CONFLICTS, _OWN_CLOSE_UP):
        parts.release(obj, key)


def _remove(obj: Object, kind: Part[Any]) -> None:
    for name in (name for name, switched in shot.SWITCHED.items() if switched is kind):
        for scene in filter(is_editable, bpy.data.scenes):
            shot.switch_back(scene, name, obj)
    kind.remove(obj)
