"""Ground cover: its models, and where it lies."""

import math
from dataclasses import fields

import numpy as np
import pytest
from sweeps import sweep

from valuenoise_addon.core import Terrain
from valuenoise_addon.core.ground import herbs, outlook, stones
from valuenoise_addon.core.ground.designs import DESIGNS
from valuenoise_addon.core.ground.floras import FLORAS
from valuenoise_addon.core.ground.kinds import KINDS, Habit
from valuenoise_addon.core.ground.scatter import strew
from valuenoise_addon.core.scenery.focus import Focus, Pose
from valuenoise_addon.core.scenery.ground import Ground
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.cover.biomes import BIOMES

SIDE, SAMPLES, FLOOR = 120, 121, 30
X, Y = np.meshgrid(*[np.linspace(-SIDE / 2, SIDE / 2, SAMPLES)] * 2)
LAKELAND = Terrain.preset("lakeland")
STANDING = Pose((0, 0, FLOOR + 1.6), (0, 1, 0), 0.7)
NAMES = np.array([design.name for design in DESIGNS])


def ground(rise=0, scale=1, **masks):
    """A plane that rises along y, with a sample every metre."""
    masks = {"slope": rise / math.hypot(1, rise), **masks}
    values = {
        name: np.broadcast_to(mask, X.shape).astype("f").ravel() for name, mask in masks.items()
    }
    position = np.reshape([X, Y, FLOOR + rise * Y], (3, -1)) * scale
    return Ground((SAMPLES, SAMPLES), (SIDE * scale,) * 2, {"position": position, **values})


def cover_on(land, *poses, terrain=LAKELAND, flora="alpine", reach=0.4):
    return finish(strew(terrain, FLORAS[flora], land, Focus(poses or (STANDING,)), reach))[0]


def places(cover, *names):
    return cover.position[np.isin(NAMES[cover.design], names)]


def area(model):
    a, b, c, d = np.moveaxis(model.points[model.faces], 1, 0)
    return np.linalg.norm(np.cross(c - a, d - b), axis=1).sum() / 2


@pytest.fixture(scope="module")
def meadow():
    return cover_on(ground())


@pytest.mark.parametrize("number", sweep(range(len(DESIGNS)), quick=range(0, len(DESIGNS), 9)))
def test_a_model_is_a_small_sound_mesh_that_meets_the_ground(number):
    model = DESIGNS[number].model()
    assert 50 < len(model.faces) < 3000
    assert np.array_equal(np.unique(model.faces), np.arange(len(model.points)))
    assert np.isfinite(model.points).all()
    assert model.points[:, 2].min() < 0.03 < model.points[:, 2].max()
    assert 0 <= model.colors.min() <= model.colors.max() <= 1


def test_the_tables_agree():
    assert {name for flora in FLORAS.values() for name in flora.amounts} == set(KINDS)
    assert {biome.flora for biome in BIOMES.values()} == set(FLORAS)
    assert len({design.label for design in DESIGNS}) == len(DESIGNS)


def test_a_thinned_patch_keeps_most_of_its_leaf_area():
    near, far = (
        area(herbs.MEADOW_GRASS.model(np.random.default_rng(0), radius, coarse)) / radius**2
        for radius, coarse in ((0.31, False), (1.3, True))
    )
    assert 0.5 * near < far < 1.1 * near


def test_a_stone_faces_outwards_and_keeps_its_shape_when_it_is_coarse():
    fine, coarse = (stones.BOULDER.model(np.random.default_rng(1), 0, c) for c in (False, True))
    a, b, c, d = np.moveaxis(fine.points[fine.faces], 1, 0)
    outward = np.sum(np.cross(c - a, d - b) * (a - fine.points.mean(axis=0)), axis=1)
    assert np.mean(outward > 0) > 0.98
    assert np.ptp(coarse.points, axis=0) == pytest.approx(np.ptp(fine.points, axis=0), rel=0.12)


def test_a_meadow_has_no_bare_patch_in_front_of_the_camera(meadow):
    grass = places(meadow, "turf", "meadow grass", "tall grass")[:, :2]
    probes = np.random.default_rng(0).uniform((-1, 2), (1, 4), (200, 2))
    assert np.linalg.norm(probes[:, None] - grass, axis=2).min(axis=1).max() < 0.45


def test_cover_thins_with_distance_and_out_of_view(meadow):
    def count(x, y):
        return np.sum(np.hypot(*(meadow.position[:, :2] - (x, y)).T) < 3)

    assert count(0, 4) > 3 * count(0, 30) > 0
    assert count(0, 8) > 3 * count(0, -8) > 0


def test_a_thing_is_the_same_from_any_focus(meadow):
    moved = cover_on(ground(), Pose((2, 1, FLOOR + 1.6), (0, 1, 0), 0.7))
    assert len(np.unique(meadow.id)) > 0.999 * len(meadow.id)
    _, here, there = np.intersect1d(meadow.id, moved.id, return_indices=True)
    assert len(here) > 0.7 * len(meadow.id)
    assert np.array_equal(NAMES[meadow.design[here]], NAMES[moved.design[there]])
    for name in ("position", "x_axis", "y_axis", "shade"):
        assert np.array_equal(getattr(meadow, name)[here], getattr(moved, name)[there])


def test_another_seed_gives_other_cover(meadow):
    other = cover_on(ground(), terrain=LAKELAND.replace(seed=5))
    assert len(np.intersect1d(meadow.position[:, 0], other.position[:, 0])) < 5


def test_colours_and_seasons_change_nothing_that_is_strewn(meadow):
    other = cover_on(
        ground(), terrain=LAKELAND.replace(ground_color="#ff0000", roughness=0.6, season="winter")
    )
    for item in fields(meadow):
        assert np.array_equal(getattr(meadow, item.name), getattr(other, item.name)), item.name


def test_things_lie_along_a_slope_and_within_the_land():
    cover = cover_on(ground(rise=0.4))
    x, y, z = cover.position.T
    inner = np.maximum(abs(x), abs(y)) < SIDE / 2 - 3
    assert np.maximum(abs(x), abs(y)).max() <= SIDE / 2
    assert z[inner] == pytest.approx(FLOOR + 0.4 * y[inner], abs=1e-3)
    for axis in (cover.x_axis[inner], cover.y_axis[inner]):
        assert axis[:, 2] == pytest.approx(0.4 * axis[:, 1], abs=1e-3)


@pytest.mark.parametrize("mask", ["paved", "painted_snow", "painted_rock"])
def test_plants_keep_off_a_strip(mask):
    cover = cover_on(ground(**{mask: abs(X) <= 2}))
    x = abs(cover.position[cover.habit < Habit.LITTER, 0])
    assert 2 < x.min() < 3.5


def test_a_shore_has_grass_then_shingle_and_nothing_in_deep_water():
    wet = np.clip(0.5 + (Y - 12) / 40, 0, 1)  # the waterline is at y = 12
    cover = cover_on(ground(wet=wet))
    grass, shingle = places(cover, "turf", "meadow grass", "tall grass"), places(cover, "shingle")
    assert grass[:, 1].max() < 12 < shingle[:, 1].max()
    assert np.median(grass[:, 1]) < np.median(shingle[:, 1])
    assert cover.position[:, 1].max() < 22


@pytest.mark.parametrize(("flora", "stony"), [("taiga", True), ("lowland", False)])
def test_a_beach_above_the_wet_shore_is_stony_only_in_stony_country(flora, stony):
    beach = LAKELAND.replace(sea_level=(FLOOR - 2.5) / LAKELAND.height)
    cover = cover_on(ground(), terrain=beach, flora=flora)
    assert (len(places(cover, "shingle")) > 100) == stony
    assert len(places(cover, "tussock", "beach grass")) > 0


def test_a_wood_has_its_own_floor():
    cover = cover_on(ground(forest=X > 0))
    for names in (("litter", "moss"), ("fern", "bilberry"), ("bough", "log")):
        assert places(cover, *names)[:, 0].min() > -1
    assert cover.position[cover.habit == Habit.FLOWER, 0].max() < 1


def test_a_cliff_has_crags_that_leave_the_camera_room():
    cover = cover_on(ground(rise=2), terrain=LAKELAND.replace(cliffs=0.6))
    crags = NAMES[cover.design] == "buttress"
    assert crags.sum() > 10
    assert not np.any(cover.habit == Habit.GRASS)
    assert np.all(cover.x_axis[crags, 1] < 0)
    distances = np.linalg.norm(cover.position[crags] - STANDING.eye, axis=1)
    assert np.all(distances > 1.5 * np.linalg.norm(cover.x_axis[crags], axis=1))


def test_a_desert_has_tufts_and_no_meadow():
    names = set(NAMES[cover_on(ground(), terrain=Terrain.preset("mesa"), flora="scrub").design])
    assert {"dry tuft", "grit"} <= names
    assert not names & {"turf", "meadow grass", "daisies"}


def test_a_model_of_a_land_has_cover_to_scale():
    scale = 10 / 4000
    pose = Pose((0, 0, (FLOOR + 1.6) * scale), (0, 1, 0), 0.7)
    cover = cover_on(ground(scale=scale), pose, terrain=LAKELAND.replace(size=10, height=2))
    assert len(cover.id) > 500
    assert np.median(cover.z_axis[:, 2]) == pytest.approx(scale, rel=0.2)


def test_there_is_none_from_high_up_on_barren_land_or_with_no_reach():
    assert cover_on(ground(), Pose((0, 0, 2000))) is None
    assert cover_on(ground(), flora="none") is None
    assert cover_on(ground(), reach=0) is None


def test_a_long_path_is_covered_from_end_to_end_within_the_budget(monkeypatch):
    path = [Pose((x, 0, FLOOR + 1.6), (0, 1, 0), 0.7) for x in range(-50, 51, 10)]
    whole = cover_on(ground(), *path, reach=1)
    monkeypatch.setattr(outlook, "MOST_CELLS", 50_000)
    cover = cover_on(ground(), *path, reach=1)
    assert len(cover.id) < 0.7 * len(whole.id)
    assert all(np.hypot(*(cover.position[:, :2] - (x, 4)).T).min() < 1 for x in (-50, 0, 50))


def test_an_orthographic_camera_has_cover_where_it_looks():
    cover = cover_on(ground(), Pose((0, -900, FLOOR + 900), (0, 0.5**0.5, -(0.5**0.5)), 0, 10))
    assert np.sum(np.hypot(*cover.position[:, :2].T) < 3) > 100
