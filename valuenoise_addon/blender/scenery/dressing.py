"""Adding and removing all of a terrain's scenery, and switching the scene to it and back."""

import functools
from typing import Any

import bpy
from bpy.types import ID, Object, Scene

from ...core.errors import ValueNoiseError
from ...core.scenery.settings import SceneryParts
from ...core.scenery.viewpoint import Viewpoint
from ...core.steps import Steps, finish, part
from .. import parts, stored
from ..guards import check_editable, is_editable, mesh_of
from ..terrain import close_up, following, patches
from ..terrain.close_up import CLOSE_UP
from ..terrain.part import Part, Site, Write
from ..terrain.surroundings import SURROUNDINGS
from .camera import CAMERA, find_view, number_of, put
from .forest import FOREST, remove_forest
from .world import SKY

_SWITCHED: dict[str, Part[Any]] = {"world": SKY, "camera": CAMERA}
"""The scene's properties that are switched to a part."""

_FORMER = "valuenoise_former_"
"""Starts the names under which a scene keeps what it had, so that saving doesn't drop it."""

_LEFT_OUT = "scenery"
"""The key of the notice that tells why some of it is missing."""


def has_scenery(obj: Object) -> bool:
    """Whether a terrain has any part of it."""
    return any(kind.of(obj) for kind in (CAMERA, SKY, SURROUNDINGS, FOREST))


def add(obj: Object, scene: Scene, wanted: SceneryParts) -> Steps[None]:
    """Give a terrain those parts that it lacks. Nothing changes before the last step."""
    for data in (obj, mesh_of(obj), scene):
        check_editable(data)
    site = Site.of(obj)
    obstacle = patches.obstacle(site) if wanted.camera or wanted.surroundings else ""
    writes: dict[Part[Any], Write[Any]] = {}
    if wanted.camera and not CAMERA.of(obj):
        view = yield from part(find_view(site, 0), 0, 0.3)
        writes[CAMERA] = functools.partial(put, site, view, 0)
        if not CLOSE_UP.of(obj):
            writes |= yield from part(_closer(site, view), 0.3, 0.65)
    if wanted.surroundings and not SURROUNDINGS.of(obj) and not obstacle:
        writes[SURROUNDINGS] = yield from part(SURROUNDINGS.plan(site), 0.65, 1)
    if wanted.sky and not SKY.of(obj):
        writes[SKY] = functools.partial(SKY.write, site)
    if wanted.forest and not FOREST.of(obj):
        writes[FOREST] = functools.partial(FOREST.write, site)
    yield 1

    _commit(site, writes)
    parts.say(obj, _LEFT_OUT, obstacle and f"The scenery has no finer or further land: {obstacle}")
    for name, asked in (("world", wanted.sky), ("camera", wanted.camera)):
        if asked:
            _switch(scene, name, _SWITCHED[name].of(obj))


def next_viewpoint(obj: Object) -> Steps[None]:
    """Move the scenery's camera on. Nothing changes before the last step."""
    camera = CAMERA.of(obj)
    if not camera:
        raise ValueNoiseError(f"{obj.name} has no scenery camera; use Add Scenery first")
    for data in (obj, camera):
        check_editable(data)
    if camera.animation_data or camera.constraints or camera.parent != obj:
        raise ValueNoiseError(f"{camera.name} has keys, constraints or another parent to move it")
    site, number = Site.of(obj), number_of(camera) + 1
    view = yield from part(find_view(site, number), 0, 0.5)
    writes: dict[Part[Any], Write[Any]] = {CAMERA: functools.partial(put, site, view, number)}
    if _has_close_up(obj) and parts.standing(obj, CLOSE_UP.key) is parts.Standing.OURS:
        writes |= yield from part(_closer(site, view), 0.5, 1)
    _commit(site, writes)


def remove(obj: Object) -> None:
    """Take it all away. A part that the user has worked on stays in the file, as theirs."""
    check_editable(obj)
    if _has_close_up(obj):
        close_up.remove(obj)
    for name, kind in _SWITCHED.items():
        for scene in filter(is_editable, bpy.data.scenes):
            _switch_back(scene, name, obj)
        parts.remove(obj, kind.key)
    remove_forest(obj)
    parts.remove(obj, SURROUNDINGS.key)
    parts.release(obj, _LEFT_OUT)


def _has_close_up(obj: Object) -> bool:
    """Whether the terrain's close-up is the camera's, and not one around another object."""
    camera = parts.record(obj, CAMERA.key)
    return bool(camera and CLOSE_UP.of(obj) and close_up.options(obj).target in (camera.data, None))


def _closer(site: Site, view: Viewpoint) -> Steps[dict[Part[Any], Write[Any]]]:
    """Plan the close-up of a camera that is still to be put at this view."""
    if patches.obstacle(site):
        return {}
    write = yield from CLOSE_UP.plan_at(site, close_up.View(view.eye, view.gaze))

    def aimed(data: Object | None) -> Object:
        close_up.aim(site.obj, CAMERA.of(site.obj))
        return write(data)

    return {CLOSE_UP: aimed}


def _commit(site: Site, writes: dict[Part[Any], Write[Any]]) -> None:
    """Write the parts. The user was free to work while they were planned."""
    obj = site.obj
    if obj.mode != "OBJECT" or site.previewing or stored.built(site.mesh) != site.terrain:
        raise ValueNoiseError(f"{obj.name} was changed meanwhile; try again")
    for kind in sorted(writes, key=lambda kind: kind.order):
        following.commit(kind, site, writes[kind])
    finish(following.follow(site.mesh, site.terrain))


def _offered(scene: Scene, name: str) -> dict[Object, ID]:
    """The worlds or the cameras of the scene's terrains."""
    found = {obj: _SWITCHED[name].of(obj) for obj in scene.objects}
    return {obj: data for obj, data in found.items() if data}


def _switch(scene: Scene, name: str, data: ID | None) -> None:
    current = getattr(scene, name)
    if current not in _offered(scene, name).values():
        scene.pop(_FORMER + name, None)
        if current:
            scene[_FORMER + name] = current
    setattr(scene, name, data)


def _switch_back(scene: Scene, name: str, obj: Object) -> None:
    """To another terrain's scenery if there is any, and else to what the scene had before."""
    current = getattr(scene, name)
    others = [data for owner, data in _offered(scene, name).items() if owner != obj]
    former = others[-1] if others else scene.pop(_FORMER + name, None)
    if not current or parts.is_deleted(current) or current == _SWITCHED[name].of(obj):
        setattr(scene, name, None if former and parts.is_deleted(former) else former)
