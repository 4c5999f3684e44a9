"""Makes a 3D Viewport show a terrain, at any size."""

from pathlib import Path

import bpy
from bpy.types import Object, SpaceView3D
from mathutils import Vector

from ..blender.guards import present
from ..core import Terrain

_FAR_CLIP = 20
"""The far clipping distance in Sizes. It leaves room for the terrain's surroundings."""

_DEPTH_RANGE = 1e5
"""The far clipping distance over the near one. More makes distant faces flicker."""

_FRAMING_DISTANCE = 0.034
"""Sizes from the eye to the terrain's middle, for each millimetre of the viewport's lens."""

_DAYLIGHT = Path(__file__).with_name("daylight.sl")
"""Blender's own lights leave grass and forest nearly black."""


def clip(viewport: SpaceView3D, size: float) -> None:
    """Set the viewport's clipping distances to suit a terrain of this Size."""
    if viewport.clip_end < _FAR_CLIP * size:
        viewport.clip_end, viewport.clip_start = _FAR_CLIP * size, _FAR_CLIP * size / _DEPTH_RANGE
    elif viewport.clip_start > 100 * (near := _FAR_CLIP * size / _DEPTH_RANGE):
        viewport.clip_start, viewport.clip_end = near, near * _DEPTH_RANGE


def frame(viewport: SpaceView3D, obj: Object, terrain: Terrain) -> None:
    """Look at the whole terrain, from the direction that the view has now."""
    view = present(viewport.region_3d)
    if view.view_perspective == "CAMERA":
        view.view_perspective = "PERSP"
    view.view_location = obj.location + Vector((0, 0, terrain.height / 4))
    view.view_distance = _FRAMING_DISTANCE * viewport.lens * max(terrain.size, terrain.height)
    clip(viewport, terrain.size)


def show_colors(viewport: SpaceView3D, shown: bool) -> None:
    """Have Solid view show colour attributes, unless the user has chosen a special look."""
    shading = present(viewport.shading)
    if shading.type == "SOLID" and shading.color_type in ("MATERIAL", "VERTEX"):
        shading.color_type = "VERTEX" if shown else "MATERIAL"


def show_picture(viewport: SpaceView3D) -> None:
    """Look through the camera, in daylight, with the sky's colour behind and no lines across."""
    present(viewport.region_3d).view_perspective = "CAMERA"
    overlay, shading = present(viewport.overlay), present(viewport.shading)
    overlay.show_relationship_lines = overlay.show_floor = False
    overlay.show_axis_x = overlay.show_axis_y = False
    if (shading.type, shading.light, shading.studio_light) == ("SOLID", "STUDIO", "Default"):
        shading.studio_light, shading.background_type = _DAYLIGHT.name, "WORLD"  # type: ignore[assignment]
        shading.show_specular_highlight = shading.show_object_outline = False


def register() -> None:
    """Offer Solid view a light that is as bright as day, until Blender closes."""
    present(bpy.context.preferences).studio_lights.load(str(_DAYLIGHT), "STUDIO")


def unregister() -> None:
    """Take it back. The file stays."""
    lights = present(bpy.context.preferences).studio_lights
    for light in [light for light in lights if light.name == _DAYLIGHT.name]:
        lights.remove(light)
