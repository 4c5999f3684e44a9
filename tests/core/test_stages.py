"""The list of stages: its cache, its windows and its rectangles."""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from valuenoise_addon.core import Guide, Heightmap, Noise, Terrain, ValueNoiseError
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain import pipeline
from valuenoise_addon.core.terrain.build import Pipeline
from valuenoise_addon.core.terrain.coarse import noise_on
from valuenoise_addon.core.terrain.presets import PRESETS
from valuenoise_addon.core.terrain.stage import Stage, World, WorldStage, origins
from valuenoise_addon.core.terrain.stages import pipeline_of
from valuenoise_addon.core.terrain.staleness import refreshed, stale
from valuenoise_addon.core.terrain.window import Grid, SubGrid, Window

RUNS = []


@dataclass(frozen=True)
class Add(WorldStage):
    amount: int
    may_read = gives = ("sum",)

    def run(self, world):
        yield 0
        RUNS.append(self.amount)
        return {"sum": world.fields.get("sum", np.zeros(world.grid.shape)) + self.amount}


@dataclass(frozen=True)
class Meddle(WorldStage):
    reads = gives = ("sum",)

    def run(self, world):
        yield 0
        world["sum"][0] = 0


def total(*stages):
    return finish(pipeline.run_world(stages, World(Grid(64))))["sum"][0, 0]


def test_a_change_reruns_only_the_stages_from_there_on():
    pipeline.forget()
    RUNS.clear()
    assert total(Add(1), Add(2), Add(4)) == 7
    assert total(Add(1), Add(8), Add(4)) == 13
    assert total(Add(1), Add(2), Add(4)) == 7
    assert RUNS == [1, 2, 4, 8, 4]


def test_a_stage_cannot_change_what_it_is_handed():
    with pytest.raises(ValueError, match="read-only"):
        total(Add(1), Meddle())


@dataclass(frozen=True)
class Pry(WorldStage):
    made: str = "seen"
    gives = ("seen",)

    def run(self, world):
        yield 0
        return {self.made: list(world.fields)}


def test_a_stage_sees_and_gives_only_what_it_declares():
    assert finish(pipeline.run_world([Add(1), Pry()], World(Grid(64))))["seen"] == []
    with pytest.raises(LookupError, match=r"Pry gave \['sum'\]"):
        total(Add(1), Pry("sum"))


def test_a_pipeline_is_refused_if_no_stage_gives_what_one_reads():
    with pytest.raises(LookupError, match=r"Meddle reads \['world sum'\]"):
        Pipeline((Pry(), Meddle()), Grid(64))


def test_every_field_that_a_stage_may_read_is_given_by_some_stage():
    kinds = [kind for base in Stage.__subclasses__() for kind in base.__subclasses__()]
    stages = [object.__new__(kind) for kind in kinds]
    given = {stage.full_name(name) for stage in stages for name in stage.gives}
    assert len(stages) > 20
    assert {name for stage in stages for name, _ in stage.inputs()} <= given


def results(terrain):
    land = terrain.build()
    return {"heights": land.heights, **land.masks}


@pytest.mark.parametrize("preset", PRESETS)
def test_the_declarations_foretell_what_a_land_has(preset):
    terrain = Terrain.preset(preset, resolution=33, gullies=0)
    foretold = origins(pipeline_of(terrain).stages, {})
    masks = {name.removeprefix("mask ") for name in foretold if name.startswith("mask ")}
    assert masks == set(terrain.build().masks)


WOODED = Terrain.preset("lakeland", resolution=65, gullies=0)
SHAPE = {"heights", "height", "slope", "curvature", "water", "wet", "forest"}
EVERYTHING = SHAPE | {"flow", "wear", "sediment"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"roughness": 0.7, "rock_color": "#102030"}, set()),
        ({"snow_line": 0.2}, {"forest"}),
        ({"trees": 0.5}, {"forest"}),
        ({"biome": "auto"}, {"forest"}),
        ({"crags": 0.1}, SHAPE),
        ({"streams": 0.9}, SHAPE),
        ({"seed": 1}, EVERYTHING),
        ({"size": 7000}, EVERYTHING),
        ({"guides": [Guide("flat", [(0, 0, 300)], 400)]}, EVERYTHING | {"paved"}),
    ],
)
def test_what_is_not_stale_is_unchanged(changes, expected):
    after = WOODED.replace(**changes)
    assert stale(WOODED, after) == stale(after, WOODED) == expected
    old, new = results(WOODED), results(after)
    for name in (old.keys() | new.keys()) - expected:
        assert_array_equal(old[name], new[name])


@pytest.mark.parametrize("changes", [{"snow_line": 0.2}, {"biome": "auto"}, {"biome": "moor"}])
def test_refreshed_masks_are_those_of_a_new_build(changes):
    after = WOODED.replace(**changes)
    masks = refreshed(after, WOODED.build().masks, stale(WOODED, after))
    assert masks.keys() == after.build().masks.keys()
    for name, mask in after.build().masks.items():
        assert_array_equal(masks[name], mask)


def test_the_cache_is_bounded():
    for amount in range(3 * pipeline.MOST_ENTRIES):
        total(Add(amount))
    assert pipeline.cached_count([Add(amount)], Grid(64)) == 1
    assert pipeline.cached_count([Add(0)], Grid(64)) == 0


@pytest.mark.parametrize("preset", ["alpine", "canyon", "dunes"])
def test_a_region_is_that_part_of_the_whole(preset):
    terrain = Terrain.preset(preset, resolution=129)
    whole, part = terrain.build(), terrain.replace(resolution=33).build((0.25, 0.5, 0.5, 0.625))
    assert part.heights.shape == (17, 33)
    assert_array_equal(part.heights, whole.heights[64:81, 32:65])
    for name, mask in whole.masks.items():
        assert_array_equal(part.masks[name], mask[64:81, 32:65])


def test_regions_that_share_samples_share_their_bits():
    terrain = Terrain.preset(resolution=101)
    first, second = (terrain.build((u, 0.3, u + 0.07, 0.37)).heights for u in (0.41, 0.445))
    assert_array_equal(first[:, 50:], second[:, :51])


@pytest.mark.parametrize(
    "region",
    [(0, 0, 1), (0.5, 0, 0.5, 1), (0, 0.6, 1, 0.4), (0, 0, 2, 1), (0, 0, np.nan, 1)],
)
def test_a_bad_region_is_named(region):
    with pytest.raises(ValueNoiseError, match="region"):
        Terrain().build(region)


def test_a_window_in_bands_is_the_window_whole(monkeypatch):
    terrain = Terrain.preset("canyon", resolution=129)
    whole = terrain.build()
    monkeypatch.setattr("valuenoise_addon.core.terrain.window.BAND", 2000)
    assert len(Window.whole(129).bands()) > 5
    assert_array_equal(terrain.build().heights, whole.heights)


@pytest.mark.parametrize("shape", [(41, 121), (121, 41)])
def test_a_heightmap_keeps_its_rectangle_and_its_heights(shape):
    y, x = np.indices(shape)
    metres = 500 + 3 * x + 40 * np.sin(y / 7)
    terrain = Terrain.from_heightmap(Heightmap(metres, (30, 30)), resolution=121)
    assert terrain.extent == pytest.approx((30 * x.max(), 30 * y.max()))
    assert terrain.samples == shape[::-1]
    assert_allclose(terrain.build().heights, metres - metres.min(), atol=1e-3)
    eroded = terrain.replace(amount=1, crags=1).build()
    assert {field.shape for field in (eroded.heights, *eroded.masks.values())} == {shape}
    assert np.isfinite(eroded.heights).all()


@pytest.mark.parametrize("columns", [range(3, 20), range(-4, 9), range(60, 70)])
def test_kept_noise_is_the_noise_at_a_patch_s_own_places(columns):
    noise, patch = Noise("fractal", 5, 9, 3), SubGrid(128, 1, False, columns, range(40, 64))
    for _ in range(2):
        assert_array_equal(noise_on(noise, patch), noise.grid(*patch.places(), signed=True))
