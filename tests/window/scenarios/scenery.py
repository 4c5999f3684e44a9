"""The first tutorial, and stopping and undoing Add Scenery."""

import os
import tempfile
from pathlib import Path

import bpy
import numpy as np
from addon import active, idle, jobs, ops, show_only, start
from hands import click, editor, open_sidebar, over, press, screenshot, turns, until


def _names():
    return [sorted(getattr(bpy.data, kind).keys()) for kind in ("objects", "worlds", "meshes")]


def the_first_tutorial_ends_in_a_picture():
    """With SCREENSHOTS, the picture is large enough for the manual."""
    scene, folder = bpy.context.scene, os.environ.get("SCREENSHOTS")
    yield from open_sidebar()
    yield from click("add_terrain")
    yield from idle()
    yield from screenshot("tutorial_terrain")
    yield from click("add_scenery")
    yield from until(lambda: scene.camera.name == "Viewpoint", 300)
    yield from idle()
    assert editor().spaces.active.region_3d.view_perspective == "CAMERA"
    assert "EEVEE" in scene.render.engine
    yield from screenshot("tutorial_scenery")

    scene.render.resolution_percentage, scene.eevee.taa_render_samples = (
        (75, 8) if folder else (5, 1)
    )
    scene.render.filepath = str(Path(folder or tempfile.mkdtemp(), "tutorial.png"))
    bpy.ops.render.render(write_still=True)
    image = bpy.data.images.load(scene.render.filepath)
    picture = np.reshape(image.pixels, (image.size[1], -1, 4))
    assert picture[-1, :, 2].mean() > 0.5 and picture[: len(picture) // 2, :, :3].mean() > 0.15


def escape_leaves_the_scene_as_it_was():
    yield from start("HILLS")
    before = _names()
    with over():
        ops.add_scenery("INVOKE_DEFAULT", True)
    assert jobs.running(active().session_uid)
    yield from press("ESC")
    yield from idle()
    assert _names() == before and bpy.context.scene.camera.name == "Camera"


def scenery_can_be_undone_and_redone():
    yield from start("HILLS")
    before = _names()
    with over():
        ops.add_scenery("INVOKE_DEFAULT", True, forest=False)
    yield from idle()
    after = _names()
    assert after != before
    for step, names, camera in (
        (bpy.ops.ed.undo, before, "Camera"),
        (bpy.ops.ed.redo, after, "Viewpoint"),
    ):
        with over():
            step()
        yield from turns()
        yield from idle()
        assert _names() == names and bpy.context.scene.camera.name == camera
    with over():
        ops.add_scenery("EXEC_DEFAULT", True)
    yield from show_only("Terrain", "Scenery")
    yield from screenshot("scenery")


def saving_finishes_add_scenery_and_the_close_up_of_a_moved_camera():
    def save():
        with over():
            bpy.ops.wm.save_as_mainfile(filepath=str(Path("a.blend").resolve()))
        return bpy.data.objects["Close-up"].data.vertices[-1].co.copy()

    yield from start("HILLS")
    with over():
        ops.add_scenery("INVOKE_DEFAULT", True, sky=False, surroundings=False, forest=False)
    finest = save()
    assert editor().spaces.active.shading.studio_light == "daylight.sl"
    camera = bpy.context.scene.camera
    camera.location.xy = -camera.location.xy
    assert (save() - finest).length > 1 and not active().data.valuenoise.notice
    yield from idle()
