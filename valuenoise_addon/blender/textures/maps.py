"""The nodes of a material's Images form, and the images that are its parts."""

from collections.abc import Iterable, Mapping

import bpy
from bpy.types import Image, Material, Node, ShaderNodeTexImage

from ...core.materials.maps import COLOR_MAPS
from ...core.settings import title
from .. import fingerprints, packed, parts
from ..guards import is_editable, present
from ..nodes.builder import Graph, find

_ROLE = "valuenoise_role"
"""Marks the nodes of the Images form, whatever the user renames them to."""


def wire(graph: Graph, shader: Node, names: Iterable[str]) -> None:
    """The plain wiring that the glTF exporter understands."""
    mapping = graph.add("Mapping", graph.add("TexCoord")["UV"])
    maps = {name: graph.add("TexImage", mapping[0], label=title(name)) for name in names}
    feeds = {
        "Base Color": maps["base_color"][0],
        "Roughness": maps["roughness"][0],
        "Normal": graph.add("NormalMap", named={"Color": maps["normal"][0]})[0],
    }
    if "emission" in maps:
        feeds["Emission Color"], shader[_ROLE] = maps["emission"][0], "shader"
    if "metallic" in maps:
        feeds["Metallic"] = maps["metallic"][0]
    for key, value in feeds.items():
        graph.feed(find(shader.inputs, key), value)
    for role, node in {"mapping": mapping, **maps}.items():
        node.node[_ROLE] = role


def roles(material: Material) -> dict[str, Node]:
    """The nodes of the Images form that are left: "mapping", "shader", and each map by name."""
    nodes = list(material.node_tree.nodes) if material.node_tree else []
    return {node[_ROLE]: node for node in reversed(nodes) if node.get(_ROLE)}


def textures(material: Material) -> dict[str, ShaderNodeTexImage]:
    """Those that are image nodes."""
    return {role: n for role, n in roles(material).items() if isinstance(n, ShaderNodeTexImage)}


def _own(material: Material) -> dict[str, Image]:
    """The material's own maps, as far as its nodes still show them."""
    shown = {role: node.image for role, node in textures(material).items() if node.image}
    return {role: each for role, each in shown.items() if each == parts.find(material, role)}


def painted(material: Material) -> list[Image]:
    """The maps that the user has changed, here or in another program."""
    changed = (own for role, own in _own(material).items() if not parts.is_as_made(material, role))
    return [own for own in changed if own.is_dirty or fingerprints.file_of(own)]


def write(material: Material, pngs: Mapping[str, bytes]) -> None:
    """Put new maps in. A node that shows a texture of the user's keeps it."""
    own = _own(material)
    for role, node in textures(material).items():
        if node.image and role not in own:
            parts.remove(material, role)
            notice = f"{title(role)} is a texture of your own, so it doesn't follow these settings"
            parts.say(material, role, notice)
        elif role in pngs:
            if not node.image or not _is_alone(material, role):
                node.image = bpy.data.images.new(f"{material.name} {title(role)}", 1, 1)
            packed.pack(present(node.image), pngs[role], role in COLOR_MAPS)
            parts.keep(material, role, present(node.image))
            parts.say(material, role, "")


def _is_alone(material: Material, role: str) -> bool:
    """Whether the map can change without changing a copy of the material, even an unused one."""
    shown = parts.find(material, role)
    others = (other for other in bpy.data.materials if other != material)
    return is_editable(shown) and not any(
        node.image == shown for other in others for node in textures(other).values()
    )
