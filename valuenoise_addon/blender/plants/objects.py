"""Plants as objects: one to place by hand, or any number for a forest to repeat."""

import dataclasses
from collections.abc import Iterator
from typing import cast

import bpy
import numpy as np
from bpy.types import Material, NodesModifier, Object

from ...core.arrays import Field
from ...core.plants.grower import seeded
from ...core.plants.levels import LEVELS, PlantMesh, plant_mesh, spray_mesh
from ...core.plants.skin import Skin
from ...core.plants.species import FORMS, SPECIES
from ...core.settings import title
from ...core.terrain.rings.patch import POSITION, Patch
from .. import fingerprints, stock
from ..nodes import inputs
from ..nodes.sway import lone_sway_group
from ..terrain import patches
from .materials import bark_material, leaf_material
from .shaders import SHADE, TONE
from .sprays import LEAF_SLOT, ROTATION, SIZE, SPRAYS, add_sprays

SPRAY = "valuenoise_spray"
"""The property that says which spray an object is."""


class Nursery:
    """Makes plants for one season. They lie in no collection, and share their sprays."""

    def __init__(self, season: str = "summer") -> None:
        self._season = season

    def mesh(self, species: str, form: str, level: str) -> PlantMesh:
        """The slow part of `stock`, which the core remembers. It makes no Blender data."""
        return plant_mesh(species, form, level, self.is_bare(species, FORMS[form].alive))

    def stock(self, species: str, form: str, level: str) -> Object:
        """A plant at one level of detail. In the viewport its sprays are always coarse."""
        alive, mesh = FORMS[form].alive, self.mesh(species, form, level)
        plant = self._object(f"{title(species)}, {form}, {level}", mesh, species, alive)
        if mesh.seats:
            fine, light = (self._spray(species, each, alive) for each in (level, "middle"))
            add_sprays(plant, fine, light, realize=bool(LEVELS[level].spray_cards))
        return plant

    def refinish(self, plant: Object, species: str, form: str, level: str) -> None:
        """Give a plant of another season this one's materials and sprays, but leave the user's."""
        alive = FORMS[form].alive
        for slot, material in zip(
            plant.material_slots, self._materials(species, alive), strict=False
        ):
            if slot.material and fingerprints.is_marked(slot.material):
                slot.material = material
        for modifier in (each for each in plant.modifiers if isinstance(each, NodesModifier)):
            held = inputs.values(modifier) if modifier.node_group else {}
            for name, detail in zip(SPRAYS, (level, "middle"), strict=True):
                if isinstance(held.get(name), Object) and SPRAY in held[name]:
                    inputs.set_values(modifier, {name: self._spray(species, detail, alive)})

    def specimen(self, species: str, form: str, seed: int) -> Object:
        """A plant in full detail. Its own mesh has coarse leaves, for exporters to find."""
        alive = FORMS[form].alive
        bare = self.is_bare(species, alive)
        close, far = (plant_mesh(species, form, level, bare, seed) for level in ("close", "far"))
        mesh = dataclasses.replace(close, leaves=far.leaves)
        plant = self._object(title(species), mesh, species, alive)
        fine, light = (self._spray(species, level, alive) for level in ("close", "near"))
        add_sprays(plant, fine, light, realize=False)
        cast(NodesModifier, plant.modifiers.new("Sway", "NODES")).node_group = lone_sway_group()
        plant[SHADE] = seeded(species, seed).uniform(0.25, 0.75)
        return plant

    def is_bare(self, species: str, alive: bool) -> bool:
        """Whether a plant has no leaves, which is all that a season does to its mesh."""
        return not alive or (self._season == "winter" and SPECIES[species].foliage.deciduous)

    def _spray(self, species: str, level: str, alive: bool) -> Object:
        """The file's spray, which is made only if the file has none."""
        key = f"{species} {level} {alive} {self._season}"
        for found in bpy.data.objects:
            if found.get(SPRAY) == key and not found.library:
                return found
        bare = self.is_bare(species, alive)
        name = f"{title(species)} {'Twig' if bare else 'Spray'}, {level}"
        spray = self._object(name, spray_mesh(species, level, bare), species, alive)
        spray[SPRAY] = key
        spray.hide_viewport = spray.hide_render = True  # appending a tree puts it in the scene
        return stock.noted(spray)

    def _object(self, name: str, plant: PlantMesh, species: str, alive: bool) -> Object:
        mesh = _new_mesh(name, plant)
        for material in self._materials(species, alive):
            mesh.materials.append(material)
        return bpy.data.objects.new(name, mesh)

    def _materials(self, species: str, alive: bool) -> Iterator[Material]:
        yield bark_material(species, alive, self._season)
        if not self.is_bare(species, alive):
            yield leaf_material(species, self._season)


def _new_mesh(name: str, plant: PlantMesh) -> bpy.types.Mesh:
    mesh, skin = bpy.data.meshes.new(name), Skin.joined([plant.wood, plant.leaves])
    fields = {POSITION: skin.vertices, TONE: skin.tone}
    if seats := plant.seats:
        fields = {
            POSITION: np.concatenate([skin.vertices, seats.place]),
            TONE: np.concatenate([skin.tone, np.zeros_like(seats.size)]),
            SIZE: np.concatenate([np.zeros_like(skin.tone), seats.size]),
            ROTATION: np.concatenate([np.zeros_like(skin.vertices), seats.rotation]),
        }
    planes = {key: np.atleast_2d(values.T).astype(np.float32) for key, values in fields.items()}
    patches.fill(mesh, Patch(planes, skin.faces))
    if len(plant.leaves.faces):
        slots: Field = mesh.attributes.new("material_index", "INT", "FACE")
        is_leaf = np.arange(len(skin.faces)) >= len(plant.wood.faces)
        slots.data.foreach_set("value", (is_leaf * LEAF_SLOT).astype(np.int32))
    return mesh
