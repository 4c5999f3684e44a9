"""Shaders for the looks that EEVEE's default settings can't show. Cycles never reads these."""

from typing import cast

from bpy.types import Material, Node, ShaderNodeTree

from ...core.arrays import Field
from ...core.materials.looks import Look
from ..guards import present
from ..nodes.builder import Graph, Socket, constant, find, set_constant

_SCATTERING = 0.08
"""The share of light that water scatters back. More shows its body against a dark ground."""

_FACING_REFLECTANCE = 0.04
"""The share that it reflects when seen head on. It is twice the true one, so that ripples show."""

_GLOW = 0.5
"""Emission that approximates multiple scattering in a cloud. With none, it looks like smoke."""

_SHADOW = (0.2, 0.25, 0.36)
"""What is left of a cloud's colour where no sunlight reaches: the sky's blue."""


def add_shader(material: Material, look: Look, shader: Node) -> None:
    """Give EEVEE an output of its own, from the inputs of the look's `shader`, if it needs one."""
    graph = Graph(present(material.node_tree))
    if look.volume:
        feeds = {"Volume": _shaded_volume(graph, shader)}
    elif "Transmission Weight" in look.shader:
        feeds = {"Surface": _clear_surface(graph, shader)}
        material.surface_render_method = "BLENDED"
    else:
        return
    cast(Field, cast(ShaderNodeTree, graph.tree).get_output_node("ALL")).target = "CYCLES"
    graph.add("OutputMaterial", named=feeds, target="EEVEE")


def _input(shader: Node, name: str) -> Field:
    socket = find(shader.inputs, name)
    return Socket(present(socket.links[0].from_socket)) if socket.links else constant(socket)


def _clear_surface(graph: Graph, shader: Node) -> Socket:
    """Without Raytracing, refraction shows only the world. So light passes straight through."""
    color, normal = _input(shader, "Base Color"), {"Normal": _input(shader, "Normal")}
    body = graph.add("BsdfDiffuse", color, named=normal)[0]
    through = graph.add("MixShader", _SCATTERING, graph.add("BsdfTransparent", color)[0], body)[0]
    mirror = graph.add("BsdfAnisotropic", (1, 1, 1), _input(shader, "Roughness"), named=normal)[0]
    # Schlick's formula, since the Fresnel node would make a mirror of the far side.
    grazing = graph.add("LayerWeight", named=normal)["Facing"] ** 5
    reflectance = graph.mad(grazing, 1 - _FACING_REFLECTANCE, _FACING_REFLECTANCE)
    return graph.add("MixShader", reflectance, through, mirror)[0]


def _shaded_volume(graph: Graph, shader: Node) -> Socket:
    """Without Volume Shadows, a cloud is lit evenly. So it is darkened under its own billows."""
    light = present(_input(shader, "Density").output.node).outputs.get("Light")
    lit = Socket(light) if light else 1  # a group from a format 1 file has none
    color = _input(shader, "Color") * graph.add("Mix", lit, _SHADOW, (1, 1, 1), data_type="RGBA")[0]
    given = {name: _input(shader, name) for name in ("Density", "Anisotropy")}
    inner_light = graph.add("Value", label="Inner Light")[0]
    set_constant(inner_light.output, _GLOW)
    glow = given["Density"] * inner_light
    given |= {"Emission Color": color, "Emission Strength": glow}
    return graph.add("VolumePrincipled", color, named=given)[0]
