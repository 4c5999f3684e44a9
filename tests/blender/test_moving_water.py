"""How water moves, seen from above through the outputs of its shader group."""

import math

import bpy
import numpy as np
import pytest
from helpers import api, core, frame, ops, rendered, select
from scenery_helpers import part, sky_inputs

SIZE, PIXELS = 4000, 96
EASTWARD = np.linspace(0, 1, 129)


def land_of(heights, **settings):
    terrain = core.Terrain.from_heightmap(
        core.Heightmap(heights), size=SIZE, height=float(np.ptp(heights)), resolution=129
    )
    select(land := api.add_terrain(terrain.replace(**settings)))
    ops.add_scenery(camera=False, forest=False, surroundings=False)
    land.hide_render = part(land, "cloud_shadows").hide_render = True
    sky_inputs()["Wind Direction"].default_value = math.radians(270)
    return land


def watch(land, output, middle, width):
    """Look down on a square of the water, which shines with one output of its group."""
    tree, scene = part(land, "water").active_material.node_tree, bpy.context.scene
    group = next(node for node in tree.nodes if "Normal" in node.outputs and node.type == "GROUP")
    tree.links.new(group.outputs[output], tree.get_output_node("CYCLES").inputs[0])
    frame(width, PIXELS)
    scene.camera.location, scene.camera.data.clip_end = (*middle, 2000), 1e4
    scene.world.cycles.sampling_method, scene.render.use_persistent_data = "NONE", True


def seen(number):
    """The red of a frame, which for a normal is its x."""
    bpy.context.scene.frame_set(number)
    bpy.ops.render.render(write_still=True)
    return rendered()[..., 0]


def eastward_shift(first, second):
    """The pixels by which a picture has moved along x."""
    shifts, inner = np.arange(-15, 16), np.s_[:, 16:-16]
    errors = [np.abs(np.roll(first, by, 1) - second)[inner].mean() for by in shifts]
    return shifts[np.argmin(errors)]


@pytest.mark.versions
def test_waves_run_in_to_a_beach_at_the_speed_that_its_depth_allows():
    slope = 0.04  # the shore lies at x = 0, with the sea to its west
    land = land_of(np.tile(EASTWARD * SIZE * slope, (129, 1)), sea_level=0.5)
    sky_inputs()["Wind Direction"].default_value = math.radians(90)  # even against the wind
    watch(land, "Base Color", (-50, 0), PIXELS)
    first, second = seen(1), seen(25)
    assert first.max() > 0.6
    assert abs(eastward_shift(first, second) - math.sqrt(9.81 * 50 * slope)) < 1.5
    bpy.context.scene.render.fps = 48
    assert np.allclose(seen(50), second, atol=0.02)
    watch(land, "Base Color", (-1200, 0), PIXELS)
    assert seen(1).mean() < 0.3 * first.mean()  # the open sea has no surf


def test_ripples_run_downwind_smoothly_and_rest_in_a_calm_or_under_ice():
    bowl = np.hypot(*np.meshgrid(EASTWARD - 0.5, EASTWARD - 0.5)) * 600
    land, sky = land_of(bowl, lakes=1, biome="boreal"), sky_inputs()
    watch(land, "Normal", (0, 0), 2)

    def change(number):
        first, second = seen(number), seen(number + 1)
        assert eastward_shift(first, second) in (1, 2, 3)  # ripples run at about 0.6 m/s
        return np.abs(first - second).mean() / first.std()

    early = change(10)
    for number, wind, bearing in ((99_952, 4, 260), (100_048, 7, 280)):
        for name, value in (("Wind", wind), ("Wind Direction", math.radians(bearing))):
            sky[name].default_value = value
            sky[name].keyframe_insert("default_value", frame=number)
    assert 0.5 < change(100_000) / early < 2
    bpy.context.scene.world.node_tree.animation_data_clear()
    sky["Wind"].default_value = 0
    assert np.allclose(seen(1), seen(40), atol=1e-5)

    sky["Wind"].default_value, land.data.valuenoise.surface.season = 10, "WINTER"
    assert seen(1).std() > 1e-4 and np.allclose(seen(1), seen(40), atol=1e-4)


def test_a_river_flows_downhill_with_or_without_our_sky_and_stops_in_a_calm():
    valley = np.add.outer(np.abs(EASTWARD - 0.5) * 900, EASTWARD * 600)  # it falls to the west
    land = land_of(valley, streams=0.5)
    water = part(land, "water").data
    points = (vertex.co for vertex in water.vertices)
    middle = min(points, key=lambda point: abs(point.x + 1000) + abs(point.y))
    watch(land, "Base Color", middle[:2], 12)
    metres = eastward_shift(seen(1), seen(7)) * 12 / PIXELS
    assert -5 < metres * 4 < -1
    sky_inputs()["Wind"].default_value = 0
    assert seen(1).std() > 0.02 and np.abs(seen(1) - seen(40)).mean() < 1e-4
    select(land)
    ops.remove_scenery()
    assert eastward_shift(seen(1), seen(7)) * 12 / PIXELS == pytest.approx(metres, abs=0.2)
