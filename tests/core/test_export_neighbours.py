"""An export harms neither its own inputs, nor the heightmaps that share its name."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

from valuenoise_addon.core import Heightmap, Terrain, ValueNoiseError, export_terrain

LOW = Terrain(resolution=33, size=1000, height=100)
HIGH = LOW.replace(seed=5, size=3000, height=900)


def everything():
    return {path: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def save_survey(name):
    Image.fromarray(np.add.outer(np.arange(33), np.arange(33) ** 2).astype("u2")).save(name)


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("dem.png", "-o dem"),
        ("dem.png", "-o out/../dem.png"),
        ("dem.png", "--heightmap-region 0,0,0.5,0.5 -o dem.png"),
        ("dem.png", "--save-recipe dem.png"),
        ("terrain.png", ""),
        ("dem_height.png", "--maps height -o dem"),
        ("dem_x1_y1.png", "--tiles 2x2 -o dem"),
    ],
)
def test_no_command_replaces_its_heightmap(run, name, flags):
    Path("out").mkdir()
    save_survey(name)
    before = everything()
    said = run(f"terrain --heightmap {name} --resolution 9 {flags}", fails=True)
    assert "also an input" in said
    assert everything() == before


def test_an_input_is_known_under_another_name(run):
    save_survey("dem.png")
    Path("link.png").symlink_to("dem.png")
    assert "also an input" in run("terrain --heightmap link.png -o dem.png", fails=True)


def test_only_save_recipe_replaces_a_recipe(run):
    run("terrain --preset fractal --resolution 9 --save-recipe a.import.json")
    assert "also an input" in run("terrain --recipe a.import.json -o a.png", fails=True)
    run("image --resolution 8 --save-recipe b.png")
    assert "also an input" in run("image --recipe b.png -o b.png", fails=True)
    run("terrain --recipe a.import.json --seed 4 --save-recipe a.import.json")
    assert json.loads(Path("a.import.json").read_text())["noise"]["seed"] == 4


@pytest.mark.parametrize("region", [None, (0.25, 0, 1, 0.5)])
def test_a_script_does_not_replace_the_file_that_its_terrain_came_from(folder, region):
    save_survey("dem.png")
    terrain = Terrain.from_heightmap(Heightmap.read("dem.png", region=region), resolution=9)
    with pytest.raises(ValueNoiseError, match="imported from that"):
        export_terrain(terrain, "dem")
    for _ in range(2):
        assert export_terrain(terrain, "other")["resolution"] == 9


def reads_as(name, terrain, region=None):
    found = Heightmap.read(name)
    assert_allclose(found.heights, terrain.build(region).heights, atol=0.03)
    assert found.size == pytest.approx(terrain.size / (2 if region else 1))


def test_exports_of_one_name_are_each_read_by_their_own_numbers(folder):
    export_terrain(LOW, "a.png")
    report = export_terrain(HIGH, "a.r16")
    assert json.loads(Path("a.import.json").read_text()) == report
    reads_as("a.png", LOW)
    reads_as("a.r16", HIGH)
    export_terrain(LOW, "a", engine="unity")
    report = export_terrain(HIGH.replace(height=5), "a.png")
    assert json.loads(Path("a.png.import.json").read_text()) == report
    export_terrain(LOW, "a.png", tiles_x=2, tiles_y=2)
    reads_as("a.png", HIGH.replace(height=5))
    reads_as("a.r16", HIGH)
    reads_as("a.raw", LOW)
    export_terrain(HIGH, "a.exr")
    reads_as("a_x1_y1.png", LOW, (0.5, 0, 1, 0.5))


def test_a_survey_is_not_read_by_the_numbers_of_an_export_from_it(run):
    save_survey("dem.png")
    before = Heightmap.read("dem.png")
    run("terrain --heightmap dem.png --resolution 33 --size 500 -o dem.r16")
    assert Heightmap.read("dem.png") == before
    assert Heightmap.read("dem.r16").size == 500
