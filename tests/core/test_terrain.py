import heapq

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from strategies import anything
from sweeps import sweep

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.erosion import erode
from valuenoise_addon.core.terrain.presets import PRESETS
from valuenoise_addon.core.terrain.stages import pipeline_of
from valuenoise_addon.core.terrain.water.drainage import route
from valuenoise_addon.core.terrain.window import Window


def axis_bias(heights):
    """The fourth harmonic of the slopes' directions: 1 if all follow the grid."""
    dy, dx = np.gradient(heights.astype(float))
    slopes = (dx + 1j * dy)[(dx != 0) | (dy != 0)]
    return abs(np.sum(slopes**4 / abs(slopes) ** 3)) / abs(slopes).sum()


def brim(heights):
    """The level to which rain would fill the land, found one cell at a time."""
    side, level = len(heights), {}
    rows = heights.tolist()
    front = [
        (rows[y][x], y, x)
        for n in range(side)
        for y, x in ((0, n), (n, 0), (side - 1, n), (n, side - 1))
    ]
    heapq.heapify(front)
    level = {(y, x): height for height, y, x in front}
    while front:
        water, row, column = heapq.heappop(front)
        for y in range(max(row - 1, 0), min(row + 2, side)):
            for x in range(max(column - 1, 0), min(column + 2, side)):
                if (y, x) not in level:
                    level[y, x] = max(water, rows[y][x])
                    heapq.heappush(front, (level[y, x], y, x))
    return np.array([level[cell] for cell in np.ndindex(side, side)]).reshape(side, side)


def assert_healthy(land, side):
    for field in (land.heights, *land.masks.values()):
        assert (field.shape, field.dtype) == ((side, side), np.float32)
        assert np.isfinite(field).all()
    assert all(0 <= mask.min() <= mask.max() <= 1 for mask in land.masks.values())


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_has_its_height_and_its_masks(preset):
    terrain = Terrain.preset(preset, seed=2, resolution=257, height=300, size=2000)
    land = terrain.build()
    assert_healthy(land, 257)
    assert np.ptp(land.heights) == pytest.approx(300, rel=0.15)
    assert abs(land.heights.min()) < 45
    eroded = {"flow", "wear", "sediment"} if terrain.erosion.amount else set()
    wet = {"water", "wet"} if terrain.sea_level or terrain.water.streams else set()
    wooded = {"forest"} if terrain.forest.biome != "auto" else set()
    sandy = {"sand"} if terrain.history.dunes or terrain.coast.beaches else set()
    assert set(land.masks) == {"height", "slope", "curvature"} | eroded | wet | wooded | sandy


def test_a_plain_terrain_is_its_noise_at_the_vertices():
    terrain, line = Terrain.preset("marble", resolution=65, antialias=False), np.linspace(0, 1, 65)
    values = terrain.noise.sample(np.stack(np.meshgrid(line, line), axis=-1))
    assert np.corrcoef(values.ravel(), terrain.build().heights.ravel())[0, 1] > 0.999999


def test_the_slope_mask_is_the_sine_of_the_angle():
    land = Terrain.preset("fractal", resolution=65).build()
    angle = np.arctan(np.hypot(*np.gradient(land.heights, 10 / 64)))
    assert_allclose(land.masks["slope"][1:-1, 1:-1], np.sin(angle)[1:-1, 1:-1], atol=1e-5)


@pytest.mark.parametrize("seed", sweep([0, 5, 11, 2**31 - 1], quick=[5]))
def test_alpine_is_like_real_land_and_keeps_its_shape_at_any_resolution(seed):
    fine, coarse = (Terrain.preset(seed=seed, resolution=n).build().heights for n in (513, 129))
    assert np.corrcoef(fine[::4, ::4].ravel(), coarse.ravel())[0, 1] >= 0.97
    assert axis_bias(fine) <= 0.05
    assert np.mean(brim(fine) - fine > 1e-3 * np.ptp(fine)) <= 0.005


def test_wear_lies_in_the_gullies_and_sediment_ignores_the_grid():
    masks = Terrain.preset(seed=4, resolution=257).build().masks
    bare, flow, wear = masks["sediment"] < 0.5, masks["flow"], masks["wear"]
    assert wear[bare & (flow > 0.3)].mean() > 2 * wear[bare & (flow < 0.1)].mean()
    assert axis_bias(masks["sediment"]) <= 0.1


@pytest.mark.parametrize("wrap", [False, True])
def test_all_rain_reaches_an_outlet(wrap):
    heights = np.random.default_rng(3).random((40, 40), np.float32)
    rivers = route(heights, heights < 0, np.ones((48, 48), np.float32), wrap)
    assert rivers.area[rivers.outlets].sum() == pytest.approx(1)


@pytest.mark.parametrize("seed", range(5))
def test_a_river_has_no_gap_where_it_crosses_hollows(seed):
    heights = np.random.default_rng(seed).random((40, 40), np.float32)
    rivers = route(heights, heights < 0, np.ones((48, 48), np.float32), True)
    wet = rivers.unbroken_area().reshape(40, 40) > 0.02
    reached = np.isin(np.arange(1600), rivers.outlets).reshape(40, 40)
    for _ in range(wet.sum()):
        for axis in (0, 1):
            reached |= np.roll(reached, 1, axis) | np.roll(reached, -1, axis)
        reached &= wet
    assert wet.sum() > 40
    assert_array_equal(reached, wet)


@pytest.mark.parametrize("preset", PRESETS)
def test_a_seamless_terrain_has_no_step_or_crease_at_its_edge(preset):
    land = Terrain.preset(preset, seamless=True, resolution=129).build()
    for field in (land.heights, *land.masks.values()):
        assert_array_equal(field[0], field[-1])
        assert_array_equal(field[:, 0], field[:, -1])
    for heights in (land.heights, land.heights.T):
        bends = np.abs(np.diff(np.vstack([heights[:-1]] * 2), 2, axis=0)).mean(axis=1)
        assert bends[127] <= 1.25 * bends[4:122].max()


@pytest.mark.parametrize("pattern", ["fractal", "turbulence", "marble", "wood"])
def test_any_pattern_can_be_eroded(pattern):
    terrain = Terrain.preset(pattern, resolution=129)
    land = terrain.replace(amount=1).build()
    assert_healthy(land, 129)
    assert land.masks["flow"].max() > 0.7
    assert np.abs(land.heights - terrain.build().heights).mean() > 0.02 * terrain.height


def steepness(land):
    return np.hypot(*np.gradient(land.heights))


def roughness(land):
    return np.abs(land.masks["curvature"] - 0.5).mean()


def off_the_axes(land):
    """How far the creases of a plain noise have left its lattice."""
    return -axis_bias(land.heights)


def ledges(land):
    return np.mean(steepness(land) < 0.35 * steepness(land).mean())


def valleys(land):
    """The drainage area at which the land's slope has halved, which grows with the valleys."""
    flow, slope = land.masks["flow"], steepness(land)
    return slope[flow > 0.4].mean() / slope[flow < 0.2].mean()


def channel_depth(land):
    return (0.5 - land.masks["curvature"][land.masks["flow"] > 0.7]).mean()


def lean(land):
    """Slopes that face one way along x are short and steep, and the others long and gentle."""
    return abs(np.mean(np.diff(land.heights, axis=1) > 0) - 0.5)


MORE = [
    ("fractal", "warp", {"layers": 1}, off_the_axes),
    ("dunes", "wind", {}, lean),
    ("fractal", "profile", {}, lambda land: -np.median(land.heights)),
    ("fractal", "falloff_strength", {"falloff": "island"}, lambda land: -land.heights[0].mean()),
    ("fractal", "crags", {}, roughness),
    ("fractal", "strata", {}, roughness),
    ("fractal", "terrace_strength", {"terraces": 4}, ledges),
    ("hills", "amount", {}, lambda land: land.masks["sediment"].mean()),
    ("alpine", "valley_size", {"sediment": 0}, valleys),
    ("alpine", "hardness", {}, lambda land: np.quantile(steepness(land), 0.99)),
    ("alpine", "sediment", {}, lambda land: np.mean(land.masks["sediment"] > 0.9)),
    ("canyon", "talus", {"terraces": 0}, lambda land: -np.quantile(steepness(land), 0.99)),
    ("alpine", "soil", {"crags": 0, "strata": 0}, lambda land: -roughness(land)),
    ("alpine", "rivers", {}, channel_depth),
]


@pytest.mark.parametrize(("preset", "slider", "others", "measure"), MORE, ids=[m[1] for m in MORE])
def test_more_of_a_slider_gives_more_of_what_it_says(preset, slider, others, measure):
    terrain = Terrain.preset(preset, resolution=129, **others)
    less, some, more = (measure(terrain.replace(**{slider: n}).build()) for n in (0.1, 0.5, 0.9))
    assert less < some < more


def test_a_higher_sea_covers_more_land_up_to_its_level():
    shares = []
    for level in (0.2, 0.5):
        land = Terrain.preset("fractal", resolution=65, sea_level=level).build()
        shares.append(np.mean(land.heights < level * 2))
    assert 0 < shares[0] < shares[1] < 1


@pytest.mark.parametrize(
    ("falloff", "high", "low"),
    [
        ("island", np.s_[28:37, 28:37], np.s_[0]),
        ("crater", np.s_[32, 12:16], np.s_[30:35, 30:35]),
        ("coast", np.s_[-1], np.s_[0]),
        ("volcano", np.s_[32, 26:28], np.s_[0]),
        ("gorge", np.s_[0], np.s_[33:36, 31:33]),
    ],
    ids=lambda part: part if isinstance(part, str) else "",
)
def test_a_falloff_has_its_form(falloff, high, low):
    heights = Terrain.preset("fractal", resolution=65, falloff=falloff).build().heights
    assert heights[high].mean() > heights[low].mean() + 0.5


def test_later_stages_do_not_erode_again(monkeypatch):
    terrain = Terrain.preset(resolution=129)
    before = terrain.build().heights
    monkeypatch.setattr(erode, "Level", None)
    assert_allclose(terrain.replace(height=3.2, snow_line=0).build().heights, 2 * before, atol=1e-6)
    assert_healthy(terrain.replace(sea_level=0.3, crags=1, size=3).build(), 129)


def test_changing_a_result_does_not_change_the_next_build():
    terrain = Terrain.preset(resolution=129)
    first = terrain.build()
    kept = {name: mask.copy() for name, mask in first.masks.items()}
    for mask in first.masks.values():
        mask[:] = 0
    for name, mask in terrain.build().masks.items():
        assert_array_equal(mask, kept[name])


def test_the_preview_shows_the_same_land():
    terrain = Terrain.preset(seed=77)
    coarse = finish(pipeline_of(terrain).preview().heights(Window.whole(129)))
    assert np.corrcoef(coarse.ravel(), terrain.build().heights[::4, ::4].ravel())[0, 1] > 0.9


@pytest.mark.parametrize("change", [{"height": 0}, {"sea_level": 2}, {"lattice": [0.5]}], ids=str)
@pytest.mark.parametrize("preset", ["alpine", "island", "dunes"])
def test_flat_or_drowned_land_is_finite(preset, change):
    assert_healthy(Terrain.preset(preset, resolution=33, **change).build(), 33)


@settings(max_examples=150)
@given(anything(Terrain, resolution=st.sampled_from([2, 3, 40])))
@pytest.mark.slow
def test_any_settings_give_finite_land_within_the_reported_limits(terrain):
    land = terrain.build()
    assert_healthy(land, terrain.resolution)
    assert np.abs(land.heights - terrain.height / 2).max() <= 0.75 * terrain.height + 1e-30
