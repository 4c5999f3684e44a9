"""Ground cover as a part of the scenery."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender.ground import materials
from bl_ext.user_default.valuenoise.blender.nodes import inputs
from bl_ext.user_default.valuenoise.blender.scenery import forest
from bl_ext.user_default.valuenoise.blender.scenery.ground_cover import COVER, modifier_of
from helpers import api, census, core, frame, ops, primitive, rendered, reopen, select, vertices
from mathutils import Vector

MEADOW = core.Terrain.preset("hills", size=1000, height=30, resolution=65, biome="temperate")


def dressed(settings=MEADOW, sky=False):
    """A land whose camera stands at its middle, and looks north and a little down."""
    land = api.add_terrain(settings.replace(trees=0, shrubs=0, boulders=0))
    bpy.ops.object.camera_add(rotation=(1.2, 0, 0))
    camera = bpy.context.scene.camera = bpy.context.object
    camera.location.z = land.ray_cast((0, 0, 1000), (0, 0, -1))[1].z + 1.6
    select(land)
    ops.add_scenery(camera=False, surroundings=False, sky=sky)
    set_forest(land, {"Viewport Share": 1, "Ground Cover": 0.4})
    return land


def set_forest(land, values):
    inputs.set_values(forest.modifier_of(forest.FOREST.of(land)), values)
    bpy.context.view_layer.update()


def shown(land):
    """The model's name and the matrix of each instance."""
    bpy.context.view_layer.update()
    cover = COVER.of(land)
    return [
        (each.object.data.name, each.matrix_world.copy())
        for each in bpy.context.evaluated_depsgraph_get().object_instances
        if each.is_instance and each.parent.original == cover
    ]


def places(land):
    return np.array([matrix.translation for _, matrix in shown(land)])


def above_ground(land, name, matrix):
    """How many of an instance's vertices stand higher than the ground at its foot."""
    points = np.empty((len(bpy.data.meshes[name].vertices), 3), np.float32)
    bpy.data.meshes[name].vertices.foreach_get("co", points.ravel())
    ground = land.ray_cast((*matrix.translation.xy, 1000), (0, 0, -1))[1].z
    return (points[:, 2] * matrix[2][2] + matrix.translation.z > ground).sum()


def average_color():
    bpy.ops.render.render(write_still=True)
    return rendered().mean(axis=(0, 1))


def stock_of(land):
    return inputs.values(modifier_of(COVER.of(land)))["Stock"]


@pytest.mark.versions
def test_each_vertex_gets_its_own_model_and_stands_on_the_ground():
    land = dressed(MEADOW.replace(season="spring"))  # which has every flower
    found, mesh = shown(land), COVER.of(land).data
    assert len(found) == len(mesh.vertices) > 1000
    stones = [each.value >= materials.Habit.ROCK for each in mesh.attributes["habit"].data]
    is_stone = ["Stone" in bpy.data.meshes[name].materials[0].name for name, _ in found]
    assert is_stone == stones
    for _, matrix in found[::50]:
        place = matrix.translation
        under = land.ray_cast(place + Vector((0, 0, 50)), (0, 0, -1))[1]
        assert place.z == pytest.approx(under.z, abs=0.1)


@pytest.mark.versions
def test_a_colour_of_the_land_reaches_the_cover_with_no_new_scatter():
    land = dressed(sky=True)
    camera = bpy.context.scene.camera
    height = camera.location.z
    frame(4, 24)
    camera.location.z, camera.rotation_euler.x = height + 2, 0
    bpy.context.scene.render.film_transparent = True
    bpy.context.view_layer.update()
    land.hide_render = True
    before = vertices(COVER.of(land))
    models = {obj.session_uid for obj in stock_of(land).objects}
    red, green, _ = average_color()
    assert green > red > 0
    surface = land.data.valuenoise.surface
    surface.ground_color = surface.growth_color = (0.4, 0.05, 0.02)
    bpy.context.view_layer.update()
    red, green, _ = average_color()
    assert red > 1.5 * green
    assert np.array_equal(vertices(COVER.of(land)), before)
    assert {obj.session_uid for obj in stock_of(land).objects} == models


def test_it_follows_the_camera_and_keeps_only_the_models_that_it_needs():
    land = dressed()
    bpy.context.scene.camera.location.x += 200
    assert abs(np.median(places(land)[:, 0]) - 200) < 20
    before = vertices(COVER.of(land))
    land.data.valuenoise.noise.seed += 1
    assert not np.isin(vertices(COVER.of(land))[:50, 0], before).all()
    assert not [name for names in census().values() for name in names if ".00" in name]
    assert {name for name, _ in shown(land)} == {obj.data.name for obj in stock_of(land).objects}
    assert not [mesh.name for mesh in bpy.data.meshes if not mesh.users]


def test_it_keeps_off_what_the_forest_keeps_clear():
    land = dressed()
    floor = primitive("plane", size=4, location=(0, 5, 0))
    kept = bpy.data.collections.new("Kept")
    kept.objects.link(floor)

    def on_floor():
        return np.sum(np.all(abs(places(land)[:, :2] - (0, 5)) < 2.1, axis=1))

    assert on_floor() > 50
    set_forest(land, {"Keep Clear": kept})
    assert on_floor() == 0
    assert np.any(np.all(abs(places(land)[:, :2] - (0, 5)) < 2.8, axis=1))


def test_the_forests_settings_thin_it_in_the_viewport_and_turn_it_off():
    land = dressed()
    whole = len(shown(land))
    set_forest(land, {"Viewport Share": 0.1})
    assert len(shown(land)) == pytest.approx(0.05 * whole, rel=0.4)
    set_forest(land, {"Ground Cover": 0})
    assert not COVER.of(land).data.vertices
    assert not land.data.valuenoise.notice


def test_removing_the_scenery_leaves_none_of_its_models():
    land = dressed()
    select(land)
    ops.remove_scenery()
    assert sorted(census()["objects"]) == sorted(["Camera", land.name])
    assert list(bpy.data.meshes) == [land.data]
    assert not bpy.data.collections


def test_a_model_that_the_user_has_edited_stays_through_a_new_seed_and_a_save():
    land = dressed()
    name, model = land.name, bpy.data.meshes[shown(land)[0][0]]
    model.vertices[0].co.z, edited = 7, model.name
    land.data.valuenoise.noise.seed += 1
    bpy.context.view_layer.update()
    reopen()
    assert bpy.data.meshes[edited].vertices[0].co.z == 7
    assert len(shown(bpy.data.objects[name])) > 100


@pytest.mark.versions
def test_a_season_hides_what_is_not_in_it_and_moves_nothing():
    land = dressed()
    before, counts, blades, drifts = vertices(COVER.of(land)), {}, {}, {}
    for season in ("SUMMER", "SPRING", "AUTUMN", "WINTER"):
        land.data.valuenoise.surface.season = season
        things = shown(land)
        kinds = ("Daisies", "Buttercups", "Harebells"), ("Turf", "Meadow Grass", "Tall Grass")
        counts[season] = [sum(name.startswith(kind) for name, _ in things) for kind in kinds]
        blades[season] = sum(
            above_ground(land, *each) for each in things if each[0].startswith(kinds[1])
        )
        drifts[season] = sum(name not in bpy.data.meshes for name, _ in things)
        assert np.array_equal(vertices(COVER.of(land)), before)
    flowers, grass = zip(*counts.values(), strict=True)
    assert flowers[1] > flowers[0] > flowers[2] == flowers[3] == 0
    assert grass[0] == grass[2] > 500
    assert 0 < blades["WINTER"] < 0.05 * blades["SUMMER"], "a few stalks stand through the snow"
    assert drifts["WINTER"] > 20 and drifts["SUMMER"] == 0
