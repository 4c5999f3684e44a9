"""The Sky panel, and aiming the sun with a click."""

import math

import bpy
from addon import idle, ops, start
from hands import click, editor, open_sidebar, over, press, screenshot, turns
from mathutils import Euler


def the_sky_panel_sets_a_weather_and_a_click_aims_the_sun():
    yield from start("HILLS")
    with over():
        ops.add_scenery(camera=False, surroundings=False, forest=False)
        bpy.context.view_layer.objects.active = None
    yield from idle()
    yield from open_sidebar()
    inputs = bpy.context.scene.world.node_tree.nodes["Value Noise Sky"].inputs
    bpy.context.window_manager.valuenoise.weather = "STORM"
    yield from click("set_weather")
    assert inputs["Cloud Cover"].default_value > 0.8
    yield from screenshot("sky")

    editor().spaces.active.region_3d.view_rotation = Euler(
        (math.radians(117.5), 0, 0)
    ).to_quaternion()
    yield from turns()
    for key, hour in (("ESC", inputs["Time of Day"].default_value), ("LEFTMOUSE", 16)):
        with over():
            assert ops.aim_sun("INVOKE_DEFAULT", True) == {"RUNNING_MODAL"}
        yield from press(key)
        assert abs(inputs["Time of Day"].default_value - hour) < 0.05  # at 16 it is 27.5 degrees up
    assert abs(inputs["Sun Direction"].default_value - math.radians(300)) < 0.02
