"""The outlines of plants, against the geometry of a trunk and of a dome."""

import math

import numpy as np
import pytest

from valuenoise_addon.core.plants.species import SPECIES
from valuenoise_addon.core.scenery.sight import BEARINGS
from valuenoise_addon.core.scenery.silhouettes import STONE_RADIUS, Silhouettes

EYE = np.array([[0, 0, 1.6]])
STONE, PINE = (3, -1), (0, list(SPECIES).index("pine"))


def one(what, bearing, away, height):
    place = away * math.sin(bearing), away * math.cos(bearing), 0.0
    return Silhouettes(*(np.array([value]) for value in (*place, height, *what, 0)))


@pytest.mark.parametrize("degrees", [0, 91, 180, 359])
def test_a_trunk_covers_its_own_angle_at_its_own_bearing(degrees):
    pine = one(PINE, math.radians(degrees), 10, 20)
    level, crown, sky = pine.cover(EYE, np.array([0, 1.2, 2]), (0, 30), None)[:, 0]
    width = 2 * SPECIES["pine"].trunk.radius * 20 / 10
    assert level.sum() * math.tau / BEARINGS == pytest.approx(width, rel=0.01)
    assert level.argmax() == round(degrees / 360 * BEARINGS) % BEARINGS
    assert crown.sum() > 10 * level.sum() and sky.max() < 1e-6
    assert not pine.cover(EYE, np.zeros(1), (11, 30), None).any()


def test_a_shadow_falls_away_from_the_sun_as_far_as_its_height_reaches():
    stone = one(STONE, math.pi / 2, 10, 2)
    places = np.array([(x, y, 0) for x, y in ((7, 0), (5, 0), (13, 0), (7, 4))]).T
    assert stone.shade(places, math.pi / 2, 0.5).tolist() == [True, False, False, False]
    assert stone.gaps(EYE) == pytest.approx(10 - 2 * STONE_RADIUS, abs=0.01)
