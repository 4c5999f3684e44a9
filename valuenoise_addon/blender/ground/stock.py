"""The models that a terrain's cover uses, as objects in a collection that lies in no scene."""

import math
from collections.abc import Sequence
from functools import cache, partial

import bpy
import numpy as np
from bpy.types import Collection, Mesh, Object

from ...core.arrays import Array
from ...core.ground.designs import DESIGNS
from ...core.ground.kinds import Habit
from ...core.ground.models import Model
from ...core.steps import Steps
from ...core.terrain.rings.patch import POSITION, Patch
from .. import grid, stock
from ..colors import to_working
from ..terrain import patches
from .materials import material_of

SHARP_EDGE = math.radians(24)
"""Faces of broken stone that meet at more than this are not shaded as one."""

KEY = "models"
"""The key under which the cover owns its collection."""


@cache
def _model(number: int) -> Model:
    return DESIGNS[number].model()


def prepare(wanted: Sequence[int]) -> Steps[None]:
    """Work out the models of some designs, so that `restock` is quick."""
    for done, number in enumerate(wanted):
        yield done / len(wanted)
        _model(number)


def restock(owner: Object, wanted: Sequence[int]) -> tuple[Collection, Array]:
    """The owner's stock with these designs in it, and each design's place among its members."""
    members = {n: stock.Member(DESIGNS[n].label, partial(_new_object, n)) for n in wanted}
    collection = stock.restock(owner, KEY, "Ground Cover", members)
    return collection, np.searchsorted(stock.numbers(collection), np.arange(len(DESIGNS)))


def remove(owner: Object) -> None:
    """Delete the owner's stock, but for what the user has worked on."""
    stock.remove(owner, KEY)


def _new_object(number: int) -> Object:
    design = DESIGNS[number]
    return bpy.data.objects.new(design.label, mesh_from(design.label, _model(number), design.habit))


def mesh_from(name: str, model: Model, habit: Habit) -> Mesh:
    """A model as a mesh, with its material."""
    mesh = bpy.data.meshes.new(name)
    patches.fill(mesh, Patch({POSITION: model.points.T.astype(np.float32)}, model.faces))
    grid.write_byte_colors(mesh, to_working(model.colors))
    if habit in (Habit.ROCK, Habit.SCREE):
        mesh.set_sharp_from_angle(angle=SHARP_EDGE)
    mesh.materials.append(material_of(habit))
    return mesh
