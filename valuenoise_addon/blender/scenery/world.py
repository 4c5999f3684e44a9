"""The World as a part of a terrain, which fits its air to the land and its sun to the view."""

import math

import numpy as np
from bpy.types import Node, Object, Scene, World
from mathutils import Vector

from ...core.arrays import Array, Field
from ...core.scenery.landmarks import landmarks
from ...core.scenery.sky import Sky, direction_for
from ...core.terrain.cover.biomes import biome_of
from ...core.terrain.metres import metres_per_unit
from .. import grid, shading
from ..guards import mesh_of
from ..nodes import inputs
from ..nodes.builder import constant, set_constant
from ..nodes.sky_values import SKY_NODE
from ..terrain.following import declare
from ..terrain.part import Part, Site
from ..terrain.water import WATER
from .camera import CAMERA, view_of
from .sky import new_world, pack_inputs

_AIMED = "valuenoise_sun_direction"
"""The Sun Direction that the node was last given. Any other is the user's."""
_VIEW = "valuenoise_view"
"""The viewpoint's bearing, and the angle from there at which the sun lights it best."""
_LIGHT_ANGLE = "valuenoise_light_angle"
"""The angle that the weather asks for instead, if it does."""

_SAMPLES = 100
"""About so many along the land's side are enough to find its landmarks."""


class SkyPart(Part[World]):
    key = label = "sky"
    on_request = keeps_edits = True
    order = 45

    def reads(self, site: Site) -> list[str]:
        return ["position"] if has_weather(self.of(site.obj)) else []

    def inputs(self, site: Site) -> object:
        place = np.array(site.to_world).round(4).tolist()
        return _measures(site), place, view_of(CAMERA.of(site.obj))

    def write(self, site: Site, data: World | None) -> World:
        world = data or _new_sky(site)
        if node := settings_of(world):
            shading.push(node, _measures(site) | (_landmarks(site) if has_weather(world) else {}))
            if note_view(site, node):
                turn_sun(node, node[_VIEW][0])
        return world

    def adjust(self, site: Site, data: World) -> None:
        """An older sky lacks the drivers that today's haze reads it through."""
        pack_inputs(data)

    def remark(self, site: Site, data: World) -> str:
        return "" if settings_of(data) else f"There is no haze: {data.name} has no {SKY_NODE} node"


SKY = declare(SkyPart())


def _new_sky(site: Site) -> World:
    """A World with the weather that suits the terrain's biome."""
    world, terrain = new_world(), site.terrain
    weather = dict(biome_of(terrain.forest, terrain.surface).weather)
    inputs.write(Sky().replace(**weather), settings_of(world))
    return world


def settings_of(world: World | None) -> Node | None:
    """The node whose inputs are the sky's settings."""
    return world.node_tree.nodes.get(SKY_NODE) if world and world.node_tree else None


def has_weather(world: World | None) -> bool:
    """Whether a sky has mist and cloud shadows. That of an older file has none until Update."""
    node = settings_of(world)
    return bool(node and "Cloud Shadows" in node.inputs)


def owner_of_sky(scene: Scene) -> Object | None:
    """The terrain whose sky is the World of a scene that has one."""
    return next((obj for obj in scene.objects if SKY.of(obj) == scene.world), None)


def bearing_of(direction: Vector) -> float:
    """The angle clockwise from +Y."""
    return math.atan2(direction.x, direction.y)


def note_view(site: Site, node: Node) -> bool:
    """Keep the way that the scenery's camera faces on the node. Tells whether that has changed."""
    if not (view := view_of(CAMERA.of(site.obj))):
        return False
    ahead = bearing_of(site.to_world.to_3x3() @ Vector(view.gaze))
    angles = [round(ahead, 4), view.sun_bearing - view.bearing]
    changed = list(node.get(_VIEW, ())) != angles
    node[_VIEW] = angles
    return changed


def keep_light_angle(node: Node, degrees: float | None) -> None:
    """Have the light come from an angle to this view and the next, or else from the best one."""
    node.pop(_LIGHT_ANGLE, None)
    if degrees is not None:
        node[_LIGHT_ANGLE] = math.radians(degrees)


def turn_sun(node: Node, ahead: float) -> None:
    """Turn the sun's path to suit a camera's bearing, unless the user has turned it."""
    time, direction = node.inputs[0], node.inputs[1]
    if math.isclose(node.get(_AIMED, Sky().sun_direction), constant(direction), abs_tol=1e-6):
        best = node.get(_VIEW, (0, math.pi / 2))[1]
        angle = math.copysign(node.get(_LIGHT_ANGLE, best), best)
        set_constant(direction, direction_for(constant(time), ahead + angle))
        node[_AIMED] = constant(direction)


def _measures(site: Site) -> dict[str, Field]:
    matrix, terrain = site.to_world, site.terrain
    scale = matrix.median_scale
    ground = (matrix @ Vector((0, 0, terrain.sea_level * terrain.height))).z
    return {"Metre": scale / metres_per_unit(terrain.size), "Ground Level": ground}


def _landmarks(site: Site) -> dict[str, Field]:
    """The inputs that fit the mist, the clouds and their gaps to the view, or else to the land."""
    extent, view = site.terrain.extent, view_of(CAMERA.of(site.obj))
    eye, bearing = (view.eye, view.bearing) if view else ((0, -extent[1] / 2, 0), 0)
    found = landmarks(_surface(site), extent, eye, bearing)
    return {
        "Valley Floor": (site.to_world @ Vector((0, 0, found.floor))).z,
        "Viewpoint": (site.to_world @ Vector(found.viewpoint))[:],
        "Summit": (site.to_world @ Vector(found.summit))[:],
    }


def _surface(site: Site) -> Array:
    """Coarse heights of the land, or of the water where that lies on it."""
    terrain, heights, water = site.terrain, site.heights(), WATER.of(site.obj)
    if heights is None:
        heights = np.zeros((2, 2), np.float32)
    stride = max(heights.shape) // _SAMPLES + 1
    surface: Array = np.maximum(heights[::stride, ::stride], terrain.sea_level * terrain.height)
    if water:
        points, last = grid.read_positions(mesh_of(water)), np.array(surface.shape[::-1]) - 1
        shares = (points[:, :2] / terrain.extent + 0.5).clip(0, 1)
        column, row = np.rint(shares * last).astype(int).T
        surface[row, column] = np.maximum(surface[row, column], points[:, 2])
    return surface
