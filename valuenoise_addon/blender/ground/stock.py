"""The models that a terrain's cover uses, as objects in a collection that lies in no scene."""

import itertools
import math
from collections.abc import Iterable, Sequence
from functools import cache

import bpy
import numpy as np
from bpy.types import Collection, Mesh, Object

from ...core.arrays import Array
from ...core.ground.designs import DESIGNS
from ...core.ground.kinds import Habit
from ...core.ground.models import Model
from ...core.steps import Steps
from ...core.terrain.rings.patch import POSITION, Patch
from .. import grid, parts
from ..colors import to_working
from ..guards import is_editable
from ..terrain import patches
from .materials import material_of

SHARP_EDGE = math.radians(24)
"""Faces of broken stone that meet at more than this are not shaded as one."""

KEY = "models"
"""The key under which the cover owns its collection."""

_DESIGN = "valuenoise_design"


@cache
def _model(number: int) -> Model:
    return DESIGNS[number].model()


def prepare(wanted: Sequence[int]) -> Steps[None]:
    """Work out the models of some designs, so that `restock` is quick."""
    for done, number in enumerate(wanted):
        yield done / len(wanted)
        _model(number)


def restock(owner: Object, wanted: Sequence[int]) -> tuple[Collection, Array]:
    """The owner's collection with these designs in it, and each design's place among its members.

    Once the user has worked on any model, all of them stay, and those that are missing are added.
    """
    collection, labels = parts.find(owner, KEY), {DESIGNS[number].label for number in wanted}
    theirs = bool(collection and is_editable(collection) and not parts.is_disposable(owner, KEY))
    if not collection or not is_editable(collection):
        collection = bpy.data.collections.new("Ground Cover")
    held = {obj.get(_DESIGN) for obj in collection.objects}
    for number in wanted:
        if DESIGNS[number].label not in held:
            collection.objects.link(_new_object(number))
    if not theirs:
        _discard(obj for obj in collection.objects if obj.get(_DESIGN) not in labels)
    parts.release(owner, KEY)
    parts.keep(owner, KEY, collection, edited=theirs)
    members = sorted(collection.objects, key=lambda obj: _natural(obj.name))
    places = {obj.get(_DESIGN): place for place, obj in enumerate(members)}
    return collection, np.array([places.get(design.label, 0) for design in DESIGNS], np.int32)


def _natural(name: str) -> list[str]:
    """The order in which nodes take a collection's members: by name, with numbers by value."""
    runs = ("".join(run) for _, run in itertools.groupby(name.lower(), str.isdigit))
    return [run.zfill(12) if run.isdigit() else run for run in runs]


def remove(owner: Object) -> None:
    """Delete the owner's collection and its members, unless the user has worked on them."""
    if parts.is_disposable(owner, KEY):
        collection = parts.find(owner, KEY)
        _discard(collection.objects)
        parts.release(owner, KEY)
        bpy.data.batch_remove([collection])


def _discard(members: Iterable[Object]) -> None:
    """Those that the user has also put in a scene stay."""
    unused = [obj for obj in members if len(obj.users_collection) == 1]
    materials = {slot.material for obj in unused for slot in obj.material_slots}
    bpy.data.batch_remove([*unused, *(o.data for o in unused if o.data and o.data.users == 1)])
    bpy.data.batch_remove([material for material in materials if material and not material.users])


def _new_object(number: int) -> Object:
    design = DESIGNS[number]
    mesh = mesh_from(design.label, _model(number), design.habit)
    obj = bpy.data.objects.new(f"{number:03} {design.label}", mesh)
    obj[_DESIGN] = design.label
    return obj


def mesh_from(name: str, model: Model, habit: Habit) -> Mesh:
    """A model as a mesh, with its material."""
    mesh = bpy.data.meshes.new(name)
    patches.fill(mesh, Patch({POSITION: model.points.T.astype(np.float32)}, model.faces))
    grid.write_byte_colors(mesh, to_working(model.colors))
    if habit in (Habit.ROCK, Habit.SCREE):
        mesh.set_sharp_from_angle(angle=SHARP_EDGE)
    mesh.materials.append(material_of(habit))
    return mesh
