"""Single trees, and how the levels of detail and the seasons render."""

import json
from pathlib import Path

import bpy
import numpy as np
import OpenEXR
import pytest
from bl_ext.user_default.valuenoise.blender.plants.objects import Nursery
from bl_ext.user_default.valuenoise.core.plants.grower import height_of
from bl_ext.user_default.valuenoise.core.plants.levels import LEVELS
from helpers import add, frame, ops, terrain

CELL = 48
"""Pixels to a plant."""


def side_by_side(plants, height, sun=(1, 0, -0.9), samples=12):
    """The share of its cell that each plant covers, and its mean colour, seen from the side."""
    scene, step = bpy.context.scene, height * 1.3
    for index, plant in enumerate(plants):
        if not plant.users_collection:
            scene.collection.objects.link(plant)
        plant.location = ((index - (len(plants) - 1) / 2) * step, index * step * -3, 0)
    light = add(bpy.data.lights.new("Sun", "SUN"))
    light.data.energy, light.rotation_euler = 4, sun
    frame(step * len(plants), CELL * len(plants))
    scene.camera.location, scene.camera.rotation_euler = (0, -700, height / 2), (np.pi / 2, 0, 0)
    scene.render.resolution_y, scene.cycles.samples, scene.cycles.filter_width = CELL, samples, 1
    scene.render.film_transparent = True
    bpy.ops.render.render(write_still=True)
    (layer,) = OpenEXR.File("render.exr").channels().values()
    cells = layer.pixels.astype(float).reshape(CELL, len(plants), CELL, 4).mean(axis=(0, 2))
    return cells[:, 3], cells[:, :3] / cells[:, 3:]


@pytest.mark.versions
def test_a_tree_is_one_ordinary_object_at_the_cursor_with_leaves_in_a_render():
    bpy.context.scene.cursor.location = (3, 4, 5)
    ops.add_tree(species="OAK", form="OLD", seed=2)
    (tree,) = bpy.context.scene.objects
    bpy.context.view_layer.update()
    assert tree == bpy.context.object and tuple(tree.location) == (3, 4, 5)
    assert 18 < tree.dimensions.z < 23
    shown = tree.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    assert len(tree.data.polygons) < len(shown.polygons) < 60_000
    (cover,), ((red, green, blue),) = side_by_side([tree], 20, samples=2)
    assert cover > 0.15 and green > red > blue


def test_trees_of_a_species_share_their_materials_and_their_sprays():
    ops.add_tree(species="PINE")
    before = len(bpy.data.materials), len(bpy.data.node_groups), len(bpy.data.objects)
    ops.add_tree(species="PINE", seed=1)
    after = len(bpy.data.materials), len(bpy.data.node_groups), len(bpy.data.objects) - 1
    assert after == before


def test_a_tree_takes_the_scale_of_a_model_terrain_or_of_the_scenes_units():
    bpy.context.scene.unit_settings.scale_length = 0.01
    ops.add_tree()
    assert bpy.context.object.scale.z == pytest.approx(100)
    size = terrain().data.valuenoise.size
    for _ in range(2):  # the second time, a tree is active
        ops.add_tree()
        assert bpy.context.object.scale.z == pytest.approx(size / 4000)


@pytest.mark.versions
def test_gltf_gets_a_light_tree_with_green_leaves():
    ops.add_tree(species="BIRCH")
    bpy.ops.export_scene.gltf(filepath="tree.gltf", export_format="GLTF_SEPARATE")
    file = json.loads(Path("tree.gltf").read_text())
    colors = {m["name"]: m["pbrMetallicRoughness"]["baseColorFactor"] for m in file["materials"]}
    assert np.argmax(colors["Birch Leaves"][:3]) == 1 and min(colors["Birch Bark"]) > 0.4
    assert file["buffers"][0]["byteLength"] < 500_000


@pytest.mark.parametrize("species", ["spruce", "birch", "oak"])
def test_no_level_is_a_step_in_density_or_brightness_from_the_one_before(species):
    nursery = Nursery()
    plants = [nursery.stock(species, "mature", level) for level in LEVELS]
    cover, colors = side_by_side(plants, height_of(species, "mature"))
    for measure in (cover, colors[:, 1]):
        assert measure[1:] / measure[:-1] == pytest.approx(1, abs=0.2)


def test_leaves_glow_against_the_sun():
    tree = Nursery().stock("birch", "mature", "middle")
    _, (glowing,) = side_by_side([tree], 16, sun=(-1.3, 0, 0))
    bpy.data.objects.remove(next(obj for obj in bpy.data.objects if obj.type == "LIGHT"))
    (node,) = (n for n in tree.data.materials[1].node_tree.nodes if "Translucency" in n.inputs)
    node.inputs["Translucency"].default_value = 0
    _, (opaque,) = side_by_side([tree], 16, sun=(-1.3, 0, 0))
    assert glowing[1] > 2 * opaque[1] > 0


def test_beech_turns_in_autumn_and_is_bare_in_winter_while_spruce_takes_snow():
    seasons = [Nursery(season) for season in ("summer", "autumn", "winter")]
    plants = [
        each.stock(name, "mature", "near") for name in ("beech", "spruce") for each in seasons
    ]
    for plant in plants:
        plant["altitude"] = 1.0
    cover, colors = side_by_side(plants, 22, samples=4)
    redness = colors[:, 0] / colors[:, 1]
    assert redness[1] > 1.3 and max(redness[[0, 3, 4]]) < 1
    assert 0 < cover[2] < cover[0] / 2 and cover[5] == pytest.approx(cover[3], rel=0.05)
    assert colors[5, 2] > 2 * colors[3, 2]
