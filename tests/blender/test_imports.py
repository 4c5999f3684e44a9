"""Heightmap files in Blender: every format, the stored heights, and recipes that ask for them."""

from pathlib import Path

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender import heights as stored_heights
from heightmap_files import FILES, METRES, geotiff
from helpers import api, census, core, ops, refused, reopen, save, select, vertices
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.versions


def survey(**options):
    geotiff("alps.tif", METRES, cell=(20, 30))
    ops.import_heightmap(filepath="alps.tif", **options)
    return bpy.context.object


@pytest.mark.parametrize("name", FILES)
def test_every_format_is_read_exactly(name):
    write, stored, error = FILES[name]
    write(Path(name))
    assert_allclose(core.Heightmap.read(name).heights[::-1], stored, rtol=0, atol=error)
    assert not bpy.data.images


@pytest.mark.parametrize("name", ["grey16.png", "y.exr", "signed.tif"])
def test_a_file_that_is_cut_short_changes_nothing(name):
    FILES[name][0](Path(name))
    Path(name).write_bytes(Path(name).read_bytes()[:-900])
    before = census()
    with refused("damaged or cut short"):
        ops.import_heightmap(filepath=name)
    assert census() == before


def test_tiles_are_joined_in_the_given_unit_and_what_was_understood_is_saved():
    spiked = METRES.copy()
    spiked[5, 5] = 32767
    for name, west in (("a.tif", 0), ("b.tif", 35)):
        geotiff(name, spiked[:, west : west + 35], cell=(20, 20), west=20 * west, north=5e5)
    files = [{"name": "a.tif"}, {"name": "b.tif"}]
    options = {"units": "FEET", "no_data": "32767", "region_metres": (0, 61, 0, 0)}
    ops.import_heightmap(directory=f"{Path.cwd()}/", files=files, **options)
    expected = np.array([69 * 20, 37 * 20, np.ptp(METRES[:38])]) * 0.3048
    assert_allclose(bpy.context.object.dimensions, expected, rtol=1e-3)
    reopen()
    stored_heights.forget()
    heightmap = api.settings(bpy.data.objects["a"]).heightmap
    assert heightmap.provenance.unit == "feet" and "joined from 2 files" in heightmap.remarks[0]
    select(bpy.data.objects["a"])
    ops.save_recipe(filepath="a.json")
    assert core.load_recipe("a.json", ["a.tif", "b.tif"]).heightmap == heightmap
    with refused("No Data is 'none'"):
        ops.import_heightmap(filepath="a.tif", no_data="none")


def test_a_survey_comes_in_at_its_true_size_with_north_up():
    geotiff("alps.tif", METRES, cell=(20, 20))
    ops.import_heightmap(filepath="alps.tif")
    obj = bpy.context.object
    assert obj.name == "alps"
    assert_allclose(obj.dimensions, (69 * 20, 47 * 20, np.ptp(METRES)), rtol=1e-5)
    assert_allclose(vertices(obj)[:, 2].reshape(48, 70)[::-1], METRES - METRES.min(), atol=0.01)


def test_a_region_is_cropped_and_metres_stay_metres_at_any_unit_scale():
    bpy.context.scene.unit_settings.scale_length = 0.01
    obj = survey(region=(0, 0, 1 / 3, 1), resolution=48)
    assert_allclose(obj.dimensions[:2], (23 * 2000, 47 * 3000), rtol=1e-5)
    assert api.settings(obj).samples == (16, 48)


def test_what_was_filled_is_said(capfd):
    geotiff("a.tif", np.where(np.arange(70) < 7, -1, METRES), no_data="-1")
    ops.import_heightmap(filepath="a.tif")
    assert "10.0% of it has no data" in capfd.readouterr().out
    assert np.isfinite(vertices(bpy.context.object)).all()


def test_the_heights_go_wherever_the_terrain_goes():
    def assert_live(obj):
        stored_heights.forget()
        obj.data.valuenoise.height *= 2
        terrain = api.settings(obj)
        assert terrain.heightmap == expected
        assert_array_equal(vertices(obj)[:, 2], terrain.build().heights.ravel())

    survey()
    expected = core.Heightmap.read("alps.tif")
    Path("alps.tif").unlink()
    bpy.ops.ed.undo_push()
    bpy.ops.object.duplicate()
    assert_live(bpy.context.object)
    bpy.data.batch_remove([*bpy.data.objects, *bpy.data.meshes])
    bpy.ops.ed.undo_push()
    bpy.ops.ed.undo()
    assert_live(bpy.data.objects["alps"])
    reopen()
    assert_live(bpy.data.objects["alps"])
    library = save()
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.wm.append(directory=f"{library}/Object/", filename="alps")
    assert_live(bpy.data.objects["alps"])


def test_a_recipe_holds_no_path_and_takes_the_file_or_the_saved_source():
    obj = survey(region=(0.2, 0.3, 0.9, 1))
    obj.data.valuenoise.height = 77
    expected = vertices(obj)
    ops.save_recipe(filepath="a.json")
    ops.save_heightmap(filepath="source.npz")
    assert "alps" not in Path("a.json").read_text()
    for name in ("alps.tif", "source.npz"):
        ops.import_heightmap(filepath=name, recipe="a.json")
        assert bpy.context.object != obj
        assert_array_equal(vertices(bpy.context.object), expected)
    geotiff("other.tif", METRES + 1)
    with refused("another heightmap"):
        ops.import_heightmap(filepath="other.tif", recipe="a.json")


def test_a_scene_with_a_survey_exports_with_its_custom_properties():
    select(survey())
    bpy.ops.export_scene.gltf(filepath="a.glb", export_extras=True)
    bpy.ops.export_scene.fbx(filepath="a.fbx", use_custom_props=True)
    assert Path("a.glb").stat().st_size > 1000 < Path("a.fbx").stat().st_size
