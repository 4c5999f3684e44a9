"""Add Scenery: what it makes, how that follows the land, and what it leaves alone."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender.scenery import dressing
from bl_ext.user_default.valuenoise.core.scenery.scatter import scatter
from bl_ext.user_default.valuenoise.core.terrain.stages import habitat_of, window_of
from helpers import (
    add,
    api,
    append,
    core,
    elsewhere,
    evaluated,
    frame,
    heights,
    ops,
    primitive,
    refused,
    rendered,
    reopen,
    save,
    select,
    vertices,
)
from mathutils import Vector
from numpy.testing import assert_allclose
from scenery_helpers import (
    HILLS,
    PARTS,
    dressed,
    everything,
    instances,
    part,
    plants,
    set_forest,
    sky_inputs,
)


def aim_render():
    """Keep the scenery's camera as it is, and take a small picture."""
    camera = bpy.context.scene.camera
    bpy.context.scene.camera = None
    frame(1, 48)
    bpy.data.objects.remove(bpy.context.scene.camera)
    bpy.context.scene.camera, bpy.context.scene.render.resolution_y = camera, 27
    bpy.context.scene.cycles.samples = 8


def shoot():
    aim_render()
    bpy.ops.render.render(write_still=True)
    return rendered()


@pytest.mark.parametrize("name", PARTS)
def test_each_flag_adds_its_own_part_alone(name):
    land, scene = dressed(name), bpy.context.scene
    assert [key for key in PARTS if part(land, key)] == [name]
    assert (scene.world, scene.camera) == (part(land, "sky"), part(land, "camera"))


@pytest.mark.versions
def test_every_link_is_valid_in_this_version_of_blender():
    dressed(lakes=0.5)
    links = [link for group in bpy.data.node_groups for link in group.links]
    assert len(links) > 1000
    assert [link.to_node.name for link in links if not link.is_valid] == []


def test_a_second_click_adds_only_what_is_missing():
    land = dressed("sky", "forest")
    first = part(land, "sky"), part(land, "forest")
    ops.add_scenery()
    before = everything()
    ops.add_scenery()
    assert (part(land, "sky"), part(land, "forest")) == first
    assert part(land, "camera") and everything() == before


def test_removing_it_brings_back_the_users_world_and_camera_even_after_reopening():
    scene = bpy.context.scene
    scene.world, scene.camera = bpy.data.worlds.new("Mine"), add(bpy.data.cameras.new("C"), "Mine")
    add(bpy.data.lights.new("Lamp", "SUN"), "Lamp").data.energy = 7
    scene.camera.location = (1, 2, 3)
    land = api.add_terrain(HILLS)
    select(land)
    before, shape = everything(), vertices(evaluated(land))
    ops.add_scenery()
    assert "Mine" not in (scene.world.name, scene.camera.name)
    reopen()
    land, scene = bpy.context.object, bpy.context.scene
    ops.remove_scenery()
    bpy.data.orphans_purge(do_recursive=True)
    assert (scene.world.name, scene.camera.name) == ("Mine", "Mine")
    assert scene.camera.location[:] == (1, 2, 3) and bpy.data.lights["Lamp"].energy == 7
    assert everything() == before
    assert np.array_equal(vertices(evaluated(land)), shape)


@pytest.mark.parametrize("stop", [0.1, 0.3, 0.7, 0.99])
def test_stopping_at_any_step_leaves_the_file_as_it_was(stop):
    land, scene = api.add_terrain(HILLS), bpy.context.scene
    scene.camera = add(bpy.data.cameras.new("C"), "Mine")
    before, shares = everything(), []
    steps = dressing.add(land, scene, dressing.SceneryParts())
    while not shares or shares[-1] < stop:
        shares.append(next(steps))
    steps.close()
    assert everything() == before and scene.camera.name == "Mine" and not land.modifiers
    assert len(shares) > 3 and shares == sorted(shares)


@pytest.mark.parametrize("size", [10, 5000])
def test_the_picture_has_sky_above_lit_land_and_no_edge_at_any_size(size):
    dressed(size=size, height=size / 8)
    picture = shoot()
    assert picture[-1, :, 2].mean() > max(picture[-1, :, 0].mean(), 0.3)
    assert picture[:9].mean() > 0.02 and picture[:9, :, 1].mean() > picture[:9, :, 2].mean()
    camera, scene = bpy.context.scene.camera, bpy.context.scene
    graph = bpy.context.evaluated_depsgraph_get()
    for turn in np.linspace(0, 2 * np.pi, 24, endpoint=False):
        ray = Vector((np.sin(turn), np.cos(turn), -0.01))
        hit, place, *_ = scene.ray_cast(graph, camera.location, ray.normalized())
        assert hit and (place - camera.location).length < camera.data.clip_end


def test_a_film_renders_the_same_without_the_add_on():
    dressed()
    ops.add_flight(seconds=5)
    bpy.context.scene.frame_set(100)
    expected = shoot()
    bpy.context.scene.frame_set(1)
    script = f"import bpy, os; bpy.ops.wm.open_mainfile(filepath={save()!r})"
    script += "; bpy.context.scene.frame_set(100)"
    elsewhere("-c", script + "; bpy.ops.render.render(write_still=True); os._exit(0)")
    assert expected.std() > 0.05
    assert_allclose(rendered(), expected, atol=0.01)


@pytest.mark.versions
def test_the_hour_and_the_haze_change_the_picture():
    dressed("sky", "camera", size=8000, height=1000)
    day = shoot()
    sky_inputs()["Haze"].default_value = 30
    assert shoot()[:14, :, 2].mean() > 1.3 * day[:14, :, 2].mean()
    sky_inputs()["Time of Day"].default_value = 23
    assert shoot().mean() < 0.1 * day.mean()


def test_every_part_follows_a_new_seed():
    land = dressed()
    set_forest(land, Ground_Cover=0)  # each view has its own models: see test_ground_cover.py
    sky_inputs()["Cloud Cover"].default_value = 0.75

    def state():
        grounds = (vertices(part(land, key))[:500, 2] for key in ("surroundings", "close_up"))
        return [*grounds, np.array(part(land, "camera").location), plants(land).x[:100]]

    def all_but_the_stock():
        stock = part(part(land, "forest"), "plants").objects
        own = {data.name for obj in stock for data in (obj, obj.data)}
        found = {kind: set(names) - own for kind, names in everything().items()}
        materials = found.pop("materials")
        return found, [name for name in (*materials, *own) if name.endswith(".001")]

    before, names = state(), all_but_the_stock()
    land.data.valuenoise.noise.seed = 5
    assert [np.array_equal(*pair) for pair in zip(before, state(), strict=True)] == [False] * 4
    assert all_but_the_stock() == names and not land.data.valuenoise.notice
    assert sky_inputs()["Cloud Cover"].default_value == 0.75


def test_the_camera_leaves_a_mountain_that_is_put_on_it():
    land = dressed("camera")
    camera = part(land, "camera")
    bpy.context.scene.cursor.location = camera.location
    ops.add_guide(kind="MOUNTAIN")
    bpy.context.object.location.z = 300
    api.update(land)
    column, row = np.rint((np.array(camera.location.xy) / 1000 + 0.5) * 128).astype(int)
    assert heights(land).max() > 250 and camera.location.z > heights(land)[row, column]


def test_a_camera_and_a_sun_that_the_user_has_set_stay_through_a_new_seed():
    land = dressed("camera", "sky")
    camera = part(land, "camera")
    camera.location, sky_inputs()["Sun Direction"].default_value = (10, 20, 300), 1.25
    land.data.valuenoise.noise.seed = 5
    assert camera.location[:] == (10, 20, 300) and camera.name in land.data.valuenoise.notice
    assert sky_inputs()["Sun Direction"].default_value == 1.25
    ops.remove_scenery()
    assert camera.users_collection


def test_next_viewpoint_moves_the_camera_and_its_close_up_but_not_a_keyed_one():
    land = dressed("camera", size=8000, height=1000)
    camera = part(land, "camera")
    before = camera.location.copy()

    def crowd(place):
        away = vertices(part(land, "close_up"))[:, :2] - place.xy
        return (np.hypot(*away.T) < 100).sum()

    ops.next_viewpoint()
    assert (camera.location - before).length > 1000
    assert crowd(camera.location) > 10 * crowd(before)
    camera.keyframe_insert("location")
    with refused("has keys"):
        ops.next_viewpoint()


@pytest.mark.versions
def test_the_nodes_plant_what_the_core_lists():
    land = dressed("forest")
    batches = scatter(habitat_of(HILLS), HILLS.build(), window_of(HILLS))
    listed = np.concatenate([batch.x + 1j * batch.y for batch in batches])
    found = plants(land)
    shared = np.intersect1d(np.round(listed), np.round(found.x + 1j * found.y))
    assert len(shared) > 0.95 * max(len(listed), len(found.x)) > 5000


def test_nothing_grows_in_water_or_on_a_road():
    road = core.Guide("flat", [(-450, 0, 60), (450, 0, 70)], radius=15)
    land = dressed("forest", trees=10, lakes=0.6, streams=0.6, sea_level=0.15, guides=[road])
    found, water = plants(land), api.settings(land).build().water
    column, row = (np.rint((at / 1000 + 0.5) * 128).astype(int) for at in (found.x, found.y))
    green = found.kind < 3
    assert green.sum() > 3000 and np.isfinite(water).mean() > 0.03
    assert not (water[row, column] > found.z)[green].any()
    assert not ((abs(found.y) < 15) & (abs(found.x) < 450)).any()


def test_paint_clears_and_plants_trees_and_survives_a_new_seed():
    land = dressed("forest")
    before = plants(land)
    ops.paint_forest()
    assert np.array_equal(plants(land).x, before.x)
    group, west = land.vertex_groups["Forest Density"], vertices(land)[:, 0] < 0
    group.add(np.flatnonzero(west).tolist(), 0, "REPLACE")
    group.add(np.flatnonzero(~west).tolist(), 1, "REPLACE")
    assert (plants(land).kind < 2).sum() > 1.2 * ((before.kind < 2) & (before.x > 0)).sum()
    land.data.valuenoise.noise.seed = 5
    assert land.data.valuenoise.state == "CURRENT" and plants(land).x.min() > -8


@pytest.mark.versions
def test_the_forest_keeps_clear_of_the_artists_buildings():
    land = dressed("forest", trees=10)
    houses = bpy.data.collections.new("Houses")
    houses.objects.link(primitive("cube", size=100, location=(200, 100, 60)))

    def within():
        found = plants(land)
        return ((abs(found.x - 200) < 55) & (abs(found.y - 100) < 55)).sum()

    assert within() > 100
    set_forest(land, Keep_Clear=houses)
    assert within() == 0


@pytest.mark.versions
def test_the_artists_own_trees_take_the_place_of_the_stock_and_outlive_the_scenery():
    land = dressed("forest")
    oaks = bpy.data.collections.new("Oaks")
    oaks.objects.link(primitive("cone"))
    assert "Cone" not in instances()
    set_forest(land, Broadleaf_Trees=oaks)
    assert instances().count("Cone") > 100
    select(land)
    ops.remove_scenery()
    assert oaks.objects[0].data.vertices


def test_the_viewport_shows_a_light_share():
    land = dressed("forest")
    light = len(instances())
    set_forest(land, Viewport_Share=1)
    assert 0.05 < light / len(instances()) < 0.2


def test_it_comes_along_when_the_terrain_is_appended():
    land = append(dressed().name)
    assert [key for key in PARTS if part(land, key)] == list(PARTS)
    land.data.valuenoise.noise.seed = 5
    assert len(plants(land).x) > 1000 and not land.data.valuenoise.notice


def test_a_second_terrains_scenery_hands_the_scene_back_to_the_first():
    first, second = dressed("sky", "camera"), dressed("sky", "camera", seed=2)
    scene = bpy.context.scene
    assert scene.world == part(second, "sky")
    ops.remove_scenery()
    assert (scene.world, scene.camera) == (part(first, "sky"), part(first, "camera"))


@pytest.mark.parametrize("edit", ["sculpt", "subdivide", "shape key", "turn"])
def test_an_edited_terrain_can_be_dressed(edit):
    land = api.add_terrain(HILLS)
    select(land)
    if edit == "sculpt":
        land.data.vertices[8000].co.z += 50
    elif edit == "subdivide":
        bpy.ops.object.mode_set(mode="EDIT")
        bpy.ops.mesh.select_all(action="SELECT")
        bpy.ops.mesh.subdivide()
        bpy.ops.object.mode_set(mode="OBJECT")
    elif edit == "shape key":
        land.shape_key_add()
    else:
        land.location, land.rotation_euler.z, land.scale = (500, 0, 90), 1, (2, 2, 2)
    shape = vertices(land)
    ops.add_scenery()
    assert np.array_equal(vertices(land), shape) and len(plants(land).x) > 1000
    joined = edit in ("sculpt", "turn")
    assert bool(part(land, "surroundings")) == bool(part(land, "close_up")) == joined
    assert ("no finer or further land" in land.data.valuenoise.notice) != joined
    picture = shoot()
    assert picture[-1].mean() > 0.2 and picture[:9].mean() > 0.02


@pytest.mark.parametrize("applied_first", [False, True])
def test_an_applied_transform_leaves_the_same_landscape(applied_first):
    def scale_and_apply(land):
        select(land)
        land.scale, land.location = (0.5,) * 3, (40, 0, 9)
        bpy.ops.object.transform_apply()
        evaluated(land)

    def landscape(land):
        around = part(land, "surroundings")
        assert_allclose(around.matrix_world, np.eye(4), atol=1e-6)  # as its material needs
        found = bpy.context.evaluated_depsgraph_get().object_instances
        places = [each.matrix_world.translation[:] for each in found if each.is_instance]
        eye = bpy.context.scene.camera.matrix_world.translation
        return len(places), np.array([np.mean(places, axis=0), eye, vertices(around).max(axis=0)])

    land = dressed(sea_level=0.2)
    count, marks = landscape(land)
    if applied_first:
        ops.remove_scenery()
    scale_and_apply(land)
    if applied_first:
        ops.add_scenery()
    now, moved = landscape(land)
    assert count > 100 and now == pytest.approx(count, rel=0.05)
    assert_allclose(moved, marks * 0.5 + (40, 0, 9), rtol=0.01, atol=8)
    select(land)
    ops.rebuild(kind="TERRAIN", discard_edits=True)
    assert landscape(land)[0] == pytest.approx(count, rel=0.05)
    assert not land.data.valuenoise.notice
