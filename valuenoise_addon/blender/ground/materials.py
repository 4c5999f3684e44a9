"""The materials of ground cover, which all terrains share.

A model has its colours on its vertices. Each instance says how its own land differs, in attributes
that are 0 where it doesn't, so a model also renders as an ordinary object.
"""

from collections.abc import Callable
from typing import cast

import bpy
import numpy as np
from bpy.types import Material

from ...core.arrays import Field
from ...core.ground.kinds import Habit
from ...core.ground.models import MEADOW, STONE, linear
from ...core.ground.timber import BARK
from .. import grid, shading
from ..guards import present
from ..nodes.air import hazed
from ..nodes.brush import COLORS, scaled
from ..nodes.builder import Graph, Socket, find, lay_out, of_kind

TINT = "cover_tint"
"""An instance's attribute: the land's colour over the one that its model was made for, less 1."""
GROWTH = "cover_growth"
"""An instance's attribute: its length in metres, less 1; and its amounts of lichen and of moss."""

TRANSMITTED = (0.8, 0.8, 0.65)
"""The light that a leaf lets through, beside what it reflects."""

PALE_LICHEN, YELLOW_LICHEN, MOSS = "#a8ac9c", "#98943c", "#424e26"

_MARK = "valuenoise_cover"


def material_of(habit: Habit) -> Material:
    """The file's material for things of a habit, which is made only if the file has none."""
    name = "Stone" if habit >= Habit.ROCK else "Dead Wood" if habit is Habit.WOOD else "Herbs"
    for found in bpy.data.materials:
        if found.get(_MARK) == name and not found.library:
            return found
    return _new_material(name, *_SHADERS[name])


def _new_material(name: str, shader_of: Callable[[Graph], Socket], average: str) -> Material:
    material, graph, principled = shading.new_material(name)
    graph.tree.nodes.remove(principled)
    output = present(of_kind(graph.tree, "ShaderNodeOutputMaterial"))
    graph.feed(find(output.inputs, "Surface"), hazed(material, graph, shader_of(graph)))
    lay_out(graph.tree)
    shading.add_stand_in(material, attribute=grid.COLOR)
    shading.set_average(material, {"Base Color": linear(average), "Roughness": 0.8})
    material[_MARK] = name
    return cast(Material, material)


def _of_instance(graph: Graph, name: str) -> Socket:
    return graph.add("Attribute", attribute_type="INSTANCER", attribute_name=name)["Vector"]


def _color(graph: Graph) -> Socket:
    """The model's colour, as far as it follows the land's."""
    own = graph.add("VertexColor", layer_name=grid.COLOR)
    return graph.mad(own["Color"], scaled(_of_instance(graph, TINT), own["Alpha"]), own["Color"])


def _herbs(graph: Graph) -> Socket:
    """A leaf reflects its colour and transmits about as much again, so the two are added."""
    color = _color(graph)
    through = np.minimum(color * TRANSMITTED, 1 - color)  # a white petal has little light to spare
    lobes = graph.add("BsdfDiffuse", color)[0], graph.add("BsdfTranslucent", through)[0]
    return graph.add("AddShader", *lobes)[0]


def _surface(graph: Graph) -> tuple[Socket, Field, Field]:
    """A place in metres that differs from one instance to the next, its lichen and its moss."""
    length, lichen, moss = graph.axes(_of_instance(graph, GROWTH))
    shift = graph.add("ObjectInfo")["Random"] * 97
    return graph.mad(graph.add("TexCoord")["Object"], _stretched(length + 1), shift), lichen, moss


def _stretched(length: Socket) -> Field:
    """A crag's pattern is larger than a boulder's, so that it still shows from further away."""
    return np.minimum(length, np.sqrt(length * 1.5))


def _noise(place: Socket, scale: float, detail: float, roughness: float) -> Socket:
    named = {"Scale": scale, "Detail": detail, "Roughness": roughness}
    return place.graph.add("TexNoise", place, named=named)["Color"]


def _overgrown(color: Socket, blotches: Field, grain: Field, moss: Field) -> Socket:
    """Moss lies on what faces up."""
    graph = color.graph
    up = graph.axes(graph.add("NewGeometry")["Normal"])[2]
    score = COLORS.weigh(blotches, (grain, 0.5), (up, 0.14), (moss, 0.36))
    return COLORS.mix(color, scaled(linear(MOSS), grain * 2), COLORS.ramp(score, 1.16, 1.2))


def _matt(color: Socket, height: Field) -> Socket:
    """A diffuse surface with a relief, whose height is in metres."""
    graph = color.graph
    normal = graph.add("Bump", named={"Height": height, "Distance": 1, "Strength": 0.9})[0]
    seen = graph.add("BsdfDiffuse", color, named={"Normal": normal})[0]
    # Cycles skips the half of a Mix Shader that has no weight, so bounced light needs no noise.
    bounced = graph.add("BsdfDiffuse", _color(graph))[0]
    return graph.add("MixShader", graph.add("LightPath")["Is Diffuse Ray"], seen, bounced)[0]


def _stone(graph: Graph) -> Socket:
    """Weathered faces that have flaked in steps, with cracks, crystals and crusts of lichen."""
    place, lichen, moss = _surface(graph)
    ramp, weigh = COLORS.ramp, COLORS.weigh
    # The grain of rock is flattened, so its flakes and cracks mostly run one way.
    relief = graph.add("TexNoise", place * (1, 1, 2.2), named=_RELIEF)[0]
    stain, crust, blotches = graph.axes(_noise(place, 2.3, 4, 0.72))
    grain, spots, _ = graph.axes(_noise(place, 19, 3, 0.8))
    crack = ramp(abs(relief - 0.56), 0.006, 0.001) * ramp(stain, 0.42, 0.55)
    tone = weigh(-0.55, (stain, 1.5), (grain, 1.1), (relief, 0.5)) * weigh(1, (crack, -0.7))
    color = scaled(_color(graph), tone)
    colonies = weigh(crust, (spots, 0.55), (lichen, 0.2))
    color = COLORS.mix(color, linear(PALE_LICHEN), ramp(colonies, 1.04, 1.07) * 0.45)
    others = weigh(blotches, (spots, -0.6), (lichen, 0.2))
    color = COLORS.mix(color, linear(YELLOW_LICHEN), ramp(others, 0.52, 0.55) * 0.45)
    steps = graph.math("PINGPONG", relief * 9, 0.5)
    height = weigh(relief * 0.16, (ramp(steps, 0.22, 0.28), 0.008))
    return _matt(_overgrown(color, blotches, grain, moss), height)


def _dead_wood(graph: Graph) -> Socket:
    """Furrowed bark."""
    place, _, moss = _surface(graph)
    # The normal changes around a stem and not along it, so these run its way, lying or standing.
    around = graph.mad(graph.add("TexCoord")["Normal"], (0.8, 0.8, 0.8), place)
    furrows = graph.add("TexNoise", around, named={"Scale": 6, "Detail": 3})[0]
    blotches, stain, _ = graph.axes(_noise(place, 2.5, 4, 0.7))
    color = scaled(_color(graph), COLORS.weigh(-0.7, (furrows, 2), (stain, 1.4)))
    return _matt(_overgrown(color, blotches, furrows, moss), furrows * 0.03)


_RELIEF = {"Scale": 1.3, "Detail": 6, "Roughness": 0.58}

_SHADERS = {"Herbs": (_herbs, MEADOW), "Stone": (_stone, STONE), "Dead Wood": (_dead_wood, BARK)}
"""Each material's shader, and its colour in Solid view."""
