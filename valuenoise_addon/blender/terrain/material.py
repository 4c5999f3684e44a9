"""The material that covers a terrain."""

import json
import math
from typing import cast

import bpy
import numpy as np
from bpy.types import Material, MaterialSlot, Mesh, Object

from ...core.arrays import Field
from ...core.noise.lattice import fold_seed
from ...core.steps import finish
from ...core.terrain import Terrain
from .. import parts, shading, stored
from ..grid import COLOR
from ..guards import is_editable, mesh_of, present
from ..nodes.air import hazed
from ..nodes.builder import Node, find, lay_out, of_kind
from ..nodes.land import BOUNCE, KEY, PAINT, land_group, land_inputs
from . import following, own_textures, painting
from .following import Part, Site, declare

_FORMAT_1 = "land"
"""The key of the group that files of format 1 have."""

_AVERAGED = {"Ground Color", "Scree Color", "Roughness"}
"""The inputs that the Viewport Display follows. Until one changes, the user's own stays."""


class LandMaterial(Part[Material]):
    """It only sets the inputs whose settings changed, so the user may rewire it freely."""

    key = label = "material"
    order = 10
    on_mesh = previews = gentle = True

    def source(self, site: Site) -> str:
        painted = PAINT in site.mesh.attributes and (site.stamp, repr(site.terrain.surface))
        return json.dumps([_inputs(site), _format_1_inputs(site.terrain), painted])

    def write(self, site: Site, data: Material | None) -> Material:
        material = data or _add(site)
        if _is_lent(material, site.mesh):
            material = self.copy(site, material)
        inputs = _inputs(site)
        node = shading.group_node(material, KEY) or shading.group_node(material, _FORMAT_1)
        if node and _AVERAGED & shading.unpushed(node, inputs).keys():
            surface = site.terrain.surface
            color = np.mean([surface.ground_color, surface.scree_color], axis=0)
            shading.set_average(material, {"Base Color": color, "Roughness": surface.roughness})
        shading.push(shading.group_node(material, KEY), inputs)
        if is_format_1(material):
            shading.push(shading.group_node(material, _FORMAT_1), _format_1_inputs(site.terrain))
        own_textures.rescale(material, site.terrain)
        if PAINT in site.mesh.attributes and not site.previewing:
            painting.recolor(site.mesh, site.terrain)  # a build knows nothing of the paint
        return material

    def copy(self, site: Site, data: Material) -> Material:
        own = present(data.copy())
        for slot in _slots(site.mesh):
            if slot.material == data:
                slot.material = own
        return own

    def remark(self, site: Site, data: Material) -> str:
        if not any(slot.material == data for slot in _slots(site.mesh)):
            return f"{data.name} is in none of the terrain's slots, so Surface doesn't render"
        if not (shading.group_node(data, KEY) or is_format_1(data)):
            return f"{data.name} has lost its Value Noise node, so Surface doesn't render"
        return ""


MATERIAL = declare(LandMaterial())


def is_format_1(material: Material | None) -> bool:
    """Whether this is the material of an older file, which stays until the user asks."""
    return bool(shading.group_node(material, _FORMAT_1))


def upgrade(obj: Object) -> None:
    """Put today's material wherever the terrain has its old one, which stays in the file."""
    mesh, old = mesh_of(obj), present(MATERIAL.of(obj))
    new = _new_material()
    for slot in _slots(mesh):
        if slot.material == old:
            slot.material = new
    parts.release(mesh, MATERIAL.key)
    parts.keep(mesh, MATERIAL.key, new)
    if is_editable(old):
        old.use_fake_user = True  # the user may have rewired it, in ways that format 1 never noted
    finish(following.follow(mesh, stored.built(mesh)))


def own(obj: Object) -> Material | None:
    """The terrain's material, as a copy if anything else has it too, so that it may be changed."""
    site, material = Site(obj, stored.built(mesh_of(obj))), MATERIAL.of(obj)
    shared = parts.standing(site.mesh, MATERIAL.key) is parts.Standing.SHARED
    if material and (shared or _is_lent(material, site.mesh)):
        material = MATERIAL.copy(site, material)
        parts.keep(site.mesh, MATERIAL.key, material, edited=True)
        finish(following.follow(site.mesh, site.terrain))
    return material


def _inputs(site: Site) -> dict[str, Field]:
    """After a scale or a move was applied to the terrain, they keep the snow where it was."""
    if not (matrix := site.applied):
        return land_inputs(site.terrain)
    rows = np.array(matrix).tolist()
    return land_inputs(site.terrain, math.hypot(rows[0][0], rows[1][0]), *rows[2][2:])


def _format_1_inputs(terrain: Terrain) -> dict[str, Field]:
    former = {"Seed": fold_seed(terrain.noise.seed), "Seamless": float(terrain.seamless)}
    return land_inputs(terrain) | former


def _slots(mesh: Mesh) -> list[MaterialSlot]:
    return [slot for obj in parts.users(mesh) if is_editable(obj) for slot in obj.material_slots]


def _is_lent(material: Material, mesh: Mesh) -> bool:
    """Whether the user has given it to something else, which must not change with the terrain."""
    ours = parts.users(mesh)
    ours += [entry.data for obj in ours for entry in parts.records(obj)]
    others = (obj for obj in bpy.data.objects if obj.users and obj not in ours)
    return any(slot.material == material for obj in others for slot in obj.material_slots)


def _new_material() -> Material:
    material, graph, shader = shading.new_material("Land")
    land = graph.use(land_group())
    shading.connect(graph, land, shader)
    # Cycles skips the half of a Mix Shader that has no weight.
    bounce = graph.add("BsdfDiffuse", land[BOUNCE], label="Bounced Light")[0]
    seen = hazed(material, graph, Node(shader)[0])
    either = graph.add("MixShader", graph.add("LightPath")["Is Diffuse Ray"], seen, bounce)
    output = present(of_kind(graph.tree, "ShaderNodeOutputMaterial"))
    graph.feed(find(output.inputs, "Surface"), either[0])
    lay_out(graph.tree)
    shading.add_stand_in(material, COLOR)
    return cast(Material, material)


def _add(site: Site) -> Material:
    """A new material in the first slot. One that was there stays in the file."""
    material = _new_material()
    if not site.obj.material_slots:
        site.mesh.materials.append(None)
    slot = present(site.obj.material_slots[0])
    former = slot.material
    slot.material = material
    if former and not former.users:
        former.use_fake_user = True
    return material
