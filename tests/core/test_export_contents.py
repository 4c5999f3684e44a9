"""What goes with the heights: water, woods, trees and rocks, and the land that guides raise."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
from importers import IMPORTERS, Unreal
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

from valuenoise_addon.core import Guide, Terrain, export_terrain, save_recipe
from valuenoise_addon.core.export import Export
from valuenoise_addon.core.export.plan import make_plan
from valuenoise_addon.core.export.plants import ListedPlants
from valuenoise_addon.core.export.write import write
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain import window

LAKES = Terrain.preset("lakeland", seed=2, resolution=129, gullies=0)
WOODS = LAKES.replace(resolution=64)
GLADE = (0.3, 0.4, 0.42, 0.52)


def image(name):
    return np.array(Image.open(name))[::-1] / 65535


def plants(pattern="a_plants*.csv"):
    """The kinds, and the columns x, y, z, turn and height."""
    rows = [
        row for path in Path().glob(pattern) for row in csv.reader(path.read_text().splitlines())
    ]
    assert rows[0] == ["kind", "x", "y", "z", "turn", "height"]
    rows = np.array([row for row in rows if row != rows[0]])
    return rows[:, 0], rows[:, 1:].astype(float).T


def test_the_water_has_a_mask_and_heights_on_the_scale_of_the_land(folder):
    land = LAKES.build()
    wet = np.isfinite(land.water)
    assert 0.005 < wet.mean() < 0.6
    top = np.where(wet, land.water, land.heights)
    report = export_terrain(LAKES, "a.png", maps=["water", "water_height"])
    assert_array_equal(image("a_water.png"), wet)
    found = report["low"] + image("a_water_height.png") * (report["high"] - report["low"])
    assert_allclose(found, top, atol=0.02)
    export_terrain(LAKES, "a.exr", maps=["water_height"])
    assert_array_equal(OpenEXR.File("a_water_height.exr").channels()["RGB"].pixels[::-1, :, 0], top)


@pytest.mark.parametrize(("tiles", "name"), [(1, ""), (2, "_x1_y0")])
def test_a_sea_above_all_the_land_is_not_clipped(folder, tiles, name):
    flooded = Terrain(resolution=9, height=10, sea_level=1.8)
    report = export_terrain(flooded, "a.png", maps=["water_height"], tiles_x=tiles)
    found = report["low"] + image(f"a_water_height{name}.png") * (report["high"] - report["low"])
    assert_allclose(found, 18, atol=1e-3)


@pytest.mark.parametrize(
    "terrain", [LAKES, Terrain.preset("hills", resolution=129, size=3000, height=300)]
)
def test_the_forest_mask_lies_where_the_trees_stand(folder, terrain):
    export_terrain(terrain, "a.png", maps=["forest"], plants=True, region=(0.3, 0.3, 0.6, 0.6))
    forest, (kinds, (x, y, *_)) = image("a_forest.png"), plants()
    trees = np.isin(kinds, ["conifer", "broadleaf"])
    columns, rows = (
        np.rint((at[trees] / terrain.size + 0.2) / 0.3 * 128).astype(int) for at in (x, y)
    )
    assert trees.sum() > 500
    assert forest[rows, columns].mean() > forest.mean() + 0.1


@pytest.mark.parametrize("engine", IMPORTERS)
def test_plants_stand_on_the_imported_ground(folder, engine):
    side = {"unreal": 64, "unity": 65, "unity_toolbox": 64, "godot": 256}[engine]
    options = {"resolution": side, "tiles_x": 2, "tiles_y": 2, "region": GLADE, "plants": True}
    report = export_terrain(WOODS, "a", engine=engine, **options)
    first = min(path for path in Path().glob("a_*") if path.suffix not in (".csv", ".cs", ".gd"))
    ground = IMPORTERS[engine].load(first, report["import"])
    kinds, (x, y, z, _, height) = plants()
    east, north, up = IMPORTERS[engine].east_north_up(x, y, z)
    assert len(kinds) > 1000
    assert np.ptp(up) > 20
    error = abs(ground.at(east, north) - up)
    if engine == "unity_toolbox":  # but for the two cells beside each doubled edge
        error = error[
            (np.maximum(*(at / ground.east[1] % side for at in (east, north)))) < side - 2
        ]
    assert error.max() < 0.05
    metres = height[kinds == "conifer"] / (100 if IMPORTERS[engine] is Unreal else 1)
    assert 5 < np.median(metres) < 40


@pytest.mark.parametrize(("engine", "whole", "tile"), [("none", 127, 64), ("unreal", 64, 32)])
def test_tiles_and_strips_hold_every_plant_once(folder, monkeypatch, engine, whole, tile):
    options = {"engine": engine, "region": GLADE, "plants": True}
    export_terrain(WOODS, "a", resolution=whole, **options)
    monkeypatch.setattr(window, "BAND", 500)
    export_terrain(WOODS, "b", resolution=tile, tiles_x=2, tiles_y=2, **options)
    at_once, in_pieces = (
        sorted(zip(*plants(f"{name}_plants*")[1][:2], strict=True)) for name in "ab"
    )
    assert len(at_once) > 1000
    assert at_once == in_pieces


def test_a_turn_is_about_the_engines_own_up_axis(folder):
    turns = {}
    for engine in ("godot", "unreal"):
        export_terrain(WOODS, "a", engine=engine, resolution=256, region=GLADE, plants=True)
        turns[engine] = np.radians(plants()[1][3])
    assert np.ptp(turns["godot"]) > 6
    assert_allclose(np.sin(turns["unreal"]), -np.sin(turns["godot"]), atol=0.005)


def test_an_artists_forest_takes_the_place_of_the_scatter(folder):
    plan = make_plan(
        Terrain(size=100), Path("a.npy"), Export(resolution=6, tiles_x=2, tiles_y=2, plants=True)
    )
    mine = ListedPlants(
        *np.array([(0, -30, 20, 99, 0, 12, 0, 12), (3, 40, -10, 99, np.pi, 1, 0, 4)]).T
    )
    forest = replace(mine, kind=mine.kind.astype(int), design=mine.design.astype(int))
    finish(write(replace(plan, forest=forest), plan.terrain))
    (kind,), ((x,), (y,), (z,), (turn,), _) = plants("a_plants_x1_y0.csv")
    assert (kind, x, y, turn) == ("rock", 40, -10, 180)
    assert z == pytest.approx(np.load("a_x1_y0.npy")[4, 4])
    assert sorted(plants()[0]) == ["conifer", "rock"]
    assert ",rock,3,rock_3,40.0000," in Path("a_species_x1_y0.csv").read_text()


def test_the_plants_of_a_huge_world_get_a_warning():
    plan = make_plan(WOODS.replace(size=50_000), Path("a"), Export(plants=True))
    assert "2500 km²" in plan.warnings()[0]
    assert not make_plan(WOODS, Path("a"), Export(plants=True)).warnings()


def test_a_recipes_guides_reach_the_tiles_and_widen_their_range(run):
    guides = [Guide("mountain", [(-1000, 0, 2000)], 1200), Guide("flat", [(1500, 900, -400)], 200)]
    terrain = Terrain.preset(size=5000, height=800, resolution=129, guides=guides)
    save_recipe(terrain, "a.json")
    said = run("terrain --recipe a.json --tiles 2x2 --resolution 65 -o a.png")
    low, high = (float(said.split(f"{word}: ")[1].split()[0]) for word in ("Low", "High"))
    tiles = [[image(f"a_x{x}_y{y}.png")[1 - y :, x:] for x in (0, 1)] for y in (1, 0)]
    found = low + np.block(tiles) * (high - low)
    assert found.max() > 1700
    assert found.min() < -399
    assert_allclose(found, terrain.build().heights, atol=0.05)


def test_tiles_with_gullies_join_into_the_whole_world(folder):
    gullied, region = Terrain.preset(seed=3, gullies=1), (0.5, 0.25, 0.5625, 0.3125)
    export_terrain(gullied, "a.npy", resolution=65, tiles_x=2, tiles_y=2, region=region)
    tiles = [[np.load(f"a_x{x}_y{y}.npy")[y:, x:] for x in (0, 1)] for y in (0, 1)]
    assert_array_equal(np.block(tiles), gullied.replace(resolution=129).build(region).heights)
