"""Bark and leaves: two shader groups, and a material of each for every species."""

from collections.abc import Callable
from typing import cast

import bpy
import numpy as np
from bpy.types import Material, NodeTree

from ...core.arrays import Array, Field
from ...core.plants.species import DEAD_WOOD, SPECIES
from ...core.settings import title
from ...core.settings.kinds import Color
from .. import shading
from ..nodes.air import blend, hazed, is_seen
from ..nodes.brush import scaled
from ..nodes.builder import Graph, Socket, lay_out, shared_group

TONE = "tone"
"""The attribute of a plant's vertices that says how young a leaf or a piece of wood is."""
SHADE = "shade"
"""The attribute of an instance, or the property of an object, that tints one plant: 0 to 1."""

_MARK = "valuenoise_plants"

PLANT_TINTS = ((0.72, 0.8, 0.9), (1.42, 1.25, 0.95))
"""The leaves of the darkest plant and of the palest, beside their species' colour."""
LEAF_TINTS = ((-0.1, 0, 0.35), (2.15, 2.05, 1.65))
"""Likewise a leaf whose tone is 0, and one whose tone is 1. Pale leaves are yellower."""
THROUGH_LEAF = (1.15, 1.1, 0.5)
"""Light that has passed through a leaf is yellower than what it reflects."""
SHEEN = 0.018
"""The share of light that a leaf's wax mirrors."""
FURROW_DEPTH = 0.7
"""As a share of a furrow's width."""
LICHEN = (0.2, 0.23, 0.15)


def leaf_material(species: str) -> Material:
    """The file's material for a species' leaves."""
    foliage = SPECIES[species].foliage
    color = _linear(foliage.summer)
    inputs = {"Color": color, "Translucency": foliage.translucency}
    return _material(f"{title(species)} Leaves", "leaf", _build_leaf, inputs, color)


def bark_material(species: str, alive: bool = True) -> Material:
    """The file's material for a species' wood. All dead wood shares one."""
    bark = SPECIES[species].bark if alive else DEAD_WOOD
    ridges, furrows, young = map(_linear, (bark.ridges, bark.furrows, bark.young))
    inputs = {"Ridges": ridges, "Furrows": furrows, "Young": young, "Furrowed": bark.furrowed}
    inputs["Grain"] = (bark.grain[0], *bark.grain)
    name = f"{title(species)} Bark" if alive else "Dead Wood"
    return _material(name, "bark", _build_bark, inputs, (ridges + furrows) / 2)


def _linear(code: str) -> Array:
    return np.array(Color().check("color", code))


def _material(
    name: str, key: str, build: Callable[[Graph], None], inputs: dict[str, Field], average: Array
) -> Material:
    for found in bpy.data.materials:
        if found.get(_MARK) == name and not found.library:
            return found
    material, graph, principled = shading.new_material(name)
    output = principled.outputs[0].links[0].to_socket
    graph.tree.nodes.remove(principled)
    group: NodeTree = shared_group(f"Value Noise {title(key)}", "ShaderNodeTree", key, build)
    graph.feed(output, hazed(material, graph, graph.use(group, named=inputs)[0]))
    lay_out(graph.tree)
    shading.add_stand_in(material)
    shading.set_average(material, {"Base Color": average, "Roughness": 0.8})
    material[_MARK] = name
    return cast(Material, material)


def _tone(graph: Graph) -> Socket:
    return graph.add("Attribute", attribute_name=TONE)["Fac"]


def _shade(graph: Graph) -> Socket:
    """Object Info's Random would differ from spray to spray, and from level to level."""
    return graph.add("Attribute", attribute_type="INSTANCER", attribute_name=SHADE)["Fac"]


def _build_leaf(graph: Graph) -> None:
    """A leaf transmits about as much as it reflects, so the two shaders are added, not mixed."""
    color = graph.input("Color", "Color")
    translucency = graph.input("Translucency", "Float", 0.9, min_value=0, max_value=1)
    color = color * blend(_shade(graph), *PLANT_TINTS) * blend(_tone(graph), *LEAF_TINTS)
    through = graph.add("BsdfTranslucent", scaled(color * THROUGH_LEAF, translucency))[0]
    matt = graph.add("AddShader", graph.add("BsdfDiffuse", color)[0], through)[0]
    wax = graph.add("BsdfAnisotropic", named={"Color": (1, 1, 1), "Roughness": 0.5})[0]
    graph.output("Shader", "Shader", graph.add("MixShader", SHEEN, matt, wax)[0])


def _build_bark(graph: Graph) -> None:
    ridges, furrows, young = (graph.input(name, "Color") for name in ("Ridges", "Furrows", "Young"))
    grain = graph.input("Grain", "Vector", (26, 26, 4))
    furrowed = graph.input("Furrowed", "Float", 0.47, min_value=0, max_value=1)
    place = graph.add("TexCoord")["Object"]

    def noise(at: Socket, detail: int) -> Socket:
        named = {"Scale": 1, "Detail": detail, "Roughness": 0.65}
        return graph.add("TexNoise", at, named=named)[0]

    relief, blotches = noise(place * grain, 3), noise(place * (3, 3, 1.2), 2)
    foot = graph.add("MapRange", graph.axes(place)[2], 1.4, 0, 0, 0.09)[0]  # old bark is rougher
    raised = graph.add("MapRange", relief - furrowed - foot * blotches, -0.05, 0.07)[0]
    color = blend(_tone(graph), blend(raised, furrows, ridges), young)
    color = scaled(color, relief * 0.9 + blotches * 0.6 + 0.25)
    color = blend(graph.add("MapRange", blotches + foot, 0.57, 0.75, 0, 0.6)[0], color, LICHEN)
    depth = FURROW_DEPTH / np.maximum(graph.axes(grain)[0], 25)
    normal = graph.add("Bump", named={"Height": relief, "Distance": depth})[0]
    seen = graph.add("BsdfDiffuse", color, named={"Normal": normal})[0]
    # Cycles skips the noise for rays that only carry light.
    plain = graph.add("BsdfDiffuse", blend(furrowed, ridges, furrows))[0]
    graph.output("Shader", "Shader", graph.add("MixShader", is_seen(graph), plain, seen)[0])
