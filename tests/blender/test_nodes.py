"""The node against NumPy, and the modifier against Displace."""

import itertools

import bpy
import numpy as np
import pytest
from helpers import (
    add,
    api,
    column,
    core,
    evaluated,
    glow,
    node_of,
    ops,
    primitive,
    refused,
    render,
    reopen,
    select,
    vertices,
)
from numpy.testing import assert_allclose

pytestmark = pytest.mark.versions

Noise = core.Noise
PATTERNS = list(core.noise.patterns.PATTERNS)
POINTS = np.random.default_rng(0).uniform(-2, 2, (400, 3)).astype("f")
POINTS[:3] = [(0, 0, 0), (-0.0, 1, -1), (0.25, -0.0, 0.5)]


def error(noise, found, expected):
    """Wood jumps from 1 to 0, so there the two ends count as one."""
    gap = np.abs(found - expected)
    return (np.minimum(gap, 1 - gap) if noise.pattern == "wood" else gap).max()


def on_points(noise):
    """A cloud whose modifier stores the noise. Gives the node, and a way to read the values."""
    mesh, tree = bpy.data.meshes.new("Points"), bpy.data.node_groups.new("Tree", "GeometryNodeTree")
    mesh.from_pydata(POINTS.tolist(), [], [])
    for side in ("INPUT", "OUTPUT"):
        tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
    kinds = ("NodeGroupInput", "GeometryNodeStoreNamedAttribute", "NodeGroupOutput")
    source, store, sink = map(tree.nodes.new, kinds)
    node, obj = api.add_noise_node(tree, noise), add(mesh)
    store.inputs["Name"].default_value = "noise"
    tree.links.new(source.outputs[0], store.inputs[0])
    tree.links.new(node.outputs["Value"], store.inputs["Value"])
    tree.links.new(store.outputs[0], sink.inputs[0])
    obj.modifiers.new("Nodes", "NODES").node_group = tree
    return node, lambda: column(evaluated(obj).data.attributes["noise"].data, "value")


@pytest.mark.parametrize("fast", [False, True])
@pytest.mark.parametrize("period", [0, (1.5, 0, 2)])
@pytest.mark.parametrize(("pattern", "fade"), list(itertools.product(PATTERNS, core.FADES)))
def test_geometry_nodes_agree_with_numpy(pattern, fade, period, fast):
    noise = Noise(pattern, 7, 2.5, 4, 1.8, 0.6, fade, 2.5, offset=(0.1, -2, 3), period=period)
    noise = noise.replace(stretch=(1, 0.6, 1.3), fast=fast)
    assert error(noise, on_points(noise)[1](), noise.sample(POINTS)) < 1e-4


@pytest.mark.parametrize(
    "noise",
    [
        *(Noise(seed=seed) for seed in (0, 20261221, 2**31 - 2, 2**31 - 1)),
        Noise(layers=16),
        Noise("white", frequency=4),
        Noise("marble", stripes=0, period=1),
        Noise("value", layers=[(0.3, 0), (0.1, 1)]),
        Noise(layers=[(0.25, 120), (0.11, 60), (2, 5)], period=1),
    ],
)
@pytest.mark.parametrize("fast", [False, True])
def test_geometry_nodes_agree_at_the_extremes(noise, fast):
    noise = noise.replace(fast=fast)
    assert_allclose(on_points(noise)[1](), noise.sample(POINTS), atol=1e-4)


def on_plane(noises, bump=False):
    """A plane that shines with the mean of each three noises, whose inputs are all linked."""
    material = api.add_material("fractal")
    tree, total = material.node_tree, None
    primitive("plane").data.materials.append(material)
    for noise in noises:
        node, mean = api.add_noise_node(tree, noise), tree.nodes.new("ShaderNodeMath")
        for name in ("Frequency", "Lacunarity", "Gain", "Seed"):
            # Cycles can't fold this away, as it would a Value node.
            info, value = map(tree.nodes.new, ("ShaderNodeObjectInfo", "ShaderNodeMath"))
            value.inputs[1].default_value = node.inputs[name].default_value
            tree.links.new(info.outputs["Object Index"], value.inputs[0])
            tree.links.new(value.outputs[0], node.inputs[name])
        mean.operation = "MULTIPLY_ADD"
        mean.inputs[1].default_value, mean.inputs[2].default_value = 1 / len(noises), 0
        tree.links.new(node.outputs[0], mean.inputs[0])
        if total:
            tree.links.new(total, mean.inputs[2])
        total = mean.outputs[0]
    shader = node_of(tree, "ShaderNodeBsdfPrincipled")
    tree.nodes.remove(node_of(tree, "ShaderNodeGroup"))
    shader.inputs["Emission Strength"].default_value = 1
    tree.links.new(total, shader.inputs["Emission Color"])
    if bump:
        node = tree.nodes.new("ShaderNodeBump")
        tree.links.new(total, node.inputs["Height"])
        tree.links.new(node.outputs[0], shader.inputs["Normal"])
    return material


def check_render(noises, engine, tolerance, bump=False):
    """Renderers jitter their samples, so a first render finds out where they fell."""
    material = on_plane(noises, bump)
    found = render(1.9, 16, engine)[..., 0]
    shifted = material.node_tree.nodes.new("ShaderNodeVectorMath")
    shifted.inputs[1].default_value = (1, 1, 0)
    place = node_of(material.node_tree, "ShaderNodeTexCoord").outputs["Object"]
    material.node_tree.links.new(place, shifted.inputs[0])
    glow(material, shifted.outputs[0])
    line = ((np.arange(16) + 0.5) / 16 - 0.5) * 1.9
    points = np.dstack(np.meshgrid(line, line))
    if engine == "CYCLES":
        points = render(1.9, 16)[..., :2] - 1
    expected = np.mean([noise.sample(points) for noise in noises], axis=0)
    assert error(noises[0], found, expected) < tolerance


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("fast", [False, True])
def test_cycles_agrees_with_numpy(pattern, fast):
    check_render([Noise(pattern, 2**31 - 1, 2.3, 4, offset=(0.3, 0, 1), fast=fast)], "CYCLES", 1e-4)


@pytest.mark.parametrize(
    "noises",
    [
        [Noise(layers=16, period=(1, 2))],
        [Noise("turbulence", layers=[(0.7**n, 0.6**n) for n in range(1, 17)], period=1)],
        [Noise(pattern, seed, layers=8, period=1) for seed, pattern in enumerate(PATTERNS[2:6])],
    ],
    ids=["16 layers", "16 listed layers", "several noises"],
)
@pytest.mark.parametrize("fast", [False, True])
def test_cycles_does_not_run_out_of_stack_behind_a_bump(noises, fast):
    check_render([noise.replace(fast=fast) for noise in noises], "CYCLES", 1e-4, bump=True)


def test_eevee_agrees_with_numpy():
    noises = [Noise("turbulence", 2**31 - 1, 2.5, 2, period=1), Noise("marble", 3, layers=1)]
    fast = [Noise("fractal", 2**31 - 1, 9, 2, fast=True), Noise("value", 77, period=1, fast=True)]
    check_render([*noises, *fast], "EEVEE", 1e-3)


@pytest.mark.skipif(bpy.app.version < (5, 0), reason="files have a working space from Blender 5.0")
@pytest.mark.parametrize("switched", ["before", "after"])
def test_the_table_is_untouched_by_the_working_space(switched):
    noise = Noise(seed=3, layers=2, fast=True)
    if switched == "after":
        on_points(noise)
    bpy.ops.wm.set_working_color_space(working_space="ACEScg")
    assert_allclose(on_points(noise)[1](), noise.sample(POINTS), atol=1e-4)
    check_render([noise], "CYCLES", 1e-4)


def test_a_file_holds_the_table_once_and_it_survives_reopening():
    for seed in (1, 2):
        on_points(Noise(seed=seed, fast=True))
    api.add_material(fast=True)
    reopen()
    assert len(bpy.data.images) == 1
    noise = Noise(seed=5, fast=True)
    assert_allclose(on_points(noise)[1](), noise.sample(POINTS), atol=1e-4)


def test_a_node_switches_lattice_and_follows_a_new_period():
    node, read = on_points(Noise(seed=3))
    node.valuenoise_fast = True
    node.inputs["Period"].default_value = (1, 0, 2)
    assert_allclose(read(), Noise(seed=3, period=(1, 0, 2), fast=True).sample(POINTS), atol=1e-4)


def test_equal_structures_share_a_group():
    first, second, third = (on_points(n)[0] for n in (Noise(), Noise(seed=4), Noise(layers=2)))
    assert first.node_tree == second.node_tree != third.node_tree


def test_a_new_structure_keeps_links_keys_and_values():
    node, read = on_points(Noise(seed=3, gain=0.25))
    tree = node.id_data
    value = tree.nodes.new("ShaderNodeValue").outputs[0]
    value.default_value = 1.5
    tree.links.new(value, node.inputs["Frequency"])
    for time, lacunarity in ((1, 2), (9, 3)):
        node.inputs["Lacunarity"].default_value = lacunarity
        node.inputs["Lacunarity"].keyframe_insert("default_value", frame=time)
    node.valuenoise_pattern, node.valuenoise_fade, node.valuenoise_layers = "MARBLE", "COSINE", 3
    bpy.context.scene.frame_set(1)
    assert_allclose(read(), Noise("marble", 3, 1.5, 3, 2, 0.25, "cosine").sample(POINTS), atol=1e-4)


def test_a_nodes_custom_layers_start_from_its_current_ones():
    noise = Noise(frequency=3, layers=3, lacunarity=2.3, gain=0.7)
    node, read = on_points(noise)
    node.valuenoise_custom_layers = True
    assert_allclose(read(), noise.sample(POINTS), atol=1e-4)
    node.valuenoise_layers = 4
    assert_allclose(read(), noise.replace(layers=4).sample(POINTS), atol=1e-4)


@pytest.mark.parametrize(("group", "fast"), [("", False), ('a "group"', True)])
@pytest.mark.parametrize("shape", ["uv_sphere", "monkey", "cube"])
def test_displace_and_the_modifier_give_one_shape(shape, group, fast):
    live, fixed = primitive(shape), primitive(shape)
    before = vertices(fixed)
    for obj, operator in ((live, ops.add_modifier), (fixed, ops.displace)):
        obj.vertex_groups.new(name='a "group"').add(range(0, len(before), 2), 0.5, "REPLACE")
        select(obj)
        operator(pattern="TURBULENCE", seed=2**30, strength=0.3, vertex_group=group, fast=fast)
    moves = np.linalg.norm(vertices(fixed) - before, axis=1)
    assert 0.03 < moves.max() <= 0.3
    assert not (group and moves[1::2].any())
    assert_allclose(vertices(evaluated(live)), vertices(fixed), atol=1e-4)


def test_displace_moves_linked_duplicates_once_and_shape_keys_too(capfd):
    alone, shared = primitive("ico_sphere"), primitive("ico_sphere")
    shared.shape_key_add()
    shared.shape_key_add().value = 1
    select(alone, shared, add(shared.data), add(None, "Empty"))
    ops.displace()
    assert "Skipped Empty" in capfd.readouterr().out
    assert_allclose(vertices(evaluated(shared)), vertices(alone), atol=1e-6)


def test_a_group_whose_sockets_the_user_changed_is_left_to_them():
    primitive("cube")
    ops.add_material()
    tree = bpy.context.object.active_material.node_tree
    look, node = node_of(tree, "ShaderNodeGroup").node_tree, api.add_noise_node(tree, core.Noise())
    theirs = node.node_tree
    theirs.interface.items_tree["Gain"].name = "Rough"
    look.interface.items_tree["Offset"].name = "Slide"
    node.valuenoise_layers = 3
    assert node.node_tree == theirs
    assert "Gain" in api.add_noise_node(tree, core.Noise()).inputs
    assert "Offset" in node_of(api.add_material().node_tree, "ShaderNodeGroup").inputs
    with refused("with an offset"):
        ops.animate_noise()
