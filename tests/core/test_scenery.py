"""Viewpoints, the places of plants, and the sky, on the land alone."""

import dataclasses
import math

import numpy as np
import pytest
from sweeps import sweep

from valuenoise_addon.core import Guide, Terrain
from valuenoise_addon.core.scenery.framing import SENSOR
from valuenoise_addon.core.scenery.scatter import KINDS, TREES, Plants, scatter
from valuenoise_addon.core.scenery.viewpoint import is_clear, viewpoints
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.stages import habitat_of, pipeline_of, window_of

LAKELAND = Terrain.preset("lakeland", seed=1, resolution=257)
WOODS = Terrain.preset("hills", size=2000, height=200, resolution=257, biome="temperate")


def views_of(terrain):
    return finish(viewpoints(habitat_of(terrain), terrain.build(), window_of(terrain)))


def planted(terrain, window=None, **layers):
    window = window or window_of(terrain)
    land = finish(pipeline_of(terrain).build(window))
    batches = map(dataclasses.astuple, scatter(habitat_of(terrain), land, window, **layers))
    return Plants(*map(np.concatenate, zip(*batches, strict=True)))


def nearest(field, terrain, x, y):
    column, row = (np.rint((at / terrain.size + 0.5) * (len(field) - 1)) for at in (x, y))
    return field[row.astype(int), column.astype(int)]


def frame_of(terrain, view):
    """Trace a 9 by 16 picture: the distance to what each pixel shows, and whether it is water."""
    land = terrain.build()
    top = np.fmax(land.heights, land.water)
    across, up = np.meshgrid(*(np.linspace(-0.5, 0.5, n) for n in (16, 9)))
    gaze = np.array(view.gaze)
    right = np.cross(gaze, (0, 0, 1)) / math.cos(view.pitch)
    rays = gaze * view.lens + right * across[..., None] * SENSOR[0]
    rays += np.cross(right, gaze) * up[..., None] * SENSOR[1]
    rays /= np.linalg.norm(rays, axis=-1, keepdims=True)
    distance = np.geomspace(0.001, 1.4, 500) * terrain.size
    x, y, z = np.moveaxis(view.eye + rays[..., None, :] * distance[:, None], -1, 0)
    inside = np.maximum(abs(x), abs(y)) < terrain.size / 2
    x, y = x * inside, y * inside
    hit = inside & (z < nearest(top, terrain, x, y))
    first, met = hit.argmax(axis=-1), hit.any(axis=-1)
    wet = np.take_along_axis(nearest(land.water > land.heights, terrain, x, y), first[..., None], 2)
    return np.where(met, distance[first], np.inf), wet[..., 0] & met


@pytest.mark.parametrize(
    "preset", sweep(["lakeland", "fjord", "mesa", "highlands", "alpine"], quick=["lakeland"])
)
def test_the_best_view_shows_far_land_under_a_sky_and_is_lit_from_the_side(preset):
    terrain = Terrain.preset(preset, seed=1, resolution=257)
    view, land = views_of(terrain)[0], terrain.build()
    distance, _ = frame_of(terrain, view)
    assert view.eye[2] > nearest(
        np.fmax(land.heights, land.water), terrain, *np.array(view.eye[:2])
    )
    assert np.isinf(distance[-1]).mean() > 0.8
    assert np.isfinite(distance[4:][distance[4:] > 0.08 * terrain.size]).sum() >= 10
    assert distance[4:].min() > 0.01 * terrain.size
    assert abs(math.cos(view.sun_bearing - view.bearing)) < 0.5


def test_water_lies_in_front_where_there_is_some():
    _, wet = frame_of(LAKELAND, views_of(LAKELAND)[0])
    assert wet[:4].mean() > 0.25


def test_no_two_views_are_alike():
    views = views_of(LAKELAND)
    assert len(views) >= 4
    for index, one in enumerate(views):
        for other in views[:index]:
            apart = math.dist(one.eye, other.eye) > 0.1 * LAKELAND.size
            assert apart or math.cos(one.bearing - other.bearing) < 0.51


def test_a_model_has_the_views_of_the_land_that_it_stands_for():
    model = Terrain.preset("alpine", resolution=129, size=8, height=2)
    small, real = views_of(model)[0], views_of(model.replace(size=4000, height=1000))[0]
    assert np.multiply(small.eye, 500) == pytest.approx(real.eye, abs=1)


@pytest.mark.slow
def test_level_land_and_drowned_land_still_have_a_view():
    for changes in ({"height": 0}, {"sea_level": 2}, {"resolution": 2}):
        terrain = Terrain.preset("fractal", resolution=33).replace(**changes)
        assert views_of(terrain)[0].eye[2] > terrain.sea_level * terrain.height


def test_a_view_is_no_longer_clear_once_a_mountain_stands_on_it():
    view, habitat, window = views_of(LAKELAND)[0], habitat_of(LAKELAND), window_of(LAKELAND)
    buried = LAKELAND.replace(guides=[Guide("mountain", [(*view.eye[:2], 1200)], radius=900)])
    assert is_clear(habitat, LAKELAND.build(), window, view)
    assert not is_clear(habitat, buried.build(), window, view)


def test_trees_keep_out_of_water_and_off_pads_and_roads():
    road = Guide("flat", [(-900, 0, 90), (900, 0, 110)], radius=20)
    terrain = WOODS.replace(trees=10, lakes=0.6, streams=0.6, sea_level=0.15, guides=[road])
    land, plants = terrain.build(), planted(terrain)
    trees = plants.kind < KINDS.index("shrub")
    assert trees.sum() > 10_000 and np.isfinite(land.water).mean() > 0.03
    assert not (nearest(land.water, terrain, plants.x, plants.y) > plants.z)[trees].any()
    assert not ((abs(plants.y) < 20) & (abs(plants.x) < 900)).any()


def test_woods_come_in_patches():
    trees = planted(WOODS, layers=(TREES,))
    counts = np.histogram2d(trees.x, trees.y, 20)[0]
    assert np.mean(counts < 0.1 * counts.max()) > 0.15 < np.mean(counts > 0.7 * counts.max())


def test_conifers_stand_higher_than_broadleaf_trees_and_all_below_the_snow():
    trees = planted(LAKELAND, layers=(TREES,))
    assert trees.z[trees.kind == 0].mean() > trees.z[trees.kind == 1].mean()
    assert trees.z.max() < LAKELAND.surface.snow_line * LAKELAND.height


@pytest.mark.parametrize(("name", "kinds"), [("trees", [0, 1]), ("shrubs", [2]), ("boulders", [3])])
def test_each_amount_at_0_leaves_its_kind_out(name, kinds):
    assert set(planted(WOODS).kind) == {0, 1, 2, 3}
    assert set(planted(WOODS.replace(**{name: 0})).kind) == {0, 1, 2, 3} - set(kinds)


def test_two_halves_have_the_plants_of_the_whole():
    whole = window_of(WOODS)
    halves = (dataclasses.replace(whole, rows=whole.rows[s]) for s in (np.s_[:129], np.s_[128:]))
    found = np.concatenate([planted(WOODS, half).x for half in halves])
    assert np.array_equal(np.sort(found), np.sort(planted(WOODS).x))
