"""The countryside has a river that loops, and fields whose hedges and colours agree."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.scenery.scatter import HEDGES, KINDS, TREES, scatter
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.cover.crops import TILLED, is_crop
from valuenoise_addon.core.terrain.cover.surface import color_map
from valuenoise_addon.core.terrain.stages import habitat_of, pipeline_of, window_of
from valuenoise_addon.core.terrain.water.waters import Waters

pytestmark = pytest.mark.slow

FARM = Terrain.preset("fractal", size=3000, height=30, biome="farmland", resolution=257, seed=4)
FARM = FARM.replace(snow_line=2)
REGION = (0.25, 0.25, 0.75, 0.75)


def plants(layer, region=REGION, terrain=FARM):
    found = scatter(
        habitat_of(terrain), terrain.build(region), window_of(terrain, region), (layer,)
    )
    return np.hstack([[some.x, some.y, some.kind] for some in found])


def test_hedges_line_the_fields_and_tiles_share_them_out():
    x, y, kind = plants(HEDGES)
    assert habitat_of(FARM).farms.parcel(x, y).inside.max() < 2.5
    # Fields of about 150 by 185 m have 12 km of edge to a square kilometre.
    assert 1.5 < 12_000 * 1.5**2 / len(x) < 3
    assert 0.01 < (kind == KINDS.index("broadleaf")).mean() < 0.05
    halves = [plants(HEDGES, (u, 0.25, u + 0.25, 0.75))[0] for u in (0.25, 0.5)]
    assert_allclose(np.sort(np.hstack(halves)), np.sort(x))
    assert not plants(HEDGES, terrain=FARM.replace(shrubs=0)).size


def test_trees_stand_in_copses_and_alone_in_pastures_but_never_in_a_crop():
    parcel = habitat_of(FARM).farms.parcel(*plants(TREES)[:2])
    crop = parcel.crop[parcel.inside > 6]
    assert is_crop(crop, "wood").mean() > 0.8
    assert is_crop(crop, "pasture").sum() > 10
    assert not is_crop(crop, *TILLED).any()


def test_each_field_has_its_crop_s_colour_for_the_season():
    line, masks = np.linspace(-1500, 1500, 257), FARM.build().masks
    parcel = habitat_of(FARM).farms.parcel(line, line[:, None])

    def redness(crop, **changes):
        colors = color_map(FARM.replace(**changes), masks, window_of(FARM))
        red, green, _ = colors[(is_crop(parcel.crop, crop) > 0) & (parcel.inside > 8)].T
        return np.percentile(red / green, (5, 95))

    assert redness("wheat")[0] > 1.2 and redness("ploughed")[0] > 1.2
    assert redness("greens")[1] < 0.6 and redness("wheat", season="spring")[1] < 0.6
    assert redness("wheat", biome="temperate")[1] < 1.2


@pytest.mark.parametrize("seed", [1, 2, 5])
def test_the_river_is_long_and_winding_and_never_runs_uphill(seed):
    terrain = Terrain.preset("countryside", seed=seed, resolution=257)
    rivers = finish(pipeline_of(terrain).prepare()).world.find(Waters).rivers
    assert (np.diff(rivers.level)[rivers.goes_on[:-1]] <= 1e-6).all()
    course = max(np.split(rivers.places, np.flatnonzero(~rivers.goes_on) + 1), key=len)
    length, valley = (np.hypot(*np.diff(course[::n], axis=0).T).sum() for n in (1, 40))
    assert length > 0.6 and length / valley > 1.3
    assert np.percentile(terrain.build().masks["slope"], 99) < 0.35
