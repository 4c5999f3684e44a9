"""The water that lies on a terrain: its sea, lakes and rivers, as one child object."""

import functools
from typing import cast

import bpy
import numpy as np
from bpy.types import FCurve, Material, Mesh, Node, Object

from ...core.steps import Steps, part
from ...core.terrain.cover.biomes import biome_of
from ...core.terrain.cover.seasons import season_of
from ...core.terrain.metres import metres_per_unit
from ...core.terrain.stages import has_inland_water, pipeline_of
from ...core.terrain.water.mesh import water_mesh
from ...core.terrain.water.sheets import WaterMesh
from ...core.terrain.water.waters import Waters
from .. import grid, parts, shading
from ..colors import to_working
from ..drivers import FRAME, copy_from_scene
from ..grid import COLOR
from ..guards import is_editable, mesh_of, present
from ..nodes.air import hazed
from ..nodes.builder import Graph, Socket, find, lay_out, of_kind
from ..nodes.sky_values import input_path
from ..nodes.water import CLARITY, FROM_SCENE, ICE, SIDE, water_group
from .following import declare
from .part import Part, Site, Write

_MARK, _DRIVEN = "valuenoise_waters", "valuenoise_driven"
_AVERAGE = {"Base Color": (0.02, 0.08, 0.12), "Roughness": 0.1}
"""What Solid view shows, and formats that take no colours from a mesh."""


class WaterPart(Part[Object]):
    """A child of the terrain, for as long as its settings ask for any water."""

    key = label = "water"
    order = 20
    previews = True

    def reads(self, site: Site) -> list[str]:
        return ["position"]

    def inputs(self, site: Site) -> object:
        terrain = site.terrain
        if not terrain.sea_level and not has_inland_water(terrain):
            return None
        return terrain.sea_level, terrain.water, terrain.surface.river_color

    def plan(self, site: Site) -> Steps[Write[Object]]:
        terrain, waters = site.terrain, None
        if has_inland_water(terrain):
            yield from site.check_drift()
            pipeline = pipeline_of(terrain)
            built = pipeline.preview() if site.previewing else (yield from pipeline.prepare())
            waters = built.world.find(Waters)
        heights = site.land.heights if site.land else site.heights()
        heights = terrain.build().heights if heights is None else heights
        sheet = yield from part(water_mesh(terrain, heights, waters), 0, 0.7)
        return functools.partial(_write, site, sheet)

    def adjust(self, site: Site, data: Object) -> None:
        describe(site, data)

    def remark(self, site: Site, data: Object) -> str:
        if mesh_of(data).vertices or self.inputs(site) is None or site.previewing:
            return ""
        return "The land holds no water: it has no hollow, river or shore at these settings"


WATER = declare(WaterPart())


def describe(site: Site, water: Object | None) -> None:
    """Tell a water object about its land. Its material is shared with other terrains."""
    terrain = site.terrain
    values = {
        ICE: season_of(terrain).ice,
        SIDE: terrain.size * metres_per_unit(terrain.size),
        CLARITY: biome_of(terrain.forest, terrain.surface).clarity,
    }
    for name, value in values.items():
        if water and is_editable(water) and water.get(name, 0) != value:
            water[name] = float(value)
            water.update_tag()
    for slot in water.material_slots if water else ():
        if slot.material and slot.material.get(_MARK) and is_editable(slot.material):
            _drive(slot.material)  # that of an older file, once Update has renewed its group


def _drive(material: Material) -> None:
    """Feed the time and the sky's wind to the water's group, by drivers that only copy values."""
    node = None if material.get(_DRIVEN) else shading.group_node(material, water_group.key)
    if not node or not all(name in node.inputs for name in FROM_SCENE):
        return
    graph = Graph(present(material.node_tree))

    def copied(label: str, *paths: str) -> Socket:
        value = graph.add("Value", label=label)[0]
        copy_from_scene(cast(FCurve, value.output.driver_add("default_value")), *paths)
        return value

    ticks = copied("Frame", *FRAME) * copied("Frame Rate Base", "render.fps_base")
    graph.feed(node.inputs["Seconds"], ticks / copied("Frame Rate", "render.fps"))
    for name in FROM_SCENE[1:]:
        graph.feed(node.inputs[name], copied(name, f"world.{input_path(name)}"))
    lay_out(graph.tree)
    material[_DRIVEN] = True


def water_material() -> Material:
    """One material serves all water, since all that differs is on the mesh."""
    for material in bpy.data.materials:
        if material.get(_MARK) and not material.library:
            return material
    water, graph, shader = shading.new_material("Water")
    shading.connect(graph, graph.use(water_group()), shader)
    graph.feed(find(shader.inputs, "IOR"), 1.333)
    output = of_kind(graph.tree, "ShaderNodeOutputMaterial")
    assert output
    graph.feed(output.inputs[0], hazed(water, graph, Socket(shader.outputs[0])))
    lay_out(graph.tree)
    shading.add_stand_in(water, attribute=COLOR)
    shading.set_average(water, _AVERAGE)
    _drive(water)
    water[_MARK] = True
    return cast(Material, water)


def shader_node(water: Object) -> Node | None:
    """The node that holds the look of a water object, unless the user's material has none."""
    nodes = (shading.group_node(slot.material, water_group.key) for slot in water.material_slots)
    return next(filter(None, nodes), None)


def _write(site: Site, sheet: WaterMesh | None, water: Object | None) -> Object:
    if not water:
        mesh = bpy.data.meshes.new("Water")
        mesh.materials.append(water_material())
        water = parts.attach(bpy.data.objects.new("Water", mesh), site.obj)
    mesh_of(water).clear_geometry()
    if sheet:
        _fill(mesh_of(water), sheet, site.terrain.extent)
    return water


def _fill(mesh: Mesh, sheet: WaterMesh, extent: tuple[float, float]) -> None:
    corners = sheet.faces.ravel()
    grid.make_faces(mesh, len(sheet.points), corners, np.arange(0, len(corners), 4, dtype=np.int32))
    mesh.update(calc_edges=True)
    grid.add_uvs(
        mesh, (sheet.points[:, :2] / np.array(extent, np.float32) + 0.5).take(corners, axis=0)
    )
    colors = to_working(sheet.fields[COLOR])
    grid.write_fields(mesh, {"position": sheet.points, **sheet.fields, COLOR: colors})
