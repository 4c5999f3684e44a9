from pathlib import Path

import bmesh
import bpy
import numpy as np
import pytest
from helpers import (
    api,
    census,
    column,
    core,
    glow,
    heights,
    land_inputs,
    node_of,
    ops,
    pixels,
    refused,
    render,
    reopen,
    select,
    terrain,
    vertices,
)
from numpy.testing import assert_allclose, assert_array_equal


def sculpt(obj):
    obj.data.vertices[100].co.z += 0.5
    return heights(obj)


def test_one_click_gives_an_alpine_terrain_at_the_cursor():
    bpy.context.scene.cursor.location = (1, 2, 3)
    assert ops.add_terrain() == {"FINISHED"}
    obj, land = bpy.context.object, core.Terrain.preset("alpine").build()
    assert (obj.location[:], obj.dimensions[:2], obj.select_get()) == ((1, 2, 3), (10, 10), True)
    assert_array_equal(heights(obj), land.heights)
    for name, mask in land.masks.items():
        assert_array_equal(column(obj.data.attributes[name].data, "value"), mask.ravel())
    assert obj.data.color_attributes.active_color and obj.active_material


@pytest.mark.versions
def test_the_mesh_is_a_valid_smooth_grid_with_uvs():
    mesh = terrain().data
    assert not mesh.validate()
    assert all(face.use_smooth and face.normal.z > 0 for face in mesh.polygons)
    corners = vertices(bpy.context.object)[[loop.vertex_index for loop in mesh.loops]]
    assert_allclose(column(mesh.uv_layers[0].uv, "vector", 2), corners[:, :2] / 10 + 0.5, atol=1e-6)


def test_every_preset_is_the_cores():
    for name in core.terrain.presets.PRESETS:
        obj = terrain(name.upper(), seed=4)
        assert api.settings(obj) == core.Terrain.preset(name, seed=4, resolution=33)


@pytest.mark.versions
def test_settings_stay_live_after_reopening():
    made = core.Terrain.preset(
        "island", resolution=33, gain=0.35, offset=(1, 2, 3, 4), lattice=None
    )
    api.add_terrain(made)
    reopen()
    obj = bpy.data.objects["Terrain"]
    obj.data.valuenoise.noise.seed = 5
    assert api.settings(obj) == made.replace(seed=5)
    assert_array_equal(heights(obj), made.replace(seed=5).build().heights)


def test_new_seed_draws_another_land():
    obj = terrain()
    before = heights(obj)
    ops.new_seed()
    assert 0 < obj.data.valuenoise.noise.seed < 2**24
    assert np.abs(heights(obj) - before).max() > 0.1


@pytest.mark.parametrize("with_water", [False, True])
def test_changing_a_duplicate_leaves_the_original(with_water):
    original = terrain("ISLAND")
    (water,) = original.children
    before = heights(original), vertices(water), land_inputs(original)["Snow Line"].default_value
    select(original, *[water] * with_water)
    bpy.ops.object.duplicate()
    copy = bpy.context.object
    settings = copy.data.valuenoise
    settings.noise.seed, settings.sea_level, settings.surface.snow_line = 9, 0.5, 0.25
    assert_array_equal(heights(original), before[0])
    assert_array_equal(vertices(water), before[1])
    assert land_inputs(original)["Snow Line"].default_value == before[2]
    assert (land_inputs(copy)["Snow Line"].default_value, len(copy.children)) == (0.25, 1)


def test_masks_water_and_material_follow():
    obj = terrain("ISLAND")
    settings = obj.data.valuenoise
    settings.size, settings.height, settings.sea_level, settings.resolution = 40, 8, 0.25, 21
    (water,) = obj.children
    assert vertices(water).max(axis=0) == pytest.approx([20, 20, 2])
    assert land_inputs(obj)["Size"].default_value == 40
    settings.erosion.amount = settings.sea_level = 0
    assert "flow" not in obj.data.attributes
    assert census()["meshes"] == census()["objects"] == ["Island"]


WORK_ON_WATER = {
    "material": lambda water: setattr(water, "active_material", bpy.data.materials.new("Mine")),
    "modifier": lambda water: water.modifiers.new("Mine", "WAVE"),
    "constraint": lambda water: water.constraints.new("LIMIT_SCALE"),
    "keys": lambda water: water.keyframe_insert("location"),
    "child": lambda water: setattr(bpy.data.objects.new("Boat", None), "parent", water),
}


@pytest.mark.parametrize("work", WORK_ON_WATER)
def test_water_that_the_user_worked_on_outlasts_a_sea_level_of_zero(work):
    obj = terrain("ISLAND")
    (water,), settings = obj.children, obj.data.valuenoise
    WORK_ON_WATER[work](water)
    level, before, material = settings.sea_level, vertices(water), water.active_material
    settings.sea_level = 0
    assert obj.children == (water,) and not water.data.vertices
    settings.sea_level = level
    assert (obj.children, water.active_material) == ((water,), material)
    assert_array_equal(vertices(water), before)


def test_water_does_not_join_the_terrains_physics():
    obj = terrain()
    bpy.ops.rigidbody.object_add(type="PASSIVE")
    obj.data.valuenoise.sea_level = 0.3
    bpy.context.scene.frame_set(2)
    (water,) = obj.children
    assert not water.rigid_body and water.visible_get()


def test_a_rebuild_waits_while_the_water_is_being_edited():
    obj = terrain("ISLAND")
    select(*obj.children)
    bpy.ops.object.mode_set(mode="EDIT")
    obj.data.valuenoise.resolution = 17
    assert "Water is being edited" in obj.data.valuenoise.error
    assert len(obj.data.vertices) == 33**2


def test_a_new_resolution_asks_before_it_renumbers_hooked_vertices():
    obj = terrain()
    obj.modifiers.new("Hook", "HOOK").vertex_indices_set([1000])
    obj.data.valuenoise.resolution = 9
    assert obj.data.valuenoise.edited and len(obj.data.vertices) == 33**2


def test_a_users_attribute_is_not_taken_for_a_mask():
    mesh = terrain().data
    mesh.attributes.new("wear", "FLOAT", "POINT").data[0].value = 7
    mesh.valuenoise.noise.seed = 3
    assert "its own attribute 'wear'" in mesh.valuenoise.error
    mesh.attributes["wear"].name = "mine"
    api.update(mesh)
    assert mesh.attributes["mine"].data[0].value == 7


def test_a_vertex_group_with_a_masks_name_stops_only_the_build_that_needs_it():
    obj = terrain()
    obj.vertex_groups.new(name="flow").add([1], 1, "REPLACE")
    settings = obj.data.valuenoise
    settings.noise.seed = 3
    assert not settings.error
    before = heights(obj)
    settings.erosion.amount = 1
    assert "vertex group 'flow'" in settings.error
    assert_array_equal(heights(obj), before)


def test_the_users_modifiers_materials_and_transform_survive():
    obj, mine = terrain(), bpy.data.materials.new("Mine")
    obj.modifiers.new("Mine", "SUBSURF")
    obj.data.materials[0], obj.scale = mine, (2, 2, 2)
    obj.data.valuenoise.resolution = 17
    assert len(obj.data.vertices) == 17**2
    assert (obj.modifiers.keys(), obj.data.materials[:], obj.scale.x) == (["Mine"], [mine], 2)


@pytest.mark.versions
def test_sculpting_is_kept_until_the_user_gives_it_up():
    obj = terrain("ALPINE")
    sculpted, settings = sculpt(obj), obj.data.valuenoise
    settings.surface.snow_line = 0.25
    assert (settings.error, land_inputs(obj)["Snow Line"].default_value) == ("", 0.25)
    settings.noise.seed = 3
    assert "sculpted" in settings.error
    with pytest.raises(core.ValueNoiseError, match="sculpted"):
        api.update(obj.data)
    ops.revert()
    assert (settings.noise.seed, settings.error) == (0, "")
    assert_array_equal(heights(obj), sculpted)
    ops.rebuild(discard_edits=True)
    assert_array_equal(heights(obj), api.settings(obj).build().heights)


@pytest.mark.parametrize(
    "paint",
    [
        lambda obj: obj.vertex_groups.new().add([0], 1, "REPLACE"),
        lambda obj: obj.data.color_attributes.new("Mine", "BYTE_COLOR", "CORNER"),
        lambda obj: setattr(obj.data.polygons[0], "material_index", 1),
        lambda obj: setattr(obj.data.edges[0], "use_seam", True),
        lambda obj: setattr(obj.data.uv_layers[0].uv[0], "vector", (3, 3)),
    ],
    ids=["weights", "colors", "materials", "seams", "uvs"],
)
@pytest.mark.versions
def test_paint_survives_a_new_seed_and_stops_a_new_resolution(paint):
    obj = terrain()
    paint(obj)
    settings = obj.data.valuenoise
    settings.noise.seed = 1
    assert not settings.error
    settings.resolution = 17
    assert "discard" in settings.error
    assert len(obj.data.vertices) == 33**2


def test_paint_on_the_terrains_own_colors_is_not_overwritten():
    obj = terrain("ALPINE")
    obj.data.attributes["Color"].data[5].color = (1, 0, 1, 1)
    obj.data.valuenoise.surface.snow_line = 0.1
    obj.data.valuenoise.noise.seed = 1
    obj.data.valuenoise.resolution = 17
    assert "discard" in obj.data.valuenoise.error
    assert obj.data.attributes["Color"].data[5].color[:] == (1, 0, 1, 1)


def test_deleted_faces_and_shape_keys_count_as_edits():
    cut, keyed = terrain(), terrain()
    keyed.shape_key_add()
    edit = bmesh.new()
    edit.from_mesh(cut.data)
    bmesh.ops.delete(edit, geom=edit.faces[:1], context="FACES_ONLY")
    edit.to_mesh(cut.data)
    for obj in (cut, keyed):
        obj.data.valuenoise.height = 1
        assert "edited" in obj.data.valuenoise.error
        api.update(obj, discard_edits=True)
        assert_array_equal(heights(obj), api.settings(obj).build().heights)
        assert (len(obj.data.polygons), obj.data.shape_keys) == (32**2, None)


@pytest.mark.versions
def test_a_visit_to_edit_mode_is_not_an_edit():
    obj = terrain("ALPINE")
    bpy.ops.object.mode_set(mode="EDIT")
    obj.data.valuenoise.noise.seed = 1
    assert "Object Mode" in obj.data.valuenoise.error
    bpy.ops.object.mode_set(mode="OBJECT")
    obj.data.valuenoise.resolution = 17
    assert not obj.data.valuenoise.error


@pytest.mark.parametrize(("name", "value"), [("resolution", 4098), ("height", float("nan"))])
def test_a_refused_edit_keeps_the_land_and_shows_why(name, value):
    obj = terrain()
    before = heights(obj)
    setattr(obj.data.valuenoise, name, value)
    assert obj.data.valuenoise.error.startswith(f"{name} is {value}")
    assert_array_equal(heights(obj), before)


def test_custom_layers_start_from_the_current_ones():
    obj = terrain("TURBULENCE")
    noise = obj.data.valuenoise.noise
    noise.lacunarity, noise.layers = 2.2, 3
    before = heights(obj)
    noise.custom_layers = True
    assert_allclose(heights(obj), before, atol=1e-4)
    noise.amplitudes[1] = 2
    assert api.settings(obj).noise.layers[1] == pytest.approx((0.25 / 2.2, 2))
    assert np.abs(heights(obj) - before).max() > 0.1


@pytest.mark.versions
def test_users_save_and_remove_their_own_presets():
    terrain("HILLS").data.valuenoise.erosion.talus = 0.125
    ops.save_preset(preset_name='../"é"')
    key = bpy.context.window_manager.valuenoise.terrain
    with refused("has that name"):
        ops.save_preset(preset_name='../"é"')
    obj = terrain(key)
    assert (obj.name, obj.data.valuenoise.erosion.talus) == ('../"é"', 0.125)
    ops.remove_preset(preset=key)
    with pytest.raises(TypeError, match="not found"):
        terrain(key)


def test_applying_a_preset_keeps_the_seed_and_the_size():
    obj = terrain(seed=6)
    obj.data.valuenoise.size = 100
    ops.apply_preset(preset="DUNES")
    expected = core.Terrain.preset("dunes", seed=6, resolution=33, size=100, height=3.8)
    assert_array_equal(heights(obj), expected.build().heights)


def test_the_exported_colour_map_matches_the_material():
    obj = terrain("HILLS", resolution=513)
    api.export_terrain(obj, "a.png", maps=["color"])
    glow(obj.active_material, node_of(obj.active_material.node_tree, "ShaderNodeGroup").outputs[0])
    shown = render(10 * 513 / 512, 513)[1:-1, 1:-1] ** (1 / 2.2)
    exported = pixels(bpy.data.images.load(str(Path("a_color.png").resolve())))[1:-1, 1:-1, :3]
    assert np.abs(shown - exported).mean() < 0.03
    assert np.corrcoef(shown[..., 1].ravel(), exported[..., 1].ravel())[0, 1] > 0.9
