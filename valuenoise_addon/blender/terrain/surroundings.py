"""A terrain's surroundings: a child object of land out to the horizon, and that land's water."""

import functools

import bpy
from bpy.types import Material, Object

from ...core.steps import Steps
from ...core.terrain.rings.patch import POSITION, UV, Patch
from ...core.terrain.rings.surroundings import ORIGIN, Surroundings, surroundings
from ...core.terrain.water.sheets import WaterMesh
from .. import fingerprints, grid, parts, stored
from ..colors import to_working
from ..grid import COLOR
from ..guards import mesh_of
from ..nodes.groups import nested
from ..parts import Standing
from . import patches
from .following import declare
from .part import Site, Write
from .water import describe, water_material

_WATER = "water"
"""The key under which the surroundings own their water."""

_SELDOM_READ = {"height", "slope", "water", UV}
"""These are stored only if the terrain's material reads them, since they weigh 20 MB."""

_COLORED_FROM = "valuenoise_colored_from"


class SurroundingsPart(patches.PatchPart):
    """It is made from the terrain's mesh as that now is, so it suits any source and any sculpt."""

    key = label = "surroundings"
    order = 55

    def reads(self, site: Site) -> list[str]:
        data = self.of(site.obj)
        can_recolor = not data or ORIGIN in mesh_of(data).attributes
        return [*super().reads(site), *(() if can_recolor else [COLOR])]

    def inputs(self, site: Site) -> object:
        terrain, material = site.terrain, _material(site)
        shown = material and material.name, sorted(_read_by(material))
        return terrain.sea_level, terrain.surface.river_color, shown

    def plan(self, site: Site) -> Steps[Write[Object]]:
        read = _read_by(_material(site))
        planes = {**patches.planes(site, super().reads(site)), **patches.uv_planes(site)}
        wanted = {name: planes[name] for name in planes if name not in _SELDOM_READ - read}
        made = yield from surroundings(site.terrain, wanted)
        return functools.partial(_write, site, made)

    def adjust(self, site: Site, data: Object) -> None:
        """Follow the season, and the colours of Solid view unless the user has painted them."""
        describe(site, parts.find(data, _WATER))
        mesh, now = mesh_of(data), stored.properties(site.mesh).color_checksum
        if mesh.get(_COLORED_FROM) == now or ORIGIN not in mesh.attributes or mesh.is_editmode:
            return
        colors, origins = (
            grid.read_field(site.mesh, COLOR),
            grid.read_attribute(mesh.attributes[ORIGIN]),
        )
        if origins is not None and not fingerprints.has_own_colors(mesh):
            grid.write_byte_colors(mesh, colors, origins)
            fingerprints.note_colors(mesh)
            mesh[_COLORED_FROM] = now

    def remark(self, site: Site, data: Object) -> str:
        water = parts.find(data, _WATER)
        left_behind = water and parts.source(data, _WATER) != parts.source(site.obj, self.key)
        if left_behind and parts.standing(data, _WATER) is Standing.EDITED:
            return f"{water.name} was edited, so it no longer follows the terrain"
        return ""


SURROUNDINGS = declare(SurroundingsPart())


def _material(site: Site) -> Material | None:
    return next((slot.material for slot in site.obj.material_slots), None)


def _read_by(material: Material | None) -> set[str]:
    """Those of the seldom read attributes that a material's nodes ask for."""
    found = set()
    for tree in nested(material.node_tree) if material and material.node_tree else ():
        for node in tree.nodes:
            found.add(getattr(node, "attribute_name", ""))
            by_default = node.type == "TEX_IMAGE" and not node.inputs[0].is_linked
            mapped = node.type in ("TEX_COORD", "UVMAP") and node.outputs["UV"].is_linked
            found.add(UV if by_default or mapped else "")
    return found & _SELDOM_READ


def _child(parent: Object, name: str) -> Object:
    return parts.attach(bpy.data.objects.new(name, bpy.data.meshes.new(name)), parent)


def _write(site: Site, made: Surroundings, data: Object | None) -> Object:
    obj = data or _child(site.obj, "Surroundings")
    mesh = mesh_of(obj)
    patches.fill(mesh, made.land, site)
    mesh.pop(_COLORED_FROM, None)
    if list(mesh.materials) != [_material(site)]:
        mesh.materials.clear()
        mesh.materials.append(_material(site))
    SURROUNDINGS.adjust(site, obj)
    if parts.standing(obj, _WATER) in (Standing.ABSENT, Standing.OURS):
        _flood(site, obj, made.water)
    return obj


def _flood(site: Site, land: Object, sheet: WaterMesh | None) -> None:
    if not sheet and (not parts.find(land, _WATER) or parts.is_disposable(land, _WATER)):
        parts.remove(land, _WATER)
        return
    water, patch = parts.find(land, _WATER) or _child(land, "Distant Water"), None
    if not mesh_of(water).materials:
        mesh_of(water).materials.append(water_material())
    if sheet:
        fields = {POSITION: sheet.points, **sheet.fields, COLOR: to_working(sheet.fields[COLOR])}
        planes = {name: values.reshape(len(values), -1).T for name, values in fields.items()}
        patch = Patch(planes, sheet.faces)
    patches.fill(mesh_of(water), patch, site)
    parts.keep(land, _WATER, water, SURROUNDINGS.source(site))
