"""Materials that fit their objects, and that are laid in pieces or weathered."""

import bpy
import numpy as np
import pytest
from helpers import add, api, core, glow, node_of, ops, primitive, render, reopen, select
from numpy.testing import assert_allclose

ENGINES = ["CYCLES", "EEVEE"]


def group_of(material):
    return node_of(material.node_tree, "ShaderNodeGroup")


def shining(preset="wood", **changes):
    material = api.add_material(preset, fast=True, **changes)
    glow(material, group_of(material).outputs["Base Color"])
    tree = material.node_tree
    emission = node_of(tree, "ShaderNodeEmission").outputs[0]
    tree.links.new(emission, tree.get_output_node("EEVEE").inputs[0])
    return material


def board(material, sides, x=0):
    obj = primitive("cube", size=1, location=(x, 0, 0))
    obj.scale, obj.active_material = sides, material
    return obj


def streakiness(picture):
    """Above 1 where streaks run along x, and below it where they run along y."""
    return np.abs(np.diff(picture, axis=0)).mean() / np.abs(np.diff(picture, axis=1)).mean()


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("joined", [False, True])
@pytest.mark.versions
def test_grain_follows_the_longest_side_of_each_object_or_piece(engine, joined):
    material = shining(grain="longest", true_size=True)
    boards = board(material, (1, 0.8, 0.1), -0.6), board(material, (0.8, 3, 0.1), 0.5)
    if joined:
        select(*boards)
        bpy.ops.object.join()
        ops.fit_material()
    picture = render(2, 96, engine)[34:62]
    assert streakiness(picture[:, 4:38]) > 2
    assert streakiness(picture[:, 58:86]) < 0.5


@pytest.mark.parametrize(("grain", "low", "high"), [("x", 2, 99), ("y", 0, 0.5), ("z", 0.6, 1.6)])
def test_grain_follows_an_axis_and_shows_its_ends(grain, low, high):
    board(shining(grain=grain), (1, 1, 1))
    assert low < streakiness(render(0.9, 64)) < high


@pytest.mark.parametrize("joined", [False, True])
@pytest.mark.versions
def test_variation_makes_each_object_or_piece_another_cut(joined):
    material = shining("fractal", colors=["#808080"] * 2)
    boards = [board(material, (1, 1, 1), x) for x in (-0.55, 0.55)]
    if joined:
        select(*boards)
        bpy.ops.object.join()
    assert np.ptp(render(2, 4)[1, :, 1]) < 1e-4
    material.valuenoise.variation = 2
    left, right = render(2, 4)[1, ::3, 1]
    assert 0.001 < abs(left - right) < 0.11


@pytest.mark.versions
def test_a_pattern_keeps_its_true_size_under_a_scaled_parent():
    plane = primitive("plane")
    plane.active_material = shining("marble", true_size=True)
    before = render(1.8, 24)
    plane.parent = add(None)
    plane.parent.scale = (3, 2, 1)
    assert_allclose(render(1.8, 24), before, atol=5e-3)
    plane.active_material.valuenoise.true_size = False
    assert np.abs(render(1.8, 24) - before).mean() > 0.02


@pytest.mark.versions
def test_the_button_pins_a_pattern_to_a_mesh_that_deforms():
    plane = primitive("plane", size=4)
    plane.shape_key_add()
    slid = plane.shape_key_add()
    slid.value = 0
    for point in slid.data:
        point.co.x += 0.5
    ops.add_material(preset="WALNUT", fit=True, fast=True)
    material = plane.active_material
    wanted = {"grain": "longest", "variation": 1, "true_size": True, "pinned": True, "fast": True}
    assert api.settings(material) == core.Material.preset("walnut", **wanted)
    glow(material, group_of(material).outputs["Base Color"])
    before = render(2, 32)
    slid.value = 1
    assert np.abs(render(2, 32)[:, 8:] - before[:, :-8]).mean() < 1e-3 < before.std()


@pytest.mark.versions
def test_snow_lies_only_on_what_faces_up():
    material = shining("fractal", colors=["#000000"] * 2, snow=0.7)
    primitive("uv_sphere", rotation=(1, 2, 0)).active_material = material
    across = render(2, 64)[32, :, 0]
    assert across[24:40].min() > 0.8
    assert across[[0, -1]].max() < 0.1


@pytest.mark.parametrize("form", ["solid", "images"])
def test_tiles_have_their_size_on_a_wall_at_any_scale(form):
    wall = primitive("cube", calc_uvs=False, rotation=(np.pi / 2, 0, 0))
    ops.add_material(preset="FRACTAL", form=form.upper(), resolution=256)
    material = wall.active_material
    settings = material.valuenoise
    settings.layout, settings.piece_length, settings.piece_width = "TILES", 0.5, 0.25
    settings.joint, settings.scale, settings.joint_color = 0.05, 3, (1, 1, 1)
    for entry in settings.colors:
        entry.color = (0, 0, 0)
    shader = node_of(material.node_tree, "ShaderNodeBsdfPrincipled")
    glow(material, shader.inputs["Base Color"].links[0].from_socket)
    joints = render(2, 80)[..., 0] > 0.5
    assert np.flatnonzero(joints[5]).tolist() == [0, 19, 20, 39, 40, 59, 60, 79]
    assert joints[:, 10].sum() == 16


@pytest.mark.versions
def test_turning_features_on_and_off_keeps_links_values_and_keys():
    material = api.add_material("oak", fast=True)
    material.use_fake_user = True
    tree, group = material.node_tree, group_of(material)
    tree.links.new(tree.nodes.new("ShaderNodeValue").outputs[0], group.inputs["Knots"])
    group.inputs["Ring Width"].default_value = 0.01
    group.inputs["Finish"].keyframe_insert("default_value")
    links = {(link.from_socket.name, link.to_socket.name) for link in tree.links}
    assert group.inputs["Joint"].hide
    material.valuenoise.layout, material.valuenoise.moss = "PLANKS", 0.5
    reopen()
    material = bpy.data.materials["Oak"]
    tree, group = material.node_tree, group_of(material)
    assert not group.inputs["Joint"].hide
    assert group.inputs["Piece Length"].default_value == pytest.approx(1.2)
    material.valuenoise.layout = "NONE"
    assert {(link.from_socket.name, link.to_socket.name) for link in tree.links} == links
    assert api.settings(material).ring_width == 0.01
    assert group.inputs["Moss"].default_value == 0.5


@pytest.mark.parametrize("preset", ["oak", "marble", "white_marble", "magma"])
@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.versions
def test_everything_at_once_fits_on_the_stack(preset, fast, capfd):
    fit = {"grain": "longest", "variation": 1, "true_size": True, "pinned": True}
    weather = dict.fromkeys(("wear", "dirt", "moss", "snow"), 0.3)
    material = api.add_material(preset, fast=fast, layout="herringbone", **fit, **weather)
    primitive("plane").active_material = material
    add(bpy.data.lights.new("Sun", "SUN"))
    assert render(1, 4).mean() > 0.002
    assert "stack" not in "".join(capfd.readouterr()).lower()
