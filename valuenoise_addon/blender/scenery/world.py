"""The World as a part of a terrain, which fits its haze to the land and its sun to the view."""

import math

import bpy
from bpy.types import World
from mathutils import Vector

from ...core.scenery.sky import sun_bearing
from ...core.terrain.metres import metres_per_unit
from .. import shading
from ..nodes.air import SKY_NODE
from ..nodes.builder import constant, set_constant
from ..terrain.following import declare
from ..terrain.part import Part, Site
from .camera import CAMERA, view_of
from .sky import new_world

_AIMED = "valuenoise_sun_direction"


class SkyPart(Part[World]):
    key = label = "sky"
    on_request = keeps_edits = True
    order = 45

    def inputs(self, site: Site) -> object:
        view = view_of(CAMERA.of(site.obj))
        return _measures(site), view and view.sun_bearing

    def write(self, site: Site, data: World | None) -> World:
        world = data or new_world()
        if node := settings_of(world):
            shading.push(node, _measures(site))
            if view := view_of(CAMERA.of(site.obj)):
                _aim_sun(node, view.sun_bearing)
        return world

    def remark(self, site: Site, data: World) -> str:
        return "" if settings_of(data) else f"There is no haze: {data.name} has no {SKY_NODE} node"


SKY = declare(SkyPart())


def settings_of(world: World | None) -> bpy.types.Node | None:
    """The node whose inputs are the sky's settings."""
    return world.node_tree.nodes.get(SKY_NODE) if world and world.node_tree else None


def _measures(site: Site) -> dict[str, float]:
    matrix, terrain = site.to_world, site.terrain
    scale = matrix.median_scale
    ground = (matrix @ Vector((0, 0, terrain.sea_level * terrain.height))).z
    return {"Metre": scale / metres_per_unit(terrain.size), "Ground Level": ground}


def _aim_sun(node: bpy.types.Node, bearing: float) -> None:
    """Turn the sun's path so that it now stands at a bearing, unless the user has turned it."""
    time, direction = node.inputs[0], node.inputs[1]
    if node.get(_AIMED, constant(direction)) == constant(direction):
        set_constant(direction, (bearing - sun_bearing(constant(time), 0)) % math.tau)
        node[_AIMED] = constant(direction)
