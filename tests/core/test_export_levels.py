"""What a level needs beside its meshes: each plant's species, the importers, and more maps."""

import csv
import json
import re
import tracemalloc
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from importers import Unreal
from numpy.testing import assert_allclose
from PIL import Image

from valuenoise_addon import cli
from valuenoise_addon.core import Guide, Terrain, ValueNoiseError, export_terrain
from valuenoise_addon.core.export import Export
from valuenoise_addon.core.export.meshes.catalogue import props_of
from valuenoise_addon.core.export.plan import make_plan
from valuenoise_addon.core.export.write import write
from valuenoise_addon.core.plants.species import SPECIES
from valuenoise_addon.core.scenery import scatter
from valuenoise_addon.core.terrain import window
from valuenoise_addon.core.terrain.cover.biomes import BIOMES

WOODS = Terrain.preset("lakeland", seed=2, resolution=64, gullies=0)
GLADE = (0.3, 0.4, 0.42, 0.52)
HILL = Terrain.preset("fractal", resolution=9, size=1000, height=60)
ISLAND = Terrain.preset("island", resolution=129, size=4000, height=460)


def rows(pattern):
    paths = sorted(Path().glob(pattern))
    return [row for path in paths for row in csv.DictReader(path.read_text().splitlines())]


def image(name):
    return np.array(Image.open(name))[::-1]


def test_unreal_keeps_every_row_of_the_species_table(folder):
    options = {"resolution": 32, "tiles_x": 2, "tiles_y": 2, "region": GLADE}
    export_terrain(WOODS, "a", engine="unreal", plants=True, **options)
    table = {}
    for path in sorted(Path().glob("a_species*")):
        table |= Unreal.data_table(path)
    places, heights = rows("a_plants*"), {prop.name: prop.height for prop in props_of(WOODS)}
    assert len(table) == len(places) > 1000
    assert len({row["mesh"] for row in table.values()}) > 10
    for row, place in zip(table.values(), places, strict=True):
        assert all(re.fullmatch(r"-?\d+\.\d+", row[name]) for name in ("x", "y", "z", "scale"))
        assert all(abs(float(row[n]) - float(place[n])) < 0.01 for n in ("x", "y", "turn"))
        assert -0.01 < float(place["z"]) - float(row["z"]) < 1000
        assert (row["species"] == "rock") == (place["kind"] == "rock")
        assert row["mesh"].startswith(row["species"])
        assert row["mesh"].endswith("_dead") == (row["form"] == "dead")
        metres = float(row["scale"]) * heights[row["mesh"]]
        assert abs(100 * metres / float(place["height"]) - 1) < 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("biome", BIOMES)
def test_every_plant_of_every_biome_has_a_mesh(folder, biome):
    terrain = HILL.replace(biome=biome)
    export_terrain(terrain, "a", plants=True)
    found = rows("a_species.csv")
    assert found or not BIOMES[biome].woodland
    assert {row["mesh"] for row in found} <= {prop.name for prop in props_of(terrain)}
    assert {row["species"] for row in found} <= {*SPECIES, "rock"}


@pytest.mark.slow
def test_a_plants_species_does_not_depend_on_tiles_or_strips(folder, monkeypatch):
    shore = {"region": (0.2, 0.2, 0.45, 0.45), "plants": True}
    export_terrain(WOODS, "a", resolution=255, **shore)
    monkeypatch.setattr(window, "BAND", 2000)
    export_terrain(WOODS, "b", resolution=128, tiles_x=2, tiles_y=2, **shore)
    at_once, in_pieces = (
        sorted((r["x"], r["y"], r["species"], r["form"]) for r in rows(f"{name}_species*"))
        for name in "ab"
    )
    assert "willow" in {species for _, _, species, _ in at_once}
    assert at_once == in_pieces


AWKWARD = ["a", '2 é"\\@TABLES {0} 山']


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_godots_importer_parses_and_names_its_tables(folder, name):
    from gdtoolkit.linter import lint_code
    from gdtoolkit.parser import parser

    export_terrain(HILL, name, engine="godot", tiles_x=2, plants=True)
    code = Path(f"{name}_importer.gd").read_text()
    assert parser.parse(code)
    assert {problem.name for problem in lint_code(code)} <= {"max-line-length"}  # of the tables
    tables = json.loads(re.search(r"const TABLES := (.*)", code)[1])
    assert tables == sorted(path.name for path in Path().glob("*_species*"))
    assert float(re.search(r"const VERTEX_SPACING := (.*)", code)[1]) == pytest.approx(1000 / 511)
    assert set(re.findall(r'row\["(\w+)"\]', code)) == {"mesh", "x", "y", "z", "turn", "scale"}
    assert set(re.findall(r'row\["(\w+)"\]', code)) < set(rows("*_species*")[0])


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_unitys_importer_parses_and_names_its_tables(folder, name):
    import tree_sitter
    import tree_sitter_c_sharp

    export_terrain(HILL, name, engine="unity_toolbox", tiles_x=2, plants=True)
    code = Path(f"{name}_importer.cs").read_text()
    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_c_sharp.language()))
    assert not parser.parse(code.encode()).root_node.has_error
    assert parser.parse(code.replace("continue;", "continue").encode()).root_node.has_error
    tables = json.loads("[{}]".format(re.search(r"Tables = {(.*)};", code)[1]))
    assert tables == sorted(path.name for path in Path().glob("*_species*"))
    read = set(re.findall(r'(?:text|number)\("(\w+)"\)', code))
    assert len(read) == 6
    assert read < set(rows("*_species*")[0])


@pytest.mark.slow
def test_an_islands_maps_show_its_beaches_and_paths_and_no_rivers_at_sea(folder):
    terrain = ISLAND.replace(guides=[Guide("trail", [(-500, 0, 0), (500, 200, 0)], 40)])
    export_terrain(terrain, "a", maps=["sand", "paved", "grass", "color", "splat"])
    land, colors = terrain.build(), image("a_color.png").astype(int)
    sand, paved, grass = (image(f"a_{name}.png") / 65535 for name in ("sand", "paved", "grass"))
    red, green, blue = np.moveaxis(colors, -1, 0)
    ashore = ~np.isfinite(land.water)
    pale, verdant = (
        (red > 180) & (red > blue + 25) & ashore,
        (green > red + 15) & (green > blue + 30),
    )
    assert pale.sum() > 100
    assert sand[pale].mean() > 0.9 > 0.1 > sand[verdant].mean()
    assert_allclose(paved, land.masks["paved"], atol=1e-4)
    assert (paved > 0.9).sum() > 30
    assert grass[verdant].mean() > 0.5
    assert grass[(paved > 0.9) | ~ashore].max() < 0.05
    seabed = land.heights < terrain.sea_level * terrain.height - 1
    assert land.masks["flow"][seabed].max() > 0.8
    assert (blue < red)[seabed].all()


@pytest.mark.slow
@pytest.mark.parametrize("resolution", [505, 1009])
def test_an_islands_border_is_not_a_row_of_rock(folder, resolution):
    export_terrain(Terrain.preset("island"), "a", resolution=resolution, maps=["splat"])
    ground = image("a_splat.png")[..., 0]
    for side in (np.rot90(ground, turns) for turns in range(4)):
        assert (side[:4] > 200).mean(axis=1).min() > 0.98


def test_dry_land_has_empty_maps_of_sand_and_paths(folder):
    export_terrain(HILL, "a", maps=["sand", "paved"])
    assert not image("a_sand.png").any()
    assert not image("a_paved.png").any()


def test_grass_and_sand_join_across_tiles(folder):
    options = {"maps": ["grass", "sand"], "region": GLADE}
    export_terrain(WOODS, "a", resolution=63, **options)
    export_terrain(WOODS, "b", resolution=32, tiles_x=2, tiles_y=2, **options)
    assert image("a_grass.png").std() > 5000
    for name in options["maps"]:
        assert_allclose(image(f"b_{name}_x1_y0.png"), image(f"a_{name}.png")[31:, 31:], atol=20)


@pytest.mark.parametrize(
    ("flags", "height", "words"),
    [("--engine unreal -o a", 3000, "16-bit PNG from Low to High"), ("-o a.exr", 30, "in metres")],
)
def test_the_report_has_the_seas_height_and_the_form_of_its_map(run, flags, height, words):
    land = "--preset fractal --resolution 8 --size 1000 --height 100 --sea-level 0.3"
    said = run(f"terrain {land} --maps water_height {flags}")
    assert f"Sea Height: {height}\n" in said
    assert words in said
    report = json.loads(Path("a.import.json").read_text())
    assert report["water"] == pytest.approx(30)
    assert words in report["water_height"]


def test_the_plants_of_one_run_have_a_limit(folder):
    world = HILL.replace(size=200_000)
    with pytest.raises(ValueNoiseError, match=r"40000 km².*at most 10000; use a region"):
        export_terrain(world, "a", plants=True)
    assert not list(folder.iterdir())
    plan = make_plan(world, Path("a"), Export(plants=True, tiles_x=256, tiles_y=256))
    assert "at most 10000" in plan.warnings()[0]
    plan.check_planted_area(1)


@pytest.mark.slow
def test_plants_take_bounded_memory_and_show_steady_progress(folder, monkeypatch):
    monkeypatch.setattr(scatter, "_BATCH", 2**12)
    peaks = []
    for size in (1000, 2000):
        terrain = HILL.replace(size=size, biome="desert", shrubs=0.1, boulders=0.1)
        tracemalloc.start()
        shares = list(write(make_plan(terrain, Path("a"), Export(plants=True)), terrain))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.3 * peaks[0]
    assert all(-1e-9 < later - share < 0.12 for share, later in pairwise([0, *shares, 1]))


@pytest.mark.slow
def test_workers_are_given_no_tile_with_more_plants_than_they_should_hold(run, monkeypatch):
    line = "terrain --preset fractal --resolution 9 --size 1000 --height 60 --plants --tiles 2x1"
    run(f"{line} --jobs 2 -o a")
    monkeypatch.setattr(cli.terrain, "LARGEST_HELD_AREA", 0.2)
    monkeypatch.setattr(cli.terrain, "in_parallel", lambda *_: pytest.fail("a worker got a tile"))
    assert "one at a time" in run(f"{line} --jobs 2 -o b", warns=True)
    assert rows("a_species*") == rows("b_species*")
    assert rows("b_species*")
