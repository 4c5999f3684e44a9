"""Animate, Sketch and Add Profile."""

import bpy
import numpy as np
import pytest
from helpers import (
    add,
    census,
    column,
    core,
    evaluated,
    node_of,
    ops,
    primitive,
    refused,
    reopen,
    select,
    vertices,
)
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.versions


@pytest.fixture(autouse=True)
def short_scene(empty_file):
    bpy.context.scene.frame_end = 72


def played(read):
    values = []
    for time in range(1, 73):
        bpy.context.scene.frame_set(time)
        values.append(np.array(read()))
    return np.array(values)


def places(obj):
    return played(lambda: obj.matrix_world.translation)


def test_noise_rides_on_the_users_keys_and_clear_takes_it_off():
    obj = add(None)
    obj.delta_location = (0, 0, 7)
    for time in (1, 72):
        obj.location.x = time
        obj.keyframe_insert("location", frame=time)
    own = places(obj)
    ops.animate(channel="LOCATION", amplitude=9)
    ops.animate(channel="LOCATION", amplitude=0.5, seed=1)
    strays = places(obj) - own
    assert 0.15 < np.abs(strays).max() <= 0.5
    assert np.abs(np.corrcoef(strays.T) - np.eye(3)).max() < 0.9
    ops.clear_animation()
    assert_array_equal(places(obj), own)


def test_each_object_moves_its_own_way_even_with_a_shared_action():
    first = add(None)
    first.keyframe_insert("location")
    second, bystander = first.copy(), first.copy()
    for obj in (second, bystander):
        bpy.context.scene.collection.objects.link(obj)
    select(first, second)
    ops.animate(amplitude=1)
    assert np.abs(places(first) - places(second)).max() > 0.2
    assert not places(bystander).any()


@pytest.mark.parametrize("mode", ["XYZ", "ZXY", "QUATERNION"])
def test_rotation_works_in_any_mode(mode):
    obj = add(None)
    obj.rotation_mode = mode
    ops.animate(channel="ROTATION", amplitude=0.1)
    assert 0.03 < np.abs(played(lambda: obj.matrix_world.to_euler())).max() <= 0.11
    ops.clear_animation()
    bpy.context.view_layer.update()
    assert obj.matrix_world.is_identity
    assert (obj.animation_data, list(obj.keys()), census()["actions"]) == (None, [], [])


def test_flicker_follows_the_lights_power():
    light = add(bpy.data.lights.new("Lamp", "POINT")).data
    light.energy = 1000
    ops.animate(preset="FLICKER")
    ops.animate(preset="FLICKER")
    assert 200 < np.abs(played(lambda: light.energy) - 1000).max() <= 600
    ops.clear_animation()
    assert light.energy == 1000


def test_a_chosen_range_and_a_single_frame():
    obj = add(None)
    ops.animate(channel="SCALE", amplitude=0.5, frame_start=10, frame_end=20)
    scales = played(lambda: obj.matrix_world.to_scale())
    assert (np.ptp(scales[:10], axis=0).max(), np.ptp(scales[19:], axis=0).max()) == (0, 0)
    assert np.ptp(scales[9:20], axis=0).max() > 0.01
    assert ops.animate(frame_start=5, frame_end=5, loop=True) == {"FINISHED"}
    with refused("frame range"):
        ops.animate(frame_start=5, frame_end=4)


def in_a_strip(obj):
    obj.keyframe_insert("delta_location")
    animation = obj.animation_data
    animation.nla_tracks.new().strips.new("Mine", 1, animation.action)
    animation.action = None


def edited_noise(obj):
    ops.animate(channel="LOCATION")
    obj.delta_location.x = 5
    obj.keyframe_insert("delta_location", frame=9)


@pytest.mark.parametrize(
    "own",
    [
        lambda obj: obj.keyframe_insert("delta_location", index=1),
        lambda obj: obj.driver_add("delta_location", 2),
        in_a_strip,
        edited_noise,
    ],
    ids=["key", "driver", "strip", "edited noise"],
)
def test_the_users_channels_are_named_and_left(own):
    obj = add(None)
    own(obj)
    before = places(obj)
    with refused("delta_location"):
        ops.animate(channel="LOCATION", seed=2)
    assert_array_equal(places(obj), before)


def test_animate_noise_moves_a_modifier_and_a_material():
    obj = primitive("ico_sphere")
    ops.add_modifier()
    obj.modifiers[0].name = 'a "name"]'
    ops.add_material(preset="WATER")
    still = vertices(evaluated(obj))
    for source in ("MODIFIER", "MATERIAL"):
        ops.animate_noise(source=source, velocity=(0, 0, 1))
    bpy.context.scene.frame_set(25)
    offset = node_of(obj.active_material.node_tree, "ShaderNodeGroup").inputs["Offset"]
    assert offset.default_value[:] == pytest.approx((0, 0, 1))
    assert np.abs(vertices(evaluated(obj)) - still).max() > 0.05
    ops.clear_animation()
    assert offset.default_value[:] == (0, 0, 0)
    assert_array_equal(vertices(evaluated(obj)), still)


def flowing(source):
    """An object with a moving offset. Gives the data that is keyed, and where the offset lives."""
    obj = primitive("cube")
    (ops.add_modifier if source == "MODIFIER" else ops.add_material)()
    ops.animate_noise()
    if source == "MODIFIER":
        return obj, obj.modifiers, obj.modifiers[0]
    tree = obj.active_material.node_tree
    return tree, tree.nodes, node_of(tree, "ShaderNodeGroup")


@pytest.mark.parametrize("source", ["MODIFIER", "MATERIAL"])
def test_noise_keys_are_still_known_after_a_rename(source):
    data, _, owner = flowing(source)
    owner.name = "Mine"
    assert ops.animate_noise(velocity=(1, 0, 0)) == {"FINISHED"}
    owner.name = "Yours"
    ops.clear_animation()
    assert (data.animation_data, census()["actions"]) == (None, [])


@pytest.mark.parametrize("source", ["MODIFIER", "MATERIAL"])
def test_clear_works_after_the_keyed_modifier_or_node_is_removed(source):
    _, owners, owner = flowing(source)
    ops.animate()
    owners.remove(owner)
    ops.clear_animation()
    assert not bpy.context.object.animation_data
    with refused("no noise keys"):
        ops.clear_animation()


def vertex_child(obj):
    child = bpy.data.objects.new("Child", None)
    child.parent, child.parent_type = obj, "VERTEX"


@pytest.mark.parametrize(
    "refer",
    [
        lambda obj: obj.data.splines[0].points[2].keyframe_insert("co"),
        lambda obj: obj.data.splines[0].points[2].driver_add("radius"),
        lambda obj: obj.modifiers.new("Hook", "HOOK"),
        lambda obj: obj.shape_key_add(),
        vertex_child,
    ],
    ids=["keys", "driver", "hook", "shape key", "vertex child"],
)
def test_sketch_leaves_points_that_something_refers_to(refer):
    bpy.ops.curve.primitive_nurbs_path_add()
    obj = bpy.context.object
    refer(obj)
    with refused("would lose their points"):
        ops.sketch()
    assert len(obj.data.splines[0].points) == 5


def outline(obj):
    return column(evaluated(obj).to_mesh().vertices, "co", 3)


@pytest.mark.parametrize("dimensions", ["2D", "3D"])
@pytest.mark.parametrize(
    "kind", ["bezier_circle", "nurbs_circle", "bezier_curve", "nurbs_path", ""]
)
def test_sketch_stays_near_the_line_and_can_be_undone(kind, dimensions):
    getattr(bpy.ops.curve, f"primitive_{kind or 'nurbs_curve'}_add")()
    obj = bpy.context.object
    obj.data.dimensions, obj.data.fill_mode = dimensions, "NONE" if dimensions == "2D" else "FULL"
    obj.data.resolution_u = 64
    if not kind:
        obj.data.splines[0].type = "POLY"
    before, closed = outline(obj), obj.data.splines[0].use_cyclic_u
    ops.sketch(amplitude=0.5)
    ops.sketch(amplitude=0.1, thickness=0.3)
    dense = np.linspace(before[:-1], before[1:], 50).reshape(-1, 3)
    assert 0.02 < max(np.linalg.norm(dense - p, axis=1).min() for p in outline(obj)) < 0.11
    assert obj.data.splines[0].use_cyclic_u == closed
    reopen()
    ops.clear_sketch()
    assert_allclose(outline(bpy.context.object), before, atol=1e-6)
    assert len(bpy.data.curves) == 1


def test_a_sketch_whose_thickness_was_edited_is_the_new_original():
    bpy.ops.curve.primitive_bezier_circle_add()
    ops.sketch()
    for point in bpy.context.object.data.splines[0].points:
        point.radius = 3
    ops.sketch(seed=1)
    assert_allclose(column(bpy.context.object.data.splines[0].points, "radius"), 3)


def test_a_curve_of_no_length_is_named():
    add(bpy.data.curves.new("Dot", "CURVE")).data.splines.new("BEZIER")
    with refused("no length"):
        ops.sketch()


def test_a_profile_is_the_noise_with_its_layers_and_lattice():
    ops.add_profile(seed=2, layers=3, resolution=65, show_layers=True, show_lattice=True)
    splines = bpy.context.object.data.splines
    expected = core.Noise(seed=2, layers=3).sample(np.linspace(0, 1, 65)[:, None])
    assert_allclose(column(splines[0].points, "co", 4)[:, 1], 4 * expected, atol=1e-5)
    assert len(splines) == 1 + 3 + 5 + 8 + 16
    ops.add_profile(closed=True)
    assert bpy.context.object.data.splines[0].use_cyclic_u
