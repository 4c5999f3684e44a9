"""The two promises: programs keep working, and stored data keeps opening."""

import argparse
import inspect
import re

import bpy
import numpy as np
import pytest
from helpers import (
    ROOT,
    api,
    census,
    core,
    evaluated,
    heights,
    node_of,
    ops,
    pixels,
    primitive,
    select,
    vertices,
)
from manual import blocks
from numpy.testing import assert_allclose

from valuenoise_addon.cli.parser import make_parser

pytestmark = pytest.mark.versions

FIXTURES = ROOT / "tests" / "fixtures"
FORMAT_1, FORMAT_2 = FIXTURES / "format1", FIXTURES / "format2"


def signature(name, function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty, default=p.empty) for p in parameters]
    return f"{name}{inspect.Signature(bare)}"


def python_surface():
    for prefix, module in (("core", core), ("api", api)):
        for name in module.__all__:
            item, path = getattr(module, name), f"{prefix}.{name}"
            yield signature(path, item) if callable(item) and "Error" not in name else path
            if inspect.isclass(item) and "Error" not in name:
                methods = inspect.getmembers(item, callable)
                yield from (signature(f"{path}.{n}", m) for n, m in methods if n[0] != "_")


def properties(path, struct, wanted=lambda name: True):
    for item in struct.properties:
        name = f"{path}.{item.identifier}"
        if not item.is_runtime or not wanted(item.identifier):
            continue
        if (
            item.type in ("POINTER", "COLLECTION")
            and "session_uid" not in item.fixed_type.properties
        ):
            yield from properties(name, item.fixed_type)
        else:
            choices = item.enum_items.keys() if item.type == "ENUM" else []
            yield " ".join([name, item.type.lower(), *choices])


def blender_surface():
    for name in dir(ops):
        yield f"ops.{name}"
        yield from properties(f"ops.{name}", getattr(ops, name).get_rna_type())
    for owner in ("Mesh", "Image", "Material", "Node"):
        yield from properties(owner, getattr(bpy.types, owner).bl_rna, lambda n: "valuenoise" in n)
    for kind, module in (("terrain", core.terrain), ("material", core.materials)):
        yield from (f"preset {kind} {name}" for name in module.presets.PRESETS)


def command_surface():
    (commands,) = (a for a in make_parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        yield from (f"valuenoise {name} {flag}" for flag in parser._option_string_actions)


def surface():
    return sorted([*python_surface(), *blender_surface(), *command_surface()])


def test_the_public_surface_is_the_pinned_one():
    assert surface() == (FIXTURES / "surface.txt").read_text().splitlines()


def test_all_that_format_1_offered_is_still_there_or_has_grown_at_its_end():
    offered, now = (FORMAT_1 / "surface.txt").read_text().splitlines(), surface()

    def grew_from(line, old):
        if old.endswith(")"):  # new parameters follow the old, and keyword-only ones come last
            before, after = (text.partition(", *, ") for text in (old[:-1], line[:-1]))
            return all(
                re.fullmatch(re.escape(was) + r"(, .*)?", grown)
                for was, grown in zip(before[::2], after[::2], strict=True)
                if was
            )
        return " enum " in old and line.startswith(old + " ")

    assert len(offered) > 400
    assert [old for old in offered if not any(n == old or grew_from(n, old) for n in now)] == []


@pytest.mark.parametrize("code", [code for code in blocks("python") if "import bpy" in code])
def test_the_manuals_example_runs(code):
    exec(code, {})


def assert_same_land(found, expected):
    """Erosion amplifies rounding, so another NumPy or processor may move some gullies."""
    assert np.corrcoef(found.ravel(), expected.ravel())[0, 1] > 0.999
    assert np.abs(found - expected).mean() < 0.003 * np.ptp(expected)


def maps(material):
    """The maps that format 1 had."""
    nodes = (node for node in material.node_tree.nodes if node.label != "Ambient Occlusion")
    return [pixels(node.image) for node in nodes if node.type == "TEX_IMAGE"]


def test_format_1_recipes_build_what_they_built():
    primitive("cube")
    for kind in ("material", "image", "terrain"):
        ops.load_recipe(filepath=str(FORMAT_1 / f"{kind}.json"))
    expected = np.load(FORMAT_1 / "built.npz")
    assert_same_land(heights(bpy.data.objects["terrain"]), expected["terrain"])
    assert_allclose(pixels(bpy.data.images["image"]), expected["image"], atol=1.1 / 255)
    assert_allclose(maps(bpy.data.materials["material"]), expected["material"], atol=1.1 / 255)


@pytest.fixture
def old_file(empty_file):
    bpy.ops.wm.open_mainfile(filepath=str(FORMAT_1 / "scene.blend"))


def test_a_format_1_file_has_its_settings_and_rebuilds_the_same(old_file):
    eroded, plain = bpy.data.objects["terrain"], bpy.data.objects["Dunes"]
    image, material = bpy.data.images["image"], bpy.data.materials["material"]
    before = heights(eroded), heights(plain), pixels(image), maps(material), census()
    for data in (eroded, image, material):
        assert api.settings(data) == core.load_recipe(FORMAT_1 / f"{data.name}.json")
    for data in (eroded, plain, image):
        api.update(data)
    material.valuenoise.seed += 1
    material.valuenoise.seed -= 1
    assert_same_land(heights(eroded), before[0])
    assert_allclose(heights(plain), before[1], atol=1e-4)
    assert_allclose(pixels(image), before[2], atol=1.1 / 255)
    assert_allclose(maps(material), before[3], atol=1.1 / 255)
    assert census() == before[4]


def test_a_format_1_files_nodes_keys_and_sketches_still_work(old_file):
    rock, line = bpy.data.objects["Rock"], bpy.data.objects["Line"]
    shape = vertices(evaluated(rock))
    rock.active_material.valuenoise.seed = 9
    group = node_of(rock.active_material.node_tree, "ShaderNodeGroup")
    assert group.inputs["Seed"].default_value == 9
    select(rock, line)
    ops.clear_animation()
    ops.clear_sketch()
    assert (rock.animation_data, line.data.splines[0].type) == (None, "BEZIER")
    rock.modifiers.clear()
    ops.displace(seed=4)
    assert_allclose(vertices(rock), shape, atol=1e-4)


def test_a_format_2_file_has_its_settings_guides_and_source_and_rebuilds_the_same():
    bpy.ops.wm.open_mainfile(filepath=str(FORMAT_2 / "scene.blend"))
    lands, names = [bpy.data.objects[name] for name in ("terrain", "survey")], census()
    for data in (lands[0], bpy.data.materials["material"]):
        assert api.settings(data) == core.load_recipe(FORMAT_2 / f"{data.name}.json")
    for land in lands:
        before = heights(land)
        api.update(land)
        assert_same_land(heights(land), before)
        assert not land.data.valuenoise.notice
    assert census() == names


def test_a_format_2_files_scenery_is_still_the_terrains():
    """To keep the file small, its swatches and clouds were shrunk, and each plant is a triangle."""
    bpy.ops.wm.open_mainfile(filepath=str(FORMAT_2 / "scene.blend"))
    land, scene = bpy.data.objects["terrain"], bpy.context.scene
    place = scene.camera.location.copy()
    land.data.valuenoise.noise.seed = 4
    assert scene.camera.location != place and not land.data.valuenoise.notice
    found = bpy.context.evaluated_depsgraph_get().object_instances
    assert sum(each.is_instance for each in found) > 100
    select(land)
    ops.remove_scenery()
    assert (scene.world.name, scene.camera) == ("Mine", None)
    assert "Forest" not in bpy.data.objects
