"""Surveys in tiles, their units and spikes, large files, and the recipes that name them."""

import tracemalloc

import numpy as np
import pytest
import tifffile
from heightmap_files import METRES, SIGNED, asc, digits, geotiff, xyz
from PIL import Image

from valuenoise_addon.cli import main
from valuenoise_addon.core import (
    Heightmap,
    Terrain,
    ValueNoiseError,
    export_terrain,
    load_recipe,
    save_recipe,
)
from valuenoise_addon.core.export.engines import ENGINES

NORTH, FOOT = 376240, 0.3048


def with_world(path, heights, west, north):
    np.save(path, heights) if path.suffix == ".npy" else tifffile.imwrite(path, heights)
    path.with_suffix(".wld").write_text(f"5\n0\n0\n-5\n{west + 2.5}\n{north - 2.5}\n")


WRITERS = {
    ".tif": lambda path, h, west, north: geotiff(path, h, west=west, north=north),
    ".asc": lambda path, h, west, north: path.write_text(asc(h, 5, north - 5 * len(h), west)),
    ".xyz": lambda path, h, west, north: path.write_text(xyz(h, 5, north - 5 * len(h), west)),
    ".tiff": with_world,
    ".npy": with_world,
}


def quarters(folder, suffixes, shared=0):
    paths = []
    for (row, column), suffix in zip(np.ndindex(2, 2), suffixes, strict=True):
        part = METRES[24 * row : 24 * row + 24 + shared, 35 * column : 35 * column + 35 + shared]
        paths.append(folder / f"{len(paths) * 7 % 5}{suffix}")
        WRITERS[suffix](paths[-1], part, 1000 + 175 * column, NORTH - 120 * row)
    return paths


@pytest.mark.parametrize("shared", [0, 1, 6])
@pytest.mark.parametrize("suffixes", [*([end] * 4 for end in WRITERS), list(WRITERS)[:4]])
def test_tiles_become_one_land_with_no_seam(tmp_path, suffixes, shared):
    paths = quarters(tmp_path, suffixes, shared)
    assert Heightmap.read(paths) == Heightmap.read(paths[::-1]) == Heightmap(METRES[::-1], 5)
    assert Heightmap.read(sorted(tmp_path.iterdir())).remarks == ("It was joined from 4 files.",)
    means = METRES[::-1][:45, :70].reshape(9, 5, 14, 5).mean((1, 3))
    reduced = Heightmap.read(paths, max_samples=14)
    np.testing.assert_allclose(reduced.heights, means, rtol=1e-6)
    assert reduced.spacing == (25, 25)


def test_the_command_line_takes_tiles_and_their_unit(folder, capsys):
    names = " ".join(path.name for path in quarters(folder, [".asc"] * 4))
    assert main(f"terrain --heightmap {names} --units feet --save-recipe a.json".split()) == 0
    assert "joined from 4 files" in capsys.readouterr().err
    terrain = load_recipe("a.json", names.split())
    assert (terrain.size, terrain.height) == pytest.approx((345 * FOOT, np.ptp(METRES) * FOOT))


def test_a_missing_tile_is_filled_and_said(tmp_path):
    survey = Heightmap.read(quarters(tmp_path, [".tif"] * 4)[1:])
    assert "25.0% of it has no data, and was filled smoothly." in survey.remarks
    assert np.isfinite(survey.ground).all()


@pytest.mark.parametrize("names", [("N46E009", "N46E010"), ("S17E179", "S17W180")])
def test_srtm_tiles_share_their_edge(tmp_path, names):
    for name, part in zip(names, (SIGNED[:31, :31], SIGNED[:31, 30:61]), strict=True):
        part.astype(">i2").tofile(tmp_path / f"{name}.hgt")
    assert np.array_equal(Heightmap.read(list(tmp_path.iterdir())).heights[::-1], SIGNED[:31, :61])


def test_web_tiles_are_placed_by_their_paths(tmp_path):
    y, x = np.mgrid[:512, :256]
    metres = 300 + 200 * np.sin(x / 40) + y
    paths = [tmp_path / "12" / "2148" / f"{1189 + row}.png" for row in (0, 1)]
    paths[0].parent.mkdir(parents=True)
    for path, half in zip(paths, np.split(metres, 2), strict=True):
        Image.fromarray(digits((half + 32768) * 256)).save(path)
    survey = Heightmap.read(paths)
    np.testing.assert_allclose(survey.heights[::-1], metres, atol=0.003)
    assert survey.spacing == pytest.approx([40075017 / 2**20 / 2] * 2, rel=0.003)  # at 60° north


@pytest.mark.parametrize("engine", ENGINES)
def test_our_own_tiles_are_joined_again(tmp_path, engine):
    y, x = np.mgrid[:129, :129]
    terrain = Terrain.from_heightmap(Heightmap(0.2 * x + 0.7 * y, 2), resolution=65)
    export_terrain(terrain, tmp_path / "a", engine=engine, tiles_x=2, tiles_y=2)
    back = Heightmap.read(list(tmp_path.glob(f"*{ENGINES[engine].suffixes[0]}")))
    y, x = np.indices(back.heights.shape)
    assert back.size == pytest.approx(256, rel=0.02)
    error = 1 if ENGINES[engine].doubles_edge else 0.2  # its last row holds the tile's far edge
    np.testing.assert_allclose(back.heights, (0.1 * x + 0.35 * y) * back.spacing[0], atol=error)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"west": 90000}, "far apart"),
        ({"west": 0}, "the same ground"),
        ({"west": 352}, "don't line up"),
        ({"cell": (10, 10)}, "cell sizes differ"),
        ({"keys": [(1024, 1), (3072, 32633)]}, "different coordinate systems"),
        ({"west": 300}, r"differs by \d+ m from a\.tif"),
    ],
)
def test_tiles_that_do_not_belong_together_are_refused(tmp_path, changes, words):
    usual = {"north": NORTH, "keys": [(1024, 1), (3072, 32632)]}
    geotiff(tmp_path / "a.tif", METRES, west=0, **usual)
    geotiff(tmp_path / "b.tif", METRES, **usual | {"west": 350} | changes)
    with pytest.raises(ValueNoiseError, match=words):
        Heightmap.read([tmp_path / "a.tif", tmp_path / "b.tif"])


def test_a_list_must_name_files_that_say_where_they_lie(tmp_path):
    for name in "ab":
        np.save(tmp_path / name, METRES)
    with pytest.raises(ValueNoiseError, match=r"a\.npy doesn't say where it lies"):
        Heightmap.read(list(tmp_path.iterdir()))
    for wrong in ([], [3], None):
        with pytest.raises(ValueNoiseError, match="must name a file"):
            Heightmap.read(wrong)


def test_units_count_only_where_the_file_states_none(tmp_path):
    (tmp_path / "a.asc").write_text(asc())
    assert Heightmap.read(tmp_path / "a.asc", units="feet") == Heightmap(
        METRES[::-1] * np.float32(FOOT), 5 * FOOT
    )
    geotiff(tmp_path / "a.tif", METRES, north=NORTH, keys=[(3072, 26910)])
    survey = Heightmap.read(tmp_path / "a.tif", units="feet")
    assert (*survey.spacing, survey.relief) == pytest.approx((5, 5, np.ptp(METRES) * FOOT))
    geotiff(tmp_path / "a.tif", METRES, north=NORTH, keys=[(3072, 26910), (4096, 5703)])
    survey = Heightmap.read(tmp_path / "a.tif", units="feet")
    assert survey.relief == pytest.approx(np.ptp(METRES)) and "was not used" in survey.remarks[0]
    with pytest.raises(ValueNoiseError, match="units is 'yards'"):
        Heightmap.read(tmp_path / "a.tif", units="yards")


def test_flat_land_in_degrees_is_not_taken_for_a_table_top(tmp_path):
    (tmp_path / "a.asc").write_text(asc(METRES / 1e5, cell=0.000277777778, south=60))
    assert Heightmap.read(tmp_path / "a.asc").spacing == pytest.approx((15.5, 30.95), rel=1e-3)


@pytest.mark.parametrize("max_samples", [None, 35])
def test_a_spike_is_named_and_can_be_taken_for_no_data(tmp_path, max_samples):
    spiked = SIGNED.copy()
    spiked[20, 30] = 32767
    geotiff(tmp_path / "a.tif", spiked, north=NORTH)
    assert (
        "It holds 32767," in Heightmap.read(tmp_path / "a.tif", max_samples=max_samples).remarks[-1]
    )
    mended = Heightmap.read(tmp_path / "a.tif", max_samples=max_samples, no_data=32767)
    assert mended.limits[1] <= SIGNED.max() and "32767" not in str(mended.remarks)


def test_a_crop_can_be_given_in_metres(tmp_path):
    geotiff(path := tmp_path / "a.tif", METRES, cell=(5, 10), north=NORTH)
    expected, box = Heightmap(METRES[::-1][10:, 4:41], (5, 10)), (20, 100, 200, 9000)
    assert Heightmap.read(path, region_metres=box) == expected
    assert Heightmap.read(path).crop(region_metres=box) == expected
    with pytest.raises(ValueNoiseError, match="only 345 by 470 m"):
        Heightmap.read(path, region_metres=(400, 0, 500, 100))
    with pytest.raises(ValueNoiseError, match="doesn't tell its size"):
        Heightmap(METRES).crop(region_metres=box)


@pytest.mark.parametrize(
    "retyped",
    [
        lambda text: "X;Y;Z\r\n" + text.replace(" ", ";").replace(".", ",").replace("\n", "\r\n"),
        lambda text: text.replace("\n", " bare ground\n"),
        lambda text: "Survey of 2024\n\n" + text.replace(" ", ", "),
        lambda text: "".join(sorted(text.splitlines(True), key=lambda line: line[::-1])),
        lambda text: (
            "z north east\n" + "\n".join(" ".join(t.split()[::-1]) for t in text.split("\n"))
        ),
    ],
)
def test_points_read_the_same_however_they_were_saved(tmp_path, retyped):
    (tmp_path / "a.xyz").write_text(retyped(xyz()), "utf-16")
    assert Heightmap.read(tmp_path / "a.xyz") == Heightmap(METRES[::-1], 5)


def test_missing_points_are_gaps_and_a_point_cloud_is_refused(tmp_path):
    path = tmp_path / "a.xyz"
    path.write_text("".join(xyz().splitlines(True)[30:]))
    assert np.isnan(Heightmap.read(path).heights).sum() == 30
    path.write_text(xyz() + "12 7\n")
    with pytest.raises(ValueNoiseError, match="line 3361 has 2 fields"):
        Heightmap.read(path)
    path.write_text("n/a 7 9\n" + xyz())
    with pytest.raises(ValueNoiseError, match="line 1 has 'n/a'"):
        Heightmap.read(path)
    np.savetxt(path, np.random.default_rng(0).uniform(0, 100, (900, 3)), "%.2f")
    with pytest.raises(ValueNoiseError, match="point cloud"):
        Heightmap.read(path)


def test_japans_tiles_have_gaps_and_are_not_guessed_at_where_they_fit_a_seabed(tmp_path):
    colors = digits((METRES / 9 + 700) * 100)
    Image.fromarray(colors).save(tmp_path / "a.png")
    with pytest.raises(ValueNoiseError, match="terrain_rgb or gsi"):
        Heightmap.read(tmp_path / "a.png")
    colors[:3] = 128, 0, 0
    Image.fromarray(colors).save(tmp_path / "a.png")
    heights = Heightmap.read(tmp_path / "a.png").heights[::-1]
    assert np.isnan(heights[:3]).all() and np.allclose(heights[3:], METRES[3:] / 9 + 700, atol=0.01)


def test_a_crop_of_a_huge_file_takes_little_memory(tmp_path):
    side, tile = 40000, np.resize(METRES, (256, 256))
    tiles = (tile if index == 0 else None for index in range(157**2))
    geotiff(tmp_path / "a.tif", tiles, shape=(side, side), dtype="f4", tile=tile.shape)
    with (tmp_path / "a.r32").open("wb") as stream:
        tile[0].tofile(stream)
        stream.truncate(4 * side**2)
    tracemalloc.start()
    for path in tmp_path.iterdir():
        corner = Heightmap.read(path, region=(0, 0.995, 0.005, 1))
        assert np.array_equal(corner.heights[-1], tile[0, :201])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**26


def recipe_of(folder, heightmap):
    terrain = Terrain.from_heightmap(heightmap, resolution=33)
    save_recipe(terrain, folder / "a.json")
    return terrain, folder / "a.json"


def test_a_recipe_remembers_how_its_tiles_were_read(tmp_path):
    paths = quarters(tmp_path, [".asc"] * 4)
    options = {"units": "feet", "no_data": METRES[9, 40], "max_samples": 30}
    survey = Heightmap.read(paths, region=(0.2, 0, 1, 0.9), **options).crop((0.1, 0.2, 1, 1))
    terrain, recipe = recipe_of(tmp_path, survey)
    assert load_recipe(recipe, paths) == load_recipe(recipe, Heightmap.read(paths)) == terrain
    assert str(tmp_path) not in recipe.read_text()
    with pytest.raises(ValueNoiseError, match="all its tiles"):
        load_recipe(recipe, paths[:2])


def _in_feet(path):
    geotiff(path, METRES, keys=[(1024, 1), (3072, 6597), (4096, 6360)])
    return Heightmap(METRES[::-1], 5)


def _tiled_doubles(path):
    geotiff(path, METRES.astype(float), tile=(256, 256))
    return Heightmap(0 * METRES, 5)


def _beside_a_world_file(path):
    with_world(path, METRES, 0, NORTH)
    return Heightmap(METRES[::-1])


def _in_an_unknown_projection(path):
    geotiff(path, METRES, keys=[(1024, 1), (3072, 8857), (3076, 9002)])
    return Heightmap(METRES[::-1] * np.float32(FOOT), 5 * FOOT)


@pytest.mark.parametrize(
    "misread", [_in_feet, _tiled_doubles, _beside_a_world_file, _in_an_unknown_projection]
)
def test_a_recipe_of_a_misread_survey_gives_the_land_that_it_gave(tmp_path, misread):
    """Each function gives the heightmap that format 2 made of its file."""
    terrain, recipe = recipe_of(tmp_path, misread(tmp_path / "a.tif").crop((0.1, 0.2, 0.8, 1)))
    assert "reading" not in recipe.read_text()
    assert load_recipe(recipe, tmp_path / "a.tif") == terrain
