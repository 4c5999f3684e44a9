"""Guides are ordinary objects, and the land follows what Blender's own tools do to them."""

import bpy
import numpy as np
import pytest
from helpers import (
    api,
    append,
    census,
    core,
    evaluated,
    heights,
    ops,
    refused,
    reopen,
    select,
    terrain,
    vertices,
)
from numpy.testing import assert_allclose, assert_array_equal

PEAK = core.Guide("mountain", [(-1.3, 1.1, 2.7)], radius=1.9)
ROAD = core.Guide("flat", [(0.1, -3, 0.4), (2.2, -2.9, 0.5), (3, 0.3, 0.7)], radius=0.3)
GROWN = ("VOLCANO", "PLATEAU", "CANYON", "DUNES")


def guided(*guides, **changes):
    made = core.Terrain.preset("fractal", resolution=33, guides=guides or (PEAK, ROAD), **changes)
    obj = api.add_terrain(made)
    select(obj)
    return obj


def followed(obj):
    """The guides that the land on the mesh was really built from."""
    bpy.context.view_layer.update()
    assert (obj.data.valuenoise.state, obj.data.valuenoise.error) == ("CURRENT", "")
    assert_array_equal(heights(obj), api.settings(obj).build().heights)
    assert core.recipe.loads(obj.data.valuenoise.built).guides == api.settings(obj).guides
    return api.settings(obj).guides


@pytest.mark.parametrize("path", [False, True])
@pytest.mark.parametrize("kind", ["MOUNTAIN", "VALLEY", "LAKE", "FLAT", "TRAIL", *GROWN])
def test_a_guide_is_added_at_the_cursor_of_a_terrain_that_was_moved(kind, path):
    obj = terrain()
    obj.location, obj.scale = (100, 0, 5), (2, 2, 2)
    bpy.context.scene.cursor.location = (104, -2, 0)
    ops.add_guide(kind=kind, path=path)
    added, (guide,) = bpy.context.object, followed(obj)
    assert (added.parent, added.type) == (obj, "CURVE" if path else "EMPTY")
    assert guide.kind == kind.lower()
    assert_allclose(np.mean(guide.points, axis=0)[:2], (2, -1), atol=0.3)
    assert 0 < np.mean(guide.points, axis=0)[2] < (3 if kind in ("MOUNTAIN", "VOLCANO") else 2)


@pytest.mark.versions
def test_the_button_gives_a_flat_its_bank_which_stays_live_and_a_script_gets_none():
    obj = guided(ROAD)
    ops.add_guide(kind="FLAT")
    assert [guide.bank for guide in followed(obj)] == [0, pytest.approx(0.7)]
    reopen()
    obj, before = bpy.data.objects["Terrain"], heights(bpy.data.objects["Terrain"])
    bpy.data.objects["Flat"].valuenoise_guide.bank = 2
    assert followed(obj)[0].bank == 2
    assert (heights(obj) != before).any()


def test_a_short_stroke_draws_a_footpath_of_a_real_width():
    obj = api.add_terrain(core.Terrain.preset("fractal", resolution=33, size=4000, height=400))
    select(obj)
    blank = {"name": "", "time": 0}
    ops.add_guide(kind="TRAIL", stroke=[{**blank, "loc": (x, x * x / 40)} for x in range(30)])
    (trail,) = followed(obj)
    assert trail.radius == pytest.approx(0.7)
    assert_allclose(np.array(trail.points)[[0, -1], 0], (0, 29), atol=0.01)
    assert "paved" in obj.data.attributes


def test_a_new_mountain_rises_above_the_land_that_was_there():
    obj = terrain(resolution=65)
    before = heights(obj)
    ops.add_guide()
    assert heights(obj)[30:35, 30:35].max() > before[30:35, 30:35].max() + 0.3


def test_a_scripts_guides_become_objects_and_stay_exactly_its_own():
    wide = core.Guide("lake", [(123.4, 0, 55.5)], radius=2345.6)
    obj = guided(PEAK, ROAD, wide, size=9000, height=700)
    assert sorted(child.type for child in obj.children if child.hide_render) == [
        "CURVE",
        "EMPTY",
        "EMPTY",
    ]
    reopen()
    obj = bpy.data.objects["Terrain"]
    obj.data.valuenoise.noise.seed = 1
    assert followed(obj) == (PEAK, ROAD, wide)


def test_a_recipe_carries_guides_both_ways():
    guided()
    ops.save_recipe(filepath="a.json")
    ops.load_recipe(filepath="a.json")
    assert followed(bpy.context.object) == (PEAK, ROAD) and len(bpy.context.object.children) == 2


@pytest.mark.versions
def test_the_land_follows_moving_scaling_duplicating_hiding_and_deleting():
    obj = guided(PEAK)
    (peak,) = obj.children
    select(peak)
    bpy.ops.transform.translate(value=(1, 0, 0.5))
    assert_allclose(followed(obj)[0].points, [(-0.3, 1.1, 3.2)], atol=1e-5)
    bpy.ops.transform.resize(value=(0.5, 0.5, 0.5))
    assert followed(obj)[0].radius == pytest.approx(0.95)
    bpy.ops.object.duplicate_move(TRANSFORM_OT_translate={"value": (0, -3, 0)})
    assert len(followed(obj)) == 2
    peak.hide_set(True)
    assert [guide.points[0][1] for guide in followed(obj)] == [pytest.approx(-1.9)]
    bpy.ops.object.delete()
    assert followed(obj) == ()
    peak.hide_set(False)
    assert len(followed(obj)) == 1
    reopen()
    assert census()["objects"] == ["Mountain", "Terrain"]


def test_moving_the_terrain_or_applying_a_guides_transform_leaves_the_land():
    obj = guided()
    for child in obj.children:
        child.scale = (0.5, 0.5, 0.5)
    before = followed(obj)
    obj.location, obj.rotation_euler = (1e4, 3, 3), (0.3, 0, 1)
    select(*obj.children)
    bpy.ops.object.transform_apply(location=False, rotation=False)
    assert followed(obj) == before


@pytest.mark.versions
def test_a_path_follows_its_points_in_edit_mode():
    obj = guided(ROAD)
    select(*obj.children)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.curve.select_all(action="SELECT")
    bpy.ops.transform.translate(value=(0, 1, 0))
    assert_allclose(followed(obj)[0].points, np.add(ROAD.points, (0, 1, 0)), atol=1e-5)


@pytest.mark.parametrize("shape", ["bezier_curve", "bezier_circle", "nurbs_path", "nurbs_circle"])
def test_any_curve_of_the_users_guides_along_the_line_that_blender_draws(shape):
    obj = terrain()
    getattr(bpy.ops.curve, f"primitive_{shape}_add")()
    curve = bpy.context.object
    if shape == "nurbs_path":
        curve.data.splines[0].points[1].co.y = 2
    curve.parent, curve.valuenoise_guide.kind = obj, "FLAT"
    points = np.array(followed(obj)[0].points)
    curve.data.resolution_u = 256
    drawn = np.array([vertex.co for vertex in evaluated(curve).to_mesh().vertices])
    gaps = np.linalg.norm(points[:, None] - drawn, axis=2)
    assert gaps.min(axis=1).max() < 0.02 and gaps.min(axis=0).max() < 0.2


def test_the_panels_radius_is_the_guides():
    obj = guided()
    for child in obj.children:
        child.valuenoise_guide.radius = 0.75
    assert [guide.radius for guide in followed(obj)] == pytest.approx([0.75, 0.75])
    assert followed(obj)[1].points == ROAD.points


def test_guides_survive_a_preset():
    obj = guided()
    ops.apply_preset(preset="DUNES")
    assert followed(obj) == (PEAK, ROAD)


@pytest.mark.parametrize("with_guides", [False, True])
def test_a_duplicate_has_guides_of_its_own(with_guides):
    obj = guided()
    select(obj, *obj.children * with_guides)
    bpy.ops.object.duplicate()
    copy = bpy.context.object
    assert followed(copy) == (PEAK, ROAD) and len(copy.children) == 2
    next(child for child in copy.children if child.type == "EMPTY").location.x = 0
    assert followed(copy) != followed(obj) == (PEAK, ROAD)


def test_a_guide_can_be_handed_to_another_terrain():
    giver, taker = guided(PEAK), terrain()
    bpy.context.view_layer.update()
    giver.children[0].parent = taker
    assert (followed(giver), followed(taker)) == ((), (PEAK,))


@pytest.mark.parametrize("by_operator", [False, True])
@pytest.mark.versions
def test_guides_come_along_with_an_appended_terrain(by_operator):
    guided()
    obj = append("Terrain", by_operator)
    assert followed(obj) == (PEAK, ROAD)
    assert [child.visible_get() for child in obj.children] == [True, True]


@pytest.mark.parametrize(
    ("x", "words"), [(50, "Mountain, a mountain, lies off the land"), (np.nan, "not a number")]
)
def test_a_bad_guide_is_named_and_changes_nothing(x, words):
    obj = guided(PEAK)
    before, (peak,) = heights(obj), obj.children
    peak.location.x = x
    bpy.context.view_layer.update()
    assert words in obj.data.valuenoise.error and "Mountain" in obj.data.valuenoise.error
    assert_array_equal(heights(obj), before)
    peak.location.x = PEAK.points[0][0]
    assert followed(obj) == (PEAK,)


def test_no_guide_is_added_off_the_land_or_to_a_sculpt():
    obj = terrain()
    before = census()
    bpy.context.scene.cursor.location.x = 6
    with refused("3D cursor lies off the land"):
        ops.add_guide()
    obj.data.vertices[0].co.z = 9
    with refused("sculpted.*Erode"):
        ops.add_guide()
    assert census() == before


def test_keeping_a_sculpt_sets_a_moved_guide_aside_and_says_so():
    obj = guided(PEAK)
    obj.data.vertices[0].co.z = 9
    sculpted, (peak,), settings = heights(obj), obj.children, obj.data.valuenoise
    peak.location.x = 2
    bpy.context.view_layer.update()
    assert settings.state == "WAITING"
    ops.revert()
    settings.surface.snow_line = 0.25
    assert (settings.state, peak.location.x) == ("CURRENT", 2) and "guides" in settings.notice
    assert_array_equal(heights(obj), sculpted)
    ops.rebuild(discard_edits=True)
    assert followed(obj)[0].points[0][0] == 2 and not settings.notice


def test_the_panel_resizes_in_proportion_and_a_script_does_not():
    obj = guided()
    before, settings = vertices(obj), obj.data.valuenoise
    settings.size_in_proportion = 40
    assert (settings.size, settings.height, followed(obj)[1].radius) == (40, 8, pytest.approx(1.2))
    assert_allclose(vertices(obj), 4 * before, atol=0.01)
    guides = followed(obj)
    settings.size = 50
    assert (settings.height, followed(obj)) == (8, guides)


def test_a_resize_that_is_given_up_leaves_the_guides_where_they_were():
    obj = guided()
    obj.data.vertices[0].co.z = 9
    obj.data.valuenoise.size_in_proportion = 37
    ops.revert()
    assert api.settings(obj).guides == (PEAK, ROAD) and not obj.data.valuenoise.notice


def test_discarding_an_applied_transform_takes_the_guides_back_with_the_land():
    obj = guided()
    obj.scale, obj.location = (3, 3, 3), (40, 0, 0)
    bpy.ops.object.transform_apply()
    ops.rebuild(discard_edits=True)
    for found, made in zip(followed(obj), (PEAK, ROAD), strict=True):
        assert_allclose(found.points, made.points, atol=1e-3)
        assert found.radius == pytest.approx(made.radius, rel=1e-3)
