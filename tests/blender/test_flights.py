"""Add Flight keys a move that clears the land, and never takes over the artist's animation."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender import compat
from bl_ext.user_default.valuenoise.blender.terrain import focus
from helpers import add, evaluated, ops, refused, select
from mathutils import Vector
from numpy.testing import assert_allclose
from scenery_helpers import HILLS, api, everything, own_camera, part, planted


def small_land(**changes):
    """With a camera and a small close-up, and nothing else to dress."""
    land = api.add_terrain(HILLS.replace(**{"resolution": 65, **changes}))
    select(land)
    ops.add_close_up(vertices=20_000)
    ops.add_scenery(sky=False, surroundings=False, forest=False)
    land.valuenoise_close_up.target = part(land, "camera")
    return land


def matrices(camera=None):
    scene, found = bpy.context.scene, []
    for frame in range(scene.frame_start, scene.frame_end + 1):
        scene.frame_set(frame)
        found.append((camera or scene.camera).matrix_world.copy())
    return np.array(found)


def places(camera=None):
    return matrices(camera)[:, :3, 3]


def clearances(land):
    bpy.context.view_layer.update()
    eyes, ground, back = places(), evaluated(land), land.matrix_world.inverted()
    hits = (ground.ray_cast(back @ Vector((x, y, z + 1000)), (0, 0, -1))[1] for x, y, z in eyes)
    return eyes[:, 2] - [(land.matrix_world @ hit).z for hit in hits]


def curves(obj):
    animation = obj.animation_data
    return list(compat.fcurves(animation.action, compat.slot_of(animation)))


@pytest.mark.versions
def test_a_fly_through_is_a_few_smooth_keys_that_clear_the_ground_and_the_trees():
    land, scene = small_land(trees=3), bpy.context.scene
    ops.add_scenery(sky=False, surroundings=False)
    scene.frame_start, scene.render.fps = 11, 30
    ops.add_flight(seconds=6)
    assert (scene.frame_start, scene.frame_end) == (11, 190)
    assert max(len(curve.keyframe_points) for curve in curves(scene.camera)) <= 12
    found, plants = matrices(), np.array(list(planted(land).values()))
    eyes, steps = found[:, :3, 3], np.linalg.norm(np.diff(found[:, :3, 3], axis=0), axis=1)
    assert 150 < steps.sum() < 320 and max(steps[0], steps[-1]) < 0.1 * steps.max()
    assert abs(np.diff(steps)).max() < 0.08 * steps.max()
    assert np.degrees(abs(found[:, 2, 0]).max()) <= 5.5
    assert clearances(land).min() > 4 and focus.of(land).distance(*eyes.T).max() < 0.1
    near = np.hypot(*(plants[:, None, :2] - eyes[::4, :2]).T) < 10
    assert near.any() and (eyes[::4, 2:] > plants[:, 2] + plants[:, 3])[near].all()
    assert not land.data.valuenoise.notice


def test_it_leans_into_a_turn_and_an_orbit_keeps_the_cursor_ahead():
    land = small_land()
    land.location, land.rotation_euler.z = (100, 0, 20), 1
    bpy.context.scene.cursor.location = centre = Vector((120, 30, 200))
    ops.add_flight(kind="ORBIT", seconds=4, radius=150)
    found = matrices()
    away = np.array(centre) - found[:, :3, 3]
    assert_allclose(np.hypot(*away[:, :2].T), 150, atol=1.5)
    assert (
        np.einsum("ij,ij->i", -found[:, :3, 2], away) > 0.99 * np.linalg.norm(away, axis=1)
    ).all()
    (ax, ay), (bx, by) = np.diff(found[[40, 48, 56], :2, 3], axis=0)
    assert found[48, 2, 0] * np.sign(ax * by - ay * bx) > 0.005, "turning left lifts the right side"
    with refused("would leave the land"):
        ops.add_flight(kind="ORBIT", radius=5000)
    assert_allclose(matrices(), found)


def test_a_walk_follows_a_curve_at_eye_level_and_steps_round_the_trees():
    land = small_land(trees=3, height=40)
    ops.add_scenery(sky=False, surroundings=False)
    bpy.ops.curve.primitive_bezier_circle_add(radius=40)
    ops.add_flight(path=bpy.context.object.name, seconds=8, speed=8, handheld=True)
    plants, eyes = np.array(list(planted(land).values())), places()
    assert abs(np.hypot(*eyes[:, :2].T) - 40).max() < 4.5 and np.ptp(eyes[:, :2], axis=0).max() > 40
    assert_allclose(clearances(land), 1.6, atol=0.4)
    gaps = np.hypot(*(plants[plants[:, 5] < 2, None, :2] - eyes[:, :2]).T)
    assert 1 < gaps.min() < 5
    assert "delta_rotation_euler" in {curve.data_path for curve in curves(bpy.context.scene.camera)}
    with refused("not a curve"):
        ops.add_flight(path=add(None, "Empty").name)


def test_an_unedited_flight_is_replaced_follows_the_land_and_goes_with_the_scenery():
    land = small_land()
    ops.add_flight(seconds=2, handheld=True)
    first, before = places(), everything()
    ops.add_flight(seconds=2, seed=1)
    assert abs(places() - first).max() > 20 and everything() == before
    assert len(bpy.data.actions) == 1
    land.data.valuenoise.height = 400
    assert clearances(land).min() > 4
    land.location.x, land.scale = 300, (2, 2, 2)
    moved = places()
    bpy.ops.object.transform_apply()
    bpy.context.view_layer.update()
    assert_allclose(places(), moved, atol=0.05)
    assert "edited" not in land.data.valuenoise.notice
    ops.next_viewpoint()
    assert not bpy.context.scene.camera.animation_data and np.ptp(places(), axis=0).max() == 0
    ops.add_flight(kind="WALK", seconds=2)
    ops.remove_scenery()
    assert not bpy.data.cameras


def test_the_artists_animation_is_kept():
    land, scene = small_land(), bpy.context.scene
    mine = own_camera((0, 0, 300))
    mine.keyframe_insert("location")
    ops.add_flight(seconds=2)
    flown = scene.camera
    curves(flown)[2].keyframe_points[0].co.y += 30
    edited = places()
    land.data.valuenoise.noise.seed = 5
    assert "was edited" in land.data.valuenoise.notice
    ops.add_flight(seconds=2, seed=1)
    assert scene.camera not in (mine, flown) and len(curves(mine)) == 3
    assert_allclose(places(flown), edited)
    assert focus.of_close_up(land).distance(*places().T).max() < 0.1
