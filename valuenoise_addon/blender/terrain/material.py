"""The material that covers a terrain."""

import math
from typing import cast

import bpy
import numpy as np
from bpy.types import Material, MaterialSlot, Mesh, Object

from ...core.arrays import Field
from ...core.steps import finish
from ...core.terrain.cover.biomes import biome_of
from ...core.terrain.cover.inputs import DEPOSITS
from ...core.terrain.cover.sand import SAND
from .. import parts, shading, space
from ..grid import COLOR
from ..guards import is_editable, present
from ..nodes.air import hazed
from ..nodes.builder import Node, find, lay_out, of_kind
from ..nodes.fields import field_inputs
from ..nodes.land import BOUNCE, GUIDED, KEY, PAINT, SANDY, land_group, land_inputs
from . import edits, fields, following, own_textures, painting
from .following import declare
from .part import Part, Site

_AVERAGED = {"Ground Color", "Scree Color", "Roughness"}
"""The inputs that the Viewport Display follows. Until one changes, the user's own stays."""


class LandMaterial(Part[Material]):
    """It only sets the inputs whose settings changed, so the user may rewire it freely."""

    key = label = "material"
    order = 10
    on_mesh = previews = keeps_edits = True

    group_key = KEY

    def reads(self, site: Site) -> list[str]:
        return ["position", COLOR] if PAINT in site.mesh.attributes else []

    def inputs(self, site: Site) -> dict[str, Field]:
        """After a transform was applied to the terrain, these keep the snow where it was."""
        rows = np.array(space.of(site.mesh)).tolist()
        sandy = SAND in edits.masks(site.mesh) or painting.may_have_sand(site.mesh)
        inputs = land_inputs(site.terrain, math.hypot(rows[0][0], rows[1][0]), *rows[2][2:])
        guided = not set(DEPOSITS).isdisjoint(edits.masks(site.mesh))
        crops = field_inputs(site.terrain.surface.season) if _is_farmed(site) else {}
        return inputs | crops | {SANDY: float(sandy), GUIDED: float(guided)}

    def write(self, site: Site, data: Material | None) -> Material:
        material = data or _add(site)
        if _is_lent(material, site.mesh):
            material = self.copy(site, material)
        inputs, node = self.inputs(site), shading.group_node(material, self.group_key)
        if node and _AVERAGED & shading.unpushed(node, inputs).keys():
            surface = site.terrain.surface
            color = np.mean([surface.ground_color, surface.scree_color], axis=0)
            shading.set_average(material, {"Base Color": color, "Roughness": surface.roughness})
        shading.push(node, inputs)
        fields.tend(material, _is_farmed(site), inputs)
        own_textures.rescale(material, site.terrain)
        if PAINT in site.mesh.attributes and not site.previewing:
            painting.recolor(site.mesh, site.terrain)  # a build knows nothing of the paint
        return material

    def copy(self, site: Site, data: Material) -> Material:
        own = present(data.copy())
        for slot in slots(site.mesh):
            if slot.material == data:
                slot.material = own
        return own

    def remark(self, site: Site, data: Material) -> str:
        if not any(slot.material == data for slot in slots(site.mesh)):
            return f"{data.name} is in none of the terrain's slots, so Surface doesn't render"
        if not shading.group_node(data, self.group_key):
            return f"{data.name} has lost its Value Noise node, so Surface doesn't render"
        return ""


MATERIAL = declare(LandMaterial())


def own(obj: Object) -> Material | None:
    """The terrain's material, as a copy if anything else has it too, so that it may be changed."""
    site, material = Site.of(obj), MATERIAL.of(obj)
    shared = parts.standing(site.mesh, MATERIAL.key) is parts.Standing.SHARED
    if material and (shared or _is_lent(material, site.mesh)):
        material = MATERIAL.copy(site, material)
        parts.keep(site.mesh, MATERIAL.key, material, edited=True)
        finish(following.follow(site.mesh, site.terrain))
    return material


def show_sand(obj: Object) -> None:
    """Turn the sand on or off as the paint needs. Parts don't follow while the user paints."""
    inputs, node = MATERIAL.inputs(Site.of(obj)), shading.group_node(MATERIAL.of(obj), KEY)
    if node and is_editable(present(node.id_data)) and SANDY in shading.unpushed(node, inputs):
        shading.push(shading.group_node(own(obj), KEY), inputs)


def slots(mesh: Mesh) -> list[MaterialSlot]:
    return [slot for obj in parts.users(mesh) if is_editable(obj) for slot in obj.material_slots]


def _is_farmed(site: Site) -> bool:
    return biome_of(site.terrain.forest, site.terrain.surface).farmed


def _is_lent(material: Material, mesh: Mesh) -> bool:
    """Whether the user has given it to something else, which must not change with the terrain."""
    ours = parts.users(mesh)
    ours += [entry.data for obj in ours for entry in parts.records(obj)]
    others = (obj for obj in bpy.data.objects if obj.users and obj not in ours)
    return any(slot.material == material for obj in others for slot in obj.material_slots)


def new_material() -> Material:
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
    material = new_material()
    if not site.obj.material_slots:
        site.mesh.materials.append(None)
    slot = present(site.obj.material_slots[0])
    former = slot.material
    slot.material = material
    if former and not former.users:
        former.use_fake_user = True
    return material
