"""Exports, put together by models of the importers and compared with the land in metres."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
from importers import IMPORTERS, Imported, Terrain3D, Toolbox, Unreal
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from valuenoise_addon.core import Heightmap, Terrain, ValueNoiseError, export_terrain
from valuenoise_addon.core.export import Export
from valuenoise_addon.core.export.plan import make_plan
from valuenoise_addon.core.terrain import window

ALPS = Terrain.preset(seed=3, resolution=129, size=2400, height=500)


def hills(east, north):
    """Smooth land with no symmetry, in metres from its south-west corner."""
    return 60 * np.sin(east / 310) + 40 * np.cos(north / 170 + east / 900) + 0.05 * north


def survey(width, depth):
    east, north = np.arange(0, width + 1, 10.0), np.arange(0, depth + 1, 10.0)
    heights = hills(east, north[:, None])
    return Terrain.from_heightmap(Heightmap(heights, 10)), heights.min()


def imported(terrain, engine, suffix="", **options):
    report = export_terrain(terrain, "a" + suffix, engine=engine, **options)
    first = min(path for path in Path().glob("a*") if path.suffix != ".json")
    return IMPORTERS[engine].load(first, report["import"]), report


def warnings(terrain, path="a", **options):
    return " ".join(make_plan(terrain, Path(path), Export(**options)).warnings())


@pytest.mark.parametrize(
    ("engine", "suffix", "side", "tiles"),
    [
        ("unreal", ".png", 79, 4),
        ("unreal", ".r16", 32, 2),
        ("unity", ".raw", 33, 4),
        pytest.param("unity_toolbox", ".raw", 32, 12, marks=pytest.mark.slow),
        ("unity_toolbox", ".raw", 128, 1),
        ("godot", ".exr", 256, 2),
        ("godot", ".r16", 256, 2),
    ],
)
def test_tiles_import_as_the_land(folder, engine, suffix, side, tiles):
    found, report = imported(ALPS, engine, suffix, resolution=side, tiles_x=tiles, tiles_y=tiles)
    assert "warnings" not in report
    count = len(found.east)
    for line in (found.east, found.north):
        assert_allclose(line - line[0], np.linspace(0, 2400, count), atol=1e-3)
    # The Toolbox itself doubles each tile's edge, which takes the place of the line before it.
    own = np.arange(count) % side != side - 1 if engine == "unity_toolbox" else slice(None)
    expected = ALPS.replace(resolution=count).build().heights
    assert_allclose(found.heights[own][:, own], expected[own][:, own], atol=0.025)


@pytest.mark.parametrize("engine", IMPORTERS)
@pytest.mark.parametrize(
    ("extent", "tiles"),
    [
        ((3000, 1300), (1, 1)),
        ((1100, 3000), (1, 1)),
        ((3000, 1300), (2, 1)),
        ((1200, 3000), (2, 3)),
    ],
)
def test_a_rectangle_imports_whole_and_at_its_true_size(folder, engine, extent, tiles):
    terrain, lowest = survey(*extent)
    terrain = terrain.replace(resolution=256)
    found, report = imported(terrain, engine, tiles_x=tiles[0], tiles_y=tiles[1])
    east, north = found.east - found.east[0], found.north - found.north[0]
    beyond = 0 if engine != "godot" else 3000
    for line, length in zip((east, north), extent, strict=True):
        assert length - 0.01 <= line[-1] <= length + beyond + 0.01
    columns, rows = report.get("land", [0, 0, len(east), len(north)])[2:]
    assert east[columns - 1] > extent[0] - report["spacing"]
    assert north[rows - 1] > extent[1] - report["spacing"]
    error = abs(found.heights - (hills(east, north[:, None]) - lowest))[:rows, :columns]
    doubled = 2 / 256 * (engine == "unity_toolbox")
    assert (error > 0.3).mean() <= doubled


@pytest.mark.parametrize("engine", IMPORTERS)
def test_a_region_imports_as_that_part_of_the_land(folder, engine):
    terrain, lowest = survey(3000, 2000)
    region = (0.2, 0.5, 0.7, 0.8)
    found, report = imported(terrain.replace(resolution=256), engine, region=region)
    shifted = Imported(found.east - found.east[0], found.north - found.north[0], found.heights)
    east, north = np.random.default_rng(1).uniform(0, (1480, 590), (200, 2)).T
    assert_allclose(shifted.at(east, north), hills(600 + east, 1000 + north) - lowest, atol=0.1)
    assert report["region"] == list(region)


@pytest.mark.parametrize("engine", IMPORTERS)
def test_the_unit_scale_turns_units_into_metres(folder, engine):
    in_metres, _ = imported(ALPS, engine)
    in_centimetres, report = imported(
        ALPS.replace(size=240_000, height=50_000), engine, unit_scale=0.01
    )
    assert report["size"] == 2400
    assert_allclose(in_centimetres.east, in_metres.east)
    assert_allclose(in_centimetres.heights, in_metres.heights, atol=0.02)


def test_unreal_takes_every_size_that_fits_and_no_other():
    def taken(side):
        try:
            return bool(make_plan(ALPS, Path("a"), Export("unreal", side)))
        except ValueNoiseError:
            return False

    sides = [side for side in range(1, 4200) if taken(side)]
    assert sides == [side for side in range(1, 4200) if Unreal.takes(side, side)]
    assert {255, 1021, 2041} < set(sides)


@pytest.mark.parametrize("tiles", [(1, 1), (1, 3), (3, 2), (2, 15), (7, 21)])
@pytest.mark.parametrize("depth", [10, 1700])
def test_unreal_finds_a_size_for_any_oblong_world(tiles, depth):
    plan = make_plan(
        survey(3000, depth)[0].replace(resolution=100), Path("a"), Export("unreal", 0, *tiles)
    )
    assert Unreal.takes(*np.multiply(plan.contents.layout.samples, tiles))


def test_unreal_gets_a_grey_file_for_each_layer(folder):
    export_terrain(ALPS, "a", engine="unreal", resolution=32, tiles_x=2, tiles_y=2, maps=["splat"])
    names = ("ground", "rock", "scree", "snow")
    layers = np.dstack([Unreal.image(f"a_splat_{name}_x0_y0.png", 8) for name in names])
    assert layers.shape == (64, 64, 4)
    assert (layers.sum(axis=-1) == 255).all()
    assert_array_equal(layers[32:, :32], Image.open("a_splat_x0_y1.png"))


def test_unreal_is_warned_of_a_json_file_that_it_would_read(run, capsys):
    line = "terrain --preset fractal --engine unreal --resolution 8 -o alps.r16"
    assert "'alps.json'" in run(f"{line} --save-recipe alps.json", warns=True)
    with pytest.raises(AssertionError):
        Unreal.image("alps.r16", 16)
    assert "'alps.json'" in run(line, warns=True)
    run(line.replace(".r16", ".png"))


def test_unreal_gets_no_oblong_file_without_a_header(folder):
    with pytest.raises(ValueNoiseError, match=r"square; use \.png"):
        export_terrain(survey(300, 100)[0], "a.r16", engine="unreal")


def test_names_that_an_importer_would_misread_get_a_warning(folder):
    tiles = {"tiles_x": 2, "tiles_y": 2}
    assert "'y1' in 'valley1'" in warnings(ALPS, "valley1", engine="unreal", **tiles)
    assert not warnings(ALPS, engine="unreal", **tiles)
    for name in ("a_x0_y0.png", "a_x2_y0.png", "old.raw"):
        Path(name).touch()
    assert "add 'a_x2_y0.png' to" in warnings(ALPS, engine="unreal", **tiles)
    assert "'old.raw'" in warnings(ALPS, engine="unity_toolbox", **tiles)


def test_the_toolbox_gets_padded_names_and_splat_maps_that_it_takes(folder):
    options = {"resolution": 32, "tiles_x": 3, "tiles_y": 12, "maps": ["splat"]}
    export_terrain(ALPS, "name", engine="unity_toolbox", **options)
    assert Path("name_02_10.raw").stat().st_size == 32 * 32 * 2
    assert Toolbox.takes_splat("name_splat_02_10.png")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"size": 11}, "will measure 12 by 12 m"),
        ({"size": 2e5}, "100000"),
        ({"height": 9000}, "10000"),
    ],
)
def test_the_toolbox_is_warned_of_its_clamps(changes, words):
    assert words in warnings(ALPS.replace(**changes), engine="unity_toolbox", tiles_x=4, tiles_y=4)


@pytest.mark.parametrize(("size", "better"), [(10, 511), (60_000, 25550)])
def test_godot_is_warned_of_its_spacing_and_told_a_size_that_works(size, better):
    said = warnings(Terrain(size=size), engine="godot")
    assert "0.25 to 100" in said
    assert f"a Size of {better} m" in said
    assert not warnings(Terrain(size=better), engine="godot")


def test_godot_gets_whole_regions_or_a_warning(folder):
    terrain = Terrain(size=1024)
    assert export_terrain(terrain, "a", engine="godot")["resolution"] == 512
    found, report = imported(terrain, "godot", resolution=513)
    assert found.heights.shape == (768, 768)
    assert "a resolution of 512 fits" in report["warnings"][0]
    with pytest.raises(ValueNoiseError, match="512 or 768"):
        export_terrain(terrain, "a", engine="godot", resolution=513, tiles_x=2)


@pytest.mark.parametrize("size", [1300, 2777, 4351, 9000, 14567.8])
def test_godots_positions_put_every_region_in_its_place(monkeypatch, size):
    plan = make_plan(Terrain(size=size), Path("a"), Export("godot", 256, 17, 2))
    numbers = plan.contents.layout.engine.numbers(plan.contents.measures(plan.terrain, 0, 1))
    order = {path: number for number, tile in enumerate(plan.tiles) for path in plan.paths(tile)}
    monkeypatch.setattr(Terrain3D, "file", lambda path, _: np.full((256, 256), order[path]))
    found = Terrain3D.load("a_x0_y0.exr", numbers)
    assert not plan.warnings()
    assert_array_equal(found.heights[::-256, ::256].T.ravel(), np.arange(34))


def test_godot_is_warned_of_a_world_that_its_importer_cannot_reach():
    assert "8192" in warnings(Terrain(size=40_000), engine="godot", tiles_x=8, tiles_y=8)


def test_godots_colour_map_leaves_the_roughness_alone(folder):
    export_terrain(ALPS, "a", engine="godot", maps=["color"])
    export_terrain(ALPS, "b", resolution=256, maps=["color"])
    colors = np.array(Image.open("a_color.png"))
    assert_allclose(colors[..., 3] / 255, 0.5, atol=0.002)
    assert_array_equal(colors[..., :3], Image.open("b_color.png"))


@pytest.mark.parametrize("tiles", [(2, 1), (17, 2), (30, 3)])
def test_terrain3d_1_1_gets_positions_in_samples_that_survive_its_rounding(tiles):
    nudged = 0
    for size in np.linspace(2000, 7000, 12):
        plan = make_plan(Terrain(size=size), Path("a"), Export("godot", 256, *tiles))
        engine, measures = plan.contents.layout.engine, plan.contents.measures(plan.terrain, 0, 1)
        numbers = engine.numbers(measures)
        across, down = Terrain3D.starts_in_1_1(numbers)
        assert [len(across), len(down)] == list(tiles)
        assert {*np.diff(across), *np.diff(down)} == {256}
        west, _ = engine.from_origin(measures, *measures.corner)
        spacing = numbers.get("Vertex Spacing in 1.1", numbers["Vertex Spacing"])
        assert across[0] * spacing == pytest.approx(west, abs=0.02)
        nudged += "Vertex Spacing in 1.1" in numbers
    assert bool(nudged) == (tiles[0] > 2)


def test_terrain3d_gets_the_splat_map_as_a_control_map(folder):
    export_terrain(ALPS, "a", engine="godot", maps=["splat"])
    found, splat = (
        Terrain3D.layers("a_splat_control.exr"),
        np.array(Image.open("a_splat.png")) / 255,
    )
    two_at_most = (splat > 0).sum(axis=-1) <= 2
    assert_allclose(found[two_at_most], splat[two_at_most], atol=0.003)
    assert (found.max(axis=(0, 1)) == 1).all()
    assert (
        np.take_along_axis(splat, found.argmax(-1)[..., None], -1)[..., 0] == splat.max(-1)
    ).all()


def test_unity_gets_a_splat_map_of_its_own_size_from_edge_to_edge(folder, monkeypatch):
    monkeypatch.setattr(window, "BAND", 900)
    export_terrain(ALPS, "a", engine="unity", resolution=65, tiles_x=2, maps=["splat"])
    assert Toolbox.takes_splat("a_splat_alphamap_1_0.png")
    found, expected = (np.array(Image.open(f"a_splat{n}_1_0.png")) for n in ("_alphamap", ""))
    for axis in (0, 1):
        at = np.linspace(0, 64, 64)
        expected = np.apply_along_axis(partial(np.interp, at, np.arange(65)), axis, expected)
    assert expected.std(axis=(0, 1)).min() > 10
    assert_allclose(found, expected, atol=2)
    assert (found.sum(axis=-1) == 255).all()
