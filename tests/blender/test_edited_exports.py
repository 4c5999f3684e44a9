"""Exports of terrains that were transformed, modified or cut."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender import export
from bl_ext.user_default.valuenoise.blender.terrain import painting
from bl_ext.user_default.valuenoise.core.export import Export
from bl_ext.user_default.valuenoise.core.steps import finish
from helpers import add, api, heights, terrain
from numpy.testing import assert_allclose
from PIL import Image


def exported(obj, name="a", as_shown=False, **options):
    report = finish(export.begin(obj, f"{name}.npy", Export(**options), as_shown))
    return np.load(f"{name}.npy"), report


@pytest.mark.parametrize(
    ("change", "expected", "size"),
    [
        ({"scale": (1.2, 1.2, 1.2)}, lambda z: 1.2 * z, 12),
        ({"location": (1, 0, 0)}, lambda z: z, 10),
        ({"location": (-30, 8, 5), "scale": (3, 3, 1)}, lambda z: z + 5, 30),
        ({"rotation_euler": (0, 0, np.pi / 2)}, lambda z: np.rot90(z, -1), 10),
        ({"scale": (-1, 1, 1)}, np.fliplr, 10),
    ],
)
@pytest.mark.parametrize("applied", [True, False])
def test_the_whole_land_is_exported_at_the_size_that_it_now_has(change, expected, size, applied):
    obj = terrain()
    built = heights(obj)
    for name, value in change.items():
        setattr(obj, name, value)
    if applied:
        bpy.ops.object.transform_apply()
    written, report = exported(obj, as_shown=not applied)
    assert_allclose(written, expected(built), atol=1e-5)
    assert report["size"] == pytest.approx(size)
    assert "warnings" not in report


def test_a_stretched_terrain_is_a_rectangle():
    obj = terrain()
    built, obj.scale.x = heights(obj), 2
    bpy.ops.object.transform_apply()
    written, report = exported(obj)
    assert (report["size"], report["spacing"]) == (20, 20 / 32)
    assert_allclose(written, built[::2], atol=1e-5)


def test_masks_and_water_follow_an_applied_scale():
    obj = terrain("ISLAND")
    maps = ("height", "flow", "water")
    before = exported(obj, "a", maps=maps)[1]
    obj.scale = (3, 3, 3)
    bpy.ops.object.transform_apply()
    assert exported(obj, "b", maps=maps)[1]["water"] == pytest.approx(3 * before["water"])
    for name in maps:
        first, second = (np.array(Image.open(f"{stem}_{name}.png"), float) for stem in "ab")
        assert first.std() > 0
        assert np.abs(first - second).mean() < 0.001 * first.max()


def test_a_scaled_parent_and_a_modifier_are_warned_of_or_exported_as_shown():
    obj = terrain()
    built, obj.parent = heights(obj), add(None)
    obj.parent.scale = (2, 2, 2)
    lift = obj.modifiers.new("Lift", "DISPLACE")
    lift.direction, lift.mid_level = "Z", 0
    written, report = exported(obj)
    assert_allclose(written, built)
    assert ["modifiers" in line for line in report["warnings"]] == [True, False]
    assert "scale of" in report["warnings"][1]
    written, report = exported(obj, as_shown=True)
    assert_allclose(written, 2 * (built + 1), atol=1e-5)
    assert report["size"] == 20


@pytest.mark.versions
def test_as_shown_takes_a_mesh_that_is_no_longer_a_grid():
    obj = terrain()
    built = heights(obj)
    bpy.ops.object.mode_set(mode="EDIT")
    bpy.ops.mesh.primitive_cube_add(size=2.5, location=(0, 0, 5))
    bpy.ops.object.mode_set(mode="OBJECT")
    with pytest.raises(ValueError, match="As Shown"):
        exported(obj)
    built[12:21, 12:21] = 6.25
    assert_allclose(exported(obj, as_shown=True, maps=("color",))[0], built, atol=1e-5)


def test_land_that_was_turned_says_what_lies_beside_it():
    obj = terrain()
    obj.rotation_euler.z = np.pi / 4
    bpy.ops.object.transform_apply()
    with pytest.raises(ValueError, match="turned"):
        exported(obj)
    written, report = exported(obj, as_shown=True)
    assert np.isfinite(written).all() and "filled in" in report["warnings"][0]
    assert report["size"] == pytest.approx(10 * 2**0.5)


def test_a_size_that_reads_two_kilometres_is_exported_as_that():
    obj = terrain()
    bpy.context.scene.unit_settings.scale_length = 0.01
    obj.data.valuenoise.size = 200_000
    assert api.export_terrain(obj, "a.png")["size"] == pytest.approx(2000)


@pytest.mark.parametrize("sculpted", [False, True])
def test_paint_reaches_the_colour_map(sculpted):
    obj = terrain()
    obj.data.vertices[0].co.z += sculpted
    exported(obj, "a", maps=("color",))
    painting.begin(obj.data)
    for vertex, item in zip(obj.data.vertices, obj.data.attributes["Paint"].data, strict=True):
        item.color = (vertex.co.x > 0, 0, 0, 1)
    exported(obj, "b", maps=("color",))
    before, after = (np.array(Image.open(f"{stem}_color.png"), int) for stem in "ab")
    change = np.abs(after - before)
    assert not change[:, :14].any()
    assert change[:, 19:].mean() > 5
