"""A terrain's water as an object, and as it renders."""

import shutil
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import (
    ROOT,
    add,
    api,
    column,
    core,
    frame,
    ops,
    render,
    rendered,
    reopen,
    select,
    vertices,
)
from numpy.testing import assert_allclose, assert_array_equal
from test_exporters import colored_by_vertex, gltf

WET = core.Terrain.preset("alpine", resolution=129, lakes=0.6, streams=0.6, vertex_colors=False)


def water_of(obj):
    (water,) = obj.children
    return water


def plain(obj, color):
    """Have a terrain shine in one colour, so that a render shows what the water does to it."""
    material = obj.data.materials[0] = bpy.data.materials.new("Plain")
    material.use_nodes = True
    shader = next(node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED")
    for name, value in {"Base Color": (0, 0, 0, 1), "Emission Color": (*color, 1)}.items():
        shader.inputs[name].default_value = value
    shader.inputs["Emission Strength"].default_value = 1
    shader.inputs["Specular IOR Level"].default_value = 0


def sky(color):
    world = bpy.context.scene.world = bpy.data.worlds.new("Sky")
    world.use_nodes = True
    background = next(node for node in world.node_tree.nodes if node.type == "BACKGROUND")
    background.inputs["Color"].default_value = (*color, 1)


def test_the_mesh_lies_where_the_land_says_that_water_stands():
    water, land = water_of(api.add_terrain(WET)), WET.build()
    assert (
        not water.data.validate()
        and (column(water.data.polygons, "normal", 3)[:, 2] > 0).mean() > 0.99
    )
    bpy.context.view_layer.update()
    wet = np.argwhere(land.water - land.heights > 0.001 * WET.height)[::5]
    errors = []
    for row, across in wet:
        x, y = ((index / 128 - 0.5) * 9.999 for index in (across, row))
        hit, place, *_ = water.ray_cast((x, y, 10), (0, 0, -1))
        errors.append(abs(place.z - land.water[row, across]) if hit else np.inf)
    assert len(errors) > 100 and np.percentile(errors, 97) < 0.003 * WET.height


def test_water_comes_and_goes_with_lakes_and_streams():
    obj = api.add_terrain(WET.replace(lakes=0, streams=0))
    settings = obj.data.valuenoise.water
    assert not obj.children
    settings.lakes = 0.6
    lakes = vertices(water_of(obj))
    assert 0 < len(np.unique(lakes[:, 2])) < 10 and "wet" in obj.data.attributes
    settings.streams = 0.6
    assert len(np.unique(vertices(water_of(obj))[:, 2])) > 100
    settings.lakes = settings.streams = 0
    assert not obj.children and "wet" not in obj.data.attributes


def test_a_new_colour_after_reopening_keeps_the_lakes_and_rivers():
    name = api.add_terrain(WET).name
    reopen()
    core.terrain.pipeline.forget()
    obj = bpy.data.objects[name]
    before = vertices(water_of(obj))
    obj.data.valuenoise.surface.river_color = (0.5, 0, 0)
    assert_array_equal(vertices(water_of(obj)), before)
    colors = column(water_of(obj).data.attributes["Color"].data, "color", 4)
    assert colors[:, 0].min() > 0.02 and colors[:, 1:3].max() == 0


def test_land_that_can_hold_no_lake_says_so():
    slope = core.Heightmap(np.add.outer(np.arange(33.0), np.arange(33.0)), spacing=(10, 10))
    obj = api.add_terrain(core.Terrain.from_heightmap(slope, resolution=33, lakes=1))
    assert "holds no water" in obj.data.valuenoise.notice
    obj.data.valuenoise.sea_level = 0.3
    assert not obj.data.valuenoise.notice and len(vertices(water_of(obj)))


@pytest.mark.parametrize("engine", ["CYCLES", "EEVEE"])
@pytest.mark.versions
def test_shallows_show_the_bed_and_the_deep_mirrors_the_sky(engine):
    ramp = core.Heightmap(np.tile(np.arange(129.0) ** 3, (129, 1)))
    terrain = core.Terrain.from_heightmap(ramp, size=10, height=1, resolution=129, sea_level=0.01)
    obj = api.add_terrain(terrain.replace(river_color=(0, 0, 0)))
    plain(obj, (1, 0, 0))
    sky((0, 0, 1))
    centres = (np.arange(129) + 0.5) * 128 / 129
    depth = 0.01 - np.interp(centres, np.arange(129), terrain.build().heights[0])
    frame(10, 129, engine)
    bpy.context.scene.eevee.taa_render_samples = 8  # it makes transparency from many samples
    bpy.ops.render.render(write_still=True)
    bed, _, mirrored = rendered()[20:-20].mean(axis=0).T
    shallow, deep = (depth > 0.0001) & (depth < 0.0012), depth > 0.008
    assert bed[depth < -0.002].min() > 0.95
    assert bed[shallow].mean() > 0.4 and bed[deep].mean() < 0.05
    assert mirrored[deep].mean() == pytest.approx(0.02, abs=0.01)  # Fresnel's figure for water


def test_ripples_look_the_same_at_any_size():
    pictures = []
    for size in (10, 5000):
        bpy.ops.wm.read_homefile(use_empty=True)
        obj = api.add_terrain(core.Terrain.preset("fractal", resolution=33, sea_level=2))
        obj.data.valuenoise.size, obj.data.valuenoise.height = size, size / 5
        tree = water_of(obj).active_material.node_tree
        group = next(
            node for node in tree.nodes if "Normal" in node.outputs and node.type == "GROUP"
        )
        tree.links.new(group.outputs["Normal"], tree.get_output_node("CYCLES").inputs[0])
        camera = bpy.context.scene.camera = add(bpy.data.cameras.new("Camera"))
        camera.data.clip_end, camera.delta_location.z = 1e5, size
        pictures.append(np.abs(render(size / 50, 48)[..., :2]))
    assert pictures[0].std() > 0.01
    assert np.abs(pictures[0] - pictures[1]).mean() < 0.1 * pictures[0].std()


@pytest.mark.versions
def test_water_keeps_its_colours_in_gltf():
    api.add_terrain(WET)
    assert "Water" in colored_by_vertex(gltf())


def test_an_old_sea_keeps_its_material_until_a_new_one_is_asked_for():
    shutil.copy(ROOT / "tests/fixtures/format1/scene.blend", "old.blend")
    bpy.ops.wm.open_mainfile(filepath=str(Path("old.blend").resolve()))
    obj = next(o for o in bpy.data.objects if o.children and "slope" in o.data.attributes)
    old, settings = water_of(obj).active_material, obj.data.valuenoise
    settings.sea_level = 0.3
    assert water_of(obj).active_material == old and not settings.notice
    assert_allclose(vertices(water_of(obj))[:, 2].max(), 0.3 * settings.height)
    settings.water.streams = 1
    assert water_of(obj).active_material == old and "earlier release" in settings.notice
    select(obj)
    ops.renew_part(part="water")
    assert water_of(obj).active_material != old and not settings.notice
