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


def assert_one_surface(land):
    """It has a close-up, no open edge within its outline, and covers that just once."""
    mesh, places = evaluated(land).data, [*map(tuple, vertices(evaluated(land)).tolist())]
    ends = [frozenset(places[end] for end in edge.vertices) for edge in mesh.edges]
    uses = Counter(ends[corner.edge_index] for corner in mesh.loops)
    side = round(len(land.data.vertices) ** 0.5)
    assert faces(land) > len(land.data.polygons)
    assert sum(count != 2 for count in uses.values()) == 4 * (side - 1)


def finest_spot(close_up):
    mesh = close_up.data
    areas = column(mesh.polygons, "area") * column(mesh.polygons, "normal", 3)[:, 2]
    return column(mesh.polygons, "center", 3)[areas < 1.2 * np.percentile(areas, 3), :2]


@pytest.mark.versions
def test_a_close_up_joins_its_terrain_and_shares_its_looks():
    land, _, close_up = with_close_up(preset="HILLS")
    assert 0.5 * BUDGET < len(close_up.data.vertices) <= BUDGET
    assert faces(land) > len(land.data.polygons) == 32 * 32
    assert_one_surface(land)
    assert not close_up.data.validate()
    shown = evaluated(land).data
    assert {shown.materials[face.material_index].name for face in shown.polygons} == {"Land"}
    assert {"flow", "sediment", "Color", "UVMap"} < set(shown.attributes.keys())
    assert shown.color_attributes.active_color_name == "Color"
    assert all(face.use_smooth for face in shown.polygons)
    places, corners = vertices(evaluated(land)), column(shown.loops, "vertex_index").astype(int)
    uvs = column(shown.attributes["UVMap"].data, "vector", 2)
    assert uvs == pytest.approx(places[corners, :2] / 10 + 0.5, abs=1e-5)
    own, all_of_them = (column(m.attributes["Color"].data, "color", 4) for m in (land.data, shown))
    found = dict(zip(map(tuple, places[:, :2].tolist()), all_of_them, strict=True))
    under = [found[tuple(place)] for place in vertices(land)[:, :2].tolist()]
    assert np.array(under) == pytest.approx(own, abs=1e-4)


def test_removing_it_puts_everything_back():
    land, _ = terrain(), camera()
    land.data.materials[0] = bpy.data.materials.new("Mine")
    select(land)
    before, shape = census(), vertices(land)
    ops.add_close_up(vertices=BUDGET)
    ops.add_close_up()
    assert len(bpy.data.objects) == 3
    ops.remove_close_up()
    assert census() == before
    assert not land.modifiers
    assert np.array_equal(vertices(evaluated(land)), shape)


def test_it_follows_the_terrain_after_the_file_is_opened_again():
    with_close_up()
    reopen()
    land = bpy.data.objects["Fractal"]
    for name, value in (("size", 14), ("resolution", 49), ("height", 1)):
        setattr(land.data.valuenoise, name, value)
        assert_one_surface(land)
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
    assert_one_surface(land)
    assert vertices(close_up)[:, 2].max() > 5 and faces(land) > 32 * 32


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
    assert faces(land) > faces(twin) == 32 * 32
    bpy.data.objects.remove(close_up)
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
    assert (faces(land), len(close_up.data.polygons)) == (32 * 32, 0)
    ops.rebuild(kind="TERRAIN")
    assert faces(land) > 32 * 32
    assert_one_surface(land)


@pytest.mark.versions
def test_it_is_shown_and_exported_without_the_add_on():
    land, _, _ = with_close_up()
    shown = len(evaluated(land).data.loop_triangles)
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
