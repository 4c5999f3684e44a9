"""What artists do with Blender's own tools loses nothing, and never silently stops a setting."""

import bmesh
import bpy
import numpy as np
import pytest
from helpers import (
    ROOT,
    api,
    append,
    census,
    evaluated,
    land_inputs,
    ops,
    primitive,
    reopen,
    save,
    select,
    terrain,
    vertices,
    water_of,
)
from numpy.testing import assert_allclose, assert_array_equal


def widen(water):
    for vertex in water.data.vertices:
        vertex.co.x *= 3


def cut(water):
    edit = bmesh.new()
    edit.from_mesh(water.data)
    bmesh.ops.delete(edit, geom=edit.faces[:5], context="FACES_ONLY")
    edit.to_mesh(water.data)


def paint(water):
    water.data.color_attributes.new("Foam", "FLOAT_COLOR", "POINT")


def join_a_pond(water):
    select(water, primitive("plane"))
    bpy.ops.object.join()


def shape(obj):
    return vertices(obj).tolist(), len(obj.data.polygons), obj.data.attributes.keys()


def level(water):
    return float(np.median(vertices(water)[:, 2]))


def values(material):
    return {
        socket.name: np.array(socket.default_value).tolist()
        for socket in land_inputs(material)
        if hasattr(socket, "default_value")
    }


def test_blender_sees_the_new_bounds_of_land_and_water():
    obj = terrain("ISLAND")
    water = water_of(obj)
    assert evaluated(obj).dimensions.x == evaluated(water).dimensions.x == 10
    obj.data.valuenoise.size = 5000
    assert evaluated(obj).dimensions.x == evaluated(water).dimensions.x == 5000


@pytest.mark.parametrize("edit", [widen, cut, paint, join_a_pond])
def test_edited_water_is_kept_and_a_fresh_one_is_on_offer(edit):
    obj = terrain("ISLAND")
    water, settings = water_of(obj), obj.data.valuenoise
    edit(water)
    edited = shape(water)
    settings.noise.seed, settings.surface.river_color, settings.sea_level = 2, (1, 0, 0), 0
    settings.sea_level = 0.5
    assert shape(water) == edited and "Water was edited" in settings.notice
    select(obj)
    ops.renew_part(part="water")
    assert shape(water) == edited and water.visible_get() and not settings.notice
    assert level(water_of(obj)) == pytest.approx(0.5 * settings.height)


@pytest.mark.versions
def test_water_follows_after_a_visit_to_edit_mode_a_new_name_and_reopening():
    obj = terrain("ISLAND")
    select(water_of(obj))
    bpy.context.object.name = bpy.context.object.data.name = "Ocean"
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.select_all(action="SELECT")
    bpy.ops.object.mode_set(mode="OBJECT")
    reopen()
    settings = bpy.data.objects["Island"].data.valuenoise
    settings.sea_level = 0.5
    assert level(bpy.data.objects["Ocean"]) == pytest.approx(0.5 * settings.height)
    assert not settings.notice


@pytest.mark.parametrize("linked", [False, True])
def test_a_copy_of_the_water_is_the_users(linked):
    obj = terrain("ISLAND")
    water, settings = water_of(obj), obj.data.valuenoise
    select(water)
    bpy.ops.object.duplicate(linked=linked)
    lake = bpy.context.object
    lake.name, before = "Lake", shape(lake)
    settings.sea_level = 0.5
    assert level(water) == pytest.approx(0.5 * settings.height)
    settings.sea_level = 0
    assert obj.children == (lake,) and shape(lake) == before


def test_deleted_water_stays_away_until_it_is_asked_for():
    obj = terrain("ISLAND")
    select(water_of(obj))
    bpy.ops.object.delete()
    obj.data.valuenoise.sea_level = 0.5
    assert "water was deleted" in obj.data.valuenoise.notice
    reopen()
    assert census()["objects"] == ["Island"]
    select(obj := bpy.data.objects["Island"])
    ops.renew_part(part="water")
    assert water_of(obj).visible_get() and not obj.data.valuenoise.notice


def test_a_deleted_terrain_leaves_the_file():
    obj = terrain("ISLAND")
    select(obj, *obj.children)
    bpy.ops.object.delete()
    for _ in range(3):  # each reopening frees what the last one orphaned
        reopen()
    assert census()["objects"] == census()["meshes"] == []


@pytest.mark.parametrize("scale", [(3, 3, 3), (1, 1, 2)])
def test_the_water_fits_the_land_after_an_applied_scale_is_discarded(scale):
    obj = terrain("ISLAND")
    obj.scale = scale
    bpy.ops.object.transform_apply()
    obj.data.vertices[7].co.z += 1
    obj.data.valuenoise.noise.seed = 2
    ops.rebuild(discard_edits=True)
    assert_allclose(water_of(obj).matrix_world, obj.matrix_world, atol=1e-5)
    assert evaluated(water_of(obj)).dimensions.x == pytest.approx(obj.dimensions.x)


def test_water_that_the_user_scaled_stays_so_when_a_sculpt_is_discarded():
    obj = terrain("ISLAND")
    water_of(obj).scale = (3, 3, 1)
    obj.data.vertices[7].co.z += 1
    ops.rebuild(discard_edits=True)
    assert water_of(obj).scale[:] == (3, 3, 1)


def test_a_joined_terrain_keeps_its_own_material():
    canyon, alpine = terrain("CANYON"), terrain("ALPINE")
    materials = canyon.active_material, alpine.active_material
    before = [values(material) for material in materials]
    select(alpine, canyon)
    bpy.ops.object.join()
    alpine.data.valuenoise.surface.roughness = 0.25
    assert [values(each) for each in materials] == [before[0], before[1] | {"Roughness": 0.25}]


def test_the_material_follows_in_an_object_linked_slot():
    obj = terrain("ALPINE")
    material, slot = obj.active_material, obj.material_slots[0]
    obj.data.materials[0], slot.link = None, "OBJECT"
    slot.material = material
    obj.data.valuenoise.surface.snow_line = 0.25
    assert values(slot.material)["Snow Line"] == 0.25 and not obj.data.valuenoise.notice


LOSSES = {
    "deleted": lambda obj: bpy.data.materials.remove(obj.active_material),
    "unassigned": lambda obj: obj.data.materials.clear(),
    "replaced": lambda obj: setattr(obj, "active_material", bpy.data.materials.new("Mine")),
    "gutted": lambda obj: obj.active_material.node_tree.nodes.clear(),
}


@pytest.mark.parametrize("loss", LOSSES)
def test_a_lost_material_is_reported_and_can_be_had_again(loss):
    obj = terrain("ALPINE")
    LOSSES[loss](obj)
    settings, users = obj.data.valuenoise, obj.active_material
    settings.surface.snow_line = 0.25
    assert settings.notice
    ops.renew_part(part="material")
    assert values(obj.active_material)["Snow Line"] == 0.25 and not settings.notice
    assert not users or users.users


def test_a_material_that_was_lent_to_a_rock_does_not_change_with_the_terrain():
    obj, rock = terrain("ALPINE"), primitive("cube")
    rock.active_material = obj.active_material
    before = values(rock.active_material)
    obj.data.valuenoise.surface.snow_line = 0.25
    assert values(rock.active_material) == before != values(obj.active_material)


@pytest.mark.parametrize("by_operator", [False, True])
@pytest.mark.versions
def test_an_appended_terrain_brings_its_water(by_operator):
    terrain("ISLAND")
    obj = append("Island", by_operator)
    assert water_of(obj).visible_get()
    obj.data.valuenoise.sea_level = 0.5
    assert level(water_of(obj)) == pytest.approx(0.5 * obj.data.valuenoise.height)
    assert census()["objects"] == ["Island", "Water"]


@pytest.mark.versions
def test_undo_leaves_an_overridden_terrain_alone():
    terrain("ISLAND")
    library = save("library.blend")
    bpy.ops.wm.read_homefile(use_empty=True)
    with bpy.data.libraries.load(library, link=True) as (_, target):
        target.objects = ["Island"]
    bpy.context.scene.collection.objects.link(target.objects[0])
    target.objects[0].override_create(remap_local_usages=True)
    target.objects[0].data.override_create(remap_local_usages=True)
    before = census()
    for _ in range(2):
        bpy.ops.ed.undo_push()
    bpy.ops.ed.undo()
    assert census() == before


def test_the_state_tells_a_question_from_a_refusal():
    settings = (obj := terrain()).data.valuenoise
    settings.resolution = 5000
    assert settings.state == "REFUSED"
    settings.resolution = 33
    obj.data.vertices[0].co.z = 9
    settings.noise.seed = 1
    assert settings.state == "WAITING"
    settings.noise.seed = 0
    assert (settings.state, vertices(obj)[0, 2]) == ("CURRENT", 9)


@pytest.fixture
def format_1(empty_file):
    """Islands of format 1, each named for what its user did to it."""
    bpy.ops.wm.open_mainfile(filepath=str(ROOT / "tests/fixtures/format1/edited.blend"))
    return bpy.data.objects


def test_format_1_water_follows_unless_it_was_edited_or_copied(format_1):
    kept = ["Widened Water", "Painted Water", "Lake"]
    before = [vertices(format_1[name]) for name in kept]
    for name in ("Plain", "Widened", "Painted", "Copied"):
        format_1[name].data.valuenoise.sea_level = 0.5
    for name, was in zip(kept, before, strict=True):
        assert_array_equal(vertices(format_1[name]), was)
    for name in ("Plain", "Copied"):
        obj = format_1[name]
        assert level(water_of(obj)) == pytest.approx(0.5 * api.settings(obj).height)
        assert not obj.data.valuenoise.notice
    assert "Widened Water was edited" in format_1["Widened"].data.valuenoise.notice
    assert len(format_1["Plain"].children) == 1


def test_format_1_water_with_a_modifier_outlasts_a_sea_level_of_zero(format_1):
    format_1["Waved"].data.valuenoise.sea_level = 0
    assert format_1["Waved Water"].modifiers and not format_1["Waved Water"].data.vertices


def test_a_joined_format_1_terrain_finds_its_own_material(format_1):
    own, joined = format_1["Joined"].data.materials
    before = values(own), values(joined)
    format_1["Joined"].data.valuenoise.surface.roughness = 0.25
    assert (values(own), values(joined)) == (before[0] | {"Roughness": 0.25}, before[1])


def test_a_format_1_terrain_has_every_new_setting_off(format_1):
    settings = api.settings(format_1["Plain"])
    assert settings == settings.preset("island", resolution=9)
    assert (settings.guides, settings.heightmap, settings.erosion.gullies) == ((), None, 0)


def test_a_viewport_colour_stays_until_the_land_is_recoloured():
    land = terrain()
    material, settings = land.active_material, land.data.valuenoise
    material.diffuse_color = (1, 0, 0, 1)
    settings.noise.seed += 1
    assert material.diffuse_color[:] == (1, 0, 0, 1)
    settings.surface.ground_color = settings.surface.scree_color = (0, 0, 1)
    assert_allclose(material.diffuse_color, (0, 0, 1, 1), atol=1e-6)
