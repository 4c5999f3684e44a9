"""Setting a scene's weather and aiming its sun. Both only change the inputs of the sky's node."""

import math

from bpy.types import Camera, Node, Object, Scene
from mathutils import Vector

from ...core.errors import ValueNoiseError
from ...core.scenery.sky import NOON_ELEVATION, Sky, direction_for, hour_for
from ...core.scenery.weather import Weather
from ...core.settings import declared
from ..guards import check_editable, present
from ..nodes import inputs
from ..nodes.builder import constant, set_constant
from ..nodes.sky_values import SKY_NODE
from .world import bearing_of, keep_light_angle, settings_of, turn_sun


def set_weather(scene: Scene, weather: Weather) -> None:
    """Set every input. The sun's path turns to suit the camera, unless the user has turned it."""
    node = _editable_sky(scene, *(item.label for item in declared(Sky).values()))
    direction = constant(node.inputs["Sun Direction"])
    inputs.write(weather.sky, node)
    set_constant(node.inputs["Sun Direction"], direction)
    keep_light_angle(node, weather.light_angle)
    if scene.camera:
        turn_sun(node, bearing_of(frame_direction(scene, 0.5, 0.5)))


def aim_sun(scene: Scene, direction: Vector) -> bool:
    """Put the sun, or at night the moon, in a direction. Tells whether it can stand that high."""
    time, path = (
        _editable_sky(scene, name).inputs[name] for name in ("Time of Day", "Sun Direction")
    )
    elevation = math.atan2(direction.z, direction.xy.length)
    hour = hour_for(constant(time), elevation)
    set_constant(time, hour)
    set_constant(path, direction_for(hour, bearing_of(direction)))
    return elevation <= NOON_ELEVATION


def frame_direction(scene: Scene, x: float, y: float) -> Vector:
    """Where the camera looks at a place in its frame, from 0, 0 at the bottom left to 1, 1."""
    camera: Object | None = scene.camera
    if not camera:
        raise ValueNoiseError("the scene has no camera; add one, or use Add Scenery")
    ray = Vector((0, 0, -1))
    if isinstance(camera.data, Camera) and camera.data.type == "PERSP":
        _, right, left, top = camera.data.view_frame(scene=scene)
        ray = left + (right - left) * x + (top - left) * y
    elif (x, y) != (0.5, 0.5):
        raise ValueNoiseError(f"{camera.name} is not a perspective camera; use Sun Direction")
    return camera.matrix_world.to_quaternion() @ ray


def _editable_sky(scene: Scene, *needed: str) -> Node:
    node = settings_of(scene.world)
    if not node:
        raise ValueNoiseError(f"the scene's World has no {SKY_NODE} node; use Add Scenery")
    check_editable(present(scene.world))
    if missing := [name for name in needed if name not in node.inputs]:
        raise ValueNoiseError(f"{SKY_NODE} has no {missing[0]}; use Update, if it is an older one")
    return node
