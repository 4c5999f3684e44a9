"""A real coast has its sea, a real lake its water, and a real place its climate."""

import numpy as np
import pytest
from heightmap_files import geotiff

from valuenoise_addon.core import Heightmap, Terrain
from valuenoise_addon.core.terrain.climate import as_found
from valuenoise_addon.core.terrain.stages import habitat_of

y, x = np.mgrid[:65, :65]
COAST = 6.0 * (x - 20) + 30 * np.sin(y / 7) + 0.01
BOWL = 500 + 12 * np.hypot(x - 40, y - 30)


def imported(folder, metres, latitude=46):
    keys = [(1024, 1), (3072, 32632)]
    geotiff(folder / "a.tif", metres[::-1].astype("f4"), (30, 30), 111e3 * latitude, 5e5, keys)
    return as_found(Terrain.from_heightmap(Heightmap.read(folder / "a.tif"), resolution=65))


def test_the_sea_stands_at_the_surveys_zero_and_the_lowest_ground_at_ours(tmp_path):
    terrain = imported(tmp_path, COAST)
    land = terrain.build()
    assert terrain.sea_level * terrain.height == pytest.approx(-COAST.min())
    np.testing.assert_allclose(land.heights, COAST - COAST.min(), atol=0.01)
    assert np.array_equal(land.masks["water"] > 0, COAST < 0)


@pytest.mark.parametrize("mark", [0, np.nan])
def test_a_sea_with_no_depths_is_given_a_bed(tmp_path, mark):
    land = imported(tmp_path, np.where(COAST < 0, mark, COAST)).build()
    assert (land.water - land.heights)[COAST < -30].min() > 1
    assert not land.masks["water"][COAST > 3].any()


@pytest.mark.parametrize("metres", [BOWL - 560, np.where(COAST < 0, np.nan, COAST + 400), -BOWL])
def test_a_pit_a_border_and_a_bare_seabed_are_no_coast(tmp_path, metres):
    assert imported(tmp_path, metres).sea_level == 0


def test_heights_from_a_script_get_no_sea_or_climate():
    terrain = Terrain.from_heightmap(Heightmap(COAST, 30))
    assert terrain.sea_level == 0 and as_found(terrain) == terrain


@pytest.mark.parametrize("shift", [0, 20])
def test_a_level_lake_has_its_water_even_where_the_edge_cuts_it(tmp_path, shift):
    bowl = 500 + 12 * np.hypot(x - 40 - shift, y - 30)
    land = imported(tmp_path, np.maximum(bowl, 620)).build()
    np.testing.assert_allclose(land.water[bowl < 600], 0, atol=0.2)
    assert (land.water - land.heights)[bowl < 580].min() > 1
    assert not land.masks["water"][bowl > 635].any()
    np.testing.assert_allclose(land.heights[bowl > 680], bowl[bowl > 680] - 620, atol=0.01)


@pytest.mark.parametrize(
    "metres", [BOWL, np.maximum(-BOWL, -900).clip(max=-620) + 2000, x // 9 + 9]
)
def test_hollows_mesas_plains_and_terraces_stay_dry(tmp_path, metres):
    assert not imported(tmp_path, metres).build().masks["water"].any()


def test_snow_and_trees_end_where_they_do_on_the_earth(tmp_path):
    def lines(metres, latitude):
        terrain = imported(tmp_path, metres, latitude)
        shares = terrain.surface.snow_line, habitat_of(terrain).tree_line
        return *(metres.min() + share * terrain.height for share in shares), terrain.forest.biome

    alps = 800 + 40.0 * x
    snow, trees, biome = lines(alps, 46.8)
    assert 2400 < snow < 3000 and 1800 < trees < 2300 and biome == "mountain"
    snow, trees, biome = lines(alps, 65)
    assert snow < 1600 and trees < 900 and biome == "boreal"
    for metres, latitude in ((250 + 1.1 * x, 46), (20 + 9.0 * x, 5), (300 + 31.0 * x, 34)):
        assert min(lines(metres, latitude)[:2]) > metres.max()
