"""The sun's path, the clouds' image, the land's landmarks and the seasons."""

import math

import numpy as np
import pytest

from valuenoise_addon.core import Terrain, ValueNoiseError, recipe
from valuenoise_addon.core.scenery import sky
from valuenoise_addon.core.scenery.clouds import clouds
from valuenoise_addon.core.scenery.landmarks import landmarks
from valuenoise_addon.core.terrain.cover.surface import color_map
from valuenoise_addon.core.terrain.stages import habitat_of, window_of

SEASONS = ("summer", "autumn", "winter", "spring")
HILLS = Terrain.preset("alpine", size=4000, height=600, resolution=65)


def colors(terrain, season, splat=False):
    terrain = terrain.replace(season=season)
    return color_map(terrain, terrain.build().masks, window_of(terrain), splat)


def test_the_sun_rises_at_six_and_sets_at_eighteen():
    assert sky.sun_elevation(np.array([6, 12, 18])) == pytest.approx([0, sky.NOON_ELEVATION, 0])
    assert sky.sun_bearing(np.array([6, 18]), math.pi) == pytest.approx(np.radians([90, 270]))


@pytest.mark.parametrize(("hour", "sign"), [(8, 1), (16, 1), (21, -1), (2, -1)])
def test_aiming_keeps_the_part_of_the_day_and_reaches_the_elevation(hour, sign):
    aimed = sky.hour_for(hour, 0.3)
    assert aimed // 6 == hour // 6
    assert sky.sun_elevation(aimed) == pytest.approx(0.3 * sign)


@pytest.mark.parametrize("elevation", [-1.5, 0, 1.5])
def test_aiming_never_turns_day_into_night_or_night_into_day(elevation):
    assert not sky.is_night(sky.hour_for(15, elevation))
    assert sky.is_night(sky.hour_for(22, elevation))


def test_the_hour_reads_as_on_a_clock():
    assert [sky.clock_time(hour) for hour in (16.2, 5.999, 24)] == ["16:12", "06:00", "00:00"]


def test_the_clouds_have_no_seam():
    image = clouds()
    for field in (image, image.swapaxes(0, 1)):
        inner = abs(np.diff(field, axis=0)).mean(axis=1).max(axis=0)
        assert (abs(field[0] - field[-1]).mean(axis=0) < 1.2 * inner).all()


def test_the_summit_is_the_one_in_view_and_the_floor_is_the_ground_before_it():
    surface = np.full((41, 41), 50.0)
    surface[30, 20], surface[20, 35], surface[:8] = 400, 900, -200
    found = landmarks(surface, (4000, 4000), (0, -500, 60), 0)
    assert found.floor == 50 and found.summit[:2] == pytest.approx((0, 1000))


@pytest.mark.parametrize("season", SEASONS[1:])
def test_a_season_moves_no_land_and_no_plant_and_is_kept_in_a_recipe(season):
    changed = HILLS.replace(season=season)
    assert np.array_equal(changed.build().heights, HILLS.build().heights)
    assert habitat_of(changed) == habitat_of(HILLS)
    assert recipe.loads(recipe.dumps(changed)).surface.season == season


def test_the_meadows_are_brown_in_autumn_white_in_winter_and_greener_in_spring():
    meadow = colors(HILLS, "summer", splat=True)[..., 0] > 0.99
    meadow &= HILLS.build().masks["height"] < 0.4
    assert meadow.sum() > 200
    summer, autumn, winter, spring = (np.median(colors(HILLS, s)[meadow], axis=0) for s in SEASONS)
    assert summer[1] > summer[0] and autumn[0] > autumn[1]
    assert winter.min() > 0.7
    assert spring[1] / spring[0] > 1.1 * summer[1] / summer[0]


def test_old_snow_lies_lower_in_spring():
    summer, spring = (colors(HILLS, season, True)[..., 3].sum() for season in ("summer", "spring"))
    assert spring > 1.1 * summer > 0


def test_no_snow_falls_in_a_desert_or_under_the_sea():
    assert not colors(HILLS.replace(biome="desert", snow_line=2), "winter", True)[..., 3].any()
    coast = HILLS.replace(sea_level=0.3)
    drowned = coast.build().masks["height"] < 0.28
    assert drowned.any() and not colors(coast, "winter", True)[drowned, 3].any()


def test_an_unknown_season_is_refused_by_name():
    with pytest.raises(ValueNoiseError, match="season"):
        HILLS.replace(season="monsoon")
