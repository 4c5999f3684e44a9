"""The artist's own images on a terrain's grass, rock, snow and sand."""

from dataclasses import dataclass

from bpy.types import Image, Material, Node, NodeSocket

from ...core.terrain import Terrain
from ...core.terrain.metres import metres_per_unit
from .. import shading
from ..guards import present
from ..nodes.builder import Graph, find, set_constant
from ..nodes.land import KEY, TEXTURED

_MARK = "valuenoise_texture"
_COLUMN, _ROW = 280, 420
"""The spacing of the added nodes in the editor."""

_BOX_BLEND = 0.25
"""How widely the box projection's top and sides blend. More blurs sloping ground."""


@dataclass(frozen=True)
class Controls:
    """What the panel shows of a layer's texture."""

    image: Node
    metres: NodeSocket
    mix: NodeSocket


def _nodes_of(material: Material, layer: str) -> dict[str, Node]:
    nodes = material.node_tree.nodes if material.node_tree else ()
    return {node.bl_idname: node for node in nodes if node.get(_MARK) == layer}


def controls(material: Material, layer: str) -> Controls | None:
    """The texture that `use` put on a layer, or None."""
    group, nodes = shading.group_node(material, KEY), _nodes_of(material, layer)
    image, size = nodes.get("ShaderNodeTexImage"), nodes.get("ShaderNodeValue")
    if not (group and image and size and f"{layer} Texture Mix" in group.inputs):
        return None
    return Controls(image, size.outputs[0], group.inputs[f"{layer} Texture Mix"])


def use(material: Material, layer: str, image: Image, metres: float, terrain: Terrain) -> None:
    """Cover a layer with an image that repeats every so many real metres."""
    remove(material, layer)
    group, graph = present(shading.group_node(material, KEY)), Graph(present(material.node_tree))
    size = graph.add("Value", label=f"{layer} Texture Size")
    set_constant(size[0].output, metres)
    shape = graph.add("TexCoord")
    real = graph.add("Mapping", shape["Object"], label="In Metres")
    place = graph.add("VectorMath", real[0], size[0], operation="DIVIDE")
    texture = graph.add(
        "TexImage", place[0], image=image, projection="BOX", projection_blend=_BOX_BLEND
    )
    graph.feed(find(group.inputs, f"{layer} Texture"), texture["Color"])
    set_constant(find(group.inputs, f"{layer} Texture Mix"), 1)
    row = group.location[1] - _ROW * list(TEXTURED.values()).index(layer)
    for column, made in enumerate((texture, place, size, real, shape), 1):
        made.node.location = (group.location[0] - _COLUMN * column, row)
        made.node.select, made.node[_MARK] = False, layer
    rescale(material, terrain)


def rescale(material: Material, terrain: Terrain) -> None:
    """Keep the textures at their real size, on a terrain that may be a scale model."""
    for layer in TEXTURED.values():
        if mapping := _nodes_of(material, layer).get("ShaderNodeMapping"):
            shading.push(mapping, {"Scale": metres_per_unit(terrain.size)})


def remove(material: Material, layer: str) -> None:
    """Give a layer its own colours back. The image stays in the file."""
    if found := controls(material, layer):
        set_constant(found.mix, 0)
    for node in _nodes_of(material, layer).values():
        present(material.node_tree).nodes.remove(node)
