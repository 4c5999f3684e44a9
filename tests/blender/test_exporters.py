"""Blender's own exporters, on scenes that hold this add-on's materials."""

import json
import re
import struct
from pathlib import Path

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender import exporters
from helpers import (
    ROOT,
    api,
    core,
    elsewhere,
    glow,
    node_of,
    pixels,
    primitive,
    render,
    reopen,
    save,
)
from numpy.testing import assert_allclose

pytestmark = pytest.mark.versions

GREEN = (0.05, 0.35, 0.05)


def read_glb():
    data = Path("a.glb").read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])


def gltf():
    bpy.ops.export_scene.gltf(filepath="a.glb")
    return read_glb()


def gltf_color(exported, name):
    (material,) = (each for each in exported["materials"] if each["name"] == name)
    return material["pbrMetallicRoughness"]["baseColorFactor"][:3]


def colored_by_vertex(exported):
    meshes = exported["meshes"]
    return {mesh["name"] for mesh in meshes if "COLOR_0" in mesh["primitives"][0]["attributes"]}


def on_cube(*arguments, **changes):
    material = api.add_material(*arguments, **changes)
    primitive("cube").data.materials.append(material)
    return material


def wiring(tree):
    outputs = [node for node in tree.nodes if node.type == "OUTPUT_MATERIAL"]
    aims = [(node.name, node.target, node.is_active_output) for node in outputs]
    return sorted(tree.nodes.keys()), len(tree.links), aims, list(tree.keys())


@pytest.mark.parametrize("preset", ["black_marble", "lava"])
def test_a_solid_material_exports_its_average_colour(preset):
    material = on_cube(preset, scale=20)
    exported = gltf_color(gltf(), material.name)
    glow(material, node_of(material.node_tree, "ShaderNodeGroup").outputs["Base Color"])
    assert_allclose(exported, render(1.9, 64).mean(axis=(0, 1)), rtol=0.15)


def test_every_kind_of_solid_material_exports_without_the_add_on():
    presets = [*list(core.materials.presets.PRESETS)[:10], "parquet", "rust", "cumulus"]
    for preset in presets:
        on_cube(preset)
    script = f"""import bpy, os
bpy.ops.wm.open_mainfile(filepath={save()!r})
bpy.ops.export_scene.gltf(filepath="a.glb")
os._exit(0)"""
    elsewhere("-c", script)
    materials = {material["name"]: material for material in read_glb()["materials"]}
    assert len(materials) == len(presets)
    assert materials["Lava"]["emissiveFactor"][0] > 0.05
    assert "KHR_materials_transmission" in materials["Water"]["extensions"]


def test_each_exporter_follows_a_change_of_colour():
    material = on_cube("fractal")
    for entry in material.valuenoise.colors:
        entry.color = GREEN
    reopen()
    assert_allclose(gltf_color(gltf(), "Fractal"), GREEN, atol=1e-4)
    bpy.ops.wm.obj_export(filepath="a.obj")
    diffuse = re.search("Kd (.*)", Path("a.mtl").read_text())[1]
    assert_allclose(np.float32(diffuse.split()), GREEN, atol=1e-4)
    bpy.ops.wm.usd_export(filepath=str(Path("a.usda").resolve()))
    diffuse = re.search(r"diffuseColor = \((.*)\)", Path("a.usda").read_text())[1]
    assert_allclose(np.float32(diffuse.split(",")), GREEN, atol=1e-4)
    bpy.ops.export_scene.fbx(filepath="a.fbx")
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.fbx(filepath="a.fbx")
    shader = node_of(bpy.data.materials["Fractal"].node_tree, "ShaderNodeBsdfPrincipled")
    assert_allclose(shader.inputs["Base Color"].default_value[:3], GREEN, atol=1e-4)


def test_fbx_embeds_each_map_of_an_images_material():
    tree = on_cube("stone", form="images", resolution=16).node_tree
    maps = {node.label: pixels(node.image) for node in tree.nodes if node.type == "TEX_IMAGE"}
    bpy.ops.export_scene.fbx(filepath="a.fbx", path_mode="COPY", embed_textures=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.fbx(filepath="a.fbx")
    shader = node_of(bpy.data.materials["Stone"].node_tree, "ShaderNodeBsdfPrincipled")
    for name in ("Base Color", "Roughness", "Normal"):
        node = shader.inputs[name].links[0].from_node
        node = node.inputs["Color"].links[0].from_node if name == "Normal" else node
        assert_allclose(pixels(node.image), maps[name], atol=0.01)


def test_a_click_on_a_renderers_output_does_not_freeze_the_export():
    tree = on_cube("marble", colors=[GREEN] * 5).node_tree
    tree.get_output_node("CYCLES").is_active_output = True
    before = wiring(tree)
    assert_allclose(gltf_color(gltf(), "Marble"), GREEN, atol=1e-4)
    assert wiring(tree) == before


@pytest.mark.parametrize("failed_before", [False, True])
def test_the_users_own_material_with_a_noise_node_exports_and_is_left_as_it_was(failed_before):
    material = bpy.data.materials.new("Mine")
    material.use_nodes = True
    primitive("cube").data.materials.append(material)
    tree, shader = material.node_tree, node_of(material.node_tree, "ShaderNodeBsdfPrincipled")
    picture = tree.nodes.new("ShaderNodeTexImage")
    picture.image = api.add_image(core.Noise(), 8, 8, ramp=["#000000", "#ff0000"])
    tree.links.new(picture.outputs[0], shader.inputs["Base Color"])
    tree.links.new(api.add_noise_node(tree, core.Noise()).outputs[0], shader.inputs["Roughness"])
    before = wiring(tree)
    if failed_before:
        exporters.before_gltf()
    assert "baseColorTexture" in gltf()["materials"][0]["pbrMetallicRoughness"]
    assert wiring(tree) == before


def test_a_format_1_file_exports_with_its_colours():
    bpy.ops.wm.open_mainfile(filepath=str(ROOT / "tests/fixtures/format1/scene.blend"))
    exported = gltf()
    lands = {mesh.name for mesh in bpy.data.meshes if "Color" in mesh.color_attributes}
    assert len(lands) >= 2
    assert colored_by_vertex(exported) == lands
    solids = [m for m in bpy.data.materials if m.valuenoise.format and m.valuenoise.form == "SOLID"]
    assert solids
    for material in solids:
        mean = core.materials.maps.averages(api.settings(material))["base_color"]
        assert_allclose(gltf_color(exported, material.name), mean, atol=1e-4)
