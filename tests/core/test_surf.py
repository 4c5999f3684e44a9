"""The way that waves take to a shore."""

import numpy as np
from numpy.testing import assert_allclose

from valuenoise_addon.core.terrain.water.surf import surf

SPACING = 20
X, Y = np.meshgrid(*[(np.arange(129, dtype=np.float32) - 64) * SPACING] * 2)
RADIUS = np.hypot(X, Y)


def sizes(depth):
    return np.linalg.norm(surf(depth.astype(np.float32), SPACING, False).seaward, axis=-1)


def test_waves_close_in_on_a_round_island_at_the_speed_of_shallow_water():
    found = surf(np.minimum((RADIUS - 400) * 0.5, 7), SPACING, False)
    near = (RADIUS > 450) & (RADIUS < 650)
    assert_allclose(found.seconds[near], (RADIUS[near] - 400) / np.sqrt(9.81 * 7), atol=2.5)
    outward = (found.seaward[..., 0] * X + found.seaward[..., 1] * Y)[near] / RADIUS[near]
    assert outward.min() > 0.6


def test_a_reef_takes_the_surf_from_the_beach_behind_it():
    beach = np.minimum((RADIUS - 300) * 0.1, 30)
    reef = np.interp(RADIUS, (300, 340, 560, 600, 660, 760), (0, 3, 3, 0.5, 0.5, 30))
    sheltered, at_beach = sizes(np.minimum(beach, reef)), abs(RADIUS - 320) < 10
    assert sheltered[at_beach].mean() < 0.3 * sizes(beach)[at_beach].mean()
    assert sheltered[abs(RADIUS - 680) < 10].min() > 0.8


def test_a_narrow_inlet_and_a_sea_with_no_shore_have_none():
    assert sizes(30 - abs(X))[:, 60:69].max() < 0.2
    assert not sizes(np.full_like(X, 50)).any()


def test_a_wide_water_that_land_encloses_has_next_to_none():
    at_shore = abs(RADIUS - 700) < 30
    assert sizes(np.minimum((700 - RADIUS) * 0.1, 30))[at_shore].max() < 0.1
    assert sizes(np.minimum((RADIUS - 700) * 0.1, 30))[at_shore].mean() > 0.6
