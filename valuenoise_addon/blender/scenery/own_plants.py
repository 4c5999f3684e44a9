"""The artist's own collections of plants, sorted into whole plants that nodes can instance.

Nodes see a collection as loose objects. But a plant may be several objects under one parent, or a
collection of its own, and it may be turned, scaled and standing anywhere.
"""

import bpy
from bpy.types import Collection, Object

from .. import parts
from ..guards import checksum

Whole = tuple[list[Object], tuple[float, ...]]
"""A plant's objects, and the place of its foot."""


def _wholes(collection: Collection) -> list[Whole]:
    members = sorted(collection.objects, key=lambda obj: obj.name)
    roots = [obj for obj in members if obj.parent not in members]
    found = [([root, *root.children_recursive], _place(root)) for root in roots]
    for child in sorted(collection.children, key=lambda child: child.name):
        if tops := [obj for obj in child.all_objects if obj.parent not in child.all_objects[:]]:
            lowest = min(map(_place, tops), key=lambda place: place[2])
            offset = child.instance_offset
            found.append((child.all_objects[:], offset[:] if offset.length else lowest))
    drawn = ("MESH", "CURVE", "CURVES", "SURFACE", "FONT", "META", "POINTCLOUD")
    return [w for w in found if any(obj.type in drawn or obj.instance_collection for obj in w[0])]


def _place(obj: Object) -> tuple[float, ...]:
    return (obj.matrix_world if obj.parent else obj.matrix_basis).translation[:]


def sorted_for(forest: Object, key: str, collection: Collection | None) -> Collection | None:
    """A collection that the forest keeps under a key, with one child for each whole plant."""
    wholes = _wholes(collection) if collection else []
    listed = [([obj.name_full for obj in objects], foot) for objects, foot in wholes]
    source = checksum(repr(listed).encode()) if wholes else ""
    if parts.source(forest, key) != source:
        discard(forest, key)
        if wholes:
            parts.keep(forest, key, _gathered(key, wholes), source)
    found: Collection | None = parts.find(forest, key)
    return found


def discard(forest: Object, key: str) -> None:
    """Delete what `sorted_for` made, but none of the artist's objects."""
    if made := parts.find(forest, key):
        parts.release(forest, key)
        bpy.data.batch_remove([made, *made.children])


def _gathered(name: str, wholes: list[Whole]) -> Collection:
    gathered = bpy.data.collections.new(f".{name}")
    for number, (objects, foot) in enumerate(wholes):
        plant = bpy.data.collections.new(f".{name} {number:03}")
        plant.instance_offset = foot
        gathered.children.link(plant)
        for obj in objects:
            plant.objects.link(obj)
    return gathered
