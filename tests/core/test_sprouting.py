"""What grows on a shore, where the terrain's own grid is too coarse to say."""

import numpy as np

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.plants.species import FORMS
from valuenoise_addon.core.scenery.ground import Ground
from valuenoise_addon.core.scenery.infill import GROVES, UNDERGROWTH
from valuenoise_addon.core.scenery.scatter import TREES, places
from valuenoise_addon.core.scenery.sprouting import sprouts
from valuenoise_addon.core.terrain.rings.patch import POSITION
from valuenoise_addon.core.terrain.stages import habitat_of

X, Y = (each.ravel() for each in np.meshgrid(*[np.linspace(-500, 500, 101)] * 2))


def ground(wet):
    fields = {POSITION: np.stack([X, Y, 0 * X + 10]), "wet": wet + 0.0 * X}
    return Ground((101, 101), (1000, 1000), fields)


def grown(layer, coarse, fine=None, trees=10):
    habitat = habitat_of(
        Terrain.preset("hills", size=1000, height=120, biome="boreal", trees=trees)
    )
    cells = [each.ravel() for each in np.meshgrid(np.arange(-12, 12), np.arange(-50, 50))]
    under, fine = coarse.at(*places(layer, habitat, *cells)), fine or coarse
    return sprouts(layer, habitat, "boreal", under, lambda x, y: fine.at(x, y).read, *cells)


def test_an_islet_that_only_the_close_up_shows_dry_has_its_trees():
    on_dry_land = grown(TREES, ground(0))
    assert len(on_dry_land.cell) > 1000 and not len(grown(TREES, ground(0.45)).cell)
    assert np.array_equal(grown(TREES, ground(0.45), ground(0)).position, on_dry_land.position)


def test_a_wood_is_leafy_to_the_ground_along_a_shore():
    lakeside = ground(X > 5)
    trees, saplings = grown(TREES, lakeside), grown(UNDERGROWTH, lakeside).position[:, 0]
    crowded, x = trees.form == list(FORMS).index("crowded"), trees.position[:, 0]
    assert crowded[x < -30].mean() > 0.8 and crowded[x > -7].mean() < 0.05
    assert (saplings > -10).sum() > 2 * (saplings < -33).sum() > 0


def test_groves_keep_mostly_to_the_water_and_need_a_wooded_biome():
    x = grown(GROVES, ground(X > 5), trees=0.6).position[:, 0]
    assert (x > -20).sum() > 3 * (x < -88).sum() + 5
    assert not len(grown(GROVES, ground(X > 5), trees=0).cell)
