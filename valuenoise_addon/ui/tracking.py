"""Keeps each close-up with its object, and with any sculpting, once the scene has come to rest."""

import time

import bpy
from bpy.types import Object, Scene

from ..blender import guards, parts, stored
from ..blender.nodes.groups import group_key
from ..blender.terrain import close_up, following, hole
from ..blender.terrain.close_up import CLOSE_UP
from ..core.errors import ValueNoiseError
from ..core.steps import Steps, finish
from . import jobs, live


def job_key(obj: Object) -> int:
    """A number, so that undo drops the job; and not the terrain's own, which other work has."""
    return -obj.session_uid


def catch_up(obj: Object, at_once: bool) -> None:
    """Rebuild a terrain's close-up if it is out of date: now, or else in the background."""
    uid = obj.session_uid
    if at_once:
        jobs.drop(job_key(obj))
        finish(_following(obj))
    else:
        job = jobs.Job("Building the close-up", _after_a_rest(uid), lambda e: _stopped(uid, e))
        jobs.start(job_key(obj), job)


def watch(scene: Scene, *_: object) -> None:
    """Any change may have moved a close-up's object, or deleted the close-up."""
    holes = (group for group in bpy.data.node_groups if group_key(group) == hole.KEY)
    if not any(holes) or bpy.app.is_job_running("RENDER"):
        return
    for obj in [obj for obj in scene.objects if hole.find(obj) and guards.is_editable(obj)]:
        close_up.mend(obj)
        job = jobs.running(job_key(obj))
        building = job and job.progress != jobs.RESTING
        if not bpy.app.background and not building and CLOSE_UP.of(obj):
            catch_up(obj, at_once=False)


def _find(uid: int) -> Object | None:
    found = (obj for obj in bpy.data.objects if obj.session_uid == uid)
    return next((obj for obj in found if stored.state(obj.data) and CLOSE_UP.of(obj)), None)


def _is_outdated(obj: Object) -> bool:
    site = following.Site(obj, stored.built(guards.mesh_of(obj)))
    return CLOSE_UP.source(site) != parts.source(obj, CLOSE_UP.key)


def _following(obj: Object) -> Steps[None]:
    if _is_outdated(obj):
        yield from following.follow(guards.mesh_of(obj), stored.built(guards.mesh_of(obj)))


def _after_a_rest(uid: int) -> Steps[None]:
    rested = time.monotonic() + live.REST
    while time.monotonic() < rested or bpy.app.is_job_running("RENDER"):
        yield jobs.RESTING
    obj = _find(uid)
    busy = (uid, guards.mesh_of(obj).session_uid) if obj else ()
    # Other work on the terrain ends in a change to the scene, and so in another look.
    if obj and obj.mode == "OBJECT" and not any(map(jobs.running, busy)):
        yield from _following(obj)


def _stopped(uid: int, error: ValueNoiseError | None) -> None:
    """A close-up that was never built goes. Any other stays as it is, until the next change."""
    obj = _find(uid)
    if obj and not parts.source(obj, CLOSE_UP.key):
        close_up.remove(obj)
    if error:
        jobs.tell("Close-up", [str(error)], "ERROR")
