"""The land goes where the artist's guides say."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from sweeps import sweep

from valuenoise_addon.core import Guide, Heightmap, Terrain, ValueNoiseError, export_terrain, recipe
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.erosion import erode
from valuenoise_addon.core.terrain.guides import directing
from valuenoise_addon.core.terrain.guides.guide import KINDS
from valuenoise_addon.core.terrain.presets import PRESETS
from valuenoise_addon.core.terrain.stages import pipeline_of
from valuenoise_addon.core.terrain.water.drainage import route
from valuenoise_addon.core.terrain.window import Window

SIDE = 257
X, Y = np.meshgrid(*[np.linspace(-2500, 2500, SIDE)] * 2)
PEAK = Guide("mountain", [(-1300, -1200, 1250)], radius=1000)
ROAD = Guide("flat", [(600, -2000, 150), (1400, -1900, 200)], radius=40)


def terrain(*guides, preset="alpine", **changes):
    measures = {"size": 5000, "height": 800, "resolution": SIDE}
    return Terrain.preset(preset, guides=guides, **measures | changes)


def away(x, y):
    return np.hypot(X - x, Y - y)


def assert_summit(heights, x, y, z, radius):
    top = np.where(away(x, y) <= radius, heights, -np.inf).argmax()
    assert away(x, y).flat[top] <= radius / 5
    assert heights.flat[top] == pytest.approx(z, rel=0.1)


def brim(heights):
    drainage = route(heights, np.zeros(heights.shape, bool), None, False, diagonal_passes=True)
    return drainage.flood(heights.ravel(), np.zeros(heights.size, "f")).reshape(heights.shape)


@pytest.mark.parametrize("preset", sweep(PRESETS, quick=["alpine", "dunes", "lakeland"]))
def test_a_summit_and_a_road_are_where_they_were_put_on_every_preset(preset):
    land = terrain(PEAK, ROAD, preset=preset).build()
    assert_summit(land.heights, *PEAK.points[0], PEAK.radius)
    along = ((X - 600) * 800 + (Y + 2000) * 100) / (800**2 + 100**2)
    road = (away(600 + 800 * along, -2000 + 100 * along) < 39.9) & (along > 0) & (along < 1)
    assert road.sum() > 100
    assert_allclose(land.heights[road], 150 + 50 * along[road], atol=0.01)
    assert (land.masks["paved"][road] == 1).all()


@pytest.mark.parametrize("seed", sweep(range(4), quick=[0]))
@pytest.mark.parametrize(("z", "radius"), [(400, 900), (700, 300), (3000, 2000)])
def test_a_summit_is_the_highest_ground_in_its_radius_however_low_or_high(seed, z, radius):
    heights = terrain(Guide("mountain", [(200, 300, z)], radius), seed=seed).build().heights
    assert_summit(heights, 200, 300, z, radius)


def test_a_ridge_passes_through_its_points():
    points = [(-1500, -1200, 900), (-300, -1000, 1100), (600, -1600, 800)]
    heights = terrain(Guide("mountain", points, 800)).build().heights
    for x, y, z in points:
        assert heights[away(x, y) < 60].max() == pytest.approx(z, rel=0.1)


def test_a_mountain_has_spurs_and_is_no_cone():
    heights = (
        terrain(Guide("mountain", [(0, 0, 800)], 1200), preset="dunes", height=20).build().heights
    )
    ring = heights[abs(away(0, 0) - 600) < 15]
    assert np.ptp(ring) > 0.25 * 800


@pytest.mark.parametrize("preset", ["alpine", "fractal", "canyon"])
@pytest.mark.parametrize("kind", ["mountain", "flat"])
def test_land_away_from_a_guide_keeps_its_bits(preset, kind):
    before = terrain(preset=preset).build()
    z = before.heights[away(-1500, -1500).argmin() // SIDE, 51] + 150
    after = terrain(Guide(kind, [(-1500, -1500, z)], 300), preset=preset).build()
    far = away(-1500, -1500) > 1800
    assert_array_equal(after.heights[far], before.heights[far])
    assert np.abs(after.heights - before.heights).max() > 100


def test_moving_a_guide_erodes_neither_the_world_nor_the_other_guides(monkeypatch):
    other = Guide("mountain", [(1500, 1500, 900)], 500)
    before = terrain(PEAK, other).build().heights
    patches, carve = [], directing.carve
    monkeypatch.setattr(erode, "Level", None)
    monkeypatch.setattr(directing, "carve", lambda *given: patches.append(given) or carve(*given))
    after = terrain(PEAK.replace(points=[(-1400, -1100, 1250)]), other).build().heights
    assert len(patches) == 1
    assert_array_equal(after[away(1500, 1500) < 900], before[away(1500, 1500) < 900])


@pytest.mark.parametrize("z", [60, 300, 900])
def test_a_lake_guide_makes_a_basin_that_holds_water_to_its_height(z):
    land = terrain(Guide("lake", [(1200, 900, z)], 450)).build()
    inside = away(1200, 900) < 200
    assert (land.heights[inside] < z).all()
    assert (brim(land.heights)[inside] >= z - 1).all()
    assert_allclose(land.water[inside], z, atol=0.01)


def still_water_over_dry_ground(land):
    """The most that a lake's surface stands above a dry sample beside it."""
    levels, counts = np.unique(land.water, return_counts=True)
    still = np.pad(
        np.where(np.isin(land.water, levels[counts > 5]), land.water, -np.inf), 1, "edge"
    )
    beside = np.max([still[y:, x:][:SIDE, :SIDE] for y in range(3) for x in range(3)], axis=0)
    return (beside - land.heights)[np.isnan(land.water)].max()


LOWER = {
    "pad": Guide("flat", [(1660, 900, 380)], 80),
    "banked pad": Guide("flat", [(1660, 900, 380)], 80, bank=0.7),
    "road": Guide("flat", [(1600, 200, 440), (1600, 1600, 420)], 10),
    "banked road": Guide("flat", [(1600, 200, 440), (1600, 1600, 420)], 3, bank=2),
    "valley": Guide("valley", [(1600, 200, 450), (1650, 1600, 420)], 300),
}


@pytest.mark.parametrize("name", sweep(LOWER, quick=["pad"]))
def test_a_lake_drains_to_the_level_that_is_held_when_a_lower_guide_cuts_its_shore(name):
    land = terrain(Guide("lake", [(1200, 900, 500)], 450), LOWER[name]).build()
    assert not land.water[away(1200, 900) < 100].max() > 490
    assert still_water_over_dry_ground(land) < 3


CLOSE = (0.496, 0.496, 0.504, 0.504)
"""The 40 m around the middle, in which samples lie 16 cm apart."""

NEAR_X, NEAR_Y = X * 0.008, Y * 0.008


def test_a_banked_flat_is_exact_however_narrow_and_moves_only_its_banks():
    before = terrain(preset="hills", height=200).build(CLOSE).heights
    z = float(before[128, 128]) + 1
    road = Guide("flat", [(-3, 0, z), (3, 0, z + 0.6)], 0.7, bank=1.5)
    land, aside = terrain(road, preset="hills", height=200).build(CLOSE), abs(NEAR_Y)
    on = (aside < 0.7) & (abs(NEAR_X) < 3)
    assert_allclose(land.heights[on], z + 0.3 + 0.1 * NEAR_X[on], atol=1e-3)
    assert (land.masks["paved"][on] == 1).all() and not land.masks["paved"][aside > 0.9].any()
    assert_array_equal(land.heights[aside > 6], before[aside > 6])


def test_a_steeper_bank_is_narrower():
    before = terrain(preset="dunes", height=1).build(CLOSE).heights
    for bank in (0.5, 2):
        pad = Guide("flat", [(0, 0, float(before[128, 128]) + 3)], 2, bank)
        raised = terrain(pad, preset="dunes", height=1).build(CLOSE).heights - before
        halfway = np.hypot(NEAR_X, NEAR_Y)[abs(raised - 1.5) < 0.1]
        assert halfway.mean() - 2 == pytest.approx(1.5 / bank, rel=0.3)


def test_a_banked_pad_on_a_shore_leaves_the_rest_of_the_shore_where_it_was():
    lakes = terrain(lakes=0.6)
    before = lakes.build()
    edge = np.isnan(before.water[:, 1:]) & np.isfinite(before.water[:, :-1])
    row, column = np.argwhere(edge)[edge.sum() // 2]
    x, y, z = X[row, column], Y[row, column], before.water[row, column] + 1
    after = lakes.replace(guides=[Guide("flat", [(x, y, z)], 6, bank=0.7)]).build()
    assert after.heights[row, column] == pytest.approx(z)
    assert_array_equal(after.water[away(x, y) > 15], before.water[away(x, y) > 15])


def test_a_trail_lies_on_the_land_at_its_true_width_whatever_its_z():
    before = terrain().build(CLOSE).heights
    land = terrain(Guide("trail", [(-30, 0, 1e7), (30, 0, 0)], 0.7)).build(CLOSE)
    paved, worn = land.masks["paved"], before - land.heights
    widths = (paved > 0.5).sum(axis=0) * 40 / 256
    assert widths.mean() == pytest.approx(1.4, rel=0.15) and 0.5 < widths.min() < widths.max() < 2.3
    assert 0.04 < worn.max() < 0.1 and not worn[abs(NEAR_Y) > 1.5].any()
    assert ((paved > 0.1) & (paved < 0.9)).sum() > 2 * SIDE


def test_a_trail_clears_no_swath_on_land_that_is_too_coarse_to_show_it():
    trail = Guide("trail", [(-2000, -900, 0), (2000, 700, 0)], 0.7)
    before, after = (terrain(*guides, biome="mountain").build().masks for guides in ([], [trail]))
    assert 0 < after["paved"].max() < 0.01
    assert_allclose(after["forest"], before["forest"], atol=1e-3)


@pytest.mark.parametrize("kind", ["trail", "flat"])
def test_regions_agree_on_a_narrow_guide(kind):
    guided = terrain(
        Guide(kind, [(-30, -5, 420), (0, 3, 440), (30, 0, 400)], 0.7, bank=0.7), gullies=1
    )
    whole, half = (
        guided.build(CLOSE),
        guided.replace(resolution=129).build((0.5, 0.5, 0.504, 0.504)),
    )
    assert half.masks["paved"].max() > 0.9
    assert_array_equal(half.heights, whole.heights[128:, 128:])
    assert_array_equal(half.masks["paved"], whole.masks["paved"][128:, 128:])


def test_a_valley_has_its_floor_at_its_points_and_carries_a_river():
    points = [(-300, 1800, 250), (-1200, 1300, 120), (-2500, 1200, 20)]
    land = terrain(Guide("valley", points, 500)).build()
    for x, y, z in points:
        assert land.heights[away(x, y) < 30].min() == pytest.approx(z, abs=25)
    assert land.masks["flow"][away(-1200, 1300) < 30].max() > 0.7


@pytest.mark.parametrize("seed", range(3))
def test_a_valley_spot_is_a_basin_that_drains(seed):
    heights = terrain(Guide("valley", [(0, 0, 120)], 700), seed=seed).build().heights
    assert heights[SIDE // 2, SIDE // 2] == pytest.approx(120, abs=25)
    assert (brim(heights) - heights)[away(0, 0) < 700].max() < 25


def test_the_later_of_two_guides_wins():
    pad, peak = Guide("flat", [(0, 0, 300)], 150), Guide("mountain", [(0, 0, 1000)], 900)
    assert_allclose(terrain(peak, pad).build().heights[away(0, 0) < 149], 300, atol=0.01)
    assert_summit(terrain(pad, peak).build().heights, 0, 0, 1000, 900)


def test_a_pad_is_exact_under_gullies_in_any_region():
    guided = terrain(Guide("flat", [(0, 0, 500)], 100), gullies=1, resolution=65)
    assert_allclose(guided.build((0.49, 0.49, 0.51, 0.51)).heights, 500, atol=0.01)


def test_guides_at_the_edge_of_seamless_land_come_in_at_the_other_side():
    guides = Guide("mountain", [(2400, 0, 1300)], 700), Guide("flat", [(0, 2480, 300)], 100)
    heights = terrain(*guides, seamless=True).build().heights
    assert_array_equal(heights[0], heights[-1])
    assert_array_equal(heights[:, 0], heights[:, -1])
    assert heights[SIDE // 2, 0] > 900
    assert heights[1, SIDE // 2] == pytest.approx(300, abs=0.01)


def test_guides_work_on_a_rectangular_heightmap():
    survey = Heightmap(np.add.outer(np.sqrt(np.arange(65) * 50), np.arange(129)), spacing=40)
    peak = Guide("mountain", [(1280, -640, 700)], 500)
    heights = Terrain.from_heightmap(survey, resolution=129, guides=[peak]).build().heights
    assert np.unravel_index(heights.argmax(), heights.shape) == pytest.approx((16, 96), abs=2)
    assert_allclose(heights[:, :40], survey.heights[:, :40], atol=1e-3)


def test_guides_survive_a_recipe_and_widen_the_range_of_tiles(folder):
    guided = terrain(PEAK, Guide("lake", [(1000, 1000, -300)], 300), resolution=65)
    assert recipe.loads(recipe.dumps(guided)) == guided
    report = export_terrain(guided, "tile.r16", tiles_x=2, tiles_y=2)
    assert report["low"] < -350
    assert report["high"] > 1250


def test_the_preview_of_a_moved_guide_shows_the_finished_land_around_it():
    before = terrain().build().heights[::2, ::2]
    shown = finish(pipeline_of(terrain(PEAK)).preview().heights(Window.whole(129)))
    assert shown.max() == pytest.approx(1250, rel=0.1)
    assert np.abs(shown - before)[80:, 80:].max() < 15


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Guide("mountain", [(0, np.nan, 1)]), "a number in points is nan"),
        (lambda: Guide("mountain", (0, 0, 1)), r"each \(x, y, z\)"),
        (lambda: Guide("mountain", []), "1 to 1024 points"),
        (lambda: Guide("mountian"), "did you mean 'mountain'"),
        (lambda: Guide(radius=0), "radius is 0"),
        (
            lambda: terrain(ROAD, Guide("lake", [(9000, 0, 1)], 9)).build(),
            "guide 2, a lake.* off the",
        ),
        (lambda: terrain(PEAK, height=0).build(), "need a height above 0"),
    ],
)
def test_a_bad_guide_is_named(make, words):
    with pytest.raises(ValueNoiseError, match=words):
        make()


POINTS = st.tuples(st.floats(-5, 5), st.floats(-5, 5), st.floats(-20, 20))
GUIDES = st.builds(
    Guide,
    st.sampled_from(KINDS),
    st.lists(POINTS, min_size=1, max_size=4),
    st.sampled_from([1e-6, 1e7]) | st.floats(0.01, 20),
    st.sampled_from([0, 1e-30, 0.7, 10]),
)


@settings(max_examples=50)
@given(st.lists(GUIDES, min_size=1, max_size=2), st.sampled_from(["hills", "sea"]), st.booleans())
@pytest.mark.slow
def test_any_guides_give_finite_land(guides, preset, seamless):
    land = Terrain.preset(preset, resolution=33, guides=guides, seamless=seamless).build()
    assert all(np.isfinite(field).all() for field in (land.heights, *land.masks.values()))
