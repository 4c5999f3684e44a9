"""Notices what Blender's own tools do: a guide moves, a transform is applied, a terrain arrives."""

import contextlib
from collections.abc import Iterator, Sequence

import bpy
from bpy.types import ID, Collection, Depsgraph, DepsgraphUpdate, Mesh, Object, Scene

from ..blender import fingerprints, migrations, parts, rebuild, stored
from ..blender.guards import is_editable
from ..blender.scenery import ground
from ..blender.terrain import cameras, following, guide_objects, guides, transforms
from ..core import Guide
from ..core.errors import ValueNoiseError
from . import live

_known: set[int] = set()
"""The session numbers of the terrains' objects. Any other was just appended or duplicated."""

_looking: list[None] = []
_guides: dict[int, Sequence[Guide] | str] = {}
"""What each terrain's guides said when they were last looked at, or why they couldn't be read."""


def updated(depsgraph: Depsgraph) -> None:
    """Blender has evaluated some change."""
    if depsgraph.mode != "VIEWPORT" or stored.is_quiet():
        return
    # An update is valid only during its own turn of the loop, so none is kept.
    changes = [(u.id.original, u.is_updated_geometry) for u in depsgraph.updates if u.id]
    moved = (u.id.original for u in depsgraph.updates if u.id and _has_moved(u))
    cameras.forget({data.session_uid for data in moved if data})
    if _looking:
        return
    if any(reshaped and stored.state(getattr(data, "data", data)) for data, reshaped in changes):
        ground.forget_brushes()
    with _one_look():
        if any(_matters(data) for data, _ in changes):
            look({data for data, reshaped in changes if reshaped and isinstance(data, Mesh)})
        look_around()


def _has_moved(update: DepsgraphUpdate) -> bool:
    """A camera's new lens counts. An update with neither flag follows each reading of a move."""
    is_camera = getattr(update.id, "type", "") == "CAMERA"
    return update.is_updated_transform or (is_camera and update.is_updated_geometry)


@contextlib.contextmanager
def _one_look() -> Iterator[None]:
    """A part that reads what Blender has evaluated may cause another update meanwhile."""
    _looking.append(None)
    try:
        yield
    finally:
        _looking.pop()


def look_around() -> None:
    """Any change may have moved a camera, or deleted a part, so have all scenery catch up."""
    if bpy.app.is_job_running("RENDER"):
        return
    for mesh in rebuild.terrains():
        if any(map(following.has_requested_parts, parts.users(mesh))):
            with contextlib.suppress(ValueNoiseError):  # a newer release made it
                live.refresh(mesh)


def _matters(data: ID | None) -> bool:
    """Hiding and deleting show only as changes to the scene or a collection."""
    if isinstance(data, Object):
        is_part = data.type == "MESH" and fingerprints.is_marked(data)
        return is_part or guide_objects.is_guide(data) or bool(stored.state(data.data))
    return isinstance(data, Scene | Collection)


def look(reshaped: set[Mesh] | None = None) -> None:
    """Take stock of every terrain, and rebuild those whose guides have changed."""
    for mesh in rebuild.terrains():
        with contextlib.suppress(ValueNoiseError):  # a newer release made it
            _take_stock(mesh, reshaped or set())
            _follow_guides(mesh)


def _take_stock(mesh: Mesh, reshaped: set[Mesh]) -> None:
    for obj in filter(is_editable, parts.users(mesh)):
        if obj.session_uid not in _known:
            _known.add(obj.session_uid)
            parts.unpack(obj)
            migrations.migrate_materials()
        parts.let_go_of_deleted(obj)
    if rebuild.take_stock(mesh):
        live.refresh(mesh)
    else:
        for obj in parts.users(mesh):
            transforms.note_edits(obj, reshaped)


def _follow_guides(mesh: Mesh) -> None:
    built = stored.built(mesh).guides
    try:
        now: Sequence[Guide] | str = guides.shown(mesh, built)
    except ValueNoiseError as error:
        now = str(error)
    kept = stored.properties(mesh)
    before = _guides.get(mesh.session_uid, now if kept.guides_set_aside else built)
    _guides[mesh.session_uid] = now
    if now != before and (now != built or rebuild.is_unsettled(mesh) or kept.guides_set_aside):
        guides.resume(mesh)
        live.changed(mesh)


def start_afresh() -> None:
    """All data was replaced, by undo or by another file. What is there now has not just arrived."""
    _guides.clear()
    cameras.forget()
    ground.forget_brushes()
    _known.update(obj.session_uid for mesh in rebuild.terrains() for obj in parts.users(mesh))
