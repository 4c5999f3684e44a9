"""The materials of ground cover, which all terrains share.

A model has its colours on its vertices. Each instance says how its own land differs, in attributes
that are 0 where it doesn't, so a model also renders as an ordinary object.
"""

from collections.abc import Callable
from functools import partial
from typing import cast

import bpy
import numpy as np
from bpy.types import Material

from ...core.arrays import Field
from ...core.ground.kinds import Habit
from ...core.ground.models import MEADOW, STONE, linear
from ...core.ground.timber import BARK
from ...core.terrain.cover.swatches import FALL, patches, rock
from .. import grid, shading
from ..guards import present
from ..nodes.air import hazed
from ..nodes.brush import COLORS, dot, scaled
from ..nodes.builder import Graph, Node, Socket, find, lay_out, of_kind
from ..nodes.swatches import plane_of, read, stacked, tube

TINT = "cover_tint"
"""An instance's attribute: the land's colour over the one that its model was made for, less 1."""
GROWTH = "cover_growth"
"""An instance's attribute: its length in metres, less 1; and its amounts of lichen and of moss."""

SEASON = "cover_season"
"""An instance's attribute: how much snow lies on it, and how far it has withered."""

WITHERED = (1.9, 1.05, 0.38)
"""The colour of a dead leaf, beside the brightness that it had."""

TRANSMITTED = (0.8, 0.8, 0.65)
"""The light that a leaf lets through, beside what it reflects."""

PALE_LICHEN, YELLOW_LICHEN, MOSS, SNOW = "#a8ac9c", "#98943c", "#424e26", "#f2f4f7"

PATCHES_WIDTH, FACETS_WIDTH = 1.7, 2.6
"""The metres of a boulder that the land's swatches of patches and of rock cover."""

BROKEN, WORN = 0.32, 0.07
"""How steep the facets on stone are, beside those of the swatch."""

_MARK = "valuenoise_cover"


def material_of(habit: Habit) -> Material:
    """The file's material for things of a habit, which is made only if the file has none."""
    return _material(*_MATERIALS.get(habit, _HERBS))


def drift_material() -> Material:
    """Likewise that of drifted snow, whose `TINT` is its whole colour."""
    return _material("Drifted Snow", _snow, SNOW)


def _material(name: str, shader_of: Callable[[Graph], Socket], average: str) -> Material:
    for found in bpy.data.materials:
        if found.get(_MARK) == name and not found.library:
            return found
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
    """One node for each name, since each is a loop in EEVEE, and loops are slow to compile."""
    for node in graph.tree.nodes:
        if getattr(node, "attribute_name", "") == name:
            return Node(node)["Vector"]
    return graph.add("Attribute", attribute_type="INSTANCER", attribute_name=name)["Vector"]


def _color(graph: Graph) -> Socket:
    """The model's colour, as far as it follows the land's."""
    own = graph.add("VertexColor", layer_name=grid.COLOR)
    return graph.mad(own["Color"], scaled(_of_instance(graph, TINT), own["Alpha"]), own["Color"])


def _herbs(graph: Graph) -> Socket:
    """A leaf reflects its colour and transmits about as much again, so the two are added."""
    own = graph.add("VertexColor", layer_name=grid.COLOR)
    # As far as a colour follows the land, it has withered with it.
    withered = graph.axes(_of_instance(graph, SEASON))[1] * (1 - own["Alpha"])
    dead = scaled(WITHERED, graph.math("MINIMUM", dot(own["Color"], (0.3, 0.6, 0.1)), 0.2))
    color = COLORS.mix(_color(graph), dead, withered)
    through = np.minimum(color * TRANSMITTED, 1 - color)  # a white petal has little light to spare
    lobes = graph.add("BsdfDiffuse", color)[0], graph.add("BsdfTranslucent", through)[0]
    return graph.add("AddShader", *lobes)[0]


def _surface(graph: Graph) -> tuple[Socket, Socket]:
    """A model's own normal, and a place in metres that differs from one instance to the next."""
    own = graph.add("TexCoord")
    length = graph.axes(_of_instance(graph, GROWTH))[0] + 1
    # A crag's pattern is larger than a boulder's, so that it still shows from further away.
    scale = np.minimum(length, np.sqrt(length * 2))
    return own["Normal"], graph.mad(own["Object"], scale, graph.add("ObjectInfo")["Random"] * 37)


def _overgrown(color: Socket, blotches: Field, grain: Field) -> Field:
    """Moss, and over it snow, lies on what faces up."""
    graph = color.graph
    up = graph.axes(graph.add("NewGeometry")["Normal"])[2]
    moss = graph.axes(_of_instance(graph, GROWTH))[2]
    score = COLORS.weigh(blotches, (grain, 0.4), (up, 0.25), (moss, 0.75))
    color = COLORS.mix(color, scaled(linear(MOSS), grain * 2 + 1), COLORS.ramp(score, 0.8, 0.88))
    snow = COLORS.weigh(up, (grain, 0.3), (graph.axes(_of_instance(graph, SEASON))[0], 2))
    return COLORS.mix(color, linear(SNOW), COLORS.ramp(snow, 2.55, 2.62))


def _stone(graph: Graph, relief: float) -> Socket:
    """The facets and cracks of the land's own rock, with stains, crystals and crusts of lichen."""
    ramp, weigh = COLORS.ramp, COLORS.weigh
    normal, place = _surface(graph)
    jitter = np.sin(dot(place, (23, 17, 29))) * 0.15
    across, along = plane_of(normal, abs(graph.axes(normal)[2]), jitter)
    flat = stacked(place, across, along)
    stain, crust, grain = graph.axes(read(patches, tube(flat, 1 / PATCHES_WIDTH)))
    falls = (relief * FALL, relief * FALL, 2.5 * relief)
    east, north, cracks = graph.axes(read(rock, tube(flat, 1 / FACETS_WIDTH), falls))

    color = scaled(_color(graph), weigh(1, (stain, 0.7), (grain, 0.8), (cracks, 1)))
    lichen = weigh(grain * 0.55, (graph.axes(_of_instance(graph, GROWTH))[1], 0.6))
    color = COLORS.mix(color, linear(PALE_LICHEN), ramp(lichen + crust, 0.68, 0.72) * 0.45)
    color = COLORS.mix(color, linear(YELLOW_LICHEN), ramp(lichen - crust, 0.8, 0.84) * 0.5)
    leaning = normal + scaled(across, east + grain * relief) + scaled(along, north)
    spaces = {"vector_type": "NORMAL", "convert_from": "OBJECT", "convert_to": "WORLD"}
    tilted = graph.add("VectorTransform", leaning, named=None, **spaces)[0]
    return graph.add("BsdfDiffuse", _overgrown(color, stain, grain), named={"Normal": tilted})[0]


def _dead_wood(graph: Graph) -> Socket:
    """Furrowed bark."""
    normal, place = _surface(graph)
    # The normal changes around a stem and not along it, so these run its way, lying or standing.
    around, along = dot(normal, (0.09, 0.13, 0.11)), dot(place, (0.1, 0.1, 0.1))
    furrows = graph.axes(read(patches, tube(graph.vector(around, around, along), 1)))[2]
    flat = stacked(place, (1, 0, 0.6), (0, 1, 0.6))
    stain, blotches, grain = graph.axes(read(patches, tube(flat, 1 / PATCHES_WIDTH)))
    color = scaled(_color(graph), COLORS.weigh(1, (furrows, 2), (blotches, 1)))
    return graph.add("BsdfDiffuse", _overgrown(color, stain, grain))[0]


def _snow(graph: Graph) -> Socket:
    return graph.add("BsdfDiffuse", _of_instance(graph, TINT))[0]


_Recipe = tuple[str, Callable[[Graph], Socket], str]
"""A material's name, its shader, and its colour in Solid view."""

_HERBS: _Recipe = ("Herbs", _herbs, MEADOW)
_BROKEN_STONE: _Recipe = ("Broken Stone", partial(_stone, relief=BROKEN), STONE)
_MATERIALS: dict[Habit, _Recipe] = {
    Habit.WOOD: ("Dead Wood", _dead_wood, BARK),
    Habit.ROCK: _BROKEN_STONE,
    Habit.SCREE: _BROKEN_STONE,
    Habit.SHINGLE: ("Worn Stone", partial(_stone, relief=WORN), STONE),
}
