"""Plants as objects: one to place by hand, or any number for a forest to repeat."""

import dataclasses
from functools import cache

import bpy
import numpy as np
from bpy.types import Object

from ...core.arrays import Field
from ...core.plants.grower import seeded
from ...core.plants.levels import LEVELS, PlantMesh, plant_mesh, spray_mesh
from ...core.plants.skin import Skin
from ...core.plants.species import FORMS
from ...core.settings import title
from .. import grid
from .materials import SHADE, TONE, bark_material, leaf_material
from .sprays import LEAF_SLOT, ROTATION, SIZE, add_sprays


class Nursery:
    """Makes plants that lie in no collection, and that share their sprays."""

    def __init__(self) -> None:
        self._spray = cache(_new_spray)

    def stock(self, species: str, form: str, level: str) -> Object:
        """A plant at one level of detail. In the viewport it is never finer than `middle`."""
        mesh, alive = plant_mesh(species, form, level), FORMS[form].alive
        plant = _new_object(f"{title(species)}, {form}, {level}", mesh, species, alive)
        if mesh.seats:
            sprays = (self._spray(species, each, alive) for each in (level, "middle"))
            add_sprays(plant, *sprays, realize=bool(LEVELS[level].spray_cards))
        return plant

    def specimen(self, species: str, form: str, seed: int) -> Object:
        """A plant in full detail. Its own mesh has coarse leaves, for exporters to find."""
        close, far = (plant_mesh(species, form, level, seed=seed) for level in ("close", "far"))
        mesh, alive = dataclasses.replace(close, leaves=far.leaves), FORMS[form].alive
        plant = _new_object(title(species), mesh, species, alive)
        sprays = (self._spray(species, level, alive) for level in ("close", "near"))
        add_sprays(plant, *sprays, realize=False)
        plant[SHADE] = seeded(species, seed).uniform(0.25, 0.75)
        return plant


def _new_spray(species: str, level: str, alive: bool) -> Object:
    name = f"{title(species)} {'Spray' if alive else 'Twig'}, {level}"
    return _new_object(name, spray_mesh(species, level, bare=not alive), species, alive)


def _new_object(name: str, plant: PlantMesh, species: str, alive: bool) -> Object:
    mesh, skin = bpy.data.meshes.new(name), Skin.joined([plant.wood, plant.leaves])
    fields = {"position": skin.vertices, TONE: skin.tone}
    if seats := plant.seats:
        unseated, count = np.zeros(len(skin.tone)), len(seats.size)
        fields = {
            "position": np.concatenate([skin.vertices, seats.place]),
            TONE: np.concatenate([skin.tone, np.zeros(count)]),
            SIZE: np.concatenate([unseated, seats.size]),
            ROTATION: np.concatenate([np.zeros_like(skin.vertices), seats.rotation]),
        }
    starts = np.arange(0, skin.triangles.size, 3, dtype=np.int32)
    grid.make_faces(mesh, len(fields[TONE]), skin.triangles.ravel(), starts)
    mesh.update(calc_edges=True)
    grid.write_fields(mesh, {key: values.astype(np.float32) for key, values in fields.items()})
    mesh.materials.append(bark_material(species, alive))
    if alive:
        mesh.materials.append(leaf_material(species))
        slots: Field = mesh.attributes.new("material_index", "INT", "FACE")
        is_leaf = np.arange(len(starts)) >= len(plant.wood.triangles)
        slots.data.foreach_set("value", (is_leaf * LEAF_SLOT).astype(np.int32))
    return bpy.data.objects.new(name, mesh)
