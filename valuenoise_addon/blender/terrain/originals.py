"""Links an eroded terrain to the mesh that it was made from. One of the two shows at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import bpy
from bpy.types import Object
from mathutils import Matrix, Vector

from ...core.settings import declared
from ...core.terrain.rings.layout import CloseUp
from .. import parts, stored
from ..guards import is_editable, mesh_of, present
from . import close_up, following
from .focus import options

_ORIGINAL = "original"
_NOTES = "eroded_from"


@dataclass(frozen=True)
class Placement:
    """A terrain lies at `offset` from `upright`, the original's location and turn about z."""

    upright: Matrix
    offset: Vector
    group: str


def original_of(terrain: Object) -> Object | None:
    """The mesh that a terrain was eroded from, while it is still in the file."""
    found = parts.referred(terrain, _ORIGINAL)
    kept = stored.state(terrain.data) if found else None
    return found[0] if kept and kept.get(_NOTES) and not parts.is_deleted(found[0]) else None


def result_of(original: Object) -> Object | None:
    """The terrain that was eroded from a mesh. Of several copies, a hidden one is preferred."""
    scene = bpy.context.scene
    results = [obj for obj in scene.objects if original_of(obj) == original] if scene else []
    return min(results, key=lambda obj: (not obj.hide_render, obj.session_uid), default=None)


def offset(terrain: Object) -> Vector:
    """The terrain's origin relative to its original, as of the last erosion."""
    return Vector(stored.properties(mesh_of(terrain))[_NOTES]["offset"])


def group(terrain: Object) -> str:
    """The vertex group that protected the ground in the last erosion, or ""."""
    return str(stored.properties(mesh_of(terrain))[_NOTES]["group"])


def replace_original(terrain: Object, original: Object, placement: Placement) -> None:
    """Put a terrain exactly where its original is, and show it instead."""
    if original_of(terrain) == original:
        shift = Matrix.Translation((offset(terrain) - placement.offset)[:])
        _keep_in_place(terrain, terrain.children, shift)
    parent = original.parent if original.parent_type == "OBJECT" else None
    terrain.parent = None if parent == terrain else parent
    terrain.matrix_parent_inverse = (
        terrain.parent.matrix_world.inverted_safe() if terrain.parent else Matrix.Identity(4)
    )
    terrain.matrix_basis = placement.upright @ Matrix.Translation(placement.offset[:])
    notes = {"offset": placement.offset[:], "group": placement.group}
    stored.properties(mesh_of(terrain))[_NOTES] = notes
    parts.refer(terrain, _ORIGINAL, [original])
    if stored.state(original.data):
        _hand_over(original, terrain)
    swap_visibility(original, terrain)


def _hand_over(original: Object, terrain: Object) -> None:
    """Move the scenery and the close-up of a sculpted terrain to the eroded one."""
    had_close_up, before = close_up.CLOSE_UP.of(original), terrain.children
    following.hand_over(original, terrain)
    present(bpy.context.view_layer).update()
    moved = [child for child in terrain.children if child not in before]
    _keep_in_place(terrain, moved, terrain.matrix_world.inverted_safe() @ original.matrix_world)
    if had_close_up and not close_up.CLOSE_UP.of(original):
        with stored.quietly():
            for name in ("target", "eye", "gaze", *declared(CloseUp)):
                setattr(options(terrain), name, getattr(options(original), name))
        close_up.CLOSE_UP.remove(original)
        close_up.request(terrain, close_up.settings_of(terrain), options(terrain).target)


def _keep_in_place(terrain: Object, children: Iterable[Object], shift: Matrix) -> None:
    """Keep the user's objects where they are in the world, although their parent's origin moves."""
    following_parts = [
        kind.of(terrain)
        for kind in following.KINDS.values()
        if parts.standing(terrain, kind.key) is parts.Standing.OURS
    ]
    for child in children:
        if child not in following_parts and is_editable(child):
            child.matrix_parent_inverse = shift @ child.matrix_parent_inverse


def swap_visibility(hidden: Object, shown: Object) -> None:
    """Hide one of the two with its water and forest, in renders too, and show the other."""
    layer = present(bpy.context.view_layer)
    layer.update()
    for owner, hide in ((hidden, True), (shown, False)):
        for obj in _with_parts(owner):
            if obj.type != "CAMERA" and is_editable(obj):
                obj.hide_render = hide
                if obj.name in layer.objects:
                    obj.hide_set(hide)


def _with_parts(owner: Object) -> Iterator[Object]:
    yield owner
    for entry in parts.records(owner):
        if entry.contents and entry.data in owner.children:  # guides are only referred to
            yield from _with_parts(entry.data)
