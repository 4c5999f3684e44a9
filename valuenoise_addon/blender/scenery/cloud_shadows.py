"""The shadows of the clouds, which a sheet high above the land casts and no camera sees."""

import bpy
from bpy.types import NodesModifier, Object

from ...core.arrays import Field
from .. import compat, parts
from ..nodes.groups import group_key, inputs_of
from ..nodes.shadow_sheet import sheet_group
from ..nodes.sky_values import SKY_INPUTS, input_path
from ..terrain.following import declare
from ..terrain.part import Part, Site
from .world import SKY, has_weather


class CloudShadows(Part[Object]):
    """An empty mesh whose modifier makes the sheet in renders only.

    So ray casts, snapping, framing and most exporters never meet it.
    """

    key, label = "cloud_shadows", "shadow sheet"
    keeps_edits = True
    order = 46

    def inputs(self, site: Site) -> object:
        return has_weather(SKY.of(site.obj)) or None

    def write(self, site: Site, data: Object | None) -> Object:
        return data or parts.attach(_new_sheet(), site.obj)


CLOUD_SHADOWS = declare(CloudShadows())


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
        curve.driver.type = "SUM"
        variable = curve.driver.variables.new()
        variable.type = "CONTEXT_PROP"
        target = variable.targets[0]
        target.context_property, target.use_fallback_value = "ACTIVE_SCENE", True
        target.data_path = f"world.{input_path(name)}" + f"[{curve.array_index}]" * is_vector
