"""The shader groups of solid materials."""

import bpy
import numpy as np
from bpy.types import NodeTree, ShaderNodeGroup

from ...core.arrays import Field
from ...core.materials import Material
from ...core.materials.channels import OF_LAYOUT, OPTIONAL, channels, numbers
from ...core.materials.looks import LOOKS, Look
from ...core.noise.lattice import fold_seed
from ...core.settings import declared, title
from ...core.settings.kinds import Color
from .builder import Graph, Socket
from .canvas import NodeCanvas
from .fit import fitted_to_object
from .groups import SHADER, SharedGroup, group_key
from .noise import declare
from .sky_values import seconds

_COMMON = ("seed", "scale", "roughness", "bump", "strength")

_SHADOW_DEPTH = 2.3
"""More gives darker shadows."""


def look_inputs(material: Material) -> dict[str, Field]:
    """What each input that the material uses holds."""
    values = {title(name): value for name, value in numbers(material).items()}
    colors = dict(zip(LOOKS[material.look].colors, material.colors, strict=True))
    return {**values, "Seed": fold_seed(material.seed), **colors}


def structure(material: Material) -> Material:
    """The material with only the settings that decide which nodes there are."""
    known = declared(Material)
    names = ("fast", "grain", "true_size", "pinned", "layout", *OPTIONAL)
    chosen = {name: getattr(material, name) for name in names if known[name].applies(material)}
    chosen |= {name: int(chosen[name] > 0) for name in OPTIONAL if name in chosen}
    return Material(material.look, **chosen)


def look_group(material: Material) -> NodeTree:
    """The group that paints a material. Its outputs are named for the inputs that they feed."""
    built, plain = structure(material), Material(material.look)
    words = [built.look]
    for name in declared(Material):
        if (value := getattr(built, name)) != getattr(plain, name):
            words.append(value if isinstance(value, str) else name)
    key, name = " ".join(["look", *words]), title(" ".join(["value noise", *words]))
    return SharedGroup(key, name, SHADER, lambda graph: _build_look(graph, built))()


def look_node(material: bpy.types.Material, look: str) -> ShaderNodeGroup | None:
    """The material's node that paints the look, whatever its structure."""
    nodes = material.node_tree.nodes if material.node_tree else ()
    groups = (node for node in nodes if isinstance(node, ShaderNodeGroup))
    return next((n for n in groups if group_key(n.node_tree).split()[:2] == ["look", look]), None)


def hide_unused_inputs(node: ShaderNodeGroup, material: Material) -> None:
    """Hide the inputs of a layout, a covering or a motion that is off."""
    for name in (*OF_LAYOUT, *OPTIONAL):
        if socket := node.inputs.get(title(name)):
            socket.hide = name not in numbers(material) and not socket.is_linked


def _outputs(look: Look) -> dict[str, str]:
    if look.volume:
        return {"Color": "Color", "Density": "Float", "Light": "Float"}
    kinds = {"Base Color": "Color", "Roughness": "Float", "Normal": "Vector"}
    glow = {"Emission Color": "Color", "Emission Strength": "Float"} if look.glows else {}
    return {**kinds, **glow, "Height": "Float", **({"Metallic": "Float"} if look.metal else {})}


def _declare(graph: Graph, name: str, default: Field) -> Socket:
    item = declared(Material)[name]
    if isinstance(item.kind, Color):
        return graph.input(title(name), "Color", item.default, description=item.help)
    return declare(graph, item, default)


def _build_look(graph: Graph, built: Material) -> None:
    """All of a look's groups declare the same sockets in one order, so a swap keeps their links."""
    look, used = LOOKS[built.look], numbers(built)
    vector = graph.input("Vector", "Vector", hide_value=True)
    inputs = {name: _declare(graph, name, None) for name in _COMMON if name in used}
    pairs = zip(look.colors, built.colors, strict=True)
    colors = [graph.input(name, "Color", color) for name, color in pairs]
    offset = graph.input("Offset", "Vector", description="Slide the pattern through the object")
    for name, kind in _outputs(look).items():
        graph.output(name, kind, 0 if kind == "Float" else (0, 0, 0))
    for name in (*look.controls, *OF_LAYOUT, *OPTIONAL):
        inputs[name] = _declare(graph, name, used.get(name))
    given = {name: inputs[name] for name in used}
    position, on = fitted_to_object(vector, given["scale"], offset, built)
    time = seconds(graph) * given["speed"] if "speed" in given else None
    at = NodeCanvas(position, given["seed"], fast=built.fast, time=time)
    made = channels(at, built, given, colors, on)
    if look.volume:
        over = (at.above(rise, given["scale"], layers) for rise, layers in look.shadows)
        shade = sum(look.painter(higher).height for higher in over)
        light = np.exp(shade * (-_SHADOW_DEPTH / len(look.shadows)))
        density = made["height"] * given["strength"]
        feeds = {"Color": made["base_color"], "Density": density, "Light": light}
    else:
        bump = {"Distance": given["bump"] * made["depth"], "Strength": made["relief"]}
        feeds = {title(name): value for name, value in made.items()}
        feeds["Normal"] = graph.add("Bump", named={**bump, "Height": made["height"]})[0]
        feeds["Emission Color"] = made.get("emission")
        feeds["Emission Strength"] = given.get("strength")
    for name, kind in _outputs(look).items():
        graph.output(name, kind, feeds[name])
