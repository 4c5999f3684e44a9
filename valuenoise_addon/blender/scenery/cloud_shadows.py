"""The shadows of the clouds, which a sheet high above the land casts and no camera sees."""

import bpy
from bpy.types import NodesModifier, Object, Scene

from ...core.arrays import Field
from .. import compat, parts
from ..drivers import copy_from_scene
from ..nodes.groups import group_key, inputs_of
from ..nodes.shadow_sheet import sheet_group
from ..nodes.sky_values import SKY_INPUTS, input_path
from ..terrain.following import declare
from ..terrain.part import Part, Site
from .world import SKY, has_weather, owner_of_sky


class CloudShadows(Part[Object]):
    """An empty mesh whose modifier makes the sheet in renders only.

    So ray casts, snapping, framing and most exporters never meet it.
    """

    key, label = "cloud_shadows", "shadow sheet"
    keeps_edits = True
    order = 46

    def inputs(self, site: Site) -> object:
        scenes = site.obj.users_scene
        doubled = scenes and all(_has_anothers_sky(scene, site.obj) for scene in scenes)
        return (has_weather(SKY.of(site.obj)) and not doubled) or None

    def write(self, site: Site, data: Object | None) -> Object:
        return data or parts.attach(_new_sheet(), site.obj)


CLOUD_SHADOWS = declare(CloudShadows())


def _has_anothers_sky(scene: Scene, obj: Object) -> bool:
    """Then that terrain's sheet casts the shadows. A second one would darken faint shadows."""
    world = scene.world
    return world != SKY.of(obj) and has_weather(world) and bool(owner_of_sky(scene))


def modifier_of(sheet: Object | None) -> NodesModifier | None:
    """The modifier that makes the sheet."""
    found = (m for m in (sheet.modifiers if sheet else ()) if isinstance(m, NodesModifier))
    return next((m for m in found if group_key(m.node_group) == sheet_group.key), None)


def _new_sheet() -> Object:
    sheet = bpy.data.objects.new("Cloud Shadows", bpy.data.meshes.new("Cloud Shadows"))
    modifier = sheet.modifiers.new("Sheet", "NODES")
    assert isinstance(modifier, NodesModifier)
    modifier.node_group, modifier.show_viewport = sheet_group(), False
    for name in inputs_of(modifier).keys() & SKY_INPUTS:
        _copy_from_sky(modifier, name)
    for ray in ("camera", "diffuse", "glossy", "transmission", "volume_scatter"):
        setattr(sheet, f"visible_{ray}", False)
    sheet.hide_probe_volume = sheet.hide_probe_sphere = sheet.hide_probe_plane = True
    sheet.hide_select = True
    if cycles := getattr(sheet, "cycles", None):
        cycles.use_motion_blur = False  # its vertices are others in each frame
    return sheet


def _copy_from_sky(modifier: NodesModifier, name: str) -> None:
    """Drive an input, with no Python, by the scene's sky. Under any other World it is 0."""
    owner, path = compat.modifier_input(modifier, inputs_of(modifier)[name])
    added: Field = owner.driver_add(path)
    is_vector = isinstance(added, list)
    for curve in added if is_vector else [added]:
        axis = f"[{curve.array_index}]" * is_vector
        copy_from_scene(curve, f"world.{input_path(name)}{axis}")
