"""The panels and menus draw, and their buttons work."""

from dataclasses import is_dataclass

import bpy
from addon import (
    active,
    api,
    assert_built,
    core,
    draw,
    idle,
    in_view,
    ops,
    panels,
    settings,
    show_only,
    start,
    top,
)
from hands import (
    centre,
    click,
    editor,
    move,
    open_sidebar,
    over,
    press,
    region,
    screenshot,
    send,
    silent_console,
    turns,
    window,
)


def first_clicks_give_a_material_an_image_and_a_terrain():
    yield from open_sidebar()
    yield from screenshot("start")
    yield from click("add_image")
    assert bpy.data.images["Fractal"].packed_file
    yield from click("add_material")
    assert active().active_material.name == "Oak"
    yield from click("add_terrain")
    viewport = editor().spaces.active
    assert active().name == "Lakeland" and viewport.shading.color_type == "VERTEX"
    yield from idle()
    assert_built()
    assert all(in_view(corner) for corner in active().bound_box)
    assert viewport.clip_end > 2 * viewport.region_3d.view_distance > settings().size
    bpy.data.objects["Cube"].hide_set(True)
    yield from screenshot("terrain")


def a_script_can_invoke_the_add_buttons_outside_any_editor():
    yield from turns()
    with bpy.context.temp_override(window=window()):
        assert bpy.context.space_data is None
        for add in (ops.add_image, ops.add_material, ops.add_profile, ops.add_terrain):
            assert add("INVOKE_DEFAULT") == {"FINISHED"}
    assert_built()


def _silently_shown(*labels):
    with silent_console():
        yield from show_only(*labels)
    yield from screenshot(f"panel_{labels[-1]}")


def every_panel_draws():
    yield from start("ISLAND")
    settings().noise.custom_layers = True
    settings().erosion.gullies = 1
    yield from idle()
    drawn, usual = {core.Noise}, draw.settings

    def noting(layout, owner, kind, *more, **named):
        drawn.add(kind)
        usual(layout, owner, kind, *more, **named)

    draw.settings = noting
    for panel in panels.CLASSES:
        if hasattr(panel, "bl_parent_id"):
            yield from _silently_shown("Terrain", panel.bl_label)
    groups = {type(value) for value in vars(core.Terrain()).values() if is_dataclass(value)}
    assert len(groups) > 5 and groups <= drawn, groups - drawn
    with over():
        bpy.ops.mesh.primitive_ico_sphere_add()
        ops.add_modifier()
        ops.add_image(colored=True, pattern="MARBLE")
    yield from _silently_shown("Displace", "Animate", "Lines")
    for preset, form in (("CLOUDS", "SOLID"), ("WOOD", "IMAGES"), ("PARQUET", "SOLID")):
        with over():
            ops.add_material(preset=preset, form=form, resolution=16)
        yield from _silently_shown("Material")
    yield from _silently_shown("Image")
    yield from open_sidebar("IMAGE_EDITOR")
    yield from click("add_image")
    assert api.settings(editor().spaces.active.image)
    yield from screenshot("panel_image_editor")


def every_panel_of_a_dressed_terrain_draws_in_silence():
    yield from start("ISLAND")
    with over():
        ops.add_scenery()
    editor().spaces.active.show_object_viewport_mesh = False  # a forest is slow in software
    yield from idle()
    yield from _silently_shown(*dict.fromkeys(panel.bl_label for panel in panels.CLASSES))
    yield from _silently_shown("Terrain", "Scenery")


def every_menu_and_redo_panel_draws():
    yield from open_sidebar()
    yield from move(centre())
    for menu in (
        "VIEW3D_MT_mesh_add",
        "VIEW3D_MT_curve_add",
        "VIEW3D_MT_object",
        "TOPBAR_MT_file_import",
        "TOPBAR_MT_file_export",
    ):
        with over():
            bpy.ops.wm.call_menu(name=menu)
        yield from screenshot(menu)
        yield from press("ESC")
    for name in ("terrain", "material"):
        yield from show_only(name.title())
        yield from press("LEFTMOUSE", (centre("UI")[0], top("UI") - 80))
        yield from screenshot(f"presets_{name}")
        yield from press("ESC")
    yield from show_only("Lines")
    names = "displace add_modifier add_material animate animate_noise add_image add_profile sketch"
    for name in names.split():
        with over():
            assert getattr(ops, name)("EXEC_DEFAULT", True) == {"FINISHED"}
        yield from press("F9", (centre()[0], top("WINDOW") - 80))
        yield from screenshot(f"redo_{name}")
        yield from press("ESC")


def the_node_works_from_the_menu_in_both_editors():
    with over():
        bpy.ops.node.new_geometry_nodes_modifier()
    for ui_type in ("ShaderNodeTree", "GeometryNodeTree"):
        yield from open_sidebar(ui_type)
        yield from press("A", (300, top("WINDOW") - 60), shift=True)
        yield from screenshot(f"menu_{ui_type}")
        for key in ("END", "RET"):
            send(key, "PRESS", (300, top("WINDOW") - 60))
            send(key, "RELEASE", (300, top("WINDOW") - 60))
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
        settings().resolution = 11
        api.update(active())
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
