"""Erode on meshes and sculpted terrains, and the way back."""

import bpy
import numpy as np
import pytest
from helpers import add, api, census, ops, primitive, refused, reopen, select, terrain, vertices
from numpy.testing import assert_allclose, assert_array_equal


def lump(x, y):
    return 0.5 * np.exp(-((x - 0.3) ** 2 + y**2) * 7) + 0.25 * np.exp(-((x + 0.5) ** 2 + y**2) * 20)


def sculpt(obj, change):
    places = vertices(obj)
    places[:, 2] = change(*places.T)
    obj.data.vertices.foreach_set("co", places.ravel())
    obj.data.update()
    return obj


def sculpted(**place):
    obj = primitive("grid", x_subdivisions=64, y_subdivisions=64, **place)
    return sculpt(obj, lambda x, y, z: lump(x, y))


def eroded(**options):
    ops.erode(**{"resolution": 65} | options)
    return bpy.context.object


def in_world(obj):
    bpy.context.view_layer.update()
    matrix = np.array(obj.matrix_world)
    return np.einsum("nj,ij->ni", vertices(obj), matrix[:3, :3]) + matrix[:3, 3]


def field(obj, name):
    return np.array([item.value for item in obj.data.attributes[name].data])


def test_the_land_has_the_place_and_heights_of_the_mesh():
    original = sculpted(location=(40, -7, 3), rotation=(0, 0, 0.5))
    original.scale = (20, 20, 12)
    original.parent = add(None, "Parent")
    original.parent.scale, original.parent.location = (2, 2, 2), (1, 2, 3)
    select(original)
    land = eroded(amount=0)
    assert (land.name, land.parent) == ("Grid Eroded", original.parent)
    assert_allclose(in_world(land), in_world(original), atol=1e-3)


@pytest.mark.parametrize("preset", ["ALPINE", "LAKELAND"])
def test_large_forms_stay_while_valleys_are_cut(preset):
    original = sculpted()
    before = vertices(original)
    land = eroded(preset=preset)
    source, result = before[:, 2], in_world(land)[:, 2]
    assert np.corrcoef(source, result)[0, 1] >= 0.96
    assert result.max() == pytest.approx(source.max(), rel=0.1)
    assert np.abs(result - source).max() > 0.02 * source.max()
    assert np.abs(result - source)[source < 0.002].mean() < 0.01 * source.max()
    assert_array_equal(vertices(original), before)
    assert original.hide_get() and original.hide_render and land.visible_get()


@pytest.mark.parametrize("preset", ["LAKELAND", "FJORD", "MESA", "HIGHLANDS"])
def test_no_erosion_keeps_the_shape_in_any_style_but_for_the_waters_beds(preset):
    source = vertices(sculpted())[:, 2]
    land = eroded(preset=preset, amount=0)
    land.data.valuenoise.water.lakes = land.data.valuenoise.water.streams = 0
    assert_allclose(in_world(land)[:, 2], source, atol=1e-3)


def test_modifiers_count_and_a_round_mesh_is_filled_out(capfd):
    primitive("cone", radius1=3, depth=2).modifiers.new("Row", "ARRAY")
    land = eroded(amount=0)
    assert_allclose(land.dimensions, (12, 6, 2), atol=0.01)
    assert api.settings(land).samples == (65, 33)
    assert "of its rectangle" in capfd.readouterr().out


def test_going_back_to_sculpt_and_eroding_again_keeps_the_terrain_and_what_stands_on_it():
    sculpted()
    land = eroded(seed=5, amount=0)
    land.data.valuenoise.surface.roughness = 0.25
    hut = add(None, "Hut")
    hut.parent, hut.location = land, (0.3, 0, 0.5)
    bpy.context.view_layer.update()
    stood = hut.matrix_world.translation.copy()
    select(land)
    reopen()
    ops.edit_original()
    original, land, hut = (bpy.data.objects[name] for name in ("Grid", "Grid Eroded", "Hut"))
    assert bpy.context.object == original and original.visible_get() and not original.hide_render
    assert land.hide_render and not land.visible_get()
    sculpt(original, lambda x, y, z: z - lump(y, x + 0.5))
    before = census()
    bpy.ops.object.mode_set(mode="SCULPT")
    ops.erode()
    assert bpy.context.object == land and census()["objects"] == before["objects"]
    assert_allclose(in_world(land), in_world(original), atol=1e-5)
    assert_allclose(hut.matrix_world.translation, stood, atol=1e-5)
    assert (api.settings(land).noise.seed, api.settings(land).surface.roughness) == (5, 0.25)


def test_eroding_twice_does_not_wear_the_land_twice():
    sculpted()
    land = eroded()
    first = vertices(land)
    assert eroded() == land
    assert_array_equal(vertices(land), first)


def test_a_result_that_was_sculpted_is_never_overwritten():
    original = sculpted()
    first = eroded(amount=0)
    worked = vertices(sculpt(first, lambda x, y, z: z + x))
    ops.edit_original()
    assert eroded() not in (first, original)
    assert_array_equal(vertices(first), worked)


@pytest.mark.versions
def test_a_painted_group_protects_its_ground():
    original = sculpted()
    x, _, source = vertices(original).T
    original.vertex_groups.new(name="Castle").add(np.flatnonzero(x > 0.2).tolist(), 1, "REPLACE")
    change = np.abs(in_world(eroded())[:, 2] - source)
    assert change[x > 0.3].max() < 0.002 * source.max()
    assert change[x < 0.1].max() > 0.02 * source.max()
    assert np.abs(in_world(eroded(protect=""))[:, 2] - source)[x > 0.3].max() > 0.02 * source.max()
    with refused("did you mean 'Castle'"):
        ops.erode(protect="Castel")


@pytest.mark.versions
def test_protection_can_be_painted_on_the_result():
    sculpted()
    land = eroded()
    source, east = api.settings(land).heightmap.heights, vertices(land)[:, 0] > 0
    ops.paint_protection()
    land.vertex_groups.active.add(np.flatnonzero(east).tolist(), 1, "REPLACE")
    assert eroded() == land
    assert_array_equal(api.settings(land).heightmap.heights, source)
    assert_array_equal(api.settings(land).heightmap.protected.ravel(), east)


def test_with_no_erosion_a_sculpted_peak_gets_fresh_masks_and_the_sea_stays():
    original = terrain("ISLAND", resolution=65)
    old = api.settings(original)
    sculpt(original, lambda x, y, z: z + 4 * np.exp(-((x - 2) ** 2 + y**2)))
    original.data.valuenoise.erosion.amount = 0
    assert original.data.valuenoise.error
    ops.erode()
    land, peak = bpy.context.object, vertices(original)[:, 2].argmax()
    new = api.settings(land)
    assert_allclose(in_world(land), in_world(original), atol=1e-4)
    assert field(land, "height")[peak] == pytest.approx(1)
    flow = field(land, "flow")
    assert flow[peak] == flow.min() < 0.25 * flow.max()
    sea = land.location.z + new.sea_level * new.height
    assert sea == pytest.approx(old.sea_level * old.height, abs=1e-5)
    assert new.surface.ground_color == old.surface.ground_color
    assert [child.hide_render for child in (*original.children, *land.children)] == [True, False]
    assert not original.data.valuenoise.error


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda obj: setattr(obj, "rotation_euler", (np.pi / 2, 0, 0)), "no area"),
        (lambda obj: obj.data.clear_geometry(), "no area"),
        (lambda obj: setattr(obj.data.vertices[0].co, "z", np.nan), "finite"),
        (lambda obj: setattr(obj, "scale", (1e9, 1e9, 1)), "size is"),
    ],
)
def test_a_mesh_that_cannot_be_land_says_why_and_nothing_changes(spoil, words):
    obj = primitive("plane")
    spoil(obj)
    before = census()
    bpy.ops.object.mode_set(mode="EDIT")
    with refused(f"Plane can't be eroded.*{words}"):
        ops.erode()
    assert census() == before and obj.visible_get() and obj.mode == "EDIT"


def test_a_close_up_leaves_no_hole_in_what_is_eroded():
    original = terrain("ALPINE", resolution=65)
    camera = bpy.context.scene.camera = add(bpy.data.cameras.new("Camera"))
    camera.location = (0, 0, 2)
    select(original)
    ops.add_close_up()
    lift = original.modifiers.new("Lift", "DISPLACE")
    lift.direction, lift.mid_level = "Z", 0
    select(original)
    land = eroded(amount=0)
    assert_allclose(in_world(land), vertices(original) + np.array([0, 0, 1]), atol=1e-4)
    assert land.valuenoise_close_up.target == camera
    assert [len(obj.modifiers) for obj in (original, land)] == [1, 1]


def test_the_scenery_of_a_sculpted_terrain_goes_on_with_the_eroded_one():
    original = terrain("ISLAND", resolution=65)
    ops.add_scenery(camera=False)
    scenery = {name: bpy.data.objects[name] for name in ("Forest", "Surroundings")}
    old = vertices(scenery["Surroundings"])
    sculpt(original, lambda x, y, z: z + 3 + lump(x / 5, y / 5))
    land = eroded()
    assert all(obj.parent == land and obj.visible_get() for obj in scenery.values())
    assert not np.array_equal(vertices(scenery["Surroundings"]), old)
    assert not land.data.valuenoise.notice
    ops.edit_original()
    assert {obj.name for obj in bpy.data.objects if obj.visible_get()} == {"Island", "Water"}
