"""The shader groups of solid materials."""

import bpy
import numpy as np
from bpy.types import NodeTree, ShaderNodeGroup

from ...core.arrays import Field
from ...core.materials import Material
from ...core.materials.looks import LOOKS, channels
from ...core.noise.lattice import fold_seed
from ...core.settings import declared, title
from ..shading import group_node
from .builder import Graph
from .canvas import NodeCanvas
from .groups import SHADER, SharedGroup
from .noise import declare

_SHADOW_RISES = (0.13, 0.4)
"""Heights above a point at which density shades it. The first shows billows, the second bulk."""

_SHADOW_DEPTH = 1.15
"""More gives darker shadows."""


def _numbers(material: Material) -> list[str]:
    names = ("seed", "scale", "roughness", "bump", "strength")
    return [name for name in names if declared(Material)[name].applies(material)]


def look_inputs(material: Material) -> dict[str, Field]:
    """What each input of the look's group holds for this material."""
    values = {title(name): getattr(material, name) for name in _numbers(material)}
    colors = dict(zip(LOOKS[material.look].colors, material.colors, strict=True))
    return {**values, "Seed": fold_seed(material.seed), **colors}


def look_group(look: str, fast: bool) -> NodeTree:
    """The group that paints a look. Its outputs are named for the shader inputs that they feed."""
    defaults, key = Material(look, fast=fast), _key(look, fast)
    name = title(key.replace("look", "value noise"))
    return SharedGroup(key, name, SHADER, lambda graph: _build_look(graph, defaults))()


def _key(look: str, fast: bool) -> str:
    return f"look {look}{' fast' * fast}"


def look_node(material: bpy.types.Material, look: str) -> ShaderNodeGroup | None:
    """The material's node that paints the look, on either lattice."""
    found = group_node(material, _key(look, False)) or group_node(material, _key(look, True))
    return found if isinstance(found, ShaderNodeGroup) else None


def _build_look(graph: Graph, defaults: Material) -> None:
    look = LOOKS[defaults.look]
    vector = graph.input("Vector", "Vector", hide_value=True)
    given = {name: declare(graph, declared(Material)[name]) for name in _numbers(defaults)}
    pairs = zip(look.colors, defaults.colors, strict=True)
    colors = [graph.input(name, "Color", color) for name, color in pairs]
    offset = graph.input("Offset", "Vector", description="Slide the pattern through the object")
    at = NodeCanvas(graph.mad(vector, given["scale"], offset), given["seed"], fast=defaults.fast)
    made = channels(at, look, colors, given.get("roughness", 0))
    if look.volume:
        graph.output("Color", "Color", made["base_color"])
        graph.output("Density", "Float", made["height"] * given["strength"])
        over = (look.painter(at.above(rise, given["scale"])).height for rise in _SHADOW_RISES)
        graph.output("Light", "Float", np.exp(sum(over) * -_SHADOW_DEPTH))
        return
    graph.output("Base Color", "Color", made["base_color"])
    graph.output("Roughness", "Float", made["roughness"])
    output_bump(graph, made["height"], given["bump"] * look.depth / given["scale"])
    if look.glows:
        graph.output("Emission Color", "Color", made["emission"])
        graph.output("Emission Strength", "Float", given["strength"])
    graph.output("Height", "Float", made["height"])


def output_bump(graph: Graph, height: Field, distance: Field) -> None:
    """Give a group a Normal output, from a height."""
    bump = graph.add("Bump", named={"Distance": distance, "Height": height})
    graph.output("Normal", "Vector", bump[0])
