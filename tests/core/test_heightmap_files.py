"""Heightmap files: every format, true measures, our own exports, and files that can't be used."""

import importlib.util
import json
import struct
import tracemalloc

import numpy as np
import pytest
import tifffile
from heightmap_files import BYTES, FILES, METRES, SIGNED, WORDS, asc, digits, geotiff
from PIL import Image

from valuenoise_addon.core import Heightmap, Terrain, ValueNoiseError, export_terrain
from valuenoise_addon.core.export.engines import ENGINES
from valuenoise_addon.core.surveys.recorded import OptionalHeightmap
from valuenoise_addon.core.surveys.supplying import supplied


def written(folder, name):
    FILES[name][0](folder / name)
    return folder / name


@pytest.mark.parametrize("name", FILES)
def test_a_file_gives_its_own_numbers_with_north_up(tmp_path, name):
    _, stored, error = FILES[name]
    heights = Heightmap.read(written(tmp_path, name)).heights
    assert heights.dtype == np.float32
    np.testing.assert_allclose(heights[::-1], stored, rtol=0, atol=error)


@pytest.mark.parametrize("name", FILES)
def test_a_crop_and_a_reduced_read_of_any_format_are_those_of_the_whole(tmp_path, name):
    path = written(tmp_path, name)
    whole, region = Heightmap.read(path), (0.5, 0.1, 0.95, 0.8)
    part = whole.crop(region).heights
    assert np.array_equal(Heightmap.read(path, region=region).heights, part)
    rows, columns = (side // 3 for side in part.shape)
    means = part[: 3 * rows, : 3 * columns].reshape(rows, 3, columns, 3).mean((1, 3), float)
    reduced = Heightmap.read(path, region=region, max_samples=12)
    np.testing.assert_allclose(reduced.heights, means, rtol=1e-6)


def test_encoded_colours_are_metres_and_grey_is_not(tmp_path):
    encoded = Heightmap.read(written(tmp_path, "terrarium.png"))
    assert encoded.relief == pytest.approx(np.ptp(METRES), abs=0.01)
    assert encoded.remarks == ("Its colours were read as Terrarium.",)
    assert Heightmap.read(written(tmp_path, "grey16.png")).relief is None


@pytest.mark.parametrize(
    "colors", [[BYTES, 255 - BYTES, BYTES // 2], [BYTES // 4 + 90, BYTES // 3 + 20, BYTES // 9]]
)
def test_a_colour_picture_is_not_guessed_at(tmp_path, colors):
    Image.fromarray(np.dstack(colors)).save(tmp_path / "photo.png")
    with pytest.raises(ValueNoiseError, match=r"in colour.*encoding"):
        Heightmap.read(tmp_path / "photo.png")
    grey = Heightmap.read(tmp_path / "photo.png", encoding="grey").heights[::-1]
    assert np.abs(grey - np.mean(colors, axis=0)).max() <= 0.5


def test_an_encoding_can_be_named_where_it_is_in_doubt(tmp_path):
    Image.fromarray(digits((METRES - 6000 + 10000) * 10)).save(tmp_path / "seabed.png")
    heights = Heightmap.read(tmp_path / "seabed.png", encoding="terrain_rgb").heights
    np.testing.assert_allclose(heights[::-1], METRES - 6000, atol=0.06)


SECOND = 1 / 3600


@pytest.mark.parametrize(
    ("options", "spacing", "rise"),
    [
        ({"cell": (5, 8), "keys": [(1024, 1)]}, (5, 8), 1),
        # A degree at 60° is 55,800 m along the parallel and 111,412 m along the meridian.
        ({"cell": (SECOND,) * 2, "north": 60, "keys": [(1024, 2)]}, (15.5, 30.948), 1),
        ({"cell": (10, 10), "north": 8399738, "keys": [(1024, 1), (3072, 3857)]}, (5, 5), 1),
        ({"cell": (10, 10), "keys": [(1024, 1), (3076, 9002)]}, (3.048, 3.048), 0.3048),
        ({"cell": (10, 10), "keys": [(3076, 9002), (4099, 9001)]}, (3.048, 3.048), 1),
        ({"byteorder": ">", "bigtiff": True}, (5, 5), 1),
    ],
)
def test_a_geotiff_has_its_true_size(tmp_path, options, spacing, rise):
    geotiff(tmp_path / "a.tif", METRES, **options)
    survey = Heightmap.read(tmp_path / "a.tif")
    assert survey.spacing == pytest.approx(spacing, rel=1e-3)
    np.testing.assert_allclose(survey.heights[::-1], METRES * rise, rtol=1e-6)


def test_a_geotiff_that_starts_in_the_south_is_turned_over(tmp_path):
    geotiff(tmp_path / "a.tif", METRES, cell=(5, -5))
    assert np.array_equal(Heightmap.read(tmp_path / "a.tif").heights, METRES)


def test_degrees_are_not_square(tmp_path):
    np.zeros((1201, 1201), ">i2").tofile(tmp_path / "S61W070.hgt")
    dx, dy = Heightmap.read(tmp_path / "S61W070.hgt").spacing
    assert (dx / dy, dy) == pytest.approx((np.cos(np.radians(60.5)), 92.85), rel=3e-3)
    (tmp_path / "a.asc").write_text(asc(cell=SECOND, south=60))
    assert Heightmap.read(tmp_path / "a.asc").spacing == pytest.approx((15.5, 30.948), rel=1e-3)
    (tmp_path / "a.asc").write_text(asc(METRES / 1000, cell=0.05, south=0))
    assert Heightmap.read(tmp_path / "a.asc").spacing == (0.05, 0.05)
    (tmp_path / "a.prj").write_text('GEOGCS["WGS 84",UNIT["Degree",0.01745]]')
    assert Heightmap.read(tmp_path / "a.asc").spacing[0] == pytest.approx(5565, rel=1e-3)


def test_every_mark_for_missing_data_is_found_and_said(tmp_path):
    gap = np.zeros(METRES.shape, bool)
    gap[:12, :35] = True
    geotiff(tmp_path / "declared.tif", np.where(gap, 0, METRES), no_data="0")
    geotiff(tmp_path / "huge.tif", np.where(gap, -3.4e38, METRES), no_data="-3.4e+38")
    geotiff(tmp_path / "undeclared.tif", np.where(gap, -32768, SIGNED).astype("i2"))
    Image.fromarray(np.dstack([BYTES, ~gap * np.uint8(255)])).save(tmp_path / "clear.png")
    Image.fromarray(digits(~gap * (METRES + 10000) * 10)).save(tmp_path / "black.png")
    (tmp_path / "a.asc").write_text(asc(np.where(gap, -9999, METRES)))
    for path in tmp_path.iterdir():
        survey = Heightmap.read(path)
        assert np.array_equal(np.isnan(survey.heights[::-1]), gap), path.name
        assert "12.5% of it has no data, and was filled smoothly." in survey.remarks


@pytest.mark.parametrize(
    "retyped",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").replace(" ", "\t").upper().encode(),
        lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
        lambda text: text.replace(".", ",").encode(),
        lambda text: text.replace("cellsize 5.5", "dx 5.5\ndy 5.5").encode(),
        lambda text: text.replace("NODATA_value -9999\n", "").replace("corner", "center").encode(),
    ],
)
def test_a_text_grid_reads_the_same_however_it_was_saved(tmp_path, retyped):
    (tmp_path / "a.asc").write_bytes(retyped(asc(cell=5.5)))
    assert Heightmap.read(tmp_path / "a.asc") == Heightmap(METRES[::-1], 5.5)


def test_a_long_text_grid_is_cut_between_its_numbers(tmp_path):
    wide = np.tile(METRES, (10, 8))
    (tmp_path / "a.asc").write_text(asc(wide))
    assert Heightmap.read(tmp_path / "a.asc") == Heightmap(wide[::-1], 5)


def test_a_crop_counts_from_the_south_west_and_a_recipe_finds_it_again(tmp_path):
    path, kind = written(tmp_path, "grid.asc"), OptionalHeightmap()
    part = Heightmap.read(path, region=(1 / 3, 0, 1, 10 / 47))
    assert part == Heightmap(METRES[::-1][:11, 23:], 5)
    named = kind.check("heightmap", json.loads(json.dumps(kind.plain(part))))
    assert supplied(named, path) == part
    with pytest.raises(ValueNoiseError, match="another heightmap"):
        supplied(named, written(tmp_path, "grey16.png"))
    for region in ((0.5, 0, 0.4, 1), (0, 0, 2, 1), (0, 0, 1e-4, 1), (0, 0, np.nan, 1), (0, 1)):
        with pytest.raises(ValueNoiseError, match="region"):
            part.crop(region)


@pytest.mark.parametrize(
    ("engine", "suffix"), [(name, end) for name, e in ENGINES.items() for end in e.suffixes]
)
def test_whatever_we_export_we_read_back(tmp_path, engine, suffix):
    terrain = Terrain(size=640, height=90, resolution=129).replace(layers=3)
    report = export_terrain(terrain, tmp_path / f"alps{suffix}", engine=engine)
    (path,) = tmp_path.glob(f"*{suffix}")
    back = Heightmap.read(path)
    land = Terrain.replace(terrain, resolution=round(640 / report["spacing"]) + 1).build().heights
    rows, columns = back.heights.shape
    first = 0 if report["first_row"] == "south" else len(land) - rows
    expected = land[first : first + rows, :columns]
    np.testing.assert_allclose(back.heights[:-1, :-1], expected[:-1, :-1], atol=0.002)
    assert back.spacing == pytest.approx((report["spacing"],) * 2)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_rectangle_comes_back_in_its_true_shape(tmp_path, engine):
    y, x = np.mgrid[:151, :401]
    terrain = Terrain.from_heightmap(Heightmap(0.2 * x + 0.7 * y, 2), resolution=257)
    export_terrain(terrain, tmp_path / "strip", engine=engine)
    (path,) = tmp_path.glob(f"*{ENGINES[engine].suffixes[0]}")
    back = Heightmap.read(path)
    assert (back.size, back.aspect) == pytest.approx((800, 150 / 400), rel=0.015)
    y, x = np.indices(back.heights.shape)
    plane = 0.1 * x * back.spacing[0] + 0.35 * y * back.spacing[1]
    np.testing.assert_allclose(back.heights[:-1, :-1], plane[:-1, :-1], atol=0.3)


def test_a_tile_is_read_by_the_notes_of_its_world(tmp_path):
    terrain = Terrain(size=640, height=90, resolution=65)
    export_terrain(terrain, tmp_path / "a.raw", engine="unity", resolution=33, tiles_x=2, tiles_y=2)
    tile = Heightmap.read(tmp_path / "a_1_0.raw")
    np.testing.assert_allclose(tile.heights, terrain.build().heights[:33, 32:], atol=0.002)
    assert tile.size == 320


def test_notes_of_the_first_release_are_read_and_stale_ones_are_not(tmp_path):
    notes = {"format": 1, "engine": "unity", "resolution": 48, "tiles": [1, 1], "size": 94}
    notes |= {"spacing": 2, "low": -5, "high": 60.535, "water": None, "first_row": "south"}
    path = written(tmp_path, "square.r16")
    (tmp_path / "square.import.json").write_text(json.dumps(notes))
    np.testing.assert_allclose(Heightmap.read(path).heights, WORDS[:, :48] / 1000 - 5, atol=1e-4)
    (tmp_path / "square.import.json").write_text(json.dumps(notes | {"resolution": 65}))
    assert "was not used" in Heightmap.read(path).remarks[0]
    (tmp_path / "square.import.json").write_text("[]")
    with pytest.raises(ValueNoiseError, match=r"square\.import\.json beside it is damaged"):
        Heightmap.read(path)


@pytest.mark.parametrize("name", [name for name in FILES if name != "points.xyz"])
def test_a_file_that_is_cut_short_is_refused_by_name(tmp_path, name):
    path = written(tmp_path, name)
    whole = path.read_bytes()
    for length in (0, 3, 21, len(whole) * 2 // 3 - 1):
        path.write_bytes(whole[:length])
        with pytest.raises(ValueNoiseError, match=f"{name}.* can't be used: (it|line)"):
            Heightmap.read(path)


def test_an_oversized_file_is_refused_before_memory_is_taken(tmp_path):
    png = written(tmp_path, "grey16.png")
    png.write_bytes(png.read_bytes().replace(struct.pack(">II", 70, 48), b"\0\1\0\0" * 2, 1))
    npy = written(tmp_path, "array.npy")
    npy.write_bytes(npy.read_bytes().replace(b"(48, 70), }      ", b"(48000, 70000), }"))
    (tmp_path / "a.asc").write_text(asc().replace("nrows 48", "nrows 1e9"))
    tifffile.imwrite(tmp_path / "a.tif", np.zeros((2, 16385), "u1"))
    with (tmp_path / "a.r16").open("wb") as stream:
        stream.truncate(2 * 16385**2)
    tracemalloc.start()
    for path in tmp_path.iterdir():
        with pytest.raises(ValueNoiseError, match="the limit is 16384 a side"):
            Heightmap.read(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**22


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.r16", WORDS.tobytes(), "shape is unknown"),
        ("a.hgt", bytes(2 * 9), "latitude"),
        ("a.png", b"<html>", "no PNG"),
        ("a.dem", b"1", "must end in"),
        ("a.npz", b"PK", "damaged"),
        ("a.asc", asc().replace("cellsize", "celsize").encode(), "line 5.*did you mean cellsize"),
        ("a.asc", asc(cell=0).encode(), "above 0"),
        ("a.asc", (asc() + "1 2").encode(), "3362 heights"),
        ("a.asc", (asc() + "n/a").encode(), "line 55 has 'n/a'"),
        ("a.asc", asc(0 * METRES - 9999).encode(), "no data at all"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_names_its_cause(tmp_path, name, content, words):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(ValueNoiseError, match=words):
        Heightmap.read(tmp_path / name)


def test_a_headerless_rectangle_is_read_in_the_given_shape(tmp_path):
    WORDS.astype("<u2").tofile(tmp_path / "a.r16")
    assert np.array_equal(Heightmap.read(tmp_path / "a.r16", shape=(70, 48)).heights[::-1], WORDS)
    with pytest.raises(ValueNoiseError, match="70 by 50 samples take 7000"):
        Heightmap.read(tmp_path / "a.r16", shape=(70, 50))


def test_without_openimageio_the_error_says_what_to_install(tmp_path, monkeypatch):
    path = written(tmp_path, "grey8.png")
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(ValueNoiseError, match=r"pip install.*\[heightmaps\]"):
        Heightmap.read(path)
