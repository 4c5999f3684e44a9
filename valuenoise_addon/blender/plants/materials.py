"""A material for each species' leaves and one for its bark, in each season that is in use."""

from functools import cache
from typing import cast

import bpy
from bpy.types import Material

from ...core.arrays import Field
from ...core.plants.species import DEAD_WOOD, SPECIES
from ...core.settings import title
from ...core.settings.kinds import Color
from .. import shading
from ..nodes.air import hazed
from ..nodes.builder import lay_out
from ..nodes.groups import SharedGroup
from .shaders import bark_group, leaf_group

_MARK = "valuenoise_plants"

AUTUMN = 0.62
"""How far the leaves have turned in autumn. A few trees are still green."""


def leaf_material(species: str, season: str) -> Material:
    """The file's material for a species' leaves."""
    foliage = SPECIES[species].foliage
    green, turned = _linear(
        foliage.spring if season == "spring" else foliage.summer, foliage.autumn
    )
    autumn = AUTUMN * (season == "autumn" and foliage.deciduous)
    inputs = {"Color": green, "Translucency": foliage.translucency, "Autumn Color": turned}
    inputs |= {"Autumn": autumn, "Snow": season == "winter"}
    name = f"{title(species)} Leaves" + f", {season}" * (season != "summer")
    return _material(name, leaf_group, inputs, turned if autumn else green)


def bark_material(species: str, alive: bool, season: str) -> Material:
    """The file's material for a species' wood. All dead wood shares one."""
    bark, snowy = SPECIES[species].bark if alive else DEAD_WOOD, season == "winter"
    ridges, furrows, young = _linear(bark.ridges, bark.furrows, bark.young)
    inputs = {"Ridges": ridges, "Furrows": furrows, "Young": young, "Cracks": bark.cracks}
    inputs |= {"Grain": (bark.grain[0], *bark.grain), "Snow": snowy}
    name = (f"{title(species)} Bark" if alive else "Dead Wood") + ", winter" * snowy
    return _material(name, bark_group, inputs, ridges)


@cache
def _linear(*codes: str) -> tuple[Field, ...]:
    return tuple(Color().check("color", code) for code in codes)


def _material(name: str, group: SharedGroup, inputs: dict[str, Field], average: Field) -> Material:
    for found in bpy.data.materials:
        if found.get(_MARK) == name and not found.library:
            return found
    material, graph, principled = shading.new_material(name)
    surface = next(iter(graph.tree.links)).to_socket
    assert surface
    graph.tree.nodes.remove(principled)
    graph.feed(surface, hazed(material, graph, graph.use(group(), named=inputs)[0]))
    lay_out(graph.tree)
    shading.add_stand_in(material)
    shading.set_average(material, {"Base Color": average, "Roughness": 0.8})
    material[_MARK] = name
    return cast(Material, material)
