"""Add Flight from its button, and editing its keys while Cycles draws the viewport."""

import bpy
from addon import active, idle, ops, show_only, start
from hands import click, editor, over, press, screenshot, turns, until


def _detail():
    return bpy.data.objects["Close-up"].data.vertices[-1].co.copy()


def a_flight_is_added_edited_and_undone():
    scene = bpy.context.scene
    yield from start("HILLS")
    with over():
        ops.add_scenery("EXEC_DEFAULT", True, forest=False, surroundings=False, sky=False)
    active().valuenoise_close_up.vertices = 20_000
    yield from idle()
    yield from show_only("Terrain", "Scenery")
    yield from screenshot("scenery_panel")
    yield from click("add_flight", 0.55)
    yield from screenshot("add_flight")
    yield from press("RET")
    yield from until(lambda: scene.camera.animation_data)
    yield from idle()
    assert scene.frame_end == 240
    flown = _detail()

    viewport = editor().spaces.active
    scene.render.engine, scene.render.preview_pixel_size = "CYCLES", "8"
    scene.cycles.preview_samples, viewport.shading.type = 1, "RENDERED"
    yield 2
    for key in scene.camera.animation_data.action.fcurves[0].keyframe_points:
        key.co_ui.y += 1
    yield from until(lambda: _detail() != flown)
    yield from idle()
    yield 2
    yield from screenshot("edited_flight")
    assert viewport.shading.type == "RENDERED" and bpy.data.scenes.keys() == [scene.name]

    viewport.shading.type = "SOLID"
    yield from turns()
    yield from idle()
    seen = []
    bpy.app.handlers.depsgraph_update_post.append(lambda *_: seen.append(1))
    scene.frame_set(100)
    yield 1.5
    assert len(seen) < 3, "reading the move must not set off another reading"
    with over():
        bpy.ops.ed.undo_push(message="Edit")
        bpy.ops.ed.undo()
        bpy.ops.ed.undo()
    yield from idle()
    assert not bpy.context.scene.camera.animation_data
