"""Views from eye level, checked against regions and the whole land's own trees."""

import functools
import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from sweeps import sweep

from valuenoise_addon.core import Guide, Heightmap, Land, Terrain, ValueNoiseError
from valuenoise_addon.core.scenery.nearby import Plantation, nearby
from valuenoise_addon.core.scenery.scatter import TREES, scatter
from valuenoise_addon.core.scenery.sky import Sky, sun_elevation
from valuenoise_addon.core.scenery.viewpoint import is_clear, near_and_far, viewpoints
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.stages import habitat_of, pipeline_of, window_of

LAKELAND = Terrain.preset("lakeland", seed=1, resolution=257)
CASES = [(preset, seed) for preset in ("lakeland", "fjord", "mesa", "highlands") for seed in (1, 7)]


def given(terrain):
    return habitat_of(terrain), terrain.build(), window_of(terrain)


def finer(terrain):
    return finish(pipeline_of(terrain).prepare()).land


@functools.cache
def views_of(terrain, view="GROUND"):
    return finish(viewpoints(*given(terrain), view, finer(terrain)))


def region_about(terrain, view, metres):
    u, v = (at / terrain.size + 0.5 for at in view.eye[:2])
    reach = metres / terrain.size
    return u - reach, v - reach, u + reach, v + reach


def rises(terrain, view, bearing, nearest, furthest):
    """The tangent of the angle up to the land, at places along a bearing."""
    away = np.geomspace(nearest, furthest, 200)
    places = np.add(view.eye[:2], away[:, None] * (math.sin(bearing), math.cos(bearing)))
    cells = np.rint((places / terrain.size + 0.5).clip(0, 1) * (terrain.resolution - 1)).astype(int)
    return (terrain.build().heights[cells[:, 1], cells[:, 0]] - view.eye[2]) / away


@pytest.mark.parametrize(("preset", "seed"), sweep(CASES, quick=[("lakeland", 1)]))
def test_the_eye_stands_on_dry_sunlit_ground_and_sees_far(preset, seed):
    terrain = Terrain.preset(preset, seed=seed, resolution=257)
    view = views_of(terrain)[0]
    underfoot = terrain.replace(resolution=33).build(region_about(terrain, view, 2))
    assert view.eye[2] - underfoot.heights[16, 16] == pytest.approx(1.6, abs=0.15)
    assert np.isnan(underfoot.water).all()
    assert underfoot.masks["slope"].mean() < 0.5

    far = max(rises(terrain, view, view.bearing + turn, 300, 6000).max() for turn in (-0.2, 0, 0.2))
    assert far > max(0.08, rises(terrain, view, view.bearing, 60, 200).max() + 0.05)
    sun = math.tan(sun_elevation(Sky().time_of_day))
    assert rises(terrain, view, view.sun_bearing, 60, 4000).max() < sun

    for trees in scatter(*given(terrain), (TREES,)):
        east, north = trees.x - view.eye[0], trees.y - view.eye[1]
        east, north = (away[np.hypot(east, north) < 30] for away in (east, north))
        assert (np.hypot(east, north) > 3).all()
        assert (np.cos(np.arctan2(east, north) - view.bearing) < math.cos(0.2)).all()


def test_the_views_differ_and_each_is_clear_until_its_ground_moves():
    views = views_of(LAKELAND)
    assert len(views) >= 5
    for one, other in itertools.combinations(views, 2):
        assert math.dist(one.eye, other.eye) > 80 or math.cos(one.bearing - other.bearing) < 0.51
    assert is_clear(*given(LAKELAND), views[0], finer(LAKELAND))
    x, y, z = views[0].eye
    raised = LAKELAND.replace(guides=[Guide("flat", [(x, y, z)], 8, bank=1)])
    assert not is_clear(*given(raised), views[0], finer(raised))


def plants_about(view, plantation=None):
    whole, _ = near_and_far(*given(LAKELAND), finer(LAKELAND), plantation)
    return finish(nearby(whole, np.array(view.eye), 60)).plants


@pytest.mark.slow
def test_a_large_tree_stands_at_the_side_of_the_best_view():
    view = views_of(LAKELAND)[0]
    trees = plants_about(view).trees().around(view.eye, 35)
    east, north = trees.x - view.eye[0], trees.y - view.eye[1]
    turn = np.arccos(np.cos(np.arctan2(east, north) - view.bearing))
    aside = turn / math.atan(18 / view.lens)
    assert ((aside > 0.5) & (aside < 1.3) & (trees.height > 0.4 * np.hypot(east, north))).any()


@pytest.mark.slow
def test_the_search_follows_the_brush_and_keep_clear():
    view, plain = views_of(LAKELAND)[0], Plantation.of(*given(LAKELAND))
    fields = {**plain.ground.terrain, "density": np.full(257**2, -1.0)}
    assert not len(plants_about(view, Plantation(replace(plain.ground, terrain=fields))).x)

    halved = replace(plain, is_cleared=lambda x, y: x > view.eye[0])
    assert plants_about(view, halved).x.max() <= view.eye[0] < plants_about(view).x.max()
    house = replace(plain, is_cleared=lambda x, y: np.hypot(x - view.eye[0], y - view.eye[1]) < 30)
    others = finish(viewpoints(*given(LAKELAND), "ground", finer(LAKELAND), house))
    assert min(math.dist(other.eye[:2], view.eye[:2]) for other in others) >= 30


@pytest.mark.slow
def test_the_eye_stands_on_sculpted_ground():
    habitat, land, window = given(LAKELAND)
    lifted = Land(land.heights + 5, land.masks, land.water)
    view = finish(viewpoints(habitat, lifted, window, "ground", finer(LAKELAND)))[0]
    built = LAKELAND.replace(resolution=33).build(region_about(LAKELAND, view, 2)).heights[16, 16]
    assert view.eye[2] - built == pytest.approx(6.6, abs=0.2)


def strip(shape):
    ground = Heightmap(np.random.default_rng(0).random(shape) * 50, spacing=(30, 30))
    return Terrain.from_heightmap(ground, resolution=129)


ODD = {
    "huge": Terrain.preset("hills", size=1e6, height=1e4, resolution=65),
    "vast": Terrain.preset("hills", size=1e7, height=1e4, resolution=65),
    "model": Terrain.preset("island", resolution=65),
    "level": Terrain.preset("fractal", height=0, resolution=33),
    "drowned": Terrain.preset("fractal", sea_level=2, resolution=33),
    "one cell": Terrain.preset("fractal", resolution=2),
    "narrow": strip((3, 400)),
    "tall": strip((400, 3)),
    "tiny": strip((3, 3)),
}


@pytest.mark.slow
@pytest.mark.parametrize("view", ["VISTA", "GROUND"])
@pytest.mark.parametrize("name", ODD)
def test_odd_land_has_a_view_from_above_it(name, view):
    terrain = ODD[name]
    found, land = views_of(terrain, view)[0], terrain.build()
    assert np.isfinite([*found.eye, found.bearing, found.sun_bearing]).all()
    assert (np.abs(found.eye[:2]) < np.divide(terrain.extent, 2)).all()
    assert found.eye[2] > max(land.heights.min(), terrain.sea_level * terrain.height)


def test_a_misspelt_view_is_named():
    with pytest.raises(ValueNoiseError, match="did you mean 'ground'"):
        views_of(ODD["one cell"], "grund")
