"""A terrain's surroundings: a child object of land out to the horizon, and that land's water."""

import functools
from dataclasses import replace

from bpy.types import Object

from ...core.steps import Steps
from ...core.terrain.rings.patch import POSITION, Patch
from ...core.terrain.rings.surroundings import Surroundings, surroundings
from ...core.terrain.water.sheets import WaterMesh
from .. import parts, space
from ..colors import to_working
from ..grid import COLOR
from ..guards import mesh_of
from ..parts import Standing
from ..space import moved
from . import patches
from .following import declare
from .part import Site, Write
from .water import water_material

_WATER = "water"
"""The key under which the surroundings own their water."""


class SurroundingsPart(patches.PatchPart):
    """It is made from the terrain's mesh as that now is, so it suits any source and any sculpt."""

    key = label = "surroundings"
    order = 55

    def inputs(self, site: Site) -> object:
        return site.terrain.sea_level, site.terrain.surface.river_color

    def plan(self, site: Site) -> Steps[Write[Object]]:
        planes = dict(patches.planes(site))
        planes[POSITION] = moved(planes[POSITION], space.of(site.mesh).inverted_safe())
        made = yield from surroundings(site.terrain, planes)
        return functools.partial(_write, site, made)

    def remark(self, site: Site, data: Object) -> str:
        if parts.standing(data, _WATER) is Standing.EDITED:
            return (
                f"{parts.find(data, _WATER).name} was edited, so it no longer follows the terrain"
            )
        return ""


SURROUNDINGS = declare(SurroundingsPart())


def _write(site: Site, made: Surroundings, data: Object | None) -> Object:
    obj = patches.child(site.obj, "Surroundings", data)
    patches.share_materials(obj, site.obj)
    land, water = made.land, made.water
    if space.is_applied(site.mesh):
        matrix = space.of(site.mesh)
        land = replace(land, fields={**land.fields, POSITION: moved(land.fields[POSITION], matrix)})
        water = water and replace(water, points=moved(water.points.T, matrix).T)
    patches.fill(mesh_of(obj), land)
    if parts.standing(obj, _WATER) in (Standing.ABSENT, Standing.OURS):
        _flood(obj, water)
    return obj


def _flood(land: Object, sheet: WaterMesh | None) -> None:
    if not sheet and (not parts.find(land, _WATER) or parts.is_disposable(land, _WATER)):
        parts.remove(land, _WATER)
        return
    water = patches.child(land, "Distant Water", parts.find(land, _WATER))
    if not mesh_of(water).materials:
        mesh_of(water).materials.append(water_material())
    if sheet:
        fields = {POSITION: sheet.points, **sheet.fields, COLOR: to_working(sheet.fields[COLOR])}
        planes = {name: values.reshape(len(values), -1).T for name, values in fields.items()}
        patches.fill(mesh_of(water), Patch(planes, sheet.faces))
    space.rehome(water, space.home(water))
    parts.keep(land, _WATER, water)
