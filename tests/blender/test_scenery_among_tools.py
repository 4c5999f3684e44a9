"""Dressed terrains among Blender's own tools."""

import json
import struct
from pathlib import Path

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender.scenery.plantation import plantation_of
from bl_ext.user_default.valuenoise.blender.terrain.part import Site
from helpers import (
    add,
    api,
    append,
    core,
    evaluated,
    ops,
    primitive,
    refused,
    reopen,
    save,
    select,
    vertices,
)
from mathutils import Vector
from numpy.testing import assert_allclose
from scenery_helpers import (
    HILLS,
    dressed,
    gaps,
    has_hole,
    instances,
    lightly_dressed,
    own_camera,
    part,
    planted,
    plants,
    set_forest,
    sky_inputs,
)

SMALL = {"resolution": 33}


def stock_plant(land):
    return part(part(land, "forest"), "plants").all_objects[0]


WORK = {
    "key": lambda land: sky_inputs()["Time of Day"].keyframe_insert("default_value"),
    "node": lambda land: part(land, "sky").node_tree.nodes.new("ShaderNodeValue"),
    "plant": lambda land: stock_plant(land).modifiers.new("Mine", "TRIANGULATE"),
    "leaves": lambda land: stock_plant(land).active_material.node_tree.nodes.new("ShaderNodeValue"),
}


@pytest.mark.parametrize("work", WORK)
def test_what_the_user_worked_on_outlasts_the_scenery(work):
    land = dressed("sky" if work in ("key", "node") else "forest", **SMALL)
    WORK[work](land)
    kind, kept = (
        ("worlds", part(land, "sky")) if part(land, "sky") else ("objects", stock_plant(land))
    )
    name = kept.name
    ops.remove_scenery()
    reopen()
    reopen()
    assert name in getattr(bpy.data, kind)


def test_the_users_clipping_and_a_moved_forest_outlast_a_new_seed():
    land = lightly_dressed()
    optics, forest = part(land, "camera").data, part(land, "forest")
    optics.clip_start, forest.location.z, before = 0.01, 3, vertices(forest)
    land.data.valuenoise.noise.seed = 5
    assert (optics.clip_start, forest.location.z) == (pytest.approx(0.01), 3)
    assert not np.array_equal(vertices(forest), before) and not land.data.valuenoise.notice


def set_origin(land):
    bpy.ops.object.origin_set(type="ORIGIN_GEOMETRY")


def apply(land, *others, **transform):
    for name, value in transform.items():
        setattr(land, name, value)
    select(land, *others)
    bpy.ops.object.transform_apply()


def lift(land):
    for vertex in land.data.vertices:
        vertex.co.z += 20
    land.data.update()


TRANSFORMS = {
    "origin": set_origin,
    "height": lambda land: apply(land, scale=(1, 1, 2)),
    "turn": lambda land: apply(land, rotation_euler=(0, 0, 1), location=(90, 0, -30)),
    "all": lambda land: apply(
        land, *(child for child in land.children if child.type == "MESH"), scale=(3, 3, 3)
    ),
    "lift": lift,
}


@pytest.mark.parametrize("name", TRANSFORMS)
def test_every_part_stays_on_the_ground_after_an_applied_transform(name):
    land = lightly_dressed(sea_level=0.2, guides=[core.Guide("mountain", [(0, 0, 50)], radius=90)])
    before, kept = planted(land), land.data.valuenoise
    TRANSFORMS[name](land)
    after = planted(land)
    assert len(before.keys() & after.keys()) > 0.98 * len(before) > 100
    assert len(gaps(land)) > 30 and gaps(land).max() < 2e-3 and not has_hole(land)
    assert len(evaluated(land).data.vertices) > 10_000
    assert (kept.notice, kept.state) == ("", "CURRENT")
    ops.rebuild(discard_edits=True)
    assert gaps(land).max() < 2e-3 and not kept.notice


def test_clipping_and_haze_follow_a_scale():
    land = dressed("sky", "camera", **SMALL)
    optics = part(land, "camera").data
    before = np.array([optics.clip_start, optics.clip_end, sky_inputs()["Metre"].default_value])
    land.scale = (10, 10, 10)
    bpy.context.view_layer.update()
    after = optics.clip_start, optics.clip_end, sky_inputs()["Metre"].default_value
    assert_allclose(after, 10 * before, rtol=1e-4)
    assert not land.data.valuenoise.notice


@pytest.mark.versions
def test_a_shrinkwrapped_road_and_a_collider_get_the_ground_that_shows():
    land = lightly_dressed()
    eye, finer = part(land, "camera").location, vertices(part(land, "close_up"))
    nearest = finer[np.hypot(*(finer[:, :2] - eye.xy).T).argmin()]
    road = primitive("plane", size=1e-3, location=(*nearest[:2], 500))
    wrap = road.modifiers.new("Wrap", "SHRINKWRAP")
    wrap.target, wrap.wrap_method, wrap.use_project_z = land, "PROJECT", True
    wrap.use_negative_direction = True
    assert vertices(evaluated(road))[:, 2] + 500 == pytest.approx(nearest[2], abs=0.01)
    select(land)
    bpy.ops.object.modifier_add(type="COLLISION")
    assert [modifier.type for modifier in land.modifiers] == ["NODES", "COLLISION"]


def test_a_linked_terrain_has_whole_ground():
    name, library = lightly_dressed().name, save()
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.link(directory=f"{library}/Object", filename=name)
    land = bpy.data.objects[name]
    assert not has_hole(land) and len(evaluated(land).data.vertices) > 10_000


@pytest.mark.versions
@pytest.mark.parametrize("by_operator", [True, False])
def test_appending_shows_only_what_showed_in_its_own_file(by_operator):
    land = lightly_dressed()
    shown, count = sorted(bpy.context.scene.objects.keys()), len(instances())
    land = append(land.name, by_operator)
    assert sorted(bpy.context.scene.objects.keys()) == shown
    assert len(instances()) == count > 0 and not land.data.valuenoise.notice


def test_a_plant_keeps_its_identity_when_the_camera_moves():
    land = lightly_dressed()
    set_forest(land, Full_Detail=400)
    before = planted(land)
    part(land, "camera").location.x += 8
    after = planted(land)
    both = sorted(before.keys() & after.keys())
    was, now = (np.array([each[key] for key in both]) for each in (before, after))
    assert len(before) > len(both) > 0.85 * len(before)
    assert np.array_equal(was[:, [0, 1, 4, 5]], now[:, [0, 1, 4, 5]])
    assert np.mean(was[:, 3] != now[:, 3]) < 0.1
    assert not land.data.valuenoise.notice


@pytest.mark.parametrize("kind", ["PANO", "ORTHO"])
def test_all_that_any_kind_of_camera_sees_is_dressed(kind):
    land = dressed("forest")
    set_forest(land, Full_Detail=800)
    camera = own_camera((0, 0, 150), (1.5 * (kind == "PANO"), 0, 0))
    camera.data.type, camera.data.ortho_scale = kind, 1800
    camera.location.z += 5000 * (kind == "ORTHO")
    trees = sum(plant[5] < 2 for plant in planted(land).values())
    assert trees >= (plants(land).kind < 2).sum() > 1000


@pytest.mark.versions
def test_an_imported_tree_stands_as_it_does_in_the_viewport():
    land, own = dressed("forest", **SMALL), bpy.data.collections.new("Mine")
    root = add(None, "Root")
    trunk = primitive("cylinder", radius=10, depth=400, rotation=(-np.pi / 2, 0, 0))
    crown = primitive("cube", size=100, location=(0, 400, 0))
    trunk.location.y = 200
    for obj in (root, trunk, crown):
        obj.parent = None if obj == root else root
        own.objects.link(obj)
    root.location, root.rotation_euler.x, root.scale = (70, 80, 0), np.pi / 2, (0.01,) * 3
    set_forest(land, Broadleaf_Trees=own, Viewport_Share=1)
    found = bpy.context.evaluated_depsgraph_get().object_instances
    middles = {"Cylinder": [], "Cube": []}
    for each in (each for each in found if each.is_instance and each.object.data):
        middles.get(each.object.data.name, []).append(each.matrix_world.translation[:])
    wanted = np.array([plant for plant in planted(land).values() if plant[5] == 1])
    assert len(middles["Cylinder"]) == len(middles["Cube"]) == len(wanted) > 50
    rise = np.mean(middles["Cube"], axis=0) - wanted[:, :3].mean(axis=0)
    assert_allclose(rise, (0, 0, wanted[:, 3].mean() * 4 / 4.5), atol=0.3)


@pytest.mark.versions
def test_a_curve_keeps_its_ground_clear():
    land, clear = dressed("forest", trees=10, **SMALL), bpy.data.collections.new("Clear")
    bpy.ops.curve.primitive_bezier_circle_add(radius=100)
    clear.objects.link(bpy.context.object)

    def along():
        found = plants(land)
        return (abs(np.hypot(found.x, found.y) - 100) < 7).sum()

    assert along() > 20
    set_forest(land, Keep_Clear=clear)
    assert along() == 0
    is_cleared = plantation_of(Site.of(land)).is_cleared  # what the search for a view is told
    assert is_cleared(np.array([0, 95, 0, 115]), np.array([0, 0, 105, 0])).tolist() == [0, 1, 1, 0]


def test_the_panel_says_what_in_a_shot_overrules_the_scenery():
    scene, camera = bpy.context.scene, own_camera((0, 0, 99))
    camera.data.dof.use_dof = scene.render.film_transparent = True
    scene.timeline_markers.new("Cut").camera = camera
    notice = dressed("sky", "camera", **SMALL).data.valuenoise.notice
    assert all(words in notice for words in ("Markers", "depth of field", "Transparent"))


def test_gltf_holds_the_plants_with_the_options_that_the_panel_names():
    lightly_dressed()
    bpy.ops.export_scene.gltf(filepath="a.glb", export_apply=True, export_gn_mesh=True)
    data = Path("a.glb").read_bytes()
    exported = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
    assert sum("mesh" in node for node in exported["nodes"]) > len(instances()) > 50


def test_settings_that_leave_the_land_work_on_a_sculpt():
    land = dressed("forest", **SMALL)
    land.data.vertices[500].co.z += 5
    kept, shape, before = land.data.valuenoise, vertices(land), len(planted(land))
    cover = np.mean([each.value for each in land.data.attributes["forest"].data])
    kept.forest.trees, kept.forest.biome = 0.3, "BOREAL"
    assert kept.state == "CURRENT" and np.array_equal(vertices(land), shape)
    assert len(planted(land)) < 0.8 * before
    assert np.mean([each.value for each in land.data.attributes["forest"].data]) < 0.8 * cover


def test_the_snow_line_moves_the_forest_mask_and_the_panel_says_why_nothing_grows():
    land = dressed("forest", **SMALL)
    land.data.valuenoise.surface.snow_line = 0
    wanted = api.settings(land).build().masks["forest"].ravel()
    assert [each.value for each in land.data.attributes["forest"].data] == wanted.tolist()
    assert "Snow Line" in land.data.valuenoise.notice and "Winter" in land.data.valuenoise.notice


def test_plants_stand_on_land_that_a_modifier_has_shaped():
    land = lightly_dressed()
    land.modifiers.new("Lumps", "DISPLACE").strength = 20
    bpy.context.view_layer.update()
    assert gaps(land).max() < 2e-3 and "Lumps" in land.data.valuenoise.notice


def test_extreme_lands_can_be_dressed():
    strip = core.Heightmap(HILLS.build().heights[:3], spacing=(8, 8))
    narrow = dressed(settings=core.Terrain.from_heightmap(strip, resolution=129))
    assert part(narrow, "camera") and "under 5 samples" in narrow.data.valuenoise.notice
    huge = dressed("camera", "forest", size=1e6, height=4000, resolution=33)
    assert part(huge, "camera") and not has_hole(huge)


def test_a_view_from_the_ground_stands_at_eye_level():
    land = api.add_terrain(HILLS)
    select(land)
    ops.add_scenery(view="GROUND", sky=False, surroundings=False, forest=False)
    eye = part(land, "camera").location
    assert eye.z - evaluated(land).ray_cast(eye, Vector((0, 0, -1)))[1].z == pytest.approx(
        1.6, abs=0.3
    )
    assert part(land, "camera").data.clip_start < 0.5
    ops.next_viewpoint(view="VISTA")
    assert eye.z - evaluated(land).ray_cast(eye, Vector((0, 0, -1)))[1].z > 10


def test_use_camera_dresses_the_land_for_the_artists_own():
    land, camera = api.add_terrain(HILLS.replace(**SMALL)), own_camera((100, -50, 300))
    land.location.z, bpy.context.scene.camera = 7, None
    with refused("no such camera"):
        ops.use_camera()
    camera.location.x = 1e6
    with refused("not over the land"):
        ops.use_camera(camera="Mine", eye_height=2)
    assert not land.modifiers and not bpy.context.scene.camera
    camera.location.x = 100
    ops.use_camera(camera="Mine", eye_height=2)
    ground = evaluated(land).ray_cast(Vector((100, -50, 999)), Vector((0, 0, -1)))[1]
    assert camera.location[:] == pytest.approx((100, -50, ground.z + 9), abs=0.05)
    assert bpy.context.scene.camera == camera and camera.data.clip_end > 60_000
    assert not land.data.valuenoise.notice
    assert not part(land, "camera") and all(
        part(land, key) for key in ("sky", "forest", "close_up")
    )
    select(land)
    ops.remove_scenery()
    assert not land.modifiers and bpy.context.scene.camera == camera


def test_a_recipe_carries_the_scenery_to_another_terrain():
    first = dressed("sky", "forest", **SMALL)
    sky_inputs()["Time of Day"].default_value = 8
    set_forest(first, Clearance=3)
    ops.save_recipe(kind="SCENERY", filepath="a.json")
    select(second := api.add_terrain(HILLS.replace(seed=2, **SMALL)))
    ops.load_recipe(filepath="a.json")
    ops.save_recipe(kind="SCENERY", filepath="b.json")
    recipe = core.load_recipe("b.json")
    assert (recipe.weather.time_of_day, recipe.planting.clearance) == (8, 3)
    assert part(second, "sky") == bpy.context.scene.world and not part(second, "camera")


def test_the_forest_that_shows_follows_its_paint():
    land = dressed("forest", **SMALL)
    ops.paint_forest()
    before = len(planted(land))
    land.vertex_groups["Forest Density"].add(range(33 * 33), 0.1, "REPLACE")
    assert 0 < len(planted(land)) < before / 3
