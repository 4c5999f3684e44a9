"""Volcanoes, plateaus, canyons and dunes have the forms that their guides ask for."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sweeps import sweep

from valuenoise_addon.core import Guide, Terrain
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.cover.surface import color_map
from valuenoise_addon.core.terrain.rings.surroundings import surroundings
from valuenoise_addon.core.terrain.stages import window_of

pytestmark = pytest.mark.slow

SIDE, CELL = 257, 5000 / 256
X, Y = np.meshgrid(*[np.linspace(-2500, 2500, SIDE)] * 2)
AWAY = np.hypot(X, Y)
SEEDS = sweep(range(3), quick=[0])
SPOTS = {
    "volcano": Guide("volcano", [(0, 0, 800)], 1200),
    "plateau": Guide("plateau", [(0, 0, 450)], 500),
    "canyon": Guide("canyon", [(0, 0, -60)], 300),
    "dunes": Guide("dunes", [(0, 0, 220)], 900),
}
MASKS = {"volcano": "volcanic", "plateau": "beds", "canyon": "beds", "dunes": "sand"}


def terrain(*guides, **changes):
    measures = {"size": 5000, "height": 350, "resolution": SIDE, "biome": "temperate"}
    return Terrain.preset("hills", guides=guides, **measures | changes)


def slopes(heights):
    return np.hypot(*np.gradient(heights, CELL))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_volcano_has_its_rim_at_z_a_dry_crater_and_lava_below_ash(seed):
    land = terrain(SPOTS["volcano"], seed=seed, lakes=1).build()
    assert land.heights.max() == pytest.approx(800, rel=0.03)
    width = 2 * AWAY.flat[land.heights.argmax()]
    assert (land.heights.max() - land.heights[128, 128]) / width == pytest.approx(0.2, abs=0.06)
    assert np.isnan(land.water[AWAY < 150]).all()
    assert (land.masks["volcanic"][AWAY < 300] > 0.5).all()
    assert 0.01 < (land.masks["volcanic"][AWAY < 1200] > 0.9).mean() < 0.3
    assert not land.masks["forest"][land.masks["volcanic"] > 0.5].any()


def test_a_path_gives_a_row_of_cones():
    heights = terrain(Guide("volcano", [(-1500, 0, 500), (1500, 0, 500)], 700)).build().heights
    high = (heights[abs(Y[:, 0]) < 200] > 460).any(axis=0)
    assert np.count_nonzero(np.diff(high.astype(int)) == 1) == 5


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plateau_is_level_at_z_and_has_cliffs_above_scree(seed):
    land = terrain(SPOTS["plateau"], seed=seed).build()
    assert_allclose(land.heights[AWAY < 200], 450, atol=25)
    side, steep = land.masks["beds"] > 0.5, slopes(land.heights)
    upper, lower = side & (land.heights > 350), side & (land.heights < 250)
    assert np.median(steep[upper]) > 1.1 > 0.8 > np.median(steep[lower]) > 0.35
    assert np.median(AWAY[upper]) == pytest.approx(500, rel=0.3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_gorge_has_its_floor_at_z_a_river_and_walls_even_in_low_land(seed):
    land = terrain(Guide("canyon", [(-2500, 0, 30), (2500, 0, 0)], 300), seed=seed).build()
    across = np.s_[112:145, 40:217]
    assert_allclose(land.heights[across].min(axis=0), 15 - X[0, 40:217] * 0.006, atol=12)
    assert np.isfinite(land.water[across]).any(axis=0).all()
    for wall in (np.s_[100:128, 80:177], np.s_[129:157, 80:177]):
        assert np.median(land.heights[wall].max(axis=0)) > 150


def test_a_sinkhole_has_its_floor_at_z_and_does_not_fill():
    land = terrain(SPOTS["canyon"], lakes=1, streams=0.5).build()
    assert land.heights[AWAY < 40].mean() == pytest.approx(-60, abs=6)
    assert np.isfinite(land.water[AWAY < 200]).mean() < 0.3


@pytest.mark.parametrize("seed", SEEDS)
def test_dunes_have_their_crests_near_z_and_cover_their_radius_with_sand(seed):
    land = terrain(SPOTS["dunes"], seed=seed).build()
    assert land.heights[AWAY < 500].max() == pytest.approx(220, abs=25)
    assert (land.masks["sand"][AWAY < 600] == 1).all()
    assert not land.masks["sand"][AWAY > 1450].any()


def test_dunes_keep_their_sand_on_land_that_has_a_coast():
    land = terrain(SPOTS["dunes"], sea_level=0.05, beaches=0.3, streams=0.2).build()
    assert (land.masks["sand"][AWAY < 600] == 1).all()


def test_the_surroundings_do_not_repeat_a_guide_s_sand():
    guided = terrain(SPOTS["dunes"])
    land = guided.build()
    mesh = {
        "position": np.stack([X, Y, land.heights]).astype("f"),
        "sand": land.masks["sand"][None],
    }
    assert not finish(surroundings(guided, mesh)).land.fields["sand"].any()


@pytest.mark.parametrize("kind", SPOTS)
def test_each_brings_only_its_own_surface_and_leaves_the_rest_of_the_land(kind):
    guide = SPOTS[kind].replace(radius=SPOTS[kind].radius / 2)
    before, guided = terrain().build(), terrain(guide)
    after, far = guided.build(), AWAY > 1900
    assert set(after.masks) - set(before.masks) - {"water", "wet"} == {MASKS[kind]}
    assert_array_equal(after.heights[far], before.heights[far])
    bare = {name: mask for name, mask in after.masks.items() if name != MASKS[kind]}
    own, plain = (color_map(guided, masks, window_of(guided)) for masks in (after.masks, bare))
    assert_array_equal(own[far], plain[far])
    assert np.abs(own - plain)[after.masks[MASKS[kind]] > 0.5].mean() > 0.015


@pytest.mark.parametrize("kind", SPOTS)
def test_regions_agree_and_a_later_guide_covers_the_surface(kind):
    guided = terrain(SPOTS[kind], gullies=1, resolution=65)
    west, east = (guided.build((u, 0.5, u + 0.03125, 0.53125)) for u in (0.53125, 0.5625))
    assert_array_equal(west.heights[:, -1], east.heights[:, 0])
    assert_array_equal(west.masks[MASKS[kind]][:, -1], east.masks[MASKS[kind]][:, 0])
    covered = terrain(SPOTS[kind], Guide("mountain", [(0, 0, 1500)], 2400)).build()
    assert not covered.masks[MASKS[kind]][AWAY < 500].any()
