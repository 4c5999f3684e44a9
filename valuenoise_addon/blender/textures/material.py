"""Materials, as solid nodes or as images."""

from collections.abc import Callable
from typing import cast

import bpy
import numpy as np
from bpy.types import ShaderNodeTree

from ...core.errors import ValueNoiseError, refusal
from ...core.materials import Material
from ...core.materials.looks import LOOKS
from ...core.materials.maps import as_pngs, averages, map_names
from ...core.steps import Steps, finish
from .. import fingerprints, packed, shading, stored
from ..guards import checksum, present
from ..nodes.builder import find, lay_out, set_constant
from ..nodes.groups import has_own_sockets
from ..nodes.looks import look_group, look_inputs, look_node
from . import eevee, image, maps

_AS_ADDED = "valuenoise_as_added"


def add_material(settings: Material, name: str) -> bpy.types.Material:
    """Make a new material, which nothing uses yet."""
    pngs = finish(_pngs(settings, None))
    look = LOOKS[settings.look]
    material, graph, shader = shading.new_material(name, look.volume)
    for key, value in look.shader.items():
        graph.feed(find(shader.inputs, key), value)
    if settings.form == "solid":
        group = graph.use(look_group(settings.look, settings.fast), graph.add("TexCoord")["Object"])
        shading.connect(graph, group, shader)
    else:
        maps.wire(graph, shader, map_names(settings))
    eevee.add_shader(material, look, shader)
    lay_out(graph.tree)
    shading.add_stand_in(material)
    _commit(material, settings, None, pngs)
    material[_AS_ADDED] = _digest(material)
    return material


def _digest(material: bpy.types.Material) -> str:
    shown = [getattr(node, "image", None) for node in present(material.node_tree).nodes]
    names = [data.name for data in (material, *shown) if data]
    found = names, stored.properties(material).built, fingerprints.contents(material)
    return checksum(repr(found).encode())


def is_as_added(material: bpy.types.Material) -> bool:
    """Whether it is a material of ours that nobody has edited, and so is safe to purge."""
    if not material.get(_AS_ADDED) or present(material.node_tree).animation_data:
        return False
    return material[_AS_ADDED] == _digest(material) and not maps.painted(material)


def wanted(material: bpy.types.Material) -> Material:
    """The panel's settings, with any that the user has since changed on the group node."""
    settings, before = stored.wanted(Material, material), stored.built(material)
    for name in ("look", "form"):
        if getattr(settings, name) != getattr(before, name):
            reason = f"{material.name} was made as {getattr(before, name)}; add another material"
            raise refusal(name, getattr(settings, name), reason)
    node = look_node(material, settings.look)
    if not node:
        return settings
    if settings.fast != before.fast and has_own_sockets(present(node.node_tree)):
        reason = f"the group of {material.name} has sockets of your own; add another material"
        raise refusal("fast", settings.fast, reason)
    changed = shading.unpushed(node, look_inputs(settings))
    edits = {
        name: value for name, value in shading.set_by_user(node).items() if name not in changed
    }
    named = zip(LOOKS[settings.look].colors, settings.colors, strict=True)
    colors = [np.clip(edits.pop(name, color), 0, 1) for name, color in named]
    return settings.replace(colors=colors, **{name.lower(): abs(v) for name, v in edits.items()})


MaterialUpdate = Callable[[bpy.types.Material], None]


def rebuild(material: bpy.types.Material, discard_edits: bool) -> Steps[MaterialUpdate]:
    """Check the material's settings now, and give steps that end in a function to update it."""
    settings, before = wanted(material), stored.built(material)
    if not (maps.roles(material) or look_node(material, settings.look)):
        raise ValueNoiseError(f"{material.name} has lost its Value Noise nodes; add a new material")

    def steps() -> Steps[MaterialUpdate]:
        pngs = yield from _pngs(settings, None if discard_edits else before)

        def commit(material: bpy.types.Material) -> None:
            if pngs and not discard_edits and (painted := maps.painted(material)):
                raise image.painted_on(painted[0])
            _commit(material, settings, before, pngs)

        return commit

    return steps()


def _pngs(settings: Material, before: Material | None) -> Steps[dict[str, bytes]]:
    """The images to pack: none for a solid, or when only node inputs have changed."""
    if settings.form == "solid":
        return {}
    image.check_side("resolution", settings.resolution)
    if before and settings.replace(scale=before.scale, strength=before.strength) == before:
        return {}
    return (yield from as_pngs(settings))


def _has_changed(name: str, settings: Material, before: Material | None) -> bool:
    """What the user has set by other means stays until its own setting changes."""
    return not before or getattr(settings, name) != getattr(before, name)


def _commit(
    material: bpy.types.Material,
    settings: Material,
    before: Material | None,
    pngs: dict[str, bytes],
) -> None:
    if node := look_node(material, settings.look):
        if before and settings.fast != before.fast:
            node.node_tree = cast(ShaderNodeTree, look_group(settings.look, settings.fast))
        shading.push(node, look_inputs(settings))
    roles = maps.roles(material)
    if "mapping" in roles and _has_changed("scale", settings, before):
        set_constant(find(roles["mapping"].inputs, "Scale"), settings.scale)
    if "shader" in roles and _has_changed("strength", settings, before):
        set_constant(find(roles["shader"].inputs, "Emission Strength"), settings.strength)
    set_averages(material, settings, before)
    stored.record(material, settings)
    maps.write(material, pngs)


def set_averages(material: bpy.types.Material, settings: Material, before: Material | None) -> None:
    glows = LOOKS[settings.look].glows
    if _has_changed("colors", settings, before):
        mean = averages(settings)
        glow = {"Emission Color": mean["emission"]} if glows else {}
        shading.set_average(material, {"Base Color": mean["base_color"], **glow})
    if _has_changed("roughness", settings, before):
        shading.set_average(material, {"Roughness": settings.roughness})
    if glows and _has_changed("strength", settings, before):
        shading.set_average(material, {"Emission Strength": settings.strength})


def plain_material(name: str, png: bytes) -> bpy.types.Material:
    """A material that shows one colour map."""
    material, graph, shader = shading.new_material(name)
    colors = present(bpy.data.images.new(name, 1, 1))
    packed.pack(colors, png, color=True)
    texture = graph.add("TexImage", image=colors, extension="EXTEND")
    graph.feed(find(shader.inputs, "Base Color"), texture[0])
    graph.feed(find(shader.inputs, "Roughness"), 0.9)
    return material
