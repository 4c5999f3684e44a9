"""A stock: the collection, in no scene, whose members a modifier repeats by their index.

Members are made when they are needed and deleted when they no longer are. One that the user has
worked on is never replaced or deleted, and nor is a material or an object that it uses.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import bpy
from bpy.types import ID, Collection, Material, NodesModifier, Object

from . import fingerprints, parts
from .guards import checksum, is_editable
from .nodes import inputs

D = TypeVar("D", bound=ID)

_NUMBER, _SOURCE, _AS_MADE = "valuenoise_member", "valuenoise_made_from", "valuenoise_as_made"
_FINISH = "valuenoise_finish"


@dataclass(frozen=True)
class Member:
    """One object that a stock should hold."""

    source: str
    """A text that changes whenever the object must."""
    make: Callable[[], Object]
    finish: str = ""
    """A text that changes whenever its materials must, which is far quicker than a new object."""
    refinish: Callable[[Object], None] = lambda _: None


def noted(data: D) -> D:
    """Note a new object or material as it is, so that it may be deleted while it stays so."""
    data[_AS_MADE] = _digest(data)
    return data


def _digest(data: ID) -> str:
    attached = fingerprints.attachments(data) if isinstance(data, Object) else ()
    return checksum(repr((fingerprints.contents(data), attached)).encode())


def _is_users(data: ID) -> bool:
    placed = isinstance(data, Object) and len(data.users_collection) > 1
    return placed or not is_editable(data) or data.get(_AS_MADE) != _digest(data)


def restock(owner: Object, key: str, name: str, wanted: Mapping[int, Member]) -> Collection:
    """The owner's stock under a key, with these members. Their numbers are below 10,000."""
    collection: Collection | None = parts.find(owner, key)
    if not collection or not is_editable(collection):
        parts.release(owner, key)
        collection = bpy.data.collections.new(name)
        parts.keep(owner, key, collection, edited=True)  # its members are looked after one by one
    held = _held(collection)
    stale = [n for n in held if n not in wanted or held[n].get(_SOURCE) != wanted[n].source]
    _discard(held[number] for number in stale)
    held = _held(collection)
    missing = sorted(wanted.keys() - held.keys())
    faded = [n for n in wanted.keys() & held.keys() if _needs_finish(held[n], wanted[n])]
    former = _materials(held[number] for number in faded)
    for number in faded:
        wanted[number].refinish(held[number])
    _keep_edited(former)
    for number in missing:
        obj = wanted[number].make()
        obj.name = f"{number:04} {obj.name}"  # nodes take the members in the order of their names
        obj[_NUMBER], obj[_SOURCE] = number, wanted[number].source
        collection.objects.link(noted(obj))
        held[number] = obj
    for number in (*faded, *missing):
        held[number][_FINISH] = wanted[number].finish
        for material in _materials([held[number]]):
            if fingerprints.is_marked(material) and not material.get(_AS_MADE):
                noted(material)
    for number, obj in held.items():
        if not obj.name.startswith(f"{number:04} ") and is_editable(obj):
            obj.name = f"{number:04} {obj.name}"
    if stale or faded or missing:
        _hold_inputs(collection)
    return collection


def _needs_finish(obj: Object, member: Member) -> bool:
    fits = obj[_SOURCE] == member.source and is_editable(obj)
    return fits and obj.get(_FINISH, "") != member.finish


def numbers(collection: Collection) -> list[int]:
    """Those of a stock's members, in the order in which nodes take them."""
    return sorted(_held(collection))


def remove(owner: Object, key: str) -> None:
    """Delete a stock, but for what the user has worked on."""
    collection: Collection | None = parts.find(owner, key)
    if collection and is_editable(collection):
        members = _held(collection).values()
        edited = {material for material in _materials(members) if _is_users(material)}
        _discard(obj for obj in members if not edited & _materials([obj]))
        _hold_inputs(collection)
        collection.use_fake_user = True  # or saving would drop what is left
    parts.release(owner, key)
    if collection and is_editable(collection) and not collection.objects:
        bpy.data.batch_remove([collection])


def _held(collection: Collection) -> dict[int, Object]:
    return {obj[_NUMBER]: obj for obj in collection.objects if obj.get(_SOURCE)}


def _hold_inputs(collection: Collection) -> None:
    """Hold our objects that the members' modifiers read, or appending would put them in a scene.

    Their names start with letters, so they come after the members.
    """
    members = set(_held(collection).values())
    modifiers = (m for obj in members for m in obj.modifiers if isinstance(m, NodesModifier))
    values = (value for modifier in modifiers for value in inputs.values(modifier).values())
    read = {value for value in values if isinstance(value, Object) and value.get(_AS_MADE)}
    held = {obj for obj in collection.objects if obj.get(_AS_MADE)} - members
    for obj in read - held:
        collection.objects.link(obj)
    for obj in held - read:
        collection.objects.unlink(obj)
    _discard(obj for obj in held - read if not obj.users)


def _materials(objects: Iterable[Object]) -> set[Material]:
    return {slot.material for obj in objects for slot in obj.material_slots if slot.material}


def _discard(candidates: Iterable[Object]) -> None:
    """Delete the objects that are as they were made."""
    if not (objects := [obj for obj in candidates if not _is_users(obj)]):
        return
    materials = _materials(objects)
    meshes = [obj.data for obj in objects if obj.data and obj.data.users == 1]
    bpy.data.batch_remove([*objects, *meshes])
    _keep_edited(materials)


def _keep_edited(materials: Iterable[Material]) -> None:
    for material in materials:
        if not material.users and is_editable(material) and _is_users(material):
            material.use_fake_user = True  # or saving would drop it
