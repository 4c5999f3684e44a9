"""Erode and heightmap files, by mouse."""

import os
from pathlib import Path

import bpy
import numpy as np
from addon import active, api, assert_built, heights, idle, ops, settings, start
from hands import (
    centre,
    click,
    editor,
    move,
    open_sidebar,
    over,
    press,
    screenshot,
    send,
    turns,
    until,
)


def _lump(obj, x=0.0):
    for vertex in obj.data.vertices:
        vertex.co.z += 2 * np.exp(-((vertex.co.x - x) ** 2 + vertex.co.y**2) / 3)


def _survey():
    y, x = np.mgrid[:60, :90]
    metres = 900 + 400 * np.sin(x / 11) * np.cos(y / 9)
    metres[:9, :9] = -9999
    header = "ncols 90\nnrows 60\nxllcorner 0\nyllcorner 0\ncellsize 100"
    np.savetxt("alps.asc", metres, header=header, comments="")


def a_sculpt_is_eroded_sculpted_on_and_eroded_again():
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    yield from open_sidebar()
    with over():
        bpy.ops.mesh.primitive_grid_add(x_subdivisions=48, y_subdivisions=48, size=10)
        _lump(active())
        bpy.ops.ed.undo_push()
        bpy.ops.object.mode_set("EXEC_DEFAULT", True, mode="SCULPT")
    yield from click("valuenoise.erode", across=0.2)
    yield from until(lambda: active().name == "Grid Eroded")
    yield from idle()
    assert_built()
    yield from screenshot("eroded")
    last = bpy.context.window_manager.operators[-1]
    last.seed, last.resolution = 4, 129
    with over():
        bpy.ops.ed.undo_redo()
        bpy.ops.ed.undo_push()  # a script's redo leaves no step, as the panel's does
    yield from idle()
    assert settings().noise.seed == 4 and len(heights()) == 129**2
    assert "Grid Eroded.001" not in bpy.data.objects
    first = heights()
    yield from click("edit_original")
    assert active().name == "Grid"
    _lump(active(), x=3)
    with over():
        bpy.ops.ed.undo_push()
    yield from click("valuenoise.erode", across=0.2)
    yield from idle()
    assert active().name == "Grid Eroded" and settings().noise.seed == 4
    assert heights().sum() > 1.5 * first.sum()
    for _ in range(3):
        yield from press("Z", ctrl=True)
    yield from idle()
    assert np.array_equal(heights(), first)
    assert_built()


def erode_answers_the_question_after_sculpting():
    yield from start()
    _lump(active())
    sculpted = heights()
    settings().noise.seed = 9
    yield from idle()
    assert settings().edited
    yield from click("valuenoise.erode")  # at this distance across, only the question has one
    yield from idle()
    assert active().name == "Alpine Eroded" and settings().noise.seed == 9
    assert np.corrcoef(heights(), sculpted)[0, 1] >= 0.96
    assert not bpy.data.meshes["Alpine"].valuenoise.error


def a_survey_is_imported_through_the_file_browser_and_cropped():
    _survey()
    yield from open_sidebar()
    yield from click("import_heightmap")
    windows = bpy.context.window_manager.windows
    yield from until(lambda: len(windows) == 2)
    yield 1
    area = windows[1].screen.areas[0]
    area.spaces.active.params.directory = os.fsencode(Path.cwd())
    area.spaces.active.params.filename = "alps.asc"
    area.spaces.active.active_operator.region = (0, 0, 44 / 89, 1)
    yield from screenshot("import")
    middle = windows[1].width // 2, windows[1].height // 2
    send("MOUSEMOVE", "NOTHING", middle, windows[1])
    yield from turns()
    send("RET", "PRESS", middle, windows[1])
    yield from until(lambda: len(windows) == 1 and active().name == "alps")
    yield from idle()
    assert editor().spaces.active.clip_end > 5900
    yield from screenshot("imported")
    assert np.allclose(api.settings(active()).extent, (4400, 5900))
    assert_built()


def a_dropped_file_becomes_a_terrain_and_a_png_needs_no_openimageio():
    _survey()
    yield from start("FRACTAL")
    exported = heights()
    with over():
        ops.export_terrain(filepath=str(Path("ours.png").resolve()))
        # Blender runs this operator when files are dropped on an editor.
        files = [{"name": "alps.asc"}]
        bpy.ops.wm.drop_import_file("INVOKE_DEFAULT", directory=f"{Path.cwd()}/", files=files)
    yield from until(lambda: active().name == "alps")
    with over():
        ops.import_heightmap(filepath=str(Path("ours.png").resolve()))
    yield from turns()
    assert np.allclose(heights(), exported - exported.min(), atol=1e-4)


def _drop(*names, region="WINDOW"):
    """Blender runs this operator when files are dropped on an editor. A menu gives INTERFACE."""
    yield from move(centre(region))
    with over(region):
        files, folder = [{"name": name} for name in names], f"{Path.cwd()}/"
        return bpy.ops.wm.drop_import_file("INVOKE_DEFAULT", True, directory=folder, files=files)


def dropped_tiles_become_one_land_and_a_picture_stays_a_picture():
    y, x = np.mgrid[:80, :120]
    feet = np.maximum(900 + 1400 * np.sin(x / 15) * np.cos(y / 13), -200)
    feet[5, 5] = 32767
    tiles = {"a.asc": (0, 0), "b.asc": (0, 60), "c.asc": (40, 0)}
    for name, (row, column) in tiles.items():
        header = f"ncols 60\nnrows 40\nxllcorner {column}00\nyllcorner {90 - row}00\ncellsize 100"
        np.savetxt(name, feet[row : row + 40, column : column + 60], header=header, comments="")
        Path(name).with_suffix(".prj").write_text("Projection STATEPLANE\nUnits FEET\n")
    picture = bpy.data.images.new("picture", 8, 8)
    picture.save(filepath=str(Path("picture.png").resolve()))
    yield from open_sidebar()
    assert (yield from _drop("picture.png")) == {"FINISHED"}
    yield from until(lambda: active().empty_display_type == "IMAGE")
    assert (yield from _drop(*tiles, "a.prj")) == {"FINISHED"}
    yield from until(lambda: active().name == "a")
    yield from idle()
    assert api.settings(active()).heightmap.samples == (120, 80) and settings().sea_level > 0
    yield from screenshot("spike")
    bpy.context.window_manager.operators[-1].no_data = "32767"
    with over():
        bpy.ops.ed.undo_redo()
    yield from idle()
    assert np.allclose(active().dimensions, np.array([11900, 7900, 2500]) * 0.3048, rtol=0.01)
    yield from press("F9")
    yield from screenshot("tiles")
    yield from press("ESC")
    assert (yield from _drop("picture.png", region="UI")) == {"INTERFACE"}
    yield from screenshot("picture")
