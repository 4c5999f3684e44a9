"""Dunes have the slopes of real ones, at every resolution."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from valuenoise_addon.core import Terrain

SEA = Terrain.preset("sand_sea", seed=3, resolution=129)


def rises(land, metres):
    """Along y and along x."""
    return np.gradient(land.heights.astype(float), metres / (len(land.heights) - 1))


@pytest.mark.slow
def test_slip_faces_rest_at_the_angle_of_repose_and_lie_downwind_of_gentle_slopes():
    land = SEA.replace(resolution=1025).build((0.3, 0.3, 0.6, 0.6))
    north, east = rises(land, 1500)
    slope = np.hypot(north, east)
    slipping = slope > 0.45
    assert 0.05 < slipping.mean() < 0.3
    assert np.median(slope[slipping]) == pytest.approx(0.6, abs=0.04)
    assert (east[slipping] < 0).mean() > 0.9
    assert np.median(slope[east > 0]) < 0.25
    assert 0.02 < (land.masks["sand"] < 0.1).mean() < 0.4


@pytest.mark.slow
def test_a_crest_stays_sharp_however_closely_it_is_sampled():
    u, v, width = 0.5, 0.5, 0.2
    for _ in range(3):  # down to samples that are 12 cm apart
        land = SEA.build((u - width / 2, v - width / 2, u + width / 2, v + width / 2))
        east = rises(land, 5000 * width)[1]
        turn = east[:, :-6] - east[:, 6:]
        assert turn.max() > 0.5
        row, column = np.unravel_index(turn.argmax(), turn.shape)
        u, v, width = u + width * (column - 61) / 128, v + width * (row - 64) / 128, width / 8


def test_dunes_tile_and_their_regions_agree():
    tiling = SEA.replace(seamless=True)
    south, north = (tiling.build((0.25, v, 0.375, v + 0.125)).heights for v in (0, 0.875))
    assert_array_equal(south[0], north[-1])
    bends = [abs(a - 2 * b + c).mean() for a, b, c in ((north[-2], *south[:2]), south[:3])]
    assert bends[0] < 2 * bends[1]
    west, east = (SEA.build((u, 0.5, u + 0.125, 0.625)).heights for u in (0.25, 0.375))
    assert_allclose(west[:, -1], east[:, 0], atol=1e-4)


def test_sand_keeps_off_steep_ground_and_under_height_and_other_land_has_none():
    hills = Terrain.preset("fractal", size=4000, height=900, profile=0.7, resolution=65)
    plain, sandy = hills.build(), hills.replace(dunes=1).build()
    assert "sand" not in plain.masks
    steep, sand = plain.masks["slope"], sandy.masks["sand"]
    assert sand[steep < 0.05].mean() > 0.5 > 0.05 > sand[steep > 0.5].mean()
    assert SEA.replace(height=20).build().heights.max() < 21
