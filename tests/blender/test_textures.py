"""Images and materials."""

import json
import struct
from pathlib import Path

import bpy
import numpy as np
import pytest
from helpers import (
    ROOT,
    add,
    api,
    core,
    elsewhere,
    frame,
    glow,
    node_of,
    ops,
    pixels,
    primitive,
    refused,
    render,
    rendered,
    reopen,
    save,
    select,
    terrain,
)
from mathutils import Color
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

LOOKS, PRESETS = core.materials.looks.LOOKS, core.materials.presets.PRESETS
DISTINCT = list({(p["look"], p.get("layout")): n for n, p in PRESETS.items()}.values())
"""One preset for each look and layout. The others have the same nodes."""
SURFACES = [name for name in DISTINCT if not LOOKS[PRESETS[name]["look"]].volume]


def group_of(material):
    return node_of(material.node_tree, "ShaderNodeGroup")


def maps_of(material):
    return {node.label: node.image for node in material.node_tree.nodes if node.type == "TEX_IMAGE"}


@pytest.mark.versions
def test_an_unused_image_is_there_after_reopening_and_still_live():
    ops.add_image(pattern="MARBLE", seed=3, width=72, height=128, seamless=True)
    picture = core.Picture(core.Noise("marble", 3), 72, 128, seamless=True)
    reopen()
    image = bpy.data.images["Marble"]
    assert_allclose(pixels(image)[..., 0], picture.build(), atol=1e-5)
    image.valuenoise.width, image.valuenoise.noise.seed = 50, 4
    assert_allclose(pixels(image)[..., 0], picture.replace(width=50, seed=4).build(), atol=1e-5)
    assert image.colorspace_settings.is_data


def test_an_image_goes_through_a_ramp():
    image = api.add_image(core.Noise(), 8, 8, ramp=["#d2b083", "#d2b083"])
    assert_allclose(pixels(image)[0, 0, :3] * 255, (0xD2, 0xB0, 0x83), atol=0.01)
    assert image.colorspace_settings.name == "sRGB"
    ops.edit_ramp()
    image.valuenoise.ramp[1].color = (0, 0, 0)
    assert image.valuenoise.ramp[1].position == 0.5
    assert pixels(image)[..., 0].min() < 0.5
    ops.edit_ramp(remove=1)
    with refused("colours is 1"):
        ops.edit_ramp(remove=0)
    image.valuenoise.colored = False
    assert_allclose(pixels(image)[..., 0], core.Picture(width=8, height=8).build(), atol=1e-5)


def test_changing_a_copy_of_an_image_leaves_the_original():
    image = api.add_image(core.Noise(), 8, 8)
    before, copy = pixels(image), image.copy()
    copy.valuenoise.noise.seed = 1
    assert_array_equal(pixels(image), before)
    assert not np.array_equal(pixels(copy), before)


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.versions
def test_paint_on_an_image_is_not_overwritten(packed):
    image = api.add_image(core.Noise(), 8, 8)
    image.pixels[:4] = (1, 1, 1, 1)
    if packed:
        image.pack()
    image.valuenoise.noise.seed = 1
    assert "painted" in image.valuenoise.error
    assert pixels(image)[0, 0, 0] == pytest.approx(1, abs=1e-3)
    api.update(image, discard_edits=True)
    image.valuenoise.noise.seed = 2
    assert_allclose(pixels(image)[..., 0], api.settings(image).build(), atol=1e-5)


@pytest.mark.parametrize(
    ("preset", "fast"),
    [*((name, True) for name in SURFACES), *((name, False) for name in SURFACES[:7])],
)
@pytest.mark.versions
def test_a_solid_material_paints_what_its_images_do(preset, fast):
    material = api.add_material(preset, seed=5, fast=fast, grain="x", variation=0)
    primitive("plane").data.materials.append(material)
    glow(material, group_of(material).outputs["Base Color"])
    settings, formula = api.settings(material), core.materials.channels
    line = (np.arange(48) + 0.5) / 24 - 1
    scaled = line * settings.scale
    canvas = core.materials.grid_canvas.GridCanvas(5, scaled, scaled, 0, fast=fast)
    given, on = formula.numbers(settings), formula.Substrate((line, line[:, None]))
    expected = formula.channels(canvas, settings, given, settings.colors, on)["base_color"]
    assert np.abs(render(2, 48) - expected).mean() < 2e-3


@pytest.mark.parametrize("preset", DISTINCT)
@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.versions
def test_a_solid_material_renders_whole(preset, fast, capfd):
    """One that overflows Cycles' stack is black. The ball fills the frame, and hides the sky."""
    primitive("uv_sphere", radius=1.5)
    ops.add_material(preset=preset.upper(), fast=fast)
    add(bpy.data.lights.new("Sun", "SUN")).data.energy = 5
    if preset == "water":  # which shows only the light around it
        bpy.context.scene.world = bpy.data.worlds.new("Sky")
    frame(2, 16)
    bpy.context.scene.cycles.samples = 4
    bpy.context.scene.cycles.volume_biased = True  # or Blender 5 first spends a minute on a survey
    bpy.ops.render.render(write_still=True)
    assert rendered().mean() > 0.005
    assert "stack" not in "".join(capfd.readouterr()).lower()


@pytest.mark.parametrize("linked", ["Seed", "Scale", "Offset"])
@pytest.mark.versions
def test_a_fast_material_renders_whole_with_a_linked_input(linked, capfd):
    for x, preset in enumerate(("marble", "wood", "lava")):
        material = api.add_material(preset, fast=True)
        primitive("plane", size=1, location=(x - 1, 0, 0)).data.materials.append(material)
        random = material.node_tree.nodes.new("ShaderNodeObjectInfo").outputs["Random"]
        material.node_tree.links.new(random, group_of(material).inputs[linked])
    add(bpy.data.lights.new("Sun", "SUN"))
    assert render(3, 3)[1].max(axis=-1).min() > 0
    assert "stack" not in "".join(capfd.readouterr()).lower()


@pytest.mark.versions
def test_eevees_defaults_see_through_water_and_shade_a_cloud():
    """A cloud lies on its side, with its top along +y, beside water over a red light."""
    primitive("cube", location=(-1, 0, 0), rotation=(-np.pi / 2, 0, 0))
    ops.add_material(preset="CLOUDS", fast=True)
    primitive("plane", location=(1, 0, 0))
    ops.add_material(preset="WATER", fast=True)
    below = bpy.data.materials.new("Red")
    below.use_nodes = True
    primitive("plane", location=(1, 0, -1)).data.materials.append(below)
    red = below.node_tree.nodes.new("ShaderNodeRGB").outputs[0]
    red.default_value = (1, 0, 0, 1)
    glow(below, red)
    frame(4, 64, "EEVEE")
    bpy.context.scene.eevee.volumetric_tile_size = "1"  # as sharp as the default is at 512 pixels
    bpy.context.scene.camera.data.clip_start, bpy.context.scene.camera.data.clip_end = 18, 22
    bpy.ops.render.render(write_still=True)
    water, underside, top = (
        rendered()[24:40, 40:56],
        rendered()[24:30, 12:20],
        rendered()[34:40, 12:20],
    )
    assert water[..., 0].min() > 0.25 > water[..., 2].max()
    assert top.mean() > 1.5 * underside.mean() > 0.03


def test_editing_a_material_keeps_the_users_nodes_links_and_values():
    material = api.add_material("marble")
    tree, group = material.node_tree, group_of(material)
    mine = tree.nodes.new("ShaderNodeValue")
    tree.links.new(mine.outputs[0], group.inputs["Bump"])
    group.inputs["Scale"].default_value = 3
    count = len(tree.nodes), len(tree.links)
    material.valuenoise.seed, material.valuenoise.colors[0].color = 8, (1, 0, 0)
    assert (len(tree.nodes), len(tree.links)) == count
    assert [group.inputs[name].default_value for name in ("Seed", "Scale")] == [8, 3]
    assert group.inputs["Stone"].default_value[:] == (1, 0, 0, 1)
    assert api.settings(material).scale == 3


def test_adding_a_material_keeps_the_old_one_and_skips_what_cannot_take_it(capfd):
    cube, old = primitive("cube"), bpy.data.materials.new("Old")
    cube.data.materials.append(old)
    select(cube, add(bpy.data.cameras.new("Camera"), "Eye"))
    ops.add_material(preset="WOOD")
    assert "Skipped Eye" in capfd.readouterr().out
    reopen()
    assert bpy.data.objects["Cube"].active_material.name == "Wood"
    assert "Old" in bpy.data.materials


@pytest.mark.versions
def test_materials_that_were_only_tried_can_be_purged():
    primitive("cube")
    for preset in ("MARBLE", "WOOD", "LAVA", "WATER", "STONE"):
        ops.add_material(preset=preset, form="IMAGES", resolution=16)
    bpy.data.orphans_purge(do_recursive=True)
    assert bpy.data.materials.keys() == ["Stone"]
    assert set(bpy.data.images) == set(maps_of(bpy.data.materials["Stone"]).values())


WORK = {
    "setting": lambda material: setattr(material.valuenoise, "seed", 3),
    "name": lambda material: setattr(material, "name", "Floor"),
    "node": lambda material: material.node_tree.nodes.new("ShaderNodeValue"),
    "paint": lambda material: maps_of(material)["Normal"].pixels.foreach_set([0.5] * 1024),
    "texture": lambda material: setattr(
        node_of(material.node_tree, "ShaderNodeTexImage"), "image", bpy.data.images.new("A", 1, 1)
    ),
}


@pytest.mark.parametrize("work", WORK)
def test_a_material_that_was_worked_on_outlasts_a_purge(work):
    cube = primitive("cube")
    ops.add_material(form="IMAGES", resolution=16)
    WORK[work](cube.active_material)
    name = cube.active_material.name
    ops.add_material(preset="WOOD")
    bpy.data.orphans_purge(do_recursive=True)
    assert len(maps_of(bpy.data.materials[name])) == 5


def test_the_maps_of_a_format_1_material_are_still_its_own():
    bpy.ops.wm.open_mainfile(filepath=str(ROOT / "tests/fixtures/format1/scene.blend"))
    (material,) = (each for each in bpy.data.materials if each.valuenoise.form == "IMAGES")
    maps, count = maps_of(material), len(bpy.data.images)
    assert len({image.filepath for image in maps.values()}) == len(maps)
    before = pixels(maps["Base Color"])
    material.valuenoise.seed += 1
    assert (maps_of(material), len(bpy.data.images)) == (maps, count)
    assert not np.array_equal(pixels(maps["Base Color"]), before)


def test_paint_on_a_map_waits_for_an_answer():
    material = api.add_material("wood", form="images", resolution=16)
    WORK["paint"](material)
    material.valuenoise.seed = 1
    assert "Wood Normal was painted on" in material.valuenoise.error
    assert pixels(maps_of(material)["Normal"]).std() < 0.01
    api.update(material, discard_edits=True)
    assert pixels(maps_of(material)["Normal"]).std() > 0.1
    assert len(bpy.data.images) == 5


def test_a_solid_material_switches_lattice_and_keeps_the_users_values():
    material = api.add_material("wood")
    group_of(material).inputs["Offset"].default_value = (1, 2, 3)
    links = len(material.node_tree.links)
    material.valuenoise.fast = True
    assert group_of(material).node_tree == group_of(api.add_material("wood", fast=True)).node_tree
    assert group_of(material).inputs["Offset"].default_value[:] == (1, 2, 3)
    assert len(material.node_tree.links) == links


def test_a_material_goes_into_the_active_slot():
    cube = primitive("cube")
    for name in "AB":
        cube.data.materials.append(bpy.data.materials.new(name))
    cube.active_material_index = 1
    ops.add_material()
    assert [material.name for material in cube.data.materials] == ["A", "Marble"]


def test_an_images_material_is_live_and_a_copy_gets_its_own_images():
    material = api.add_material("lava", form="images", resolution=32)
    before, count = pixels(maps_of(material)["Base Color"]), len(bpy.data.images)
    copy = material.copy()
    copy.valuenoise.seed = 1
    copy.valuenoise.resolution = 16
    assert_array_equal(pixels(maps_of(material)["Base Color"]), before)
    assert maps_of(copy)["Normal"].size[:] == (16, 16)
    assert len(bpy.data.images) == 2 * count


@pytest.mark.parametrize("uvs", [True, False])
@pytest.mark.versions
def test_an_images_material_survives_gltf(uvs):
    primitive("cube", calc_uvs=uvs)
    ops.add_material(preset="STONE", form="IMAGES", resolution=64)
    bpy.ops.export_scene.gltf(filepath="a.glb")
    data = Path("a.glb").read_bytes()
    gltf = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
    (material,) = gltf["materials"]
    assert {"baseColorTexture", "metallicRoughnessTexture"} <= set(material["pbrMetallicRoughness"])
    assert "normalTexture" in material
    assert "TEXCOORD_0" in gltf["meshes"][0]["primitives"][0]["attributes"]
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.gltf(filepath="a.glb")
    assert [pixels(image)[..., 1].std() > 0.003 for image in bpy.data.images] == [True] * 3


def test_a_saved_file_renders_the_same_without_the_add_on():
    terrain("ISLAND")
    for x, form in ((-3, "SOLID"), (3, "IMAGES")):
        primitive("uv_sphere", location=(x, 0, 3), radius=2)
        ops.add_material(preset="WOOD", form=form, resolution=64, fast=True)
        ops.add_modifier(fast=form == "SOLID")
        ops.animate(amplitude=0.5)
    add(bpy.data.lights.new("Sun", "SUN"))
    here = render(10, 48)
    Path("render.exr").unlink()
    script = f"""import bpy, os
bpy.ops.wm.open_mainfile(filepath={save()!r})
assert not hasattr(bpy.types.Mesh, "valuenoise")
bpy.ops.render.render(write_still=True)
os._exit(0)"""
    elsewhere("-c", script)
    assert here.std() > 0.01
    assert_allclose(rendered(), here, atol=1e-4)


@pytest.mark.parametrize("kind", ["file", "packed", "live"])
@pytest.mark.parametrize("discard_edits", [False, True])
def test_the_users_own_texture_in_an_image_set_is_never_overwritten(kind, discard_edits):
    material = api.add_material("wood", form="images", resolution=16)
    core.Picture(width=4, height=4).save("mine.png")
    mine = bpy.data.images.load(str(Path("mine.png").resolve()))
    if kind == "packed":
        mine.pack()
    elif kind == "live":
        mine = api.add_image(core.Noise(), 4, 4)
    nodes = {node.label: node for node in material.node_tree.nodes}
    nodes["Base Color"].image, before = mine, (pixels(mine), pixels(nodes["Normal"].image))
    material.valuenoise.seed = 5
    api.update(material, discard_edits=discard_edits)
    assert nodes["Base Color"].image == mine
    assert "Base Color is a texture of your own" in material.valuenoise.notice
    assert_array_equal(pixels(mine), before[0])
    assert not np.array_equal(pixels(nodes["Normal"].image), before[1])


@pytest.mark.parametrize("retouched", [False, True])
def test_an_unpacked_image_stays_live_until_its_file_is_retouched(retouched):
    image = api.add_image(core.Noise(), 8, 8)
    image.filepath_raw = image.packed_files[0].filepath = str(Path("a.png").resolve())
    image.unpack(method="WRITE_ORIGINAL")
    if retouched:
        core.Picture(core.Noise("wood"), 8, 8).save("a.png")
    image.valuenoise.noise.seed = 5
    assert (image.valuenoise.edited, not image.packed_file) == (retouched, retouched)


def test_values_set_on_an_image_sets_nodes_stay_until_their_own_setting_changes():
    material = api.add_material("lava", form="images", resolution=16)
    scale = node_of(material.node_tree, "ShaderNodeMapping").inputs["Scale"]
    emission = node_of(material.node_tree, "ShaderNodeBsdfPrincipled").inputs["Emission Strength"]
    scale.default_value, emission.default_value = (1, 3, 1), 33
    material.diffuse_color = (1, 0, 0, 1)
    material.valuenoise.seed = 2
    assert (scale.default_value[:], emission.default_value) == ((1, 3, 1), 33)
    assert material.diffuse_color[:] == (1, 0, 0, 1)
    material.valuenoise.scale, material.valuenoise.strength = 2, 5
    assert (scale.default_value[:], emission.default_value) == ((2, 2, 2), 5)


@pytest.mark.skipif(bpy.app.version < (5, 0), reason="files have a working space from Blender 5.0")
@pytest.mark.parametrize("form", ["solid", "images"])
@pytest.mark.parametrize("switched", ["before", "after"])
@pytest.mark.versions
def test_a_colour_renders_as_it_was_picked_in_acescg(form, switched):
    if switched == "before":
        bpy.ops.wm.set_working_color_space(working_space="ACEScg")
    material = api.add_material("fractal", form=form, resolution=16, colors=["#40a040"] * 2)
    if switched == "after":
        bpy.ops.wm.set_working_color_space(working_space="ACEScg")
    material.valuenoise.seed = 1
    assert api.settings(material).colors == core.Material("fractal", colors=["#40a040"] * 2).colors
    swatches = material.valuenoise.colors
    swatches[0].color = (0, 0, 0)
    swatches[0].color = Color(api.settings(material).colors[1]).from_rec709_linear_to_scene_linear()
    assert_allclose(swatches[0].color, swatches[1].color, atol=1e-4)
    primitive("plane").data.materials.append(material)
    shader = node_of(material.node_tree, "ShaderNodeBsdfPrincipled")
    glow(material, shader.inputs["Base Color"].links[0].from_socket)
    frame(1, 4)
    scene = bpy.context.scene
    scene.view_settings.view_transform, scene.render.dither_intensity = "Standard", 0
    scene.render.image_settings.file_format = "PNG"
    scene.render.filepath = str(Path("render.png").resolve())
    bpy.ops.render.render(write_still=True)
    assert_allclose(Image.open("render.png").getpixel((2, 2))[:3], (0x40, 0xA0, 0x40), atol=1)
