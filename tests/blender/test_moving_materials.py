"""Solid materials that move with the scene's time."""

import bpy
import numpy as np
import pytest
from helpers import add, api, core, frame, glow, node_of, ops, primitive, render, rendered
from numpy.testing import assert_allclose, assert_array_equal

LOOKS = core.materials.looks.LOOKS
MOVING = [name for name, look in LOOKS.items() if look.moves]


def shown(preset, output, **changes):
    """A plane that shines with one output of a preset's group, in both engines."""
    material = api.add_material(preset, fast=True, **changes)
    tree = material.node_tree
    for node in [node for node in tree.nodes if node.type == "OUTPUT_MATERIAL"]:
        tree.nodes.remove(node)
    tree.nodes.new("ShaderNodeOutputMaterial")
    glow(material, node_of(tree, "ShaderNodeGroup").outputs[output])
    primitive("plane").active_material = material
    return material


def at_frame(number, engine="CYCLES", width=2, side=24):
    bpy.context.scene.frame_set(number)
    return render(width, side, engine)


def change(first, second):
    return np.abs(first - second).mean()


@pytest.mark.parametrize("preset", MOVING)
def test_a_pattern_stands_still_until_it_has_a_speed(preset):
    material = shown(preset, "Density" if LOOKS[preset].volume else "Base Color")
    still = at_frame(0)
    assert_array_equal(at_frame(240), still)
    material.valuenoise.speed = 1
    assert_allclose(at_frame(0), still, atol=2e-3)
    assert (np.abs(at_frame(240) - still) > 0.1 * still.max()).mean() > 0.05
    assert not material.node_tree.animation_data


@pytest.mark.parametrize("engine", ["CYCLES", "EEVEE"])
@pytest.mark.versions
def test_the_pace_is_speed_times_seconds_at_any_frame_rate(engine):
    material, settings = shown("water", "Height", speed=1), bpy.context.scene.render
    settings.use_persistent_data = True
    after_two_seconds = at_frame(48, engine)
    assert change(at_frame(24, engine), after_two_seconds) > 0.03
    settings.fps, settings.fps_base, material.valuenoise.speed = 90, 1.5, 4
    assert change(at_frame(30, engine), after_two_seconds) < 1e-3


@pytest.mark.parametrize("first", [1, 100_000])
def test_a_late_frame_moves_as_evenly_and_is_as_sharp_as_an_early_one(first):
    material = shown("water", "Height", speed=1)
    frames = np.array([at_frame(first + step, width=1.93, side=96) for step in range(5)])
    steps = np.abs(np.diff(frames, axis=0)).mean(axis=(1, 2, 3))
    assert 0.003 < steps.min() < steps.max() < 1.05 * steps.min()
    # Coarse coordinates show first in the bump, as grain from close by.
    tree = material.node_tree
    emission = node_of(tree, "ShaderNodeEmission")
    tree.links.new(node_of(tree, "ShaderNodeGroup").outputs["Normal"], emission.inputs["Color"])
    normals = at_frame(first, width=0.024)
    assert np.abs(np.diff(normals, 2, axis=0)).mean() < 0.01 < normals.mean()


@pytest.mark.parametrize("preset", MOVING)
@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.versions
def test_the_button_sets_it_moving_and_it_fits_on_the_stack(preset, fast, capfd):
    ball = primitive("uv_sphere", radius=1.5)
    ops.add_material(preset=preset.upper(), fast=fast, fit=True)
    assert api.settings(ball.active_material).speed == 1
    add(bpy.data.lights.new("Sun", "SUN")).data.energy = 5
    bpy.context.scene.world = bpy.data.worlds.new("Sky") if preset == "water" else None
    frame(2, 12)
    bpy.context.scene.cycles.volume_biased = True  # or Blender 5 first spends a minute on a survey
    pictures = []
    for number in (1, 200):
        bpy.context.scene.frame_set(number)
        bpy.ops.render.render(write_still=True)
        pictures.append(rendered())
    assert change(*pictures) > 1e-4
    assert "stack" not in "".join(capfd.readouterr()).lower()


@pytest.mark.versions
def test_it_moves_before_a_still_camera_with_persistent_data():
    shown("water", "Height", speed=1)
    bpy.context.scene.render.use_persistent_data = True
    first = at_frame(0)
    bpy.context.scene.frame_set(48)
    bpy.ops.render.render(write_still=True)
    assert change(rendered(), first) > 0.03
