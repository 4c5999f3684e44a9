"""The shadows of the clouds, which a sheet high above the land casts and no camera sees."""

import math

import bpy
from bpy.types import Material, Object

from ...core.terrain.metres import metres_per_unit
from .. import compat, parts
from ..guards import present
from ..nodes import inputs
from ..nodes.brush import dot, scaled
from ..nodes.builder import Graph, lay_out
from ..nodes.cloud_shapes import cloud_place, gaps_group, layer_group, surface_group
from ..nodes.daylight import sun_group
from ..nodes.formulas import at_least, at_most, ramp, z_of
from ..nodes.groups import GEOMETRY, group_key, shared
from ..nodes.sky_values import from_world
from ..terrain.following import declare
from ..terrain.part import Part, Site
from .world import SKY, has_weather

LEVELS = (0.1, 0.42)
"""The shares of the clouds' depth at which a ray of the sun looks for cloud."""
PENUMBRA = 0.07
"""Kilometres over which a shadow's edge fades."""
DENSITY = 0.92
"""The share of the sunlight that a cloud stops. The rest stands for its own bright sides."""
AROUND_SUN = math.radians(5)
"""Light from further than this from the sun passes, or the sheet would dim the sky as well."""
HEADROOM, REACH = 1500, 100_000
"""Metres from the highest land up to the sheet, and from the land's edge out to the sheet's."""


class CloudShadows(Part[Object]):
    """An empty mesh whose modifier makes the sheet in renders only.

    So ray casts, snapping, framing and most exporters never meet it.
    """

    key, label = "cloud_shadows", "shadow sheet"
    keeps_edits = True
    order = 46

    def inputs(self, site: Site) -> object:
        return (site.terrain.size, site.terrain.height) if has_weather(SKY.of(site.obj)) else None

    def write(self, site: Site, data: Object | None) -> Object:
        sheet = data or parts.attach(_new_sheet(), site.obj)
        if modifier := modifier_of(sheet):
            terrain, metre = site.terrain, 1 / metres_per_unit(site.terrain.size)
            sizes = {
                "Size": terrain.size + 2 * REACH * metre,
                "Height": terrain.height + HEADROOM * metre,
            }
            inputs.set_values(modifier, sizes)
        return sheet


CLOUD_SHADOWS = declare(CloudShadows())


def modifier_of(sheet: Object | None) -> bpy.types.NodesModifier | None:
    """The modifier that makes the sheet."""
    found = (
        m for m in (sheet.modifiers if sheet else ()) if isinstance(m, bpy.types.NodesModifier)
    )
    return next((m for m in found if group_key(m.node_group) == _sheet_group.key), None)


def _new_sheet() -> Object:
    sheet = bpy.data.objects.new("Cloud Shadows", bpy.data.meshes.new("Cloud Shadows"))
    modifier = sheet.modifiers.new("Sheet", "NODES")
    assert isinstance(modifier, bpy.types.NodesModifier)
    modifier.node_group, modifier.show_viewport = _sheet_group(), False
    for ray in ("camera", "diffuse", "glossy", "transmission", "volume_scatter"):
        setattr(sheet, f"visible_{ray}", False)
    sheet.hide_probe_volume = sheet.hide_probe_sphere = sheet.hide_probe_plane = True
    sheet.hide_select = True
    return sheet


@shared("shadow sheet", "Value Noise Shadow Sheet", GEOMETRY)
def _sheet_group(graph: Graph) -> None:
    graph.input("Geometry", "Geometry")
    size, height = graph.input("Size", "Float"), graph.input("Height", "Float")
    grid = graph.add("GeometryNodeMeshGrid", size, size, 2, 2)[0]
    raised = graph.add(
        "GeometryNodeTransform", grid, named={"Translation": graph.vector(0, 0, height)}
    )[0]
    sheet = graph.add("GeometryNodeSetMaterial", raised, named={"Material": _material()})[0]
    graph.output("Geometry", "Geometry", sheet)


def _material() -> Material:
    material = present(bpy.data.materials.new("Cloud Shadows"))
    graph = Graph(compat.material_tree(material))
    graph.tree.nodes.clear()
    graph.add("OutputMaterial", graph.use(_shadow_group())[0])
    lay_out(graph.tree)
    material.use_transparent_shadow = True
    material.diffuse_color.foreach_set((0, 0, 0, 0))  # clear in Solid view too
    return material


@shared("cloud shadows", "Value Noise Cloud Shadows")
def _shadow_group(graph: Graph) -> None:
    """Black where the sun's ray through this point meets a cloud, and clear elsewhere."""
    sky, point = from_world(graph), graph.add("NewGeometry")
    sky.include(sun_group)
    sky.include(layer_group)
    sun, place = sky["Sun"], cloud_place(sky, point["Position"])
    climb = z_of(sun)
    slant = scaled(sun, 1 / at_least(climb, 0.01))
    base = place - scaled(slant, z_of(place))
    sky.include(gaps_group, place=place)
    lower, upper = (
        sky.run(surface_group, place=base + scaled(slant, sky["Depth"] * level))[0]
        for level in LEVELS
    )
    cloud = 1 - ramp(at_most(lower, upper), -PENUMBRA, PENUMBRA)
    clear = graph.add("BsdfTransparent")[0]
    shade = graph.add("MixShader", cloud * (sky["Cloud Shadows"] * DENSITY), clear)[0]
    # A setting sun shines in under the clouds.
    sunward = abs(dot(point["Incoming"], sun)) > math.cos(AROUND_SUN)
    shaded = sunward * ramp(climb, 0.03, 0.12)
    graph.output("Shader", "Shader", graph.add("MixShader", shaded, clear, shade)[0])
