"""What a user does in a real window. Each public function is one test."""

import os
from pathlib import Path

import bpy
import numpy as np
from bl_ext.user_default.valuenoise import api, core
from bl_ext.user_default.valuenoise.ui import draw, jobs, panels
from hands import (
    centre,
    click,
    editor,
    find,
    move,
    open_sidebar,
    over,
    press,
    region,
    screenshot,
    send,
    turns,
    until,
    window,
)

ops = bpy.ops.valuenoise


def _active():
    return window().view_layer.objects.active


def _settings():
    return _active().data.valuenoise


def _heights():
    places = np.empty((len(_active().data.vertices), 3), "f")
    _active().data.attributes["position"].data.foreach_get("vector", places.ravel())
    return places[:, 2]


def _top(kind):
    return region(kind).y + region(kind).height


def _idle():
    yield from turns()
    yield from until(lambda: not jobs.under_way())


def _assert_built():
    assert not _settings().previewing and not _settings().error
    assert np.array_equal(_heights(), api.settings(_active()).build().heights.ravel())


def _start(preset="ALPINE"):
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    yield from open_sidebar()
    with over():
        ops.add_terrain("EXEC_DEFAULT", True, preset=preset, resolution=129)
    yield from turns()


def _only(*names):
    """Show these panels alone and open, with the named section open or else all of them."""

    def section(layout, key, label):
        layout.label(text=label)
        return draw.form(layout) if not names[1:] or key in names else None

    draw.section = section
    for cls in panels.CLASSES:
        bpy.utils.unregister_class(cls)
        # Blender remembers by its name whether a panel is open.
        cls.bl_options, cls.bl_idname = set(), f"{cls.__name__}_open"
        cls.poll = classmethod(lambda cls, context: cls.bl_label in names)
        bpy.utils.register_class(cls)
    yield from turns()


def first_clicks_give_a_material_an_image_and_a_terrain():
    yield from open_sidebar()
    yield from screenshot("start")
    yield from click("add_image")
    assert bpy.data.images["Fractal"].packed_file
    yield from click("add_material")
    assert _active().active_material.name == "Marble"
    yield from click("add_terrain")
    assert _active().name == "Alpine" and editor().spaces.active.shading.color_type == "VERTEX"
    _assert_built()
    bpy.data.objects["Cube"].hide_set(True)
    yield from screenshot("terrain")


def a_script_can_invoke_the_add_buttons_outside_any_editor():
    yield from turns()
    with bpy.context.temp_override(window=window()):
        assert bpy.context.space_data is None
        for add in (ops.add_image, ops.add_material, ops.add_profile, ops.add_terrain):
            assert add("INVOKE_DEFAULT") == {"FINISHED"}
    _assert_built()


def a_drag_previews_and_then_builds_and_can_be_undone():
    yield from _start()
    before = _heights()
    x, y = yield from find("noise.seed")
    send("LEFTMOUSE", "PRESS", (x, y))
    for distance in range(0, 200, 10):
        send("MOUSEMOVE", "NOTHING", (x + distance, y))
        yield
        if _settings().previewing:
            break
    assert _settings().previewing and not np.array_equal(_heights(), before)
    send("LEFTMOUSE", "RELEASE", (x + distance, y))
    yield from _idle()
    seed = _settings().noise.seed
    assert seed
    _assert_built()
    yield from press("Z", ctrl=True)
    yield from _idle()
    assert np.array_equal(_heights(), before)
    yield from press("Z", ctrl=True, shift=True)
    yield from _idle()
    assert _settings().noise.seed == seed
    _assert_built()


def undo_saving_deleting_and_loading_leave_no_preview():
    def interrupted():
        _settings().noise.seed += 1
        with over():
            bpy.ops.ed.undo_push()
        yield from until(lambda: _settings().previewing)

    yield from _start("ISLAND")
    yield from interrupted()
    with over():
        bpy.ops.ed.undo()
        bpy.ops.ed.redo()
    yield from _idle()
    _assert_built()
    yield from interrupted()
    with over():
        bpy.ops.wm.save_as_mainfile(filepath=str(Path("a.blend").resolve()))
    _assert_built()
    yield from interrupted()
    with over():
        bpy.ops.object.duplicate()
    yield from _idle()
    _assert_built()
    yield from interrupted()
    bpy.data.meshes.remove(_active().data)
    yield from _idle()
    window().view_layer.objects.active = bpy.data.objects["Island"]
    yield from interrupted()
    bpy.ops.wm.open_mainfile(filepath=bpy.data.filepath)
    yield from _idle()
    assert _settings().noise.seed == 2
    _assert_built()


def esc_stops_a_long_build_and_leaves_the_terrain():
    yield from _start()
    before = _heights()
    _settings().resolution = 2049
    yield from until(lambda: jobs.running(_active().data.session_uid).progress > 0)
    yield from screenshot("progress")
    yield from press("ESC")
    assert not jobs.under_way() and _settings().resolution == 129
    assert np.array_equal(_heights(), before)


def a_sculpted_terrain_asks_first():
    yield from _start()
    _active().data.vertices[9].co.z = 3
    sculpted = _heights()
    yield from click("new_seed", across=0.84)
    yield from _idle()
    assert np.array_equal(_heights(), sculpted)
    yield from screenshot("sculpted")
    yield from click("discard_edits=True")
    yield from _idle()
    assert _settings().noise.seed
    _assert_built()


def export_goes_through_the_file_browser_and_esc_stops_it():
    def export():
        windows = bpy.context.window_manager.windows
        yield from until(lambda: len(windows) == 2)
        yield 1
        yield from screenshot("export")
        area = windows[1].screen.areas[0]
        area.spaces.active.params.directory = os.fsencode(Path.cwd())
        with bpy.context.temp_override(window=windows[1], area=area):
            bpy.ops.file.execute()
        yield from until(lambda: len(windows) == 1)

    yield from _start()
    yield from click("export_terrain")
    yield from export()
    yield from until(Path("Alpine.import.json").exists)
    yield from screenshot("exported")
    yield from press("ESC")
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    assert Path("Alpine.png") in before
    with over():
        ops.export_terrain("INVOKE_DEFAULT", resolution=8192)
    yield from export()
    yield from until(lambda: jobs.under_way() and jobs.running("export").progress > 0)
    yield from press("ESC")
    assert not jobs.under_way()
    assert {path: path.read_bytes() for path in Path().glob("*.*")} == before


def the_redo_panel_changes_the_last_terrain():
    yield from _start("FRACTAL")
    bpy.context.window_manager.operators[-1].seed = 4
    with over():
        bpy.ops.ed.undo_redo()
    yield from _idle()
    assert _settings().noise.seed == 4 and len(bpy.data.meshes["Fractal"].vertices) == 129**2
    assert not bpy.data.meshes.get("Fractal.001")
    _assert_built()


def every_panel_draws():
    yield from _start("HILLS")
    _settings().noise.custom_layers = True
    yield from _idle()
    for key in ("terrain_noise", "shape", "erosion", "rock", "surface"):
        yield from _only("Terrain", key)
        yield from screenshot(f"panel_{key}")
    with over():
        bpy.ops.mesh.primitive_ico_sphere_add()
        ops.add_modifier()
        ops.add_image(colored=True, pattern="MARBLE")
    yield from _only("Displace", "Animate", "Lines")
    yield from screenshot("panel_tools")
    yield from _only("Material")
    for preset, form in (("CLOUDS", "SOLID"), ("WOOD", "IMAGES"), ("LAVA", "SOLID")):
        with over():
            ops.add_material(preset=preset, form=form, resolution=16)
        region("UI").tag_redraw()
        yield from screenshot("panel_material")
    yield from _only("Image")
    yield from screenshot("panel_image")
    yield from open_sidebar("IMAGE_EDITOR")
    yield from click("add_image")
    assert api.settings(editor().spaces.active.image)
    yield from screenshot("panel_image_editor")


def every_menu_and_redo_panel_draws():
    yield from open_sidebar()
    yield from move(centre())
    for menu in ("VIEW3D_MT_mesh_add", "VIEW3D_MT_curve_add", "TOPBAR_MT_file_export"):
        with over():
            bpy.ops.wm.call_menu(name=menu)
        yield from screenshot(menu)
        yield from press("ESC")
    for name in ("terrain", "material"):
        yield from _only(name.title())
        yield from press("LEFTMOUSE", (centre("UI")[0], _top("UI") - 80))
        yield from screenshot(f"presets_{name}")
        yield from press("ESC")
    yield from _only("Lines")
    names = "displace add_modifier add_material animate animate_noise add_image add_profile sketch"
    for name in names.split():
        with over():
            assert getattr(ops, name)("EXEC_DEFAULT", True) == {"FINISHED"}
        yield from press("F9", (centre()[0], _top("WINDOW") - 80))
        yield from screenshot(f"redo_{name}")
        yield from press("ESC")


def the_node_works_from_the_menu_in_both_editors():
    with over():
        bpy.ops.node.new_geometry_nodes_modifier()
    for ui_type in ("ShaderNodeTree", "GeometryNodeTree"):
        yield from open_sidebar(ui_type)
        yield from press("A", (300, _top("WINDOW") - 60), shift=True)
        yield from screenshot(f"menu_{ui_type}")
        for key in ("END", "RET"):
            send(key, "PRESS", (300, _top("WINDOW") - 60))
            send(key, "RELEASE", (300, _top("WINDOW") - 60))
            yield from turns()
        yield from press("LEFTMOUSE", (800, 700))
        node = editor().spaces.active.edit_tree.nodes.active
        assert node.valuenoise_pattern == "FRACTAL"
        assert node.inputs["Vector"].is_linked == (ui_type == "ShaderNodeTree")
        node.valuenoise_custom_layers = True
        region("UI").tag_redraw()
        yield from screenshot(f"panel_{ui_type}")


def materials_are_wired_the_same_in_japanese():
    def wiring():
        bpy.data.batch_remove([*bpy.data.materials, *bpy.data.node_groups])
        with over():
            ops.add_terrain(preset="ISLAND", resolution=9)
            ops.add_modifier()
        _settings().resolution = 11
        api.update(_active())
        for form in ("solid", "images"):
            api.update(api.add_material("lava", form=form, resolution=8))
        trees = [*(material.node_tree for material in bpy.data.materials), *bpy.data.node_groups]
        links = (link for tree in trees for link in tree.links)
        return sorted((link.from_socket.identifier, link.to_socket.identifier) for link in links)

    english, view = wiring(), bpy.context.preferences.view
    view.language, view.use_translate_new_dataname = "ja_JP", True
    yield from open_sidebar()
    assert bpy.app.translations.pgettext_data("Material") != "Material"
    assert wiring() == english


def disabling_during_a_build_leaves_no_timer_and_no_preview():
    yield from _start()
    expected = core.Terrain.preset(seed=5, resolution=129).build().heights
    _settings().noise.seed = 5
    yield from until(lambda: _settings().previewing)
    with over():
        bpy.ops.preferences.addon_disable(module="bl_ext.user_default.valuenoise")
    yield from move(centre())
    assert not bpy.app.timers.is_registered(jobs._tick) and not window().modal_operators
    assert np.array_equal(_heights(), expected.ravel())
