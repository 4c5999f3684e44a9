"""The close-up and the surroundings, among Blender's own tools."""

import json
from collections import Counter
from importlib import import_module
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import (
    add,
    census,
    column,
    elsewhere,
    evaluated,
    ops,
    refused,
    reopen,
    save,
    select,
    terrain,
    vertices,
)

BUDGET = 20_000


def module(name):
    return import_module(f"bl_ext.user_default.valuenoise.{name}")


def camera(location=(1, -2, 1.5)):
    obj = bpy.context.scene.camera = add(bpy.data.cameras.new("Camera"), "Camera")
    obj.location, obj.rotation_euler = location, (1.4, 0, 0)
    return obj


def with_close_up(**settings):
    land, eye = terrain(**settings), camera()
    select(land)
    ops.add_close_up(vertices=BUDGET)
    return land, eye, bpy.data.objects["Close-up"]


def faces(obj):
    return len(evaluated(obj).data.polygons)


def assert_one_surface(land, *others):
    """Joined, they have no open edge within the terrain's outline, and cover it just once."""
    uses = Counter()
    for obj in (land, *others):
        assert np.allclose(evaluated(obj).matrix_world, land.matrix_world, atol=1e-6)
        mesh, places = evaluated(obj).data, [*map(tuple, vertices(evaluated(obj)).tolist())]
        ends = [frozenset(places[end] for end in edge.vertices) for edge in mesh.edges]
        uses.update(ends[corner.edge_index] for corner in mesh.loops)
    side = round(len(land.data.vertices) ** 0.5)
    assert sum(count != 2 for count in uses.values()) == 4 * (side - 1)


def finest_spot(close_up):
    mesh = close_up.data
    areas = column(mesh.polygons, "area") * column(mesh.polygons, "normal", 3)[:, 2]
    return column(mesh.polygons, "center", 3)[areas < 1.2 * np.percentile(areas, 3), :2]


@pytest.mark.versions
def test_a_close_up_joins_its_terrain_and_shares_its_looks():
    land, _, close_up = with_close_up(preset="HILLS")
    assert 0.5 * BUDGET < len(close_up.data.vertices) <= BUDGET
    assert faces(land) < len(land.data.polygons) == 32 * 32
    assert_one_surface(land, close_up)
    assert not close_up.data.validate()
    assert close_up.active_material == land.active_material
    assert {"flow", "sediment", "Color", "UVMap"} < set(close_up.data.attributes.keys())
    assert close_up.data.color_attributes.active_color_name == "Color"
    assert all(face.use_smooth for face in close_up.data.polygons)


def test_removing_it_puts_everything_back():
    land, _ = terrain(), camera()
    land.data.materials[0] = bpy.data.materials.new("Mine")
    select(land)
    before, shape = census(), vertices(land)
    ops.add_close_up(vertices=BUDGET)
    ops.add_close_up()
    assert len(bpy.data.objects) == 3
    select(bpy.data.objects["Close-up"])
    ops.remove_close_up()
    assert census() == before
    assert not land.modifiers
    assert np.array_equal(vertices(evaluated(land)), shape)


def test_it_follows_the_terrain_after_the_file_is_opened_again():
    with_close_up()
    reopen()
    land, close_up = bpy.data.objects["Close-up"].parent, bpy.data.objects["Close-up"]
    for name, value in (("size", 14), ("resolution", 49), ("height", 1)):
        setattr(land.data.valuenoise, name, value)
        assert_one_surface(land, close_up)
    assert land.data.valuenoise.notice == ""


def test_it_gathers_around_a_selected_object_on_a_moved_terrain():
    land = terrain(resolution=129)
    land.location, land.rotation_euler.z, land.scale = (20, 5, 0), 1, (2, 2, 2)
    marker = add(None, "Marker")
    for place in ((3, -2, 0), (-1, 4, 0)):
        bpy.context.view_layer.update()
        marker.location = land.matrix_world @ type(land.location)(place)
        select(land, marker)
        ops.add_close_up(vertices=BUDGET)
        assert finest_spot(bpy.data.objects["Close-up"]).mean(0) == pytest.approx(
            place[:2], abs=0.02
        )
    assert land.valuenoise_close_up.target == marker


def test_with_no_camera_it_goes_to_the_cursor():
    terrain(resolution=129)
    bpy.context.scene.cursor.location = (-3, 1, 0)
    ops.add_close_up(vertices=BUDGET)
    assert finest_spot(bpy.data.objects["Close-up"]).mean(0) == pytest.approx((-3, 1), abs=0.02)


def test_it_fits_a_sculpted_terrain_whose_scale_was_applied():
    land, _, close_up = with_close_up()
    land.scale = (3, 2, 1)
    bpy.ops.object.transform_apply()
    for vertex in land.data.vertices:
        vertex.co.z += 5 * (vertex.co.x > 0)
    ops.add_close_up()
    assert_one_surface(land, close_up)
    assert vertices(close_up)[:, 2].max() > 5


def test_a_terrain_that_is_no_grid_is_refused_and_shown_whole():
    land, _, _ = with_close_up()
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.mesh.subdivide()
    bpy.ops.object.mode_set(mode="OBJECT")
    with refused("vertices were added"):
        ops.add_close_up()
    assert faces(land) == len(land.data.polygons)


@pytest.mark.parametrize(
    ("arguments", "words"), [({"vertices": 5}, "vertices"), ({"target": "X"}, "no object")]
)
def test_bad_arguments_change_nothing(arguments, words):
    land = terrain()
    before = census()
    with refused(words):
        ops.add_close_up(**arguments)
    assert census() == before
    assert not land.modifiers


def test_no_hole_is_left_in_a_duplicate_or_under_a_deleted_close_up():
    land, _, close_up = with_close_up()
    bpy.ops.object.duplicate()
    twin = bpy.context.object
    bpy.context.view_layer.update()
    assert faces(land) < faces(twin) == 32 * 32
    select(close_up)
    bpy.ops.object.delete()
    bpy.context.view_layer.update()
    assert faces(land) == 32 * 32


def test_an_edited_close_up_is_the_users():
    land, _, close_up = with_close_up()
    close_up.data.vertices[900].co.z += 1
    edited = vertices(close_up)
    land.data.valuenoise.noise.seed = 5
    assert "Close-up was edited" in land.data.valuenoise.notice
    ops.remove_close_up()
    assert np.array_equal(vertices(close_up), edited)
    assert faces(land) == 32 * 32


def test_a_preview_shows_the_whole_terrain_until_it_ends():
    land, _, close_up = with_close_up()
    with module("blender.stored").quietly():
        land.data.valuenoise.noise.seed = 4
    module("blender.terrain.preview").show(land.data)
    assert (faces(land), faces(close_up)) == (32 * 32, 0)
    ops.rebuild(kind="TERRAIN")
    assert faces(close_up)
    assert_one_surface(land, close_up)


@pytest.mark.versions
def test_it_is_shown_and_exported_without_the_add_on():
    land, _, close_up = with_close_up()
    shown = sum(len(evaluated(obj).data.loop_triangles) for obj in (land, close_up))
    script = f"""import bpy, os
bpy.ops.wm.open_mainfile(filepath={save()!r})
bpy.ops.export_scene.gltf(filepath="a.gltf", export_format="GLTF_SEPARATE", export_apply=True)
os._exit(0)"""
    elsewhere("-c", script)
    exported = json.loads(Path("a.gltf").read_text())
    indices = (mesh["primitives"][0]["indices"] for mesh in exported["meshes"])
    assert sum(exported["accessors"][index]["count"] for index in indices) == 3 * shown


def test_a_modifier_that_it_cannot_follow_is_named():
    land, _, _ = with_close_up()
    land.modifiers.new("Lumps", "DISPLACE")
    land.data.valuenoise.noise.seed = 2
    assert "Lumps" in land.data.valuenoise.notice


def test_surroundings_follow_the_terrain_and_take_their_water_with_them():
    land = terrain()
    before = census()
    ops.renew_part(part="surroundings")
    far, settings = bpy.data.objects["Surroundings"], land.data.valuenoise
    assert far.active_material == land.active_material
    assert not far.children
    settings.sea_level = 0.4
    (water,) = far.children
    assert vertices(water)[:, 2] == pytest.approx(0.4 * settings.height)
    assert np.array_equal(vertices(far)[:33], vertices(land)[:33])
    assert module("blender.parts").remove(land, "surroundings")
    settings.sea_level = 0
    assert census()["objects"] == before["objects"]
