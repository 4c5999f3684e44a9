"""A file keeps its node groups and parts, still live, until Update brings them up to date."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender import migrations
from bl_ext.user_default.valuenoise.blender.nodes import groups, inputs
from bl_ext.user_default.valuenoise.blender.scenery import forest
from helpers import ROOT, api, evaluated, ops, select, terrain, vertices
from scenery_helpers import gaps, has_hole, instances, part, sky_inputs

pytestmark = pytest.mark.versions


def declare(revision):
    @groups.shared("trial", "Trial", revision=revision)
    def build(graph):
        total = graph.input("Old", "Float", 1.0) * revision
        if revision > 1:
            total = total + graph.input("New", "Float", 7.0)
        graph.output("Sum", "Float", total)

    return build


def in_a_world(group):
    world = bpy.data.worlds.new("World")
    world.use_nodes = world.use_fake_user = True
    node = world.node_tree.nodes.new("ShaderNodeGroup")
    node.node_tree = group
    world.node_tree.links.new(node.outputs[0], world.node_tree.nodes["Background"].inputs[1])
    return node


def test_update_keeps_values_keys_and_links_and_leaves_an_edited_group():
    plain = in_a_world(declare(1)())
    edited = in_a_world(plain.node_tree.copy())
    next(n for n in edited.node_tree.nodes if n.type == "MATH").inputs[1].default_value = 5
    plain.inputs["Old"].default_value = 3
    plain.inputs["Old"].keyframe_insert("default_value", frame=1)
    assert declare(2)() not in (plain.node_tree, edited.node_tree)
    assert migrations.has_updates(bpy.context.scene, None)
    ops.update()
    assert [socket.default_value for socket in plain.inputs] == [3, 7]
    assert plain.outputs[0].is_linked and plain.id_data.animation_data.action
    assert not migrations.has_updates(bpy.context.scene, None)
    assert groups.outdated() == [edited.node_tree] and len(edited.inputs) == 1


@pytest.fixture
def released(empty_file):
    """Saved by the release of format 2, with keys on its sky and its forest."""
    bpy.ops.wm.open_mainfile(filepath=str(ROOT / "tests/fixtures/format2/dressed.blend"))
    land = bpy.data.objects["Terrain"]
    select(land)
    return land


def test_a_released_file_opens_as_it_was_saved_and_stays_live(released):
    close_up, count = part(released, "close_up"), len(instances())
    shape, water = vertices(close_up), vertices(part(released, "water"))
    released.update_tag()
    bpy.context.view_layer.update()
    assert np.array_equal(vertices(close_up), shape) and len(instances()) == count > 50
    assert np.array_equal(vertices(part(released, "water")), water)
    released.data.valuenoise.noise.seed = 5
    assert not np.array_equal(vertices(close_up), shape) and 50 < len(instances()) != count
    assert close_up.visible_get() and not released.data.valuenoise.notice
    assert len(evaluated(released).data.polygons) < len(released.data.polygons)


def test_update_gives_a_released_file_todays_scenery_with_its_values_and_keys(released):
    eye = bpy.context.scene.camera.matrix_world.copy()
    ops.update()
    modifier = forest.modifier_of(part(released, "forest"))
    assert not groups.outdated() and not released.data.valuenoise.notice
    assert not has_hole(released) and len(evaluated(released).data.vertices) > 5000
    assert gaps(released).max() < 2e-3 and len(instances()) > 50
    assert inputs.values(modifier)["Full Detail"] == 700
    assert bpy.context.scene.camera.matrix_world == eye
    bpy.context.scene.frame_set(20)
    assert sky_inputs()["Time of Day"].default_value == 9
    assert inputs.values(modifier)["Clearance"] == 20
    assert not [name for name in bpy.data.node_groups.keys() if name.endswith(".001")]  # noqa: SIM118


def test_update_gives_a_format_1_terrain_todays_material():
    bpy.ops.wm.open_mainfile(filepath=str(ROOT / "tests/fixtures/format1/scene.blend"))
    land = bpy.data.objects["terrain"]
    old = land.active_material
    ops.update()
    assert land.active_material != old and old.use_fake_user


def test_the_panel_says_when_a_mesh_has_other_land_than_its_settings_now_build():
    land = terrain("ALPINE", resolution=65)
    for entry in land.data.attributes["height"].data:  # as another processor left it
        entry.value *= 0.9
    ops.add_close_up(vertices=10_000)
    assert "built on a processor" in land.data.valuenoise.notice
    api.update(land)
    assert not land.data.valuenoise.notice
