"""The focus takes in a camera's whole move, whatever moves it."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender.terrain import cameras, focus
from helpers import add, ops, select
from numpy.testing import assert_allclose
from scenery_helpers import HILLS, api, dressed, everything, own_camera, planted, set_forest


def keyed(obj, path="location", first=(-300, 0, 150), last=(300, 100, 150)):
    for frame, value in ((1, first), (250, last)):
        setattr(obj, path, value)
        obj.keyframe_insert(path, frame=frame)
    return obj


def on_a_path(camera):
    bpy.ops.curve.primitive_bezier_circle_add(radius=300, location=(0, 0, 150))
    follow = camera.constraints.new("FOLLOW_PATH")
    follow.target, follow.use_fixed_location = bpy.context.object, True
    follow.keyframe_insert("offset_factor", frame=1)
    follow.offset_factor = 0.6
    follow.keyframe_insert("offset_factor", frame=250)


def driven(camera):
    camera.driver_add("location", 0).driver.expression = "frame * 2 - 250"


def constrained(camera):
    camera.constraints.new("COPY_LOCATION").target = rig = keyed(add(None, "Rig"))
    rig.hide_viewport = True


def parented(camera):
    camera.parent = keyed(add(None, "Rig"))


def in_a_strip(camera):
    animation = keyed(camera).animation_data
    animation.nla_tracks.new().strips.new("Move", 1, animation.action)
    animation.action = None


def distances(land):
    """From the focus to where Blender has the scene's camera at some frames."""
    scene, found = bpy.context.scene, []
    bpy.context.view_layer.update()
    for frame in range(1, 251, 31):
        scene.frame_set(frame)
        found.append(scene.camera.matrix_world.translation[:])
    assert np.ptp(found, axis=0).max() > 200
    return focus.of(land).distance(*np.transpose(found))


def with_close_up():
    land = api.add_terrain(HILLS.replace(resolution=33))
    select(land)
    camera = own_camera((0, 0, 150))
    ops.add_close_up(vertices=10_000)
    return land, camera


@pytest.mark.versions
@pytest.mark.parametrize("move", [keyed, on_a_path, driven, constrained, parented, in_a_strip])
def test_the_focus_follows(move):
    land, camera = with_close_up()
    move(camera)
    before = everything()
    assert distances(land).max() < 0.1
    assert everything() == before and len(bpy.data.scenes) == 1
    # A reading makes Blender update again, which must not lead to another reading.
    read = cameras.poses(land, camera, bpy.context.scene)
    bpy.data.scenes.remove(bpy.data.scenes.new("Another"))
    land.update_tag(refresh={"DATA"})
    bpy.context.view_layer.update()
    assert cameras.poses(land, camera, bpy.context.scene) is read


def test_editing_the_move_renews_it_and_keeps_the_frame_and_unkeyed_changes():
    land, camera = with_close_up()
    scene, prop = bpy.context.scene, keyed(add(None, "Prop"))
    keyed(camera)
    scene.frame_set(40)
    prop.location.z = 7
    camera.location = (0, -400, 150)
    camera.keyframe_insert("location", frame=125)
    bpy.context.view_layer.update()
    assert scene.frame_current == 40 and prop.location.z == 7
    assert distances(land).max() < 0.1
    narrow = focus.of(land).poses[0].spread
    camera.data.lens = 20
    bpy.context.view_layer.update()
    assert focus.of(land).poses[0].spread > narrow + 0.3
    scene.frame_end = 20
    bpy.context.view_layer.update()
    assert focus.of(land).eyes[:, 0].max() < -250


def test_a_camera_counts_only_while_the_scene_cuts_to_it():
    land, first = with_close_up()
    markers = bpy.context.scene.timeline_markers
    markers.new("A", frame=1).camera = keyed(first)
    markers.new("B", frame=100).camera = own_camera((-300, -300, 150))
    assert distances(land).max() < 0.1
    assert focus.of(land).eyes[:, 0].max() < 0


def test_a_long_move_is_dressed_all_the_way_and_more_coarsely_and_no_frame_changes_that():
    land = dressed("forest", "camera", trees=10, resolution=65)
    set_forest(land, Full_Detail=60)
    scene, camera = bpy.context.scene, own_camera((0, 0, 0), (0, 0, 0))
    for frame, x in enumerate(np.linspace(-400, 400, 12)):
        camera.location = (x, 0, land.ray_cast((x, 0, 500), (0, 0, -1))[1].z + 2)
        camera.keyframe_insert("location", frame=1 + 22 * frame)
    first = planted(land)
    x, y = np.array(list(first.values()))[:, :2].T
    under = np.histogram(x[abs(y) < 8], 4, (-400, 400))[0]
    assert under.min() > 3 * np.sum((abs(y - 400) < 8) & (abs(x) < 100))
    assert "ground cover reaches" in land.data.valuenoise.notice
    scene.frame_set(120)
    land.update_tag()
    assert_allclose(list(planted(land).values()), list(first.values()))
    scene.frame_end = 2
    bpy.context.view_layer.update()
    assert not land.data.valuenoise.notice
