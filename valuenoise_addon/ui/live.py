"""Keeps data in step with its settings: a preview while a slider moves, and a build at rest."""

import contextlib
import functools
from collections.abc import Hashable

import bpy
from bpy.types import ID, Mesh

from ..blender import parts, rebuild, stored
from ..blender.guards import check_editable, is_editable
from ..blender.rebuild import State
from ..blender.terrain import close_up, following, preview
from ..blender.terrain.edits import AttributeValues
from ..core.errors import ValueNoiseError
from ..core.steps import Steps
from . import jobs

_RENDERED = "rendered"

_snapshots: dict[int, AttributeValues] = {}
"""Each previewing terrain as it was. Data goes by its session number, which survives undo."""

_looks_due: set[int] = set()
"""The terrains around which something has changed while their parts were catching up."""


def state(data: ID) -> State:
    """Where the data stands, counting any build that is under way."""
    job = jobs.running(data.session_uid)
    waiting = job and job.progress == jobs.RESTING and rebuild.state(data) is State.PREVIEWING
    return rebuild.state(data, building=bool(job and not waiting))


def changed(data: ID) -> None:
    """A setting has changed. With no window there is no slider, so the rebuild is immediate."""
    if not is_editable(data):
        return
    parts.say(data, _RENDERED, "")
    if isinstance(data, Mesh) and _is_back(data):
        stored.revert(data)
        refresh(data)
    elif bpy.app.background:
        with contextlib.suppress(ValueNoiseError):  # it is noted on the data
            rebuild.update(data)
    else:
        schedule(data)


def _is_back(mesh: Mesh) -> bool:
    """Whether the user has taken back a change that waited for an answer, which answers it."""
    try:
        return rebuild.state(mesh) is State.WAITING and rebuild.wanted(mesh) == stored.built(mesh)
    except ValueNoiseError:
        return False


def schedule(data: ID, discard_edits: bool = False, previewed: bool = False) -> None:
    """Rebuild in the background, after a preview unless the data shows one that will do."""
    uid = data.session_uid
    jobs.drop(parts_key(data))
    steps, missed = _steps(uid, discard_edits, previewed), functools.partial(_missed_render, uid)
    jobs.start(
        uid, jobs.Job(f"Building {data.name}", steps, functools.partial(_stopped, uid), missed)
    )


def parts_key(data: ID) -> tuple[str, int]:
    """The key of the job in which a terrain's parts catch up. A build's key is the number alone."""
    return "parts", data.session_uid


def refresh(mesh: Mesh, now: bool = False) -> None:
    """Have a terrain's parts catch up with its land and the scene, once those are at rest."""
    key, uid = parts_key(mesh), mesh.session_uid
    job = jobs.running(key)
    if job and job.progress != jobs.RESTING and not now:
        _looks_due.add(uid)
        return

    def missed_render() -> None:
        if isinstance(data := _find(uid), Mesh) and any(map(following.stale, parts.users(data))):
            _missed_render(uid)

    def stopped(error: ValueNoiseError | None) -> None:
        if isinstance(data := _find(uid), Mesh):
            following.announce_stale(data)
        if error:
            jobs.tell("Value Noise", [str(error)], "ERROR")

    job = jobs.Job(f"Updating {mesh.name}", _following(key, uid), stopped, missed_render)
    jobs.start(key, job, now or bpy.app.background)


def _following(key: Hashable, uid: int) -> Steps[None]:
    _looks_due.add(uid)
    while uid in _looks_due:
        _looks_due.discard(uid)
        yield from jobs.rest(key)
        mesh = _find(uid)
        if not isinstance(mesh, Mesh) or jobs.running(uid) or mesh.is_editmode:
            return  # the end of a build or of Edit Mode brings another look
        if any(jobs.running(obj.session_uid) for obj in parts.users(mesh)):
            return  # Add Scenery is at work, and ends in the same steps
        rebuild.take_stock(mesh)
        for obj in filter(is_editable, parts.users(mesh)):
            close_up.tend(obj)
        if any(obj.mode in ("SCULPT", "VERTEX_PAINT") for obj in parts.users(mesh)):
            return  # each stroke would start the close-up and the surroundings again
        yield from following.follow(mesh, stored.built(mesh))


def _missed_render(uid: int) -> None:
    if data := _find(uid):
        notice = f"The render shows {data.name} before its last change was built; render again"
        parts.say(data, _RENDERED, notice)
        jobs.tell("The render is out of date", [notice], "ERROR")


def _find(uid: int) -> ID | None:
    return next((data for data in rebuild.everything() if data.session_uid == uid), None)


def _steps(uid: int, discard_edits: bool, previewed: bool) -> Steps[None]:
    if not (discard_edits or previewed) and _preview(_find(uid)):
        yield from jobs.rest(uid)
    if data := _find(uid):
        commit = yield from rebuild.begin(data, discard_edits)
        afterwards = commit(data) if (data := _find(uid)) else None
        _snapshots.pop(uid, None)
        yield from afterwards or ()
    resume()  # a duplicate made meanwhile has copied the preview


def _preview(data: ID | None) -> bool:
    if not isinstance(data, Mesh):
        return False
    rebuild.take_stock(data)
    if not stored.properties(data).previewing:
        _snapshots[data.session_uid] = preview.snapshot(data)
    return preview.show(data)


def _stopped(uid: int, error: ValueNoiseError | None) -> None:
    """Leave the data as it was. Esc takes the settings back too, and a refusal is shown."""
    snapshot = _snapshots.pop(uid, None)
    if data := _find(uid):
        if error:
            rebuild.note(data, error)
        else:
            stored.revert(data)
        if isinstance(data, Mesh):
            preview.end(data, snapshot)
            following.announce_stale(data)


def cancel(data: ID) -> None:
    """Give up a change that is under way or was refused."""
    check_editable(data)
    jobs.drop(data.session_uid)
    _stopped(data.session_uid, None)


def settle(data: ID, discard_edits: bool = False) -> None:
    """Rebuild now, in place of any rebuild that is under way."""
    jobs.drop(data.session_uid)
    try:
        rebuild.update(data, discard_edits)
    except ValueNoiseError as error:
        _stopped(data.session_uid, error)
        raise
    _snapshots.pop(data.session_uid, None)


def finish_all() -> None:
    """Finish all work that is under way, and any preview that was left without a build."""
    resume()
    jobs.finish_all()


def forget() -> None:
    """Drop all work, because its data is about to be replaced."""
    jobs.drop_all()
    _snapshots.clear()


def resume() -> None:
    """Rebuild each terrain that is in preview with no build on its way."""
    for data in rebuild.everything():
        if rebuild.state(data) is State.PREVIEWING and not jobs.running(data.session_uid):
            changed(data)


def catch_up() -> None:
    """An undo step is stored when a slider is let go, which may be before its build."""
    for data in rebuild.everything():
        with contextlib.suppress(ValueNoiseError):  # settings that were refused stay so
            if rebuild.wanted(data) != stored.built(data):
                changed(data)
            elif isinstance(data, Mesh) and not rebuild.is_unsettled(data):
                refresh(data)
    resume()
