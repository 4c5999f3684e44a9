"""What the add-on made for an owner, and whether it is still the add-on's.

Any data can own parts. It holds a reference to each under a key, so names don't matter, a copy of
a part is nobody's, and appending the owner brings its parts along. Nothing refers back to the
owner, which would keep it in the file after it was deleted.
"""

from enum import Enum, auto
from typing import Any, cast

import bpy
from bpy.types import ID, Collection, Mesh, Object

from ..core.settings import FORMAT
from . import fingerprints, space, stored
from .guards import is_editable, present

RECORDS = "valuenoise_parts"
"""The collection property that all data has, with one record for each part or notice."""

REBUILD = "Rebuild"
"""An offer that is met by rebuilding the owner, and not by a fresh part."""

_MARK, _OFF_SCENE = "valuenoise_part", "valuenoise_off_scene"
_USERS = "the user's"
"""Stands for a fingerprint that nothing matches."""


class Standing(Enum):
    """Whose a part is."""

    ABSENT = auto()
    """The owner has no such part."""
    OURS = auto()
    """It is as it was made, so it may be changed."""
    SHARED = auto()
    """A copy of the owner has it too. Change a copy of it."""
    EDITED = auto()
    """The user has changed what making it again would overwrite."""
    LINKED = auto()
    """It lives in another file."""
    LOST = auto()
    """The user has deleted it, or joined it to something else."""


def records(owner: ID) -> list[stored.Properties]:
    """All of an owner's records."""
    return list(getattr(owner, RECORDS))


def record(owner: ID, key: str) -> stored.Properties | None:
    """The record under a key."""
    return next((entry for entry in records(owner) if entry.name == key), None)


def _new_record(owner: ID, key: str) -> stored.Properties:
    entry: stored.Properties = getattr(owner, RECORDS).add()
    entry.name = key
    return entry


def find(owner: ID, key: str) -> Any:
    """The part, edited or not; or None."""
    entry = record(owner, key)
    alive = entry and entry.data and not is_deleted(entry.data)
    return entry.data if entry and alive and not is_borrowed(owner, entry.data) else None


def standing(owner: ID, key: str, *, unedited: bool = False) -> Standing:
    """Whose the part under this key is. Every change to a part asks here first.

    With `unedited`, it is taken to be so, which spares the search for edits.
    """
    entry = record(owner, key)
    if not entry or not entry.contents or (entry.data and is_borrowed(owner, entry.data)):
        return Standing.ABSENT
    if not entry.data or is_deleted(entry.data):
        return Standing.LOST
    if not is_editable(entry.data):
        return Standing.LINKED
    if not isinstance(owner, Object) and _rivals(owner, entry.data):
        return Standing.SHARED
    return Standing.OURS if unedited or is_as_made(owner, key) else Standing.EDITED


def is_as_made(owner: ID, key: str) -> bool:
    """Whether the part's contents are those that were last kept. A camera's place counts too."""
    entry = record(owner, key)
    if not entry or not entry.data or entry.contents != fingerprints.contents(entry.data):
        return False
    return getattr(entry.data, "type", "") != "CAMERA" or space.is_at_home(entry.data)


def is_deleted(data: ID) -> bool:
    """Deleting an object only unlinks it, for as long as an owner refers to it."""
    if not isinstance(data, Object) or data.library or is_off_scene(data):
        return False
    return not data.users_collection


def is_off_scene(data: ID) -> bool:
    """Whether `off_scene` has marked it."""
    return bool(data.get(_OFF_SCENE))


def off_scene(data: Object) -> Object:
    """Mark a part that lies in no scene, and that only a modifier shows."""
    data[_OFF_SCENE] = data.hide_viewport = data.hide_render = True
    return data


def is_borrowed(owner: ID, data: ID) -> bool:
    """A duplicate of an object refers to the original's parts, and they stay the original's."""
    parent = getattr(data, "parent", None)
    if not isinstance(owner, Object) or parent == owner:
        return False
    rivals = _rivals(owner, data)
    return any(rival == parent or rival.session_uid < owner.session_uid for rival in rivals)


def _kin(data: ID) -> list[ID]:
    """All data of the same type."""
    name = {"MESH": "meshes", "NODETREE": "node_groups"}.get(data.id_type)
    return list(getattr(bpy.data, name or f"{data.id_type.lower()}s"))


def _rivals(owner: ID, data: ID) -> list[ID]:
    others = (other for other in _kin(owner) if other != owner and len(getattr(other, RECORDS)))
    return [o for o in others if o.users and any(entry.data == data for entry in records(o))]


def keep(
    owner: ID,
    key: str,
    data: ID,
    source: str = "",
    *,
    edited: bool = False,
    added_to: bool = False,
) -> None:
    """Note a part as it now is. `source` is any text that tells what it was made from.

    With `edited` its contents, and with `added_to` its extras, already hold the user's work.
    """
    entry = record(owner, key) or _new_record(owner, key)
    data[_MARK] = key
    if entry.data != data or not entry.format:
        entry.data, entry.trimmings = data, _USERS if added_to else fingerprints.extras(data)
    entry.contents, entry.source = _USERS if edited else fingerprints.contents(data), source
    entry.format = FORMAT
    if isinstance(data, Object) and isinstance(data.data, Mesh) and not edited:
        space.remember(data.data)


def lose(owner: ID, key: str) -> None:
    """Note that the user has done away with a part, so that none is made unasked."""
    (record(owner, key) or _new_record(owner, key)).contents = _USERS


def source(owner: ID, key: str) -> str:
    """What the part was last made from."""
    entry = record(owner, key)
    return str(entry.source) if entry else ""


def refer(owner: ID, key: str, members: list[Object]) -> None:
    """Have the user's own objects come along with the owner. An empty list leaves its key too."""
    if referred(owner, key) != members or not record(owner, key):
        release(owner, key)
        if not members:
            _new_record(owner, key)
        for member in members:
            _new_record(owner, key).data = member


def referred(owner: ID, key: str) -> list[Object]:
    """The objects that `refer` was last given, as far as they are still in the file."""
    return [entry.data for entry in records(owner) if entry.name == key and entry.data]


def release(owner: ID, key: str) -> None:
    """Leave a part to the user, and forget it."""
    for index, entry in reversed(list(enumerate(records(owner)))):
        if entry.name == key:
            getattr(owner, RECORDS).remove(index)
    announce(owner)


def hand_over(old: ID, new: ID, key: str) -> None:
    """Give a part to another owner, along with all that is known of it."""
    if (entry := record(old, key)) and (data := find(old, key)):
        release(new, key)
        taken = _new_record(new, key)
        taken.data, taken.contents, taken.trimmings = data, entry.contents, entry.trimmings
        taken.source, taken.format = entry.source, entry.format
        release(old, key)
        if isinstance(data, Object) and isinstance(new, Object) and data.parent == old:
            unmoved, data.parent = space.is_at_home(data), new
            if unmoved:
                space.seat(data, space.home(data))


def is_disposable(owner: ID, key: str) -> bool:
    """Whether the part holds none of the user's work at all."""
    entry = record(owner, key)
    if not entry or standing(owner, key) is not Standing.OURS:
        return False
    if isinstance(entry.data, Object) and not space.is_at_home(entry.data):
        return False
    return bool(entry.trimmings == fingerprints.extras(entry.data))


def remove(owner: ID, key: str) -> bool:
    """Delete a part and its own parts, or leave it to a user who has worked on it. Tells which."""
    data, disposable = find(owner, key), is_disposable(owner, key)
    release(owner, key)
    spared = [] if disposable else [data]
    if disposable:
        for name in [entry.name for entry in records(data)]:
            own = find(data, name)
            spared += [] if remove(data, name) else [own]
        inner = data.data if isinstance(data, Object) else None
        bpy.data.batch_remove([data])
        if inner and not inner.users:
            bpy.data.batch_remove([inner])
    for each in spared:
        if each and not each.users and is_editable(each):
            each.use_fake_user = True  # or saving would drop it
    return disposable


def attach(child: Object, owner: Object) -> Object:
    """Make an object the owner's child, in the owner's collections."""
    child.parent = owner
    _link_beside(child, owner)
    return child


def _link_beside(child: Object, owner: Object) -> None:
    # In the physics' own collection, the child would become a body and fall.
    worlds = (scene.rigidbody_world for scene in bpy.data.scenes)
    physics = [world.collection for world in worlds if world]
    for collection in owner.users_collection:
        if collection not in physics and is_editable(collection):
            collection.objects.link(child)


def unpack(owner: ID) -> None:
    """Put the parts that came along with an appended owner where they lay in its own file.

    A script's append leaves the children out of the scene. Blender's puts everything in.
    """
    for data in (entry.data for entry in records(owner) if entry.data and is_editable(entry.data)):
        if isinstance(owner, Object) and is_deleted(data) and data.parent == owner:
            _link_beside(data, owner)
        elif isinstance(data, Collection) or is_off_scene(data):
            _take_out_of_scenes(data)
        if data.get(_MARK):
            unpack(data)


def _take_out_of_scenes(data: Object | Collection) -> None:
    for scene in filter(is_editable, bpy.data.scenes):
        root = present(scene.collection)
        for home in filter(is_editable, (root, *root.children_recursive)):
            if isinstance(data, Object) and data in home.objects.values():
                home.objects.unlink(data)
            elif isinstance(data, Collection) and data in home.children.values():
                home.children.unlink(data)


def let_go_of_deleted(owner: ID) -> None:
    """Let the objects that the user has deleted leave the file."""
    for entry in records(owner):
        if entry.data and is_deleted(entry.data):
            entry.data = None


def users(mesh: Mesh) -> list[Object]:
    """The objects that show a mesh."""
    return [obj for obj in bpy.data.objects if obj.data == mesh and not is_deleted(obj)]


def say(owner: ID, key: str, notice: str, *, offer: str = "") -> None:
    """Tell the user something, until "" is said under that key. `offer` labels a fresh part."""
    entry = record(owner, key) or (_new_record(owner, key) if notice else None)
    if entry and (entry.notice, entry.offer) != (notice, offer):
        entry.notice, entry.offer = notice, offer
        announce(owner)


def announce(owner: ID) -> None:
    """Gather the notices in `.valuenoise.notice`, which for an object is its mesh's."""
    holder = owner.data if isinstance(owner, Object) else owner
    if (kept := stored.state(holder)) and is_editable(cast(ID, holder)):
        owners = [holder, *users(holder)] if isinstance(holder, Mesh) else [owner]
        notices = (entry.notice for each in owners for entry in records(each) if entry.notice)
        if kept.notice != (text := "\n".join(dict.fromkeys(notices))):
            kept.notice = text
