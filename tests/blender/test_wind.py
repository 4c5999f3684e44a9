"""What the wind moves in a render, and that it costs the viewport nothing."""

import math
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import ops, primitive, rendered, reopen, select
from scenery_helpers import dressed, everything, own_camera, part, set_forest, sky_inputs

STONES = ("boulder", "rock", "stone", "shard", "cobble", "log", "bough", "stump", "litter")


class Lister(bpy.types.RenderEngine):
    """Notes the instances that a render holds, at each of `moments` within its frame."""

    bl_idname = bl_label = "WIND_LISTER"
    moments, seen = (0,), []

    def render(self, depsgraph):
        frame = depsgraph.scene.frame_current
        for moment in self.moments:
            self.frame_set(frame + int(moment), moment % 1)
            Lister.seen.append(
                {
                    (each.parent.name, each.object.name, *each.persistent_id[:2]): np.array(
                        each.matrix_world
                    )
                    for each in depsgraph.object_instances
                    if each.is_instance
                }
            )


@pytest.fixture(autouse=True)
def lister():
    bpy.utils.register_class(Lister)
    yield
    bpy.utils.unregister_class(Lister)


def poses(frame, moments=(0,)):
    """For each moment, the matrix of each instance by its instancer, its name and its id."""
    scene = bpy.context.scene
    scene.render.engine, Lister.moments, Lister.seen = Lister.bl_idname, moments, []
    scene.frame_set(frame)
    bpy.ops.render.render()
    assert Lister.seen[0] and all(each.keys() == Lister.seen[0].keys() for each in Lister.seen)
    return Lister.seen


def matrices(pose, instancer="", names=("",)):
    keys = [k for k in sorted(pose) if instancer in k[0] and any(n in k[1].lower() for n in names)]
    assert keys
    return np.array([pose[key] for key in keys])


def leans(pose, rest, *chosen):
    """How far each instance's top has moved in the world, for each unit of its height."""
    now, before = (matrices(each, *chosen)[:, :3, 2] for each in (pose, rest))
    return (now - before) / np.linalg.norm(before, axis=1, keepdims=True)


def meadow():
    """A small land from eye level, with trees, grass and stones."""
    land = dressed("sky", resolution=33)
    ops.add_close_up(vertices=20_000)
    ops.add_scenery(surroundings=False, forest=False, view="GROUND")
    ops.add_scenery(surroundings=False, view="GROUND")
    set_forest(land, Quality=0.2, Full_Detail=100)
    return land


@pytest.mark.versions
def test_plants_sway_downwind_from_their_feet_and_stones_lie_still():
    land = meadow()
    land.rotation_euler.z = 1
    sky = sky_inputs()
    sky["Wind"].default_value = 0
    rest, later = poses(1, (0, 40))
    assert np.array_equal(matrices(rest), matrices(later))

    sky["Wind"].default_value, sky["Wind Direction"].default_value = 8, math.radians(270)
    now, later = poses(1, (0, 12))
    assert np.allclose(matrices(now)[:, :3, 3], matrices(rest)[:, :3, 3], atol=2e-3)
    assert np.array_equal(matrices(now, "", STONES), matrices(rest, "", STONES))
    for chosen in (("Forest", ("spruce", "birch", "oak")), ("Ground Cover", ("grass", "turf"))):
        lean = leans(now, rest, *chosen)
        assert (lean[:, 0] > 0).all() and abs(lean[:, 1].mean()) < 0.1 * lean[:, 0].mean()
        change = leans(later, now, *chosen)[:, 0]
        assert 0.2 < (change > 0).mean() < 0.8  # they don't move as one
    grass = "Ground Cover", ("grass", "turf")
    assert np.array_equal(matrices(now, *grass)[:, :3, :2], matrices(rest, *grass)[:, :3, :2])

    scene = bpy.context.scene
    scene.render.fps, scene.render.fps_base = 96, 2
    assert np.allclose(matrices(poses(26)[0]), matrices(later), atol=1e-3)
    scene.render.fps, scene.render.fps_base, scene.render.use_persistent_data = 24, 1, True
    for frame, expected in ((13, later), (1, now)):
        assert np.array_equal(matrices(poses(frame)[0]), matrices(expected))


def test_late_frames_and_keys_on_the_wind_are_smooth_and_the_viewport_rests():
    land = meadow()
    sky = sky_inputs()

    def steps(frame):
        """The mean step in a frame, and how far a half frame strays from the middle of it."""
        first, half, second = poses(frame, (0, 0.5, 1))
        step = leans(second, first)
        return abs(step).mean(), abs(leans(half, first) - step / 2).mean() / abs(step).mean()

    (early, _), (late, stray) = steps(10), steps(100_000)
    assert 0.7 < late / early < 1.4 and stray < 0.15
    for frame, wind, bearing in ((99_952, 3, 4), (100_048, 7, 5)):
        for name, value in (("Wind", wind), ("Wind Direction", bearing)):
            sky[name].default_value = value
            sky[name].keyframe_insert("default_value", frame=frame)
    keyed, stray = steps(100_000)
    assert 0.5 < keyed / early < 2 and stray < 0.15

    evaluated = []

    def note(_, depsgraph):
        evaluated.extend(update.id.name for update in depsgraph.updates)

    bpy.context.scene.frame_set(1)
    bpy.app.handlers.frame_change_post.append(note)
    bpy.context.scene.frame_set(99_990)
    bpy.app.handlers.frame_change_post.remove(note)
    assert evaluated and not {part(land, key).name for key in ("forest", "cover")} & {*evaluated}

    before = poses(50)[0]
    reopen()
    assert np.array_equal(matrices(poses(50)[0]), matrices(before))
    animated = (obj.animation_data for obj in bpy.data.objects if obj.animation_data)
    assert {curve.driver.type for each in animated for curve in each.drivers} == {"SUM"}


def test_the_artists_plants_and_trees_added_by_hand_sway_too():
    ops.add_tree(species="BIRCH")
    early = bpy.context.object
    mine = bpy.data.collections.new("Mine")
    cone = primitive("cone", location=(0, 0, 1))
    mine.objects.link(cone)
    land = dressed("sky", "forest", resolution=33)
    set_forest(land, Conifers=mine, Full_Detail=100)
    ops.add_tree(species="BIRCH")
    late = bpy.context.object
    late.location.x = 20
    own_camera((0, -50, 200))
    now, later = poses(1, (0, 12))
    for chosen in (("Forest", ("cone",)), (early.name,), (late.name,)):
        assert abs(leans(later, now, *chosen)).max() > 1e-3


def test_the_wind_comes_and_goes_with_the_scenery():
    land = dressed("camera", resolution=33)
    ops.remove_scenery()
    before = everything()["objects"]
    select(land)
    ops.add_scenery(camera=False, forest=False, surroundings=False)
    assert {"Wind", "Wind Vane"} < set(bpy.data.objects.keys())
    bpy.data.objects.remove(bpy.data.objects["Wind"])  # as appending a terrain leaves it behind
    bpy.context.view_layer.update()
    assert bpy.data.objects["Wind"].parent == land
    ops.remove_scenery()
    assert everything()["objects"] == before


def test_clouds_move_before_a_still_camera_with_persistent_data():
    dressed("sky", resolution=33)
    scene = bpy.context.scene
    own_camera((0, 0, 500), (2.2, 0, 0))
    scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
    scene.render.resolution_x = scene.render.resolution_y = 32
    scene.cycles.samples, scene.cycles.use_denoising = 1, False
    scene.world.cycles.sampling_method = "NONE"
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.render.filepath, pictures = str(Path("render.exr").resolve()), []
    for frame in (1, 5000):
        scene.frame_set(frame)
        bpy.ops.render.render(write_still=True)
        pictures.append(rendered())
    assert np.abs(pictures[0] - pictures[1]).mean() > 0.01
