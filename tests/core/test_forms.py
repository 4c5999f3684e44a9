"""Erosion that keeps a source's forms, and the history that sets kinds of land apart."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from sweeps import sweep

from valuenoise_addon.core import Heightmap, Noise, Terrain

Y, X = np.mgrid[-1:1:257j, -1:1:257j]


def bump(x, y, radius):
    return np.exp(-((X - x) ** 2 + (Y - y) ** 2) / radius**2)


TABLE = np.clip((0.3 - np.hypot(X - 0.55, Y - 0.5)) / 0.08, 0, 1)
SCULPT = 420 * bump(-0.35, 0.3, 0.3) + 160 * TABLE - 70 * bump(-0.3, -0.55, 0.18)
SOURCES = {
    "sculpt": SCULPT,
    "spike": 500 * bump(0, 0, 0.08),
    "block": 300.0 * ((abs(X) < 0.5) & (abs(Y) < 0.3)),
    "rough": 900 * Noise(frequency=3).grid(X[0], X[0]),
}


def eroded(heights, preset="alpine", protected=None, **changes):
    source = Heightmap(heights, 2000 / 256, protected=protected)
    land = Terrain.from_heightmap(source, preset, resolution=257, **changes).build()
    return land.heights + heights.min()


def likeness(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


@pytest.mark.parametrize("preset", ["alpine", "hills", "canyon", "lakeland", "fjord", "mesa"])
@pytest.mark.parametrize("name", sweep(SOURCES, quick=["sculpt"]))
def test_large_forms_stay_and_valleys_are_cut(name, preset):
    source = SOURCES[name] - SOURCES[name].min()
    heights = eroded(source, preset)
    assert likeness(heights, source) >= 0.96
    assert heights.max() == pytest.approx(source.max(), rel=0.1)
    assert (source - heights).max() > 0.05 * source.max()


def test_plains_plateaus_and_hollows_stay():
    heights = eroded(SCULPT)
    assert np.abs(heights[(X > 0.4) & (Y < -0.3)]).max() < 10
    assert_allclose(heights[np.hypot(X - 0.55, Y - 0.5) < 0.15], 160, atol=15)
    assert heights[np.hypot(X + 0.3, Y + 0.55) < 0.05].max() < -45


def test_keep_forms_goes_from_the_source_to_free_erosion():
    free, *between = (eroded(SCULPT, keep_forms=share) for share in (0, 0.05, 0.5, 1))
    to_source, to_free = ([likeness(h, other) for h in between] for other in (SCULPT, free))
    assert to_source == sorted(to_source)
    assert to_free == sorted(to_free, reverse=True)
    assert to_free[0] > 0.9


@pytest.mark.parametrize("preset", ["canyon", "highlands"])
def test_protected_ground_keeps_its_heights(preset):
    heights = eroded(SCULPT, preset, protected=X < -0.35, lakes=0, streams=0)
    assert_allclose(heights[X < -0.38], SCULPT[X < -0.38], atol=0.5)
    assert np.abs(heights - SCULPT)[X > -0.3].max() > 20


def test_without_erosion_a_heightmap_keeps_its_heights_and_gets_fresh_masks():
    terrain = Terrain.from_heightmap(Heightmap(SCULPT, 8), resolution=257, sea_level=0.2)
    land = terrain.build()
    assert_allclose(land.heights, SCULPT - SCULPT.min(), atol=0.01)
    assert land.masks["flow"].flat[SCULPT.argmax()] < 0.2 < 0.7 < land.masks["flow"].max()


def history(**changes):
    terrain = Terrain.preset(resolution=257, seed=3, crags=0, strata=0, **changes)
    land = terrain.build()
    return land, np.hypot(*np.gradient(land.heights, 10 / 256))


def test_ice_turns_v_shaped_valleys_into_u_shaped_ones():
    (rivers, before), (_, after) = history(sediment=0), history(sediment=0, ice=1)
    trunks = rivers.masks["flow"] > 0.7
    beside = np.roll(trunks, 4, 0) | np.roll(trunks, -4, 0) | np.roll(trunks, 4, 1)
    assert after[beside].mean() < 0.6 * before[beside].mean()
    assert np.quantile(after, 0.99) > np.quantile(before, 0.99)


def test_fans_add_gentle_slopes_between_the_floors_and_the_walls():
    (bare, before), (fanned, after) = history(), history(fans=1)
    assert (fanned.heights - bare.heights).mean() > 0
    footslopes = [np.mean((slope > 0.08) & (slope < 0.3)) for slope in (before, after)]
    assert footslopes[1] > 1.2 * footslopes[0]


def test_level_beds_make_benches_at_one_height_and_dip_tilts_them():
    def crowding(**changes):
        counts = np.histogram(history(**changes)[0].heights, 60, (0.4, 1.2))[0]
        return np.abs(np.diff(counts)).sum() / counts.sum()

    assert crowding(beds=1) > 2 * max(crowding(), crowding(beds=1, dip=1))


def test_districts_make_some_parts_smooth_and_leave_others_rugged():
    def contrast(land):
        rough = np.abs(land.masks["curvature"] - 0.5)[1:, 1:].reshape(8, 32, 8, 32).mean((1, 3))
        return rough.std() / rough.mean()

    assert contrast(history(districts=1)[0]) > 1.4 * contrast(history()[0])
