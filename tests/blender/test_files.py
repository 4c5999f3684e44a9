"""Exports and recipes from Blender, and Blender's formats from the command line."""

import json
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import (
    api,
    core,
    elsewhere,
    heights,
    ops,
    pixels,
    primitive,
    refused,
    save,
    terrain,
    vertices,
)
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image


def command(line):
    elsewhere("-m", "valuenoise_addon.cli", *line.split())


@pytest.mark.versions
def test_blender_and_the_command_line_write_the_same_bytes():
    terrain("CANYON", seed=3)
    save()
    ops.save_recipe(filepath="//é a.json")
    ops.export_terrain(filepath="//new/a", engine="UNITY", tiles_x=2, maps={"NORMAL", "SPLAT"})
    Path("é a.json").rename("a.json")
    command("terrain --recipe a.json --engine unity --tiles 2x1 --maps normal,splat -o cli/a")
    here, there = ({p.name: p.read_bytes() for p in Path(f).iterdir()} for f in ("new", "cli"))
    del there[".a.raw.tiles"]
    assert here == there
    assert len(here) == 9
    assert "Terrain Size X: 5" in bpy.context.window_manager.valuenoise.exported


@pytest.mark.parametrize(
    "recipe",
    [
        core.Terrain.preset("island", resolution=17, layers=[(0.3, 1), (0.1, 0.35)]),
        core.Picture(core.Noise(lattice=[[0, 1], [0.35, 0]]), 9, 5, colored=True),
        core.Material.preset("walnut", seed=2**31 - 1, scale=0.35),
        core.Material.preset("stone", form="images", resolution=8),
    ],
    ids=["terrain", "image", "solid", "images"],
)
def test_a_recipe_comes_back_from_blender_unchanged(recipe):
    primitive("cube")
    core.save_recipe(recipe, "a.json")
    ops.load_recipe(filepath="a.json")
    ops.save_recipe(filepath="b.json", kind=core.recipe.kind_of(recipe).upper())
    assert Path("b.json").read_text() == Path("a.json").read_text()


def test_an_export_has_the_lengths_that_blender_shows():
    settings = terrain().data.valuenoise
    settings.size, settings.height = 200_000, 30_000
    bpy.context.scene.unit_settings.scale_length = 0.01
    ops.export_terrain(filepath="a", engine="UNITY")
    numbers = json.loads(Path("a.import.json").read_text())["import"]
    assert numbers["Terrain Size X"] == 2000
    ops.export_terrain(filepath="a.npy")
    assert_allclose(np.load("a.npy"), heights(bpy.context.object) / 100, rtol=1e-6)


def test_a_region_with_its_trees_equals_the_command_lines():
    terrain("HILLS")
    ops.save_recipe(filepath="a.json")
    ops.export_terrain(filepath="here/a.exr", region=(0.2, 0.3, 0.3, 0.35), plants=True)
    command("terrain --recipe a.json --region 0.2,0.3,0.3,0.35 --plants -o there/a.exr")
    here, there = ({p.name: p.read_bytes() for p in Path(f).iterdir()} for f in ("here", "there"))
    assert here == there
    assert here["a_plants.csv"].count(b"\n") > 50


def test_the_exported_forest_is_the_painted_one():
    obj = terrain("HILLS")
    obj.data.valuenoise.size, obj.data.valuenoise.height = 1000, 100
    ops.add_scenery(sky=False, camera=False, surroundings=False)
    east = np.flatnonzero(vertices(obj)[:, 0] > 0).tolist()
    group = obj.vertex_groups.new(name="Forest Density")
    group.add(range(len(obj.data.vertices)), 0, "REPLACE")
    group.add(east, 1, "REPLACE")
    ops.export_terrain(filepath="a.npy", plants=True)
    x = np.loadtxt("a_plants.csv", delimiter=",", skiprows=1, usecols=1)
    assert len(x) > 1000
    assert x.min() > 0


def test_an_engines_warning_is_reported(capfd):
    terrain()
    ops.export_terrain(filepath="a", engine="GODOT")
    assert "Terrain3D clamps it" in capfd.readouterr().out


def test_only_a_number_that_the_last_export_has_can_be_copied():
    terrain()
    ops.export_terrain(filepath="a", engine="UNREAL")
    assert ops.copy_export_numbers(label="Scale X") == {"FINISHED"}
    with refused("no number called 'Depth'"):
        ops.copy_export_numbers(label="Depth")


def test_a_recipe_asks_for_its_heightmap():
    np.save("survey.npy", np.add.outer(np.arange(9.0), np.arange(17.0) ** 2))
    command("terrain --heightmap survey.npy --resolution 17 --save-recipe a.json -o a.blend")
    with refused("needs its heightmap"):
        ops.load_recipe(filepath="a.json")
    assert not bpy.data.objects
    ops.load_recipe(filepath="a.json", heightmap="survey.npy")
    first = bpy.context.object
    assert len(first.data.vertices) == 9 * 17
    ops.load_recipe(filepath="a.json")  # now the open file has it
    assert bpy.context.object != first
    assert_array_equal(vertices(bpy.context.object), expected := vertices(first))
    bpy.ops.wm.open_mainfile(filepath=str(Path("a.blend").resolve()))
    assert_array_equal(vertices(bpy.data.objects["Terrain"]), expected)


def test_a_sculpted_terrain_exports_as_sculpted():
    obj = terrain("ALPINE")
    obj.data.vertices[200].co.z = 9
    ops.export_terrain(filepath="a.npy", maps={"FLOW", "COLOR"})
    assert_array_equal(np.load("a.npy"), heights(obj))
    report = api.export_terrain(obj, "b.png", engine="unreal", resolution=127)
    assert report["high"] > 8
    assert np.array(Image.open("b.png")).max() == 65535


def test_vertices_that_slid_sideways_are_read_from_above():
    obj = terrain()
    for vertex in obj.data.vertices:
        vertex.co.x += 0.3 * np.cos(vertex.co.x * np.pi / 10)
        vertex.co.z = vertex.co.x
    ops.export_terrain(filepath="a.npy")
    assert_allclose(np.load("a.npy")[7], np.linspace(-5, 5, 33), atol=1e-3)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda obj: obj.data.vertices.add(1), "added to"),
        (lambda obj: setattr(obj.data.vertices[200].co, "x", 5), "overhangs"),
        (lambda obj: obj.shape_key_add(), "shape keys"),
        (lambda obj: bpy.ops.object.mode_set(mode="EDIT"), "Object Mode"),
    ],
)
def test_a_terrain_that_is_no_longer_a_grid_says_why(edit, words):
    edit(terrain())
    with refused(words):
        ops.export_terrain(filepath="a.png")
    assert not list(Path().iterdir())


def test_an_export_says_that_it_leaves_modifiers_out(capfd):
    terrain().modifiers.new("Mine", "DISPLACE")
    ops.export_terrain(filepath="a.png")
    assert "modifiers" in capfd.readouterr().out


@pytest.mark.parametrize(("path", "words"), [("//a.png", "saved"), ("", "name a file")])
def test_a_bad_path_is_named(path, words):
    terrain()
    with refused(words):
        ops.export_terrain(filepath=path)


def test_the_command_writes_a_live_blend_file():
    command("terrain --preset island --resolution 33 -o a.blend")
    assert {path.name for path in Path().glob("*.*")} == {"a.blend"}
    bpy.ops.wm.open_mainfile(filepath=str(Path("a.blend").resolve()))
    obj = bpy.data.objects["Terrain"]
    obj.data.valuenoise.noise.seed = 1
    expected = core.Terrain.preset("island", resolution=33, seed=1)
    assert_array_equal(heights(obj), expected.build().heights)


@pytest.mark.versions
def test_the_command_writes_a_glb_with_the_colour_map():
    command("terrain --resolution 33 -o a.glb")
    bpy.ops.import_scene.gltf(filepath="a.glb")
    (obj,), (image,) = bpy.data.objects, bpy.data.images
    assert obj.dimensions.x == pytest.approx(10)
    assert pixels(image)[..., 0].std() > 0.05
