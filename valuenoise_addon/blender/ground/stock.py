"""The models that a terrain's cover uses, as objects in a collection that lies in no scene."""

import math
from collections.abc import Iterable

import bpy
import numpy as np
from bpy.types import Collection, Mesh, Object

from ...core.arrays import Array, Field
from ...core.ground.kinds import Habit
from ...core.ground.models import Model
from ...core.ground.designs import DESIGNS, Design
from ...core.terrain.rings.patch import POSITION, Patch
from .. import grid
from ..colors import to_working
from ..terrain import patches
from .materials import material_of

SHARP_EDGE = math.radians(24)
"""Faces of broken stone that meet at more than this are not shaded as one."""

_DESIGN = "valuenoise_design"


def restock(collection: Collection, wanted: Iterable[int]) -> Array:
    """Add the designs that a collection lacks. Gives each design's place among its members."""
    have = {obj.get(_DESIGN) for obj in collection.objects}
    for number in wanted:
        if DESIGNS[number].label not in have:
            collection.objects.link(_new_object(DESIGNS[number], len(collection.objects)))
    # Nodes take a collection's members in the order of their names.
    members = sorted(collection.objects, key=lambda obj: obj.name.lower())
    places = {obj.get(_DESIGN): place for place, obj in enumerate(members)}
    return np.array([places.get(design.label, 0) for design in DESIGNS], np.int32)


def _new_object(design: Design, place: int) -> Object:
    mesh = mesh_from(design.label, design.model(), design.habit)
    obj = bpy.data.objects.new(f"{place:03} {design.label}", mesh)
    obj[_DESIGN] = design.label
    return obj


def mesh_from(name: str, model: Model, habit: Habit) -> Mesh:
    """A model as a mesh, with its material."""
    mesh = bpy.data.meshes.new(name)
    patches.fill(mesh, Patch({POSITION: model.points.T.astype(np.float32)}, model.faces))
    colors: Field = mesh.color_attributes.new(grid.COLOR, "BYTE_COLOR", "POINT")
    colors.data.foreach_set("color", to_working(model.colors).ravel())
    mesh.color_attributes.active_color_name = grid.COLOR
    mesh.color_attributes.default_color_name = grid.COLOR
    if habit in (Habit.ROCK, Habit.SCREE):
        mesh.set_sharp_from_angle(angle=SHARP_EDGE)
    mesh.materials.append(material_of(habit))
    return mesh
