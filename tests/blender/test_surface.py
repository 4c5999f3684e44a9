"""The land's material, as Cycles sees it from above."""

import shutil
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import (
    ROOT,
    api,
    census,
    column,
    evaluated,
    glow,
    heights,
    ops,
    pixels,
    primitive,
    refused,
    render,
    reopen,
    select,
    terrain,
    vertices,
)
from numpy.testing import assert_allclose
from PIL import Image

SIDE = 65


def node(obj):
    nodes = obj.active_material.node_tree.nodes
    return next(each for each in nodes if "Snow Line" in each.inputs)


def shown(obj, output="Base Color", size=10):
    """One of the group's outputs, at each vertex of a terrain of `SIDE`."""
    glow(obj.active_material, node(obj).outputs[output])
    return render(size * SIDE / (SIDE - 1), SIDE)


def solid(obj):
    return column(obj.data.color_attributes["Color"].data, "color", 4).reshape(SIDE, SIDE, 4)


def paint_west(obj, color):
    rgba = np.zeros((SIDE, SIDE, 4), np.float32)
    rgba[:, : SIDE // 2] = (*color, 1)
    obj.data.color_attributes["Paint"].data.foreach_set("color", rgba.ravel())
    obj.data.update()


def picture(name, color):
    Image.new("RGB", (4, 4), color).save(name)
    return str(Path(name).resolve())


def test_a_sculpted_peak_gets_snow_and_cliffs_with_no_rebuild():
    obj = terrain("HILLS", SIDE)
    obj.data.valuenoise.surface.snow_line = 0.9
    top, flank = np.s_[30:35, 30:35], np.s_[30:35, 25]
    places = vertices(obj).reshape(SIDE, SIDE, 3)
    places[..., 2] = 0
    obj.data.vertices.foreach_set("co", places.ravel())
    obj.data.update()
    assert shown(obj, "Snow").max() == shown(obj, "Rock")[flank].max() == 0
    places[..., 2] = np.clip((1.6 - np.abs(places[..., :2]).max(axis=-1)) * 4, 0, 3)
    obj.data.vertices.foreach_set("co", places.ravel())
    obj.data.update()
    assert shown(obj, "Snow")[top].mean() > 0.9
    assert shown(obj, "Rock")[flank].mean() > 0.9


@pytest.mark.versions
def test_solid_view_matches_the_material_from_afar():
    obj = terrain("ALPINE", 257)
    glow(obj.active_material, node(obj).outputs["Base Color"])
    stored = column(obj.data.color_attributes["Color"].data, "color", 4).reshape(257, 257, 4)
    seen, kept = (
        colors[:256, :256, :3].reshape(32, 8, 32, 8, 3).mean(axis=(1, 3)) ** (1 / 2.2)
        for colors in (render(10 * 257 / 256, 257), stored)
    )
    assert np.abs(seen - kept).mean() < 0.02
    assert np.corrcoef(seen.ravel(), kept.ravel())[0, 1] > 0.97


def test_a_model_has_the_grain_of_the_real_land_at_any_size():
    obj = terrain("HILLS", SIDE)
    small = shown(obj)
    obj.data.valuenoise.size, obj.data.valuenoise.height = 4000, 240
    obj.scale = (1 / 400,) * 3
    assert np.abs(shown(obj) - small).mean() < 0.002 < 0.1 * small.std()


def test_a_square_metre_of_grass_has_grain():
    obj = terrain("HILLS", 9)
    obj.data.valuenoise.size, obj.data.valuenoise.height = 5000, 0.01
    obj.data.valuenoise.erosion.amount = 0
    glow(obj.active_material, node(obj).outputs["Base Color"])
    green = render(1, 64)[..., 1]
    assert np.abs(np.diff(green)).mean() > 0.05 * green.mean()


def test_an_applied_scale_and_move_leave_the_snow_where_it_was():
    obj = terrain("ALPINE", SIDE)
    before = shown(obj, "Snow")
    select(obj)
    obj.scale, obj.location.z = (3, 3, 3), 1
    bpy.ops.object.transform_apply()
    evaluated(obj)
    assert np.abs(shown(obj, "Snow", size=30) - before).mean() < 0.2 * before.mean()
    select(obj)
    ops.rebuild(kind="TERRAIN", discard_edits=True)
    assert_allclose(shown(obj, "Snow"), before, atol=1e-3)


@pytest.mark.parametrize("cover", ["ROCK", "SNOW"])
@pytest.mark.versions
def test_paint_shows_in_the_render_and_in_solid_view_and_outlasts_a_new_seed(cover):
    obj = terrain("HILLS", SIDE)
    ops.paint_surface(cover=cover)
    assert (obj.mode, obj.data.color_attributes.active_color_name) == ("VERTEX_PAINT", "Paint")
    paint_west(obj, bpy.context.tool_settings.vertex_paint.brush.color)
    ops.finish_painting()
    assert (obj.mode, obj.data.color_attributes.active_color_name) == ("OBJECT", "Color")
    for seed in (obj.data.valuenoise.noise.seed, 77):
        obj.data.valuenoise.noise.seed = seed
        share, greenness = shown(obj, cover.title()), solid(obj)[..., 1] / solid(obj)[..., 2]
        assert share[1:-1, 1:30].mean() > 0.95 > 0.1 > share[:, 35:].mean()
        assert np.median(greenness[:, :30]) < 1.3 < 2 < np.median(greenness[:, 35:])


@pytest.mark.versions
def test_painted_sand_shows_at_once_takes_a_texture_and_costs_nothing_once_erased():
    obj = terrain("ALPINE", SIDE)
    assert node(obj).inputs["Show Sand"].default_value == 0 and "sand" not in obj.data.attributes
    ops.paint_surface(cover="SAND")
    paint_west(obj, bpy.context.tool_settings.vertex_paint.brush.color)
    share = shown(obj, "Sand")
    assert share[1:-1, 1:30].mean() > 0.95 and share[:, 35:].max() == 0
    select(obj)
    ops.finish_painting()
    sand = obj.data.valuenoise.surface.sand_color
    assert_allclose(np.median(solid(obj)[:, :30, :3], axis=(0, 1)), sand[:3], rtol=0.2)
    ops.add_surface_texture(layer="SAND", filepath=picture("blue.png", "blue"))
    assert_allclose(np.median(shown(obj)[:, :30], axis=(0, 1)), (0, 0, 1), atol=0.1)
    paint_west(obj, (0.5, 0.5, 0))  # where strokes of rock and of grass meet
    select(obj)
    ops.finish_painting()
    evaluated(obj)
    assert node(obj).inputs["Show Sand"].default_value == 0


def test_painted_grass_covers_cliffs_and_snow():
    obj = terrain("ALPINE", SIDE)
    obj.data.valuenoise.surface.snow_line, obj.data.valuenoise.surface.cliffs = 0.1, 1
    ops.paint_surface(cover="GRASS")
    paint_west(obj, bpy.context.tool_settings.vertex_paint.brush.color)
    ops.finish_painting()
    for output in ("Rock", "Snow"):
        share = shown(obj, output)
        assert share[:, :30].max() == 0 < 0.2 < share[:, 35:].mean()


@pytest.mark.versions
def test_the_artists_texture_covers_its_layer_and_can_be_taken_off():
    obj = terrain("HILLS", SIDE)
    before = shown(obj)
    select(obj)
    ops.add_surface_texture(layer="GRASS", filepath=picture("red.png", "red"))
    ops.add_surface_texture(layer="GRASS", filepath=picture("blue.png", "blue"))
    obj.data.valuenoise.surface.roughness = 0.8
    assert_allclose(np.median(shown(obj), axis=(0, 1)), (0, 0, 1), atol=0.1)
    obj.data.valuenoise.surface.roughness = 0.9
    ops.remove_surface_texture(layer="GRASS")
    assert_allclose(shown(obj), before, atol=1e-4)
    with refused("no texture"):
        ops.remove_surface_texture(layer="GRASS")


def test_a_texture_on_a_duplicate_leaves_the_original_alone():
    original = terrain()
    bpy.ops.object.duplicate()
    ops.add_surface_texture(layer="ROCK", filepath=picture("red.png", "red"))
    assert node(bpy.context.object).inputs["Rock Texture"].is_linked
    assert not node(original).inputs["Rock Texture"].is_linked


def test_a_file_that_is_no_image_is_refused_and_changes_nothing():
    terrain()
    Path("notes.png").write_text("not a picture")
    before = census()
    for name, words in (("missing.png", "no file"), ("notes.png", "can't read")):
        with refused(words):
            ops.add_surface_texture(filepath=str(Path(name).resolve()))
    assert census() == before


def test_terrains_share_their_swatches_which_travel_in_the_file():
    terrain(), terrain("CANYON")
    before = [pixels(image) for image in bpy.data.images]
    reopen()
    assert len(before) == 4 and all(image.packed_file for image in bpy.data.images)
    for image, expected in zip(bpy.data.images, before, strict=True):
        assert np.array_equal(pixels(image), expected) and expected.std() > 0.05


def test_an_older_file_keeps_its_material_live_until_the_user_asks():
    shutil.copy(ROOT / "tests/fixtures/format1/scene.blend", "old.blend")
    bpy.ops.wm.open_mainfile(filepath=str(Path("old.blend").resolve()))
    obj = next(o for o in bpy.data.objects if o.type == "MESH" and "slope" in o.data.attributes)
    old, cube = obj.active_material, primitive("cube")
    select(obj)
    obj.data.valuenoise.surface.snow_line, obj.data.valuenoise.noise.seed = 0.25, 41
    assert obj.active_material == old and not ops.paint_surface.poll()
    assert [node(obj).inputs[name].default_value for name in ("Snow Line", "Seed")] == [0.25, 41]
    cube.data.materials.append(old)
    land = heights(obj)
    ops.update_material()
    assert node(obj).inputs["Snow Line"].default_value == 0.25 and "Floor" in node(obj).inputs
    assert cube.active_material == old and np.array_equal(heights(obj), land)
    obj.data.valuenoise.surface.snow_line = 0.5
    assert node(obj).inputs["Snow Line"].default_value == 0.5
    assert not ops.update_material.poll() and not obj.data.valuenoise.notice
    assert api.settings(obj).surface.snow_line == 0.5


@pytest.mark.versions
def test_farmland_renders_the_fields_that_solid_view_shows_and_other_land_has_no_such_nodes():
    obj = terrain("FRACTAL", SIDE)
    settings, tree = obj.data.valuenoise, obj.active_material.node_tree
    images = len(bpy.data.images)
    settings.size, settings.height, settings.surface.snow_line = 1000, 5, 2
    settings.surface.vertex_colors, settings.surface.detail = True, 0
    evaluated(obj)
    assert len(bpy.data.images) == images
    settings.forest.biome = "FARMLAND"
    for season in ("SUMMER", "SPRING"):
        settings.surface.season = season
        evaluated(obj)
        both = shown(obj, size=1000), solid(obj)
        rendered, flat = (np.divide(each[..., 0], each[..., 1]).ravel() for each in both)
        assert np.corrcoef(rendered, flat)[0, 1] > 0.75
        assert (np.mean(rendered > 1.2) > 0.25) == (season == "SUMMER")
    settings.forest.biome = "TEMPERATE"
    evaluated(obj)
    assert not any("Wheat Color" in each.inputs for each in tree.nodes)
