"""Materials, as solid nodes or as images."""

from collections.abc import Callable
from typing import cast

import bpy
import numpy as np
from bpy.types import ShaderNodeTree

from ...core.errors import ValueNoiseError, refusal
from ...core.materials import Material
from ...core.materials.channels import OPTIONAL
from ...core.materials.looks import LOOKS
from ...core.materials.maps import as_pngs, averages, map_names, span
from ...core.steps import Steps, finish
from .. import fingerprints, packed, shading, stored
from ..drivers import add_tick
from ..guards import checksum, present
from ..nodes.builder import find, lay_out, set_constant
from ..nodes.groups import has_own_sockets
from ..nodes.looks import hide_unused_inputs, look_group, look_inputs, look_node, structure
from . import eevee, fitting, image, maps

_AS_ADDED = "valuenoise_as_added"


def add_material(settings: Material, name: str) -> bpy.types.Material:
    """Make a new material, which nothing uses yet."""
    pngs = finish(_pngs(settings, None))
    look = LOOKS[settings.look]
    material, graph, shader = shading.new_material(name, look.volume)
    for key, value in look.shader.items():
        graph.feed(find(shader.inputs, key), value)
    if settings.form == "solid":
        group = graph.use(look_group(settings), graph.add("TexCoord")["Object"])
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
    if has_own_sockets(present(node.node_tree)):
        for name, value in vars(structure(settings)).items():
            if value != getattr(structure(before), name):
                reason = f"the group of {material.name} has sockets of your own"
                raise refusal(name, getattr(settings, name), f"{reason}; add another material")
    changed = shading.unpushed(node, look_inputs(settings))
    edits = {
        name: value for name, value in shading.set_by_user(node).items() if name not in changed
    }
    named = zip(LOOKS[settings.look].colors, settings.colors, strict=True)
    colors = [np.clip(edits.pop(name, color), 0, 1) for name, color in named]
    values = {name.lower().replace(" ", "_"): np.abs(v).tolist() for name, v in edits.items()}
    # An input that is at 0 on the node may be keyed, so its nodes stay.
    kept = {name: value for name, value in values.items() if value or name not in OPTIONAL}
    return settings.replace(colors=colors, **kept)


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
    if before:
        scale = before.scale if settings.layout == "none" else settings.scale
        if settings.replace(scale=scale, strength=before.strength) == before:
            return {}
    return (yield from as_pngs(settings))


def _has_changed(name: str, settings: Material, before: Material | None) -> bool:
    """What the user has set by other means stays until its own setting changes."""
    return not before or getattr(settings, name) != getattr(before, name)


def _uv_scale(settings: Material) -> tuple[float, ...]:
    """One unit of UV is the look's tile. Pieces keep their size, whatever the Scale."""
    if settings.layout == "none":
        return (settings.scale,) * 3
    return (*(LOOKS[settings.look].tile / side for side in span(settings)), 1)


def _commit(
    material: bpy.types.Material,
    settings: Material,
    before: Material | None,
    pngs: dict[str, bytes],
) -> None:
    if node := look_node(material, settings.look):
        if before and structure(settings) != structure(before):
            node.node_tree = cast(ShaderNodeTree, look_group(settings))
        shading.push(node, look_inputs(settings))
        hide_unused_inputs(node, settings)
        if settings.speed:
            add_tick(material)
    if before and fitting.needs(settings) != fitting.needs(before):
        for obj in fitting.users(material):
            fitting.prepare(obj, settings)
    roles = maps.roles(material)
    if "mapping" in roles and (not before or _uv_scale(settings) != _uv_scale(before)):
        set_constant(find(roles["mapping"].inputs, "Scale"), _uv_scale(settings))
    if "shader" in roles and _has_changed("strength", settings, before):
        set_constant(find(roles["shader"].inputs, "Emission Strength"), settings.strength)
    set_averages(material, settings, before)
    stored.record(material, settings)
    maps.write(material, pngs)


def set_averages(material: bpy.types.Material, settings: Material, before: Material | None) -> None:
    """Keep what Solid view and exporters show in step with the settings."""
    look = LOOKS[settings.look]
    if _has_changed("colors", settings, before):
        mean = averages(settings)
        shown = {"Base Color": "base_color", "Emission Color": "emission", "Metallic": "metallic"}
        shading.set_average(material, {k: mean[name] for k, name in shown.items() if name in mean})
    if any(_has_changed(name, settings, before) for name in ("roughness", "finish", "polish")):
        roughness = float(averages(settings)["roughness"]) if look.controls else settings.roughness
        shading.set_average(material, {"Roughness": roughness})
    if look.glows and _has_changed("strength", settings, before):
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
