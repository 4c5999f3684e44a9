"""Beaches, sea cliffs and reefs, and the lands that have them."""

from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from valuenoise_addon.core import Heightmap, Terrain
from valuenoise_addon.core.raster import highest_near
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.rings.surroundings import surroundings
from valuenoise_addon.core.terrain.staleness import stale

SIDE, SAMPLES, SEA = 2000, 201, 60
NORTH = np.linspace(-SIDE / 2, SIDE / 2, SAMPLES)
RAMP = Heightmap(np.tile(np.interp(NORTH, (-300, 300), (0, 2 * SEA))[:, None], SAMPLES), (10, 10))
"""A slope of 1 in 5, whose shore runs from west to east through its middle."""


@cache
def shore(**settings):
    """The ramp's heights above the sea, and its sand."""
    land = Terrain.from_heightmap(RAMP, resolution=SAMPLES, sea_level=0.5, **settings).build()
    return land.heights - SEA, land.masks["sand"]


def test_a_beach_deepens_as_the_two_thirds_power_of_distance():
    heights, sand = shore(beaches=1)
    out = (NORTH < -35) & (NORTH > -145)
    depths = -np.median(heights[out], axis=1)
    assert np.polyfit(np.log(-NORTH[out]), np.log(depths), 1)[0] == pytest.approx(2 / 3, abs=0.08)
    assert np.median(sand[abs(NORTH) < 15]) > 0.9 and not sand[NORTH > 80].any()
    assert_allclose(heights[NORTH > 720], SEA, atol=0.01)


def test_beaches_take_their_share_of_the_shore():
    shares = [np.mean(shore(beaches=share)[1][SAMPLES // 2] > 0.5) for share in (0.2, 0.7)]
    assert shares == pytest.approx([0.2, 0.7], abs=0.15)


def test_cliffs_stand_over_a_shelf_with_stacks_before_them():
    heights, _ = shore(sea_cliffs=1)
    assert np.median(np.diff(heights, axis=0).max(axis=0)) > 10 * np.tan(np.radians(60))
    assert np.median((abs(heights) < 2.5).sum(axis=0)) >= 2
    rises = np.diff((heights > 8).astype(int), axis=0) > 0
    assert 0.02 < np.mean(rises.sum(axis=0) > 1) < 0.5


def test_a_reef_rises_nearly_to_the_surface_between_a_lagoon_and_the_deep():
    depths = -np.median(shore(beaches=1, reef=1)[0], axis=1)
    offshore = depths[NORTH < -120]
    crest = offshore.argmin()
    assert 0.2 < offshore[crest] < 1.5
    assert 2.5 < offshore[crest:].max() < 5.1 and offshore[0] > 40


def test_with_no_sea_beaches_are_only_bars_and_move_no_ground():
    plain = Terrain.preset("hills", size=3000, height=150, resolution=129, streams=0.7)
    sandy = plain.replace(beaches=0.8)
    land = sandy.build()
    assert_array_equal(land.heights, plain.build().heights)
    assert land.masks["sand"].max() > 0.9 and not land.masks["sand"][land.masks["wet"] == 0].any()
    assert "heights" in stale(plain, sandy)  # only a whole build can lay them


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5, 9))
def test_the_tropics_are_an_island_and_the_coast_has_the_sea_to_its_south(seed):
    island, coast = (Terrain.preset(name, seed=seed).build() for name in ("tropics", "coast"))
    sea = island.masks["water"]
    assert min(sea[[0, -1]].min(), sea[:, [0, -1]].min()) == 1 and 0.2 < 1 - sea.mean() < 0.5
    behind = (sea == 0) & (island.masks["slope"] < 0.6) & (island.masks["sand"] == 0)
    assert island.masks["forest"][behind].mean() > 0.75
    assert coast.masks["water"][0].mean() > 0.95 and coast.masks["water"][-1].mean() < 0.1
    for land in (island, coast):
        by_sea = highest_near(land.masks["water"], False, 1) > land.masks["water"]
        assert 0.1 < np.mean(land.masks["sand"][by_sea] > 0.5) < 0.8


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tropics", "coast"])
def test_a_region_has_the_shore_and_the_sand_of_the_whole(name):
    terrain = Terrain.preset(name, seed=1, resolution=1025)
    whole, half = terrain.build(), terrain.replace(resolution=513).build((0.25, 0.125, 0.75, 0.625))
    inside = np.s_[128:641, 256:769]
    assert half.masks["sand"].max() == 1
    assert_array_equal(half.heights, whole.heights[inside])
    assert_array_equal(half.masks["sand"], whole.masks["sand"][inside])


@pytest.mark.slow
def test_the_surroundings_of_a_coast_are_land_to_the_north_and_sea_to_the_south():
    terrain = Terrain.preset("coast", seed=2, resolution=129, gullies=0)
    land, line = terrain.build(), np.linspace(-2000, 2000, 129, dtype=np.float32)
    mesh = {"position": np.stack([*np.meshgrid(line, line), land.heights])}
    far = finish(surroundings(terrain, mesh | {"sand": land.masks["sand"][None]})).land.fields
    (x, y, z), sea = far["position"], terrain.sea_level * terrain.height
    assert np.mean(z[y > abs(x) + 2500] > sea) > 0.99 and (z[-y > abs(x) + 2500] < sea).all()
    assert not far["sand"][0, y > abs(x) + 2500].any()
